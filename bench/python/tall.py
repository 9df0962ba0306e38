"""Puck alone on logistic cases: its integrators side by side, and its growth with the data."""

import argparse
import json
import os
import subprocess
import time
from functools import partial

import pandas as pd

from workloads import ROOT, Workload, crossed, logistic

METHODS = [
    "--integrator auto",
    "--integrator gaussian-split --steps 1",
    "--integrator subset-split --subsets 16",
    "--integrator nested --subsets 16",
    "--integrator surrogate --subsets 16",
    "--integrator leapfrog --sampler hmc",
    "--integrator leapfrog --sampler nuts",
    "--integrator leapfrog --metric diagonal",
]
NAMES = {2_000: "2k", 100_000: "100k", 1_000_000: "1m", 10_000_000: "10m"}


def case(rows: int) -> Workload:
    return Workload(f"logistic-{NAMES[rows]}", "bernoulli", partial(logistic, rows), ".parquet")


def fit(workload: Workload, options: str, heap: str = "") -> None:
    """Prints a row of the table."""
    workload.prepare(for_peers=False)
    out = workload.folder / "alone"
    start = time.perf_counter()
    subprocess.run(
        [*workload.puck_command(out), "--overwrite", *options.split()],
        check=True,
        capture_output=True,
        env={**os.environ, "PUCK_MEMORY": heap},
    )
    wall = time.perf_counter() - start
    record = json.loads((out / "run.json").read_text())
    draws = pd.read_parquet(out / "draws")
    ess = pd.read_csv(out / "summary.csv")[["ess_bulk", "ess_tail"]].to_numpy().min()
    passes = record["passes"]
    print(
        f"| {workload.name} | `{options}` | {draws.accept_stat__.mean():.2f} "
        f"| {passes['sampling'] / len(draws):.1f} | {ess / passes['sampling']:.2f} "
        f"| {ess / sum(passes.values()):.2f} | {wall:.1f} |",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/tall", description=__doc__)
    parser.add_argument("study", choices=["integrators", "subsets", "scale", "levels"])
    study = parser.parse_args().study
    subprocess.run([ROOT / "bin/puck", "--version"], check=True, capture_output=True)
    print("| Data | Options | Acceptance | Passes a draw | ESS a pass | With warm-up | Seconds |")
    print("|---|---|--:|--:|--:|--:|--:|")
    if study == "integrators":
        for rows in (2_000, 100_000):
            for method in METHODS:
                fit(case(rows), f"--chains 2 {method}")
    elif study == "subsets":
        ordered = Workload(
            "logistic-1m-sorted",
            "bernoulli",
            lambda: logistic(1_000_000).sort_values("y"),
            ".parquet",
        )
        for workload in (case(1_000_000), ordered):
            fit(workload, "--chains 2 --draws 300 --integrator subset-split --subsets 16")
    elif study == "levels":
        load = partial(crossed, 2_000_000, (25_000, 5_000))
        mixed = Workload("crossed-2m", "bernoulli", load, ".parquet", groups=2)
        fit(mixed, "--integrator auto", heap=str(4 * 10**9))
    else:
        for rows in (1_000_000, 10_000_000):
            # 2.5 times the doubles of the larger case's 20 columns.
            fit(case(rows), "--integrator auto", heap=str(20 * 10_000_000 * 20))


if __name__ == "__main__":
    main()
