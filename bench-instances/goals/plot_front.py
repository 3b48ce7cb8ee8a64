"""Plots the Pareto front of luggage.mzn: python3 plot_front.py PICTURE

It needs `pip install minizinc matplotlib`, and `fzn-vantage install`.
"""

import sys
from datetime import timedelta
from pathlib import Path

import matplotlib.pyplot as plot
from minizinc import Instance, Model, Solver, Status

instance = Instance(Solver.lookup("vantage"), Model(Path(__file__).with_name("luggage.mzn")))
instance["n"] = 12
# Without `intermediate_solutions`, MiniZinc Python would keep only the last point.
result = instance.solve(intermediate_solutions=True, time_limit=timedelta(seconds=60))
weights, values = zip(*sorted((point.weight, point.value) for point in result.solution))

plot.step(weights, values, "o-", where="post")
plot.xlabel("weight")
plot.ylabel("value")
plot.savefig(sys.argv[1])
is_whole = result.status == Status.ALL_SOLUTIONS
print(f"{len(weights)} points, {'which is the whole front' if is_whole else 'not all proved'}")
