"""Compares Puck's posteriors with those of the programs that brms writes for the same formulas."""

import json
import os
import re
import subprocess
import sys
from multiprocessing import Pool
from pathlib import Path
from typing import Any

import arviz as az
import numpy as np
import pandas as pd
import stanli  # type: ignore

from workloads import ROOT, WORK

FOLDER = WORK / "models"
CHAINS = 4
MOST_ERRORS = 4.5
MOST_CURVE_SDS = 0.25


def compiled(folder: Path) -> Any:
    # brms 2.18 declares arrays in a way that Stan has dropped.
    program = re.sub(
        r"^(\s*)((?:int|real|vector|matrix|simplex)\S*) (\w+)\[([^]]+)\];",
        r"\1array[\4] \2 \3;",
        (folder / "model.stan").read_text(),
        flags=re.MULTILINE,
    )
    program = re.sub(r"\b(int|real)\[\] ", r"array[] \1 ", program)
    return stanli.Model(mir=stanli.stan_to_mir(program), data=folder / "data.json")


def reference(folder: Path) -> pd.DataFrame:
    """The draws of the program's variables, chain after chain."""
    kept = folder / "stanli.parquet"
    if not kept.exists():
        model = compiled(folder)
        fit = model.sample(seed=1, delta=0.95, parallel_chains=1, refresh=0)
        pd.DataFrame(np.vstack(fit.draws()), columns=fit.names).to_parquet(kept)
    return pd.read_parquet(kept)


def names(case: dict[str, Any]) -> dict[str, str]:
    """The name that brms gives to each of the program's variables, where that differs."""
    renamed = {"bsp[1]": "bsp_mom", "sds_1_1": "sds_sz_1", "sds_2_1": "sds_sx_1"}
    renamed |= {f"simo_1[{k}]": f"simo_mom1[{k}]" for k in range(1, 5)}
    if "by = f" in case["formula"]:
        renamed |= {f"sds_{k}_1": f"sds_szf{level}_1" for k, level in enumerate("abc", 1)}
    for parameter, coefficients in case["coefficients"].items():
        stem = "b" if parameter == "mu" else f"b_{parameter}"
        renamed |= {f"{stem}[{k}]": f"{stem}_{name}" for k, name in enumerate(coefficients, 1)}
    tagged = []
    for effect in case["effects"]:
        tag, group = effect["dpar"], effect["group"]
        tagged.append(f"{tag}_{effect['coef']}".lstrip("_"))
        renamed[f"sd_{effect['id']}[{effect['cn']}]"] = f"sd_{group}__{tagged[-1]}"
        stem = "_".join(str(each) for each in ("r", effect["id"], tag, effect["cn"]) if each)
        for level in range(1, 11):
            renamed[f"{stem}[{level}]"] = f"r_{group}{tag and '__'}{tag}[{level},{effect['coef']}]"
    return renamed | {"cor_1[1]": "__".join(["cor_g", *tagged])}


def errors(own: pd.Series, other: pd.Series) -> float:
    """The larger difference of means or of standard deviations, in Monte Carlo errors."""
    chains = [each.to_numpy().reshape(CHAINS, -1) for each in (own, other)]
    return max(
        abs(float(own.agg(name) - other.agg(name)))
        / float(np.hypot(*(az.mcse(each, method=method) for each in chains)))
        for name, method in (("mean", "mean"), ("std", "sd"))
    )


def puck(*arguments: str | Path) -> None:
    done = subprocess.run([ROOT / "bin/puck", *arguments, "--overwrite"], capture_output=True)
    if done.returncode != 0:
        raise RuntimeError(done.stderr.decode())


def curve(folder: Path, draws: pd.DataFrame) -> float:
    """How far apart the two are in any row's mean, in posterior standard deviations."""
    data = json.loads((folder / "data.json").read_text())
    means = draws[["b_Intercept"]].to_numpy()
    for name, matrix in data.items():
        stem = {"X": "b", "Xs": "bs"}.get(name, name[1:] if name.startswith("Zs_") else "")
        columns = draws.filter(regex=rf"^{stem}\[").to_numpy()
        if stem and columns.size:
            means = means + columns @ np.array(matrix)[:, -columns.shape[1] :].T
    if "J_1" in data:
        means = means + draws.filter(regex=r"^r_1_1\[").to_numpy()[:, np.array(data["J_1"]) - 1]
    puck("predict", folder / "run", "--data", folder / "data.csv", "--out", folder / "curve.csv")
    own = pd.read_csv(folder / "curve.csv")
    gaps = [own["mean"] - means.mean(axis=0), own["sd"] - means.std(axis=0)]
    return float(np.abs(np.array(gaps) / means.std(axis=0)).max())


def compare(folder: Path) -> bool:
    case = json.loads((folder / "case.json").read_text())
    options = [f"--formula={case['formula']}", f"--family={case['family']}", "--seed=1"]
    options += [f"--prior={statement}" for statement in case["priors"]]
    try:
        puck("fit", "--data", folder / "data.csv", *options, "--out", folder / "run")
        other = reference(folder)
    except RuntimeError as failure:
        print(f"{folder.name}: {str(failure)[-400:]}", flush=True)
        return False
    run = json.loads((folder / "run/run.json").read_text())
    own = pd.read_parquet(folder / "run/draws").sort_values(["chain", "draw"])
    # A smooth's basis is not unique, so its curve is compared instead.
    variables = [name for name in own if not re.match(r"chain$|draw$|bs_|s_|.*__$", name)]
    renamed = other.rename(columns=names(case))
    worst, name = max((errors(own[name], renamed[name]), name) for name in variables)
    apart = curve(folder, other) if "bs[1]" in other or "s_1_1[1]" in other else 0
    print(
        f"{folder.name}: {run['status']} by {run['settings']['sampler']},",
        f"{len(variables)} variables within {worst:.1f} errors ({name})",
        f"and the curve within {apart:.2f} sd" if apart else "",
        flush=True,
    )
    return run["status"] == "converged" and worst < MOST_ERRORS and apart < MOST_CURVE_SDS


def main(wanted: list[str]) -> None:
    if not FOLDER.exists():
        subprocess.run(["Rscript", ROOT / "bench/r/models.R", FOLDER], check=True)
    folders = [FOLDER / name for name in wanted] or sorted(FOLDER.iterdir())
    with Pool(os.cpu_count()) as pool:
        sys.exit(0 if all(pool.map(compare, folders, chunksize=1)) else 1)


if __name__ == "__main__":
    main(sys.argv[1:])
