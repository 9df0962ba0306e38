"""Counts how often Puck converges, and is right, with no sampler option."""

import argparse
import csv
import math
import statistics
import subprocess
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from fits import BENCH, Run, Session

WORK = BENCH / "work"
EXAMPLES = BENCH.parent / "examples"
SCHOOLS = EXAMPLES / "stan" / "schools.json"


def mixed(session: Session, options: argparse.Namespace) -> None:
    """Needs R, with the packages that the list names."""
    models, data = BENCH / "mixed" / "models.tsv", WORK / "mixed"
    subprocess.run(["Rscript", BENCH / "mixed" / "data.R", models, EXAMPLES, data], check=True)
    with models.open(newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    rows = [row for row in rows if not options.names or row["name"] in options.names]
    for seed in range(1, (options.seeds or 3) + 1):
        converged = 0
        for row in rows:
            fit = {"formula": row["formula"], "family": row["family"], "seed": seed}
            run = session.fit(data / row["name"], fit | {"data": data / f"{row['name']}.csv"})
            converged += run.converged
            print(f"{row['name']}, seed {seed}: {run}", flush=True)
        print(f"Seed {seed}: {converged} of {len(rows)} converged.")


def schools_neck() -> float:
    """The mass at tau < 0.5, by quadrature with mu and the effects integrated out."""
    y = (28, 8, -3, 7, -1, 1, 18, 12)
    sigma = (15, 10, 16, 11, 9, 11, 10, 18)

    def density(tau: float) -> float:
        weights = [1 / (s * s + tau * tau) for s in sigma]
        precision = sum(weights) + 1 / 25
        pull = sum(w * v for w, v in zip(weights, y, strict=True))
        squares = sum(w * v * v for w, v in zip(weights, y, strict=True))
        height = math.sqrt(math.prod(weights) / precision) / (1 + tau * tau / 25)
        return height * math.exp((pull * pull / precision - squares) / 2)

    masses = [density((i + 0.5) / 200) for i in range(60_000)]
    return sum(masses[:100]) / sum(masses)


def funnel_runs(
    session: Session, options: argparse.Namespace, sampler: dict[str, Any]
) -> Iterator[tuple[str, float, list[Run]]]:
    """Each funnel's name, the true mass in its neck, and a run for each seed."""
    necks = {"centred": schools_neck(), "non-centred": schools_neck()}
    for name, neck in (necks | {"neal": statistics.NormalDist(0, 3).cdf(-4)}).items():
        if not options.names or name in options.names:
            fit = sampler | {"stan": BENCH / "funnels" / f"{name}.stan"}
            fit |= {"data": SCHOOLS} if name in necks else {}
            seeds = range(1, (options.seeds or 20) + 1)
            yield name, neck, [session.fit(WORK / name, fit | {"seed": seed}) for seed in seeds]


def funnels(session: Session, options: argparse.Namespace) -> None:
    for name, neck, runs in funnel_runs(session, options, {}):
        shares = [run.summary["neck"]["mean"] for run in runs]
        for run, share in zip(runs, shares, strict=True):
            print(f"{name}: {run}, neck {share:.3f}")
        print(
            f"{name}: {sum(run.converged for run in runs)} of {len(runs)} converged. The neck holds"
            f" {neck:.4f}; found {statistics.mean(shares):.4f}"
            f" +- {statistics.stdev(shares) / math.sqrt(len(runs)):.4f}.",
            flush=True,
        )


def divergences(session: Session, options: argparse.Namespace) -> None:
    """What a sampler misses of a neck, in runs that fail no check but that on divergences."""
    found = defaultdict(list)
    for sampler, accept, thin in (
        ("nuts", 0.8, 1),
        ("nuts", 0.95, 1),
        ("nuts", 0.95, 10),
        ("nuts", 0.99, 10),
        ("walnuts", 0.8, 1),
        ("walnuts", 0.8, 20),
    ):
        fit = {"sampler": sampler, "target-accept": accept, "thin": thin, "draws": 1000 * thin}
        for name, neck, runs in funnel_runs(session, options, fit):
            for run in runs:
                if all("diverged" in w or "depth" in w for w in run.record["warnings"]):
                    share = run.divergences / (4000 * thin)
                    band = next(most for most in (0, 0.001, 0.01, 1) if share <= most)
                    found[sampler, name, band].append(run.summary["neck"]["mean"] / neck)
    for (sampler, name, band), ratios in sorted(found.items()):
        print(
            f"{sampler}, {name}, up to {band:.1%} divergent: {len(ratios)} runs found"
            f" {statistics.mean(ratios):.2f} of the neck's mass, and at least {min(ratios):.2f}."
        )


TASKS = {"mixed": mixed, "funnels": funnels, "divergences": divergences}


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/defaults", description=__doc__)
    parser.add_argument("task", choices=TASKS)
    parser.add_argument("names", nargs="*", help="models (default: all)")
    parser.add_argument("--seeds", type=int, help="how many (default: 3 for mixed, or else 20)")
    options = parser.parse_args()
    TASKS[options.task](Session(), options)


if __name__ == "__main__":
    main()
