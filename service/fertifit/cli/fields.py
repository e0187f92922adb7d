"""From a command's files and flags to the fields of its request."""

from pathlib import Path
from typing import Any

from fertifit.cli.command import Flags
from fertifit.cli.compound import compounds_of
from fertifit.cli.flags import given
from fertifit.cli.inputs import STANDARD_INPUT, load, loaded, piped, saved_as, saved_request
from fertifit.data import shapes_of
from fertifit.operations.binding import Binding
from fertifit.operations.operation import Operation
from fertifit.operations.wire.results import curve_fields
from fertifit.operations.wording import checked
from fertifit_schemas.common import Schedule
from fertifit_schemas.fit_result import FitResult

# With this flag the operation can do without FILE, and so does not wait for standard input.
_NEEDS_NO_FILE = {"project_births": "last_year", "evaluate": "model"}


def fields_of(binding: Binding, file: Path | None, flags: Flags) -> tuple[Flags, bool]:
    """The fields, and whether they were given as many schedules. Flags override saved requests."""
    operation, used = binding.operation, given(flags)
    fields, first, is_batch = {}, None, False
    if file or used.keys().isdisjoint(
        [operation.main, "cohorts", _NEEDS_NO_FILE.get(operation.name)]
    ):
        first = load(file) if file or not _may_do_without(operation, used) else piped()
        if first and (saved := saved_request(first.content, operation.main)) is not None:
            fields, is_batch = _in_file(operation, saved, first), "schedules" in saved
            if loaded()[first] != STANDARD_INPUT:
                binding.other_files["request"] = first
            # Schedules that were saved under no name of the request may be by year or by cohort.
            first = (
                fields.pop("history", None)
                if operation.main == "history" and "history" not in saved
                else None
            )
    for name, path in used.items():
        if name in operation.tables and isinstance(path, Path):
            fields |= _in_flag(operation, name, source := load(path))
            if fields.get(name) is not source:
                binding.other_files[name] = source

    shapes = shapes_of(operation.request)
    plain = {name for name in shapes if not shapes[name].is_object} | operation.reading.keys()
    if "age_range" in flags and first is None:
        # Without a table, --width is that of --ages.
        plain.remove("width")
    own = {name: value for name, value in used.items() if name in plain}
    if "models" in used:
        own["models"] = " ".join(used["models"]).replace(",", " ").split()
    fields = binding.fields(own, first, operation.with_numbers(fields, used))
    flags = flags | {"has_table": "schedule" in fields}
    for name, compound in compounds_of(operation).items():
        if (value := compound.value(flags, fields.get(name))) is not None:
            if value != fields.get(name):
                binding.amended.add(name)
            fields[name] = value
    of_main = (each.schedules for each in binding.readings if each.argument == operation.main)
    return fields, is_batch or next(of_main, 0) > 1


def _may_do_without(operation: Operation, used: Flags) -> bool:
    """Regions need no women, but still take any that are piped in."""
    return operation.name == "project_regions" and "history" in used


def _in_file(operation: Operation, saved: Flags, source: Any) -> Flags:
    if operation.name == "evaluate" and "converged" in saved:
        return curve_fields(checked(FitResult, saved))
    field = shapes_of(operation.request).get(operation.main)
    takes_schedules = field and field.kind is Schedule
    return (
        saved_as(operation.main, field.is_list, saved, source)
        if field and takes_schedules
        else saved
    )


def _in_flag(operation: Operation, name: str, source: Any) -> Flags:
    """A file of schedules may be saved JSON too. So may that of the women, as a whole request."""
    field = shapes_of(operation.request).get(name)
    if field and (field.kind is Schedule or name == operation.main):
        saved = saved_request(source.content)
        if saved is not None and name == operation.main:
            return saved
        if saved is not None:
            return {name: saved_as(name, field.is_list, saved, source).get(name, saved)}
    return {name: source}
