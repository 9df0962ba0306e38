"""Writes the values that FunctionValuesTest expects of Stan's rarer functions.

Each comes from stanli where that has the function, and otherwise from mpmath, SciPy or NumPy.
"""

import cmath
import re
from collections.abc import Callable
from typing import Any

import numpy as np
import stanli  # type: ignore
from mpmath import mp  # type: ignore
from scipy import integrate, special, stats

from workloads import ROOT

TABLE = ROOT / "core/src/test/resources/stan/function-values.txt"
POINT = np.array([0.3, 1.2, 0.7, 0.4, 0.5, -0.8, 0.2, *np.sin(np.arange(1, 10) ** 2).round(2)])
PARAMETERS = "parameters { real a; real b; real c; real p; vector[3] v; matrix[3, 3] m; }"
a, b, c, p = POINT[:4]
v, m = POINT[4:7], POINT[7:].reshape(3, 3).T
ARRAYS = "data array[] real r, data array[] int i"
HELPERS = {
    "weigh": "real weigh(vector x)"
    " { real s = 0; for (i in 1:size(x)) s += sin(i) * x[i]; return s; }",
    "both": "real both(complex z) { return get_real(z) + 0.3 * get_imag(z); }",
    "system": "vector system(vector y, vector t, real s)"
    " { return [y[1] ^ 3 + y[1] - t[1] * y[2], exp(y[2]) + y[2] - s]'; }",
    "older": f"vector older(vector y, vector t, {ARRAYS})"
    f" {{ return y .* y .* y + y - t[:2] * r[1]; }}",
    "bell": f"real bell(real x, real xc, array[] real t, {ARRAYS})"
    f" {{ return exp(-t[1] * square(x - t[2])); }}",
    "decay": "real decay(real x, real xc, real rate) { return exp(-rate * x) / sqrt(x); }",
    "edge": "real edge(real x, real xc, real s) { return x > 0.5 ? xc ^ -s : (1 - x) ^ -s; }",
    "job": f"vector job(vector all, vector own, {ARRAYS})"
    f" {{ return head(all * sum(own) * r[1], i[1]); }}",
    "growth": "vector growth(real t, vector y, real rate) { return -rate * y .* y; }",
}
SHORTHAND = {
    "Z": "to_complex(a, -b)",
    "Y": "to_complex(-p, c)",
    "U": "to_complex(v, m[:, 1])",
    "W": "to_complex(m, m')",
    "S": "(tcrossprod(m) + identity_matrix(3))",
    "GUESS": "[0.5, 0.5]'",
}
Z, Y, U, W, S = complex(a, -b), complex(-p, c), v + 1j * m[:, 0], m + 1j * m.T, m @ m.T + np.eye(3)
cases: list[tuple[str, float | None]] = []


def add(text: str, value: Any = None) -> None:
    cases.append((text, None if value is None else float(value)))


def weigh(x: Any) -> float:
    flat = np.ravel(x, order="F")
    return float(np.sin(np.arange(1, flat.size + 1)) @ flat)


def special_functions() -> None:
    kinds = {"first": (mp.besselj, mp.besseli), "second": (mp.bessely, mp.besselk)}
    for kind, (plain, modified) in kinds.items():
        for order, scale in ((0, 1), (3, 4), (-1, 0.01), (40, 3), (2, 300)):
            add(f"bessel_{kind}_kind({order}, {scale} * b)", plain(order, scale * b))
            add(
                f"log(abs(modified_bessel_{kind}_kind({order}, {scale} * b)))",
                mp.log(modified(order, scale * b)),
            )
    add("bessel_first_kind(3, -40 * b)", mp.besselj(3, -40 * b))
    for scale in (1e-6, 1, 3000):
        add(f"log_modified_bessel_first_kind(c, {scale} * b)", mp.log(mp.besseli(c, scale * b)))
    for scale in (-0.3, -1e-9, 1, 1e200):
        add(f"lambert_w0({scale} * b)", mp.lambertw(scale * b))
    for scale in (-0.3, -0.1, -1e-90):
        add(f"lambert_wm1({scale} * b)", mp.lambertw(scale * b, -1))
    for scale in (1e-9, 1, 5000):
        add(f"std_normal_log_qf(-{scale} * b)", special.ndtri_exp(-scale * b))
    for scale in (1e-12, 1, 2):
        add(f"log(inv_inc_beta(b, c, {scale} * p))", np.log(special.betaincinv(b, c, scale * p)))
        add(f"student_t_qf({scale} * p, 3 * b, a, c)", stats.t.ppf(scale * p, 3 * b, a, c))
    add("hypergeometric_1F0(a, p)", mp.hyper([a], [], p))
    for scale in (1, 2.4, -9):
        add(f"hypergeometric_2F1(a, b, 1 + c, {scale} * p)", mp.hyp2f1(a, b, 1 + c, scale * p))
    add("hypergeometric_3F2(v, [b, c]', p)", mp.hyper(list(v), [b, c], p))
    add("hypergeometric_pFq([a]', [b, c]', 9 * p)", mp.hyper([a], [b, c], 9 * p))


