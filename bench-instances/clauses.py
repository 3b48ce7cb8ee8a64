#!/usr/bin/env python3
"""Time `fzn-vantage -f` beside `cadical` on pure clause problems.

Both get the same clauses in the same order. Run times on one formula vary widely with that order,
so each family has several formulas or shuffles. Exit status 1: the answers differ.
"""

import argparse
import random
import subprocess
import tempfile
import time
from itertools import combinations
from pathlib import Path
from statistics import geometric_mean


def random_3sat(variables, rng):
    """4.26 clauses for each variable, where half the formulas are satisfiable."""
    return [
        [rng.choice((-v, v)) for v in rng.sample(range(1, variables + 1), 3)]
        for _ in range(round(4.26 * variables))
    ]


def pigeonhole(holes, _):
    seats = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    return seats + [[-a, -b] for hole in zip(*seats) for a, b in combinations(hole, 2)]


def miter(bits, _):
    """Two array multipliers, for x * y and y * x, whose outputs differ."""
    clauses, fresh = [[-1]], iter(range(2, 1 << 30))
    false = 1

    def both(a, b):
        if false in (a, b):
            return false
        out = next(fresh)
        clauses.extend([[-out, a], [-out, b], [out, -a, -b]])
        return out

    def differ(a, b):
        if false in (a, b):
            return a + b - false
        out = next(fresh)
        clauses.extend([[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]])
        return out

    def product(xs, ys):
        total = [false] * (2 * bits)
        for shift, y in enumerate(ys):
            carry = false
            for place, x in enumerate(xs, shift):
                addend = both(x, y)
                half = differ(total[place], addend)
                carries = both(total[place], addend), both(half, carry)
                total[place], carry = differ(half, carry), differ(*carries)
            total[shift + bits] = carry
        return total

    xs, ys = ([next(fresh) for _ in range(bits)] for _ in range(2))
    clauses.append([differ(a, b) for a, b in zip(product(xs, ys), product(ys, xs))])
    return clauses


FAMILIES = {"3-sat": (random_3sat, 230), "pigeonhole": (pigeonhole, 9), "miter": (miter, 7)}


def write(clauses, stem):
    count = max(abs(lit) for clause in clauses for lit in clause)
    lines = [f"p cnf {count} {len(clauses)}"] + [" ".join(map(str, c + [0])) for c in clauses]
    stem.with_suffix(".cnf").write_text("\n".join(lines) + "\n")
    lines = [f"var bool: b{v};" for v in range(1, count + 1)]
    for clause in clauses:
        sides = (",".join(f"b{abs(lit)}" for lit in clause if lit * sign > 0) for sign in (1, -1))
        lines.append("constraint bool_clause([{}],[{}]);".format(*sides))
    stem.with_suffix(".fzn").write_text("\n".join(lines) + "\nsolve satisfy;\n")


def timed(command):
    """The seconds that a solver takes, and whether it reports unsatisfiability."""
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode not in (0, 10, 20):
        raise SystemExit(f"{command[0]} failed: {done.stderr}")
    return time.perf_counter() - start, "UNSATISFIABLE" in done.stdout


def main():
    default = Path(__file__).resolve().parent.parent / "target" / "release" / "fzn-vantage"
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solver", type=Path, default=default)
    parser.add_argument("--formulas", type=int, default=4, help="for each family (4)")
    parser.add_argument("--keep", type=Path, help="an existing folder to leave the formulas in")
    args = parser.parse_args()

    ratios = {family: [] for family in FAMILIES}
    with tempfile.TemporaryDirectory() as scratch:
        for family, (generate, size) in FAMILIES.items():
            for seed in range(args.formulas):
                rng, stem = random.Random(seed), Path(args.keep or scratch) / f"{family}-{seed}"
                clauses = generate(size, rng)
                rng.shuffle(clauses)
                write(clauses, stem)
                ours, our_answer = timed([args.solver, "-f", stem.with_suffix(".fzn")])
                peer, peer_answer = timed(["cadical", "-q", "-n", stem.with_suffix(".cnf")])
                if our_answer != peer_answer:
                    raise SystemExit(f"{stem.name}: the answers differ")
                ratios[family].append(ours / peer)
                print(f"{stem.name:14}{ours:8.2f} s{peer:8.2f} s{ours / peer:7.2f}x", flush=True)
    means = {family: geometric_mean(found) for family, found in ratios.items()}
    print(", ".join(f"{family} {mean:.2f}x" for family, mean in means.items()), "of CaDiCaL's time")


if __name__ == "__main__":
    main()
