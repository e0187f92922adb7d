"""Tables of women by year, as a projection takes them."""

from collections import defaultdict

from fertifit.core.errors import InputError
from fertifit.tables.assemble.schedules import Assembled
from fertifit.tables.assemble.series import Series, label_of
from fertifit.tables.names import quoted
from fertifit_schemas.read_table import PopulationTable, WomenRow


def populations_of(assembled: Assembled) -> list[PopulationTable]:
    """The years of each population together. Women without a year cannot be projected."""
    keys = [key for key in assembled.sheet.keys if key.role != "year"]
    firsts: dict[tuple[str, ...], Series] = {}
    rows: dict[tuple[str, ...], list[WomenRow]] = defaultdict(list)
    for series, schedule in zip(assembled.series, assembled.schedules, strict=True):
        if schedule.year is None:
            continue
        identity = tuple(map(series.under, keys))
        firsts.setdefault(identity, series)
        rows[identity] += [
            WomenRow(schedule.year, row.age, row.width, row.exposure)
            for row in schedule.rows
            if row.exposure is not None
        ]
    return [
        PopulationTable(
            label=label_of(series.labels, keys), keys=series.listed(keys), rows=rows[identity]
        )
        for identity, series in firsts.items()
    ]


def only_population(assembled: Assembled) -> list[WomenRow]:
    """The women of a table that must hold one population, by single calendar years."""
    if any(schedule.year is None for schedule in assembled.schedules):
        raise InputError(
            "The women are not given by single calendar years. Name the column in `year_column`, "
            "or set `year` if the table is for one year.",
            "/year_column",
        )
    populations = populations_of(assembled)
    if len(populations) > 1:
        keys = [key for key in assembled.sheet.keys if key.role != "year" and len(key.labels) > 1]
        raise InputError(
            f"The file holds {len(populations):,} populations, which differ in "
            f"{quoted([key.name for key in keys])}. Choose one with `select`, such as "
            f"'{keys[0].name}={keys[0].labels[0][:60]}', or add them up with `add_up`.",
            "/select",
        )
    return populations[0].rows
