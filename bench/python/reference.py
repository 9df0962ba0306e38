"""Writes a case's reference.csv from a long run of stanli on the program that brms writes for it.

A case is a folder with data.csv, and case.json with the arguments of puck fit. Needs R with brms.
"""

import argparse
import csv
import json
import re
import sys
import time
from pathlib import Path

import stanli  # type: ignore

from real_stan import BENCH, output

MAX_RHAT = 1.01
# From Stan's 2, an unscaled predictor under a log link can strand a chain far from the mode.
INIT_RADIUS = 0.1
MOMENTS = ("mean", "sd", "mcse_mean", "mcse_sd")
# What brms reports under the program's own name: the intercept and the family's parameters.
UNRENAMED = ("b_Intercept", "sigma", "shape", "nu", "phi")
OLD_ARRAY = re.compile(r"^( *)(\w+(?:<[^>]*>)?(?:\[[^]]*\])?) (\w+)(\[[^]]*\])(?=;| =)", re.M)
EFFECT = re.compile(r"r_\d+_\d+\[(\d+)\]")


def write_program(case: Path, out: Path) -> dict[str, str]:
    """Returns brms's names, keyed by the program's."""
    script = "a <- commandArgs(TRUE); source(a[1]); "
    script += "cat(jsonlite::toJSON(as.list(write_program(a[2], a[3])), auto_unbox = TRUE))"
    return dict(json.loads(output("Rscript", "-e", script, BENCH / "r" / "case.R", case, out)))


def modernise(program: str) -> str:
    """brms 2.18 declares `int y[N]`, which Stan has refused since 2.33."""
    return OLD_ARRAY.sub(
        lambda m: m[0] if m[2] == "return" else f"{m[1]}array{m[4]} {m[2]} {m[3]}", program
    )


def level(name: str) -> int:
    """A group effect's position in its term, from 1. Any other variable has 0."""
    effect = EFFECT.fullmatch(name)
    return int(effect[1]) if effect else 0


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/python/run reference.py", description=__doc__)
    parser.add_argument("case", type=Path)
    parser.add_argument("--draws", type=int, default=10_000, help="for each of 4 chains")
    parser.add_argument("--adapt-delta", type=float, default=0.99)
    parser.add_argument("--max-depth", type=int, default=12)
    parser.add_argument("--levels", type=int, default=10, help="effects to keep of each group term")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    out = BENCH / "work" / "reference" / options.case.resolve().name
    renamed = write_program(options.case, out)
    program = modernise((out / "model.stan").read_text())
    fit = stanli.Model(stan_code=program, data=out / "data.json").sample(
        seed=options.seed,
        samples=options.draws,
        delta=options.adapt_delta,
        max_depth=options.max_depth,
        init_radius=INIT_RADIUS,
        parallel_chains=1,
        refresh=0,
    )
    names = {name: name for name in UNRENAMED if name in fit} | renamed
    kept = [name for name in names if level(name) <= options.levels]
    summary = fit.summary(sorted(kept, key=lambda name: level(name) > 0))
    summary.names = [names[name] for name in summary.names]
    print(summary)
    print(
        f"Of {fit.n_chains * fit.n_draws} draws, {fit.divergences.sum()} diverged and",
        f"{fit.max_treedepth_hits.sum()} reached the depth limit.",
        f"{time.process_time():.0f} CPU seconds.",
    )
    if not summary.r_hat.max() <= MAX_RHAT:
        sys.exit(f"R-hat is above {MAX_RHAT}, so no reference was written.")
    with (options.case / "reference.csv").open("w", newline="") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
        writer.writerow(["variable", *MOMENTS])
        for name in summary.names:
            writer.writerow([name, *(float(f"{summary[name][m]:.8g}") for m in MOMENTS)])


if __name__ == "__main__":
    main()
