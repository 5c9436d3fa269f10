import shlex
import sys

import pytest

from tests.support import HOSTILE_NAMES, run_cli
from wcgverify.formats.shell import command_line


def test_a_posix_shell_reads_the_words_back(monkeypatch):
    monkeypatch.setattr(sys, "platform", "linux")
    assert shlex.split(command_line(HOSTILE_NAMES)) == HOSTILE_NAMES


@pytest.mark.parametrize(
    ("word", "quoted"),
    [
        (r"C:\out\proof.json", r"C:\out\proof.json"),
        ("d<W^2", '"d<W^2"'),
        ("cost(u,S) > 0\nand d > 1", '"cost(u,S) > 0 and d > 1"'),
        ("my folder\\", r'"my folder\\"'),
        ('say "a&b"', '"say ""a&b"""'),
        ("%PATH%.json", '^%"PATH"^%".json"'),
        ("", '""'),
    ],
)
def test_windows_gets_the_quotes_of_cmd(monkeypatch, word, quoted):
    monkeypatch.setattr(sys, "platform", "win32")
    assert command_line(["wcgverify", word]) == f"wcgverify {quoted}"


def test_printed_commands_follow_the_system(monkeypatch):
    arguments = "prove", "--over", "game", "--claim", "d<W", "--max-degree", 1, "--json"
    run_cli(*arguments)  # Libraries must be imported under the true platform.
    monkeypatch.setattr(sys, "platform", "win32")
    assert '--claim "d<W"' in run_cli(*arguments).json["next"]
