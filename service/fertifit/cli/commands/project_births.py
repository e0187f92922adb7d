"""`fertifit project-births`."""

from pathlib import Path
from typing import Any

import click

from fertifit.cli import flags as shared
from fertifit.cli import inputs
from fertifit.cli.assuming import assumed, assumption_flags, future_rates
from fertifit.cli.command import Command, Flags, failure, run, validated
from fertifit.cli.flags import FILE, option
from fertifit.cli.output import Output, output_flags
from fertifit.cli.sources import name_of
from fertifit_schemas.project_births import ProjectBirthsRequest
from fertifit_schemas.read_table import ReadTableResponse

USUAL = ("history", "base", "last_year", "path__tfr")


@click.command("project-births", cls=Command, usual=USUAL)
@click.argument("file", type=FILE, required=False)
@option("--population", type=FILE, help="A table of women by year and age; or give it as FILE.")
@option("--base", type=FILE, help="A table with the one schedule to start from.")
@option("--history", type=FILE, help="A table of schedules by year, to extrapolate.")
@assumption_flags()
@shared.field_flags(ProjectBirthsRequest, "model", "estimator", "translation", "sex_ratio")
@shared.field_flags(ProjectBirthsRequest, "population_date", "population_age_definition")
@option("--age-span", type=float, nargs=2, help="Start and end of a curve built from assumptions.")
@option("--backtest", type=int, metavar="YEARS", help="Try the method on the history's last years.")
@option("--trajectories", type=int, metavar="N", help="Also draw N whole futures, from --seed.")
@shared.bootstrap_flags("200")
@shared.field_flags(ProjectBirthsRequest, "confidence")
@output_flags("births", "tfr")
@shared.population_flags()
@shared.reader_flags()
def project_births(file: Path | None, **flags: Any) -> None:
    """Project births by year and age of mother.

    FILE is a table of women by year and age, or a saved JSON request. Without it, --population or
    --last-year, standard input is read. The flags for tables apply to --base or --history, or else
    to --rates. Of several populations in one table, the one that the other table names is taken.

    \b
      fertifit project-births women.csv --history history.csv --plot births.png
      fertifit project-births women.csv --base rates.csv --tfr low:2040=1.3 --tfr high:2040=1.8
      fertifit project-births stock.csv --history history.csv --assumptions variants.csv \\
          --last-year 2045 --output births.xlsx --plot births.png
      fertifit project-births --history history.csv --last-year 2045
    """
    from fertifit.operations.project_births import project_births as project
    from fertifit.read import population_fields

    output = Output(flags, file)
    saved, women, women_path = _saved_request_and_women(file, flags)
    saved |= _fertility(flags, women)
    if women:
        with inputs.reading(women_path, "population"):
            saved |= population_fields(women, saved)
    fields = shared.overridden(saved, ProjectBirthsRequest, flags)
    fields |= assumed(flags, saved)
    if flags["trajectories"] is not None:
        fields["trajectories"] = {"count": flags["trajectories"], "seed": flags["seed"] or 0}
    if flags["age_span"]:
        fields["age_span"] = dict(zip(("start", "end"), flags["age_span"], strict=True))
    if flags["backtest"] is not None:
        fields["backtest"] = {"years": flags["backtest"]}
    output.deliver(run(project, validated(ProjectBirthsRequest, fields)))


def _saved_request_and_women(
    file: Path | None, flags: Flags
) -> tuple[Flags, ReadTableResponse | None, Path | None]:
    paths: list[Path | None] = [path for path in (file, flags["population"]) if path]
    fields: Flags = {}
    women, women_path = None, None
    for path in paths or ([] if flags["last_year"] else [None]):
        data = inputs.load(path)
        if (saved := inputs.saved_request(data)) is not None:
            fields |= saved
        elif women is not None:
            raise click.UsageError(
                "FILE and --population are both tables of women. Give fertility with --base or "
                "--history."
            )
        else:
            women, women_path = data, path
    if women is None and shared.given(flags, "population__"):
        raise click.UsageError("The women are not in a table. Leave out the flags for reading one.")
    return fields, None if women is None else inputs.women_in(women, women_path, flags), women_path


def _fertility(flags: Flags, women: ReadTableResponse | None) -> Flags:
    fields: Flags = {}
    if base := flags["base"]:
        request = inputs.request_from(base, flags, several=False, women=women)
        fields["base"] = request.get("schedule") or request.get("base", request)
    if history := flags["history"]:
        found = inputs.series_from(history, flags, women)
        fields["history"] = found.get("schedules") or found.get("history")
        if not fields["history"]:
            name = name_of(history)
            raise failure(f"{name} holds no schedules. Give a table of rates by age.")
    fields |= future_rates(flags["rates"], {"quiet": flags["quiet"]} if fields else flags, women)
    if not fields:
        inputs.refuse_reader_flags(flags)
    return fields
