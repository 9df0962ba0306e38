"""Times brms's models on large tables beside mgcv and stanli, and checks sums against NumPy."""

import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from multiprocessing import Pool, TimeoutError
from pathlib import Path

import arviz as az
import numpy as np
import pandas as pd

from models import compiled
from scale import FOLDER
from speed import PUCK, report, timed
from workloads import ROOT

SLOPES = "x1 + x2 + x3 + x4 + x5"
STANLI_LIMIT = 300
AGAINST_STANLI = {
    "distributional": (f"bf(y ~ {SLOPES}, sigma ~ {SLOPES})", "gaussian"),
    "hurdle": (f"bf(spent ~ {SLOPES}, hu ~ {SLOPES})", "hurdle_gamma"),
    "censored": (f"time | cens(open) ~ {SLOPES}", "weibull"),
}


def table(rows: int, columns: list[str]) -> Path:
    random = np.random.default_rng(1)
    d = pd.DataFrame({f"x{j}": random.normal(size=rows) for j in range(1, 6)})
    d["u"] = random.uniform(size=rows)
    eta = 0.3 * d.x1 - 0.2 * d.x2
    d["y"] = eta + np.exp(0.3 * d.x3) * random.normal(size=rows)
    d["spent"] = random.gamma(2, np.exp(eta) / 2) * (random.logistic(size=rows) < d.x3)
    life, watched = random.weibull(1.5, rows) * np.exp(eta), random.exponential(2, rows)
    d["time"], d["open"] = np.minimum(life, watched), (life > watched).astype(int)
    curve = np.sin(2 * d.x1) + d.x2**2 / 3 + np.exp(2 * d.u) / 3
    d["level"] = curve + random.normal(0, 0.5, rows)
    d["event"] = (random.logistic(size=rows) < curve - 2).astype(int)
    path = FOLDER / f"models-{rows}.csv"
    FOLDER.mkdir(parents=True, exist_ok=True)
    d[columns].to_csv(path, index=False, float_format="%.6g")
    return path


def own(name: str, data: Path, formula: str, family: str) -> float:
    options = [f"--formula={formula}", f"--family={family}", "--seed=1", "--strict"]
    return report(name, name, [PUCK, "fit", "--data", data, *options])


def smooths(response: str, family: str, in_r: str, limit: float | None) -> None:
    """Puck's time is that of its whole process, and mgcv's leaves out R's start and the reading."""
    data = table(1_000_000, ["level", "event", "x1", "x2", "u"])
    formula = f"{response} ~ s(x1) + s(x2) + s(u)"
    seconds = own(f"smooths-{family}", data, formula, family)
    for peer in ("gam", "bam", "discrete"):
        command: list[str | Path] = ["Rscript", ROOT / "bench/r/mgcv.R", data, formula, in_r, peer]
        try:
            wall = float(subprocess.check_output(command, timeout=limit))
            print(
                f"  {peer}: {wall:.1f} s, and Puck takes {seconds / wall:.2f} of that", flush=True
            )
        except subprocess.TimeoutExpired:
            print(f"  {peer}: unfinished at {limit} s", flush=True)


def sample(folder: Path) -> tuple[float, float]:
    """stanli's seconds and smallest ESS."""
    model = compiled(folder)
    start = time.perf_counter()
    draws = np.asarray(model.sample(seed=1, refresh=0).draws())
    return time.perf_counter() - start, min(
        float(az.ess(draws[:, :, j], method=method))
        for j in range(draws.shape[2])
        for method in ("bulk", "tail")
    )


def against_stanli(name: str) -> None:
    """The score is the smallest ESS for each second. stanli's time is only that of its sampling."""
    formula, family = AGAINST_STANLI[name]
    data = table(100_000, ["y", "spent", "time", "open", *SLOPES.split(" + ")])
    seconds = own(name, data, formula, family)
    ess = pd.read_csv(FOLDER / name / "summary.csv")[["ess_bulk", "ess_tail"]].to_numpy().min()
    folder = FOLDER / f"{name}-brms"
    folder.mkdir(exist_ok=True)
    timed(["Rscript", ROOT / "bench/r/program.R", data, formula, family, folder])
    with Pool(1) as pool:
        try:
            wall, least = pool.apply_async(sample, [folder]).get(STANLI_LIMIT)
        except TimeoutError:
            print(
                f"  stanli: unfinished at {STANLI_LIMIT / seconds:.0f} times Puck's time",
                flush=True,
            )
            return
    score = ess / seconds / (least / wall)
    print(
        f"  stanli: {wall:.0f} s, ESS {least:.0f}. Puck scores {score:.1f} times that", flush=True
    )


