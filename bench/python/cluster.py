"""Checks that killed processes change no draw, and that the jar runs on another Spark.

kills  on a standalone cluster: an executor in warm-up, one in sampling, and then the driver
soak   the same, at random times
spark  a fit, a Stan fit and a prediction through the Spark in SPARK_HOME, beside bin/puck's
"""

import argparse
import contextlib
import json
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from standalone import ROOT, Cluster, wait_until

WARMUP, DRAWS = 8000, 18_000
VISITS = [
    *("fit", f"--config={ROOT}/conf/randhie.yaml", f"--data={ROOT}/examples/randhie.csv"),
    *(
        "--sampler=nuts",
        "--metric=diagonal",
        "--chains=2",
        f"--warmup={WARMUP}",
        f"--draws={DRAWS}",
    ),
]


def require(holds: object, otherwise: str) -> None:
    if not holds:
        sys.exit(f"Failed: {otherwise}")


def results(run: Path) -> list[bytes]:
    """The summary, and the draws without their Parquet footers, which vary between JVMs."""
    parts = [part.read_bytes() for part in sorted((run / "draws").glob("*.parquet"))]
    require(parts and (run / "_SUCCESS").exists(), f"{run} is not complete")
    bodies = [part[: -8 - int.from_bytes(part[-8:-4], "little")] for part in parts]
    return [(run / "summary.csv").read_bytes(), *bodies]


def puck(launcher: str, *arguments: str) -> None:
    done = subprocess.run([ROOT / launcher, *arguments], capture_output=True, text=True)
    require(done.returncode == 0, done.stderr)


def states(run: Path) -> set[tuple[int, int]]:
    """The chain, from 0, and the iteration of each checkpoint."""
    found: set[tuple[int, int]] = set()
    with contextlib.suppress(FileNotFoundError):
        for state in run.glob("checkpoints/*/*/chain-*/state-*"):
            found.add((int(state.parent.name.split("-")[1]) - 1, int(state.name.split("-")[1])))
    return found


def latest(found: set[tuple[int, int]]) -> list[int]:
    return [max((at for chain, at in found if chain == wanted), default=0) for wanted in (0, 1)]


def kills(cluster: Cluster, expected: list[bytes]) -> None:
    run = cluster.folder / "run"
    driver = cluster.submit([*VISITS, f"--out={run}"])

    def kill(executor: int) -> None:
        """Waits for each unfinished chain's next checkpoint, which must be further on."""
        os.kill(executor, signal.SIGKILL)
        time.sleep(0.2)
        before = states(run)
        chains = [c for c in (0, 1) if latest(before)[c] < WARMUP + DRAWS]
        wait_until(lambda: all(latest(states(run) - before)[c] for c in chains), "the retry")
        require(all(at > latest(before)[c] for c, at in states(run) - before), "a chain went back")

    wait_until(lambda: min(latest(states(run))) > 0, "checkpoints in warm-up")
    first, second = cluster.executors()
    require(max(latest(states(run))) < WARMUP, "warm-up was over before the kill")
    kill(first)
    wait_until(lambda: max(latest(states(run))) > WARMUP, "a checkpoint in sampling")
    kill(second)
    driver.kill()
    require(not (run / "_SUCCESS").exists(), "the run was over before the driver was killed")
    require(cluster.submit([*VISITS, f"--out={run}"]).wait() == 0, cluster.log("driver.log"))
    require(results(run) == expected, "the kills changed the draws")
    resumed = [
        chain["resumed-at"] for chain in json.loads((run / "run.json").read_text())["chains"]
    ]
    require(min(resumed) > 0 and max(resumed) > WARMUP, f"the chains resumed at {resumed}")
    require("sampling\n" in cluster.log("driver.log"), "no progress arrived while the chains ran")
    print(f"Killed two executors and the driver; the chains last went on from {resumed}.")


def soak(cluster: Cluster, expected: list[bytes], count: int) -> None:
    """Runs follow each other until there have been enough kills. A dead driver is started again."""
    chance = random.Random(1)
    killed = {"driver": 0, "executor": 0}
    runs = 0
    while sum(killed.values()) < count:
        runs += 1
        run = cluster.folder / f"run-{runs}"
        driver = cluster.submit([*VISITS, f"--out={run}"])
        while driver.poll() != 0:
            if driver.returncode is not None:
                require(driver.returncode in (1, -signal.SIGKILL), cluster.log("driver.log"))
                driver = cluster.submit([*VISITS, f"--out={run}"])
            try:
                driver.wait(chance.uniform(0, 12) if sum(killed.values()) < count else None)
            except subprocess.TimeoutExpired:
                if chance.random() < 0.2:
                    driver.kill()
                    driver.wait()
                    killed["driver"] += 1
                elif executors := cluster.executors():
                    with contextlib.suppress(ProcessLookupError):
                        os.kill(chance.choice(executors), signal.SIGKILL)
                        killed["executor"] += 1
        require(results(run) == expected, f"the draws of run {runs} differ")
        print(f"Run {runs} is identical, after these kills in all: {killed}", flush=True)


def other_spark(folder: Path) -> None:
    data = f"--data={ROOT}/examples/penguins.csv"
    models = {
        "formula": "--formula=body_mass_g ~ flipper_length_mm * species + sex",
        "stan": f"--stan={ROOT}/examples/stan/penguins.stan",
    }
    for launcher, side in (("bin/puck", "own"), ("deploy/local-cluster", "other")):
        for name, model in models.items():
            puck(launcher, "fit", data, model, "--seed=1", f"--out={folder}/{side}-{name}")
        puck(launcher, "predict", f"{folder}/{side}-formula", data, f"--out={folder}/{side}.csv")
    for name in models:
        require(results(folder / f"own-{name}") == results(folder / f"other-{name}"), name)
    require((folder / "own.csv").read_text() == (folder / "other.csv").read_text(), "predictions")
    version = json.loads((folder / "other-stan/run.json").read_text())["versions"]["spark"]
    print(f"Spark {version} gives the same draws and predictions.")


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="bench/cluster", description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("check", choices=["kills", "soak", "spark"])
    parser.add_argument("--kills", type=int, default=50, help="for the soak")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if arguments.check == "spark":
            return other_spark(folder)
        puck("bin/puck", *VISITS, f"--out={folder}/undisturbed")
        expected = results(folder / "undisturbed")
        with Cluster(folder) as cluster:
            if arguments.check == "kills":
                kills(cluster, expected)
            else:
                soak(cluster, expected, arguments.kills)


if __name__ == "__main__":
    main()