def distributions() -> None:
    add("yule_simon_lpmf({1, 4} | b)", stats.yulesimon(b).logpmf([1, 4]).sum())
    add("beta_neg_binomial_lpmf({0, 5} | b, c, p)")
    for tail in ("lcdf", "lccdf", "cdf"):
        add(f"yule_simon_{tail}(3 | b)")
        add(f"beta_neg_binomial_{tail}(3 | 2 + b, 2 + c, p)")
    for kappa in (1, 400):

        def density(x: float, kappa: float = kappa) -> float:
            return float(stats.vonmises.pdf(x, kappa * b, loc=p))

        below, above = (
            integrate.quad(density, *ends, epsabs=0, epsrel=1e-12)[0]
            for ends in ((-np.pi, a), (a, np.pi))
        )
        add(f"von_mises_lcdf(a | p, {kappa} * b)", np.log(below))
        add(f"von_mises_lccdf(a | p, {kappa} * b)", np.log(above))
        add(f"von_mises_cdf(a | p, {kappa} * b)", below)
    for noise, text in ((S, "S"), (np.diag(np.exp(v)), "exp(v)")):
        # The joint normal of two observations, whose states start at v with a unit covariance.
        first = m @ m.T + S
        states = np.block([[first, first @ m.T], [m @ first, m @ first @ m.T + S]])
        seen = np.kron(np.eye(2), m)
        joint = stats.multivariate_normal(
            seen @ np.r_[m @ v, m @ m @ v], seen @ states @ seen.T + np.kron(np.eye(2), noise)
        )
        add(
            f"gaussian_dlm_obs_lpdf(m[:, :2] | m', m, {text}, S, v, identity_matrix(3))",
            joint.logpdf(m[:, :2].T.ravel()),
        )
    normal = stats.matrix_normal(m[1:], np.diag([1 / b, 1 / c]), np.linalg.inv(S))
    add("matrix_normal_prec_lpdf(m[:2] | m[2:], diag_matrix([b, c]'), S)", normal.logpdf(m[:2]))
    add("lkj_cov_lpdf(S | v, exp(v), b)")


def passages() -> None:
    """From the series of images for the density, and the textbook definitions of the rest."""
    images = 2 * np.arange(-30, 31)

    def density(t: Any, w: Any, sv: float) -> Any:
        r = (1 - w) + images[:, None, None]
        standard = (
            (r * np.exp(-((r * b) ** 2) / (2 * t))).sum(axis=0) * b / np.sqrt(2 * np.pi * t**3)
        )
        far = b * (1 - w)
        spread = 1 + sv**2 * t
        return (
            standard
            * np.exp(((sv * far) ** 2 + 2 * a * far - a**2 * t) / (2 * spread))
            / np.sqrt(spread)
        )

    def rule(low: float, high: float, count: int) -> tuple[Any, Any]:
        x, weights = np.polynomial.legendre.leggauss(count)
        return low + (high - low) * (x + 1) / 2, weights / 2

    def mean(f: Callable[[float], float], low: float, high: float) -> float:
        x, weights = rule(low, high, 12)
        return float(weights @ [f(each) for each in x])

    def mass(low: float, high: float, sv: float, sw: float) -> float:
        (t, by_t), (w, by_w) = rule(low, high, 400), rule(p - sw / 2, p + sw / 2, 12)
        return float((high - low) * by_t @ density(t[:, None], w[None, :], sv) @ by_w)

    for y in (0.25, 2.0):
        add(f"wiener_lpdf({y} | b, p / 4, p, a)", np.log(density(y - p / 4, p, 0).item()))
        add(f"wiener_lpdf({y} | b, p / 4, p, a, c)", np.log(density(y - p / 4, p, c).item()))
        add(f"wiener_lcdf_unnorm({y}, b, p / 4, p, a)", np.log(mass(0, y - p / 4, 0, 0)))
        add(f"wiener_lccdf_unnorm({y}, b, p / 4, p, a)", np.log(mass(y - p / 4, 12, 0, 0)))
    whole = "b, p / 4, p, a, c, a, c / 10"
    times = (0.9 - c / 10, 0.9)
    add(f"wiener_lpdf(1 | {whole})", np.log(mass(*times, c, a) / (c / 10)))
    add(f"wiener_lcdf_unnorm(1, {whole})", np.log(mean(lambda t: mass(0, t, c, a), *times)))
    add(f"wiener_lccdf_unnorm(1, {whole})", np.log(mean(lambda t: mass(t, 12, c, a), *times)))
    add("wiener_lccdf_unnorm(4, b, p / 4, p, a, c, 0, 0)", np.log(mass(3.9, 14, c, 0)))


