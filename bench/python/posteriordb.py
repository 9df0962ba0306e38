"""Runs the posteriors of a folder in posteriordb's layout, and reports their results and speed."""

import argparse
import csv
import functools
import json
import math
import os
import re
import statistics
import subprocess
import sys
import time
import zipfile
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import fits
import real_stan
import stanli_peer

ROOT = real_stan.BENCH.parent
WORK = real_stan.BENCH / "work" / "posteriordb"
PUCK = ROOT / "bin" / "puck"
PROBE = (real_stan.BENCH / "java", "StanProbe")
NOT_CONVERGED = 3  # Puck's exit code, under --strict.
AGREEMENT = 1e-6  # The default tolerance of Stan's ODE solvers.

Row = dict[str, float | str]


@dataclass(frozen=True)
class Posterior:
    name: str
    program: Path
    archive: Path

    @property
    def folder(self) -> Path:
        (WORK / self.name).mkdir(parents=True, exist_ok=True)
        return WORK / self.name

    @property
    def data(self) -> Path:
        path = self.folder / "data.json"
        if not path.exists():
            with zipfile.ZipFile(self.archive) as archive:
                path.write_bytes(archive.read(self.archive.stem))
        return path


def load(database: Path, name: str) -> Posterior:
    entry = json.loads((database / "posteriors" / f"{name}.json").read_text())
    return Posterior(
        name,
        database / "models" / "stan" / f"{entry['model_name']}.stan",
        database / "data" / "data" / f"{entry['data_name']}.json.zip",
    )


class CommandFailed(RuntimeError):
    def __init__(self, message: str, code: int) -> None:
        super().__init__(message)
        self.code = code


