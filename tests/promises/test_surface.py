"""A program written against a release keeps working in every later one."""

import typer
from promises.surface import current, recorded

from derigraph.cli.app import app


def test_nothing_public_is_lost():
    assert sorted(recorded() - current()) == []


def test_everything_public_is_recorded():
    assert sorted(current() - recorded()) == [], "run: python tests/promises/surface.py"


def test_every_command_has_an_example():
    waiting = [typer.main.get_command(app)]
    for command in waiting:
        waiting += getattr(command, "commands", {}).values()
    leaves = [command for command in waiting if not hasattr(command, "commands")]
    assert [each.name for each in leaves if "derigraph " not in (each.epilog or "")] == []
