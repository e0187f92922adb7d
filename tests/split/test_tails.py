"""Rates rise through the youngest ages and fall through the oldest."""

import numpy as np
import pytest

from fertifit.core.schedule import AgeGroups
from fertifit.core.split.tails import with_monotone_tails
from tests.calls import column
from tests.samples import codes, groups
from tests.split.helpers import METHODS, assert_sound, grouped, hadwiger, run
from tests.support.data import tidy
from tests.support.splitting import turns_up

# Made up, for ages 10 to 54: a steep start, and end groups thicker than their neighbours suggest.
THICK_ENDS = groups((0.0002, 0.014, 0.13, 0.138, 0.075, 0.027, 0.009, 0.0011, 0.0003), first=10)


def random_groups(generator):
    """A hump in equal or unequal groups, with ends from far too thin to nearly level."""
    edges = [
        range(10, 56, 5),
        range(15, 51, 5),
        (10, 15, 18, 20, 25, 30, 35, 40, 45, 55),
        (12, 14, 16, 20, 25, 30, 35, 40, 43, 46, 50, 60),
    ][generator.integers(4)]
    shape, peak = generator.uniform(3, 4.5), generator.uniform(25, 31)
    rows = grouped(lambda x: hadwiger(x, 1.2, shape, peak), edges)
    for outer, inner in ((0, 1), (-2, -3), (-1, -2)):
        rows[outer]["rate"] = rows[inner]["rate"] * 10 ** generator.uniform(-2.5, -0.05)
    return rows


@pytest.mark.parametrize("options", [*METHODS, {"model": "gompertz"}])
def test_no_end_turns_up_and_the_means_are_kept(options):
    generator = np.random.default_rng(12)
    for _ in range(30):
        rows = random_groups(generator)
        result = run(rows, **options)
        assert_sound(rows, result)
        assert turns_up(rows, column(result, "age"), column(result)) == (False, False)


@pytest.mark.parametrize("options", METHODS)
@pytest.mark.parametrize("definition", ["completed", "reached"])
def test_nor_with_open_groups_or_another_age_definition(options, definition):
    generator = np.random.default_rng(13)
    opened = {"open_first_group": True, "open_last_group": True}
    for _ in range(10):
        rows = random_groups(generator)
        result = run(rows, output_age_definition=definition, **opened, **options)
        if "end_extrapolated" not in codes(result):
            total = sum(row["rate"] * row["width"] for row in rows)
            assert result["tfr"] == pytest.approx(total, rel=1e-12)
        assert turns_up(rows, column(result, "age"), column(result)) == (False, False)


@pytest.mark.parametrize("options", [*METHODS, {"method": "curve"}])
def test_mended_ends_are_steep_and_join_without_a_kink(options):
    rates = column(run(THICK_ENDS, **options))
    assert rates[0] < rates[4] / 4
    assert rates[-1] < rates[-5]
    changes, edges = np.diff(rates), np.array([4, 9, 29, 34, 39])
    steps = changes[edges] - (changes[edges - 1] + changes[edges + 1]) / 2
    assert np.abs(steps).max() < 0.025 * rates.max()


def test_groups_that_turn_up_are_believed():
    rows = groups((0.02, 0.08, 0.12, 0.1, 0.05, 0.01, 0.001, 0.004))
    result = run(rows)
    assert_sound(rows, result)
    assert (np.diff(column(result)[25:30]) < 0).all()
    assert column(result)[35:].max() > column(result)[34]


def test_only_the_faulty_end_is_touched():
    fives = AgeGroups(tuple(range(10, 55, 5)), (5,) * 9)
    sound = hadwiger(fives.midpoints)
    assert with_monotone_tails(sound, fives, sound).tolist() == sound.tolist()
    faulty = np.concatenate([sound[4::-1], sound[5:]])
    mended = with_monotone_tails(faulty, fives, sound)
    assert mended[20:].tolist() == sound[20:].tolist()
    assert mended == pytest.approx(sound, rel=1e-3)


@pytest.mark.parametrize("options", METHODS)
def test_india(real_data, options):
    rows = tidy("world_five_year")["India", 2023]
    result = run(rows, **options)
    assert_sound(rows, result)
    assert turns_up(rows, column(result, "age"), column(result)) == (False, False)
