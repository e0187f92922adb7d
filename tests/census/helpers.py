"""Censuses of a population whose fertility never changed, worked out by calculus."""

from pathlib import Path

import numpy as np
from scipy.stats import beta

import fertifit

CASES = Path(__file__).parent / "cases"
AGES = np.arange(15, 50)
TOTAL = 5.5
AGE_AT_BIRTH = beta(2.3, 3.4, loc=14.5, scale=35)


def borne_by(ages):
    """The mean parity of women in the year of age that starts at each of these."""
    return TOTAL * AGE_AT_BIRTH.cdf(np.add.outer(ages, np.linspace(0.05, 0.95, 10))).mean(axis=-1)


def true_rates():
    """In five-year groups, the first with the births before it."""
    return TOTAL * np.diff(AGE_AT_BIRTH.cdf([0, *range(20, 55, 5)])) / 5


def stable(reported=0.8, women=1e6, width=5, months=12, **fields):
    """`women` are those of each single age."""
    parities = borne_by(AGES)
    recent = parities - borne_by(AGES - months / 12)
    births, children = (women * x.reshape(-1, width).sum(axis=1) for x in (recent, parities))
    rows = [
        {"age": int(age), "width": width, "exposure": width * women}
        | {"births": reported * float(born), "children_ever_born": float(ever)}
        for age, born, ever in zip(AGES[::width], births, children, strict=True)
    ]
    return {"rows": rows, **fields}


def changed(schedule, field, factors):
    """With one field of each row multiplied by its factor, or left out where that is None."""
    rows = [
        row | {field: None if factor is None else row[field] * factor}
        for row, factor in zip(schedule["rows"], factors, strict=True)
    ]
    return schedule | {"rows": rows}


def adjusted(schedule, **options):
    return fertifit.fit_census(schedules=[schedule], **options).results[0]


def codes(result):
    return {notice.code for notice in result.warnings}
