import numpy as np
import pytest
from scipy.integrate import quad

from tests.calls import column
from tests.samples import codes, groups
from tests.split.helpers import hadwiger, run

AGES = range(12, 58)


def completed(age):
    return quad(hadwiger, age, age + 1)[0]


def reached(age):
    """A cohort's year in the Lexis diagram weighs the exact ages around `age` as a triangle."""
    return quad(lambda x: hadwiger(x) * (1 - abs(x - age)), age - 1, age + 1, points=[age])[0]


@pytest.mark.parametrize(("source", "target"), [(completed, reached), (reached, completed)])
def test_conversion_agrees_with_the_lexis_diagram(source, target):
    rows = [{"age": age, "rate": source(age)} for age in AGES]
    result = run(rows, {"age_definition": source.__name__}, output_age_definition=target.__name__)
    truth = np.array([target(age) for age in column(result, "age")])
    assert result["age_definition"] == target.__name__
    assert column(result) == pytest.approx(truth, abs=6e-5)
    assert result["tfr"] == pytest.approx(sum(row["rate"] for row in rows), rel=1e-12)
    assert (column(result, "lower") < column(result, "upper")).all()


def test_groups_keep_their_total_and_mean_age():
    plain, converted = run(groups()), run(groups(), output_age_definition="reached")
    assert column(converted, "age").tolist() == list(range(15, 51))
    assert converted["tfr"] == pytest.approx(1.77, rel=1e-12)
    assert converted["mean_age"] == pytest.approx(plain["mean_age"], abs=0.003)


def test_an_end_that_is_cut_short_gets_a_whole_rate_and_a_warning():
    rows = [{"age": age, "rate": completed(age)} for age in range(20, 33)]
    result = run(rows, output_age_definition="reached")
    assert column(result)[[0, -1]] == pytest.approx([reached(20), reached(33)], rel=0.03)
    assert "end_extrapolated" in codes(result)
