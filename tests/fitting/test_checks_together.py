"""A schedule is checked alike whether it comes alone or among others."""

import numpy as np
import pytest

from fertifit.core.errors import InputError
from fertifit.data import Schedules
from fertifit_schemas.common import Schedule

ODD = (None, 0.0, -1.0, 1e-30, 1e-13, 0.5, 1.5, 40.0, 1e16)
KINDS = (("rate",), ("births", "exposure"), ("rate", "births", "exposure"), ("rate", "births"))


def drawn(generator):
    pick = lambda *options: options[generator.integers(len(options))]  # noqa: E731
    width, unit = pick(1, 5), pick("per_woman", "per_woman", "per_1000")
    ages = np.arange(15, 50, width) + pick(0, 0, 0, 0, 40, -15)
    shape = np.exp(-0.5 * ((ages - ages[0] - 14) / pick(3, 6)) ** 2)
    rates = shape / shape.sum() / width * pick(1.7, 1.7, 1.7, width, 0.005, 0.0101, 9.99, 12, 0)
    rates[pick(len(ages), len(ages), len(ages), len(ages) // 2) :] = 0
    women = pick(30.0, 1e4) * np.ones(len(ages))
    scale = pick(*[1000 if unit == "per_1000" else 1] * 8, 1.03, 1000)
    columns, kind = (
        {"rate": rates * scale, "births": rates * women, "exposure": women},
        pick(*KINDS),
    )
    rows = [
        {"age": int(age), "width": width} | {name: float(columns[name][n]) for name in kind}
        for n, age in enumerate(ages)
    ]
    row = pick(*rows)
    match pick("odd", "odd", "gap", "twice", "shuffle", *["none"] * 3):
        case "odd":
            row[pick(*kind, "weight", "standard_error")] = pick(*ODD)
        case "gap":
            rows.remove(row)
        case "twice":
            rows.append(row)
        case "shuffle":
            generator.shuffle(rows)
    return Schedule(rows=rows, unit=unit, age_definition=pick("completed", "reached"))


@pytest.mark.parametrize("seed", range(3))
def test_its_neighbours_change_nothing_in_a_schedule(seed):
    generator = np.random.default_rng(seed)
    given = Schedules.of(drawn(generator) for _ in range(1500))
    together = given.checked()
    assert 100 < sum(isinstance(each, InputError) for each in together) < 1400
    for one, among_others in zip(given, together, strict=True):
        (alone,) = Schedules([one]).checked()
        if isinstance(alone, InputError):
            assert alone.faults == among_others.faults
        else:
            assert (alone.groups, alone.notices) == (among_others.groups, among_others.notices)
            for column in ("rates", "exposure", "weights", "standard_errors"):
                assert np.array_equal(getattr(alone, column), getattr(among_others, column))
