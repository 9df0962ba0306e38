"""Times whole processes side by side: Puck and a peer, an older Puck, or itself on more cores."""

import argparse
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import pandas as pd

from scale import FOLDER, fit, require_agreement
from tall import case
from workloads import ROOT, WORK, Workload, crossed, flights, millions

PUCK = ROOT / "bin/puck"
FIRST_RELEASE = "cf93222"
CROSSED = Workload("crossed-100k", "bernoulli", partial(crossed, 100_000, (3000, 300)), ".csv", 2)
LEVELS = Workload(
    "crossed-2m", "bernoulli", partial(crossed, 2_000_000, (25_000, 5_000)), ".parquet", 2
)


def timed(command: Sequence[str | Path], **environment: str) -> float:
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return time.perf_counter() - start


def report(label: str, name: str, command: list[str | Path], **environment: str) -> float:
    """Fits, prints what the run's folder says, and returns the seconds."""
    run = fit(name, command, **environment)
    ess = pd.read_csv(FOLDER / name / "summary.csv")[["ess_bulk", "ess_tail"]].to_numpy().min()
    print(
        f"{label}: {run['wall']:.1f} s, {run['status']}, ESS {ess:.0f},",
        f"{sum(run['passes'].values()):.1f} passes,",
        run["seconds"],
        flush=True,
    )
    return float(run["wall"])


def regression(table: Path, family: str, launcher: Path = PUCK) -> list[str | Path]:
    return [launcher, "fit", "--data", table, "--formula=y ~ .", "--family", family, "--seed=1"]


def command_of(workload: Workload, launcher: Path = PUCK) -> list[str | Path]:
    workload.prepare(for_peers=False)
    return [launcher, *(each for each in workload.puck_command(FOLDER)[1:] if "--out=" not in each)]


def first_release() -> Path:
    """Its launcher, built."""
    folder = WORK / FIRST_RELEASE
    if not folder.exists():
        subprocess.run(["git", "clone", "--quiet", ROOT, folder], check=True)
        subprocess.run(["git", "-C", folder, "checkout", "--quiet", FIRST_RELEASE], check=True)
    timed([folder / "bin/puck", "--version"])
    return folder / "bin/puck"


def mllib() -> None:
    """Each side has the same heap, collector and vector module. MLlib's jars are PySpark's."""
    spark = WORK / "spark"
    if not spark.exists():
        pip: list[str | Path] = [sys.executable, "-m", "pip", "install", "--no-deps", "--target"]
        timed([*pip, spark, "pyspark==3.5.10"])
    peer: list[str | Path] = [
        *("java", f"@{ROOT}/conf/jvm.options", "-XX:+UseParallelGC", "-Xmx8g"),
        *("-cp", f"{ROOT}/bench/target/puck-bench.jar:{spark}/pyspark/jars/*"),
        "io.puck.bench.PointEstimate",
    ]
    for family, methods in {
        "bernoulli": ["sum", "lbfgs", "binomial cached"],
        "poisson": ["sum", "poisson cached"],
    }.items():
        table = millions(family, 10)
        own = report(family, "tall", regression(table, family), PUCK_MEMORY="8g")
        for method in methods:
            wall = timed([*peer, table, *method.split()], SPARK_LOCAL_IP="127.0.0.1")
            print(f"  {method}: {wall:.1f} s, and Puck takes {own / wall:.2f} of that", flush=True)


def growth() -> None:
    tables = [millions("bernoulli", count) for count in (10, 50)]
    small, large = (
        report(table.name, "tall", regression(table, "bernoulli"), PUCK_MEMORY="4g")
        for table in tables
    )
    print(f"{large / small:.2f} times as long")


def executors() -> None:
    """The fit is confined to its cores, or one executor would compile and collect on another."""
    command = regression(millions("bernoulli", 10), "bernoulli", ROOT / "deploy/local-cluster")
    one, two = (
        report(
            f"{count} executors of one core",
            "tall",
            ["taskset", "--cpu-list", f"0-{count - 1}", *command],
            PUCK_MASTER=f"local-cluster[{count},1,4096]",
            PUCK_SUBMIT="--executor-memory 4g",
        )
        for count in (1, 2)
    )
    print(f"{one / two:.2f} times as fast")


def threads() -> None:
    command = [*command_of(case(100_000)), "--chains=1", "--sampler=nuts", "--draws=2000"]
    one, two = (
        fit(f"threads-{n}", command, PUCK_JAVA_OPTS=f"-Dspark.master=local[{n}]") for n in (1, 2)
    )
    first, second = (pd.read_parquet(FOLDER / f"threads-{n}/draws") for n in (1, 2))
    times = one["seconds"]["sample"], two["seconds"]["sample"]
    print(f"Sampling: {times[0]:.1f} s and {times[1]:.1f} s, {times[0] / times[1]:.2f} times")
    if not first.equals(second):
        sys.exit("The draws differ")


def exact() -> None:
    """The carrier OO has 29 of the flights, and the time in the air keeps rows apart."""
    table = WORK / "flights-apart.parquet"
    flights(air_time=True).rename(columns={"late": "y"}).to_parquet(table, index=False)
    command = regression(table, "bernoulli")
    report("Subsampled", "subsampled", command)
    report("Full passes", "full", [*command, "--integrator=gaussian-split"])
    require_agreement("subsampled", "full")


def glmer() -> None:
    own = report("Puck", "crossed", command_of(CROSSED))
    wall = timed(["Rscript", ROOT / "bench/r/glmer.R", CROSSED.table, CROSSED.formula])
    print(f"glmer: {wall:.1f} s, and Puck takes {own / wall:.2f} of that")


def levels() -> None:
    launchers = {"Now": PUCK, FIRST_RELEASE: first_release()}
    now, then = (
        report(label, f"levels-{label}", command_of(LEVELS, launcher), PUCK_MEMORY="4g")
        for label, launcher in launchers.items()
    )
    print(f"{now / then:.2f} of the time")


def predict() -> None:
    """Both score the crossed model's own rows, from a run that the first release wrote."""
    older = first_release()
    fit("scored", command_of(CROSSED, older))
    arguments: list[str | Path] = ["predict", FOLDER / "scored", "--data", CROSSED.table]
    now, then = (
        timed([launcher, *arguments, "--out", FOLDER / "predictions", "--overwrite"])
        for launcher in (PUCK, older)
    )
    print(f"Now {now:.1f} s and {FIRST_RELEASE} {then:.1f} s: {then / now:.2f} times as fast")


def main() -> None:
    studies = (mllib, growth, executors, threads, exact, glmer, levels, predict)
    by_name = {study.__name__: study for study in studies}
    parser = argparse.ArgumentParser(prog="bench/speed", description=__doc__)
    parser.add_argument("study", nargs="+", choices=by_name)
    FOLDER.mkdir(parents=True, exist_ok=True)
    for name in parser.parse_args().study:
        by_name[name]()


if __name__ == "__main__":
    main()
