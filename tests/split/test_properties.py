import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from fertifit.core.errors import InputError
from tests.calls import column
from tests.split.helpers import METHODS, any_groups, assert_sound, run


def run_if_valid(rows, **options):
    try:
        return run(rows, **options)
    except InputError:
        assume(False)


@pytest.mark.parametrize("options", METHODS)
@settings(max_examples=60)
@given(rows=any_groups())
def test_any_grouping_keeps_its_means(options, rows):
    assert_sound(rows, run_if_valid(rows, **options))


@given(rows=any_groups(), first=st.booleans(), last=st.booleans(), forth=st.booleans())
def test_any_conversion_is_finite_and_loses_no_births(rows, first, last, forth):
    source, target = ("completed", "reached")[:: 1 if forth else -1]
    result = run_if_valid(
        rows,
        schedule={"age_definition": source},
        output_age_definition=target,
        open_first_group=first,
        open_last_group=last,
    )
    rates, lower, upper = (column(result, name) for name in ("rate", "lower", "upper"))
    assert ((lower >= 0) & (lower <= rates) & (rates <= upper) & np.isfinite(upper)).all()
    assert result["tfr"] >= (1 - 1e-12) * sum(row["rate"] * row["width"] for row in rows)
