"""Made-up figures for the examples of the operations."""

from typing import Any

_RATES = (0.021, 0.067, 0.104, 0.096, 0.047, 0.011, 0.0007)
AGES = range(15, 50, 5)


def schedule(delay: float = 0, **fields: Any) -> dict[str, Any]:
    """`delay` tilts the rates towards the older ages."""
    rows = [
        {"age": age, "width": 5, "rate": round(rate * (1 + delay * (age - 27)), 5)}
        for age, rate in zip(AGES, _RATES, strict=True)
    ]
    return {**fields, "rows": rows}


def area(region: str, delay: float = 0) -> dict[str, Any]:
    return schedule(delay, label=region, keys=[{"name": "region", "value": region}])


def counted(region: str, year: int, women: int, delay: float) -> dict[str, Any]:
    rows = [
        {"age": row["age"], "width": 5, "births": round(row["rate"] * women), "exposure": women}
        for row in schedule(delay + 0.002 * (year - 2020))["rows"]
    ]
    return {"keys": [{"name": "region", "value": region}], "year": year, "rows": rows}


REGIONS = (("North", 20_000, 0.01), ("South", 3_000, -0.01))
SCHEDULE = schedule(label="Made-up rates")
AREAS = [area("North"), area("South", 0.02)]
CENSUS = {
    "label": "Made-up census",
    "year": 2024,
    "rows": [
        {
            "age": age,
            "width": 5,
            "exposure": women,
            "births": births,
            "children_ever_born": children,
        }
        for age, women, births, children in zip(
            AGES,
            (52_000, 45_000, 38_000, 31_000, 25_000, 20_000, 16_000),
            (3_900, 8_100, 6_900, 4_700, 2_600, 1_000, 250),
            (10_400, 52_600, 89_700, 107_600, 108_000, 97_200, 80_300),
            strict=True,
        )
    ],
}
