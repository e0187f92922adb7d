"""Write the manual's pages of commands, functions and routes, and the stub of the library.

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
from fertifit_schemas.read_table import ReadOptions
from scripts.make_stub import stub

ROOT = Path(__file__).parents[1]
FOLDER = ROOT / "docs" / "reference"
MADE = "`make openapi` writes this page from the code."


def _table(headers: tuple[str, ...], rows: list[tuple[str, ...]]) -> str:
    lines = [headers, ("---",) * len(headers), *rows]
    cells = ([" ".join(cell.split()).replace("|", "\\|") for cell in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in cells)


def _flags(name: str) -> dict[str, tuple[str, str]]:
    """By the name of each of a command's options, its flags and their meaning."""
    context = click.Context(main.get_command(click.Context(main), name))
    rows = {}
    for option in context.command.params:
        if isinstance(option, click.Option) and not option.hidden:
            is_choice = isinstance(option.type, click.Choice)
            value = "" if option.is_flag else "NAME" if is_choice else option.make_metavar(context)
            text = re.sub(r"(?<![\w`])(--[\w-]+)", r"`\1`", in_flags(option.help or "", context))
            if is_choice and not all(choice in text for choice in option.type.choices):
                text += f" One of: {', '.join(option.type.choices)}."
            flag = f"{', '.join(option.opts + option.secondary_opts)} {value}".strip()
            rows[option.name] = f"`{flag}`", re.sub(r"\[default: (.*)\]", r"By default \1.", text)
    return rows


def commands() -> Iterator[str]:
    yield f"# Commands and flags\n\n`fertifit COMMAND --help` says the same. {MADE}"
    flags = {name: _flags(name) for name in COMMANDS}
    reading = {key: row for key, row in flags["read"].items() if key in ReadOptions.model_fields}
    uses = Counter(key for own in flags.values() for key in own)
    shared = [key for key in flags["models"] if uses[key] >= len(COMMANDS) - 1]
    for name, own in flags.items():
        summary, _, examples = inspect.cleandoc(main.get_command(None, name).help).partition("\b")
        yield f"## fertifit {name}\n\n{summary.strip()}"
        if examples:
            yield f"```sh\n{textwrap.dedent(examples).strip()}\n```"
        if rows := [
            row for key, row in own.items() if row not in reading.values() and key not in shared
        ]:
            yield _table(("Flag", "Meaning"), rows)
    yield "## Output\n\nEvery command but `serve` takes these."
    yield _table(("Flag", "Meaning"), [flags["models"][key] for key in shared])
    yield "## Reading a table\n\nEvery command that reads schedules takes these."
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
    yield f"# Python functions\n\n`help(fertifit.fit)` says the same. {MADE}"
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


def routes() -> Iterator[str]:
    document = json.loads((ROOT / "openapi" / "openapi.json").read_text(encoding="utf-8"))
    yield f"# Routes and fields\n\nA running service says the same at `/docs`. {MADE}"
    rows = []
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            sent, answer = (
                part.get("content", {}).get("application/json", {}).get("schema")
                for part in (operation.get("requestBody", {}), operation["responses"]["200"])
            )
            request = _type(sent) if sent else "A file" * (method == "post")
            route = f"{method.upper()} `{path}`", operation["summary"]
            rows.append((*route, request, _type(answer) if answer else "A picture"))
    yield _table(("Route", "Does", "Request", "Answer"), rows)
    for name, schema in document["components"]["schemas"].items():
        yield f"## {name}\n\n{schema.get('description', '')}".strip()
        rows = []
        for key, field in schema["properties"].items():
            default = field.get("default")
            note = "" if default is None else f" By default `{json.dumps(default)}`."
            rows.append((f"`{key}`", _type(field), field.get("description", "") + note))
        yield _table(("Field", "Type", "Meaning"), rows)


def pages() -> dict[Path, str]:
    return {
        FOLDER / f"{page.__name__}.md": "\n\n".join(page()) + "\n"
        for page in (commands, functions, routes)
    } | {ROOT / "service" / "fertifit" / "__init__.pyi": stub()}


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
