#!/usr/bin/env python3
"""Times a hierarchy of goals beside one run for each goal, in which the earlier ones are fixed.

    loop.py SOLVER.msc FZN-VANTAGE

Each model is compiled once for each of eight seeds, and compiling is not timed. Both sides use -f.
"""

import re
import subprocess
import sys
import time
from pathlib import Path
from statistics import geometric_mean

configuration, binary = sys.argv[1:]
GOAL = re.compile(r"(min|max)_goal\((\w+)\)")


def solve(flatzinc):
    """The seconds of a run, and its last statistics."""
    start = time.monotonic()
    run = subprocess.run([binary, "-f", "-s", "-"], input=flatzinc, capture_output=True, text=True)
    assert "==========" in run.stdout, run.stderr
    return time.monotonic() - start, dict(re.findall(r"mzn-stat: (\w+)=(\S+)", run.stdout))


for model in ["job-shop", "depots", "staffing"]:
    ratios = []
    for seed in range(1, 9):
        command = ["minizinc", "-c", "--solver", configuration, "--output-fzn-to-stdout", "-O-"]
        command += ["-D", f"seed={seed}", Path(__file__).with_name(f"{model}.mzn")]
        flatzinc = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        together, figures = solve(flatzinc)
        body, item = flatzinc.rsplit("solve", 1)
        apart = 0
        for number, (sense, name) in enumerate(GOAL.findall(item), 1):
            seconds, own = solve(f"{body}solve {sense}imize {name};")
            assert own["objective"] == figures[f"goal{number}"]
            body += f"constraint int_eq({name}, {own['objective']});\n"
            apart += seconds
        ratios.append(together / apart)
        print(f"{model}, seed {seed}: {together:.2f} s together, {apart:.2f} s in a loop", flush=True)
    print(f"{model}: {geometric_mean(ratios):.2f} times the loop's time")
