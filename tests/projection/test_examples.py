import runpy
from io import BytesIO

import pytest

from tests.projection.helpers import complete, project
from tests.samples import EXAMPLES, example_request


def test_the_example_requests_are_answered():
    births = project(**example_request("project_births"))
    assert [year["tfr"] for year in births["years"]] == pytest.approx([1.75, 1.7, 1.65])
    cohorts = complete(**example_request("complete_cohorts"))
    assert [cohort["cohort"] for cohort in cohorts["cohorts"]] == list(range(1985, 1995))


def test_the_cohort_component_projection_runs(client, monkeypatch, capsys):
    def through_the_app(call, timeout):
        response = client.post(call.selector, content=call.data, headers=call.headers)
        assert response.status_code == 200, response.text
        return BytesIO(response.content)

    monkeypatch.setattr("urllib.request.urlopen", through_the_app)
    monkeypatch.setattr("sys.argv", ["cohort_component.py"])
    runpy.run_path(str(EXAMPLES / "cohort_component.py"), run_name="__main__")
    year, _, births, tfr, mean_age = capsys.readouterr().out.splitlines()[-1].split()
    assert (year, tfr, mean_age) == ("2050", "1.60", "31.5")
    assert 8000 < int(births) < 11000
