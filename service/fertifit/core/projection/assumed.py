"""A scenario's assumptions, read and laid over those that all scenarios share."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fertifit.core.arrays import Array
from fertifit.core.curves import curve_named
from fertifit.core.errors import InputError
from fertifit.core.notices import Notice
from fertifit.core.projection.assumptions import (
    RANGE,
    SHAPE_FIGURES,
    GivenAssumption,
    GivenBirths,
    GivenCohort,
    Path,
    Span,
    Translation,
    read_assumptions,
    read_births,
    translate,
)
from fertifit.core.projection.forecast import History
from fertifit.core.projection.parameters import (
    GivenCurves,
    GivenParameter,
    given_curves,
)
from fertifit.core.projection.sources import Source

# The longest gaps in years between a projection and its assumptions, by judgement. A long-run
# level may be set for as late as 2300.
LONGEST_GAP_BEFORE, LONGEST_GAP_AFTER = 50, 300
# The age at which a cohort stands among the years.
MOTHERS_AGE = 30


class Scenario(NamedTuple):
    """A named set of assumptions at `pointer` in the request.

    Rows are keyed by their own pointers, and those by cohort by their place.

    `is_of_rows` says that it was named in a table, whose rows without a name hold for it too.
    """

    name: str
    pointer: str
    by_year: Mapping[str, GivenAssumption]
    by_cohort: Mapping[int, GivenCohort] = {}
    parameters: Mapping[str, GivenParameter] = {}
    rates: History | None = None
    births: Sequence[GivenBirths] = ()
    long_run: float | None = None
    is_of_rows: bool = False

    @property
    def is_bare(self) -> bool:
        """Whether it is only a name, which came from the women or from some regions."""
        return self.is_of_rows and not (
            self.by_year or self.by_cohort or self.parameters or self.rates
        )


class Assumed(NamedTuple):
    """A scenario's assumptions, as they were read. `paths` has its known `births` too."""

    paths: Mapping[str, Path]
    rates: History | None
    long_run: float | None
    notices: list[Notice]
    curves: GivenCurves | None = None

    @property
    def sets_level(self) -> bool:
        return "tfr" in self.paths or self.rates is not None or self.long_run is not None

    @property
    def is_enough(self) -> bool:
        """Whether it makes a projection with no base or history."""
        has_level = "tfr" in self.paths or "births" in self.paths
        return self.rates is not None or (has_level and "mean_age" in self.paths)

    def over(self, shared: "Assumed", scenario: Scenario) -> "Assumed":
        """These, with the shared ones for what they do not name. Rates name all but births.

        A figure that both name keeps its shared years too, if the two stand in one table or the
        shared years all come first. Otherwise they are rival paths.
        """
        named = ["tfr", *RANGE] if self.sets_level else []
        if any(name in self.paths for name in SHAPE_FIGURES):
            named += SHAPE_FIGURES
        kept = {
            name: path
            for name, path in shared.paths.items()
            if name == "births" or not (self.rates or name in named)
        }
        own = {
            name: path.with_years_of(theirs)
            for name, path in self.paths.items()
            if (theirs := shared.paths.get(name))
            and (scenario.is_of_rows or theirs.times[-1] < path.times[0])
        }
        giver = self if self.rates or self.long_run else shared
        long_run = self.long_run if self.sets_level else shared.long_run
        return Assumed(
            {**kept, **self.paths, **own}, giver.rates, long_run, self.notices, giver.curves
        )


class ProjectionOptions(NamedTuple):
    """`model` and `span` give the curve for assumptions alone or for parameters.

    With `variants_alone`, a base or a history is no projection by itself.
    """

    model: str | None
    span: Span
    translation: Translation
    confidence: float
    variants_alone: bool = False
    rate_width: int | None = None


def paths_under(shared: Scenario, own: Scenario, years: Array) -> Mapping[str, Path]:
    """The figures that a variant's rows by year come to, with those that hold for all variants."""
    for each in (shared, own):
        _check_years(each, years)
    ours, theirs = (Assumed(read_assumptions(s.by_year), None, None, []) for s in (own, shared))
    return ours.over(theirs, own).paths


