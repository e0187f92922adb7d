"""How a request object, a dict and keywords become one checked request."""

from collections.abc import Callable, Mapping
from functools import wraps
from inspect import Parameter, signature
from typing import Any, ParamSpec, TypeVar

from pydantic import BaseModel, ValidationError

from fertifit.core.errors import InputError
from fertifit.operations.wording import refusal
from fertifit_schemas.fit_options import Bootstrap

Model = TypeVar("Model", bound=BaseModel)
Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")
Json = Mapping[str, Any]
"""A dict that stands for an object of the schemas, in the form of its JSON."""
Fields = Json | None
DEFAULT_BOOTSTRAP = Bootstrap()


def checked(kind: type[Model], request: Model | Fields, fields: Fields = None) -> Model:
    """A request of this kind, or an InputError in the words that the service would use."""
    if request is not None and not isinstance(request, kind | Mapping):
        raise InputError(
            f"Give a {kind.__name__}, a dict or keyword fields, not a {type(request).__name__}. "
            f"The fields are: {', '.join(kind.model_fields)}."
        )
    try:
        return kind.model_validate({**dict(request or {}), **(fields or {})})
    except ValidationError as error:
        raise refusal(kind, error) from None


def keywords_as_fields(
    kind: type[BaseModel],
) -> Callable[[Callable[Arguments, Answer]], Callable[Arguments, Answer]]:
    """Lay the caller's keywords over the request, which is the last positional argument.

    The function then gets a checked request of this `kind`, and none of those keywords: it
    declares them for editors and `help`. It could not do the merging itself, since it cannot tell
    a keyword left out from one given its default value, and only the second overrides the request.
    An unknown keyword is checked as a field too, so that the error suggests the nearest one.
    """

    def decorate(function: Callable[..., Answer]) -> Callable[..., Answer]:
        declared = signature(function).parameters
        place = sum(each.kind is Parameter.POSITIONAL_ONLY for each in declared.values()) - 1
        own = set(list(declared)[place + 1 :]).difference(kind.model_fields)

        @wraps(function)
        def call(*arguments: Any, **fields: Any) -> Answer:
            if len(arguments) not in (place, place + 1):
                return function(*arguments)  # Raises Python's usual TypeError.
            passed_on = {name: fields.pop(name) for name in own.intersection(fields)}
            request = arguments[place] if len(arguments) > place else None
            return function(*arguments[:place], checked(kind, request, fields), **passed_on)

        return call

    return decorate
