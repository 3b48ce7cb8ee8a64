% Social Golfers: each week, split the players into groups of one size so that no two meet twice.
int: groups;
int: size;
int: weeks;
set of int: Player = 1..groups * size;
array [1..weeks, 1..groups] of var set of Player: group;

constraint forall (g in group) (card(g) = size);
constraint forall (w in 1..weeks) (
    array_union(group[w, ..]) = Player /\
    forall (g, h in 1..groups where g < h) (group[w, g] intersect group[w, h] = {})
);
constraint forall (v, w in 1..weeks, g, h in 1..groups where v < w) (
    card(group[v, g] intersect group[w, h]) <= 1
);

% Players and groups are interchangeable: the first week takes the players in order, and in later
% weeks the players of its first group go to the first groups.
constraint forall (g in 1..groups) (group[1, g] = (g - 1) * size + 1..g * size);
constraint forall (w in 2..weeks, p in 1..size) (p in group[w, p]);

% Order the other groups by their lowest players, and the weeks by the first player's partners.
constraint forall (w in 2..weeks, g in size + 2..groups) (min(group[w, g - 1]) < min(group[w, g]));
constraint forall (w in 3..weeks) (min(group[w - 1, 1] diff {1}) < min(group[w, 1] diff {1}));

% Place the lowest player in every week before the next player.
solve :: set_search(array1d(group), smallest, indomain_min) satisfy;
