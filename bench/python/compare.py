"""Runs Puck and its peers one at a time, and scores each by ArviZ's smallest ESS per second."""

import argparse
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import asdict
from pathlib import Path

import arviz
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from report import TOOLS, Result, table
from workloads import ROOT, WORK, Workload, workloads

HERE = Path(__file__).resolve().parent
RESULTS = WORK / "results.json"
CHAINS, DRAWS = 4, 1000


def command(tool: str, workload: Workload, out: Path, centred: bool) -> list[str]:
    files = [workload.family, str(workload.folder), str(out)]
    if tool == "puck":
        return workload.puck_command(out)
    if tool == "stan" and workload.groups:
        return ["Rscript", str(ROOT / "bench/r/brms.R"), *files, workload.formula, *workload.priors]
    if tool == "stan":
        return ["Rscript", str(ROOT / "bench/r/stan.R"), *files]
    return [sys.executable, str(HERE / "peer.py"), tool, *files, *["centred"] * centred]


def outputs(tool: str, workload: Workload, out: Path) -> tuple[NDArray[np.float64], float, float]:
    """Draws by chain, draw and parameter; the seconds spent on them; the passes over the data."""
    if tool == "puck":
        frame = pd.read_parquet(out / "draws").sort_values(["chain", "draw"])
        frame = frame.drop(
            columns=["chain", "draw", *(name for name in frame if name.endswith("__"))]
        )
        record = json.loads((out / "run.json").read_text())
        seconds = sum(
            spent
            for phase, spent in record["seconds"].items()
            if phase in ("prepare", "mode", "sample")
        )
        return frame.to_numpy().reshape(CHAINS, DRAWS, -1), seconds, sum(record["passes"].values())
    draws = np.fromfile(out / "draws.f64").reshape(CHAINS, DRAWS, -1)
    if not (tool == "stan" and workload.groups):
        means = np.fromfile(workload.folder / "means.f64")
        draws[:, :, 0] -= draws[:, :, 1 : 1 + len(means)] @ means
    seconds, passes = map(float, (out / "cost.txt").read_text().split())
    return draws, seconds, passes


def measure(tool: str, workload: Workload, limit: float | None, centred: bool) -> Result:
    out = workload.folder / tool
    shutil.rmtree(out, ignore_errors=True)
    out.mkdir()
    start = time.perf_counter()
    with (out / "log.txt").open("w") as log:
        process = subprocess.Popen(
            command(tool, workload, out, centred), stdout=log, stderr=log, start_new_session=True
        )
    try:
        code = process.wait(limit)
    except subprocess.TimeoutExpired:
        return Result(workload.name, tool, time.perf_counter() - start)
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()
    wall = time.perf_counter() - start
    if code != 0:
        sys.exit(f"{tool} failed on {workload.name}; see {out / 'log.txt'}")
    draws, seconds, passes = outputs(tool, workload, out)
    data = arviz.convert_to_dataset(draws)
    ess = min(float(arviz.ess(data, method=method).x.min()) for method in ("bulk", "tail"))
    return Result(workload.name, tool, wall, ess, float(arviz.rhat(data).x.max()), seconds, passes)


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/compare", description=__doc__)
    parser.add_argument("--tools", nargs="*", choices=TOOLS, default=list(TOOLS))
    parser.add_argument("--workloads", nargs="*", choices=[each.name for each in workloads(Path())])
    parser.add_argument(
        "--wells", type=Path, help="the wells data of the R package rstanarm, as CSV"
    )
    parser.add_argument("--limit", type=float, help="stop a run after this many seconds")
    parser.add_argument(
        "--centred", action="store_true", help="centre the Python peers' group effects"
    )
    arguments = parser.parse_args()

    stored = json.loads(RESULTS.read_text()) if RESULTS.exists() else []
    results = {(row["workload"], row["tool"]): Result(**row) for row in stored}
    if "puck" in arguments.tools:
        subprocess.run([ROOT / "bin/puck", "--version"], check=True)
    for workload in workloads(arguments.wells):
        if arguments.workloads is None or workload.name in arguments.workloads:
            workload.prepare()
            for tool in arguments.tools:
                if tool == "stanli" and (workload.groups or workload.family != "bernoulli"):
                    continue
                results[workload.name, tool] = measure(
                    tool, workload, arguments.limit, arguments.centred
                )
                print(results[workload.name, tool], file=sys.stderr)
                RESULTS.write_text(
                    json.dumps([asdict(result) for result in results.values()], indent=1)
                )
    names = [each.name for each in workloads(Path())]
    ordered = [results[name, tool] for name in names for tool in TOOLS if (name, tool) in results]
    print(table(ordered))


if __name__ == "__main__":
    main()
