"""What the fields of the wire's objects hold, as their annotations say."""

from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, NamedTuple, Union, get_args, get_origin

from pydantic import BaseModel


class Shape(NamedTuple):
    """One field.

    Attributes:
        kind: The type of its value, or of its items: a class or a `Literal`.
        is_list: Whether it is a list.
        may_be_null: Whether it may be None.
        default: Its value where none is given; `MISSING` if one must be.
    """

    kind: Any
    is_list: bool = False
    may_be_null: bool = False
    default: Any = MISSING

    @property
    def is_object(self) -> bool:
        """Whether its value, or each of its items, has fields of its own."""
        kind = self.kind
        return isinstance(kind, type) and (is_dataclass(kind) or issubclass(kind, BaseModel))

    @property
    def is_scalar(self) -> bool:
        """Whether it holds one value, and so fits in a cell or in a query."""
        return not (self.is_list or self.is_object)


@cache
def shapes_of(kind: Any) -> dict[str, Shape]:
    """The fields of a pydantic model or a dataclass, in order."""
    if is_dataclass(kind):
        return {f.name: shape_of(f.type)._replace(default=f.default) for f in fields(kind)}
    return {
        name: shape_of(f.annotation)._replace(
            default=MISSING if f.is_required() else f.get_default(call_default_factory=True)
        )
        for name, f in kind.model_fields.items()
    }


def shape_of(annotation: Any) -> Shape:
    origin, inner = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return shape_of(inner[0])
    if origin in (Union, UnionType):
        kind = next(each for each in inner if each is not NoneType)
        return shape_of(kind)._replace(may_be_null=True)
    return Shape(shape_of(inner[0]).kind, is_list=True) if origin is list else Shape(annotation)
