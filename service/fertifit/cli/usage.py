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
Smooth the fertility rates by age in FILE, or fit a curve to them.

By default the rates are smoothed without a formula. Name a --model to fit a published curve and
get its parameters. You get the rates, total fertility and mean age, with intervals.

FILE is a table by age of mother, of rates or of births and women, or a saved JSON request. Without
FILE, standard input is read. If it holds several schedules, such as regions or years, each is
fitted, and the exit status is 3 if only some could be.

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
Fit several curves to the schedule in FILE, rank them, and recommend one.

The intervals are asymptotic, unless you ask for a --bootstrap.

FILE is a table by age of mother, of rates or of births and women, or a saved JSON request. Without
FILE, standard input is read. If it holds several schedules, choose one with --select.

\b
  fertifit compare rates.csv --plot best.png
  fertifit compare regions.csv --select region=Coast --models gamma,beta
""",
        usual=("models", "criterion", "exposure"),
        charts=("curves", "rates", "residuals"),
    ),
    "evaluate": Usage(
        """\
Compute the rates of a curve whose parameters you know.

Name the curve with --model, and give each parameter with -p. FILE is optional. If it is a table of
observed rates, the curve is compared with them. If it is a fit saved as JSON, that fit's curve is
used. It may also be a saved JSON request. Standard input is read if FILE is -, or if you give
neither FILE nor --model.

\b
  fertifit evaluate -m hadwiger -p a=1 -p b=3.5 -p c=29 --width 5
  fertifit fit five_year.csv -f json | fertifit evaluate --ages 12-54
""",
        usual=("model", "parameter__value", "age_range", "width"),
        charts=("rates",),
    ),
    "split": Usage(
        """\
Split the rates of the age groups in FILE into rates by single age, with intervals.

The single ages of each group average to that group's rate.

FILE is a table by age group, of rates or of births and women, or a saved JSON request. Without
FILE, standard input is read. If it holds several schedules, each is split, and the exit status is
3 if only some could be.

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
Smooth the rates of one or many areas over several years, and list doubtful records.

Each rate is estimated with the help of the neighbouring ages and years, and of the other areas.
A record, which is one area in one year, is listed if it disagrees with the rest by more than chance
explains. For a single year, use `fertifit fit`.

FILE is a table by area, year and age, of births and women or of rates, or a saved JSON request.
Without FILE, standard input is read. A CSV file with one row for each area, year and age may have
millions of rows.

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
Project one population's fertility rates and births, by year and age of mother.

The future rates come from a --history that is extrapolated, from one --base schedule, or from
future --rates that you supply. Your own assumptions, such as --tfr, adjust any of these.

FILE is a table of women by year and age, or a saved JSON request. To project only the rates, leave
it out and give --last-year. Without FILE, --population or --last-year, standard input is read.

The options for reading a table, such as --select, apply to --base or --history, or else to --rates.
For the women, put population- in front, as in --population-select. If one table holds several
populations and the other names one of them, that one is used.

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
Project the rates and births of regions, so that they add up to their total.

The total is projected as one population. Each region keeps its past difference from the total,
which fades slowly, unless you give it assumptions of its own.

FILE is a table of women by region, year and age, or a saved JSON request. Without FILE, standard
input is read; if that is empty, only the rates are projected. The regions of FILE and --history are
matched by their names or codes.

A row of --assumptions that names a region is for that region. A row that names none is for the
total, as are --tfr, --rates, --total-births and --long-run-tfr.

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
Forecast the completed fertility of cohorts that are still of childbearing age.

The observed rates are kept, and those at the remaining ages are forecast.

FILE is a table of fertility by age and calendar year, or by age and year of birth, or a saved JSON
request. Without FILE, standard input is read.

\b
  fertifit complete-cohorts history.csv --plot cohorts.png
""",
        usual=("first_cohort", "last_cohort", "method"),
        charts=("cohorts",),
    ),
    "fit_census": Usage(
        """\
Adjust the recent births that a census reports, using the children ever born.

The age pattern is taken from the recent births, and the level from the women's mean parities. By
default this is done by the P/F ratio method.

FILE is a table that gives, for each age, the women, their recent births and their children ever
born, or a saved JSON request. Without FILE, standard input is read. If it holds several areas, each
is adjusted, and the exit status is 3 if only some could be.

\b
  fertifit fit-census census.csv --plot ratios.png --output adjusted.csv
  fertifit fit-census census.csv --parity-ages 20 --parity-ages 25 --table summary
""",
        usual=("method", "parity_ages", "exposure"),
        charts=("ratios", "rates", "curves", "ranked"),
        hint="For the rates, add --output adjusted.csv.",
    ),
}
