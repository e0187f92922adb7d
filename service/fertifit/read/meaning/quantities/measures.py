"""The stage that settles whether each figure is a rate, births or women."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.read.meaning.column_roles import AIDS, OF_PARITY
from fertifit.read.meaning.errors import settle_error_labels
from fertifit.read.meaning.observations import HUGE, Observations
from fertifit.read.meaning.quantities.indicators import measures_from_labels
from fertifit.read.meaning.quantities.multipliers import counts_in_ones, stated_units
from fertifit.read.meaning.quantities.parities import settle_parity_figures
from fertifit.read.meaning.quantities.stated_totals import StatedTotals
from fertifit.read.meaning.shapes import (
    HIGHEST_PER_1000,
    Kind,
    is_level,
    measure_of,
)
from fertifit.read.structure import MOST_TEXTS, TableStructure
from fertifit.vocabulary import is_not_per_woman, measure_in, unit_in, words
from fertifit_schemas.read_table import ReadOptions

_GIVEN: dict[str, Kind] = {"rates": "rate", "births": "births", "women": "exposure"}
_AIDS = (*AIDS, *OF_PARITY)
_GUESSED_AS = {
    "rate": "rates, though they may be numbers of births",
    "births": "numbers of births",
    "exposure": "numbers of women, as they change little with age",
}


@dataclass(frozen=True, eq=False)
class Measured:
    """A table whose figures all have a measure, and whose counts are in ones.

    Attributes:
        table: The figures, and the report so far. Rates are still in the file's unit.
        stated_per: For each figure, how many women its labels say that a rate is per; 0 if none.
        constants: The labels that hold for the whole table, which say as much as its titles.
        is_guessed: Whether nothing but their size and shape told what the figures are.
    """

    table: Observations
    stated_per: Array
    constants: Sequence[str]
    is_guessed: bool


def settle_measures(
    table: Observations, totals: StatedTotals, structure: TableStructure, options: ReadOptions
) -> Measured:
    """Go by the headers, then a column such as `indicator`, the totals, the titles, the figures."""
    titles = structure.titles
    table, hints = measures_from_labels(settle_error_labels(table))
    table = settle_parity_figures(table, options)
    table.require_figures()
    constants = [labels[0] for d in table.dimensions if len(labels := d.present()) == 1]
    if options.values:
        table, is_guessed = _as_given(table, _GIVEN[options.values]), False
    else:
        context = [*hints[:MOST_TEXTS], *constants, *titles]
        _refuse_conditional(table, titles)
        table = _doubt_header_of_women(table, context, options)
        table, is_guessed = _name_the_rest(table, totals, context, options)
        table = _doubt_level_rates(table)
    units = structure.grid.units
    table = counts_in_ones(table, titles, units, options)
    if not (options.values or options.births_column or is_guessed):
        table = _doubt_fractional_births(table)
    return Measured(table, stated_units(table, units), constants, is_guessed)


def _doubt_header_of_women(
    table: Observations, context: list[str], options: ReadOptions
) -> Observations:
    """`Female` over figures that rise to a hump says whose they are, and not what they are."""
    values, ages = _figures_of(table, "exposure")
    if options.exposure_column or not len(values) or not table.are("exposure").all():
        return table
    is_said = options.unit or any(measure_in(text) in ("rate", "births") for text in context)
    is_small = _are_small_fractions(values)
    if 0 < values.max() < 1 or (is_level(values, ages) is False and (is_said or is_small)):
        return _renamed(table, {"exposure"}, "values")
    return table


def _are_small_fractions(values: Array) -> bool:
    """Whether the figures could be rates per 1,000 or percentages, and hardly counts."""
    return bool((values % 1).any() and values.max() < HIGHEST_PER_1000)


def _doubt_fractional_births(table: Observations) -> Observations:
    if not table.are("births").all() or not _are_small_fractions(_figures_of(table, "births")[0]):
        return table
    return table.noting(
        Code.VALUES_GUESSED,
        "The figures were read as numbers of births, but they are small and not whole. If they "
        "are rates, set `values` to `rates`; if they are births, set it to `births`.",
        routine=True,
    )


def _as_given(table: Observations, kind: Kind) -> Observations:
    """Keep the figures of the caller's measure, or, if none is named so, take all for it."""
    kinds = set(table.measure.present()) - {*_AIDS}
    if kind in kinds and "values" not in kinds:
        table = table.without(~table.are(kind, *_AIDS), "other_measure", table.measure)
    return _renamed(table, kinds, kind)


