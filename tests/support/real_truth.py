"""Real schedules as the truth: Poisson births are drawn from them, and fits scored against them."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves import CURVES
from fertifit.core.curves.constants import CONTROL_PATTERN, NATURAL_FERTILITY
from fertifit.core.fitting import fit_schedules, make_spec
from fertifit.core.inference import Resampling
from fertifit.core.notices import Code
from fertifit.core.schedule import AgeGroups, ScheduleBatch
from tests.support.scores import covered
from tests.support.simulated import SINGLE_AGES

_AGES = SINGLE_AGES.midpoints
_NATURAL, _CONTROL = np.array(NATURAL_FERTILITY[3:]), np.array(CONTROL_PATTERN[3:])
# Shapes at ages 15 to 49 that are far from any national schedule.
FAR_SHAPES = {
    # Coale and Trussell's (1974) marital rates, without birth control and with much of it.
    "natural marital": _NATURAL,
    "controlled marital": _NATURAL * np.exp(1.5 * _CONTROL),
    # Made up: a total of 12.4, highest at 20-24, like that of married Hutterites.
    "Hutterite-like": np.interp(
        _AGES, np.arange(17.5, 50, 5), [0.3, 0.55, 0.5, 0.45, 0.41, 0.22, 0.06]
    ),
    # Made up: fifth and later births.
    "high birth order": 0.003 * np.exp(-(((_AGES - 37) / 5.5) ** 2)),
}


class Setting(NamedTuple):
    groups: AgeGroups
    women: int
    """At each single age."""
    counts: bool


class Outcome(NamedTuple):
    """One entry for each schedule."""

    squared_error: Array
    raw_squared_error: Array
    rates_covered: Array
    """The share of all its rows, those with a true rate of 0 among them."""
    tfr_covered: Array
    mean_age_covered: Array
    warned: Array
    """With `curve_misfit`."""
    has_intervals: Array

    @staticmethod
    def joined(parts: Iterable["Outcome"]) -> "Outcome":
        return Outcome(*map(np.concatenate, zip(*parts, strict=True)))

    @property
    def error_over_raw(self) -> float:
        return float(np.sqrt(self.squared_error.sum() / self.raw_squared_error.sum()))

    @property
    def coverage(self) -> Array:
        """Of the rates, the total and the mean age, among the fits that have intervals."""
        given = self.has_intervals
        shares = np.array([self.rates_covered, self.tfr_covered, self.mean_age_covered])
        return shares[:, given].mean(axis=1) if given.any() else np.full(3, np.nan)

    @property
    def missed_in_silence(self) -> float:
        return float(np.mean(~self.mean_age_covered & ~self.warned))


def sample(truth: Array, setting: Setting, generator: np.random.Generator) -> ScheduleBatch:
    """From true rates at ages 15 to 49, (schedules, 35). A sample without births is drawn again."""
    births = generator.poisson(truth * setting.women)
    while (empty := ~births.any(axis=1)).any():
        births[empty] = generator.poisson(truth[empty] * setting.women)
    exposure = np.tile(setting.women * setting.groups.width, (len(truth), 1))
    rates = setting.groups.row_means(births / setting.women)
    return ScheduleBatch(setting.groups, rates, exposure if setting.counts else None)


def score(
    model: str,
    truth: Array,
    setting: Setting,
    generator: np.random.Generator,
    errors: str = "auto",
    replicates: int = 200,
) -> Outcome:
    """The defaults are those of /fit."""
    batch = sample(truth, setting, generator)
    spec = make_spec(CURVES[model], resampling=Resampling(replicates, errors=errors))
    fits = fit_schedules(spec, batch)
    rows, total = setting.groups.row_means(truth), truth.sum(axis=1)
    summary = np.column_stack([total, truth @ SINGLE_AGES.midpoints / total])
    return Outcome(
        ((fits.rows.value - rows) ** 2).sum(axis=1),
        ((batch.rates - rows) ** 2).sum(axis=1),
        covered(rows, fits.rows.lower, fits.rows.upper).mean(axis=1),
        *covered(summary, fits.indicators.lower[:, :2], fits.indicators.upper[:, :2]).T,
        np.array([any(n.code is Code.CURVE_MISFIT for n in own) for own in fits.notices]),
        np.isfinite(fits.indicators.lower[:, 0]),
    )


def own_shape(model: str, truth: Array) -> Array:
    """The curves nearest the real schedules, to serve as a truth that the model does follow."""
    fits = fit_schedules(make_spec(CURVES[model]), ScheduleBatch(SINGLE_AGES, truth))
    return np.maximum(fits.rows.value, 0)
