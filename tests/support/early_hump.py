"""Curves with and without an early hump, and how often one is found in draws from them."""

import numpy as np

from fertifit.core.fitting import Searches
from fertifit.core.selection.early_hump import find_early_humps
from tests.support.simulated import draw, true_rates

WOMEN = 5000
# Every row of Peristera and Kostaki's Table 5, but for one Hadwiger mixture that is misprinted.
WITH_HUMP = {
    "United Kingdom 1992, bells": ("peristera_kostaki_2", (0.02, 20.0, 2.42, 0.12, 27.96, 8.02)),
    "United Kingdom 2000, bells": ("peristera_kostaki_2", (0.03, 20.27, 3.23, 0.1, 29.62, 7.99)),
    "Ireland 1995, bells": ("peristera_kostaki_2", (0.02, 20.21, 2.74, 0.13, 30.83, 7.28)),
    "Ireland 2000, bells": ("peristera_kostaki_2", (0.04, 20.77, 3.43, 0.14, 31.76, 6.97)),
    "Spain 1999, bells": ("peristera_kostaki_2", (0.01, 20.37, 3.41, 0.1, 31.38, 6.26)),
    "Spain 2000, bells": ("peristera_kostaki_2", (0.02, 20.57, 3.49, 0.1, 31.5, 6.28)),
    "United States 2003, bells": ("peristera_kostaki_2", (0.047, 20.28, 3.28, 0.12, 28.23, 8.58)),
    "United Kingdom 2000, Hadwiger": ("hadwiger_mixture", (0.94, 0.29, 4.64, 21.88, 4.59, 31.4)),
    "Ireland 1995, Hadwiger": ("hadwiger_mixture", (1.05, 0.15, 5.16, 21.85, 4.74, 31.84)),
    "Ireland 2000, Hadwiger": ("hadwiger_mixture", (1.09, 0.23, 4.41, 22.84, 5.19, 32.83)),
    "Spain 1999, Hadwiger": ("hadwiger_mixture", (0.68, 0.19, 3.67, 24.26, 5.59, 32.29)),
    "Spain 2000, Hadwiger": ("hadwiger_mixture", (0.71, 0.19, 3.82, 24.01, 5.61, 32.38)),
    "United States 2003, Hadwiger": ("hadwiger_mixture", (1.17, 0.37, 4.42, 21.74, 4.37, 30.81)),
}
SKEWED_SINGLE_HUMPS = {
    "hadwiger": ("hadwiger", (1.0, 3.3, 28.0)),
    "gamma": ("gamma", (3.5, 3.0, 3.6, 16.0)),
    "beta, leaning early": ("beta", (3.8, 1.7, 3.6, 17.2, 50.0)),
    "beta, leaning late": ("beta", (1.6, 12.0, 9.0, 0.0, 53.0)),
    "bell, leaning early": ("peristera_kostaki_1", (0.15, 23.0, 3.5, 11.0)),
    "bell, leaning late": ("peristera_kostaki_1", (0.11, 32.0, 10.0, 6.0)),
    "Coale-Trussell, controlled": ("coale_trussell", (2.5, 16.0, 0.5, 1.2)),
    "Coale-Trussell, natural": ("coale_trussell", (6.0, 14.0, 0.5, 0.2)),
    "spline, leaning early": ("quadratic_spline", (0.14, 15.0, 22.0, 33.0)),
    "spline, leaning late": ("quadratic_spline", (0.11, 11.0, 32.0, 37.0)),
    "skew-normal, leaning early": ("skew_normal", (2.0, 20.0, 9.0, 4.0)),
    "skew-normal, leaning late": ("skew_normal", (1.6, 36.0, 8.5, -2.0)),
}


def share_found(model: str, parameters: tuple[float, ...], runs: int, counts: bool) -> float:
    batch = draw(true_rates(model, parameters), WOMEN, runs, counts)
    return float(np.mean([hump.detected for hump in find_early_humps(Searches(batch).unweighted)]))
