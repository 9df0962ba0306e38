"""ArviZ and cmdstanpy read an export, and ArviZ finds Puck's diagnostics in what each has read."""

import subprocess

import arviz
import cmdstanpy
import pandas as pd
import pytest

PROGRAM = """
parameters { matrix[2, 3] z; real<lower=0> s; }
model { for (i in 1:2) for (j in 1:3) z[i, j] ~ normal(10 * i + j, 1); s ~ exponential(1); }
"""


@pytest.mark.parametrize("kind", ["stan", "formula"])
def test_readers_agree_with_the_summary(kind, root, tmp_path, environment):
    (tmp_path / "model.stan").write_text(PROGRAM)
    formula = "body_mass_g ~ flipper_length_mm * sex + (1 | species)"
    model = {
        "stan": ["--stan=model.stan", "--thin=2"],
        "formula": [f"--formula={formula}", f"--data={root}/examples/penguins.csv"],
    }[kind]
    for command in (["fit", *model, "--seed=1", "--out=run"], ["export", "run", "--out=csv"]):
        subprocess.run([root / "bin/puck", *command], cwd=tmp_path, env=environment, check=True)
    names = pd.read_csv(tmp_path / "csv/names.txt", sep="\t", index_col="variable")["exported"]
    ours = pd.read_csv(tmp_path / "run/summary.csv", index_col="variable")
    ours.index = [name if "." in names[name] else names[name] for name in ours.index]

    fit = cmdstanpy.from_csv(tmp_path / "csv")
    assert fit.chains == 4
    direct = arviz.from_cmdstan(str(tmp_path / "csv/chain-*.csv"))
    for data in (direct, arviz.from_cmdstanpy(fit)):
        with arviz.rc_context({"data.index_origin": 0}):
            theirs = arviz.summary(data, round_to="none")
        theirs.index = theirs.index.str.replace(
            r"\[(\d), (\d)]", lambda at: f"[{int(at[1]) + 1},{int(at[2]) + 1}]", regex=True
        )
        assert sorted(theirs.index) == sorted(ours.index)
        for column in ("mean", "sd", "ess_bulk", "ess_tail", "rhat"):
            found = theirs[column.replace("rhat", "r_hat")][ours.index]
            assert found.to_numpy() == pytest.approx(ours[column].to_numpy(), rel=1e-6), column
