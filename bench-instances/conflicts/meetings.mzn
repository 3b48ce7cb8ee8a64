% Five meetings in four slots. Ana cannot have her three in the two slots of the morning.
include "all_different.mzn";

enum Meeting = {Budget, Design, Hiring, Launch, Review};
array [Meeting] of var 1..4: slot;

constraint :: "Ana attends" all_different([slot[Budget], slot[Design], slot[Hiring]]);
constraint :: "Ben attends" all_different([slot[Design], slot[Launch], slot[Review]]);
constraint :: "review last" slot[Launch] < slot[Review];
constraint :: "mornings" forall (m in {Budget, Design, Hiring}) (slot[m] <= 2);
constraint :: "one projector" slot[Budget] != slot[Launch];
