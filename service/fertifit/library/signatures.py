"""The signature and the help of a function, made from the fields of its request."""

import textwrap
from collections.abc import Callable, Mapping
from inspect import Parameter, Signature
from typing import Any

from pydantic.fields import FieldInfo

from fertifit.library.errors import in_python
from fertifit.library.examples import HELP

# What the arguments that are no fields mean, and the further forms of those that are.
MEANINGS = {
    "request": "The data, which are otherwise given as `{main}`: a frame, a path or an open file. "
    "Or a whole request, as an object or a dict, whose fields the keywords override.",
    "rates": "With ages as the first argument, the rates at those ages.",
    "jobs": "The most cores for a long run; by default all. The results are the same.",
    "table": "The options of `read_table`, such as `select` and `unit`.",
    "file": "A path, the file's bytes, an open file, or a pandas or polars frame.",
    "options": "The options as an object or a dict. Keywords override its fields.",
    "bootstrap": "A number stands for its `replicates`, and 0 turns it off.",
    "parameters": "A dict by name will do, or the `parameters` of a fit.",
}
OF_ARRAYS = (
    " In place of a table, the arrays `ages` with `rates` or with `births` and `exposure`, and any "
    "`width`, `standard_errors` or `weights`."
)
OF_WOMEN = " With the prefix `population_`, as in `population_select`, they are for the women."


def declared(
    function: Callable[..., Any],
    name: str,
    summary: str,
    first: Mapping[str, Any],
    fields: Mapping[str, FieldInfo],
    main: str = "",
    table: str | None = None,
) -> Callable[..., Any]:
    """The function under this name, as `help` and `inspect` show it.

    `first` are the positional arguments with their defaults, and `fields` the keywords. It takes
    further ones if `table` is given, which ends what its help says of them.
    """
    parameters = [Parameter(n, Parameter.POSITIONAL_ONLY, default=d) for n, d in first.items()]
    for key, field in fields.items():
        default = None if field.is_required() else field.get_default(call_default_factory=True)
        default = () if default == [] else default
        parameters.append(Parameter(key, Parameter.KEYWORD_ONLY, default=default))
    meanings = {key: MEANINGS[key].format(main=main) for key in first}
    for key, field in fields.items():
        more = MEANINGS[key] if key in ("bootstrap", "parameters", "jobs") else ""
        meanings[key] = f"{in_python(field.description or '')} {more}".strip()
    if table is not None:
        parameters.append(Parameter("table", Parameter.VAR_KEYWORD))
        meanings["table"] = MEANINGS["table"] + table
    entries = (
        textwrap.fill(f"{key}: {text}", 96, initial_indent=" " * 4, subsequent_indent=" " * 8)
        for key, text in meanings.items()
    )
    function.__doc__ = "\n".join([summary, "", "Args:", *entries, "", HELP.get(name, "")])
    function.__name__ = function.__qualname__ = name
    function.__module__ = "fertifit"
    vars(function)["__signature__"] = Signature(parameters)
    return function
