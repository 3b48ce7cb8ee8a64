#!/usr/bin/env python3
"""Writes each model of this folder, with seeded data at three sizes, to a subfolder of FOLDER.

usage: generate.py FOLDER [SEED]
"""

import math
import random
import shutil
import sys
from pathlib import Path

HERE = Path(__file__).parent
sys.dont_write_bytecode = True
sys.path.insert(0, str(HERE.parent))
from enlarge import text  # noqa: E402

R = random.Random()


def numbers(count, low, high):
    return [R.randint(low, high) for _ in range(count)]


def job_shop(jobs, machines):
    machine = [R.sample(range(1, machines + 1), machines) for _ in range(jobs)]
    duration = [numbers(machines, 1, 99) for _ in range(jobs)]
    return dict(jobs=jobs, machines=machines, machine=machine, duration=duration)


def flexible_job_shop(jobs, steps, machines):
    def times():
        usual = R.randint(10, 60)
        return numbers(3, usual, usual * 3 // 2)

    machine = [[R.sample(range(1, machines + 1), 3) for _ in range(steps)] for _ in range(jobs)]
    time = [[times() for _ in range(steps)] for _ in range(jobs)]
    return dict(jobs=jobs, steps=steps, machines=machines, options=3, machine=machine, time=time)


def rcpsp(tasks):
    def successors(task):
        later = range(task + 1, min(task + tasks // 3, tasks) + 1)
        return set(R.sample(later, min(len(later), R.randint(1, 2))))

    return dict(
        tasks=tasks,
        resources=4,
        duration=numbers(tasks, 1, 10),
        successors=[successors(task) for task in range(1, tasks + 1)],
        usage=[[R.choice([0, 1, 1]) * R.randint(1, 10) for _ in range(tasks)] for _ in range(4)],
        capacity=numbers(4, 12 + tasks // 15, 18 + tasks // 10),
    )


def routing(customers):
    demand = numbers(customers, 1, 25)
    vehicles = math.ceil(sum(demand) / 85)
    x, y = (numbers(customers, 0, 100) + [50] * vehicles for _ in range(2))
    return dict(customers=customers, vehicles=vehicles, capacity=100, x=x, y=y, demand=demand)


MODELS = {
    "job-shop": (job_shop, [(10, 10), (15, 15), (30, 20)]),
    "flexible-job-shop": (flexible_job_shop, [(8, 5, 6), (15, 8, 10), (30, 10, 15)]),
    "rcpsp": (rcpsp, [(30,), (60,), (120,)]),
    "routing": (routing, [(12,), (30,), (80,)]),
}


def main():
    if len(sys.argv) not in (2, 3) or not all(seed.isdigit() for seed in sys.argv[2:]):
        sys.exit(__doc__)
    R.seed(int(sys.argv[2]) if sys.argv[2:] else 1)
    for name, (generate, sizes) in MODELS.items():
        folder = Path(sys.argv[1]) / name
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copy(HERE / f"{name}.mzn", folder)
        for label, size in zip(["small", "medium", "large"], sizes):
            lines = (f"{key} = {text(value)};\n" for key, value in generate(*size).items())
            (folder / f"{label}.dzn").write_text("".join(lines))


if __name__ == "__main__":
    main()
