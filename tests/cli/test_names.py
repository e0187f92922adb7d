import click
import pytest

from fertifit.cli import COMMANDS, main
from fertifit.cli.command import refused
from fertifit.cli.names import COMMAND_OF, in_flags
from fertifit.core.errors import Fault, InputError
from fertifit_schemas.fit import FitRequest
from tests.samples import base


def context(name):
    return click.Context(main.get_command(None, name))


@pytest.mark.parametrize(
    ("message", "worded"),
    [
        ("Set `unit` or `knot_spacing`.", "Set --unit or --knot-spacing."),
        ("Try `/compare`.", "Try `fertifit compare`."),
        ("Give `births` as `exposure`.", "Give `births` as `exposure`."),
        ("Send `exposure=FILE`.", "Send --exposure FILE."),
        ("The column 'unit' of data/fit, or /fit.", "The column 'unit' of data/fit, or /fit."),
        ("Not `a.b` but `unit`.", "Not `a.b` but --unit."),
    ],
)
def test_only_backticked_names_in_the_table_are_replaced(message, worded):
    assert in_flags(message, context("fit")) == worded


def test_a_message_about_the_women_names_their_flags():
    command = context("project-births")
    assert in_flags("`select`", command) == "--select"
    assert in_flags("`population_select`", command) == "--population-select"


def test_routes_lead_to_commands_that_exist(client):
    assert set(COMMAND_OF.values()) <= set(COMMANDS)
    without = set(client.app.openapi()["paths"]) - set(COMMAND_OF)
    assert without == {"/chart", "/health"}


def test_faults_with_one_remedy_share_a_line():
    faults = [
        Fault("/schedule/rows/0", "Mend them."),
        Fault("/model", "Choose: another."),
        Fault("/schedule/rows/2/rate", "Mend them."),
    ]
    with context("fit"):
        lines = refused(InputError.of(faults), FitRequest(schedule=base())).message.splitlines()
    assert lines == ["age 15-19; age 25-29: Mend them.", "--model: Choose: another."]
