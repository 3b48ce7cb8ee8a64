% A number in 0..below - 1 that looks random, and is the same in every run.
int: seed;
function int: draw(int: i, int: j, int: below) =
  let { int: x = (i * 7919 + j * 104729 + seed * 1299709) mod 1000003 }
  in ((x * x + 12345) mod 1000003 * 48271 mod 1000003) mod below;
