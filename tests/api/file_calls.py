"""A call with files for each operation."""

from tests.samples import EXAMPLES

MARITAL = "age,width,duration,rate\n" + "".join(
    f"{age},5,{years},{level * 0.9**years:.4f}\n"
    for age, level in ((20, 0.45), (25, 0.42), (30, 0.38))
    for years in range(1, 6)
)
# The files, the first of which is the operation's main table, and the options.
CALLS = {
    "fit": ({"schedule": "rates.csv", "standard_schedule": "five_year.csv"}, {"model": "topals"}),
    "fit_batch": ({"schedules": "regions.csv"}, {"model": "gamma", "bootstrap": 20}),
    "compare": ({"schedule": "regions.csv"}, {"select": "region=Coast", "models": "gamma"}),
    "split": ({"schedule": "five_year.csv"}, {"method": "hfd"}),
    "split_batch": ({"schedules": "five_year.csv"}, {}),
    "smooth": ({"schedules": "areas.csv"}, {"confidence": 0.8}),
    "project_births": (
        {"population": "stock.csv", "history": "history.csv", "assumptions": "variants.csv"},
        {"last_year": 2030, "backtest": 3, "trajectories": 2},
    ),
    "project_regions": (
        {"population": "area_stocks.csv", "history": "areas.csv"},
        {"last_year": 2028},
    ),
    "complete_cohorts": ({"history": "history.csv"}, {"first_cohort": 1990}),
    "fit_census": ({"schedules": "census.csv"}, {}),
    "fit_marital_duration": ({"rows": "marital.csv"}, {"reference_duration": 1}),
}


def paths_of(name, folder):
    """By part, the files of an operation's call. One that is no example is written to `folder`."""
    (folder / "marital.csv").write_text(MARITAL)
    return {
        part: folder / file if file == "marital.csv" else EXAMPLES / file
        for part, file in CALLS[name][0].items()
    }


def form(files):
    return {part: (path.name, path.read_bytes()) for part, path in files.items()}
