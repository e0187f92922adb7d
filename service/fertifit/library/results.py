"""The results of the functions: each with a few ways into their figures."""

import warnings
from collections.abc import Sequence
from typing import Any, overload

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.data import Result
from fertifit.library.arguments.data import Values
from fertifit.library.context import Context
from fertifit.library.errors import REMEDIES, in_python, speaking_python
from fertifit.library.shown import Shown
from fertifit.operations.evaluate import evaluate
from fertifit.operations.wire.results import curve_fields
from fertifit.operations.wording import checked
from fertifit.present.reports import counted
from fertifit.read import plain_value
from fertifit_schemas.compare import CompareResponse, RankedFit
from fertifit_schemas.complete_cohorts import CompleteCohortsResponse
from fertifit_schemas.evaluate import EvaluateRequest, EvaluateResponse
from fertifit_schemas.fit import FitBatchResponse
from fertifit_schemas.fit_census import FitCensusResponse
from fertifit_schemas.fit_marital_duration import FitMaritalDurationResponse
from fertifit_schemas.fit_result import Estimate, FitResult
from fertifit_schemas.models import ModelsResponse
from fertifit_schemas.project_births import ProjectBirthsResponse
from fertifit_schemas.project_regions import ProjectRegionsResponse
from fertifit_schemas.read_table import ReadTableResponse
from fertifit_schemas.smooth import SmoothResponse
from fertifit_schemas.split import SplitResponse
from fertifit_schemas.split_batch import SplitBatchResponse


def _value(estimate: Estimate | None) -> float:
    return np.nan if estimate is None or estimate.value is None else estimate.value


def _about(label: str | None, tfr: float, mean_age: float) -> str:
    return f"{f' of {label[:40]!r}' if label else ''}: tfr {tfr:.4g}, mean age {mean_age:.2f}"


class _OneCurve(Shown):
    """A result with the `model`, `parameters`, `indicators` and `rows` of one curve."""

    @property
    def params(self) -> dict[str, float]:
        """The value of each parameter, by name."""
        return {each.name: _value(each) for each in self.parameters}

    @property
    def tfr(self) -> float:
        """The curve's total fertility, over the ages that the rows span."""
        return self._indicator("tfr")

    @property
    def mean_age(self) -> float:
        """The curve's mean age at childbearing, over the ages that the rows span."""
        return self._indicator("mean_age")

    def _indicator(self, name: str) -> float:
        return _value(next((e for e in self.indicators if e.name == name), None))

    @overload
    def predict(self, ages: int) -> float: ...

    @overload
    def predict(self, ages: Values) -> Array: ...

    def predict(self, ages: int | Values) -> float | Array:
        """The rates per woman at these single ages, in their order, under `age_definition`.

        A negative or implausible rate, as far beyond the ages fitted, brings a Python warning.
        """
        wanted = _whole_ages(ages)
        distinct, places = np.unique(wanted, return_inverse=True)
        with speaking_python():
            rows = [{"age": age} for age in distinct.tolist()]
            curve = evaluate(
                checked(EvaluateRequest, curve_fields(self) | {"rows": rows}, REMEDIES)
            )
        for notice in curve.warnings:
            if notice.code in (Code.NEGATIVE_RATES.text, Code.IMPLAUSIBLE_LEVEL.text):
                warnings.warn(in_python(notice.message), stacklevel=2)
        rates = np.array([row.rate for row in curve.rows])[places].reshape(wanted.shape)
        return rates if rates.ndim else float(rates)


def _whole_ages(ages: int | Values) -> Any:
    wanted = np.asarray(plain_value(np.asarray(ages).tolist()))
    if wanted.dtype.kind not in "iuf" or not wanted.size or (wanted % 1 != 0).any():
        raise InputError("Give whole ages, such as [20, 21, 22]. Each stands for a year.", "/ages")
    return wanted.astype(int)


class Fit(_OneCurve, schema=FitResult):
    """The result of `fit`."""

    def _headline(self) -> str:
        return str(self.model) + _about(self.label, self.tfr, self.mean_age)


