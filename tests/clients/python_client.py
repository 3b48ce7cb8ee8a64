"""Drives the installed solver through MiniZinc Python. It is run by tests/cli/clients.rs."""

import asyncio
import time
import unittest
from datetime import timedelta

from minizinc import Instance, Model, Solver, Status

CLIMB = """
var 0..5: x; var 0..5: y; constraint x + y <= 5;
solve :: int_search([x, y], input_order, indomain_min) maximize x + y;
"""

# A first solution is easy to find, but optimality cannot be proved within the time limit.
RULER = """
include "all_different.mzn";
array [1..18] of var 0..999: mark;
constraint forall (i in 2..18) (mark[i - 1] < mark[i]);
constraint all_different([mark[j] - mark[i] | i, j in 1..18 where i < j]);
solve :: int_search(mark, input_order, indomain_min) minimize mark[18];
"""


def instance(text):
    model = Model()
    model.add_string(text)
    return Instance(Solver.lookup("vantage"), model)


class Client(unittest.TestCase):
    def test_solving(self):
        result = instance(CLIMB).solve()
        self.assertEqual((result.status, result.objective), (Status.OPTIMAL_SOLUTION, 5))

    def test_each_intermediate_solution_has_its_own_statistics(self):
        async def collect():
            results = instance(CLIMB).solutions(intermediate_solutions=True)
            return [result async for result in results if result.solution is not None]

        results = asyncio.run(collect())
        self.assertEqual([result.objective for result in results], [0, 1, 2, 3, 4, 5])
        self.assertEqual([result.statistics["objective"] for result in results], [0, 1, 2, 3, 4, 5])
        nodes = [result.statistics["nodes"] for result in results]
        self.assertEqual(nodes, sorted(nodes))
        self.assertLess(nodes[0], nodes[-1])

    def test_all_optima(self):
        result = instance(CLIMB).solve(all_solutions=True)
        pairs = sorted((solution.x, solution.y) for solution in result.solution)
        self.assertEqual(pairs, [(x, 5 - x) for x in range(6)])
        self.assertEqual(result.status, Status.OPTIMAL_SOLUTION)

    def test_a_time_limit_leaves_the_best_solution(self):
        start = time.monotonic()
        result = instance(RULER).solve(time_limit=timedelta(seconds=5))
        self.assertGreater(time.monotonic() - start, 4)
        self.assertEqual(result.status, Status.SATISFIED)
        self.assertEqual(result.objective, result.solution.mark[-1])


unittest.main()
