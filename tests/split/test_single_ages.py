"""Single ages have nothing to split, and so no interval to show."""

import fertifit
from fertifit.present.charts import chart, request_for
from tests.samples import EXAMPLES, codes


def test_no_interval_is_claimed_for_rates_that_come_back_as_given():
    result = fertifit.split(EXAMPLES / "rates.csv")
    assert "nothing_to_split" in codes(result.model_dump())
    assert "95%" not in str(result.summary()) + chart(request_for(result))
    assert "Lower" not in str(result.summary())


def test_groups_and_converted_ages_keep_their_intervals():
    converted = fertifit.split(EXAMPLES / "rates.csv", output_age_definition="reached")
    for result in (converted, fertifit.split(EXAMPLES / "five_year.csv")):
        assert "nothing_to_split" not in codes(result.model_dump())
        assert "95%" in str(result.summary())
        assert "95% interval" in chart(request_for(result))
