"""A reading's layout: saved, laid under the options of a later file, and held against it."""

import json
import re
from typing import Any

from pydantic import ValidationError

from fertifit.core.errors import InputError
from fertifit.read.assemble import Assembled, Sheet
from fertifit.read.cells import age_in
from fertifit.read.formats import Grid
from fertifit.read.meaning import MEASURES
from fertifit.read.names import quoted
from fertifit.vocabulary import fold, plain
from fertifit_schemas.read_table import Key, Layout, ReadOptions

_YEAR = re.compile(r"(?:19|20|21)\d\d(?:\W\d\d(?:\d\d)?\b)?")
# These hold for one year's file, or for one use of it.
_NOT_SAVED = {"year", "tfr", "as_population", "lookup"}
_WOMENS = "women's "
SAME_SIZE = 30
"""By judgement: a year moves the highest figure by less than this factor, a new unit by more."""


def layout_of(assembled: Assembled, options: ReadOptions) -> Layout:
    """What would read a file of the same kind without a guess."""
    sheet = assembled.sheet
    settled = {
        "ages": sheet.structure.axis.direction,
        "sheet": sheet.name * (not _YEAR.search(sheet.name)),
    }
    given = options.model_dump(exclude_defaults=True, exclude=_NOT_SAVED)
    terms = [
        Key(name, str(each))
        for name, value in (settled | dict(assembled.report.guesses) | given).items()
        for each in (value if isinstance(value, list) else [value])
        if each not in (None, "") and not (name.endswith("select") and _is_of_years(str(each)))
    ]
    features = {("figures", assembled.holds), *_features(sheet, "")}
    features |= {("age", each.age_definition) for each in assembled.series}
    features |= _features(sheet.women, _WOMENS) if sheet.women else set()
    listed = [Key(*feature) for feature in sorted(features)]
    return Layout(options=terms, features=listed, highest=sheet.highest)


def _is_of_years(term: str) -> bool:
    return _YEAR.match(term.partition("=")[2].strip()) is not None


def _features(sheet: Sheet, whose: str) -> set[tuple[str, str]]:
    """Columns of years and of ages come and go, so each kind is named once."""
    features: set[tuple[str, str]] = {(f"{whose}unit", sheet.unit)} if sheet.unit else set()
    for column in sheet.roles.columns:
        role = sheet.roles.of(column)
        name = fold(column.name) if role in MEASURES or not age_in(column.name) else "an age"
        use = role if role in (*MEASURES, "values", "age") else "other"
        features.add((f"{whose}{use} column", _YEAR.sub("a year", name)[:200] or "no name"))
    return features


def layout_in(data: bytes | Grid) -> Layout:
    """From its own JSON, or that of a whole answer."""
    try:
        saved = json.loads(data) if isinstance(data, bytes) else {}
        return Layout.model_validate(saved.get("layout", saved))
    except (ValueError, AttributeError, RecursionError):
        detail = "This is not a saved layout. Give a file from `fertifit read --save-layout`."
        raise InputError(detail, "/layout") from None


def with_layout(options: ReadOptions, layout: Layout) -> ReadOptions:
    """The saved options, but for those that are given. Terms of `select` go key by key."""
    given = options.model_dump(exclude_defaults=True)
    chosen = {
        (name, plain(term.partition("=")[0]))
        for name in ("select", "exposure_select")
        for term in given.get(name, ())
    }
    saved: dict[str, Any] = {}
    for name, value in ((key.name, key.value) for key in layout.options):
        if not isinstance(getattr(options, name, None), list):
            saved[name] = value
        elif name.endswith("select") and (name, plain(value.partition("=")[0])) not in chosen:
            given[name] = [*given.get(name, ()), value]
        else:
            saved.setdefault(name, []).append(value)
    try:
        return ReadOptions.model_validate(saved | given)
    except ValidationError as error:
        option = error.errors()[0]["loc"][0]
        detail = f"The layout's option '{option}' is not valid. Save the layout again."
        raise InputError(detail, "/layout") from None


def changed_layout(how: str) -> InputError:
    """The refusal of a file that differs from its saved layout."""
    remedy = "Read it without `layout`, check the reading, and save its layout anew."
    return InputError(f"The file does not fit the saved layout. {how} {remedy}", "/layout")


def require_layout(saved: Layout, found: Layout) -> None:
    """Refuse a file that was read otherwise than the one whose layout was saved."""
    had_women, has_women = (
        any(key.name.startswith(_WOMENS) for key in each.features) for each in (saved, found)
    )
    if had_women and not has_women:
        detail = "The layout was saved with a second file, of women. Give it as `exposure=FILE`."
        raise InputError(detail, "/layout")
    differences = [
        f"It {verb} {quoted([f'{key.name}: {key.value}' for key in keys])}."
        for verb, ours, theirs in (("lacks", saved, found), ("now has", found, saved))
        if (keys := [key for key in ours.features if key not in theirs.features])
    ]
    if not saved.highest / SAME_SIZE <= found.highest <= saved.highest * SAME_SIZE:
        differences.append(f"Its figures reach {found.highest:,.6g}, not {saved.highest:,.6g}.")
    if differences:
        raise changed_layout(" ".join(differences))
