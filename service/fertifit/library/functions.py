"""The function of each operation: from its arguments to a request, and on to a result."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from difflib import get_close_matches
from functools import cache
from inspect import getdoc, signature
from typing import Any

import numpy as np
from pydantic.fields import FieldInfo

from fertifit.core.errors import InputError
from fertifit.data import Result, shapes_of
from fertifit.library.arguments.data import (
    ARRAYS,
    are_columns,
    is_array,
    is_table,
    source_of_arrays,
)
from fertifit.library.arguments.forms import Arguments, in_full
from fertifit.library.context import Context, files_among
from fertifit.library.errors import REMEDIES, speaking_python
from fertifit.library.frames import distinct_keys
from fertifit.library.results import Models, shown
from fertifit.library.signatures import OF_ARRAYS, OF_WOMEN, declared
from fertifit.operations import operation_named
from fertifit.operations.cores import on_cores
from fertifit.operations.models import models as catalogue
from fertifit.operations.operation import Operation
from fertifit.operations.wire.results import curve_fields
from fertifit.operations.wording import checked
from fertifit.read import plain_value
from fertifit.tables import TableLimits
from fertifit_schemas.common import Schedule


def models() -> Models:
    """List every curve with its parameters and bounds, and every estimator.

    Example:
        >>> import fertifit
        >>> hadwiger = fertifit.models().models[0]
        >>> hadwiger.name, [parameter.name for parameter in hadwiger.parameters]
        ('hadwiger', ['a', 'b', 'c'])
    """
    return Models.of(catalogue())


@cache
def function_of(name: str) -> Callable[..., Any]:
    """The function of the operation with this name."""
    operation = operation_named(name)

    def call(*arguments: Any, **keywords: Any) -> Result:
        signature(call).bind(*arguments)  # Raises the usual TypeError.
        return _answer(operation, *plain_value((arguments, keywords)))

    first = {"request": None} | ({"rates": None} if _takes_arrays(operation) else {})
    fields = operation.request.model_fields | operation.tables
    fields = {name: field for name, field in fields.items() if name != "exposure"}
    fields |= {"jobs": FieldInfo(default=None)} if operation.spreads else {}
    table = OF_ARRAYS * _takes_arrays(operation) + OF_WOMEN * ("population" in fields)
    summary = getdoc(operation.function) or ""
    return declared(
        call, name, summary, first, fields, operation.main, table if operation.reading else None
    )


def _takes_arrays(operation: Operation) -> bool:
    return operation.main in ("schedule", "schedules")


def _answer(operation: Operation, arguments: Sequence[Any], keywords: dict[str, Any]) -> Result:
    files = files_among([*arguments, *keywords.values()])
    cores = on_cores(keywords.pop("jobs", None)) if operation.spreads else nullcontext()
    binding = Arguments(operation, TableLimits())
    with speaking_python():
        fields = binding.fields(*_given(operation, arguments, keywords))
        request = checked(operation.request, fields, REMEDIES)
    tables = {each.argument for each in binding.readings}
    # Regions are put together from a table of histories, and groups from one of assumptions.
    made = {"history": "regions", "assumptions": "groups"}
    with speaking_python(request, tables | {made[name] for name in tables & made.keys()}), cores:
        result = operation(request, binding.origin_of(request))
    said, notices = {notice.code for notice in result.warnings}, binding.notices()
    main = next((each for each in binding.readings if each.argument in binding.main), None)
    context = Context(
        getattr(result, "about", None),
        [(each.source.name, each.summary) for each in binding.readings if each.summary],
        notices,
        distinct_keys(getattr(main.source, "columns", ()), main.keys) if main else (),
        getattr(request, "schedule", None),
        files,
    )
    # Those of the reader's notices that add something come first.
    warnings = [*(notice for notice in notices if notice.code not in said), *result.warnings]
    return shown(result.with_warnings(warnings), context)


def _given(
    operation: Operation, arguments: Sequence[Any], keywords: dict[str, Any]
) -> tuple[dict[str, Any], Any, dict[str, Any]]:
    """The keywords, and what the first argument is: data, or else the fields of a request."""
    kind, first = operation.request, arguments[0] if arguments else None
    arrays = ARRAYS if _takes_arrays(operation) else {}
    known = [*kind.model_fields, *operation.tables, *operation.reading, *arrays]
    for name in (name for name in keywords if name not in known):
        near = get_close_matches(name.lower(), known, n=1)
        advice = f"Did you mean `{near[0]}`?" if near else "`help` lists those that there are."
        raise InputError(f"There is no such argument. {advice}", f"/{name}")
    keywords = {n: v for n, v in keywords.items() if v is not None or n not in arrays}
    has_figures = bool(keywords.keys() & arrays.keys() & {"rates", "births"})
    if len(arguments) > 1 or (has_figures and first is not None and np.ndim(first) == 1):
        keywords, first = dict(zip(("ages", "rates"), arguments, strict=False)) | keywords, None
    if (saved := _request_in(first, operation)) is not None:
        first = None
    if arrays:
        has_table = first is not None or ((saved or {}) | keywords).get(operation.main) is not None
        keywords |= _from_arrays(keywords, operation, has_table)
    return in_full(keywords), first, saved or {}


def _request_in(first: Any, operation: Operation) -> dict[str, Any] | None:
    """The fields that the first argument gives, unless it is data."""
    kind, fields = operation.request, operation.request.model_fields.keys()
    if isinstance(first, kind):
        return dict(first)
    if (
        operation.name == "evaluate"
        and hasattr(type(first), "model_dump")
        and hasattr(first, "converged")
    ):
        return curve_fields(first)
    if not isinstance(first, Mapping):
        return (
            {"regions": first} if "regions" in fields and isinstance(first, list | tuple) else None
        )
    # A dict is a request, unless it is plainly a schedule or columns.
    is_schedule = "rows" in first.keys() - fields and first.keys() <= shapes_of(Schedule).keys()
    return None if is_schedule or (are_columns(first) and first.keys() - fields) else dict(first)


def _from_arrays(keywords: dict[str, Any], operation: Operation, has_table: bool) -> dict[str, Any]:
    """Take the arrays out of the keywords, and give the field that they make."""
    names = [name for name in ARRAYS if name in keywords and not isinstance(keywords[name], str)]
    if "width" in names and not is_array(keywords["width"]):
        names.remove("width")
    if not names or (names == ["exposure"] and is_table(keywords["exposure"]) and has_table):
        return {}
    if has_table:
        raise InputError("Give a table or arrays, not both.", f"/{names[0]}")
    if names == ["ages"] and "rows" in operation.request.model_fields:
        width = keywords.pop("width", 1)
        return {"rows": [{"age": age, "width": width} for age in keywords.pop("ages")]}
    return {operation.main: source_of_arrays({name: keywords.pop(name) for name in names})}
