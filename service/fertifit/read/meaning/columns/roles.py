"""The stage that decides what each column holds."""

import re
from dataclasses import replace

from fertifit.core.errors import InputError
from fertifit.read.cells import year_in
from fertifit.read.meaning.column_roles import (
    BESIDE_BIRTHS,
    FERTILITY_MEASURES,
    KEY_ROLES,
    MEASURES,
    NOT_NEEDED,
    ColumnRoles,
)
from fertifit.read.meaning.columns.counts import check_counts, without_unnamed
from fertifit.read.meaning.columns.parities import settle_parities
from fertifit.read.meaning.columns.single_columns import (
    is_index,
    is_named_key,
    roles_across,
    roles_down,
)
from fertifit.read.meaning.errors import settle_error_columns
from fertifit.read.meaning.quantities import NoTotalError
from fertifit.read.meaning.results import spare_in_results
from fertifit.read.meaning.sexes import settle_sexes
from fertifit.read.meaning.shapes import are_alike, size_of
from fertifit.read.names import column_named, quoted
from fertifit.read.structure import Column, TableStructure
from fertifit.vocabulary import (
    birth_order_in,
    fold,
    is_of_errors,
    is_only_fertility,
    measure_in,
    plain,
    words,
)
from fertifit_schemas.read_table import ColumnRole, ReadOptions


def assign_roles(structure: TableStructure, options: ReadOptions) -> ColumnRoles:
    """Give every column a role: by the options, else by its header, else by its figures."""
    roles = _given_roles(structure, options)
    if structure.axis.direction == "across":
        roles = roles_across(roles, structure.age_level)
    else:
        roles = roles.with_role("age", [structure.columns[structure.axis.position]])
        roles = roles_down(roles.filled_down("age"), structure.grid.is_cube)
        roles = settle_error_columns(settle_parities(roles))
        roles = settle_sexes(roles if options.values else check_counts(roles))
        roles = _free_variants(roles)
        roles = _settle_values(_take_shares(roles, options))
        roles = without_unnamed(roles)
    roles = roles.filled_down(*KEY_ROLES)
    in_use = [c for c in roles.columns if c.name or any(c.distinct) or roles.of(c) == "age"]
    return replace(roles, columns=in_use)


def _given_roles(structure: TableStructure, options: ReadOptions) -> ColumnRoles:
    """The roles that the options name. A later one wins, but `key_columns` overrides none."""
    single: tuple[ColumnRole, ...] = ("width", "year", "cohort", "birth_order", *MEASURES)
    several: dict[str, ColumnRole] = {
        "value_columns": "values", "key_columns": "key", "ignore_columns": "unused",
    }  # fmt: skip
    asked = [(f"{role}_column", getattr(options, f"{role}_column"), role) for role in single]
    asked += [(o, name, role) for o, role in several.items() for name in getattr(options, o)]
    columns = structure.columns
    names = [column.name for column in columns]
    spare = {*BESIDE_BIRTHS, *spare_in_results(names)}
    given: dict[int, ColumnRole] = {c.position: "unused" for c in columns if c.name in spare}
    for option, name, role in asked:
        if not name:
            continue
        name = structure.spellings.get(name, name)
        # One level of the header names every column under it.
        chosen = [c.position for c in columns if fold(name) in map(fold, c.levels)]
        for position in chosen or [column_named(name, names, f"/{option}")]:
            if role != "key" or position not in given:
                given[position] = role
    return ColumnRoles(columns, given, frozenset(given), report=structure.report)


def _free_variants(roles: ColumnRoles) -> ColumnRoles:
    """`Low fertility` beside `Reference`, with figures of one size, is a variant and no measure."""
    named = roles.having(*FERTILITY_MEASURES)
    columns = [*named, *(c for c in roles.unnamed() if not words.OTHER_EVENTS.found_in(c.name))]
    if len(columns) < 2 or not all(is_only_fertility(c.name) for c in named):
        return roles
    is_free = not any(map(roles.is_given, named)) and are_alike(list(map(size_of, columns)))
    return roles.with_role("values", named) if is_free else roles


