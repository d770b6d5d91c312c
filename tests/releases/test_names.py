from pathlib import Path

import pytest

from gruntweb import cli
from labtests.api.journal_schema import is_required
from labtests.gost.catalogue import CATALOGUE, PARTS
from labtests.gost.methods import METHODS

from .promises import assert_kept

HERE = Path(__file__).parent


def commands():
    """An argument without a flag goes by its position."""
    (choice,) = cli._parser()._subparsers._group_actions
    for name, parser in choice.choices.items():
        words, positional = set(), parser._get_positional_actions()
        for action in parser._actions:
            for flag in action.option_strings or [f"#{positional.index(action) + 1}"]:
                words.add(f"{flag}{'*' * action.required}{':value' * (action.nargs != 0)}")
                words |= {f"{flag}={value}" for value in action.choices or ()}
        yield name, words - {"-h", "--help"}


def journals():
    for name, method in METHODS.items():
        for group in ("params", "specimen", "readings"):
            words = set()
            for key, item in method.inputs(group).items():
                words.add(f"{key}{'*' * is_required(method, group, key)}:{item.kind}")
                words |= {f"{key}={value}" for value in item.choices or ()}
            yield f"{name}.{group}", words
        yield f"{name}.reports", set(method.reports)
    yield "characteristics", {f"{code}:{item.unit.replace(' ', '_')}" for code, item in CATALOGUE.items()}
    conditions = [item for part in PARTS for item in part.CONDITIONS.items()]
    values = {f"{key}={value}" for key, own in conditions if not isinstance(own, str) for value in own}
    yield "conditions", {key for key, _ in conditions} | values


def test_released_commands_still_hold():
    assert_kept(HERE / "commands.txt", commands())


def test_released_journal_keys_still_hold():
    assert_kept(HERE / "journals.txt", journals())


@pytest.mark.parametrize(
    ("today", "complaint"),
    [
        ({}, "load is gone"),
        ({"load": {"--site*"}}, "load has lost --json"),
        ({"load": {"--site*", "--json", "--as*"}}, r"load now requires --as\*"),
        ({"load": {"--site", "--json"}}, "Put these in names.txt:\n *load --json --site"),
    ],
)
def test_a_broken_or_unlisted_promise_is_named(tmp_path, today, complaint):
    (tmp_path / "names.txt").write_text("load --json --site*\n")
    with pytest.raises(AssertionError, match=complaint):
        assert_kept(tmp_path / "names.txt", today)
