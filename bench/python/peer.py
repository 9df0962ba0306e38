"""Runs one Python peer at its defaults: peer.py TOOL FAMILY DATA-FOLDER OUT-FOLDER [centred].

Like stan.R, it writes draws.f64 (chain, draw, parameter) and cost.txt (seconds, gradients).
Each peer imports its own libraries, so that it pays for no other's.
"""

import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Outcome = tuple[list[Any], float, float]
Codes = NDArray[np.int32]
NAMES = ("a", "b", "shape", "sigma", "sd", "r0", "r1")


def run_nutpie(
    x: Array, y: Array, groups: Codes, family: str, centred: bool, low_rank: bool
) -> Outcome:
    import nutpie
    import pymc as pm

    with pm.Model() as model:
        eta = pm.Normal("a", 0, 5) + pm.math.dot(x, pm.Normal("b", 0, 2.5, shape=x.shape[1]))
        sd = pm.Exponential("sd", 1, shape=len(groups)) if len(groups) else []
        for k, codes in enumerate(groups):
            levels = int(codes.max()) + 1
            if centred:
                effects = pm.Normal(f"r{k}", 0, sd[k], shape=levels)
            else:
                effects = pm.Deterministic(f"r{k}", sd[k] * pm.Normal(f"z{k}", shape=levels))
            eta += effects[codes]
        if family == "bernoulli":
            pm.Bernoulli("y", logit_p=eta, observed=y)
        elif family == "gaussian":
            pm.Normal("y", eta, pm.Exponential("sigma", 1), observed=y)
        else:
            pm.NegativeBinomial(
                "y", mu=pm.math.exp(eta), alpha=pm.Exponential("shape", 0.5), observed=y
            )
    compiled = nutpie.compile_pymc_model(model)
    start = time.perf_counter()
    trace = nutpie.sample(
        compiled, chains=4, seed=1, progress_bar=False, low_rank_modified_mass_matrix=low_rank
    )
    seconds = time.perf_counter() - start
    gradients = float(trace.sample_stats.n_steps.sum() + trace.warmup_sample_stats.n_steps.sum())
    return (
        [trace.posterior[name] for name in NAMES if name in trace.posterior],
        seconds,
        gradients,
    )


def run_stanli(x: Array, y: Array) -> Outcome:
    """A logistic regression, with the dense metric that suits it best."""
    import stanli  # type: ignore

    program = """
        data { int N; int K; matrix[N, K] x; array[N] int y; }
        parameters { real a; vector[K] b; }
        model { a ~ normal(0, 5); b ~ normal(0, 2.5); y ~ bernoulli_logit_glm(x, a, b); }
    """
    data = {"N": len(y), "K": x.shape[1], "x": x, "y": y.astype(int)}
    model = stanli.Model(stan_code=program, data=data)
    start = time.perf_counter()
    draws = model.sample(metric="dense_e", refresh=0).draws()
    return [draws], time.perf_counter() - start, float("nan")


def run_numpyro(x: Array, y: Array, groups: Codes, family: str, centred: bool) -> Outcome:
    import jax
    import numpyro
    import numpyro.distributions as dist

    numpyro.set_host_device_count(4)
    numpyro.enable_x64()

    def model(x: Any, y: Any) -> None:
        slopes = numpyro.sample("b", dist.Normal(0, 2.5).expand([x.shape[1]]))
        eta = numpyro.sample("a", dist.Normal(0, 5)) + x @ slopes
        sd = numpyro.sample("sd", dist.Exponential(1).expand([len(groups)])) if len(groups) else []
        for k, codes in enumerate(groups):
            levels = [int(codes.max()) + 1]
            if centred:
                effects = numpyro.sample(f"r{k}", dist.Normal(0, sd[k]).expand(levels))
            else:
                standard = numpyro.sample(f"z{k}", dist.Normal().expand(levels))
                effects = numpyro.deterministic(f"r{k}", sd[k] * standard)
            eta += effects[codes]
        if family == "bernoulli":
            numpyro.sample("y", dist.Bernoulli(logits=eta), obs=y)
        elif family == "gaussian":
            sigma = numpyro.sample("sigma", dist.Exponential(1))
            numpyro.sample("y", dist.Normal(eta, sigma), obs=y)
        else:
            shape = numpyro.sample("shape", dist.Exponential(0.5))
            numpyro.sample("y", dist.NegativeBinomial2(jax.numpy.exp(eta), shape), obs=y)

    compiling: list[float] = []

    def note(event: str, duration_secs: float, **details: str | int) -> None:
        if event.startswith("/jax/core/compile"):
            compiling.append(duration_secs)

    jax.monitoring.register_event_duration_secs_listener(note)
    mcmc = numpyro.infer.MCMC(
        numpyro.infer.NUTS(model),
        num_warmup=1000,
        num_samples=1000,
        num_chains=4,
        progress_bar=False,
    )
    start = time.perf_counter()
    mcmc.run(jax.random.key(1), jax.numpy.asarray(x), jax.numpy.asarray(y.astype(int)))
    draws = jax.block_until_ready(mcmc.get_samples(group_by_chain=True))
    seconds = time.perf_counter() - start - sum(compiling)
    # NumPyro does not report the gradients of its warm-up.
    return [draws[name] for name in NAMES if name in draws], seconds, float("nan")


def main(tool: str, family: str, data: Path, out: Path, centred: bool) -> None:
    y = np.fromfile(data / "y.f64")
    x = np.ascontiguousarray(np.fromfile(data / "x.f64").reshape(-1, len(y)).T)
    groups = np.fromfile(data / "groups.i32", dtype=np.int32).reshape(-1, len(y))
    if tool == "stanli":
        parts, seconds, gradients = run_stanli(x, y)
    elif tool == "numpyro":
        parts, seconds, gradients = run_numpyro(x, y, groups, family, centred)
    else:
        parts, seconds, gradients = run_nutpie(
            x, y, groups, family, centred, low_rank=tool == "nutpie-low-rank"
        )
    np.concatenate([np.atleast_3d(np.asarray(part)) for part in parts], axis=2).tofile(
        out / "draws.f64"
    )
    (out / "cost.txt").write_text(f"{seconds} {gradients}")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], Path(sys.argv[3]), Path(sys.argv[4]), "centred" in sys.argv[5:])
