#!/usr/bin/env python3
"""Time `fzn-vantage -f --proof` on FlatZinc files, and have VeriPB check each proof.

For each file that is proved within the limit, it prints the seconds with the proof, of the same
search without it, and of the usual search; the proof's size; and the seconds to check it.
Exit status 1: VeriPB refuses a proof, or verifies something other than the run's answer.
"""

import argparse
import os
import re
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, median


@dataclass
class Row:
    logged: float
    unlogged: float
    usual: float
    megabytes: float
    checked: float | None


class Refused(Exception):
    """VeriPB refuses the proof, or verifies something other than the run's answer."""


def timed(command, **options):
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, **options)
    return time.perf_counter() - start, done


def is_verdict_on(verdict, output):
    if "=====UNSATISFIABLE=====" in output:
        return verdict in ("UNSATISFIABLE", "BOUNDS INF <= obj <= INF")
    optimum = re.findall(r"objective=-?(\d+)", output)[-1]
    return re.fullmatch(rf"BOUNDS (-?{optimum}) <= obj <= \1", verdict) is not None


def measure(model, args):
    """The row of one model, or None unless the run proves an optimum or unsatisfiability."""
    solve = [args.solver, "-f", "-s", "-t", str(int(1000 * args.limit)), model]
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, name) for name in ("p.opb", "p.pbp")]
        prove = [*solve, "--proof", Path(folder, "p")]
        logged, run = timed(prove)
        is_optimal = "==========" in run.stdout and "objective=" in run.stdout
        if not is_optimal and "=====UNSATISFIABLE=====" not in run.stdout:
            return None
        megabytes = sum(file.stat().st_size for file in files) / 1e6
        unlogged, _ = timed(prove, env=os.environ | {"VANTAGE_PROOF_UNLOGGED": "1"})
        row = Row(logged, unlogged, timed(solve)[0], megabytes, checked=None)
        try:
            row.checked, check = timed(["veripb", *files], timeout=args.patience)
        except subprocess.TimeoutExpired:
            return row
    text = check.stdout + check.stderr
    verdict = re.search(r"^s VERIFIED (.*)", text, re.MULTILINE)
    if not verdict or "warning" in text.lower() or not is_verdict_on(verdict[1], run.stdout):
        raise Refused(f"{model}: {text}")
    return row


def main():
    default = Path(__file__).resolve().parent.parent / "target" / "release" / "fzn-vantage"
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", type=Path, nargs="+")
    parser.add_argument("--solver", type=Path, default=default)
    parser.add_argument("--limit", type=float, default=60, help="seconds to solve (60)")
    parser.add_argument("--patience", type=float, default=600, help="seconds to check (600)")
    parser.add_argument("--jobs", type=int, default=1, help="files at a time (1)")
    args = parser.parse_args()

    print(f"{'':28}" + "".join(f"{head:>10}" for head in ("proof s", "same s", "usual s", "MB", "check s")))
    verified = []
    with ThreadPoolExecutor(args.jobs) as pool:
        for model, row in zip(args.models, pool.map(lambda model: measure(model, args), args.models)):
            cells = ["no proof"] if row is None else [
                "unchecked" if cell is None else f"{cell:.3f}" for cell in vars(row).values()
            ]
            print(f"{model.stem:28}" + "".join(f"{cell:>10}" for cell in cells), flush=True)
            if row and row.checked is not None:
                verified.append(row)
    if verified:
        same = geometric_mean(row.logged / row.unlogged for row in verified)
        usual = geometric_mean(row.logged / row.usual for row in verified)
        print(f"{len(verified)} verified; {same:.2f}x the same search, {usual:.2f}x the usual one (geometric means)")
        for unit, values in ("MB", [row.megabytes for row in verified]), ("s to check", [row.checked for row in verified]):
            print(f"{unit}: median {median(values):.1f}, greatest {max(values):.1f}")


if __name__ == "__main__":
    try:
        main()
    except Refused as refusal:
        raise SystemExit(str(refusal))
