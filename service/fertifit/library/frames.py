"""Data frames in and out, through narwhals, so that no frame library is a dependency."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from typing import Any, Literal

import narwhals.stable.v2 as nw

from fertifit.core.errors import InputError
from fertifit.read import Grid, Table, grid_of_columns, names_ages, value_text, year_in

Library = Literal["pandas", "polars", "pyarrow"]
_TEXTS = ("label", "model", "scenario", "objection", "warnings", "warning_messages")
Column = tuple[tuple[object, ...], Any]
"""A header, with a part for each of its levels, and a narwhals series."""


@dataclass(frozen=True)
class FrameOrigin:
    """What `to_frame` needs to give keys back as the caller has them, so that a merge works.

    Attributes:
        library: That of the caller's frame.
        columns: By header, each distinct value of a column of keys, as a series of that library.
    """

    library: str
    columns: Mapping[str, Any]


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


def origin_of(columns: Sequence[Column], keys: set[str]) -> FrameOrigin | None:
    """Remember the columns that became these keys, and no more of the frame."""
    kept = {}
    for header, series in columns:
        if (name := " ".join(filter(None, map(value_text, header)))) in keys:
            values = _values(series)
            rows = list({value_text(value): row for row, value in enumerate(values)}.values())
            try:
                distinct = series[rows]
            except NotImplementedError:
                # pyarrow can neither pick from a `string_view` nor join on one.
                distinct = _series([values[row] for row in rows], str(series.implementation), True)
            kept[name] = distinct.to_native()
    return FrameOrigin(str(columns[0][1].implementation), kept) if columns else None


def frame_of(table: Table, origin: FrameOrigin | None, library: Library | None) -> Any:
    """The table as a frame, with the caller's keys first."""
    backend = library or (origin.library if origin else _installed())
    if find_spec(backend) is None:
        raise InputError(f"{backend} is not installed. Install it, or name another.", "/library")
    records = list(table.warned_records())
    warned = ("warnings", "warning_messages") if table.name != "warnings" else ()
    names = dict.fromkeys([*table.key_columns.values(), *table.columns, *warned])
    own = origin.columns if origin else {}
    keys = {column: key for key, column in table.key_columns.items()}
    columns = {}
    for name in names:
        cells = [record.get(name) for record in records]
        if name in keys:
            columns[name] = _key_column(cells, own.get(keys[name]), backend)
        else:
            columns[name] = _series(cells, backend, is_text=name in _TEXTS)
    # Side by side, since `from_dict` would turn pandas' categories into text.
    frames = [series.alias(name).to_frame() for name, series in columns.items()]
    return nw.concat(frames, how="horizontal").to_native()


def _installed() -> str:
    for library in ("pandas", "polars"):
        if find_spec(library):
            return library
    raise ImportError("`to_frame` needs pandas or polars. Install one, or use `to_csv`.")


def _key_column(cells: list[Any], own: Any, backend: str) -> Any:
    """The caller's own values, in their own type. Failing that, whole numbers or text."""
    texts = [value_text(cell) for cell in cells]
    if own is not None:
        series = nw.from_native(own, series_only=True)
        values = _values(series)
        places = {value_text(value): place for place, value in enumerate(values)}
        # The reader shortens a date to its year.
        places = {str(year_in(text)): place for text, place in places.items()} | places
        if places.keys() >= set(texts):
            if str(series.implementation) != backend:
                return _series([values[places[text]] for text in texts], backend)
            taken = series[[places[text] for text in texts]]
            return nw.maybe_reset_index(taken)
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
