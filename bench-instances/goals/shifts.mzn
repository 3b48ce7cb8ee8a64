% Give each shift to a worker: as cheaply as possible, then as evenly, and then with Monday off for Ana.
include "experimental.mzn";

enum Worker = {Ana, Ben, Cem};
enum Shift = {Mon, Tue, Wed, Thu, Fri, Sat};
array [Worker, Shift] of int: wage = [| 4, 4, 4, 4, 4, 9 | 4, 4, 4, 4, 6, 7 | 5, 5, 4, 5, 4, 7 |];

array [Shift] of var Worker: worker :: add_to_output;
var int: cost :: add_to_output = sum (s in Shift) (wage[worker[s], s]);
var int: most_shifts :: add_to_output = max (w in Worker) (count (s in Shift) (worker[s] = w));

solve :: goal_hierarchy([min_goal(cost), min_goal(most_shifts), sat_goal(worker[Mon] != Ana)]) satisfy;
