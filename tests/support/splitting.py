"""Splitting the five-year means of known single-age rates."""

import numpy as np

from fertifit.operations.split import split
from fertifit_schemas.split import SplitRequest
from tests.support.simulated import FIVE_YEAR_GROUPS


def split_each(truth: np.ndarray, exposure: np.ndarray | None = None, **options) -> np.ndarray:
    """(rate, lower, upper) for each schedule, from its five-year means."""
    results = []
    for place, means in enumerate(FIVE_YEAR_GROUPS.row_means(truth)):
        groups = zip(FIVE_YEAR_GROUPS.ages, means, strict=True)
        rows = [{"age": age, "width": 5, "rate": rate} for age, rate in groups]
        if exposure is not None:
            for row, women in zip(
                rows, 5 * FIVE_YEAR_GROUPS.row_means(exposure[place]), strict=True
            ):
                row["exposure"] = women
        answer = split(SplitRequest(schedule={"rows": rows}, **options))
        results.append([(row.rate, row.lower, row.upper) for row in answer.rows])
    return np.moveaxis(np.array(results), 2, 0)


def turns_up(rows: list[dict], ages: np.ndarray, rates: np.ndarray) -> tuple[bool, bool]:
    """Whether rates fall anywhere up to age 18, and whether they rise anywhere from 40.

    An end counts only if its groups' means run the usual way, to one group past those ages.
    """
    starts, means = (np.array([row[name] for row in rows]) for name in ("age", "rate"))
    young = means[: (starts <= 18).sum() + 1]
    old = means[(starts <= 40).sum() - 2 :][::-1]
    return tuple(
        bool(
            (np.diff(np.trim_zeros(grouped, "f")) > 0).all()
            and (np.diff(single) < -1e-9 * single[1:]).any()
        )
        for grouped, single in ((young, rates[ages <= 18]), (old, rates[ages >= 40][::-1]))
    )
