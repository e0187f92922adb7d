"""Programs written against the first release still find every name that it offered.

released_names.json was written out from that release. It lists each module's public names, with a
class's fields or a function's arguments, and each command's flags. Add to it at a release; never
take from it.
"""

import inspect
import json
from importlib import import_module
from pathlib import Path

import pytest

from fertifit.cli import main

RELEASED = json.loads((Path(__file__).parent / "released_names.json").read_bytes())


@pytest.mark.parametrize("module", RELEASED["python"])
def test_a_module_keeps_its_names_with_their_fields_and_arguments(module):
    for name, listed in RELEASED["python"][module].items():
        found, released = getattr(import_module(module), name), listed.split()
        if hasattr(found, "model_fields"):
            assert set(released) <= set(found.model_fields), name
        elif released:
            # Callers may pass these by position, so their order counts too.
            now = inspect.signature(found).parameters.values()
            positional = [each.name for each in now if each.kind < each.KEYWORD_ONLY]
            by_keyword = {each.name for each in now if each.kind == each.KEYWORD_ONLY}
            in_order = [each for each in released if each not in by_keyword]
            assert positional[: len(in_order)] == in_order, name


@pytest.mark.parametrize("command", RELEASED["commands"])
def test_a_command_keeps_its_flags(command):
    parameters = main.get_command(None, command).params
    flags = {flag for parameter in parameters for flag in parameter.opts}
    assert set(RELEASED["commands"][command].split()) <= flags
