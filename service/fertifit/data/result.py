"""Result: the answer of an operation, from which every form of output is made."""

from collections.abc import Sequence
from typing import Any, Self

from pydantic import BaseModel

from fertifit.data.shapes import shapes_of
from fertifit.data.table import NULL, Nested, Table, is_nested, listed
from fertifit_schemas.common import Notice, Request

_READ_ONLY = (
    "A result cannot be changed, since its tables would not follow. Take a copy with its "
    "`to_model()`, or with `list` or `sorted`."
)


class _Items(list[Any]):
    """One of a result's lists."""

    def _refuse(self, *_: Any, **__: Any) -> Any:
        raise TypeError(_READ_ONLY)

    append = extend = insert = pop = remove = clear = sort = reverse = _refuse
    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return _Items, (list(self),)


class Result:
    """One row of a table. Its attributes are the fields of its kind, made when they are asked for.

    One that holds further tables, such as a fit or a projected year, is a result in its turn. Any
    other is an instance of the schemas.
    """

    def __init__(self, table: Table, place: int = 0) -> None:
        self._table, self._place = table, place

    @classmethod
    def of(cls, response: "BaseModel | Result") -> Self:
        """The same figures as a result, such as those of a response that was loaded from JSON."""
        if isinstance(response, Result):
            return cls(response._table, response._place)
        return cls(Table.of_objects(type(response), [response]))

    @property
    def schema(self) -> Any:
        """The class in `fertifit_schemas` that describes its fields."""
        return self._table.kind

    def as_table(self) -> Table:
        """Itself, as a table of one row."""
        return self._table.take(slice(self._place, self._place + 1))

    def with_warnings(self, warnings: Sequence[Notice]) -> Self:
        """The same result, with these in place of its own."""
        return type(self)(self.as_table().changed(warnings=[list(warnings)]))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._table.columns:
            raise AttributeError(f"'{type(self).__name__}' object has no attribute {name!r}")
        column, place = self._table[name], self._place
        value = vars(self)[name] = (
            self._within(column, shapes_of(self.schema)[name].is_list)
            if type(column) is Nested
            else listed(column[place : place + 1])[0]
        )
        return value

    def __setattr__(self, name: str, value: Any) -> None:
        if not name.startswith("_"):
            raise AttributeError(_READ_ONLY)
        super().__setattr__(name, value)

    def _within(self, column: Nested, is_list: bool) -> Any:
        table, start, count = column.table, *(int(each[self._place]) for each in column[1:])
        if count == NULL:
            return None
        if is_result(table.kind):
            items = [self._part(table, place) for place in range(start, start + count)]
        else:
            items = table.take(slice(start, start + count)).objects()
        return _Items(items) if is_list else items[0]

    def _part(self, table: Table, place: int) -> "Result":
        return Result(table, place)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._table.columns]

    def __eq__(self, other: object) -> bool:
        """A result equals the response that its own JSON loads as. `about` does not count."""
        if not isinstance(other, Result | BaseModel):
            return NotImplemented
        ours, theirs = (Result.of(each).to_model() for each in (self, other))
        for model in (ours, theirs):
            if hasattr(model, "about"):
                model.about = None
        return bool(ours == theirs)

    __hash__ = None  # type: ignore[assignment]

    def __repr__(self) -> str:
        fields = (f"{name}={getattr(self, name)!r}" for name in self._table.columns)
        return f"{self.schema.__name__}({', '.join(fields)})"

    def to_model(self) -> Any:
        """The whole of it, as an instance of its `schema`."""
        return self.as_table().objects()[0]

    def model_dump(self, **options: Any) -> dict[str, Any]:
        """As dicts and lists. The options are pydantic's."""
        dumped: dict[str, Any] = self.to_model().model_dump(**options)
        return dumped

    def model_dump_json(self, **options: Any) -> str:
        """As the JSON of its route. The options are pydantic's."""
        text: str = self.to_model().model_dump_json(**options)
        return text


def is_result(kind: Any) -> bool:
    """Whether it holds further tables. A schedule goes back into requests, and so is none."""
    return not issubclass(kind, Request) and any(map(is_nested, shapes_of(kind).values()))
