"""A call that provokes each notice of /project-births, and those about a history."""

from collections.abc import Callable, Iterable

import fertifit
from fertifit.core.notices import Code
from fertifit.data import warnings_of
from tests.projection.helpers import bell, history, in_every_year, postponing, schedule, women

BASE = schedule(bell())
ASSUMED = [{"year": 2030, "tfr": 1.6, "mean_age": 30}]
# Two sharp humps, which no curve with one hump can follow.
TWO_HUMPS = schedule(bell(0.8, 20, 1.5) + bell(1.0, 34, 2.5))


def projecting(population=None, **request):
    """A call that projects the births of 2030, or of `population`, and returns its notices."""
    request = {"population": population or women(), "bootstrap": {"replicates": 0}} | request
    return lambda: fertifit.project_births(**request).warnings


def with_rows(given, rows):
    return given | {"rows": given["rows"][rows]}


def with_births(given, exposure):
    """The schedule as whole numbers of births."""
    rows = [
        {"age": r["age"], "births": round(r["rate"] * exposure), "exposure": exposure}
        for r in given["rows"]
    ]
    return given | {"rows": rows}


def cohorts(*mean_ages):
    return [
        {"cohort": cohort, "completed_fertility": 1.8, "mean_age": age} for cohort, age in mean_ages
    ]


def fast_postponing(year):
    """A narrow curve that moves fast, and that the trend of its parameters carries furthest."""
    return bell(3.5, 24 + 0.45 * (year - 2000), 3)


CASES: dict[Code, Callable[[], Iterable]] = {
    # Histories
    Code.RATES_INTERPOLATED: projecting(base={"rows": BASE["rows"][:10] + BASE["rows"][11:]}),
    Code.AGES_CONVERTED: projecting(
        history=history(range(2010, 2015), age_definition="reached") + history(range(2015, 2021))
    ),
    Code.OPEN_GROUPS_NOT_SPREAD: projecting(base=BASE | {"open_last_group": True}),
    Code.AGES_CUT_SHORT: projecting(women(last=34), base=with_rows(BASE, slice(20))),
    Code.SHORT_HISTORY: projecting(history=history([2019, 2020])),
    Code.NOISY_HISTORY: projecting(history=[with_births(year, 100) for year in history()]),
    Code.SUDDEN_CHANGE: projecting(
        history=history(rates=lambda year: postponing(year) * (2 if year == 2020 else 1))
    ),
    Code.SPANS_CENTRED: projecting(history=history(range(2000, 2020, 5), year_span=5)),
    Code.SCHEDULES_LEFT_OUT: projecting(
        history=[*history(), {"year": 1999, "rows": [{"age": 20}]}]
    ),
    Code.PERCENTS_RESCALED: projecting(base=schedule(bell(98), unit="percent", tfr=1.6)),
    Code.BIRTH_ORDERS_INCOMPLETE: projecting(history=history(birth_order=1)),
    Code.BIRTH_ORDERS_IGNORED: projecting(history=history() + history(birth_order=1)),
    # Projecting births
    Code.YEARS_WITHIN_HISTORY: projecting(women([2015]), history=history()),
    Code.YEARS_BEFORE_BASE: projecting(women([2020, 2030]), base=BASE | {"year": 2024}),
    Code.LONG_HORIZON: projecting(women([2100]), history=history()),
    Code.GRADUATION_MOVES_BASE: projecting(base=TWO_HUMPS, model="hadwiger"),
    # With so few births, some redrawn schedules have moments that no Pearson I curve has.
    Code.REPLICATES_FAILED: projecting(
        base=with_births(BASE, 20),
        model="pearson_1",
        estimator="four_moments",
        bootstrap={"replicates": 60},
    ),
    # Two rows are too few for a curve of three parameters.
    Code.YEARS_NOT_FITTED: projecting(
        history=[with_rows(history([1999])[0], slice(12, 14)), *history()], model="hadwiger"
    ),
    Code.TRENDS_DISAGREE: projecting(history=history(rates=fast_postponing), model="hadwiger"),
    Code.BACKTEST_WITHOUT_BIRTHS: projecting(
        history=[with_births(each, 1 if each["year"] == 2019 else 100) for each in history()],
        backtest={"years": 3},
    ),
    Code.ASSUMPTIONS_BRIDGED: projecting(
        women([2025, 2030]), history=history(), assumptions=ASSUMED
    ),
    Code.ASSUMPTIONS_START_LATE: projecting(women([2025, 2030]), assumptions=ASSUMED),
    Code.MODAL_AGE_DERIVED: projecting(assumptions=ASSUMED),
    Code.COHORTS_START_LATE: projecting(cohort_assumptions=cohorts((2010, 30))),
    Code.FAST_CHANGE_IN_TIMING: projecting(cohort_assumptions=cohorts((1995, 28), (2005, 32))),
    Code.YEARS_FROM_SCENARIO: projecting(scenarios=[{"name": "low", "assumptions": ASSUMED}]),
    Code.LONG_RUN_LEVEL: projecting(history=history()),
    Code.SCALED_TO_BIRTHS: projecting(base=BASE, total_births=[{"year": 2030, "births": 2000}]),
    Code.LATE_RATES_INFLATED: projecting(base=BASE, assumptions=[{"year": 2030, "mean_age": 34}]),
    Code.ASSUMPTIONS_OUTDATED: projecting(
        history=history(), assumptions=[{"year": 2015, "tfr": 2}, *ASSUMED]
    ),
    Code.VARIANTS_UNMATCHED: projecting(
        [row | {"scenario": name} for name in ("low", "high") for row in women()],
        scenarios=[{"name": "low", "assumptions": ASSUMED}],
    ),
    Code.KEYS_DIFFER: projecting(
        base=BASE | {"keys": [{"name": "region", "value": "North"}]},
        population_keys=[{"name": "region", "value": "South"}],
    ),
    Code.WOMEN_AGED_FORWARD: projecting(base=BASE, last_year=2035),
    Code.WOMEN_INTERPOLATED: lambda: warnings_of(in_every_year(women([2025, 2030])).notices),
    Code.GIRLS_NOT_COUNTED: projecting(base=BASE, last_year=2035),
    Code.SURVIVAL_INCOMPLETE: projecting(
        base=BASE, last_year=2035, survival=[{"age": 20, "survival": 0.999}]
    ),
    Code.UNUSUAL_FERTILITY: projecting(base=BASE, assumptions=[{"year": 2030, "mean_age": 39}]),
    Code.NO_FERTILITY: projecting(base=BASE, assumptions=[{"year": 2030, "tfr": 0}]),
    Code.WOMEN_CONVERTED: projecting(base=BASE, population_age_definition="reached"),
    Code.WOMEN_BY_AGE_REACHED: projecting(base=BASE | {"age_definition": "reached"}),
    Code.STOCK_WITHOUT_BIRTHS: projecting(
        women([2030, 2031]), base=BASE, population_date="january_1"
    ),
    Code.STOCK_AGED: projecting(base=BASE, population_date="january_1"),
    Code.AGES_WITHOUT_WOMEN: projecting(women(last=44), base=BASE),
    Code.WIDE_AGE_GROUP: projecting(women(width=35), base=BASE),
}
