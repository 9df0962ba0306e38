"""Simulated data for the programs in bench/stan/long, each under its program's name."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

Data = dict[str, Any]


def design(random: Generator, rows: int, columns: int) -> tuple[Data, NDArray[np.float64]]:
    """Columns with correlations of 0.3, and a linear predictor of them."""
    x = np.sqrt(0.7) * random.normal(size=(rows, columns))
    x += np.sqrt(0.3) * random.normal(size=(rows, 1))
    return {"N": rows, "K": columns, "X": x}, x @ random.normal(0, columns**-0.5, columns)


def slopes(random: Generator) -> Data:
    g, x = random.integers(150, size=2000), random.normal(size=2000)
    r = random.multivariate_normal([0.5, 0.3], [[0.25, 0.06], [0.06, 0.09]], 150)
    y = random.poisson(np.exp(r[g, 0] + r[g, 1] * x))
    return {"N": 2000, "J": 150, "g": g + 1, "x": x, "y": y}


def items(random: Generator) -> Data:
    person, item = np.divmod(np.arange(18_000), 30)
    theta, a, b = random.normal(size=600), random.lognormal(0, 0.4, 30), random.normal(size=30)
    y = random.logistic(size=18_000) < a[item] * (theta[person] - b[item])
    return {"N": 18_000, "I": 30, "J": 600, "item": item + 1, "person": person + 1, "y": y * 1}


def logistic(random: Generator, rows: int = 30_000, columns: int = 10) -> Data:
    data, eta = design(random, rows, columns)
    return data | {"y": (random.logistic(size=rows) < eta - 0.5) * 1}


def crossed(random: Generator) -> Data:
    data, eta = design(random, 20_000, 3)
    rater, product = random.integers(1500, size=20_000), random.integers(300, size=20_000)
    eta += random.normal(0, 0.4, 1500)[rater] + random.normal(0, 0.7, 300)[product]
    levels = {"I": 1500, "J": 300, "rater": rater + 1, "product": product + 1}
    return data | levels | {"y": random.normal(3 + eta, 1)}


def claims(random: Generator) -> Data:
    data, eta = design(random, 8000, 5)
    region, exposure = random.integers(200, size=8000), random.uniform(0.2, 2, 8000)
    mean = exposure * np.exp(eta / 2 + random.normal(0.5, 0.5, 200)[region])
    y = random.poisson(random.gamma(3, mean / 3))
    return data | {"J": 200, "region": region + 1, "exposure": exposure, "y": y}


def robust(random: Generator) -> Data:
    data, eta = design(random, 15_000, 8)
    return data | {"y": 1 + eta + 0.5 * random.standard_t(4, 15_000)}


def mixture(random: Generator) -> Data:
    first = random.uniform(size=10_000) < 0.35
    return {"N": 10_000, "y": random.normal(np.where(first, -1.5, 1.5), np.where(first, 0.7, 1))}


def survival(random: Generator) -> Data:
    data, eta = design(random, 10_000, 6)
    life, watched = random.weibull(1.5, 10_000) * np.exp(eta / 2), random.exponential(2, 10_000)
    return data | {"time": np.minimum(life, watched), "censored": (life > watched) * 1}


def areas(random: Generator) -> Data:
    cells = np.arange(2500).reshape(50, 50)
    one = np.concatenate([cells[:-1].ravel(), cells[:, :-1].ravel()])
    other = np.concatenate([cells[1:].ravel(), cells[:, 1:].ravel()])
    laplacian = np.zeros((2500, 2500))
    laplacian[one, other] = laplacian[other, one] = -1
    laplacian -= np.diag(laplacian.sum(axis=1))
    phi = np.linalg.solve(np.linalg.cholesky(laplacian + 1 / 2500).T, random.normal(size=2500))
    expected = random.gamma(4, 3, 2500)
    y = random.poisson(expected * np.exp(0.5 * (phi - phi.mean())))
    edges = {"E": len(one), "one": one + 1, "other": other + 1}
    return edges | {"N": 2500, "expected": expected, "y": y}


def volatility(random: Generator) -> Data:
    h = random.normal(0, 0.25, 2500)
    for t in range(1, 2500):
        h[t] += 0.95 * h[t - 1]
    return {"T": 2500, "y": random.normal(0, np.exp((h - 1) / 2))}


SIMULATORS: dict[str, Callable[[Generator], Data]] = {
    each.__name__: each
    for each in (
        *(slopes, items, logistic, crossed, claims),
        *(robust, mixture, survival, areas, volatility),
    )
}
