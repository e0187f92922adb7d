"""The stage that settles whether each figure is a rate, births or women."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.tables.meaning.column_roles import FERTILITY_MEASURES
from fertifit.tables.meaning.multipliers import counts_in_ones, stated_units
from fertifit.tables.meaning.observations import HUGE, MOST_LABELS, Dimension, Observations
from fertifit.tables.meaning.sexes import doubt_sexes, is_sex
from fertifit.tables.meaning.shapes import Kind, is_level, measure_of
from fertifit.tables.structure import MOST_TEXTS, TableStructure
from fertifit.tables.vocabulary import Measure, measure_in, words
from fertifit_schemas.read_table import ReadOptions

_GIVEN: dict[str, Kind] = {"rates": "rate", "births": "births", "women": "exposure"}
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
    table: Observations, structure: TableStructure, options: ReadOptions
) -> Measured:
    """Go by the headers, then a column such as `indicator`, then the titles, then the figures."""
    titles = structure.titles
    table, hints = _measures_from_labels(table)
    table.require_figures()
    constants = [labels[0] for d in table.dimensions if len(labels := d.present()) == 1]
    if options.values:
        table, is_guessed = _as_given(table, _GIVEN[options.values]), False
    else:
        context = [*hints[:MOST_TEXTS], *constants, *titles]
        table, is_guessed = _name_the_rest(table, context, options)
        table = _doubt_level_rates(table)
    if not options.exposure_column:
        table = doubt_sexes(table, titles)
    return Measured(counts_in_ones(table, titles), stated_units(table), constants, is_guessed)


def _measures_from_labels(table: Observations) -> tuple[Observations, list[str]]:
    """Use a column such as `indicator`. Also returns the labels that only hint at one measure."""
    hints: list[str] = []
    for place in range(len(table.dimensions)):
        dimension = table.dimensions[place]
        if not table.are("values").any() or not (found := _measures_named_in(dimension)):
            continue
        kinds = set(found.values()) & set(FERTILITY_MEASURES)
        has_others = len(kinds) > 1 or ("rate" in kinds and len(found) > 1)
        unwanted = {
            label
            for label, kind in found.items()
            if kind == "other" or (not kind and has_others and not _is_part(label, len(kinds)))
        }
        table = table.without(dimension.each(unwanted.__contains__), "other_measure", dimension)
        if len(kinds) == 1:
            hints += [label for label, kind in found.items() if kind in kinds]
            continue
        dimension = replace(table.dimensions[place], names_measures=True)
        named = [found.get(label) or "values" for label in dimension.categories]
        table = table.with_dimension(place, dimension)
        table = replace(table, measure=Dimension.of("measure", named, dimension.codes))
    # "Statistics of births" says less than "Births per 1,000 women".
    return table, sorted(hints, key=lambda hint: measure_in(hint) != "rate")


def _measures_named_in(dimension: Dimension) -> dict[str, Measure | None]:
    """The measure of each label, if the dimension lists measures; otherwise nothing."""
    labels = dimension.present()
    if dimension.role != "key" or len(labels) > MOST_LABELS or is_sex(dimension):
        return {}
    found = {label: measure_in(label) for label in labels}
    is_mostly_named = 2 * sum(map(bool, found.values())) >= len(found)
    lists_rates = not words.PLACE.found_in(dimension.name) and any(
        kind == "rate" and (words.FERTILITY.found_in(label) or words.BIRTHS.found_in(label))
        for label, kind in found.items()
    )
    has_fertility = any(kind in FERTILITY_MEASURES for kind in found.values())
    return found if has_fertility and (is_mostly_named or lists_rates) else {}


def _is_part(label: str, measures: int) -> bool:
    """Beside a single measure, an empty label or a total is of that measure too."""
    return measures == 1 and (not label or words.TOTAL.is_all_of(label))


def _as_given(table: Observations, kind: Kind) -> Observations:
    """Keep the figures of the caller's measure, or, if none is named so, take all for it."""
    kinds = set(table.measure.present()) - {"weight"}
    if kind in kinds and "values" not in kinds:
        table = table.without(~table.are(kind, "weight"), "other_measure", table.measure)
    return _renamed(table, kinds, kind)


def _name_the_rest(
    table: Observations, context: list[str], options: ReadOptions
) -> tuple[Observations, bool]:
    """Give one measure to the figures that have none, and say whether it is a mere guess."""
    kinds = set(table.measure.present()) - {"weight"}
    if kinds <= {"values", "rate"} and not options.rate_column:
        _refuse_other_events(context)
    if "values" not in kinds:
        return table, False
    if options.unit:
        return _renamed(table, {"values"}, "rate"), False
    kind, is_guessed = measure_of(*_figures_of(table, "values"), context)
    if is_guessed:
        table = table.noting(
            Code.VALUES_GUESSED,
            f"Nothing in the file says what the figures are. They were read as {_GUESSED_AS[kind]}."
            " If that is wrong, set `values` to `rates`, `births` or `women`.",
        )
    return _renamed(table, {"values"}, kind), is_guessed


def _renamed(table: Observations, measures: set[str], kind: Kind) -> Observations:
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


def _refuse_other_events(context: list[str]) -> None:
    if any(words.BIRTHS.found_in(text) or words.FERTILITY.found_in(text) for text in context):
        return
    for text in filter(words.OTHER_EVENTS.found_in, context):
        raise InputError(
            f"The table is headed '{text[:80]}', which is not fertility. If its figures are "
            "rates, births or women all the same, say which in `values`.",
            "/values",
        )
