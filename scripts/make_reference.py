"""Write the manual's pages of commands, functions and routes, the library's stub and the R package.

python -m scripts.make_reference
"""

import inspect
import json
import re
import textwrap
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

import fertifit
from fertifit.cli import COMMANDS, main
from fertifit.cli.names import in_flags
from fertifit.operations.operation import BESIDE, OF_POPULATION
from fertifit_schemas.read_table import ReadOptions
from scripts import make_r_package
from scripts.make_stub import stub

ROOT = Path(__file__).parents[1]
FOLDER = ROOT / "docs" / "reference"
_READING = ReadOptions.model_fields | BESIDE
MADE = "`make openapi` writes this page from the code."


def _table(headers: tuple[str, ...], rows: list[tuple[str, ...]]) -> str:
    lines = [headers, ("---",) * len(headers), *rows]
    cells = ([" ".join(cell.split()).replace("|", "\\|") for cell in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in cells)


def _flags_as_code(text: str) -> str:
    return re.sub(r"(?<![\w`-])(--[\w-]+)", r"`\1`", text)


def _flags(name: str) -> dict[str, tuple[str, str]]:
    """By the name of each option of a command, its flags and their meaning. Usual ones lead."""
    context = click.Context(main.get_command(click.Context(main), name))
    rows = {}
    for option in context.command.params:
        if isinstance(option, click.Option) and not option.hidden:
            is_choice = isinstance(option.type, click.Choice)
            value = "" if option.is_flag else "NAME" if is_choice else option.make_metavar(context)
            text = _flags_as_code(in_flags(option.help or "", context))
            own = option.opts[-1].replace("--population-", "--")
            shared = _READING.get(option.name.removeprefix(OF_POPULATION))
            if own != option.opts[-1] and shared and shared.description in option.help:
                text = f"Like `{own}`, for the table of the projection's women."
            if is_choice and not all(choice in text for choice in option.type.choices):
                text += f" One of: {', '.join(option.type.choices)}."
            if option.show_default:
                text += f" By default {option.default}."
            flag = f"{', '.join(option.opts + option.secondary_opts)} {value}".strip()
            rows[option.name] = f"`{flag}`", re.sub(r"\[default: (.*)\]", r"By default \1.", text)
    usual = getattr(context.command, "usual", ())
    return {key: rows[key] for key in usual if key in rows} | rows


def commands() -> Iterator[str]:
    yield (
        "# Commands and flags\n\nThis page lists every command with its own flags, as "
        "`fertifit COMMAND --help` does. The flags that the commands share are at the end, under "
        f"[Output](#output) and [Reading a table](#reading-a-table). {MADE}"
    )
    flags = {name: _flags(name) for name in COMMANDS}
    reading = {key: row for key, row in flags["fit"].items() if key in _READING}
    uses = Counter(key for own in flags.values() for key in own)
    shared = [key for key in flags["models"] if uses[key] >= len(COMMANDS) - 1]
    for name, own in flags.items():
        summary, _, examples = inspect.cleandoc(main.get_command(None, name).help).partition("\b")
        yield f"## fertifit {name}\n\n{_flags_as_code(summary.strip())}"
        if examples:
            yield f"```sh\n{textwrap.dedent(examples).strip()}\n```"
        if rows := [
            row for key, row in own.items() if row not in reading.values() and key not in shared
        ]:
            yield _table(("Flag", "Meaning"), rows)
    yield "## Output\n\nEvery command except `serve` takes these flags."
    yield _table(("Flag", "Meaning"), [flags["models"][key] for key in shared])
    yield (
        "## Reading a table\n\nEvery command that reads fertility by age takes these flags. Most "
        "files need none: `fertifit read FILE` shows what was detected or guessed, and a flag "
        "overrides that. Name a column by its header, or by its number from 1."
    )
    yield _table(("Flag", "Meaning"), list(reading.values()))


def _function(name: str, function: Any) -> Iterator[str]:
    parameters = [
        each.replace(annotation=each.empty)
        for each in inspect.signature(function).parameters.values()
    ]
    call = re.sub(r"Bootstrap\([^)]*\)", "200", f"{name}{inspect.Signature(parameters)}")
    yield f"## {name}\n\n```text\n{textwrap.fill(call, 90, subsequent_indent='    ')}\n```"
    opening, *sections = re.split(r"^(\w+):\n", inspect.getdoc(function), flags=re.MULTILINE)
    yield opening.strip()
    for heading, text in zip(sections[::2], map(textwrap.dedent, sections[1::2]), strict=True):
        if heading == "Args":
            entries = (entry.partition(":") for entry in re.split(r"\n(?=\S)", text.strip()))
            rows = [(re.sub(r"(\w+)", r"`\1`", names), words) for names, _, words in entries]
            yield _table(("Argument", "Meaning"), rows)
        elif heading == "Example":
            yield f"```text\n{text.strip()}\n```"
        else:
            yield f"**{heading}.** {text.strip()}"


def functions() -> Iterator[str]:
    yield (
        "# Python functions\n\nThis page lists every function with its arguments, as Python's "
        f"`help` does. Each function's signature shows its defaults. {MADE}"
    )
    for name in fertifit.__all__:
        if inspect.isfunction(function := getattr(fertifit, name)):
            yield from _function(name, function)


def _type(schema: dict[str, Any]) -> str:
    if name := schema.get("$ref", "").rpartition("/")[2]:
        return f"[{name}](#{name.lower()})"
    if "anyOf" in schema:
        return " or ".join(map(_type, schema["anyOf"]))
    if "hadwiger" in schema.get("enum", ()):
        return "[a curve](models.md)"
    if "enum" in schema:
        return ", ".join(f"`{value}`" for value in schema["enum"])
    return f"list of {_type(schema['items'])}" if "items" in schema else schema.get("type", "any")


def _purpose(operation: dict[str, Any]) -> str:
    """What a route does, without what follows on how to send it tables."""
    return " ".join(operation["description"].split("\n\n")[:2])


def routes() -> Iterator[str]:
    document = json.loads((ROOT / "openapi" / "openapi.json").read_text(encoding="utf-8"))
    yield (
        "# Routes and fields\n\nThis page lists the routes of the REST service, and then every "
        "field of their JSON requests and answers. A running service shows the same at `/docs`. "
        f"[The HTTP page](http.md) explains how to send files in place of JSON. {MADE}"
    )
    rows = []
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            sent, answer = (
                part.get("content", {}).get("application/json", {}).get("schema")
                for part in (operation.get("requestBody", {}), operation["responses"]["200"])
            )
            request = _type(sent) if sent else "A file" * (method == "post")
            route = f"{method.upper()} `{path}`", _purpose(operation)
            rows.append((*route, request, _type(answer) if answer else "A picture"))
    yield _table(("Route", "What it does", "Request", "Answer"), rows)
    for name, schema in document["components"]["schemas"].items():
        yield f"## {name}\n\n{schema.get('description', '')}".strip()
        rows = []
        for key, field in schema["properties"].items():
            default = field.get("default")
            note = "" if default is None else f" By default `{json.dumps(default)}`."
            rows.append((f"`{key}`", _type(field), field.get("description", "") + note))
        yield _table(("Field", "Type", "Meaning"), rows)


def pages() -> dict[Path, str]:
    return (
        {
            FOLDER / f"{page.__name__}.md": "\n\n".join(page()) + "\n"
            for page in (commands, functions, routes)
        }
        | {ROOT / "service" / "fertifit" / "__init__.pyi": stub()}
        | make_r_package.files()
    )


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