def people(rows: int, seed: int) -> pd.DataFrame:
    random = np.random.default_rng(seed)
    d = pd.DataFrame({"state": random.integers(0, 50, rows), "age": random.integers(0, 6, rows)})
    d["x"], d["treated"] = random.normal(size=rows), random.integers(0, 2, rows)
    d["weight"] = random.exponential(30, rows)
    eta = np.sin(d.state) / 2 + d.age / 10 + d.x / 2 + d.treated / 5
    d["y"] = (random.logistic(size=rows) < eta).astype(int)
    return d


def sums() -> None:
    """No two of the 10,000,000 rows are alike. NumPy works out every tenth state."""
    census = people(10_000_000, 2).drop(columns="y")
    census.to_parquet(FOLDER / "census.parquet")
    people(20_000, 1).to_parquet(FOLDER / "survey.parquet")
    own(
        "survey",
        FOLDER / "survey.parquet",
        "y ~ x + treated + (1 | state) + (1 | age)",
        "bernoulli",
    )
    answers = {}
    for command in (["total"], ["lift", "--set=treated", "--from=0", "--to=1"]):
        out = FOLDER / f"{command[0]}.csv"
        options: list[str | Path] = ["--by=state", "--weights=weight", "--out", out, "--overwrite"]
        wall = timed(
            [PUCK, *command, FOLDER / "survey", "--data", FOLDER / "census.parquet", *options],
            PUCK_MEMORY="1g",
        )
        print(f"{command[0]} in a heap of 1 GB: {wall:.0f} s", flush=True)
        answers[command[0]] = pd.read_csv(out, index_col="state")
    draws = pd.read_parquet(FOLDER / "survey/draws")
    ages = draws[[f"r_age[{k},Intercept]" for k in range(6)]].to_numpy().T
    slope, effect = draws["b_x"].to_numpy(), draws["b_treated"].to_numpy()
    gap = 0.0
    for state in range(0, 50, 10):
        rows = census[census.state == state]
        base = (draws["b_Intercept"] + draws[f"r_state[{state},Intercept]"]).to_numpy()
        total, lift = np.zeros(len(draws)), np.zeros(len(draws))
        for start in range(0, len(rows), 200):
            part = rows[start : start + 200]
            odds = np.exp(base + ages[part.age] + np.outer(part.x, slope))
            off, on = 1 - 1 / (1 + odds), 1 - 1 / (1 + odds * np.exp(effect))
            weight, treated = part.weight.to_numpy(), part.treated.to_numpy()
            total += (weight * treated) @ on + (weight * (1 - treated)) @ off
            lift += weight @ (on - off) / rows.weight.sum()
        for name, values in (("total", total), ("lift", lift)):
            exact = [values.mean(), values.std(ddof=1), *np.quantile(values, [0.05, 0.95])]
            given = answers[name].loc[state, ["mean", "sd", "q5", "q95"]].to_numpy(float)
            gap = max(gap, float(np.abs(given / exact - 1).max()))
        gap = max(gap, abs(answers["lift"].p_positive[state] - (lift > 0).mean()))
    print(f"The largest relative difference from NumPy is {gap:.0e}")
    if gap > 1e-9:
        sys.exit(1)


TASKS: dict[str, Callable[[], None]] = {
    "smooths": partial(smooths, "level", "gaussian", "gaussian", None),
    "logistic-smooths": partial(smooths, "event", "bernoulli", "binomial", 100),
    "sums": sums,
    **{name: partial(against_stanli, name) for name in AGAINST_STANLI},
}

if __name__ == "__main__":
    for task in sys.argv[1:]:
        TASKS[task]()
