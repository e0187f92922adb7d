"""What the command of an operation says and shows, beyond what its request declares."""

from typing import NamedTuple

from fertifit.tables import TableLimits


class Usage(NamedTuple):
    """Any of it may be left out.

    Attributes:
        help: Opens --help.
        usual: The flags that --help lists first.
        charts: The kinds of chart that --plot can draw.
        hint: Ends the report of many schedules.
        most_rows: Of a table on the screen.
        limits: On the files that it reads.
    """

    help: str = ""
    usual: tuple[str, ...] = ()
    charts: tuple[str, ...] = ()
    hint: str = ""
    most_rows: int | None = None
    limits: TableLimits = TableLimits()


USAGE = {
    "fit": Usage(
        """\
Smooth the rates of each schedule in FILE, or fit a curve to them.

FILE is a table of rates, or of births and women, or a saved JSON request. Without it,
standard input is read. The exit status is 3 if only some of the schedules could be fitted.

\b
  fertifit fit births.csv --exposure women.csv
  fertifit fit rates.csv --select year=latest -m hadwiger --plot fit.png
  fertifit fit asfrRR.txt --model best_parametric --output fits.xlsx
""",
        usual=("model", "exposure"),
        charts=("rates", "residuals", "curves", "parameters", "ranked", "heat_map"),
        hint="For every figure and fitted rate, add --output results.xlsx.",
    ),
    "compare": Usage(
        """\
Rank the curves on the schedule in FILE, and recommend one.

FILE is a table or a saved JSON request. Without it, standard input is read.

\b
  fertifit compare rates.csv --plot best.png
  fertifit compare regions.csv --select region=Coast --models gamma,beta
""",
        usual=("models", "criterion", "exposure"),
        charts=("curves", "rates", "residuals"),
    ),
    "evaluate": Usage(
        """\
Give the rates of a curve with known parameters.

FILE is a table to score the curve against, a saved JSON request, or a fit saved as JSON, whose
curve is then used. Standard input is read if FILE is -, or if no model is named.

\b
  fertifit evaluate -m hadwiger -p a=1 -p b=3.5 -p c=29 --width 5
  fertifit fit five_year.csv -f json | fertifit evaluate --ages 12-54
""",
        usual=("model", "parameter__value", "age_range", "width"),
        charts=("rates",),
    ),
    "split": Usage(
        """\
Split the age groups of each schedule in FILE into single ages.

FILE is a table or a saved JSON request. Without it, standard input is read. The exit status is
3 if only some of the schedules could be split.

\b
  fertifit split five_year.csv --output single_ages.csv
  fertifit split five_year.csv --method hfd --plot split.svg
""",
        usual=("method", "exposure"),
        charts=("rates", "curves", "heat_map"),
        hint="For the rates, add --output single_ages.csv.",
    ),
    "smooth": Usage(
        """\
Smooth every area's rates over the years, and list the records to check.

FILE is a table of fertility by area, year and age, or a saved JSON request. Without it,
standard input is read. A tidy text file may have millions of rows.

\b
  fertifit smooth counties.csv --output smoothed.csv
  fertifit smooth counties.csv --table to_check
""",
        usual=("exposure",),
        charts=("parameters", "curves", "ranked", "heat_map"),
        hint="For the rates, add --output smoothed.csv.",
        most_rows=40,
        # A country's areas cannot be smoothed in parts, and by year and age are millions of rows.
        limits=TableLimits(size=2**30, cells=100_000_000),
    ),
    "project_births": Usage(
        """\
Project births by year and age of mother.

FILE is a table of women by year and age, or a saved JSON request. Without it, --population or
--last-year, standard input is read. The flags for tables apply to --base or --history, or else
to --rates. Of several populations in one table, the one that the other table names is taken.

\b
  fertifit project-births women.csv --history history.csv --plot births.png
  fertifit project-births women.csv --base rates.csv --tfr low:2040=1.3 --tfr high:2040=1.8
  fertifit project-births stock.csv --history history.csv --assumptions variants.csv \\
      --last-year 2045 --output births.xlsx --plot births.png
  fertifit project-births --history history.csv --last-year 2045
""",
        usual=("history", "base", "last_year", "path__tfr"),
        charts=("births", "tfr"),
    ),
    "project_regions": Usage(
        """\
Project the births of regions, so that they add up to their whole.

FILE is a table of women by region, year and age, or a saved JSON request. Without it, standard
input is read; if that is empty, the rates alone are projected. Its regions are matched with those
of --history by their keys. So are the rows of --assumptions, and those without keys are about the
whole.

\b
  fertifit project-regions women.csv --history history.csv --output regions.xlsx
  fertifit project-regions stock.csv --history history.csv --last-year 2045 --tfr 2045=1.6
  fertifit project-regions --history history.csv --assumptions targets.csv \\
      --last-year 2049 --rate-width 1 --table rates --output rates.csv
""",
        usual=("history", "last_year", "assumptions"),
        charts=("births", "tfr", "regions"),
        hint="For every year and age, add --output regions.xlsx.",
        most_rows=60,
    ),
    "complete_cohorts": Usage(
        """\
Forecast the completed fertility of cohorts that are still bearing children.

FILE is a table of schedules by year or by cohort, or a saved JSON request. Without it, standard
input is read.

\b
  fertifit complete-cohorts history.csv --plot cohorts.png
""",
        usual=("first_cohort", "last_cohort", "method"),
        charts=("cohorts",),
    ),
    "fit_census": Usage(
        """\
Correct a census's recent births by its children ever born.

FILE is a table by age of women, their recent births and their children ever born, for one area or
many, or a saved JSON request. Without it, standard input is read. The exit status is 3 if only
some of the schedules could be adjusted.

\b
  fertifit fit-census census.csv --plot ratios.png --output adjusted.csv
  fertifit fit-census census.csv --parity-ages 20 --parity-ages 25 --table summary
""",
        usual=("method", "parity_ages", "exposure"),
        charts=("ratios", "rates", "curves", "ranked"),
        hint="For the rates, add --output adjusted.csv.",
    ),
}
