"""A call that provokes each notice of /smooth and /project-regions."""

import fertifit
from fertifit.core.notices import Code
from tests.projection.helpers import history, women
from tests.samples import EXAMPLES
from tests.smoothing.helpers import country, true_rates

STEPPING = true_rates(1)
STEPPING[:, 6:] *= 0.7
CUT_SHORT = country(STEPPING[:, :7], 50_000)


def of_records(schedules):
    return [notice for result in fertifit.smooth(schedules).results for notice in result.warnings]


def of_regions(sizes, histories):
    regions = [
        {"history": past, "population": women(at=lambda _, size=size: size)}
        for size, past in zip(sizes, histories, strict=True)
    ]
    return fertifit.project_regions(regions).warnings


def of_round():
    tables = {"history": EXAMPLES / "nationalities.csv", "assumptions": EXAMPLES / "targets.csv"}
    return fertifit.project_regions(**tables, last_year=2045).warnings


CASES = {
    Code.RECORD_TO_CHECK: lambda: fertifit.smooth(EXAMPLES / "areas.csv").warnings,
    Code.LAST_YEAR_INCOMPLETE: lambda: fertifit.smooth(CUT_SHORT.schedules).warnings,
    Code.LASTING_CHANGE: lambda: of_records(country(STEPPING, 50_000).schedules),
    Code.RECORD_WITHOUT_DATA: lambda: of_records(
        [*history(), {"year": 1999, "rows": [{"age": 20}]}]
    ),
    Code.NOISE_FROM_ROUGHNESS: lambda: fertifit.smooth(history()).warnings,
    Code.BIRTHS_NOT_KEPT: lambda: fertifit.smooth(country(STEPPING, 100).schedules).warnings,
    Code.WEIGHED_BY_LAST_WOMEN: of_round,
    Code.OWN_ASSUMPTIONS: of_round,
    Code.ROOM_MADE: of_round,
    Code.WHOLE_AMONG_REGIONS: lambda: of_regions([1, 2, 3], [history()] * 3),
}
