"""From the core's projections to the wire's."""

import numpy as np

from fertifit.core.projection import COVERS, Projection, Women
from fertifit.core.projection import Backtest as Trials
from fertifit.operations.convert import number_or_null
from fertifit_schemas.fit_result import RateRow
from fertifit_schemas.project_births import (
    Backtest,
    BacktestYear,
    BirthsRow,
    Intervals,
    ProjectedYear,
)


def intervals_of(covers: str, confidence: float) -> Intervals:
    claimed = None if covers in ("assumed_range", "nothing") else confidence
    return Intervals(covers=covers, confidence=claimed, description=COVERS[covers])


def year_results(women: Women, projection: Projection, sex_ratio: float) -> list[ProjectedYear]:
    source, bounds, results = projection.groups, projection.bounds, []
    for place, year in enumerate(women.years):
        total, rates = float(projection.births[place].sum()), projection.rates[place].tolist()
        figures = {name: number_or_null(v[place]) for name, v in projection.figures.items()}
        results.append(
            ProjectedYear(
                year=int(year),
                births=total,
                lower=number_or_null(bounds.births[0, place]),
                upper=number_or_null(bounds.births[1, place]),
                girls=total / (1 + sex_ratio),
                boys=total * sex_ratio / (1 + sex_ratio),
                tfr=float(projection.figures["tfr"][place]),
                tfr_lower=number_or_null(bounds.tfr[0, place]),
                tfr_upper=number_or_null(bounds.tfr[1, place]),
                mean_age=figures["mean_age"],
                modal_age=figures["modal_age"],
                variance=figures["variance"],
                rows=_rows(women, projection, place),
                rates=list(map(RateRow, source.ages, source.widths, rates)),
            )
        )
    return results


def _rows(women: Women, projection: Projection, place: int) -> list[BirthsRow]:
    groups = women.groupings[place]
    by_age = np.zeros((3, women.exposure.shape[1]))
    by_age[:2] = women.exposure[place], projection.births[place]
    by_age[2, projection.groups.single_years] = projection.groups.spread(projection.rates[place])
    exposure, births, plain_rates = groups.row_means(by_age[:, groups.single_years])
    rates = np.divide(births, exposure, out=plain_rates, where=exposure > 1e-100)
    columns = (exposure * groups.width, rates, births * groups.width)
    return list(map(BirthsRow, groups.ages, groups.widths, *(c.tolist() for c in columns)))


def backtest_result(test: Trials) -> Backtest:
    def mean_size(name: str) -> float | None:
        sizes = [abs(getattr(trial, name)) for trial in test.trials]
        known = [size for size in sizes if np.isfinite(size)]
        return sum(known) / len(known) if known else None

    covered = [trial.tfr_lower <= trial.observed_tfr <= trial.tfr_upper for trial in test.trials]
    return Backtest(
        origin=test.origin,
        women="exposure" if test.by_exposure else "equal",
        years=[
            BacktestYear.model_validate(
                {name: number_or_null(v) for name, v in trial._asdict().items()}
            )
            for trial in test.trials
        ],
        births_error=mean_size("births_error"),
        frozen_births_error=mean_size("frozen_births_error"),
        dissimilarity=mean_size("dissimilarity"),
        frozen_dissimilarity=mean_size("frozen_dissimilarity"),
        coverage=sum(covered) / len(covered),
    )
