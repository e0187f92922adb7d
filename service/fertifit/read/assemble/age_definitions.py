"""The stage that gives each series its definition of age: completed, or reached in the year."""

from collections.abc import Iterable
from dataclasses import replace

from fertifit.core.notices import Code
from fertifit.read.assemble.series import SeriesSet
from fertifit.read.structure import TableStructure
from fertifit.vocabulary import age_definitions_in, words
from fertifit_schemas.common import AgeDefinition
from fertifit_schemas.read_table import ReadOptions


def define_ages(
    gathered: SeriesSet, structure: TableStructure, age_is_reached: bool, options: ReadOptions
) -> SeriesSet:
    """Take the caller's definition, else that of a series' labels, else that of the whole table.

    `age_is_reached` is that of `Keyed`. Where nothing tells, age is completed age.
    """
    if options.age_definition:
        series = [replace(one, age_definition=options.age_definition) for one in gathered.series]
        return replace(gathered, series=series)
    # Births of the year before a census came, on average, as early as those of an age reached.
    # The women themselves are counted by completed age.
    has_births = any(one.figures.get(m) for one in gathered.series for m in ("rate", "births"))
    stated = _stated(structure, age_is_reached, has_births and not options.as_population)
    default: AgeDefinition = "reached" if stated == {"reached"} else "completed"
    labels = {label for one in gathered.series for label in one.labels}
    said = {label: age_definitions_in(label) for label in labels}
    series, is_assumed = [], False
    for one in gathered.series:
        own = {definition for label in one.labels for definition in said[label]}
        is_assumed |= len(own) != 1 and len(stated) != 1
        meant = own.pop() if len(own) == 1 else default
        series.append(one if meant == one.age_definition else replace(one, age_definition=meant))
    defined = replace(gathered, series=series, age_is_assumed=is_assumed)
    if is_assumed and stated:
        return defined.noting(
            Code.AGE_DEFINITION_UNCLEAR,
            "The file mentions both completed age and age reached in the year; completed age "
            "was taken. If that is wrong, set `age_definition` to `reached`.",
        )
    return defined


def _stated(
    structure: TableStructure, age_is_reached: bool, has_births: bool
) -> set[AgeDefinition]:
    """The definitions given by the nearest source that gives any."""

    def said_in(texts: Iterable[str]) -> set[AgeDefinition]:
        texts = list(texts)
        if has_births and any(map(words.AT_CENSUS.found_in, texts)):
            return {"reached"}
        return {definition for text in texts for definition in age_definitions_in(text)}

    # A note may run over two lines.
    notes = (" ".join(structure.notes[i : i + 2]) for i in range(len(structure.notes)))
    implied: set[AgeDefinition] = {"reached"} if age_is_reached else set()
    return said_in([structure.axis.name]) or implied or said_in(structure.titles) or said_in(notes)