class Curve(_OneCurve, schema=EvaluateResponse):
    """The result of `evaluate`."""

    def _headline(self) -> str:
        return str(self.model) + _about(None, self.tfr, self.mean_age)


class Ranked(Fit, schema=RankedFit):
    """One fit in the `ranking` of a comparison."""


class Comparison(Shown, schema=CompareResponse):
    """The result of `compare`. Its `params`, `tfr`, `mean_age` and `predict` are `best`'s."""

    @property
    def best(self) -> Fit:
        """The fit of the recommended curve. An InputError gives the reason if there is none."""
        if self.recommended is None:
            raise InputError(f"{in_python(self.reason)} Choose a fit from `ranking`.")
        best: Fit = next(fit for fit in self.ranking if fit.model == self.recommended)
        return best

    @property
    def params(self) -> dict[str, float]:
        return self.best.params

    @property
    def tfr(self) -> float:
        return self.best.tfr

    @property
    def mean_age(self) -> float:
        return self.best.mean_age

    def predict(self, ages: Values) -> Array:
        return self.best.predict(ages)

    def _headline(self) -> str:
        curves = counted(len(self.ranking), "curve")
        return f"of {curves}: recommended {self.recommended}, best formula {self.best_parametric}"


class Split(Shown, schema=SplitResponse):
    """The result of `split`."""

    def predict(self, ages: Values) -> Array:
        """The rates at these single ages, in their order. They must be among the `rows`."""
        wanted, first, last = _whole_ages(ages), self.rows[0].age, self.rows[-1].age
        if wanted.min() < first or wanted.max() > last:
            raise InputError(f"The split has the ages {first} to {last}. Ask for those.", "/ages")
        return np.array([row.rate for row in self.rows])[wanted - first]  # type: ignore[no-any-return]

    def _headline(self) -> str:
        return str(self.method) + _about(self.label, self.tfr, self.mean_age)


class _Batch(Shown):
    """Its figures have one entry for each schedule, in order, with NaN for one that failed."""

    def _each(self) -> Sequence[Any]:
        return [item.fit if isinstance(self, Fits) else item.split for item in self.results]

    @property
    def tfr(self) -> Array:
        """Total fertility, for each schedule."""
        return np.array([result.tfr if result else np.nan for result in self._each()])

    @property
    def mean_age(self) -> Array:
        """The mean age at childbearing, for each schedule."""
        return np.array([result.mean_age if result else np.nan for result in self._each()])

    def predict(self, ages: Values) -> Array:
        """The rates at these single ages, with a row for each schedule."""
        missing = np.full(np.shape(ages), np.nan)
        return np.array([result.predict(ages) if result else missing for result in self._each()])

    def _counted(self) -> str:
        failed = sum(result is None for result in self._each())
        return counted(len(self._each()), "schedule") + (f", {failed:,} failed" if failed else "")


class Fits(_Batch, schema=FitBatchResponse):
    """The result of `fit_batch`."""

    @property
    def params(self) -> dict[str, Array]:
        """By name, the value of each parameter for each schedule."""
        values: list[dict[str, float]] = [fit.params if fit else {} for fit in self._each()]
        names = dict.fromkeys(name for own in values for name in own)
        return {name: np.array([own.get(name, np.nan) for own in values]) for name in names}

    def _headline(self) -> str:
        model = next((f"{fit.model} " for fit in self._each() if fit), "")
        return f"{model}of {self._counted()}"


class Splits(_Batch, schema=SplitBatchResponse):
    """The result of `split_batch`."""

    def _headline(self) -> str:
        return f"of {self._counted()}"


