import re
import threading
from contextlib import nullcontext
from pathlib import Path

from tests.support import run_cli
from wcgverify.cli import inputs
from wcgverify.formats.bundled import DEFAULT_EXAMPLE
from wcgverify.report.renderers import terminal
from wcgverify.report.views import waiting


def test_a_game_that_is_slow_to_read_shows_progress_meanwhile(monkeypatch):
    lines, said, read = [], threading.Event(), inputs.read_any_game
    monkeypatch.setattr(terminal, "notice", lambda text: (lines.append(text), said.set()))
    monkeypatch.setattr(inputs, "read_any_game", lambda *x: said.wait(60) and read(*x))
    assert run_cli("solve", DEFAULT_EXAMPLE).code == 0
    assert re.fullmatch(r"commuters.json: \d+ s, reading", lines[0])


def test_a_network_shows_its_search_for_paths_with_a_count(in_tmp, monkeypatch):
    shown = []
    monkeypatch.setattr(inputs, "timed_progress", lambda *_, **__: nullcontext(shown.append))
    Path("a_net.tntp").write_text("<END OF METADATA>\n1 2 1 1 1 1 1 0 0 1;\n2 3 1 1 1 1 1 0 0 1;")
    Path("a_trips.tntp").write_text("<END OF METADATA>\nOrigin 1\n2 : 1; 3 : 1;\nOrigin 2\n3 : 1;")
    assert run_cli("solve", "a_net.tntp").code == 0
    assert "searching for paths from the origins: 1 of 2" in shown
    assert shown[-2:] == ["finding the players' first paths: 2 of 3", "building the game"]


def test_an_analysis_shows_which_part_it_is_working_on(monkeypatch):
    shown = []
    monkeypatch.setattr(waiting, "timed_progress", lambda *_, **__: nullcontext(shown.append))
    assert run_cli("analyze", DEFAULT_EXAMPLE).code == 0
    assert shown == ["improvement cycle", "best potential factor", "worst steps"]
