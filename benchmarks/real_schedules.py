"""The default fit and named curves, with real schedules as the truth.

python -m benchmarks.real_schedules [default] [unseen] [largest] [far] [named] [warning]

Poisson births are drawn from each real schedule and fitted with default options. The prior has
never seen the country that it is scored on.

Ages are 15 to 49. Each size is tried in single ages and five-year groups, with counts and with
rates alone. `default` scores the Human Fertility Database, which chose the settings, and `unseen`
six countries of Eurostat. `largest` is for rates alone: a smaller nation's rates hold noise of
their own, which counts as error when it is smoothed away. `far` has shapes unlike the prior's.
`named` gives each curve's worst cell, which chance alone moves by up to 3 points.
"""

import sys
from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np

from benchmarks.splitting import eurostat_schedules
from fertifit.core.arrays import Array
from fertifit.core.curves import CURVES
from fertifit.core.fitting import make_spec, method_for
from scripts.learn_prior import country_of
from tests.support.data import between, tidy
from tests.support.left_out import by_country, prior_without
from tests.support.real_truth import FAR_SHAPES, Outcome, Setting, own_shape, score
from tests.support.scores import rates_of
from tests.support.simulated import FIVE_YEAR_GROUPS, SINGLE_AGES

DEFAULT = "empirical_prior"
# The largest populations, whose own rates are nearly free of noise. The way in which noise is told
# from roughness was designed on the first five, and the others tuned nothing of it.
DESIGNED_ON = ("USA", "JPN", "DEUTNP", "ITA", "RUS")
HELD_OUT = ("FRATNP", "GBRTENW", "ESP")
# For time's sake the other curves go without replicates, as they do in /compare.
BOOTSTRAPPED = ("hadwiger", "gamma", "peristera_kostaki_1")
WOMEN = (200, 2000, 10_000, 50_000, 200_000, 1_000_000)
FEWER_SIZES = (200, 2000, 50_000, 1_000_000)
# Eurostat's countries whose single ages tuned nothing, by the names under which the UN's five-year
# groups are left out of the prior. Liechtenstein's and Malta's rates are too noisy to be a truth.
UNSEEN = {
    "BE": "Belgium",
    "EL": "Greece",
    "IE": "Ireland",
    "LT": "Lithuania",
    "PL": "Poland",
    "XK": "Kosovo (under UNSC res. 1244)",
}


def settings(women: tuple[int, ...]) -> Iterator[Setting]:
    for counts, groups, size in product((True, False), (SINGLE_AGES, FIVE_YEAR_GROUPS), women):
        yield Setting(groups, size, counts)


def name(setting: Setting) -> str:
    data = "counts" if setting.counts else "rates"
    return f"{data:7}{len(setting.groups):3} rows{setting.women:10,} women"


def percentages(shares: Iterable[float]) -> str:
    return "".join("       -" if np.isnan(share) else f"{share:8.1%}" for share in shares)


def national(every: int) -> Iterator[Array]:
    for _, schedules in by_country("national_rates", every):
        yield rates_of(schedules)


def largest(populations: tuple[str, ...]) -> Iterator[Array]:
    for population in populations:
        schedules = [rows for key, rows in tidy("national_rates").items() if key[0] == population]
        with prior_without(country_of(population)):
            yield np.tile(rates_of([between(rows) for rows in schedules]), (2, 1))


def unseen_countries(times: int = 2) -> Iterator[Array]:
    """Each schedule so many times over, as there are few."""
    for code, rates in eurostat_schedules().items():
        if code in UNSEEN:
            with prior_without(UNSEEN[code]):
                yield np.tile(rates, (times, 1))


def report_default(title: str, truths: Iterator[Array], women: tuple[int, ...] = WOMEN) -> None:
    generator = np.random.default_rng(1)
    cells = [[score(DEFAULT, t, s, generator) for s in settings(women)] for t in truths]
    print(f"\n{title}, {sum(len(own[0].warned) for own in cells)} samples a cell")
    print(f"{'':31}{'error / raw':>12}{'rates':>8}{'total':>8}{'mean age':>9}")
    for setting, parts in zip(settings(women), zip(*cells, strict=True), strict=True):
        found = Outcome.joined(parts)
        covered = percentages(found.coverage)
        print(f"{name(setting)}{found.error_over_raw:12.3f}{covered}", flush=True)


def report_named(models: Iterable[str]) -> None:
    """A line for each curve: its worst cell, of those in which most fits have intervals."""
    print("\nNamed curves on Eurostat's other countries: the least coverage in any cell")
    print(f"{'':32}{'cells':>6}{'rates':>8}{'total':>8}{'mean age':>9}")
    for model in models:
        generator, replicates = np.random.default_rng(2), 200 * (model in BOOTSTRAPPED)
        fittable = [
            setting
            for setting in settings(FEWER_SIZES)
            if len(setting.groups) >= rows_needed(model)
        ]
        cells = [
            [score(model, t, s, generator, replicates=replicates) for s in fittable]
            for t in unseen_countries(1)
        ]
        found = [Outcome.joined(parts) for parts in zip(*cells, strict=True)]
        shares = [cell.coverage for cell in found if cell.has_intervals.mean() > 0.5]
        print(f"{model:32}{len(shares):6}{percentages(np.min(shares, axis=0))}", flush=True)


def rows_needed(model: str) -> int:
    return method_for(CURVES[model]).rows_needed(make_spec(CURVES[model]))[0]


def report_warning(model: str) -> None:
    """What `errors: sampling` misses, and how well `curve_misfit` tells of it."""
    generator = np.random.default_rng(2)
    cells = [
        [
            [score(model, t, s, generator, "sampling") for t in (truth, own_shape(model, truth))]
            for s in settings(FEWER_SIZES)
        ]
        for truth in unseen_countries()
    ]
    print(f"\n{model}: mean age covered, missed in silence, warns on its own shape")
    for setting, parts in zip(settings(FEWER_SIZES), zip(*cells, strict=True), strict=True):
        real, own = map(Outcome.joined, zip(*parts, strict=True))
        shares = (real.mean_age_covered.mean(), real.missed_in_silence, own.warned.mean())
        print(name(setting) + percentages(shares), flush=True)


def main(parts: list[str]) -> None:
    if "default" in parts:
        report_default("Human Fertility Database", national(every=2))
    if "unseen" in parts:
        report_default("Eurostat's other countries", unseen_countries())
    if "largest" in parts:
        report_default("The largest nations, designed on", largest(DESIGNED_ON))
        report_default("The largest nations, held out", largest(HELD_OUT))
    if "far" in parts:
        for title, shape in FAR_SHAPES.items():
            report_default(title, iter([np.tile(shape, (100, 1))]), (200, 200_000))
    if "named" in parts:
        report_named(model for model in CURVES if model != DEFAULT)
    if "warning" in parts:
        report_warning("hadwiger")


if __name__ == "__main__":
    main(sys.argv[1:] or ["default", "unseen", "largest", "far", "named", "warning"])
