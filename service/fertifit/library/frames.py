"""Data frames in and out, through narwhals, so that no frame library is a dependency."""

from collections.abc import Container, Sequence
from importlib.util import find_spec
from itertools import count
from typing import Any, Literal

import narwhals.stable.v2 as nw
import numpy as np

from fertifit.core.errors import InputError
from fertifit.data import Values, listed
from fertifit.present.tables import Tidy
from fertifit.read import Grid, grid_of_columns, names_ages, value_text, year_in

Library = Literal["pandas", "polars", "pyarrow"]
_TEXTS = ("label", "model", "scenario", "objection", "warnings", "warning_messages")
Column = tuple[tuple[object, ...], Any]
"""A header, with a part for each of its levels, and a narwhals series."""


def is_frame(value: object) -> bool:
    """Whether it is a frame, eager or lazy, or a pandas series, whose index may hold the ages."""
    found = nw.from_native(value, pass_through=True, allow_series=True)
    return isinstance(found, nw.DataFrame | nw.LazyFrame) or _is_pandas(value)


def _is_pandas(value: object) -> bool:
    return nw.dependencies.is_pandas_like_dataframe(value) or (
        nw.dependencies.is_pandas_like_series(value)
    )


def columns_of(frame: Any) -> list[Column]:
    """The columns of a frame, led by any levels of a pandas index that carry information."""
    if not _is_pandas(frame):
        found = nw.from_native(frame)
        eager = found.collect() if isinstance(found, nw.LazyFrame) else found
        return [((name,), eager[name]) for name in eager.columns]
    if nw.dependencies.is_pandas_like_series(frame):
        frame = frame.to_frame("value" if frame.name is None else frame.name)
    levels = [name for name in frame.columns.names if name is not None]
    if levels and all(frame.index.names) and frame.columns.is_unique:
        # A pivot table. In long form, its levels keep their names.
        return columns_of(frame.stack(levels, future_stack=True).dropna(how="all"))
    headers = [name if isinstance(name, tuple) else (name,) for name in frame.columns]
    # By position, since pandas allows two columns of one name.
    columns = [(header, frame.iloc[:, place]) for place, header in enumerate(headers)]
    of_index = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    # Unnamed numbers are what is left of row numbers, unless the ages are nowhere else.
    has_ages = names_ages([value_text(part) for header in headers for part in header])
    index = [
        ((level.name,), level.to_series())
        for level in of_index
        if (level.name,) not in headers
        if level.name is not None or level.dtype.kind not in "iu" or (not has_ages and level.min())
    ]
    return [
        (header, nw.from_native(series.reset_index(drop=True).rename("key"), series_only=True))
        for header, series in (*index, *columns)
    ]


def grid_of(columns: Sequence[Column]) -> Grid:
    """The cells that the reader takes."""
    return grid_of_columns([header for header, _ in columns], (_values(s) for _, s in columns))


def values_in(column: Any) -> Any:
    """The values of a series. Anything else is left as it is."""
    found = nw.from_native(column, pass_through=True, series_only=True)
    return _values(found) if isinstance(found, nw.Series) else column


def _values(series: Any) -> list[object]:
    """With None for each library's own mark of a missing value."""
    values: list[object] = series.to_list()
    for place in series.is_null().to_numpy().nonzero()[0].tolist():
        values[place] = None
    return values


def distinct_keys(columns: Sequence[Column], keys: Container[str]) -> list[Column]:
    """What `to_frame` needs to give keys back as the caller has them, so that a merge works.

    That is each distinct value of the columns that became these keys, and no more of the frame. Any
    other column only tells the frame's library.
    """
    kept = []
    for header, series in columns:
        values = _values(series if _name_of(header) in keys else series.head(0))
        # Equal values may differ in type, as 1 and True do, and so in their text.
        rows = list(
            dict(zip(zip(map(type, values), values, strict=True), count(), strict=False)).values()
        )
        try:
            kept.append((header, series[rows]))
        except NotImplementedError:
            # pyarrow can neither pick from a `string_view` nor join on one.
            kept.append(
                (header, _series([values[n] for n in rows], str(series.implementation), True))
            )
    return kept


def _name_of(header: tuple[object, ...]) -> str:
    return " ".join(filter(None, map(value_text, header)))


def frame_of(table: Tidy, own: Sequence[Column], library: Library | None) -> Any:
    """The table as a frame, with the caller's keys first. `own` are their `distinct_keys`."""
    backend = library or (str(own[0][1].implementation) if own else _installed())
    if find_spec(backend) is None:
        raise InputError(f"{backend} is not installed. Install it, or name another.", "/library")
    by_name = {_name_of(header): series for header, series in own}
    keys = {column: by_name.get(key) for key, column in table.key_columns.items()}
    frames = []
    for name in dict.fromkeys([*keys, *table.columns]):
        values, places = table.columns[name]
        if name in keys:
            series = _key_column(listed(values), keys[name], backend)
        elif values.dtype == object:
            series = _series(values.tolist(), backend, is_text=name in _TEXTS)
        else:
            series = _numbers(values, backend)
        series = series if places is None else series[places]
        frames.append(nw.maybe_reset_index(series).alias(name).to_frame())
    # Side by side, since `from_dict` would turn pandas' categories into text.
    return nw.concat(frames, how="horizontal").to_native()


def _numbers(values: Values, backend: Any) -> Any:
    """A copy, so that a change to the frame leaves the result alone."""
    if values.dtype.kind != "f":
        return nw.new_series("column", values.copy(), backend=backend)
    series = nw.new_series("column", np.where(np.isfinite(values), values, np.nan), backend=backend)
    return series if backend == "pandas" else series.fill_nan(None)


def _installed() -> str:
    for library in ("pandas", "polars"):
        if find_spec(library):
            return library
    raise ImportError("`to_frame` needs pandas or polars. Install one, or use `to_csv`.")


def _key_column(cells: list[Any], own: Any, backend: str) -> Any:
    """The caller's own values, in their own type. Failing that, whole numbers or text."""
    texts = [value_text(cell) for cell in cells]
    if own is not None:
        values = _values(own)
        places = {value_text(value): place for place, value in enumerate(values)}
        # The reader shortens a date to its year.
        places = {str(year_in(text)): place for text, place in places.items()} | places
        if places.keys() >= set(texts):
            if str(own.implementation) != backend:
                return _series([values[places[text]] for text in texts], backend)
            return own[[places[text] for text in texts]]
    # A code such as 01 must keep its nought.
    are_whole = all(not t or (t.isdecimal() and len(t) < 16 and str(int(t)) == t) for t in texts)
    return _series([(int(t) if are_whole else t) if t else None for t in texts], backend, True)


def _series(cells: list[Any], backend: Any, is_text: bool = False) -> Any:
    """A column that is all null is of numbers, unless it `is_text`."""
    kinds = set(map(type, cells))
    has_nulls, kinds = type(None) in kinds, kinds - {type(None)}
    dtype: Any = None
    if not kinds:
        dtype = nw.String if is_text and backend != "pandas" else None if is_text else nw.Float64
    elif kinds == {int, float} or (kinds == {int} and has_nulls and backend == "pandas"):
        dtype = nw.Float64
    elif str in kinds and len(kinds) > 1:
        cells = [None if cell is None else str(cell) for cell in cells]
    if dtype == nw.Float64:
        cells = [cell if cell is None else float(cell) for cell in cells]
    return nw.new_series("column", cells, dtype, backend=backend)
