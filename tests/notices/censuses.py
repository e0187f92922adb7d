"""A call that provokes each notice of a census."""

import fertifit
from fertifit.core.notices import Code
from tests.census.helpers import adjusted, changed, stable


def with_parities(*factors):
    return adjusted(changed(stable(), "children_ever_born", factors)).warnings


def unstated():
    return adjusted({"rows": [row | {"parity_unknown": 10} for row in stable()["rows"]]}).warnings


def borrowed():
    small = stable(0.5, women=5)
    return fertifit.fit_census(schedules=[*[stable()] * 3, small]).results[-1].warnings


CASES = {
    Code.PARITIES_UNUSED: lambda: fertifit.fit(schedule=stable()).warnings,
    Code.FERTILITY_FALLING: lambda: with_parities(1, 1, 1.05, 1.1, 1.15, 1.2, 1.25),
    Code.CHILDREN_OMITTED: lambda: with_parities(1, 1, 1, 1, 0.97, 0.94, 0.9),
    Code.PARITY_NOT_BELIEVED: lambda: with_parities(1, 1, 0.1, 1, 1, 1, 1),
    Code.ADJUSTMENT_UNUSUAL: lambda: adjusted(stable(0.3)).warnings,
    Code.PARITY_UNSTATED: unstated,
    Code.ADJUSTMENT_BORROWED: borrowed,
}
