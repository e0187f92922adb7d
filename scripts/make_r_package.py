"""The parts of the R package that follow from the list of operations. `make_reference` writes them.

They are a function and a help page for each operation, the exports, and the files of the examples.
"""

import inspect
import json
import re
import textwrap
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple, get_args, get_origin

from pydantic.fields import FieldInfo

from fertifit.data import Shape, shapes_of
from fertifit.operations import OPERATIONS, operation_named, route_of
from fertifit.operations.operation import BESIDE, OF_POPULATION, first_field
from fertifit_schemas.common import Schedule
from fertifit_schemas.read_table import ReadOptions

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "clients" / "r"
MADE = "`make openapi` writes this from the list of operations."
# R has functions of these names already.
RENAMED = {"smooth": "smooth_areas", "split": "split_ages"}
# For each function, what its result holds and an example.
HELP = tomllib.loads(Path(__file__).with_name("r_help.toml").read_text(encoding="utf-8"))
BY_HAND = (
    "fertifit_call", "fertifit_example", "fertifit_read", "fertifit_running", "fertifit_table",
    "models", "to_html", "to_xlsx",
)  # fmt: skip
METHODS = ("plot, fertifit_result", "print, fertifit_result", "print, fertifit_summary",
           "summary, fertifit_result")  # fmt: skip
SHORT_FORMS = {
    "select": 'In R a named list will do, as `list(year = 2010:2020, region = "Coast")`.',
    "recode": 'In R a named vector will do, as `c(Dunmore = "Elmstead")`.',
    "layout": "Give the path of its JSON file, or the `layout` from `fertifit_read()`.",
    "population_layout": "",
    "parameters": "In R, give a named vector as `c(a = 1, c = 29)`, or the table `parameters` of "
    "a fit. To hold one in a fit, write `list(c = list(fixed = 29))`.",
}


class Function(NamedTuple):
    """One of the package. Its first argument is `main`, and `tables` may be frames or paths."""

    operation: str
    title: str
    description: str
    main: str
    fields: Mapping[str, FieldInfo]
    shapes: Mapping[str, Shape]
    tables: list[str]
    further: str

    @property
    def name(self) -> str:
        return RENAMED.get(self.operation, self.operation)

    def signature(self, opening: str) -> str:
        """Arguments after the dots are matched by their whole name, and never by a part of it."""
        others = (f"{name}\0=\0NULL" for name in self.fields if name != self.main)
        listed = ", ".join([f"{self.main}\0=\0NULL", "...", *others])
        text = textwrap.fill(f"{opening}({listed})", 88, subsequent_indent="  ")
        return text.replace("\0", " ")


def functions() -> Iterator[Function]:
    options = "[reading_options]"
    for name, title in OPERATIONS.items():
        each = operation_named(name)
        fields = each.request.model_fields | each.tables
        # The tables, then the options.
        fields = {n: fields[n] for n in sorted(fields, key=lambda n: n not in each.tables)}
        fields |= {n: field for n, field in each.numbers.items() if n == "seed"}
        further = f"The {options}, such as `select` and `age_definition`."
        if "population" in each.tables:
            further += f" With the prefix `{OF_POPULATION}` they apply to the table of women."
        further = further if each.reading else "Not used."
        about, shapes = inspect.getdoc(each.function) or "", shapes_of(each.request)
        yield Function(name, title, about, each.main, fields, shapes, [*each.tables], further)
    fields = {"file": FieldInfo(description="A table of fertility, or of women.")} | BESIDE
    about = "Shows how a table is read: the role of each column, and the rows that were found."
    further = f"The {options}. Each overrides a guess."
    yield Function("read_table", "Check a file", about, "file", fields, {}, [*fields], further)


def code(every: list[Function]) -> Iterator[str]:
    yield f"# {MADE}\n# A table's entry is the column that a vector of bare numbers fills, if any."
    entries = []
    for each in every:
        shapes = (each.shapes.get(name) for name in each.tables)
        firsts = (first_field(s.kind) if s and s.kind is not Schedule else "" for s in shapes)
        tables = ", ".join(f'{n} = "{first}"' for n, first in zip(each.tables, firsts, strict=True))
        route = route_of(each.operation)[1:]
        entries.append(
            f'  {each.name} = list(\n    route = "{route}", main = "{each.main}",\n'
            f"    tables = c({tables})\n  )"
        )
    yield "OPERATIONS <- list(\n" + ",\n".join(entries) + "\n)"
    for each in every:
        body = f'  perform("{each.name}", c(as.list(environment()), list(...)))'
        yield f"{each.signature(f'{each.name} <- function')} {{\n{body}\n}}"


def _escaped(text: str) -> str:
    return re.sub(r"[\\%{}]", r"\\\g<0>", text)


