"""The signature and the help of a function, made from the fields of its request."""

import textwrap
from collections.abc import Callable, Mapping
from inspect import Parameter, Signature
from typing import Any

from pydantic.fields import FieldInfo

from fertifit.library.errors import in_python
from fertifit.library.examples import HELP

# What the arguments that are no fields mean.
MEANINGS = {
    "request": "The data, as a data frame, a path or an open file; this is the same as giving "
    "`{main}`. It may instead be a whole request, as an object or a dict, whose fields the "
    "keywords override.",
    "rates": "The rates, if the first argument is a list or an array of ages.",
    "table": "Any options of `read_table` for reading the data, such as `select` and `unit`, or "
    "`exposure` for a separate table of women.",
    "file": "A path, the file's bytes, an open file, or a pandas or polars data frame.",
    "options": "The options for reading, as a `ReadOptions` or a dict. Keywords override them.",
}
# What Python adds to the description of a keyword.
FORMS = {
    "jobs": "The largest number of processor cores to use for a long run; by default all. It does "
    "not affect the results.",
    "bootstrap": "Give the number of replicates, or a dict with `replicates` and `seed`.",
    "backtest": "Give the number of years to test on.",
    "trajectories": "Give their number, or a dict with `count` and `seed`.",
    "parameters": "Give a dict by parameter name, or the `parameters` of an earlier fit.",
}
OF_ARRAYS = (
    " In place of a table you may give arrays: `ages`, with `rates` or with `births` and "
    "`exposure`, and optionally `width`, `standard_errors` or `weights`."
)
OF_WOMEN = " For the table `population`, put `population_` in front, as in `population_select`."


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
        # A projection's parameters are rows by year, which have no short form.
        more = "" if (key, main) == ("parameters", "population") else FORMS.get(key, "")
        meanings[key] = f"{in_python(field.description or '')} {more}".strip()
    if table is not None:
        parameters.append(Parameter("table", Parameter.VAR_KEYWORD))
        meanings["table"] = MEANINGS["table"] + table
    entries = (
        textwrap.fill(f"{key}: {text}", 96, initial_indent=" " * 4, subsequent_indent=" " * 8)
        for key, text in meanings.items()
    )
    function.__doc__ = "\n".join(
        [in_python(summary), "", "Args:", *entries, "", HELP.get(name, "")]
    )
    function.__name__ = function.__qualname__ = name
    function.__module__ = "fertifit"
    vars(function)["__signature__"] = Signature(parameters)
    return function
