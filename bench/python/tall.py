"""Puck alone on logistic cases: its integrators side by side."""

import argparse
import json
import subprocess
import time
from functools import partial

import pandas as pd

from workloads import ROOT, Workload, logistic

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


def fit(workload: Workload, options: str) -> None:
    """Prints a row of the table."""
    workload.prepare(for_peers=False)
    out = workload.folder / "alone"
    start = time.perf_counter()
    subprocess.run(
        [*workload.puck_command(out), "--overwrite", *options.split()],
        check=True,
        capture_output=True,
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
    parser.add_argument("study", choices=["integrators", "subsets"])
    study = parser.parse_args().study
    subprocess.run([ROOT / "bin/puck", "--version"], check=True, capture_output=True)
    print("| Data | Options | Acceptance | Passes a draw | ESS a pass | With warm-up | Seconds |")
    print("|---|---|--:|--:|--:|--:|--:|")
    if study == "integrators":
        for rows in (2_000, 100_000):
            for method in METHODS:
                fit(case(rows), f"--chains 2 {method}")
    else:
        ordered = Workload(
            "logistic-1m-sorted",
            "bernoulli",
            lambda: logistic(1_000_000).sort_values("y"),
            ".parquet",
        )
        for workload in (case(1_000_000), ordered):
            fit(workload, "--chains 2 --draws 300 --integrator subset-split --subsets 16")


if __name__ == "__main__":
    main()
