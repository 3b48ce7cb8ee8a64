#!/usr/bin/env python3
"""Writes seeded data for classic operations research models, at a multiple of their usual size.

The size is that of the data, so a square matrix at 100 times the size is 10 times as wide. Each file
is named after its model, or after the model and a variant. docs/performance.md names the models.

usage: enlarge.py FACTOR FOLDER
"""

import math
import random
import sys
from pathlib import Path

R = random.Random(16)


def numbers(count, low, high):
    return [R.randint(low, high) for _ in range(count)]


def matrix(rows, columns, low, high):
    return [numbers(columns, low, high) for _ in range(rows)]


def knapsack(n, m):
    weight = matrix(m, n, 1, 1000)
    profit = [sum(row[i] for row in weight) // m + (100 if m == 1 else R.randint(0, 500)) for i in range(n)]
    return dict(n=n, m=m, profit=profit, weight=weight, capacity=[sum(row) // 3 for row in weight])


def generalised_assignment(n, m):
    load = matrix(m, n, 5, 25)
    capacity = [int(0.8 * sum(row) / m) for row in load]
    return dict(n=n, m=m, cost=matrix(m, n, 10, 50), load=load, capacity=capacity)


def transport(n, m, charges):
    demand = numbers(m, 10, 100)
    supply = [int(sum(demand) / n * R.uniform(1.05, 1.35)) for _ in range(n)]
    return dict(n=n, m=m, supply=supply, demand=demand, cost=matrix(n, m, 1, 40), charge=matrix(n, m, *charges))


def set_cover(n, m):
    covers = [set(R.sample(range(1, n + 1), 20)) for _ in range(m)]
    return dict(n=n, m=m, cost=numbers(n, 1, 100), covers=covers)


def auction(n, m):
    bundle = [set(R.sample(range(1, m + 1), R.randint(1, 6))) for _ in range(n)]
    return dict(n=n, m=m, bundle=bundle, price=[sum(numbers(len(items), 30, 90)) for items in bundle])


def warehouses(n, m, slack):
    demand = numbers(n, 5, 35)
    capacity = [int(slack * sum(demand) / m * R.uniform(0.7, 1.3)) for _ in range(m)]
    return dict(n=n, m=m, rent=numbers(m, 300, 650), capacity=capacity, demand=demand, cost=matrix(n, m, 10, 600))


def lot_sizing(n, t):
    demand = [[R.choice([0, 1, 1, 1]) * R.randint(10, 55) for _ in range(t)] for _ in range(n)]
    return dict(n=n, t=t, capacity=60 * n, demand=demand, setup=numbers(n, 100, 250), holding=numbers(n, 1, 4))


def shifts(n, m):
    def hours(first):
        length = R.randint(5, 10)
        return {(first + hour) % m + 1 for hour in range(length) if hour != length // 2}

    worked = [hours(shift * m // n) for shift in range(n)]
    return dict(n=n, m=m, hours=worked, wage=[sum(numbers(len(h), 18, 25)) for h in worked], need=numbers(m, 20, 90))


def flow(n, m):
    arc = [[node, node % n + 1] for node in range(1, n + 1)] + [R.sample(range(1, n + 1), 2) for _ in range(m - n)]
    capacity = [400] * n + numbers(m - n, 5, 40)
    balance = [0] * n
    for (source, target), most in zip(arc, capacity):
        amount = R.randint(0, min(most, 8))
        balance[source - 1] += amount
        balance[target - 1] -= amount
    return dict(n=n, m=m, arc=arc, balance=balance, cost=numbers(m, 1, 50), capacity=capacity)


def colouring(n):
    edge = [[a, b] for a in range(1, n) for b in range(a + 1, n + 1) if R.random() < 0.5]
    return dict(n=n, m=len(edge), edge=edge)


def completion(n):
    return dict(n=n, duration=numbers(n, 1, 30), release=numbers(n, 0, 6 * n), weight=numbers(n, 1, 10))


def job_shop(n):
    return dict(n=n, m=n, machine=[R.sample(range(1, n + 1), n) for _ in range(n)], duration=matrix(n, n, 1, 99))


def roster(n, t):
    need = [[n * R.randint(low, low + 1) // 16 for low in (4, 3)] + [n // 8] for _ in range(t)]
    return dict(n=n, t=t, need=need, dislike=[matrix(t, 3, 0, 9) for _ in range(n)])


def instances(factor):
    def long(size):
        return size * factor

    def wide(size):
        return round(size * math.sqrt(factor))

    return {
        "knapsack": knapsack(long(100), 1),
        "knapsack.5": knapsack(long(50), 5),
        "assignment": dict(n=wide(60), cost=matrix(wide(60), wide(60), 1, 1000)),
        "generalised-assignment": generalised_assignment(wide(80), wide(5)),
        "transport": transport(wide(15), wide(30), (0, 0)),
        "transport.fixed-charge": transport(wide(8), wide(12), (100, 400)),
        "set-cover": set_cover(long(1000), long(200)),
        "auction": auction(long(400), wide(80)),
        "warehouses": warehouses(wide(50), wide(20), 40),
        "warehouses.tight": warehouses(wide(40), wide(12), 3),
        "lot-sizing": lot_sizing(wide(4), wide(12)),
        "tour": dict(n=wide(50), x=numbers(wide(50), 0, 1000), y=numbers(wide(50), 0, 1000)),
        "shifts": shifts(long(200), wide(72)),
        "flow": flow(wide(60), long(400)),
        "bins": dict(n=wide(40), m=wide(24), capacity=150, size=numbers(wide(40), 20, 100)),
        "colouring": colouring(wide(55)),
        "completion": completion(long(20)),
        "job-shop": job_shop(wide(13)),
        "roster": roster(wide(16), wide(14)),
    }


def text(value):
    if isinstance(value, set):
        return "{" + ",".join(map(str, sorted(value))) + "}"
    if not isinstance(value, list):
        return str(value)
    ranges = [f"1..{len(value)}"]
    while isinstance(value[0], list):
        ranges.append(f"1..{len(value[0])}")
        value = [item for row in value for item in row]
    return f"array{len(ranges)}d({', '.join(ranges)}, [{','.join(map(text, value))}])"


def main():
    if len(sys.argv) != 3 or not sys.argv[1].isdigit():
        sys.exit(__doc__)
    folder = Path(sys.argv[2])
    folder.mkdir(parents=True, exist_ok=True)
    for name, data in instances(int(sys.argv[1])).items():
        (folder / f"{name}.dzn").write_text("".join(f"{key} = {text(value)};\n" for key, value in data.items()))


if __name__ == "__main__":
    main()
