% The frame and the roof share one crane, and one after the other they cannot meet the deadline.
var 0..30: base;
var 0..30: frame;
var 0..30: roof;
var 0..30: garden;
var 0..30: paint;

constraint :: "frame after base" base + 4 <= frame;
constraint :: "roof after base" base + 4 <= roof;
constraint :: "garden after base" base + 4 <= garden;
constraint :: "one crane" frame + 6 <= roof \/ roof + 5 <= frame;
constraint :: "paint after frame" frame + 6 <= paint;
constraint :: "paint after roof" roof + 5 <= paint;
constraint :: "one gardener" garden + 3 <= paint \/ paint + 2 <= garden;
constraint :: "deadline" paint + 2 <= base + 16;

solve minimize paint;
