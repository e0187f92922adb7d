"""Standard errors of rates, as columns or as labels, and the limits that are not used."""

import re
from collections.abc import Sequence
from dataclasses import replace

from fertifit.core.notices import Code
from fertifit.read.meaning.column_roles import ColumnRoles
from fertifit.read.meaning.figures import Figures
from fertifit.read.meaning.observations import MOST_LABELS, Observations
from fertifit.read.names import quoted
from fertifit.read.report import Report
from fertifit.read.structure import Column
from fertifit.vocabulary import is_of_errors, is_standard_error, measure_in, plain, words


def settle_error_columns(roles: ColumnRoles) -> ColumnRoles:
    """Give columns of standard errors their role, and leave out those of limits with a notice."""
    names = _of_errors([column.name for column in roles.having("rate", "values")])
    suspects = [column for column in roles.unnamed() if column.name in names]
    rates = _columns_of_rates(roles, suspects)
    errors = [column for column in suspects if is_standard_error(column.name)]
    if roles.having("standard_error") or not 0 < len(errors) <= len(rates):
        errors = []
    errors = [column for column in errors if not _is_of_counts(column.name)]
    unused = [column for column in suspects if column not in errors]
    roles = roles.with_role("standard_error", errors).with_role("unused", unused)
    has_errors = bool(roles.having("standard_error"))
    return roles.reporting(_say_unused([column.title for column in unused], has_errors))


def _columns_of_rates(roles: ColumnRoles, suspects: Sequence[Column] = ()) -> list[Column]:
    """Without any, the births stand for the rates that they give."""
    others = [c for c in roles.having("values") if c not in suspects]
    plausible = [c for c in others if roles.is_given(c) or measure_in(c.name) != "other"]
    return roles.having("rate") or roles.having("births") or plausible


def _of_errors(labels: list[str]) -> list[str]:
    """The labels of errors and limits. Beside `NO`, or among many names, `SE` is a country."""
    suspects = list(filter(is_of_errors, labels))
    codes = [label for label in labels if re.fullmatch("[A-Z]{2}", label)]
    is_stray = 3 * len(suspects) < len(labels) and "rate" not in map(measure_in, labels)
    are_places = is_stray or not set(codes) <= set(suspects)
    return [label for label in suspects if not (are_places and label in codes)]


def _is_of_counts(label: str) -> bool:
    rest = words.STANDARD_ERROR.pattern.sub("", plain(label))
    return measure_in(rest) == "births" and not words.RATE.found_in(label)


def _say_unused(names: Sequence[str], has_errors: bool) -> Report:
    if not names:
        return Report()
    advice = (
        " To have a survey's noise in the intervals, give the rates' standard errors in a column, "
        "and name it in `standard_error_column`. A 95% interval is 3.92 standard errors wide."
    )
    message = f"The errors or limits in {quoted(names)} were not used."
    return Report.of(Code.ERRORS_UNUSED, message + advice * (not has_errors), routine=has_errors)


def errors_under_rates(figures: Figures, roles: ColumnRoles) -> Figures:
    """Give each column of standard errors the header of its rates, so that the two meet."""
    errors, rates = roles.having("standard_error"), _columns_of_rates(roles)
    if not errors or not rates:
        return figures
    named = [[(column.position, column.name) for column in kind] for kind in (errors, rates)]
    partners = _partners(*named)
    levels = {column.position: column.levels for column in rates}
    columns = [
        each._replace(column=replace(each.column, levels=levels[partners[each.column.position]]))
        if each.column.position in partners
        else each
        for each in figures.columns
    ]
    return replace(figures, columns=columns)


def _partners(
    errors: Sequence[tuple[int, str]], rates: Sequence[tuple[int, str]]
) -> dict[int, int]:
    """For the place of each error, that of its rate: by the words they share, then by order."""
    free = {place: set(plain(name).split()) for place, name in rates}
    partners = {}
    for place, name in errors[: len(rates)]:
        own = set(plain(name).split())
        # With an error for every rate the two keep one order; otherwise an error follows its rate.
        order = {p: p if len(errors) == len(rates) else (place - p) % 2**20 for p in free}
        best = min((-len(own & said), order[p], p) for p, said in free.items())[2]
        partners[place] = best
        del free[best]
    return partners


def settle_error_labels(table: Observations) -> Observations:
    """Do the same where a label, such as `Standard error` beside `Estimate`, tells them apart."""
    for place in range(len(table.dimensions)):
        dimension = table.dimensions[place]
        labels = dimension.present(table.are("rate", "values"))
        is_other = words.PLACE.found_in(dimension.name) or words.VARIANT.found_in(dimension.name)
        if dimension.role != "key" or is_other or len(labels) > MOST_LABELS:
            continue
        suspects = _of_errors(labels)
        rest = [label for label in labels if label not in suspects]
        rates = [label for label in rest if measure_in(label) == "rate"]
        rates = rates or [label for label in rest if not measure_in(label)]
        if suspects and rest:
            table = _part_errors(table, place, suspects, rates)
    return table


def _part_errors(
    table: Observations, place: int, suspects: list[str], rates: list[str]
) -> Observations:
    dimension = table.dimensions[place]
    labels = dimension.categories
    errors = [label for label in suspects if is_standard_error(label) and not _is_of_counts(label)]
    partners = _partners(*([(labels.index(x), x) for x in kind] for kind in (errors, rates)))
    used = [labels[code] for code in partners]
    unused = [label for label in suspects if label not in used]
    relabelled = dimension.relabelled([labels[partners.get(i, i)] for i in range(len(labels))])
    is_rate = table.are("rate", "values")
    table = table.measuring(is_rate & dimension.each(used.__contains__), "standard_error")
    table = table.with_dimension(place, relabelled)
    table = table.without(is_rate & dimension.each(unused.__contains__), "error_bounds", dimension)
    return table.reporting(_say_unused(unused, has_errors=bool(used)))