def _rd(text: str) -> str:
    """Prose, with code in backticks, and routes and [topics] as links."""
    routes = {route_of(n): RENAMED.get(n, n) for n in (*OPERATIONS, "read_table", "models")}

    def marked(found: re.Match[str]) -> str:
        inner = f"\\link{{{routes[found[1]]}}}" if found[1] in routes else found[1]
        # Unlike \code, \verb takes text that is not R, such as a lone quote.
        return f"\\{'code' if found[1] in routes else 'verb'}{{{inner}}}"

    text = re.sub(r"`([^`]+)`", marked, _escaped(text))
    return re.sub(r"\[(reading_options|fertifit_result)\]", r"\\link{\1}", text)


def _in_r(value: Any) -> str:
    return str(value).upper() if isinstance(value, bool) else json.dumps(value)


def _choices(annotation: Any) -> list[str]:
    inner = get_args(annotation)
    if get_origin(annotation) is None:
        return []
    return [c for each in inner for c in ([each] if isinstance(each, str) else _choices(each))]


def _meaning(name: str, field: FieldInfo, shape: Shape | None, is_table: bool = False) -> str:
    """The field's own description, then the form that it takes in R, and its default."""
    said = [field.description or ""]
    columns = shapes_of(shape.kind) if shape and shape.is_object else {}
    listed = ", ".join(f"`{column}`" for column in columns)
    if is_table and not name.endswith("layout"):
        has_columns = shape and shape.kind is not Schedule
        said.append(f"A data frame or a file's path{f', with {listed}' * bool(has_columns)}.")
    if name in SHORT_FORMS and not (is_table and columns):
        said.append(SHORT_FORMS[name])
    elif shape and columns and not is_table:
        said.append(f"A {'list of lists, each' if shape.is_list else 'named list'} with {listed}.")
        if not shape.is_list and next(iter(columns.values())).kind is int and name != "age_span":
            said.append(f"One number stands for `{first_field(shape.kind)}`.")
    choices = _choices(field.annotation)
    if any(f"`{choice}`" not in said[0] for choice in choices):
        said.append(f"The choices are {', '.join(f'`{_in_r(choice)}`' for choice in choices)}.")
    if isinstance(field.default, str | int | float):
        said.append(f"The default is `{_in_r(field.default)}`.")
    return _rd(" ".join(filter(None, said)))


def _page(name: str, title: str, **sections: str) -> str:
    parts = (f"\\{key}{{\n{text.strip()}\n}}" for key, text in sections.items())
    head = f"% {MADE}\n\\name{{{name}}}\n\\alias{{{name}}}\n\\title{{{_rd(title)}}}"
    return "\n".join([head, *parts]) + "\n"


def _items(meanings: Mapping[str, str]) -> str:
    return "\n".join(f"\\item{{{name}}}{{{text}}}" for name, text in meanings.items())


def help_page(each: Function) -> str:
    meanings = {
        name: _meaning(name, field, each.shapes.get(name), name in each.tables)
        for name, field in each.fields.items()
    }
    own = HELP.get(each.name, HELP["any_other"])
    example = _escaped(own["example"].strip().replace("FUNCTION", each.name))
    return _page(
        each.name,
        each.title,
        description=_rd(each.description),
        usage=each.signature(each.name),
        arguments=_items({each.main: "", "\\dots": _rd(each.further)} | meanings),
        value=_rd(f"A [fertifit_result]. {own['value']}"),
        # As roxygen's @examplesIf: the example runs wherever there is a service to call.
        examples="\\dontshow{if (fertifit_running()) withAutoprint(\\{ # examplesIf}\n"
        f"{example}\n\\dontshow{{\\}}) # examplesIf}}",
    )


def options_page() -> str:
    meanings = {n: _meaning(n, field, None) for n, field in ReadOptions.model_fields.items()}
    opening = "Every function that reads a table of fertility takes these. Each overrides a guess."
    items = _items({f"\\code{{{name}}}": text for name, text in meanings.items()})
    return _page(
        "reading_options",
        "Options for reading a table",
        description=opening,
        details=f"\\describe{{\n{items}\n}}",
    )


def files() -> dict[Path, str]:
    every = list(functions())
    exports = sorted([*BY_HAND, *(each.name for each in every)])
    namespace = [*(f"export({n})" for n in exports), *(f"S3method({m})" for m in METHODS)]
    used = set(
        re.findall(r'fertifit_example\("(.*?)"', "".join(h["example"] for h in HELP.values()))
    )
    written = {
        "NAMESPACE": "\n".join([f"# {MADE}", *namespace]) + "\n",
        "R/operations.R": "\n\n".join(code(every)) + "\n",
        "man/reading_options.Rd": options_page(),
        **{f"man/{each.name}.Rd": help_page(each) for each in every},
        **{f"inst/extdata/{n}": (ROOT / "examples" / n).read_text("utf-8") for n in sorted(used)},
    }
    return {PACKAGE / name: text for name, text in written.items()}
