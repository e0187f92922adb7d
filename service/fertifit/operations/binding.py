"""The one way from files and frames to the fields of a request, for every way in.

The schemas say what each field is, and so what may stand for it:

    a schedule, or a list of them      any table, which goes through the reader
    a list of rows of numbers          a table with their fields as columns
    `regions`                          the table `history`, with any `population`
"""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import MISSING
from typing import Any, NamedTuple

from pydantic import BaseModel

from fertifit import read
from fertifit.core.errors import Fault, InputError
from fertifit.core.notices import Code, Notice
from fertifit.data import Shape, shapes_of, warnings_of
from fertifit.data.keys import shared_keys
from fertifit.operations.about import Origin, input_of, listing_of
from fertifit.operations.assumed_totals import TOTALS_ASSUMED, at_assumed_totals
from fertifit.operations.operation import BESIDE, BESIDE_WOMEN, FERTILITY, OF_POPULATION, Operation
from fertifit.operations.wording import Remedies, checked
from fertifit.read import Source
from fertifit.tables import TableLimits
from fertifit_schemas import common
from fertifit_schemas.common import Schedule
from fertifit_schemas.read_table import PopulationRow, ReadOptions, ReadTableResponse

_OPTION = re.compile(f"`({'|'.join(ReadOptions.model_fields)})`")


class Read(NamedTuple):
    """A table that was read.

    Attributes:
        argument: What it was given as.
        source: Where it came from.
        summary: How it was read. Empty for rows of numbers.
        notices: The reader's warnings and notes.
        keys: The names of the columns that tell its schedules apart.
        schedules: How many it holds.
        listing: The rows of a short table of assumptions, which may have been typed and not kept.
    """

    argument: str
    source: Source
    summary: str
    notices: list[common.Notice]
    keys: Sequence[str] = ()
    schedules: int = 0
    listing: str = ""