def _take_shares(roles: ColumnRoles, options: ReadOptions) -> ColumnRoles:
    """Percentages by age stand for rates, if there is nothing better and a total to share out."""
    totals = [c for c in roles.columns if words.TOTAL_FERTILITY.found_in(c.name) and c.is_numeric]
    totals = [c for c in totals if not words.SHARE.found_in(c.name) and not roles.is_given(c)]
    shares = [column for column in roles.unnamed() if words.SHARE.found_in(column.name)]
    labels = (label for column in roles.having("age") for label in column.distinct)
    has_total = totals or (shares and any(map(words.TOTAL_FERTILITY.found_in, labels)))
    is_needed = shares and has_total and not roles.having(*FERTILITY_MEASURES)
    if options.unit != "percent" and not is_needed:
        return roles
    return roles.with_role("rate", shares).with_role("unused", totals)


def _settle_values(roles: ColumnRoles) -> ColumnRoles:
    """Columns of figures without a familiar name are schedules only if no column has one."""
    unnamed, named = roles.unnamed(), roles.having(*FERTILITY_MEASURES)
    has_men = any(words.MALE.found_in(column.name) for column in unnamed)
    if named and all(_says_only_women(c, roles) for c in named) and (has_men or len(named) > 1):
        # "Females" beside "Males" is a sex, and tells nothing of what is counted.
        return roles.with_role("values", named)
    by_order = [column for column in named if birth_order_in(column.name, bare=False)]
    generic = [column for column in unnamed if words.VALUE.found_in(column.name)]
    if by_order:
        # "Total" beside "B1" and "B2" is of the same measure as they are.
        totals = [column for column in unnamed if words.TOTAL.is_all_of(column.name)]
        roles = roles.with_role(roles.by_position[by_order[0].position], totals)
    elif generic and not named:
        roles = roles.with_role("unused", [c for c in unnamed if c not in generic])
    others = [column for column in roles.unnamed() if measure_in(column.name) == "other"]
    # Those that look like errors, and are still here, were found to be places.
    others = [column for column in others if not is_of_errors(column.name)]
    events = [column for column in others if words.OTHER_EVENTS.found_in(column.name)]
    if not named and 2 * len(others) < len(unnamed):
        # A word such as "share" may be part of the name of a place.
        others = events
    roles = roles.with_role("unused", others)
    if not roles.having(*FERTILITY_MEASURES, "values"):
        return _take_last_resort(roles, has_others=bool(others))
    return roles.without_using(events if named else others, NOT_NEEDED, routine=True)


def _says_only_women(column: Column, roles: ColumnRoles) -> bool:
    """Whether the header names women, and neither a population nor a year."""
    is_counted = re.search(r"pop|expos|years", plain(column.name)) or year_in(column.name)
    is_women = roles.of(column) == "exposure" and words.FEMALE.found_in(column.name)
    return is_women and not is_counted and not roles.is_given(column)


def _take_last_resort(roles: ColumnRoles, has_others: bool) -> ColumnRoles:
    """With no other figures, use the last column that was taken for a code, or refuse."""
    spare = [c for c in roles.having("key") if c.is_numeric and not roles.is_given(c)]
    spare = [c for c in spare if not is_named_key(c) and not is_index(c)]
    if has_others or not spare:
        names = [c.title for c in roles.columns if roles.of(c) != "age" and c.sample]
        raise (NoTotalError if any(map(words.SHARE.found_in, names)) else InputError)(
            "No column holds fertility rates, births or women. If one of these does, name it in "
            f"`rate_column`, `births_column` or `exposure_column`: {quoted(names) or 'none'}. "
            "For percentages of total fertility, set `unit` to `percent`.",
            "/rate_column",
        )
    return roles.with_role("values", spare[-1:])
