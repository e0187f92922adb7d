"""`fertifit project-births`."""

from collections import defaultdict
from pathlib import Path
from typing import Any

import click

from fertifit.cli import flags as shared
from fertifit.cli import inputs
from fertifit.cli.command import Command, Flags, failure, run, validated
from fertifit.cli.flags import FILE, NamedNumber, option
from fertifit.cli.output import Output, output_flags
from fertifit.cli.sources import name_of
from fertifit_schemas.project_births import (
    Assumption,
    CohortAssumption,
    ProjectBirthsRequest,
)

PATH = {"type": NamedNumber(int), "multiple": True}


@click.command(
    "project-births", cls=Command, usual=("history", "base", "path__tfr", "path__mean_age")
)
@click.argument("file", type=FILE, required=False)
@option("--population", type=FILE, help="A table of women by year and age; or give it as FILE.")
@option("--base", type=FILE, help="A table with the one schedule to start from.")
@option("--history", type=FILE, help="A table of schedules by year, to extrapolate.")
@option("--tfr", "path__tfr", help="Total fertility in a year. Repeat it for a path.", **PATH)
@option("--mean-age", "path__mean_age", help="Mean age at childbearing in a year.", **PATH)
@option("--modal-age", "path__modal_age", help="Modal age in a year.", **PATH)
@option("--variance", "path__variance", help="Variance of age in a year.", **PATH)
@option("--assumptions", type=FILE, help="A table with the columns year, tfr, mean_age and so on.")
@option(
    "--cohort-assumptions",
    type=FILE,
    help="A table with the columns cohort, completed_fertility and mean_age.",
)
@shared.field_flags(ProjectBirthsRequest, "model", "estimator", "translation", "sex_ratio")
@shared.field_flags(ProjectBirthsRequest, "population_date", "population_age_definition")
@option("--age-span", type=float, nargs=2, help="Start and end of a curve built from assumptions.")
@option("--backtest", type=int, metavar="YEARS", help="Try the method on the history's last years.")
@shared.bootstrap_flags("200")
@shared.field_flags(ProjectBirthsRequest, "confidence")
@output_flags("births", "tfr")
@shared.population_flags()
@shared.reader_flags()
def project_births(file: Path | None, **flags: Any) -> None:
    """Project births by year and age of mother.

    FILE is a table of women by year and age, or a saved JSON request. Without it and without
    --population, standard input is read. The flags for tables apply to --base or --history.

    \b
      fertifit project-births women.csv --history history.csv --plot births.png
      fertifit project-births women.csv --base rates.csv --tfr 2025=1.7 --tfr 2040=1.5
      fertifit project-births women.csv --tfr 2025=1.7 --mean-age 2025=30.5
    """
    from fertifit.operations.project_births import project_births as project

    output = Output(flags, file)
    saved = _saved_request_and_women(file, flags)
    fields = shared.overridden(saved, ProjectBirthsRequest, flags | {"population": None})
    fields |= _fertility(flags) | _assumptions(flags, saved)
    if flags["age_span"]:
        fields["age_span"] = dict(zip(("start", "end"), flags["age_span"], strict=True))
    if flags["backtest"] is not None:
        fields["backtest"] = {"years": flags["backtest"]}
    output.deliver(run(project, validated(ProjectBirthsRequest, fields)))


def _saved_request_and_women(file: Path | None, flags: Flags) -> Flags:
    fields: Flags = {}
    women = None
    for path in (
        filter(None, (file, flags["population"])) if file or flags["population"] else [None]
    ):
        data = inputs.load(path)
        if (saved := inputs.saved_request(data)) is not None:
            fields |= saved
        elif women is not None:
            raise click.UsageError(
                "FILE and --population are both tables of women. Give fertility with --base or "
                "--history."
            )
        else:
            women = data, path
    if women:
        fields |= inputs.women_in(*women, flags)
    elif shared.given(flags, "population__"):
        raise click.UsageError("The women are not in a table. Leave out the flags for reading one.")
    return fields


def _fertility(flags: Flags) -> Flags:
    fields: Flags = {}
    if base := flags["base"]:
        request = inputs.request_from(base, flags, several=False)
        fields["base"] = request.get("schedule") or request.get("base", request)
    if history := flags["history"]:
        found = inputs.series_from(history, flags)
        fields["history"] = found.get("schedules") or found.get("history")
        if not fields["history"]:
            name = name_of(history)
            raise failure(f"{name} holds no schedules. Give a table of rates by age.")
    if not fields:
        inputs.refuse_reader_flags(flags)
    return fields


def _assumptions(flags: Flags, saved: Flags) -> Flags:
    kinds: dict[str, Any] = {"assumptions": Assumption, "cohort_assumptions": CohortAssumption}
    fields = {
        name: inputs.records_in(flags[name], kind) for name, kind in kinds.items() if flags[name]
    }
    years: dict[int, Flags] = defaultdict(dict)
    for name, pairs in shared.given(flags, "path__").items():
        for year, value in pairs:
            years[year][name] = value
    if years:
        fields["assumptions"] = shared.merged((saved | fields).get("assumptions"), "year", years)
    return fields
