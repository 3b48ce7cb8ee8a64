#!/usr/bin/env python3
"""Times reading and posting beside fzn-gecode, the growth with a model's size, and start-up.

Usage: bench-instances/scaling.py [SOLVER [FLAG...]]. Each time is the least of three runs or more.
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SOLVER = sys.argv[1:] or [str(Path(__file__).resolve().parent.parent / "target/release/fzn-vantage")]
ANNOTATIONS = {
    "input_order": ":: int_search(x, input_order, indomain_min, complete)",
    "first_fail": ":: int_search(x, first_fail, indomain_min, complete)",
    "smallest": ":: int_search(x, smallest, indomain_min, complete)",
    "none": "",
}


def nearby(draw, count, x, b):
    """A mix of the commonest constraints, each on variables whose numbers are close."""
    for i in range(count):
        y, z, w = (i + step for step in draw.sample(range(1, 50), 3))
        yield f"int_ne({x(i)},{x(y)})"
        yield f"int_lin_le(c,[{x(i)},{x(y)},{x(z)}],90)"
        yield f"int_lin_le_reif(d,[{x(i)},{x(w)}],18,{b(i)}) :: defines_var({b(i)})"
        yield f"bool_clause([{b(i)},{b(y)},{b(z)}],[])"


def scattered(draw, count, x, b):
    """Sums, reified differences and clauses on variables that are chosen at random."""
    for i in range(10 * count // 3):
        y, z, w = draw.sample(range(count), 3)
        if i % 10 < 4:
            yield f"int_lin_le(c,[{x(y)},{x(z)},{x(w)}],90)"
        elif i % 10 < 7:
            yield f"int_lin_le_reif(d,[{x(y)},{x(z)}],18,{b(w)})"
        else:
            yield f"bool_clause([{b(y)},{b(z)}],[{b(w)}])"


# Each gives a million constraints for this many integers, and as many Booleans.
MILLION = {nearby: 250_000, scattered: 300_000}


def write(path, constraints, count, annotation="", last=""):
    """A model with many solutions, which a search finds without a failure."""
    draw = random.Random(1)
    x, b = (lambda i: f"X_INTRODUCED_{i % count}_"), (lambda i: f"X_INTRODUCED_{count + i % count}_")
    with open(path, "w") as out:
        out.write("array [1..3] of int: c = [2, 3, -1];\narray [1..2] of int: d = [1, -1];\n")
        out.writelines(f"var 0..{draw.randint(20, 40)}: {x(i)};\n" for i in range(count))
        out.writelines(f"var bool: {b(i)} :: var_is_introduced;\n" for i in range(count))
        out.write(f"array [1..{count}] of var int: x :: output_array([1..{count}]) = [")
        out.write(",".join(map(x, range(count))) + "];\n")
        out.writelines(f"constraint {constraint};\n" for constraint in constraints(draw, count, x, b))
        out.write(f"{last}solve {annotation} satisfy;\n")


def once(command):
    """Seconds, and megabytes at the peak."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def measure(*commands, rounds=3):
    """The best run of each command. They run in turn, so that a slow spell of the machine falls on all."""
    return map(min, zip(*([once(command) for command in commands] for _ in range(rounds))))


with tempfile.TemporaryDirectory() as folder:
    model, tenth = f"{folder}/model.fzn", f"{folder}/tenth.fzn"
    # The last constraints leave no solution, so that neither solver searches.
    cycle = "constraint int_lt(X_INTRODUCED_0_,X_INTRODUCED_1_);\nconstraint int_lt(X_INTRODUCED_1_,X_INTRODUCED_0_);\n"
    for constraints, count in MILLION.items():
        print(f"{constraints.__name__} variables")
        write(model, constraints, count, ANNOTATIONS["input_order"], cycle)
        ours, theirs = measure([*SOLVER, model], ["fzn-gecode", model])
        print("reading and posting: {:.2f} s, {:.0f} MB; Gecode {:.2f} s, {:.0f} MB;".format(*ours, *theirs),
              f"{theirs[0] / ours[0]:.1f}x as fast", flush=True)

        for name, annotation in ANNOTATIONS.items():
            write(tenth, constraints, count // 10, annotation)
            write(model, constraints, count, annotation)
            small, large = measure(*([*SOLVER, "-t", "20000", path] for path in (tenth, model)))
            print(f"ten times the size, {name}: {small[0]:.3f} to {large[0]:.3f} s, {large[0] / small[0]:.1f}x;",
                  f"{small[1]:.0f} to {large[1]:.0f} MB, {large[1] / small[1]:.1f}x", flush=True)

    Path(model).write_text("var 1..3: x :: output_var;\nsolve satisfy;\n")
    (ours, _), (theirs, _) = measure([*SOLVER, model], ["/bin/true"], rounds=200)
    print(f"start to exit: {1000 * ours:.2f} ms; /bin/true {1000 * theirs:.2f} ms")