class Projection(Shown, schema=ProjectBirthsResponse):
    """The result of `project_births`. Its figures by year are those of the main projection."""

    @property
    def births(self) -> dict[int, float]:
        """The births, by year. They are NaN if no women were given."""
        return {y.year: np.nan if y.births is None else y.births for y in self.years}

    @property
    def tfr(self) -> dict[int, float]:
        """Total fertility, by year."""
        return {each.year: each.tfr for each in self.years}

    @property
    def mean_age(self) -> dict[int, float]:
        """The mean age at childbearing, by year."""
        return {y.year: np.nan if y.mean_age is None else y.mean_age for y in self.years}

    def _headline(self) -> str:
        ends = {each.year: each for each in (self.years[0], self.years[-1])}.values()
        figures = " to ".join(
            (f"tfr {y.tfr:.3g}" if y.births is None else f"{y.births:,.0f} births")
            + f" in {y.year}"
            for y in ends
        )
        name = f" ({self.scenario})" if self.scenario else ""
        count = counted(len(self.scenarios), "scenario")
        variants = f"{name}, and {count}" if self.scenarios else ""
        return f"from the {self.source}: {figures}{variants}"


class Smoothing(Shown, schema=SmoothResponse):
    """The result of `smooth`. Its figures have one entry for each schedule, in order."""

    @property
    def tfr(self) -> Array:
        """Total fertility, for each schedule."""
        return self._indicator(0)

    @property
    def mean_age(self) -> Array:
        """The mean age at childbearing, for each schedule."""
        return self._indicator(1)

    def _indicator(self, place: int) -> Array:
        indicators = self.as_table()["results"].items["indicators"]
        return np.array(indicators.table["value"][indicators.starts + place])

    def _headline(self) -> str:
        schedules = counted(len(self.results), "schedule")
        return f"of {counted(self.areas, 'area')}: {schedules}, {len(self.to_check):,} to check"


class Regions(Shown, schema=ProjectRegionsResponse):
    """The result of `project_regions`."""

    def _headline(self) -> str:
        last, name = self.total.years[-1], f" ({self.scenario})" if self.scenario else ""
        regions = counted(len(self.regions), "region")
        figure = (
            f"a total of {last.tfr:.2f}" if last.births is None else f"{last.births:,.0f} births"
        )
        return f"of {regions}: {figure} in {last.year}{name}"


class Cohorts(Shown, schema=CompleteCohortsResponse):
    """The result of `complete_cohorts`."""

    def _headline(self) -> str:
        years = sorted({each.cohort for each in self.cohorts})
        return f"by {self.method}: " + (f"born {years[0]} to {years[-1]}" if years else "none")


class Census(Shown, schema=FitCensusResponse):
    """The result of `fit_census`. Any function takes it in place of a table of its rates."""

    @property
    def tfr(self) -> Array:
        """Adjusted total fertility, for each schedule. It is NaN for one that failed."""
        return np.array(self.as_table()["results"].items["tfr"])

    def _headline(self) -> str:
        first, *others = self.results
        if others:
            return f"by {self.method}: {counted(len(self.results), 'schedule')}"
        return str(self.method) + _about(first.label, first.tfr, first.mean_age)


class MaritalFit(Shown, schema=FitMaritalDurationResponse):
    """The result of `fit_marital_duration`."""

    def _headline(self) -> str:
        return f"of Page's model to {counted(len(self.rows), 'row')}"


class Table(Shown, schema=ReadTableResponse):
    """The result of `read_table`. Any function takes it in place of a file."""

    def _headline(self) -> str:
        keys = (
            ", ".join(key.name for key in self.schedule_keys[0].keys) if self.schedule_keys else ""
        )
        holds = self.holds.replace("_", " ")
        return (
            f"of {holds}: {counted(len(self.schedule_keys), 'schedule')}{keys and f', by {keys}'}"
        )


class Models(Shown, schema=ModelsResponse):
    """The result of `models`."""

    def _headline(self) -> str:
        return f"{len(self.models)} curves and {len(self.estimators)} estimators"


def shown(result: Result, context: Context) -> Shown:
    """The result in its own class, with what it remembers of its call."""
    own = Shown._of_schema.get(result.schema, Shown).of(result)
    own._context = context
    return own