def _name_the_rest(
    table: Observations,
    totals: StatedTotals,
    context: list[str],
    options: ReadOptions,
) -> tuple[Observations, bool]:
    """Give one measure to the figures that have none, and say whether it is a mere guess."""
    kinds = set(table.measure.present()) - {*_AIDS}
    if kinds <= {"values", "rate"} and not options.rate_column:
        _refuse_other_events(context)
    if "values" not in kinds:
        return table, False
    shown = totals.kind(table, table.are("values"))
    if options.unit or shown == "rate":
        return _renamed(table, {"values"}, "rate"), False
    kind, is_guessed = measure_of(*_figures_of(table, "values"), context)
    if is_guessed and kind == "rate" and shown == "count":
        kind = "births"
    if is_guessed and kind == "exposure" and _are_small_fractions(_figures_of(table, "values")[0]):
        _refuse_if_any([text for text in context if measure_in(text) == "other"])
    if is_guessed:
        table = table.noting(
            Code.VALUES_GUESSED,
            f"Nothing in the file says what the figures are. They were read as {_GUESSED_AS[kind]}."
            " If that is wrong, set `values` to `rates`, `births` or `women`.",
            # Counts alone give no result, and the warning that says so tells of this too.
            routine=kind != "rate",
            values=next(name for name, meant in _GIVEN.items() if meant == kind),
        )
    return _renamed(table, {"values"}, kind), is_guessed


def _renamed(table: Observations, measures: set[str], kind: str) -> Observations:
    named = [kind if measure in measures else measure for measure in table.measure.categories]
    return replace(table, measure=table.measure.relabelled(named))


def _figures_of(table: Observations, measure: str) -> tuple[Array, Array]:
    """The usable figures of a measure, and their ages."""
    known = table.are(measure) & (table.values >= 0) & (table.values < HUGE)
    return table.values[known], table.ages()[known]


def _doubt_level_rates(table: Observations) -> Observations:
    if not is_level(*_figures_of(table, "rate")):
        return table
    return table.noting(
        Code.NOT_SHAPED_LIKE_FERTILITY,
        "The rates are about as high at the ends of the childbearing ages as in the middle. "
        "Check that they are fertility rates, and not cumulated or of something else.",
    )


def _refuse_conditional(table: Observations, titles: list[str]) -> None:
    labels = (label for d in table.dimensions if not d.column for label in d.present()[:MOST_TEXTS])
    for text in filter(words.CONDITIONAL.found_in, [*labels, *titles[:3]]):
        raise InputError(
            f"'{text[:80]}' marks conditional rates, which are per woman of one parity and do not "
            "add up to total fertility. Send rates per woman of any parity, or births and women. "
            "If the rates are per woman of any parity after all, set `values` to `rates`.",
            "/values",
        )


def _refuse_other_events(context: list[str]) -> None:
    """Refuse if the nearest unit is not per woman, or if other events are named and no births."""
    _refuse_if_any(list(filter(is_not_per_woman, list(filter(unit_in, context))[:1])))
    if not any(words.BIRTHS.found_in(text) or words.FERTILITY.found_in(text) for text in context):
        _refuse_if_any(list(filter(words.OTHER_EVENTS.found_in, context)))


def _refuse_if_any(headings: list[str]) -> None:
    if headings:
        raise InputError(
            f"The table is headed '{headings[0][:80]}', which is not the fertility of women by "
            "age. If its figures are rates, births or women all the same, say which in `values`.",
            "/values",
        )