def read_assumed(scenario: Scenario, source: Source, options: ProjectionOptions) -> Assumed:
    """The scenario's own, checked against the years and the ages of the source."""
    here = scenario.pointer
    _check_years(scenario, source.women.years)
    paths, notices = _paths(scenario, source.women.years, options.translation)
    curves = _curves(scenario, source, options) if scenario.parameters else None
    rates = curves.rates if curves else scenario.rates
    if scenario.births and not source.women.are_given:
        raise InputError(
            "The rates cannot be scaled to `total_births` without the women. Give `population`.",
            f"{here}/total_births",
        )
    if scenario.rates and scenario.rates.groups.age_definition != source.age_definition:
        detail = f"The other schedules have the `age_definition` `{source.age_definition}`."
        raise InputError(f"{detail} Convert these to it with `/split`.", f"{here}/rates")
    if scenario.long_run is not None and (source.forecast is None or "tfr" in paths or rates):
        raise InputError(
            "`long_run_tfr` works only with a `base` or a `history` whose total fertility is not "
            "otherwise assumed. Give your value as the `tfr` of a late year instead.",
            f"{here}/long_run_tfr",
        )
    paths |= read_births(scenario.births, f"{here}/total_births")
    return Assumed(paths, rates, scenario.long_run, notices, curves)


def _curves(scenario: Scenario, source: Source, options: ProjectionOptions) -> GivenCurves:
    """At the ages of a base or a history, if there is one."""
    if options.model is None:
        raise InputError("Name the `model` whose parameters these are.", "/parameters", "/model")
    if scenario.rates:
        detail = "`parameters` and `rates` both set the future rates. Give one of them."
        raise InputError(detail, "/parameters", f"{scenario.pointer}/rates")
    past, curve = source.forecast, curve_named(options.model)
    ages = past.groups.span if past else options.span.ages(source.age_definition)
    return given_curves(curve, scenario.parameters, source.women.years, ages)


def _check_years(scenario: Scenario, years: Array) -> None:
    """Refuse a year that lies far from the projection's and from every other that is assumed.

    `30` for 2030 would otherwise be the distant past, and its figure be held ever after.
    """
    here = scenario.pointer
    timed = {
        at: row.year for rows in (scenario.by_year, scenario.parameters) for at, row in rows.items()
    }
    times = [(year, f"year {year}", f"{at}/year") for at, year in timed.items()]
    times += [
        (row.cohort + MOTHERS_AGE, f"cohort {row.cohort}", f"{here}/cohort_assumptions/{n}/cohort")
        for n, row in scenario.by_cohort.items()
    ]
    # A lone schedule holds for all years, whichever it is from.
    if scenario.rates and len(scenario.rates.years) > 1:
        times += [(year, f"year {year}", f"{here}/rates") for year in scenario.rates.years.tolist()]
    first, last, far = years[0], years[-1], []
    for time, name, place in sorted(times, key=lambda each: abs(each[0] - years[0])):
        if first - LONGEST_GAP_BEFORE <= time <= last + LONGEST_GAP_AFTER:
            first, last = min(first, time), max(last, time)
        else:
            far.append((time, name, place))
    if far:
        _, name, place = min(far)
        raise InputError(
            f"The {name} lies far from the projection, which starts in {years[0]:.0f}. Write "
            "every year in full, with four digits, or drop it.",
            place,
        )


def _paths(
    scenario: Scenario, years: Array, translation: Translation
) -> tuple[dict[str, Path], list[Notice]]:
    """The scenario's own assumptions, with those by cohort translated to periods."""
    paths = read_assumptions(scenario.by_year)
    if not scenario.by_cohort:
        return paths, []
    here = f"{scenario.pointer}/cohort_assumptions"
    if twice := [name for name in ("tfr", "mean_age", *RANGE) if name in paths]:
        raise InputError(
            "Cohort assumptions already set total fertility and mean age. Beside them, "
            "`assumptions` may give only `modal_age` or `variance`.",
            paths[twice[0]].pointers[0],
            here,
        )
    translated, notices = translate(scenario.by_cohort, years, translation, here)
    return paths | translated, notices
