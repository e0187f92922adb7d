"""Reading offices' files: schedules of fertility, and women by year and age."""

from collections.abc import Mapping
from inspect import Parameter
from typing import Any

from fertifit.core.errors import InputError
from fertifit.data import Result
from fertifit.library.arguments.data import source_of
from fertifit.library.arguments.forms import beside_in_full, in_full
from fertifit.library.context import Context, files_among
from fertifit.library.errors import REMEDIES, speaking_python
from fertifit.library.frames import distinct_keys
from fertifit.library.results import shown
from fertifit.library.signatures import declared
from fertifit.operations.about import read_with_about
from fertifit.operations.operation import BESIDE
from fertifit.operations.wording import checked
from fertifit.read import (
    Source,
    only_population,
    plain_value,
    population_rows,
    with_variants_joined,
)
from fertifit_schemas.read_table import PopulationRow, ReadOptions, ReadTableResponse


def _options(options: Any, keywords: Mapping[str, Any]) -> ReadOptions:
    if not isinstance(options, ReadOptions | Mapping | None):
        raise InputError("Give the options as a ReadOptions, a dict or keywords.", "/options")
    return checked(ReadOptions, in_full(plain_value({**dict(options or {}), **keywords})), REMEDIES)


def _read(file: Any, options: Any, keywords: dict[str, Any]) -> tuple[Source, ReadTableResponse]:
    others = {name: keywords.pop(name, None) for name in BESIDE}
    beside = {
        n: source_of(beside_in_full(n, each)) for n, each in others.items() if each is not None
    }
    given, source = _options(options, keywords), source_of(file)
    return source, read_with_about(source, given, beside)


def _read_table(file: Any, options: Any = None, /, **keywords: Any) -> Result:
    files = files_among([file, *(keywords.get(name) for name in BESIDE)])
    with speaking_python():
        source, table = _read(file, options, keywords)
    context = Context(
        table.about,
        # Its own report says how it was read.
        [(source.name, "")],
        keys=distinct_keys(
            getattr(source, "columns", ()), [k.name for k in table.schedules[0].keys]
        ),
        files=files,
    )
    return shown(Result.of(table), context)


def _read_population(file: Any, options: Any = None, /, **keywords: Any) -> list[PopulationRow]:
    with speaking_python():
        _, table = _read(file, options, keywords | {"as_population": True})
        return population_rows(only_population(with_variants_joined(table)).rows)


_FIRST = {"file": Parameter.empty, "options": None}
read_table = declared(
    _read_table,
    "read_table",
    "Find the fertility schedules in a file, and report how it was read.\n\n"
    "The other functions read files themselves, so use this one to check a reading. No option is\n"
    "needed: each overrides a guess. Name a column by its header, or by its number as text, such\n"
    'as "2" for the second.',
    _FIRST,
    BESIDE | ReadOptions.model_fields,
)
read_population = declared(
    _read_population,
    "read_population",
    "Read a file of women by year and age, as the `population` of `project_births`.\n\n"
    "If the file holds several populations, choose one with `select`, or sum them with `add_up`.",
    _FIRST,
    {},
    table="",
)
