#!/usr/bin/env python3
"""Write the files in data/ for the benchmarks whose data the paper does not give.

The seeds are chosen to bring the failure counts near the paper's.
"""

from itertools import islice
from pathlib import Path
from random import Random
from string import ascii_lowercase

WORDS = """anchor azimuth backstay bowsprit cable capstan deck equinox fathom galley halyard jib
keel lagoon mizzen quay reef rudder sextant voyage""".split()


def matrix(rows):
    return "[|\n" + "".join(f"    {', '.join(map(str, row))} |\n" for row in rows)[:-1] + "]"


def equations(rows, solution):
    """The right-hand sides that make `solution` satisfy every row."""
    return [sum(a * x for a, x in zip(row, solution)) for row in rows]


def alpha(rng):
    rows = [[word.count(letter) for letter in ascii_lowercase] for word in WORDS]
    total = equations(rows, rng.sample(range(1, 27), 26))
    return {"strength": "Value", "occurrences": matrix(rows), "total": total}


def eq_20(rng):
    rows = [[rng.randint(-99_999, 99_999) for _ in range(7)] for _ in range(20)]
    total = equations(rows, [rng.randint(0, 10) for _ in range(7)])
    return {"coefficient": matrix(rows), "total": total}


def graph_coloring(rng, nodes=200, sizes=(30, 25, 20, 15, 10), each=8):
    cliques = [sorted(rng.sample(range(1, nodes + 1), k)) for k in sizes for _ in range(each)]
    lines = "".join(f"    {{{', '.join(map(str, clique))}}},\n" for clique in cliques)
    return {"nodes": nodes, "clique": f"[\n{lines}]"}


def sorting(rng, n=400):
    return {"n": n, "inputs": matrix(rng.sample(range(1, n + 1), n) for _ in range(5))}


def sees(a, b):
    """Whether two Sudoku cells, numbered 0..80, share a row, a column or a box."""
    return a // 9 == b // 9 or a % 9 == b % 9 or (a // 27, a % 9 // 3) == (b // 27, b % 9 // 3)


PEERS = [{b for b in range(81) if sees(a, b)} for a in range(81)]
DIGITS = set(range(1, 10))


def completions(grid):
    """The solutions of a Sudoku, given as {cell: digit}."""

    def extend(grid, blanks):
        if not blanks:
            yield grid
            return
        cell = min(blanks, key=lambda cell: len(blanks[cell]))
        for digit in sorted(blanks[cell]):
            rest = {c: ds - {digit} if c in PEERS[cell] else ds for c, ds in blanks.items()}
            del rest[cell]
            yield from extend({**grid, cell: digit}, rest)

    blanks = (cell for cell in range(81) if cell not in grid)
    return extend(grid, {cell: DIGITS - {grid.get(c) for c in PEERS[cell]} for cell in blanks})


def sudoku(rng):
    """Take clues from a full grid for as long as its solution stays the only one."""
    grid = next(completions(dict(zip(rng.sample(range(81), 9), range(1, 10)))))
    for cell in rng.sample(range(81), 81):
        rest = {other: digit for other, digit in grid.items() if other != cell}
        if len(list(islice(completions(rest), 2))) == 1:
            grid = rest
    return {"clue": matrix([grid.get(9 * r + c, 0) for c in range(9)] for r in range(9))}


FILES = [
    ("alpha", alpha, 4),
    ("eq-20", eq_20, 3),
    ("graph-coloring", graph_coloring, 1),
    ("sorting-400", sorting, 1),
    ("sudoku-1", sudoku, 6),
    ("sudoku-2", sudoku, 5),
    ("sudoku-3", sudoku, 25),
]

if __name__ == "__main__":
    for name, make, seed in FILES:
        text = "% Written by generate.py: the paper does not give this data.\n"
        text += "".join(f"{key} = {value};\n" for key, value in make(Random(seed)).items())
        (Path(__file__).parent / "data" / f"{name}.dzn").write_text(text)
