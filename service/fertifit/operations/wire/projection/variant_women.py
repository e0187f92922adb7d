"""Women who are given by variant, each of which goes with the scenario of its name.

Rows that name no variant hold for all, in the years for which a variant has none of its own.
"""

from collections.abc import Sequence

from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import age_ranges
from fertifit.data.keys import spelling
from fertifit.operations.wire.projection.scenarios import Variants
from fertifit.read.names import quoted
from fertifit_schemas.project_births import PopulationRow


def variants_among(rows: Sequence[PopulationRow]) -> list[str]:
    """In the order of their first rows. A name that every row has tells none apart."""
    names = {spelling(n or ""): n for n in reversed(dict.fromkeys(row.scenario for row in rows))}
    return [
        name.strip() for key, name in reversed(names.items()) if key and name and len(names) > 1
    ]


def women_of(rows: Sequence[PopulationRow], variant: str | None) -> Sequence[PopulationRow]:
    """None stands for women who are not by variant, and "" for the rows that name none."""
    if variant is None:
        return rows
    spelt = {name: spelling(name or "") for name in {row.scenario for row in rows}}
    own = [row for row in rows if spelt[row.scenario] == spelling(variant)]
    years = {row.year for row in own}
    return own + [row for row in rows if not spelt[row.scenario] and row.year not in years]


def matched(
    variants: Variants, rows: Sequence[PopulationRow], pointer: str
) -> tuple[dict[str, str | None], list[Notice]]:
    """By the name of each projection that has women, their variant, as `women_of` takes it."""
    names = [each.name for each in (variants.shared, *variants.scenarios)]
    if not (offered := {spelling(name): name for name in variants_among(rows)}):
        return dict.fromkeys(names), []
    found: dict[str, str | None] = {name: offered.get(spelling(name), "") for name in names}
    years = {own: {row.year for row in women_of(rows, own)} for own in found.values()}
    every = set().union(*years.values())
    for name in names[1:]:
        if (lacking := every - years[found[name]]) or not every:
            when = f" for {age_ranges(sorted(lacking))}" * bool(years[found[name]])
            raise InputError(
                f"The variant '{name}' has no women{when}. Those of the women are "
                f"{quoted(list(offered.values()))}. Name the variants alike in both tables, and "
                "give each the same years.",
                pointer,
            )
    if years[found[names[0]]] != every:
        del found[names[0]]
    unused = [name for name in offered.values() if name not in found.values()]
    message = f"The women of {quoted(unused)} were not used, as no variant has that name."
    return found, [Notice(Code.VARIANTS_UNMATCHED, message, routine=True)] if unused else []
