"""Tables as they come from a spreadsheet's clipboard, sent as files."""

import re
from pathlib import Path

import pytest

from tests.api.helpers import pointers, problem
from tests.samples import BASE_RATES, EXAMPLES, codes

GUIDE = Path(__file__).parents[2] / "docs" / "guides" / "projection.md"
VARIANTS = re.search(r"```text\n(scenario,.*?)```", GUIDE.read_text(), re.DOTALL)[1]
FILES = {
    "/project-births": {"history": "history.csv", "population": "stock.csv"},
    "/project-regions": {"history": "areas.csv", "population": "area_stocks.csv"},
}


def projected(client, route, query="", **parts):
    files = {part: (EXAMPLES / name).read_text() for part, name in FILES[route].items()} | parts
    answer = client.post(f"{route}?format=json&last_year=2045{query}", files=files)
    assert answer.status_code == 200, answer.text
    return answer.json()


def years(projection):
    return projection.get("total", projection)["years"]


@pytest.mark.parametrize("route", FILES)
@pytest.mark.parametrize(
    "text", [VARIANTS, VARIANTS.replace(",", "\t").replace(".", ",").replace("\n", "\r\n")]
)
def test_the_guides_variants_work_as_a_file_and_as_pasted(client, route, text):
    scenarios = projected(client, route, assumptions=text)["scenarios"]
    totals = {each["name"]: years(each)[-1]["tfr"] for each in scenarios}
    assert totals == pytest.approx({"low": 1.3, "medium": 1.55})


@pytest.mark.parametrize("route", FILES)
def test_a_file_of_women_that_states_completed_age_is_taken_at_its_word(client, route):
    women = (EXAMPLES / FILES[route]["population"]).read_text()
    stated = women.replace("age", "age at last birthday", 1)
    query = "&age_definition=reached"
    by_header = projected(client, route, query, population=stated)
    by_option = projected(client, route, f"{query}&population_age_definition=completed")
    assert years(by_header) == years(by_option) != years(projected(client, route, query))


@pytest.mark.parametrize("between", ["\n", "\r\n", "\t", ";", " "])
@pytest.mark.parametrize("mark", [".", ","])
@pytest.mark.parametrize("per", [1, 1000])
def test_rates_without_ages_are_refused_with_an_option_that_works(client, between, mark, per):
    text = between.join(f"{rate * per:.{4 if per == 1 else 1}f}" for rate in BASE_RATES)
    files = {"file": text.replace(".", mark)}
    assert pointers(problem(client.post("/fit", files=files), 422)) == ["/youngest_age"]
    rows = client.post("/fit?youngest_age=15&format=json", files=files).json()["rows"]
    assert [(row["age"], row["width"]) for row in rows] == [(age, 5) for age in range(15, 50, 5)]
    assert [row["observed"] for row in rows] == pytest.approx(BASE_RATES)


def test_a_long_column_under_a_header_is_of_single_ages(client):
    text = "ASFR\n" + "\n".join(str(rate) for rate in BASE_RATES for _ in range(5))
    table = client.post("/read-table?youngest_age=14", content=text).json()
    assert [row["age"] for row in table["schedules"][0]["rows"]] == list(range(14, 49))
    assert "values_guessed" not in codes(table)


def test_figures_by_year_are_not_taken_for_figures_without_ages(client):
    text = "\n".join(f"{2000 + n},{150 + n}" for n in range(7))
    assert client.post("/read-table?youngest_age=15", content=text).status_code == 422
