% A committee of three cannot hold one member from each of three groups and two from a fourth.
var set of 1..12: committee;

constraint :: "size" card(committee) <= 3;
constraint :: "north" card(committee intersect {1, 2, 3}) >= 1;
constraint :: "rivals" not (1 in committee /\ 4 in committee);
constraint :: "south" card(committee intersect {4, 5, 6}) >= 1;
constraint :: "veterans" card(committee intersect {2, 5, 8}) >= 1;
constraint :: "west" card(committee intersect {7, 8, 9}) >= 2;
constraint :: "mentor" 12 in committee -> 2 in committee;
