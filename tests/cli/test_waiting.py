import threading

from tests.support import run_cli
from wcgverify.cli import inputs
from wcgverify.formats.bundled import DEFAULT_EXAMPLE
from wcgverify.report.renderers import terminal


def test_a_game_that_is_slow_to_read_shows_progress_meanwhile(monkeypatch):
    lines, said, read = [], threading.Event(), inputs.read_any_game
    monkeypatch.setattr(terminal, "notice", lambda text: (lines.append(text), said.set()))
    monkeypatch.setattr(inputs, "read_any_game", lambda *x: said.wait(60) and read(*x))
    assert run_cli("solve", DEFAULT_EXAMPLE).code == 0
    assert lines[0] == f"Reading {DEFAULT_EXAMPLE.name}: 1 s"
