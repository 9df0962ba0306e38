"""Writes the tables of log densities and gradients at extreme arguments that core's tests read.

Run it as `bench/python/run extremes.py`. `Extremes.java` describes the format.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import product
from pathlib import Path

from mpmath import mp  # type: ignore[import-untyped, import-not-found, unused-ignore]

import exact as e
from exact import Function, Real, exp, lgamma, log

FOLDER = Path(__file__).parents[2] / "core/src/test/resources/extremes"


@dataclass(frozen=True)
class Case:
    """A function and its points.

    Each argument has a kind: real (r), positive (p), in the unit interval (u) or fixed (n).
    Points are separated by `;` and their arguments by spaces; `a,b` stands for each in turn.
    """

    title: str
    kinds: str
    function: Function
    points: str

    def lines(self) -> Iterator[str]:
        yield f"= {self.kinds} {self.title}"
        for group in self.points.split(";"):
            for texts in product(*(each.split(",") for each in group.split())):
                point = [mp.mpf(float(text)) for text in texts]
                digits = max(abs(math.log10(abs(x))) for x in point + [1] if x)
                with mp.workdps(90 + int(2 * digits)):
                    value = float(self.function(*point))
                    if math.isfinite(value):
                        free = [i for i, kind in enumerate(self.kinds) if kind != "n"]
                        slopes = [f"{self.slope(point, i):.9g}" for i in free]
                        yield " ".join([*texts, f"{value:.12g}", *slopes]).replace("inf", "1e999")

    def slope(self, point: list[Real], i: int) -> float:
        scales = [x for x, kind in zip(point, self.kinds, strict=True) if kind == "p"]
        step = (min([1, *scales]) if self.kinds[i] == "r" else point[i]) * mp.mpf(10) ** -35
        low, high = (
            self.function(*point[:i], point[i] + move, *point[i + 1 :]) for move in (-step, step)
        )
        return float((high - low) / (2 * step))


@dataclass(frozen=True)
class Distribution:
    """A Stan distribution. A point of `intervals` is two bounds and then the parameters."""

    name: str
    kinds: str
    density: Function
    tails: Function | None
    points: str
    intervals: str = ""

    def cases(self) -> Iterator[Case]:
        name, kinds = self.name, self.kinds
        form = "pmf" if kinds[0] == "n" else "pdf"
        yield call(f"{name}_l{form}", kinds, self.density, self.points)
        if self.tails is None:
            return
        tails = cache(self.tails)
        yield call(f"{name}_lcdf", kinds, lambda *x: tails(*x)[0], self.points)
        yield call(f"{name}_lccdf", kinds, lambda *x: tails(*x)[1], self.points)
        if not self.intervals:
            return
        kinds = kinds[0] + kinds
        low, high, *rest = arguments(kinds)
        given, below = ", ".join(rest), int(form == "pmf")
        # The density is taken away again, which leaves the truncation's own term.
        start = f"target += -{name}_lu{form}({low} | {given}); {low} ~ {name}({given})"
        yield Case(
            f"{start} T[{low}, {high}];",
            kinds,
            lambda a, b, *x: -e.between(tails(a - below, *x), tails(b, *x)),
            self.intervals,
        )
        yield Case(
            f"{start} T[{low}, ];", kinds, lambda a, _, *x: -tails(a - below, *x)[1], self.intervals
        )
        yield Case(
            f"{start} T[, {high}];", kinds, lambda _, b, *x: -tails(b, *x)[0], self.intervals
        )


def arguments(kinds: str) -> list[str]:
    return [f"to_int(x[{i}])" if k == "n" else f"x[{i}]" for i, k in enumerate(kinds, 1)]


def call(name: str, kinds: str, function: Function, points: str) -> Case:
    text = ", ".join(arguments(kinds))
    barred = text.replace(",", " |", 1) if name.endswith(("df", "_lpmf")) else text
    return Case(f"target += {name}({barred});", kinds, function, points)


def located(
    name: str, kinds: str, density: Function, tails: Function, points: str, intervals: str = ""
) -> Distribution:
    """A distribution whose first two parameters are a location and a scale."""
    return Distribution(
        name,
        "rrp" + kinds,
        lambda y, mu, sigma, *x: density((y - mu) / sigma, *x) - log(sigma),
        lambda y, mu, sigma, *x: tails((y - mu) / sigma, *x),
        points,
        intervals,
    )


FAR = "-1e200,-1e17,-1e9,-900,-40,-3,0.3,8,40,900,1e9,1e17,1e200"
LINE = f"{FAR} 0 1; 3e-200 1e-200 1e-200; -3e200 1e200 1e200"
CUTS = "50 51 0,0.3,100 1; -51 -50 0 1; 900 901 0,1800 1; 1e6 2e6 0 1; -1 2 0.3 1,1e4,1e9,1e18"
SLIVERS = "-977 -976.9999998 0 1; 3 3.000001 0 1"
SHAPES = "1e-200,1e-20,1e-5,0.009,0.5,3,40,900"
WIDE = "1e-200,1e-20,0.7,2.5,800,1e18,1e200"
GAMMAS = (
    f"{WIDE} {SHAPES} 1; 1 1e18 1e18,1.000000001e18,0.999999997e18; 0.5,2 1e18 1e18;"
    "1 9e4 9e4,89500; 1 2e5 2e5,199000,201000,1,1e9; 1 1e12 1.000001e12; 1e-100 3 1e100,1e-100"
)
DEGREES = f"{WIDE} 1e-20,3,900; 1e18,1.000000001e18 1e18"
POWERS = "1e-200,1e-10,0.7,3,1e10,1e200 1e-20,0.5,40 1; 2 1e6 2; 2.000000001 1e9 2"
BETAS = (
    "1e-200,1e-9,0.3,0.999999999999 1e-200,1e-9,0.009,2.5,900 1e-20,0.5,40; 0.25,0.1 1e18 3e18;"
    "0.25,0.2500001,0.249,0.9 2e5 6e5; 0.25,0.251 3e4 9e4; 1e-18,3e-17,0.5 0.5,4 1e18;"
    "1e-19,1e-17 1e-9 1e18; 0.5 1e18 1e18; 0.500001 1e12 1e12; 1e-12 1e6 1e18"
)
ETAS = "-1e200,-1e9,-800,-40,0.3,40,800,1e9,1e200"
ORDERED = "1,2,3 -1e12,-1e9,-800,-40,0.3,40,800,1e9,1e12 -1 2; 2 0.25 0 1e-6"
COUNTS = "0,3,39,5000 1e-200,1e-9,54,1e18 1e-20,0.5,2e5,6e16; 3 4 1e200"
URNS = "0,4,9 10 1e-200,1e-9,2.5,9e4,2e5,1e19 1e-20,3,2e19"

CONTINUOUS = [
    located("normal", "", e.normal, e.normal_tails, LINE, f"{CUTS}; {SLIVERS}"),
    Distribution("std_normal", "r", e.normal, e.normal_tails, FAR),
    Distribution(
        "student_t",
        "rprp",
        lambda y, nu, mu, sigma: e.student((y - mu) / sigma, nu) - log(sigma),
        lambda y, nu, mu, sigma: e.student_tails((y - mu) / sigma, nu),
        f"{FAR},0,1e-200 1e-20,0.5,3,900,1e9,1e18 0 1; -3,40 1e200 0 1",
        "50 51 3,1e9 0,100 1; 1e9 2e9 40 0 1; -1 2 3 0.3 1e18",
    ),
    located(
        "cauchy",
        "",
        lambda z: e.student(z, mp.one),
        lambda z: e.student_tails(z, mp.one),
        LINE,
        CUTS,
    ),
    located(
        "double_exponential",
        "",
        lambda z: -abs(z) - log(2),
        lambda z: e.laplace_tails(z, mp.mpf(0.5)),
        LINE,
        CUTS,
    ),
    located("logistic", "", lambda z: sum(e.logistic_tails(z)), e.logistic_tails, LINE, CUTS),
    located(
        "gumbel",
        "",
        lambda z: -z - exp(-z),
        lambda z: e.from_lower(-exp(-z)),
        "-700,-40,-3,0.3,40,900,1e9,1e17 0 1",
        "900 901 0 1; -6 -5 0 1; -1 2 0 1e18",
    ),
    located(
        "skew_normal",
        "r",
        e.skew_normal,
        lambda z, a: (e.skew_normal_lcdf(z, a), e.skew_normal_lcdf(-z, -a)),
        "-1e9,-40,-3,-1e-9,1e-12,0.3,3,40 0 1 -1e9,-4,-0.01,1e-9,0.7,5,1e9",
        "9 10 0,20 1 -4,5",
    ),
    Distribution(
        "exp_mod_normal",
        "rrpp",
        lambda y, mu, s, rate: log(rate) + e.delayed((y - mu) / s, rate * s),
        lambda y, mu, s, rate: e.exp_mod_normal_tails((y - mu) / s, rate * s),
        "-1e9,-900,-9,0.5,9,900,1e9 0 1 1e-20,1e-4,0.01,2,40,1e9,1e18; 2 0 1e-9,1e9 1",
        "900 901 0,1800 1 2,1e9",
    ),
    located(
        "skew_double_exponential",
        "u",
        lambda z, p: log(2 * p * (1 - p)) - 2 * z * (p - (z < 0)),
        e.laplace_tails,
        "-1e17,-900,-0.3,2,900,1e17 0 1 1e-20,0.3,0.999999999999",
    ),
    Distribution(
        "exponential",
        "pp",
        lambda y, b: log(b) - b * y,
        lambda y, b: e.from_upper(-b * y),
        f"{WIDE} 1e-200,1,1e9",
        "900 901 1,1e-20; 1e-20 2e-20 1",
    ),
    Distribution(
        "gamma",
        "ppp",
        e.gamma,
        lambda y, a, b: e.gamma_tails(a, b * y),
        GAMMAS,
        "2000 2001 1e-20,3,1e6 1; 1e-9 2e-9 1e-20,40 1",
    ),
    Distribution(
        "inv_gamma",
        "ppp",
        e.inv_gamma,
        lambda y, a, b: e.gamma_tails(a, b / y)[::-1],
        GAMMAS,
        "1e9 2e9 40 1; 1e-4 2e-4 3 1",
    ),
    Distribution(
        "chi_square",
        "pp",
        lambda y, nu: e.gamma(y, nu / 2, 0.5),
        lambda y, nu: e.gamma_tails(nu / 2, y / 2),
        DEGREES,
    ),
    Distribution(
        "inv_chi_square",
        "pp",
        lambda y, nu: e.inv_gamma(y, nu / 2, 0.5),
        lambda y, nu: e.gamma_tails(nu / 2, 0.5 / y)[::-1],
        f"{WIDE} 1e-20,3,900,1e18",
    ),
    Distribution(
        "scaled_inv_chi_square",
        "ppp",
        lambda y, nu, s: e.inv_gamma(y, nu / 2, nu * s * s / 2),
        lambda y, nu, s: e.gamma_tails(nu / 2, nu * s * s / 2 / y)[::-1],
        f"{WIDE} 1e-20,3,1e18 2",
    ),
    Distribution(
        "lognormal",
        "prp",
        lambda y, mu, s: e.normal((log(y) - mu) / s) - log(s * y),
        lambda y, mu, s: e.normal_tails((log(y) - mu) / s),
        f"{WIDE} 0.2 1e-9,1,1e18",
        "1e30 1e31 0,200 1",
    ),
    Distribution(
        "weibull",
        "ppp",
        lambda y, a, s: log(a / y) + a * log(y / s) - (y / s) ** a,
        lambda y, a, s: e.from_upper(-((y / s) ** a)),
        POWERS,
        "30 31 2 1; 1e-10 2e-10 40 1",
    ),
    Distribution(
        "frechet",
        "ppp",
        lambda y, a, s: log(a / y) + a * log(s / y) - (s / y) ** a,
        lambda y, a, s: e.from_lower(-((s / y) ** a)),
        POWERS,
        "1e10 2e10 40 1",
    ),
    Distribution(
        "rayleigh",
        "pp",
        lambda y, s: log(y / s**2) - (y / s) ** 2 / 2,
        lambda y, s: e.from_upper(-((y / s) ** 2) / 2),
        f"{WIDE} 1,1e200",
    ),
    Distribution(
        "loglogistic",
        "ppp",
        lambda y, a, b: log(b / y) + sum(e.logistic_tails(b * log(y / a))),
        lambda y, a, b: e.logistic_tails(b * log(y / a)),
        f"{WIDE} 2 1e-20,3,1e18",
    ),
    Distribution(
        "pareto",
        "ppp",
        lambda y, low, a: log(a / y) + a * log(low / y),
        lambda y, low, a: e.from_upper(a * log(low / y)),
        "3.000000000003,7,1e200 3,1e-200 1e-20,2,1e12",
        "1e20 2e20 1 40",
    ),
    Distribution(
        "pareto_type_2",
        "prpp",
        lambda y, low, s, a: log(a / s) - (a + 1) * mp.log1p((y - low) / s),
        lambda y, low, s, a: e.from_upper(-a * mp.log1p((y - low) / s)),
        "1e-20,0.7,1e200 0 1,1e18 1e-20,2,1e18",
    ),
    Distribution(
        "beta",
        "upp",
        e.beta,
        lambda y, a, b: e.beta_tails(a, b, y / (1 - y)),
        BETAS,
        "0.9 0.95 2 900; 0.05 0.1 900 2; 0.1 0.9 1e-6 1e-6",
    ),
    Distribution(
        "beta_proportion",
        "uup",
        lambda y, p, k: e.beta(y, p * k, (1 - p) * k),
        lambda y, p, k: e.beta_tails(p * k, (1 - p) * k, y / (1 - y)),
        "1e-9,0.5,0.999 1e-20,0.25 1e-20,3,1e18; 0.25 0.25 1e6,1e12",
    ),
    Distribution(
        "uniform",
        "rrr",
        lambda _, a, b: -log(b - a),
        lambda y, a, b: (log((y - a) / (b - a)), log((b - y) / (b - a))),
        "1e-9,0.7 0 1,1e200",
    ),
    Distribution(
        "von_mises",
        "rrp",
        e.von_mises,
        None,
        "1e-9,0.01,3 0 1e-200,2,30,9e3,2e4,1e9,1e18",
    ),
    # The series for the tails is slow at a large kappa, so they get gentler points.
    Distribution(
        "von_mises",
        "rrp",
        e.von_mises,
        e.von_mises_tails,
        "-3.1,-1,0.3,2,3.14 0,2.5 1e-9,3,40,400",
    ),
]

DISCRETE = [
    Distribution(
        "bernoulli",
        "nu",
        lambda y, p: log(p if y else 1 - p),
        lambda y, p: (mp.zero, mp.ninf) if y else (log(1 - p), log(p)),
        "0,1 1e-200,0.999999999999",
    ),
    Distribution(
        "bernoulli_logit", "nr", lambda y, a: e.logistic_tails(a)[1 - int(y)], None, f"0,1 {ETAS}"
    ),
    Distribution(
        "binomial",
        "nnu",
        lambda y, n, p: e.binomial(y, n, log(p), log(1 - p)),
        lambda y, n, p: e.beta_tails(n - y, y + 1, (1 - p) / p),
        "0,4,999 1000,2000000000 1e-200,1e-9,0.3,0.999999999999; 250000 1000000 0.25,0.5",
        "990 995 1000 0.01; 3 5 1000 0.99",
    ),
    Distribution(
        "binomial_logit",
        "nnr",
        lambda y, n, a: e.binomial(y, n, *e.logistic_tails(a)),
        None,
        f"0,4,1000 1000 {ETAS}",
    ),
    Distribution(
        "discrete_range",
        "nnn",
        lambda _, a, b: -log(b - a + 1),
        lambda y, a, b: (log((y - a + 1) / (b - a + 1)), log((b - y) / (b - a + 1))),
        "-2000000000,1999999999 -2000000000 2000000000",
    ),
    Distribution(
        "poisson",
        "np",
        lambda y, rate: e.poisson_log(y, log(rate)),
        lambda y, rate: e.gamma_tails(y + 1, rate)[::-1],
        f"0,3,900,2000000000 {WIDE}; 200000 200100",
        "500 510 2,1e4",
    ),
    Distribution("poisson_log", "nr", e.poisson_log, None, "0,3,2000000000 -1e9,-800,0.3,700"),
    Distribution(
        "neg_binomial_2",
        "npp",
        e.neg_binomial,
        lambda y, mu, phi: e.beta_tails(phi, y + 1, phi / mu),
        COUNTS,
        "5000 5010 2,1e6 3,1e18",
    ),
    Distribution(
        "neg_binomial_2_log",
        "nrp",
        lambda y, eta, phi: e.neg_binomial(y, exp(eta), phi),
        None,
        "0,39,5000 -800,4,800 1e-200,0.5,6e16,1e200",
    ),
    Distribution(
        "neg_binomial",
        "npp",
        lambda y, a, b: e.neg_binomial(y, a / b, a),
        lambda y, a, b: e.beta_tails(a, y + 1, b),
        "0,39,5000 1e-20,3,1e18 1e-200,0.5,1e17",
    ),
    Distribution(
        "beta_binomial", "nnpp", e.beta_binomial, e.beta_binomial_tails, URNS, "8 9 10 2 1e19"
    ),
    Distribution(
        "yule_simon",
        "np",
        lambda y, a: log(a) + e.lbeta(y, a + 1),
        lambda y, a: e.from_upper(log(y) + e.lbeta(y, a + 1)),
        "1,3,900,2000000000 1e-4,2.5,900,1e18",
    ),
    Distribution(
        "beta_neg_binomial",
        "nppp",
        e.beta_neg_binomial,
        e.beta_neg_binomial_tails,
        "0,4,900 1e-9,2.5,300 0.01,3,40 1e-9,7; 3,90 5 1e4 2e4",
        "900 905 2.5 3,40 7",
    ),
    Distribution(
        "hypergeometric",
        "nnnn",
        lambda y, n, a, b: e.lchoose(a, y) + e.lchoose(b, n - y) - e.lchoose(a + b, n),
        None,
        "0,4 10,1000 5,2000000000 2000000000",
    ),
]

PAIRS = "1e-200,1e-9,2.5,40,1e17,1e200 1e-200,1e-9,3,40.5,1e17"
OTHERS = [
    call("lgamma", "p", lgamma, WIDE),
    call("digamma", "p", mp.digamma, WIDE),
    call("trigamma", "p", lambda x: mp.psi(1, x), WIDE),
    call("lbeta", "pp", e.lbeta, PAIRS),
    call("lchoose", "pp", e.lchoose, "50,1e17,1e200 1e-9,3,40.5; 1e17 4e16"),
    call("log_rising_factorial", "pp", lambda x, n: lgamma(x + n) - lgamma(x), PAIRS),
    call(
        "log_falling_factorial",
        "pp",
        lambda x, n: lgamma(x + 1) - lgamma(x - n + 1),
        "50,1e17,1e200 1e-9,3,40.5; 1e17 4e16,1e17",
    ),
    call("log1m_exp", "r", e.log1m_exp, "-1e-9,-0.3,-800"),
    call("log1p_exp", "r", e.softplus, ETAS),
    call("log_sum_exp", "rr", lambda a, b: a + e.softplus(b - a), "-1e17,-800,3 -1e17,-801,1e9"),
    call(
        "log_diff_exp",
        "rr",
        lambda a, b: a + e.log1m_exp(b - a),
        "-1e15 -1.000000000000001e15,-2e15; 3 -800",
    ),
    Case(
        "target += ordered_logistic_lpmf(to_int(x[1]) | x[2], x[3:4]);",
        "nrrr",
        lambda *x: e.ordered(e.logistic_tails, *x),
        f"{ORDERED}; 2 -1e17,1e17 -1 2",
    ),
    Case(
        "target += ordered_probit_lpmf(to_int(x[1]) | x[2], x[3:4]);",
        "nrrr",
        lambda *x: e.ordered(e.normal_tails, *x),
        ORDERED,
    ),
    Case(
        "target += categorical_logit_lpmf(1 | x);",
        "rr",
        lambda a, b: -e.softplus(b - a),
        "-1e9,-800,800 0.3,801",
    ),
    Case(
        "target += multinomial_logit_lpmf({3, 4} | x);",
        "rr",
        lambda a, b: e.binomial(3, 7, *e.logistic_tails(a - b)),
        "-1e9,-800,800 0.3,801",
    ),
    Case(
        "target += dirichlet_multinomial_lpmf({4, 6} | x);",
        "pp",
        lambda a, b: e.beta_binomial(4, 10, a, b),
        "1e-200,2.5,1e19 1e-20,3,2e19",
    ),
    Case(
        "target += dirichlet_lpdf([x[1], 1 - x[1]]' | x[2:3]);",
        "upp",
        e.beta,
        "1e-9,0.25 1e-200,2.5 1e-20,40; 0.25,0.1 2e5 6e5; 0.25,0.1 1e18 3e18",
    ),
    Case(
        "target += lkj_corr_lpdf([[1, x[1]], [x[1], 1]] | x[2]);",
        "rp",
        lambda r, eta: e.beta((1 + r) / 2, eta, eta) - log(2),
        "0,0.5 1e-20,2,1e6,1e18",
    ),
    Case(
        "target += multi_student_t_lpdf([x[1]]' | x[2], [0]', [[1]]);",
        "rp",
        e.student,
        "-1e100,0.3,40 1e-20,3,1e18",
    ),
    Case(
        "target += wishart_lpdf([[x[1], 1], [1, x[1]]] | x[2], [[2, 0], [0, 2]]);",
        "pp",
        lambda w, nu: e.wishart(nu, w * w - 1, mp.mpf(4), w),
        "1.5,1e100 1.001,40,1e18; 2e6 1e6; 2.000003e12 1e12",
    ),
    Case(
        "target += inv_wishart_lpdf([[2, 0], [0, 2]] | x[2], [[x[1], 1], [1, x[1]]]);",
        "pp",
        lambda s, nu: e.wishart(nu, s * s - 1, mp.mpf(4), s) + 1.5 * log((s * s - 1) / 4),
        "1.5,1e100 1.001,40,1e18; 2e6 1e6; 2.000003e12 1e12",
    ),
    Case(
        "target += hmm_marginal([[x[1], x[1]], [0, x[2]]], [[0.5, 0.5], [0, 1]], [1, 0]');",
        "rr",
        lambda a, b: 2 * a + e.softplus(b - a) - log(2),
        "-1e9,-800,0.3 -801,2",
    ),
    call(
        "log_mix",
        "urr",
        lambda p, a, b: b + log(1 - p) + e.softplus(a - b + log(p / (1 - p))),
        "1e-200,0.3 -1e17,-800,3 -1e17,-801",
    ),
]


def bernoulli(tails: Function) -> Function:
    return lambda y, eta: tails(eta)[1 - int(y)]


def binomial(tails: Function) -> Function:
    return lambda y, eta: e.binomial(y, 1000, *tails(eta))


def beta_mean(y: Real, eta: Real, phi: Real) -> Real:
    return e.beta(y, phi * exp(-e.softplus(-eta)), phi * exp(-e.softplus(eta)))


RATES = "-800,4,800 1e-20,0.5,6e16"

# The response, the linear predictor and the auxiliary parameters.
FAMILIES = [
    Case(
        "GAUSSIAN",
        "nrp",
        lambda y, mu, s: e.normal((y - mu) / s) - log(s),
        "1 -1e9,0.3 1e-100,1,1e200",
    ),
    Case(
        "LOGNORMAL",
        "nrp",
        lambda y, mu, s: e.normal((log(y) - mu) / s) - log(s * y),
        "1e-200,3 -1e9,0.3 1e-100,1,1e200",
    ),
    Case(
        "STUDENT",
        "nrpp",
        lambda y, mu, s, nu: e.student((y - mu) / s, nu) - log(s),
        "1 -1e200,0.3,1e9 1e-100,1,1e200 1.001,40,1e18",
    ),
    Case("BERNOULLI", "nr", bernoulli(e.logistic_tails), f"0,1 {ETAS}"),
    Case("BERNOULLI_PROBIT", "nr", bernoulli(e.normal_tails), f"0,1 {ETAS}"),
    Case("BINOMIAL", "nr", binomial(e.logistic_tails), f"0,4,1000 {ETAS}"),
    Case("BINOMIAL_PROBIT", "nr", binomial(e.normal_tails), f"0,4,1000 {ETAS}"),
    Case("POISSON", "nr", e.poisson_log, "0,3,5000 -1e9,-800,0.3,700"),
    Case(
        "NEGBINOMIAL", "nrp", lambda y, eta, k: e.neg_binomial(y, exp(eta), k), f"0,39,5000 {RATES}"
    ),
    Case(
        "GAMMA",
        "nrp",
        lambda y, eta, k: e.gamma(y, k, k * exp(-eta)),
        "1 -600,1e-9,0.003,800,1e9 1e-200,0.5,9e4,2e5,1e18",
    ),
    Case(
        "BETA",
        "nrp",
        beta_mean,
        "1e-9,0.5,0.999 -1e9,-800,-40,0.3,40,800 1e-200,3,2e5,1e18;0.5 0,1e-6 1e6,1e12; 0.5 0 1e18",
    ),
    Case(
        "ZERO_INFLATED_POISSON",
        "nru",
        lambda y, eta, zi: e.inflated(y, e.poisson_log(y, eta), zi),
        "0,3 -800,0.3,7,800 1e-200,0.3,0.999999999999",
    ),
    Case(
        "ZERO_INFLATED_NEGBINOMIAL",
        "nrpu",
        lambda y, eta, k, zi: e.inflated(y, e.neg_binomial(y, exp(eta), k), zi),
        f"0,39 {RATES} 1e-200,0.3",
    ),
    Case(
        "CUMULATIVE",
        "nrrr",
        lambda *x: e.ordered(e.logistic_tails, *x),
        f"{ORDERED}; 2 -1e17,1e17 -1 2",
    ),
    Case("CUMULATIVE_PROBIT", "nrrr", lambda *x: e.ordered(e.normal_tails, *x), ORDERED),
]


def prior(name: str, kind: str, density: Function, points: str) -> Case:
    """A prior is known up to a constant, so its value is the rise from a second point."""
    fixed = "n" * (len(points.split(";")[0].split()) - 1)
    return Case(name, kind + fixed, lambda x, base, *a: density(x, *a) - density(base, *a), points)


PLACED = f"{FAR} 1 0 2"
PRIORS = [
    prior("NORMAL", "r", lambda x, mu, s: e.normal((x - mu) / s), PLACED),
    prior(
        "STUDENT_T",
        "r",
        lambda x, nu, mu, s: e.student((x - mu) / s, nu),
        f"{FAR} 1 1e-9,3,1e18 0 2",
    ),
    prior("CAUCHY", "r", lambda x, mu, s: e.student((x - mu) / s, mp.one), PLACED),
    prior("DOUBLE_EXPONENTIAL", "r", lambda x, mu, s: -abs(x - mu) / s, PLACED),
    prior("LOGISTIC", "r", lambda x, mu, s: sum(e.logistic_tails((x - mu) / s)), PLACED),
    prior("EXPONENTIAL", "p", lambda x, b: -b * x, f"{WIDE} 1 2"),
    prior(
        "GAMMA",
        "p",
        e.gamma,
        f"{WIDE} 1 1e-9,3 2; 1.000000000931322574615478515625,2 1 1099511627776 1099511627776",
    ),
    prior("INV_GAMMA", "p", e.inv_gamma, f"{WIDE} 1 1e-9,3 2; 1.000001,2 1 1e12 1e12"),
    prior("LOGNORMAL", "p", lambda x, mu, s: e.normal((log(x) - mu) / s) - log(x), f"{WIDE} 1 0 2"),
    prior("BETA", "u", e.beta, "1e-200,0.999999999999 0.5 1e-9,3 2; 0.500001,0.9 0.5 1e12 1e12"),
    prior("LKJ", "r", lambda x, eta: (eta - 1) * log(1 - x * x), "1e-9,-0.99999999 0 0.5,3,1e18"),
]


def main() -> None:
    stan = [case for each in CONTINUOUS + DISCRETE for case in each.cases()] + OTHERS
    FOLDER.mkdir(exist_ok=True)
    for name, cases in {"stan": stan, "families": FAMILIES, "priors": PRIORS}.items():
        with (FOLDER / f"{name}.txt").open("w") as table:
            table.write("# Written by bench/python/extremes.py, from mpmath.\n")
            for case in cases:
                table.writelines(line + "\n" for line in case.lines())


if __name__ == "__main__":
    main()
