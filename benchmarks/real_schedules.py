"""The default fit and named curves, with real schedules as the truth.

python -m benchmarks.real_schedules [default] [unseen] [far] [named]

Poisson births are drawn from each real schedule and fitted with default options. The prior has
never seen the country that it is scored on.
"""

import sys
from collections.abc import Iterator
from itertools import product

import numpy as np

from benchmarks.splitting import eurostat_schedules
from fertifit.core.arrays import Array
from tests.support.left_out import by_country, prior_without
from tests.support.real_truth import FAR_SHAPES, Outcome, Setting, own_shape, score
from tests.support.scores import rates_of
from tests.support.simulated import FIVE_YEAR_GROUPS, SINGLE_AGES

DEFAULT = "empirical_prior"
NAMED = ("hadwiger", "gamma", "peristera_kostaki_1")
WOMEN = (200, 2000, 10_000, 50_000, 200_000, 1_000_000)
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


def national(every: int) -> Iterator[Array]:
    for _, schedules in by_country("national_rates", every):
        yield rates_of(schedules)


def unseen_countries() -> Iterator[Array]:
    """Each schedule twice over, as there are few."""
    for code, rates in eurostat_schedules().items():
        if code in UNSEEN:
            with prior_without(UNSEEN[code]):
                yield np.tile(rates, (2, 1))


def report_default(title: str, truths: Iterator[Array], women: tuple[int, ...] = WOMEN) -> None:
    generator = np.random.default_rng(1)
    cells = [[score(DEFAULT, t, s, generator) for s in settings(women)] for t in truths]
    print(f"\n{title}, {sum(len(own[0].warned) for own in cells)} samples a cell")
    print(f"{'':31}{'error / raw':>12}{'rates':>8}{'total':>8}{'mean age':>9}")
    for setting, parts in zip(settings(women), zip(*cells, strict=True), strict=True):
        found = Outcome.joined(parts)
        shares = (found.rates_covered, found.tfr_covered, found.mean_age_covered)
        covered = "".join(f"{share.mean():8.1%}" for share in shares)
        print(f"{name(setting)}{found.error_over_raw:12.3f}{covered}", flush=True)


def report_named(title: str, model: str, truths: Iterator[Array]) -> None:
    women = (200, 2000, 50_000, 1_000_000)
    generator, cells = np.random.default_rng(2), []
    for truth in truths:
        own = own_shape(model, truth)
        cases = ((truth, False), (own, False), (truth, True))
        cells.append(
            [
                [score(model, t, s, generator, misfit) for t, misfit in cases]
                for s in settings(women)
            ]
        )
    print(f"\n{model}, {title}, {sum(len(own[0][0].warned) for own in cells)} samples a cell")
    print(f"{'':31}{'mean age':>10}{'missed in':>10}{'warns on':>10}{'errors: misfit covers':>25}")
    print(f"{'':31}{'covered':>10}{'silence':>10}{'own shape':>10}{'rates, total, mean age':>25}")
    for setting, parts in zip(settings(women), zip(*cells, strict=True), strict=True):
        real, own, widened = map(Outcome.joined, zip(*parts, strict=True))
        shares = (real.mean_age_covered.mean(), real.missed_in_silence, own.warned.mean())
        covered = (widened.rates_covered, widened.tfr_covered, widened.mean_age_covered)
        print(
            name(setting)
            + "".join(f"{share:10.1%}" for share in shares)
            + "".join(f"{share.mean():8.1%}" for share in covered),
            flush=True,
        )


def main(parts: list[str]) -> None:
    if "default" in parts:
        report_default("Human Fertility Database", national(every=2))
    if "unseen" in parts:
        report_default("Eurostat's other countries", unseen_countries())
    if "far" in parts:
        for title, shape in FAR_SHAPES.items():
            report_default(title, iter([np.tile(shape, (100, 1))]), (200, 200_000))
    if "named" in parts:
        for model in NAMED:
            report_named("Human Fertility Database", model, national(every=3))
        report_named("Eurostat's other countries", NAMED[0], unseen_countries())


if __name__ == "__main__":
    main(sys.argv[1:] or ["default", "unseen", "far", "named"])
