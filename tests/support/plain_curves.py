"""The ten main curves as a scipy user would write them, sharing no formula with the product.

They are the peer in the speed benchmark, the judge in the optimum benchmark, and the independent
answer in tests.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.special import betaln, gammaincc, gammaln

from fertifit.core.curves.constants import CONTROL_PATTERN, NATURAL_FERTILITY

MIDPOINTS = np.arange(12.5, 50)


def hadwiger(x, a, b, c):
    return a * b / c * (c / x) ** 1.5 * np.exp(-(b**2) * (c / x + x / c - 2))


def hadwiger_shifted(x, R, H, T, D):
    return np.where(x > D, hadwiger(np.maximum(x - D, 1e-6), R / np.sqrt(np.pi), H, T), 0)


def hadwiger_mixture(x, a, m, b1, c1, b2, c2):
    return hadwiger(x, a * m, b1, c1) + hadwiger(x, a * (1 - m), b2, c2)


def gamma(x, R, b, c, d):
    y = np.maximum(x - d, 1e-12)
    return (x > d) * R * np.exp((b - 1) * np.log(y) - y / c - gammaln(b) - b * np.log(c))


def beta(x, R, A, B, alpha, end):
    z = np.clip((x - alpha) / (end - alpha), 1e-12, 1 - 1e-12)
    density = np.exp((A - 1) * np.log(z) + (B - 1) * np.log(1 - z) - betaln(A, B))
    return ((x > alpha) & (x < end)) * R * density / (end - alpha)


def coale_trussell(x, R, a0, k, m):
    def pattern(ages):
        shape, u = 0.174 / 0.2881, np.maximum(ages - a0, 0) / k - 6.06
        married = gammaincc(shape, np.exp(-0.2881 * u)) - gammaincc(shape, np.exp(0.2881 * 6.06))
        natural = np.interp(ages, [11.5, *MIDPOINTS, 50.5], [0, *NATURAL_FERTILITY, 0])
        return married * natural * np.exp(m * np.interp(ages, MIDPOINTS, CONTROL_PATTERN))

    return R * pattern(x) / pattern(MIDPOINTS).sum()


def quadratic_spline(x, R, alpha, P, H):
    end = np.clip(50, H + (H - P) / 3, H + 3 * (H - P))
    W = min(0.75, 0.25 + 0.025 * (P - alpha))
    knots = np.array([alpha, alpha + W * (P - alpha), P, (P + H) / 2, (H + end) / 2])
    past = np.maximum(np.array([P, H, end])[:, None] - knots, 0)
    theta = np.linalg.lstsq(np.vstack([past**2, past[[0, 2]]]), [1, 0.5, 0, 0, 0])[0]
    return (x < end) * R * (np.maximum(x[:, None] - knots, 0) ** 2 @ theta)


def peristera_kostaki_1(x, c1, mu, sigma11, sigma12):
    return c1 * np.exp(-(((x - mu) / np.where(x <= mu, sigma11, sigma12)) ** 2))


def peristera_kostaki_2(x, c1, mu1, sigma1, c2, mu2, sigma2):
    return c1 * np.exp(-(((x - mu1) / sigma1) ** 2)) + c2 * np.exp(-(((x - mu2) / sigma2) ** 2))


def peristera_kostaki_2_adjusted(x, c1, mu1, sigma11, sigma12, c2, mu2, sigma2):
    first = peristera_kostaki_1(x, c1, mu1, sigma11, sigma12)
    return first + c2 * np.exp(-(((x - mu2) / sigma2) ** 2))


class Plain(NamedTuple):
    """For each parameter: its bounds, then the range that random starts are drawn from.

    The middle of that range is the one start that a script would use.
    """

    rate: Callable[..., Any]
    table: tuple[tuple[float, float, float, float], ...]

    @property
    def bounds(self) -> Any:
        return np.array(self.table).T[:2]

    @property
    def start_range(self) -> Any:
        return np.array(self.table).T[2:]

    @property
    def central_start(self) -> Any:
        return self.start_range.mean(axis=0)


TOTAL, AREA, PEAK, HALF_PEAK = (0, 30, 1, 3), (0, 30, 0.5, 1.5), (0, 2, 0.05, 0.2), (0, 2, 0, 0.12)
AGE, EARLY, LATE = (12, 50, 20, 36), (12, 50, 17, 33), (12, 50, 22, 40)
SPREAD, SHAPE = (1, 30, 1, 12), (1, 15, 2, 6)
PLAIN = {
    rate.__name__: Plain(rate, table)
    for rate, *table in (
        (hadwiger, AREA, SHAPE, AGE),
        (
            hadwiger_shifted,
            TOTAL,
            (0.01, np.inf, 2, 6),
            (0.01, np.inf, 15, 40),
            (-100, 20, -10, 12),
        ),
        (gamma, TOTAL, (1, np.inf, 3, 17), (0.001, np.inf, 0.8, 3), (0, 20, 2, 18)),
        (beta, TOTAL, (1, 500, 1.2, 7), (1, 500, 1.2, 11), (0, 20, 8, 20), (35, 200, 36, 70)),
        (coale_trussell, TOTAL, (0, 30, 10, 22), (0.05, 10, 0.2, 2.5), (-1, 10, 0, 3.5)),
        (quadratic_spline, PEAK, (0, 25, 10, 20), (15, 45, 21, 34), (16, 75, 34.5, 41)),
        (peristera_kostaki_1, PEAK, AGE, SPREAD, SPREAD),
        (peristera_kostaki_2, HALF_PEAK, EARLY, SPREAD, HALF_PEAK, LATE, SPREAD),
        (peristera_kostaki_2_adjusted, HALF_PEAK, EARLY, SPREAD, SPREAD, HALF_PEAK, LATE, SPREAD),
        (hadwiger_mixture, AREA, (0, 1, 0, 1), (1, 15, 2, 10), EARLY, (1, 15, 2, 10), LATE),
    )
}


def row_rates(name: str, rows: list[dict[str, Any]]) -> Callable[[Any], Any]:
    """From parameters to the mean of the curve over each row's mid-year ages."""
    widths = np.array([row["width"] for row in rows])
    ages = np.concatenate([row["age"] + 0.5 + np.arange(row["width"]) for row in rows])
    firsts, rate = np.cumsum(widths) - widths, PLAIN[name].rate
    return lambda parameters: np.add.reduceat(rate(ages, *parameters), firsts) / widths
