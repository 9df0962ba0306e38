"""After a fit: loo beside the R package, the memory of predict, and Gibbs for group terms."""

import argparse
import io
import json
import os
import re
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import special, stats

from workloads import ROOT, WORK, crossed, workloads

FOLDER = WORK / "workflow"
TOLERANCE = 1e-6


def puck(*arguments: str | Path, **environment: str) -> float:
    start = time.perf_counter()
    command = [ROOT / "bin/puck", *arguments, "--overwrite"]
    subprocess.run(command, check=True, capture_output=True, env={**os.environ, **environment})
    return time.perf_counter() - start


def log_likelihoods(family: str, rows: pd.DataFrame, run: Path) -> NDArray[np.float64]:
    """By SciPy, from the saved draws."""
    draws = pd.read_parquet(run / "draws").sort_values(["chain", "draw"])
    eta = (
        draws[["b_Intercept"]].to_numpy()
        + draws[["b_x1"]].to_numpy() * rows.x1.to_numpy()
        + draws[[f"r_g1[{level},Intercept]" for level in rows.g1]].to_numpy()
    )
    if family == "bernoulli":
        return np.asarray(stats.bernoulli.logpmf(rows.y, special.expit(eta)))
    if family == "poisson":
        return np.asarray(stats.poisson.logpmf(rows.y, np.exp(eta)))
    return np.asarray(stats.norm.logpdf(rows.y, eta, draws[["sigma"]].to_numpy()))


def loo() -> None:
    """Levels of one row, and responses too spread for their family, give large values of k."""
    rows = crossed(500, (60,))
    random = np.random.default_rng(2)
    responses = {
        "bernoulli": rows.y,
        "poisson": random.negative_binomial(1, 1 / (1 + np.exp(1 + rows.x1))),
        "gaussian": rows.x1 + random.standard_t(2, len(rows)),
    }
    data, run, out, matrix = (FOLDER / name for name in ("y.parquet", "run", "loo.csv", "l.f64"))
    worst = 0.0
    for family, y in responses.items():
        rows.assign(y=y).to_parquet(data)
        model = ("--formula", "y ~ x1 + (1 | g1)", "--family", family, "--seed=1")
        puck("fit", "--data", data, *model, "--out", run)
        puck("loo", run, "--out", out)
        values = log_likelihoods(family, rows.assign(y=y), run)
        values.tofile(matrix)
        script = ["Rscript", str(ROOT / "bench/r/loo.R"), str(matrix), str(len(values))]
        theirs = pd.read_csv(io.BytesIO(subprocess.check_output(script)))
        gaps = pd.read_csv(out)[theirs.columns] - theirs
        errors = {**gaps.abs().max(skipna=False), "total": abs(gaps.elpd_loo.sum())}
        gaps_text = ", ".join(f"{name} {gap:.0e}" for name, gap in errors.items())
        print(f"{family}, k up to {theirs.pareto_k.max():.2f}: {gaps_text}")
        worst = float(np.max([worst, *errors.values()]))
    sys.exit(0 if worst < TOLERANCE else 1)


def predict() -> None:
    """Prints the most that the heap held after any full collection, forced every 2 s."""
    data, run, out, log = (FOLDER / name for name in ("x.csv", "run", "scored", "gc.log"))
    rows = crossed(1_000_000, (200,))
    rows[:20_000].to_csv(data, index=False)
    model = ("--formula", "y ~ x1 + x2 + x3 + (1 | g1)", "--family", "bernoulli", "--seed=1")
    puck("fit", "--data", data, *model, "--out", run)
    options = f"-Xlog:gc:file={log} -Dspark.cleaner.periodicGC.interval=2s"
    for count in (100_000, 1_000_000):
        rows[:count].to_csv(data, index=False)
        arguments = ("predict", run, "--data", data, "--out", out)
        wall = puck(*arguments, PUCK_MEMORY="600m", PUCK_JAVA_OPTS=options)
        held = max(int(each) for each in re.findall(r"Pause Full.*->(\d+)M", log.read_text()))
        print(f"{len(pd.read_parquet(out)):,} rows: {wall:.1f} s, {held} MB")


def gibbs() -> None:
    subprocess.run([ROOT / "bench/build"], check=True)
    workload = next(each for each in workloads(None) if each.name == "insteval")
    workload.prepare()
    run = FOLDER / "run"
    alternating = ("--model-class", "io.puck.bench.GibbsGroups", "--data", str(workload.table))
    methods = {
        "joint": workload.puck_command(run)[1:],
        "alternating": ["fit", *alternating, "--seed=1", f"--out={run}"],
    }
    for name, arguments in methods.items():
        puck(*arguments, PUCK_CLASSPATH=str(ROOT / "bench/target/classes"))
        record = json.loads((run / "run.json").read_text())
        ess = pd.read_csv(run / "summary.csv")[["ess_bulk", "ess_tail"]].to_numpy().min()
        passes, seconds = sum(record["passes"].values()), record["seconds"]["sample"]
        print(f"{name}: ESS {ess:.0f} from {passes:,.0f} passes in {seconds:.1f} s")


def main() -> None:
    studies = {"loo": loo, "predict": predict, "gibbs": gibbs}
    parser = argparse.ArgumentParser(prog="bench/workflow", description=__doc__)
    parser.add_argument("study", choices=studies)
    FOLDER.mkdir(parents=True, exist_ok=True)
    studies[parser.parse_args().study]()


if __name__ == "__main__":
    main()