def decompositions() -> None:
    left, values, right = np.linalg.svd(m[:2], full_matrices=False)
    add("weigh(singular_values(m[:2])) + weigh(svd(m[:2]).2)", 2 * weigh(values))
    add("weigh(to_vector(svd_U(m[:2]) * svd_V(m[:2])'))", weigh(left @ right))
    add("weigh(to_vector(generalized_inverse(m[:2])))", weigh(np.linalg.pinv(m[:2])))
    add("weigh(to_vector(generalized_inverse(v * m[1])))", weigh(np.linalg.pinv(np.outer(v, m[0]))))
    add("weigh(to_vector(qr(m).1 * qr(m).2 + qr_thin(m).1 * qr_thin(m).2))", weigh(2 * m))
    add("weigh(eigendecompose_sym(S).2)", weigh(np.linalg.eigvalsh(S)))
    add("weigh(csr_extract(m).1) + sum(csr_extract(m).3)", weigh(m.T) + 22)


def constraints() -> None:
    """Each is undone too, which must give back what it was given."""
    calls = {
        "lower_bound": "v, a",
        "upper_bound": "v, a",
        "lower_upper_bound": "v, a, a + b",
        "offset_multiplier": "v, a, b",
    }
    calls |= dict.fromkeys(
        ["ordered", "positive_ordered", "unit_vector", "simplex", "sum_to_zero"], "v"
    )
    calls |= {
        "stochastic_column": "m",
        "stochastic_row": "m",
        "cholesky_factor_corr": "v, 3",
        "corr_matrix": "v, 3",
        "cov_matrix": "v, 2",
        "cholesky_factor_cov": "v, 2, 2",
    }
    for name, given in [*calls.items(), ("sum_to_zero", "m")]:
        add(f"weigh(to_vector({name}_constrain({given})))")
        # stanli would add the Jacobian again each time that weigh() read its argument.
        add(f"log_sum_exp({name}_jacobian({given}))")
        back = f"{name}_unconstrain({name}_constrain({given}){given[1:] if 'a' in given else ''})"
        add(
            f"weigh(to_vector({back}))",
            weigh(m if given == "m" else v / np.linalg.norm(v) if name == "unit_vector" else v),
        )
    add("weigh(simplex_constrain({v, 2 * v})[2] - simplex_constrain(2 * v)) + a", a)