def run(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != 0:
        lines = [
            line for line in (done.stderr + done.stdout).splitlines() if "incubator" not in line
        ]
        message = " ".join([line for line in lines if "Error" in line] or lines[:2])[:300]
        raise CommandFailed(message, done.returncode)
    return done.stdout


def least_ess(folder: Path) -> float:
    with (folder / "summary.csv").open(newline="") as file:
        sizes = [
            float(row[key]) for row in csv.DictReader(file) for key in ("ess_bulk", "ess_tail")
        ]
    return min(size for size in sizes if math.isfinite(size))


def gradient(posterior: Posterior, options: argparse.Namespace) -> Row:
    run(*PROBE, posterior.program, "check", posterior.data)
    return {"gradient": "passed"}


def densities(posterior: Posterior, options: argparse.Namespace) -> Row:
    """Log densities, up to a constant, and gradients against stanli's.

    The two transform a simplex differently, with Jacobians that differ by a constant. A program
    that has one is compared at the same constrained values, and so without gradients.
    """
    program, data = posterior.program, posterior.data
    points, values = posterior.folder / "points.txt", posterior.folder / "values.txt"
    peer = (sys.executable, Path(__file__).with_name("stanli_density.py"))
    theirs = run(*peer, "random", program, data, points)
    ours = run(*PROBE, program, "gradient", data, points)
    if re.search(r"\bsimplex\b", program.read_text()):
        values.write_text(run(*PROBE, program, "constrain", data, points))
        theirs = run(*peer, "constrained", program, data, values)
        ours = "\n".join(line.split()[0] for line in ours.splitlines())
    worst = real_stan.disagreement(theirs, ours)
    return {"disagreement": worst} | ({} if worst <= AGREEMENT else {"failed": "they differ"})


def fit(posterior: Posterior, options: argparse.Namespace) -> Row:
    out = posterior.folder / "puck"
    start = time.perf_counter()
    run(
        *(PUCK, "fit", "--stan", posterior.program, "--data", posterior.data, "--out", out),
        *("--overwrite", "--seed", options.seed, "--draws", options.draws),
    )
    seconds = time.perf_counter() - start
    record = json.loads((out / "run.json").read_text())
    row: Row = {
        "status": record["status"],
        "method": record["settings"]["integrator"],
        "seconds": seconds,
        "ess/gradient": least_ess(out) / sum(record["passes"].values()),
    }
    return row | checked(posterior, out, options)


def checked(posterior: Posterior, out: Path, options: argparse.Namespace) -> Row:
    if not options.checker:
        return {}
    reference = options.references / f"{posterior.name}.csv"
    check = subprocess.run([options.checker, out, reference], capture_output=True, text=True)
    agrees = check.returncode == 0
    return {"reference": "agrees" if agrees else check.stdout[:300].replace("\n", "; ")}


@functools.cache
def session() -> fits.Session:
    return fits.Session()


def defaults(posterior: Posterior, options: argparse.Namespace) -> Row:
    """Puck with no sampler option, in as much processor time as stanli has."""
    out = posterior.folder / "puck"
    limit = f"{options.cpu_seconds / min(4, os.cpu_count() or 1):.1f}s"
    fit = {"stan": posterior.program, "data": posterior.data, "seed": options.seed}
    try:
        done = session().fit(out, fit | {"max-time": limit})
    except RuntimeError as failure:
        if "--max-time" not in str(failure):
            raise
        return {"status": "out of time"}
    status = "out of time" if done.record["stopped"] else done.record["status"]
    return {"status": status, "run": str(done)} | checked(posterior, out, options)


def compare(posterior: Posterior, options: argparse.Namespace) -> Row:
    """Stan's compilation and sampling are timed once and kept. Its summary is not charged."""
    model, data, folder = real_stan.build(posterior.program), posterior.data, posterior.folder
    cost, points = folder / "stan" / "cost.json", folder / "typical.txt"
    if not cost.exists():
        seconds, gradients = model.sample(data, folder / "stan")
        cost.write_text(json.dumps({"seconds": seconds, "gradients": gradients}))
        points.write_text(model.run("typical", data))
    stan = json.loads(cost.read_text())
    if not (folder / "stan" / "summary" / "summary.csv").exists():
        run(
            PUCK, "diagnose", *(folder / "stan").glob("?.csv"), "--out", folder / "stan" / "summary"
        )
    before = float(model.run("time", data, points, "1"))
    ours = float(run(*PROBE, posterior.program, "time", data, points, "1"))
    theirs = min(before, float(model.run("time", data, points, "1")))
    row = fit(posterior, options)
    stan_seconds = model.compile_seconds + stan["seconds"]
    stan_efficiency = least_ess(folder / "stan" / "summary") / stan["gradients"]
    return row | {
        "stan seconds": stan_seconds,
        "us/gradient": ours / 1000,
        "stan us/gradient": theirs / 1000,
        "time ratio": ours / theirs,
        "ess ratio": float(row["ess/gradient"]) / stan_efficiency,
        "seconds ratio": float(row["seconds"]) / stan_seconds,
        "disagreement": real_stan.disagreement(
            model.run("gradient", data, points),
            run(*PROBE, posterior.program, "gradient", data, points),
        ),
    }


def stanli(posterior: Posterior, options: argparse.Namespace) -> Row:
    """stanli samples once. Its draws are kept, and judged each time by the checks of a Puck run."""
    folder = posterior.folder / "stanli"
    cost = stanli_peer.sample(posterior.program, posterior.data, folder, options.cpu_seconds)
    if not cost.finished:
        status = "out of time"
    elif options.no_diagnose:
        status = "sampled"
    else:
        status = diagnose(stanli_peer.chains(folder), folder / "summary")
    return {"status": status, "cpu seconds": cost.seconds}


def diagnose(chains: list[Path], out: Path) -> str:
    """Puck forgives WALNUTS its rare divergences, so runs with no other fault are counted apart."""
    command: list[str | Path] = [PUCK, "diagnose", *chains, "--out", out, "--strict"]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode == 0:
        return "converged"
    if done.returncode != NOT_CONVERGED:
        raise CommandFailed(done.stderr[-300:], done.returncode)
    text = " ".join((done.stderr + done.stdout).split())
    diverged = re.search(r"\(([\d.]+)%\) diverged", text)
    mixed = not re.search("R-hat is above|sample size is below|E-BFMI|did not move", text)
    return (
        "rare divergences" if mixed and diverged and float(diverged[1]) <= 0.1 else "not-converged"
    )


TASKS: dict[str, Callable[[Posterior, argparse.Namespace], Row]] = {
    "gradient": gradient,
    "densities": densities,
    "fit": fit,
    "compare": compare,
    "stanli": stanli,
    "defaults": defaults,
}


def choose(options: argparse.Namespace) -> list[Posterior]:
    names = options.names
    if not names and options.task == "compare":
        names = (real_stan.BENCH / "stan" / "compared.txt").read_text().split()
    if not names and options.references:
        names = sorted(path.stem for path in options.references.glob("*.csv"))
    if names:
        return [load(options.database, name) for name in names]
    every = [
        load(options.database, path.stem)
        for path in sorted(options.database.glob("posteriors/*.json"))
    ]
    # One posterior for each program, and one whose data are there if any is.
    every.sort(key=lambda posterior: posterior.archive.exists())
    return sorted({each.program: each for each in every}.values(), key=lambda each: each.name)


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/posteriordb", description=__doc__)
    parser.add_argument(
        "task",
        choices=TASKS,
        help="check gradients or densities, fit, compare with Stan, or count what converges",
    )
    parser.add_argument("database", type=Path, help="the posterior_database folder")
    parser.add_argument("names", nargs="*", help="posteriors (default: one for each program)")
    parser.add_argument("--references", type=Path, help="a folder of NAME.csv, for --checker")
    parser.add_argument("--checker", help="a command that takes a run folder and a reference")
    parser.add_argument("--draws", default="1000")
    parser.add_argument("--seed", default="1")
    parser.add_argument(
        "--cpu-seconds", type=float, default=45.0, help="the limit a posterior (default: 45)"
    )
    parser.add_argument("--no-diagnose", action="store_true", help="do not judge stanli's draws")
    options = parser.parse_args()
    if not 0 < options.cpu_seconds < math.inf:
        parser.error("--cpu-seconds must be positive and finite")
    rows: list[Row] = []
    for posterior in choose(options):
        try:
            row = TASKS[options.task](posterior, options)
        except (RuntimeError, OSError) as failure:
            row = {"failed": str(failure)}
        rows.append(row)
        cells = (f"{k} {v:.3g}" if isinstance(v, float) else f"{k} {v}" for k, v in row.items())
        print(posterior.name, *cells, sep=" | ", flush=True)
    if options.task in ("stanli", "defaults"):
        counts = Counter(row.get("status", "failed") for row in rows)
        print(f"Of {len(rows)}:", ", ".join(f"{n} {status}" for status, n in counts.most_common()))
        if not options.checker:
            return
    good = [
        row for row in rows if "failed" not in row and row.get("reference", "agrees") == "agrees"
    ]
    print(f"{len(good)} of {len(rows)} passed.")
    if options.task == "compare":
        for key in ("time ratio", "ess ratio", "seconds ratio"):
            print(f"Median {key}: {statistics.median(float(row[key]) for row in good):.2f}")
        faster = sum(float(row["seconds ratio"]) < 1 for row in good)
        print(f"Faster from source to summary on {faster} of {len(rows)}.")


if __name__ == "__main__":
    main()
