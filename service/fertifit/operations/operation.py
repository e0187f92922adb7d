"""Operation: a function with its request, its answer, its tables and its cost, declared once."""

from collections.abc import Callable, Mapping
from dataclasses import MISSING, dataclass
from functools import cached_property, partial
from typing import Any, get_type_hints

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from fertifit.data import Result, Shape, Table, shapes_of, warnings_of
from fertifit.operations.about import Origin, about, options_of
from fertifit.operations.costs import Cost, usual_cost
from fertifit.operations.preparing import prepare, with_preparation
from fertifit_schemas.common import About, Schedule
from fertifit_schemas.read_table import ReadOptions

# The fields that hold the fertility to work on. The reader's options are for these.
FERTILITY = ("schedule", "schedules", "base", "history", "cohorts")
# The fields that hold the data, which an answer's `about` does not repeat.
DATA = (*FERTILITY, "population", "population_keys", "rates", "regions")
OF_POPULATION = "population_"
# The reader's options that mean nothing for a table of women.
_OF_FERTILITY_ALONE = (
    "rate_", "births_", "weight_", "standard_error_", "values", "unit", "tfr", "age_definition",
    "exposure_sheet", "exposure_select", "exposure_add_up", "exposure_date", "absent",
    "exposure_multiplier", "suppressed_", "children_", "mean_parity_", "parity_", "keep_heaping",
)  # fmt: skip
# The further tables that go with the one that is read.
BESIDE = {
    "exposure": FieldInfo(
        default=None,
        description="A separate table of the women (or woman-years) by age, for a table of births "
        "that does not include them. The two are matched by age, year and any other keys.",
    ),
    "recode": FieldInfo(
        default=None,
        description="A table that merges or splits areas whose boundaries changed. Its columns are "
        "`from` (the old area), `to` (the new area) and, for a split, `share`. It is applied to "
        "both the births and the women.",
    ),
    "layout": FieldInfo(
        default=None,
        description="A layout saved from reading an earlier file of the same kind. The new file is "
        "read in the same way, and is refused if its columns, unit or definition of age have "
        "changed.",
    ),
}
BESIDE_WOMEN = {
    "population_layout": FieldInfo(
        default=None, description="Like `layout`, for the table of the projection's women."
    )
}
_OF_REGIONS = {
    "population": FieldInfo(
        default=None,
        description="The number of women by region, year and age. Without them, only the rates are "
        "projected.",
    ),
    "history": FieldInfo(
        default=None,
        description="Each region's past fertility by age and year: births and women, or rates.",
    ),
}


