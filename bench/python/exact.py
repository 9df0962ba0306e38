"""Log densities and tails as the textbooks define them, in mpmath's arbitrary precision."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeAlias

from mpmath import mp  # type: ignore[import-untyped, import-not-found, unused-ignore]

Real: TypeAlias = Any
Function: TypeAlias = Callable[..., Real]
Tails: TypeAlias = tuple[Real, Real]
"""The logs of the lower tail and the upper."""

log, exp, lgamma = mp.log, mp.exp, mp.loggamma


def log1m_exp(x: Real) -> Real:
    return log(-mp.expm1(x)) if x > -1 else mp.log1p(-exp(x)) if x > -1e6 else mp.zero


def from_lower(lower: Real) -> Tails:
    return lower, log1m_exp(lower)


def from_upper(upper: Real) -> Tails:
    return log1m_exp(upper), upper


def softplus(x: Real) -> Real:
    return max(x, 0) + mp.log1p(exp(-abs(x)))


def lbeta(a: Real, b: Real) -> Real:
    return lgamma(a) + lgamma(b) - lgamma(a + b)


def lchoose(n: Real, k: Real) -> Real:
    return lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1)


def normal(z: Real) -> Real:
    return -z * z / 2 - log(2 * mp.pi) / 2


def log_phi(z: Real) -> Real:
    if z > 0:
        return log1m_exp(log_phi(-z))
    if z < -1e30:
        return normal(z) - log(-z) + mp.log1p(-1 / z**2 + 3 / z**4)
    return log(mp.ncdf(z))


@cache
def legendre() -> list[tuple[Real, Real]]:
    with mp.workdps(40):
        return list(zip(*mp.gauss_quadrature(12, "legendre01"), strict=True))


def outward(density: Function, start: Real, step: Real) -> Real:
    """The log of a log-concave tail whose scale is about `step`, where mpmath's series give up.

    The panels are fixed, so the result is smooth enough to take differences of.
    """
    top, total, low, width = density(start), mp.zero, mp.zero, mp.mpf(0.5)
    while density(start + step * low) - top > -60:
        for node, weight in legendre():
            total += width * weight * exp(density(start + step * (low + width * node)) - top)
        low += width
        width *= 1.3
    return top + log(total * abs(step))


def gamma(y: Real, a: Real, b: Real) -> Real:
    return a * log(b) + (a - 1) * log(y) - b * y - lgamma(a)


def inv_gamma(y: Real, a: Real, b: Real) -> Real:
    return gamma(1 / y, a, b) - 2 * log(y)


def gamma_tails(a: Real, x: Real) -> Tails:
    if a > 2000 or x > 50 + 2 * a:
        # The sides agree to 24 digits, too few for a difference across x = a.
        lower = x < a - 0.3
        step = (-1 if lower else 1) / (abs(x - a) + mp.sqrt(x))
        tail = outward(lambda u: a * u - exp(u), log(x), step) - lgamma(a)
        return from_lower(tail) if lower else from_upper(tail)
    return from_lower(log(mp.gammainc(a, 0, x, regularized=True)))


def beta(y: Real, a: Real, b: Real) -> Real:
    return (a - 1) * log(y) + (b - 1) * mp.log1p(-y) - lbeta(a, b)


def beta_tails(a: Real, b: Real, odds: Real) -> Tails:
    x, rest = odds / (1 + odds), 1 / (1 + odds)
    if odds / (1 + mp.mpf(1e-25)) > (a + 1) / (b + 1):
        return beta_tails(b, a, 1 / odds)[::-1]
    if a > 2000:
        step = -1 / (abs(a * rest - b * x) + mp.sqrt((a + b) * x * rest))
        tail = outward(lambda u: a * u - (a + b) * softplus(u), log(odds), step)
    else:
        tail = a * log(x) + b * log(rest) + log(mp.hyp2f1(a + b, 1, a + 1, x) / a)
    return from_lower(tail - lbeta(a, b))


def student(z: Real, nu: Real) -> Real:
    return -lbeta(nu / 2, mp.mpf(0.5)) - log(nu) / 2 - (nu + 1) / 2 * mp.log1p(z * z / nu)


def student_tails(z: Real, nu: Real) -> Tails:
    tail = (beta_tails(nu / 2, mp.mpf(0.5), nu / z**2)[0] if z else 0) - log(2)
    return from_lower(tail) if z < 0 else from_upper(tail)


def skew_normal(z: Real, alpha: Real) -> Real:
    return log(2) + normal(z) + log_phi(alpha * z)


def skew_normal_lcdf(z: Real, alpha: Real) -> Real:
    size = abs(alpha)
    step = -1 / (abs(z) * (1 + size**2) + 1 + size)
    thin = outward(lambda t: skew_normal(t, size), -abs(z), step)
    if z < 0:
        return thin if alpha > 0 else log_phi(z) + log(2 - exp(thin - log_phi(z)))
    return log(mp.erf(z / mp.sqrt(2)) + exp(thin)) if alpha > 0 else log1m_exp(thin)


def delayed(z: Real, k: Real) -> Real:
    return k * k / 2 - k * z + log_phi(z - k)


def exp_mod_normal_tails(z: Real, k: Real) -> Tails:
    lower = log_phi(z) + log1m_exp(delayed(z, k) - log_phi(z))
    return lower, log_phi(-z) + softplus(delayed(z, k) - log_phi(-z))


def laplace_tails(z: Real, p: Real) -> Tails:
    return from_lower(log(p) + 2 * (1 - p) * z) if z < 0 else from_upper(log(1 - p) - 2 * p * z)


def neg_binomial(y: Real, mu: Real, phi: Real) -> Real:
    return lchoose(y + phi - 1, y) + y * log(mu / (mu + phi)) - phi * mp.log1p(mu / phi)


def poisson_log(y: Real, eta: Real) -> Real:
    return y * eta - exp(eta) - lgamma(y + 1)


def binomial(y: Real, n: Real, success: Real, failure: Real) -> Real:
    return lchoose(n, y) + y * success + (n - y) * failure


def beta_binomial(y: Real, n: Real, a: Real, b: Real) -> Real:
    return lchoose(n, y) + lbeta(y + a, n - y + b) - lbeta(a, b)


def beta_binomial_tails(y: Real, n: Real, a: Real, b: Real) -> Tails:
    masses = [exp(beta_binomial(k, n, a, b)) for k in range(int(n) + 1)]
    return log(sum(masses[: int(y) + 1])), log(sum(masses[int(y) + 1 :]))


def beta_neg_binomial(y: Real, r: Real, a: Real, b: Real) -> Real:
    return lbeta(y + r, a + b) - lbeta(r, a) + lgamma(b + y) - lgamma(b) - lgamma(y + 1)


def beta_neg_binomial_tails(y: Real, r: Real, a: Real, b: Real) -> Tails:
    with mp.workdps(mp.dps + 100):
        term, total = exp(beta_neg_binomial(mp.zero, r, a, b)), mp.zero
        for k in range(int(y) + 1):
            total += term
            term *= (r + k) * (b + k) / ((k + 1) * (r + a + b + k))
        return log(total), log(1 - total)


def von_mises(y: Real, mu: Real, kappa: Real) -> Real:
    return kappa * mp.cos(y - mu) - log(2 * mp.pi * mp.besseli(0, kappa))


def von_mises_tails(y: Real, mu: Real, kappa: Real) -> Tails:
    """By the Fourier series, with Miller's recurrence for its Bessel functions."""
    with mp.workdps(mp.dps + int(kappa)):
        total, ratio = mp.zero, mp.zero
        for k in range(200 + 3 * int(kappa), 0, -1):
            ratio = 1 / (2 * k / kappa + ratio)
            total = ratio * (total + (mp.sin(k * (y - mu)) + mp.sin(k * (mp.pi + mu))) / k)
        lower = (y + mp.pi + 2 * total) / (2 * mp.pi)
        return log(lower), log(1 - lower)


def wishart(nu: Real, variate: Real, scale: Real, trace: Real) -> Real:
    """Of two rows, from both determinants and the trace of the variate over the scale."""
    constant = nu * log(2) + log(mp.pi) / 2 + lgamma(nu / 2) + lgamma((nu - 1) / 2)
    return ((nu - 3) * log(variate) - nu * log(scale) - trace) / 2 - constant


def between(low: Tails, high: Tails) -> Real:
    if low[0] < low[1]:
        return high[0] + log1m_exp(low[0] - high[0])
    return low[1] + log1m_exp(high[1] - low[1])


def normal_tails(z: Real) -> Tails:
    return log_phi(z), log_phi(-z)


def logistic_tails(z: Real) -> Tails:
    return -softplus(-z), -softplus(z)


def ordered(tails: Function, y: Real, eta: Real, first: Real, second: Real) -> Real:
    low, high = tails(first - eta), tails(second - eta)
    return low[0] if y == 1 else high[1] if y == 3 else between(low, high)


def inflated(y: Real, count: Real, zi: Real) -> Real:
    return mp.log1p(-zi) + count if y else log(zi + (1 - zi) * exp(max(count, -1e6)))