class Binding:
    """Reads the tables of one call, and keeps what its result must tell of them.

    Attributes:
        readings: Of each table so far, in order.
        options: The reader's options that were given.
        main: The arguments that those without a prefix are for.
        other_files: By argument, those that hold no table of their own: the ones beside a table,
            and any saved requests that a way in adds.
        amended: The fields that a way in has changed since they were read from a table.
        at_fault: After a refusal, the table that was being read, if any was.
    """

    remedies: Remedies | None = None

    def __init__(self, operation: Operation, limits: TableLimits) -> None:
        self.operation, self.limits = operation, limits
        self.readings: list[Read] = []
        self.options: dict[str, Any] = {}
        self.main: tuple[str, ...] = FERTILITY
        self.other_files: dict[str, Source] = {}
        self.amended: set[str] = set()
        self.at_fault: Source | None = None
        self._beside: dict[str, Any] = {}
        self._women: ReadTableResponse | None = None
        self._whose: list[common.Key] | None = None
        self._regions: list[common.Key] = []
        self._without_totals: tuple[InputError, Source] | None = None

    def fields(
        self, given: Mapping[str, Any], first: Any = None, saved: Mapping[str, Any] | None = None
    ) -> dict[str, Any]:
        """From the request's fields, any of which may be tables, and the reader's options.

        `first` is any table that was given under no name, and `saved` a request to lay it all over.
        """
        shapes, given, main = shapes_of(self.operation.request), dict(given), self.operation.main
        for name in [name for name in given if name in self.operation.reading]:
            # One that is a field of the request too, as `age_definition` may be, serves both.
            value = given[name] if name in shapes else given.pop(name)
            self.options |= {} if value is None else {name: value}
        given = {**(saved or {}), **given}
        if first is not None:
            if given.get(main) is not None:
                raise InputError("The data were given twice. Leave out one.", f"/{main}")
            given[main] = first
        beside = {
            n: given.pop(n, None) for n in BESIDE | BESIDE_WOMEN if n in self.operation.tables
        }
        self._beside = {name: value for name, value in beside.items() if value is not None}
        if "rates" in shapes and all(given.get(name) is None for name in FERTILITY):
            self.main = ("rates",)
        # A fault in an option is no fault of a table, so it is found before any is read.
        for name in (self.main[0], "population"):
            self._options_for(name)
        if "regions" in shapes:
            fields = self._with_regions(given)
        elif women := self.table_in(given.get("population"), "population"):
            # Rates and women are matched by their keys.
            self._women = self._women_in(women)
            fields = self.converted(shapes, given | {"population": None})
            with self._reading("population", women):
                fields = _filled(fields, read.population_fields(self._women, fields))
        else:
            fields = self.converted(shapes, given)
        if self._without_totals:
            lack, history = self._without_totals
            with self._reading("history", history):
                fields["history"] = at_assumed_totals(
                    fields["history"], fields.get("assumptions"), lack
                )
            (reading,) = (each for each in self.readings if each.source is history)
            reading.notices.extend(warnings_of([TOTALS_ASSUMED]))
        self._refuse_unused(shapes)
        return _by_its_time(fields) if first is not None and "cohorts" in shapes else fields

    def notices(self, *, summaries: bool = False) -> list[common.Notice]:
        """The reader's, each naming its table unless that is the main one."""
        said = []
        for each in self.readings:
            about = "" if each.argument in self.main else f"In `{each.argument}`: "
            how = [Notice(Code.TABLE_READ, each.summary)] if summaries and each.summary else []
            said += [reworded(n, about + n.message) for n in [*warnings_of(how), *each.notices]]
        return said

    def origin_of(self, request: BaseModel) -> Origin:
        """What the answer's `about` must tell of the tables behind this request."""
        # A table that was given under no name may have become `cohorts`, or one `schedule`.
        held = next((name for name in FERTILITY if getattr(request, name, None)), None)
        inputs = [input_of(name, source) for name, source in self.other_files.items()]
        options = dict(self.options)
        for each in self.readings:
            argument = held if held and each.argument in FERTILITY else each.argument
            own = input_of(argument, each.source, each.summary or each.listing)
            earlier = getattr(each.source.content, "about", None)
            if earlier is None:
                inputs.append(own)
                continue
            # It was read before, from files and with options that its own `about` gives.
            prefix = OF_POPULATION * (argument == "population")
            for file in earlier.inputs:
                name = prefix * (file.argument == "layout") + file.argument
                changes = {"argument": argument, "reading": own.reading}
                inputs.append(
                    file.model_copy(update=changes if name == "file" else {"argument": name})
                )
            given = {prefix + option.name: json.loads(option.value) for option in earlier.options}
            options |= {n: value for n, value in given.items() if n in self.operation.reading}
        settled = {each.argument for each in self.readings} - self.amended
        if "assumptions" in settled:
            settled.add("groups")
        if not settled.isdisjoint(self.main):
            # As an option of the reader too, a field's default would override what the file says.
            settled |= self.operation.reading.keys()
        return Origin(inputs, options, settled)

    def table_in(self, value: Any, name: str) -> Source | None:
        """The table that the argument `name` stands for, if it stands for one."""
        return value if isinstance(value, Source) else None

    def converted(
        self, shapes: Mapping[str, Shape], given: Mapping[str, Any], place: str = ""
    ) -> dict[str, Any]:
        """The fields in the form of the schema. What is unknown is left for validation."""
        # The fertility comes first, since its keys pick the rows of other tables.
        return {
            name: self.value(shapes[name], value, place + name) if name in shapes else value
            for name, value in sorted(given.items(), key=lambda item: item[0] not in FERTILITY)
        }

    def value(self, field: Shape, value: Any, name: str) -> Any:
        """One field in the form of the schema."""
        if not field.is_object or (given := self.table_in(value, name)) is None:
            return value
        with self._reading(name, given):
            if field.kind is PopulationRow:
                women = read.with_variants_joined(self._women_in(given))
                return read.population_rows(read.only_population(women).rows)
            if field.kind is not Schedule:
                return self._records(field.kind, given, name)
            table = read.of_these_women(self._read(given, name), self._women)
            if name in self.main and "regions" not in self.operation.request.model_fields:
                self._whose = shared_keys(table.schedules)
            if not field.is_list:
                return read.only_schedule(table)
            if name.endswith(("schedules", "rates")):
                fills_gaps = self.operation.pools_areas and name == "schedules"
                return (read.with_blank_years if fills_gaps else read.fertility_in)(table)
            series, notices = read.only_series(table)
            self.readings[-1].notices.extend(notices)
            return series

    def _with_regions(self, given: dict[str, Any]) -> dict[str, Any]:
        shapes, names = shapes_of(self.operation.request), ("history", "population")
        tables = [given.pop(name, None) for name in names]
        if all(each is None for each in tables):
            return self.converted(shapes, given)
        history, population = map(self.table_in, tables, names)
        is_odd = population is None and tables[1] is not None
        if history is None or is_odd or given.get("regions") is not None:
            detail = (
                "Give the regions' past fertility as the table `history`, and any `population` as "
                "a table too. Or give `regions` in place of both."
            )
            raise InputError(detail, "/history")
        women = self._women_in(population) if population else None
        with self._reading("history", history):
            past = self._read(history, "history")
        said, of_rates = self.readings[-1].notices, [k for s in past.time_series for k in s.keys]
        # The regions' keys pick out their assumptions, whose variants pick out their women.
        of_women = [key for each in women.populations for key in each.keys] if women else []
        self._regions = of_women or of_rates
        fields = self.converted(shapes, given)
        with self._reading("history", history):
            if women is None:
                found = read.regions_of_history(past)
            else:
                women = read.with_variants_joined(women, read.scenarios_in(fields), of_rates)
                terms = (self._options_for(name).select for name in names)
                found, unmatched = read.regions_in(past, women, *terms)
                said.extend(unmatched)
        return _filled(read.with_groups(fields), found)

    def _women_in(self, given: Source) -> ReadTableResponse:
        with self._reading("population", given):
            women = self._read(given, "population")
            if not women.populations:
                raise InputError("The table holds no women by year. Give one that does.")
        return women

    def _given_for(self, name: str) -> dict[str, Any]:
        """The options for the table of this argument, without their prefix."""
        return {
            option.removeprefix(OF_POPULATION): value
            for option, value in self.options.items()
            if name in (("population",) if option.startswith(OF_POPULATION) else self.main)
        }

    def _options_for(self, name: str) -> ReadOptions:
        own = self._given_for(name) | {"as_population": name == "population"}
        try:
            return checked(ReadOptions, own, self.remedies)
        except InputError as error:
            prefix = "/" + OF_POPULATION * (name == "population")
            raise InputError.of(Fault(prefix + at[1:], text) for at, text in error.faults) from None

    def _beside_for(self, name: str) -> dict[str, Source]:
        """The women of a projection are recoded as its fertility is."""
        found = {}
        for each, value in self._beside.items():
            is_of_women = each in BESIDE_WOMEN or (name, each) == ("population", "recode")
            if name in (("population",) if is_of_women else self.main):
                if (table := self.table_in(value, each)) is None:
                    raise InputError("Give this as a file or a frame.", f"/{each}")
                found[each.removeprefix(OF_POPULATION)] = self.other_files[each] = table
        return found

    def _read(self, given: Source, name: str) -> ReadTableResponse:
        if isinstance(table := given.content, ReadTableResponse):
            if unused := [*self._given_for(name), *self._beside_for(name).keys() - {"exposure"}]:
                raise InputError(
                    f"This table has been read already. Give `{unused[0]}` to `/read-table`."
                )
        else:
            options, beside = self._options_for(name), self._beside_for(name)
            try:
                table = given.read(options, beside, self.limits)
            except read.NoTotalError as error:
                if name != "history" or "regions" in self.operation.request.model_fields:
                    raise
                # The assumptions may yet give the totals.
                self._without_totals = error, given
                options = options.model_copy(update={"unit": "percent", "tfr": 1})
                table = given.read(options, beside, self.limits)
        notices = list(table.warnings)
        if name == "population":
            about_women = (n for n in notices if n.code != Code.BIRTHS_MISSING.text)
            notices = [reworded(n, _for_population(n.message)) for n in about_women]
        keys = [key.name for first in table.schedules[:1] for key in first.keys]
        self.readings.append(
            Read(name, given, table.reading.summary, notices, keys, len(table.schedules))
        )
        return table

    def _records(self, kind: Any, given: Source, name: str) -> list[dict[str, float | str]]:
        known = list(shapes_of(kind))
        if isinstance(given.content, ReadTableResponse):
            raise InputError(f"Give a table with the columns {', '.join(known)}.")
        needed = [name for name, field in shapes_of(kind).items() if field.default is MISSING]
        whose = {"assumptions": self._whose, "parameters": self._whose or []}.get(name)
        regions = self._regions if name == "assumptions" else ()
        rows, unknown = read.records_in(given.content, known, self.limits, whose, regions)
        offer, notices = f"Head the columns with: {', '.join(known)}.", []
        for column in (n for n in needed if not any(n in row for row in rows)):
            raise InputError(f"There is no column '{column}'. {offer}")
        for row, column in ((row, n) for row in rows for n in needed if n not in row):
            cells = ", ".join(f"{v:g}" if isinstance(v, float) else str(v) for v in row.values())
            raise InputError(
                f"The row '{cells[:60]}' has no {column}. Give it one, or drop the row."
            )
        if unknown and name != "rows":
            # Another column, such as a region, would say whom the rows are about.
            number, header = unknown[0]
            raise InputError(
                f"Column {number}, '{header[:60]}', is unknown, and the rows would be used as if "
                f"it were not there. Drop it if that is right. {offer}"
            )
        if unknown:
            listed = ", ".join(f"'{header}'" for _, header in unknown)
            notices.append(Notice(Code.COLUMNS_UNUSED, f"{listed} went unused. {offer}"))
        listing = listing_of(rows) if name.endswith("assumptions") else ""
        self.readings.append(Read(name, given, "", warnings_of(notices), listing=listing))
        return rows

    @contextmanager
    def _reading(self, name: str, given: Source) -> Iterator[None]:
        """An error inside points to the table's argument, or to an option that applies to it."""
        try:
            yield
        except InputError as error:
            if self.at_fault is not None:
                raise
            self.at_fault, (pointer, detail) = given, error.faults[0]
            if name == "population" and pointer != "/recode":
                detail = _for_population(detail)
                pointer = pointer.replace("/", f"/{OF_POPULATION}", 1)
            elif name == "schedule" and isinstance(error, read.SeveralFoundError):
                detail += " `/fit-batch` and `/split-batch` take them all."
            elif name not in self.main:
                pointer = ""
                if _OPTION.search(detail) and name.endswith(("schedule", "rates")):
                    detail += " To set options, give this table to `/read-table` first."
            error.detail = detail if len(error.faults) == 1 else error.detail
            error.faults = (Fault(pointer or f"/{name}", detail), *error.faults[1:])
            raise

    def _refuse_unused(self, shapes: Mapping[str, Shape]) -> None:
        """An option of the reader must not be passed over where there is no table to read."""
        arguments = {each.argument for each in self.readings}
        is_read = not arguments.isdisjoint(self.main)
        for name in [*self.options, *self._beside]:
            is_used = "population" in arguments if name.startswith(OF_POPULATION) else is_read
            if not (is_used or name in shapes):
                detail = (
                    "This option is for reading a table, and none was given. Give a table, or "
                    "leave the option out."
                )
                raise InputError(detail, f"/{name}")


def _by_its_time(fields: dict[str, Any]) -> dict[str, Any]:
    """Schedules that were given under no name are a `history`, or else `cohorts`."""
    series = fields.get("history")
    first = series[0] if isinstance(series, list) and series else None
    times = (
        first.get(name) if isinstance(first, dict) else getattr(first, name, None)
        for name in ("year", "cohort")
    )
    if read.time_field(*times) == "cohort":
        return fields | {"history": None, "cohorts": series}
    return fields


def reworded(notice: common.Notice, message: str) -> common.Notice:
    return notice.model_copy(update={"message": message})


def _filled(fields: dict[str, Any], found: Mapping[str, Any]) -> dict[str, Any]:
    """The caller's fields, with what was `found` in tables for those that are empty."""
    return fields | {name: fields.get(name) or value for name, value in found.items()}


def _for_population(message: str) -> str:
    return _OPTION.sub(rf"`{OF_POPULATION}\1`", message)