@dataclass(frozen=True, eq=False)
class Operation:
    """Calling it with a request gives the result.

    Attributes:
        function: From a request to the answer, as a table of one row. It has the operation's name,
            its docstring describes it, and its argument's type is the class of the request.
        response: The class that describes the answer.
        main: The table that a first argument, a command's file or a request's body stands for.
        example: A request that works, with made-up figures.
        cost: What a request will take of a server.
        chosen: From an answer, the options that the work settled where they were left open.
        spreads: Whether it is long work that reports its progress, and can use several cores.
        pools_areas: Whether it follows areas over the years, so that a change among them matters.
        uses_parities: Whether it uses children ever born, of which others warn.
    """

    function: Callable[[Any], Table]
    response: type[BaseModel]
    main: str
    example: Mapping[str, Any]
    cost: Callable[[Any], Cost] = usual_cost
    chosen: Callable[[Table], Mapping[str, Any]] = lambda _: {}
    spreads: bool = False
    pools_areas: bool = False
    uses_parities: bool = False

    def __call__(self, request: BaseModel, origin: Origin | None = None) -> Result:
        options = options_of(request)
        request, account, notices = prepare(request, self.pools_areas, self.uses_parities)
        answer = self.function(request)
        if notices:
            answer = answer.changed(warnings=[[*warnings_of(notices), *answer["warnings"][0]]])
        if "about" in answer.columns:
            answer = answer.changed(about=[self._about(options, answer, origin or Origin())])
        has_account = account and "prepared" in answer.columns
        return Result(answer.changed(prepared=account) if has_account else answer)

    def _about(self, options: dict[str, Any], answer: Table, origin: Origin) -> About:
        chosen = {name: value for name, value in self.chosen(answer).items() if value}
        data = {*DATA, self.main, *origin.from_tables}
        own = {name: value for name, value in (chosen | options).items() if name not in data}
        return about(self.name, {**origin.reading, **own}, origin.inputs)

    def cost_of(self, request: BaseModel) -> Cost:
        """Its own `cost`, with that of preparing its schedules."""
        return with_preparation(self.cost(request), request)

    @property
    def name(self) -> str:
        return self.function.__name__

    @cached_property
    def request(self) -> type[BaseModel]:
        kind: type[BaseModel] = get_type_hints(self.function)["request"]
        return kind

    @cached_property
    def tables(self) -> dict[str, FieldInfo]:
        """The arguments that may be files or frames."""
        shapes = shapes_of(self.request)
        tables = {n: f for n, f in self.request.model_fields.items() if is_table(shapes[n])}
        tables |= _OF_REGIONS if "regions" in shapes else {}
        tables |= BESIDE if tables.keys() & FERTILITY else {}
        return tables | (BESIDE_WOMEN if {"population", "layout"} <= tables.keys() else {})

    @cached_property
    def reading(self) -> dict[str, FieldInfo]:
        """The reader's options: for the fertility, and with a prefix for a projection's women."""
        options = {n: f for n, f in ReadOptions.model_fields.items() if n != "as_population"}
        of_women = {
            OF_POPULATION + name: field
            for name, field in options.items()
            if "population" in self.tables and not name.startswith(_OF_FERTILITY_ALONE)
        }
        return options | of_women if self.tables.keys() & FERTILITY else {}

    @cached_property
    def numbers(self) -> dict[str, FieldInfo]:
        """The objects that one whole number stands for, such as `bootstrap`, and any `seed`."""
        found: dict[str, FieldInfo] = {}
        for name, field in shapes_of(self.request).items():
            if field.is_object and not field.is_list:
                first, own = first_field(field.kind), field.kind.model_fields
                if shapes_of(field.kind)[first].kind is int:
                    found |= {name: own[first]} | {n: own[n] for n in own if n == "seed"}
        return found

    def with_numbers(self, fields: dict[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
        """The fields, with those of `numbers` that are `given` laid over their objects."""
        shapes, fields = shapes_of(self.request), dict(fields)
        for name in self.numbers.keys() - {"seed"}:
            kind, earlier = shapes[name].kind, fields.get(name)
            own = {first_field(kind): given[name]} if name in given else {}
            if "seed" in given and "seed" in shapes_of(kind) and (own or name == "bootstrap"):
                own["seed"] = given["seed"]
            if own:
                fields[name] = (earlier if isinstance(earlier, dict) else {}) | own
        return fields


def operation(
    response: type[BaseModel], **declared: Any
) -> Callable[[Callable[[Any], Table]], Operation]:
    """Makes an `Operation` of the function under it."""
    return partial(Operation, response=response, **declared)


def is_table(field: Shape) -> bool:
    """Whether a field holds schedules, rows by year, or rows that need numbers alone."""
    if field.kind is Schedule or not (field.is_list and field.is_object):
        return field.kind is Schedule
    columns = shapes_of(field.kind)
    needs_text = any(c.kind is str and c.default is MISSING for c in columns.values())
    return all(c.is_scalar for c in columns.values()) and ("year" in columns or not needs_text)


def first_field(kind: Any) -> str:
    """The field that a bare number sets, as 200 does the `replicates` of a `bootstrap`."""
    return next(iter(shapes_of(kind)))
