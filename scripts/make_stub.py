"""The types of what `import fertifit` offers, for editors and mypy. `make_reference` writes them.

The functions are made from the list of operations when they are first used, so no editor can see
their keywords in the source.
"""

import inspect
from collections.abc import Iterator
from typing import Any, get_args

import fertifit
from fertifit.data import Shape, shapes_of
from fertifit.data.result import is_result
from fertifit.data.shapes import shape_of
from fertifit.library.shown import Shown
from fertifit.operations import OPERATIONS, operation_named
from fertifit.operations.operation import first_field, is_table
from fertifit_schemas.common import Schedule
from fertifit_schemas.read_table import ReadOptions

HEAD = '''\
"""`make openapi` writes this from the schemas."""
# ruff: noqa: E501, I001
# fmt: off

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict, Unpack

from fertifit.core.errors import InputError as InputError
from fertifit.library import results, shown
from fertifit.library.arguments.data import Data, Values
from fertifit.library.output import plot as plot, to_csv as to_csv
from fertifit.library.output import to_html as to_html, to_xlsx as to_xlsx
{imports}

__version__: str
__all__ = {offered}

_Json: TypeAlias = Mapping[str, Any]
_One: TypeAlias = Schedule | _Json | Data
_Many: TypeAlias = Sequence[_One] | _One
'''
ARRAYS = {
    "ages": 'Values | Literal["down", "across"]',
    **dict.fromkeys(("rates", "births", "standard_errors", "weights"), "Values"),
    "exposure": "Values | Data",
    "width": "int | Values",
}


class Stub:
    """Gathers the classes that the functions' types name."""

    def __init__(self) -> None:
        self.imported: set[type] = {Schedule}
        self.classes: dict[str, str] = {}

    def name(self, kind: Any) -> str:
        if choices := get_args(kind):
            return f"Literal[{', '.join(map(repr, choices))}]"
        if kind.__module__ != "builtins":
            self.imported.add(kind)
        return str(kind.__name__)

    def argument(self, name: str, field: Shape) -> str:
        """With the further forms that Python's functions take."""
        if field.kind is Schedule:
            return "_Many" if field.is_list else "_One"
        if name == "parameters":
            return "Sequence[Any] | _Json"
        own = self.name(field.kind)
        if not field.is_object:
            selects = " | _Json" * name.endswith("select")
            return f"{own} | Sequence[{own}]{selects}" if field.is_list else own
        if field.is_list:
            return f"Sequence[{own} | _Json]" + " | Values | Data | _Json" * is_table(field)
        return f"{own} | _Json | {self.name(shapes_of(field.kind)[first_field(field.kind)].kind)}"

    def result(self, kind: Any) -> str:
        """The class of a result, or of a part of one, with its fields."""
        own = Shown._of_schema.get(kind)
        name = own.__name__ if own else f"_{kind.__name__}"
        if name not in self.classes:
            self.classes[name] = ""
            # A fit in a ranking is a fit.
            base = f"results.{name}" + ", Fit" * (name == "Ranked") if own else "shown.Part"
            fields = (f"    {n}: {self.held(field)}" for n, field in shapes_of(kind).items())
            self.classes[name] = "\n".join([f"class {name}({base}):", *fields])
        return name

    def held(self, field: Shape) -> str:
        is_part = field.is_object and is_result(field.kind)
        own = self.result(field.kind) if is_part else self.name(field.kind)
        return (f"list[{own}]" if field.is_list else own) + " | None" * field.may_be_null

    def keywords(self, types: dict[str, str]) -> str:
        """A TypedDict of these further keywords. Functions that take the same share it."""
        body = "\n".join(f"    {name}: {kind} | None" for name, kind in types.items())
        name = next((n for n, text in self.classes.items() if text.endswith(f":\n{body}")), None)
        name = name or f"_Reading{sum(n.startswith('_Reading') for n in self.classes)}"
        self.classes[name] = f"class {name}(TypedDict, total=False):\n{body}"
        return f"**table: Unpack[{name}]"

    def function(self, name: str, arguments: list[str], returns: str) -> str:
        listed = "".join(f"    {argument},\n" for argument in arguments)
        text = inspect.getdoc(getattr(fertifit, name)) or ""
        return f'def {name}(\n{listed}) -> {returns}:\n    """{text.splitlines()[0]}"""'

    def functions(self) -> Iterator[str]:
        for name in OPERATIONS:
            operation, signature = operation_named(name), inspect.signature(getattr(fertifit, name))
            shapes = shapes_of(operation.request) | {"jobs": Shape(int)}
            first = [
                f"request: {self.name(operation.request)} | Data | Values | _Many | None = ..."
            ]
            own = [p.name for p in signature.parameters.values() if p.kind is p.KEYWORD_ONLY]
            takes_arrays = "rates" in signature.parameters and "rates" not in own
            types = {n: self.argument(n, shapes[n]) if n in shapes else "Data" for n in own}
            arguments = [*first, *["rates: Values | None = ..."] * takes_arrays, "/", "*"]
            arguments += [f"{n}: {kind} | None = ..." for n, kind in types.items()]
            if operation.reading:
                options = ((n, shape_of(f.annotation)) for n, f in operation.reading.items())
                more = {n: self.argument(n, field) for n, field in options if n not in own}
                arguments.append(
                    self.keywords(more | (ARRAYS if takes_arrays else {"exposure": "Data"}))
                )
            yield self.function(name, arguments, self.result(operation.response))
        options = {n: self.argument(n, field) for n, field in shapes_of(ReadOptions).items()}
        first = ["file: Data", f"options: {self.name(ReadOptions)} | _Json | None = ...", "/"]
        table = self.keywords(options)
        returns = self.result(fertifit.Table._schema)
        yield self.function(
            "read_table",
            [*first, "exposure: Data | None = ...", "recode: Data | None = ...", table],
            returns,
        )
        women = shapes_of(operation_named("project_births").request)["population"].kind
        yield self.function("read_population", [*first, table], f"list[{self.name(women)}]")
        yield self.function("models", [], self.result(fertifit.Models._schema))


def stub() -> str:
    made = Stub()
    functions = list(made.functions())
    imports = sorted(f"from {kind.__module__} import {kind.__name__}" for kind in made.imported)
    head = HEAD.format(imports="\n".join(imports), offered=fertifit.__all__)
    return "\n\n".join([head.rstrip(), *made.classes.values(), *functions]) + "\n"
