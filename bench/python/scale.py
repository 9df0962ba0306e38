"""What it costs to scale out: many groups, the sharded layout, checkpoints and a second core."""

import argparse
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from tall import case
from workloads import ROOT, WORK

FOLDER = WORK / "scale"
ROWS_EACH = 200
MOST_ERRORS = 5


def fit(name: str, command: list[str | Path], **environment: str) -> dict[str, Any]:
    """The run's record, with the seconds of the whole process and what it printed."""
    out = FOLDER / name
    start = time.perf_counter()
    done = subprocess.run(
        [*command, "--out", out, "--overwrite"],
        capture_output=True,
        text=True,
        env={**os.environ, **environment},
    )
    wall = time.perf_counter() - start
    if done.returncode != 0:
        sys.exit(done.stderr)
    return {**json.loads((out / "run.json").read_text()), "wall": wall, "log": done.stderr}


def logistic(rows: int, launcher: str = "bin/puck") -> list[str | Path]:
    workload = case(rows)
    workload.prepare(for_peers=False)
    arguments = [each for each in workload.puck_command(FOLDER)[1:] if "--out=" not in each]
    return [ROOT / launcher, *arguments]


def grouped(count: int) -> Path:
    """Each group has its own coefficients, and its rows lie all through the file."""
    random = np.random.default_rng(1)
    g = np.arange(count * ROWS_EACH) % count
    x = random.standard_normal((len(g), 3))
    eta = (random.normal(0, 0.5, (count, 4))[g] * np.c_[np.ones(len(g)), x]).sum(axis=1)
    y = (random.random(len(g)) < 1 / (1 + np.exp(-eta))).astype(int)
    path = FOLDER / f"groups-{count}.csv"
    columns = {f"x_{j + 1}": x[:, j].round(4) for j in range(3)}
    pd.DataFrame({"g": g, "y": y, **columns}).to_csv(path, index=False)
    return path


def groups(limit: float) -> None:
    program = ROOT / "bench/stan/logistic.stan"
    formula = ["--formula", "y ~ x_1 + x_2 + x_3", "--family", "bernoulli"]
    data = grouped(2000)
    for model in (formula, ["--stan", str(program)]):
        command: list[str | Path] = [ROOT / "bin/puck", "fit", "--data", data, *model]
        # The draws alone are larger than this heap.
        run = fit("groups", [*command, "--by=g", "--seed=1"], PUCK_MEMORY="600m")
        print(f"{model[0]}: {run['wall']:.1f} s", run["groups"], run["seconds"], flush=True)
    loops: dict[str, list[str | Path]] = {
        "Stan": ["Rscript", ROOT / "bench/r/loop.R"],
        "stanli": [sys.executable, ROOT / "bench/python/stanli_loop.py"],
    }
    for name, loop in loops.items() if limit > 0 else ():
        printed = subprocess.check_output([*loop, program, data, str(limit)], text=True)
        finished, seconds = map(float, printed.split()[-2:])
        whole = 2000 * seconds / finished
        print(f"{name}: {finished:.0f} groups in {seconds:.1f} s, so {whole:.0f} s for all")


def require_agreement(first: str, second: str) -> None:
    a, b = (pd.read_csv(FOLDER / name / "summary.csv") for name in (first, second))
    worst = max(
        ((a[x] - b[x]).abs() / np.hypot(a[f"mcse_{x}"], b[f"mcse_{x}"])).max()
        for x in ("mean", "sd")
    )
    print(f"Means and sds differ by at most {worst:.2g} Monte Carlo errors")
    if not worst < MOST_ERRORS:
        sys.exit(1)


def oversized() -> None:
    """1.6 GB of data on two executors of 1 GB, with another seed than the broadcast run's."""
    if not (FOLDER / "broadcast/_SUCCESS").exists():
        fit("broadcast", [*logistic(10_000_000), "--layout=broadcast"], PUCK_MEMORY="6g")
    command = [each for each in logistic(10_000_000, "deploy/local-cluster") if each != "--seed=1"]
    run = fit("oversized", [*command, "--seed=2", "--draws=250"])
    print(f"{run['settings']['layout']}: {run['wall']:.1f} s", run["seconds"])
    require_agreement("broadcast", "oversized")


def cores() -> None:
    for options in ("--sampler=auto --draws=20000", "--sampler=nuts --draws=500"):
        command = [*logistic(100_000), "--chains=2", *options.split()]
        runs = [fit("cores", command, PUCK_JAVA_OPTS=f"-Dspark.master=local[{n}]") for n in (1, 2)]
        one, two = (run["seconds"]["sample"] for run in runs)
        spent = sum(chain["checkpoint-seconds"] for chain in runs[1]["chains"])
        print(f"{options}: {one:.1f} s on one core and {two:.1f} s on two, {one / two:.2f} times")
        print(f"  checkpoints take {spent:.3f} s of a chain's, {50 * spent / two:.2f}%", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/scale", description=__doc__)
    parser.add_argument("study", choices=["groups", "oversized", "cores"])
    parser.add_argument(
        "--limit", type=float, default=1e9, help="seconds for the loop of Stan fits"
    )
    arguments = parser.parse_args()
    FOLDER.mkdir(parents=True, exist_ok=True)
    subprocess.run([ROOT / "bin/puck", "--version"], check=True, capture_output=True)
    if arguments.study == "groups":
        groups(arguments.limit)
    else:
        {"oversized": oversized, "cores": cores}[arguments.study]()


if __name__ == "__main__":
    main()