def complex_numbers() -> None:
    def both(text: str, value: complex) -> None:
        add(f"both({text})", value.real + 0.3 * value.imag)

    circular = [
        f"{arc}{name}{h}" for arc in ("", "a") for name in ("sin", "cos", "tan") for h in ("", "h")
    ]
    for name in ["exp", "log", "log10", "sqrt", *circular]:
        both(f"{name}(Z) + 2 * {name}(Y)", getattr(cmath, name)(Z) + 2 * getattr(cmath, name)(Y))
    add(
        "abs(Z) + arg(Y) + norm(Z) + (Z == Y) + 2 * (Z != Y)",
        abs(Z) + cmath.phase(Y) + abs(Z) ** 2 + 2,
    )
    both(
        "polar(b, a) + 2i + to_complex() + conj(Z) + proj(Y)",
        cmath.rect(b, a) + 2j + Z.conjugate() + Y,
    )
    both("Z / Y + divide(1, Y) + Z * Y - a * Z", Z / Y + 1 / Y + Z * Y - a * Z)
    both("pow(Z, Y) + Z ^ 2 + sum(U .^ 2)", Z**Y + Z**2 + (U**2).sum())
    both("sum(U ./ (U + Y) + elt_divide(v, U)) + prod(U)", (U / (U + Y) + v / U).sum() + U.prod())
    both("sum(W * U) + trace(W .* m) + U' * U", (W @ U).sum() + np.trace(W * m) + U @ U)
    both(
        "(U' / W)[2] + mdivide_right(W, W')[1, 2]",
        (U @ np.linalg.inv(W))[1] + (W @ np.linalg.inv(W.T))[0, 1],
    )
    both(
        "dot_self(U) + rows_dot_self(W)[1] + columns_dot_self(W)[2]",
        np.vdot(U, U) + np.vdot(W[0], W[0]) + np.vdot(W[:, 1], W[:, 1]),
    )
    both("dot_product(U, U + Y) + rows_dot_product(W, W)[1]", np.vdot(U, U + Y) + W[0] @ W[0])
    long = np.r_[U, 2 * U, U * U, v]
    both(
        "fft(append_row(append_row(U, 2 * U), append_row(U .* U, v)))[6] + inv_fft(U)[2]",
        np.fft.fft(long)[5] + np.fft.ifft(U)[1],
    )
    both("fft2(W)[2, 3] + inv_fft2(W)[3, 2]", np.fft.fft2(W)[1, 2] + np.fft.ifft2(W)[2, 1])


def solvers() -> None:
    root = mp.findroot(lambda x, y: (x**3 + x - v[0] * y, mp.exp(y) + y - b), (0.5, 0.5))
    for name in ("solve_newton", "solve_powell"):
        add(f"weigh({name}(system, GUESS, v, b))", weigh([float(each) for each in root]))
        add(
            f"weigh({name}_tol(system, 40 * GUESS, 1e-12, 1e-10, 500, v, b))",
            weigh([float(each) for each in root]),
        )
    cubics = [float(mp.findroot(lambda y, t=t: y**3 + y - t / 2, 0)) for t in v[:2]]
    for name in ("algebra_solver", "algebra_solver_newton"):
        add(f"weigh({name}(older, GUESS, v, {{0.5}}, {{1}}))", weigh(cubics))
    add(
        "integrate_1d(bell, negative_infinity(), positive_infinity(), {b, a}, {0.0}, {0})",
        np.sqrt(np.pi / b),
    )
    add(
        "integrate_1d(bell, a - 1, a + c, {b, p}, {0.0}, {0}, 1e-10)",
        mp.quad(lambda x: mp.exp(-b * (x - p) ** 2), [a - 1, a + c]),
    )
    add("integrate_1d_double_exponential(edge, 0, 1, c)", 1 / (1 - c))
    for name in ("integrate_1d_double_exponential", "integrate_1d_gauss_kronrod"):
        add(f"{name}(decay, 0, positive_infinity(), b)", np.sqrt(np.pi / b))
        add(
            f"{name}_tol(decay, 0, c, 1e-10, 0, 15, b)",
            np.sqrt(np.pi / b) * special.erf(np.sqrt(b * c)),
        )
    add(
        "weigh(map_rect(job, v, {m[:, 1], m[:, 2]}, {{1.5}, {2.5}}, {{1}, {3}}))",
        weigh(np.r_[v[0] * m[:, 0].sum() * 1.5, v * m[:, 1].sum() * 2.5]),
    )
    controls = "1e-11, [1e-11]', 1e-11, [1e-11]', 1e-11, 1e-11, 100000, 100, 1, 2, 2"
    add(f"ode_adjoint_tol_ctl(growth, [c]', 0, {{1.0}}, {controls}, b)[1, 1]", c / (1 + b * c))


def program(text: str) -> str:
    functions = " ".join(body for name, body in HELPERS.items() if re.search(rf"\b{name}\b", text))
    whole = re.sub(r"\b[A-Z]+\b", lambda name: SHORTHAND[name[0]], text)
    block = f"transformed parameters {{ real value = {whole}; }}"
    return f"functions {{ {functions} }} {PARAMETERS} {block} model {{ target += value; }}"


def main() -> None:
    for group in (
        special_functions,
        distributions,
        passages,
        decompositions,
        constraints,
        complex_numbers,
        solvers,
    ):
        group()
    lines = [" ".join(map(str, POINT))]
    for text, value in cases:
        if value is None:
            value = float(stanli.Model(stan_code=program(text)).log_prob_grad(POINT)[0])
        lines.append(f"{value!r} {program(text)}")
    TABLE.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
