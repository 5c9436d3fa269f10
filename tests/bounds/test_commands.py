"""`analyze`, `potential` and `hardest` as users run them."""

import json
import sys
from fractions import Fraction

import pytest

from wcgverify.bounds import hardest
from wcgverify.cli.app import main

ONE_STEP = {
    "resources": {"a": "1", "b": "1/4"},
    "players": [{"name": "[red]\x1b", "weight": 1, "strategies": [["a"], ["b"]]}],
}
LIGHT_CYCLE = {
    "resources": {"a0": "x", "a1": "0.6x^2", "b0": "x", "b1": "0.6x^2"},
    "players": [
        {"weight": 1, "strategies": [["a0", "b1"], ["b0", "a1"]]},
        {"weight": "0.3", "strategies": [["a0", "a1"], ["b0", "b1"]]},
    ],
}


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Runs a command line in an empty folder, where `game` is saved as game.json."""
    monkeypatch.chdir(tmp_path)

    def command(line, game=None, code=0):
        if game:
            (tmp_path / "game.json").write_text(json.dumps(game))
        monkeypatch.setattr(sys, "argv", ["wcgverify", *line.split()])
        with pytest.raises(SystemExit) as ending:
            main()
        out, error = capsys.readouterr()
        assert ending.value.code == code, error
        return error if code == 2 else json.loads(out) if "--json" in line else out

    return command


def two_links(players):
    player = {"weight": 1, "strategies": [["a"], ["b"]]}
    return {"resources": {"a": "x", "b": "x"}, "players": [player] * players}


def test_analyze_sets_the_bounds_beside_the_longest_run(run):
    found = run("analyze game.json --epsilon 1/2 --json", ONE_STEP)
    assert (found["equilibria"], found["equilibrium_profiles"]) == (1, [[["b"]]])
    assert (found["optimum"], found["price_of_anarchy"]) == ("1/4", "1")
    assert found["improvement_cycle"] == found["potential_cycle"] == []
    longest = found["worst_steps"]["1"]
    assert (longest["steps"], longest["start"]) == (1, [["a"]])
    claims = longest["claims"]
    assert claims["theorem-2"] == {"status": "holds", "bound": "6", "known_erratum": False}
    assert claims["theorem-4"] == {"status": "violated", "bound": "0", "known_erratum": True}
    assert claims["theorem-4-repaired"]["status"] == "holds"
    assert "algorithm-1-output" not in claims


def test_analyze_shows_names_as_text(run):
    text = run("analyze game.json --epsilon 1/2", ONE_STEP)
    assert "[red]\\x1b:{b}" in text
    assert "known erratum" in text


@pytest.mark.parametrize(
    ("statement", "status", "bound"),
    [
        ("N > steps", "violated", "1"),
        ("0 <= steps and steps <= 2*N", "holds", "2"),
        ("steps <= 1/(N-1)", "undecided", None),
    ],
)
def test_analyze_reads_users_bounds(run, tmp_path, statement, status, bound):
    claim = f'[[claim]]\nid = "mine"\nover = "run2"\nstatement = "{statement}"'
    (tmp_path / "mine.toml").write_text(claim)
    line = "analyze game.json --claims mine.toml --without-paper --json"
    found = run(line, ONE_STEP, code=int(status == "violated"))
    expected = {"status": status, "bound": bound, "known_erratum": False}
    assert found["worst_steps"]["2"]["claims"] == {"mine": expected}


def test_analyze_takes_weights_below_1(run):
    found = run("analyze game.json --json", LIGHT_CYCLE)
    assert found["rescaled"]
    assert (found["equilibria"], found["price_of_stability"]) == (0, None)
    assert len(found["improvement_cycle"]) == 4
    cycle = found["potential_cycle"]
    before, after = (sum(Fraction(s[key]) for s in cycle) for key in ("cost_before", "cost_after"))
    assert before / after == Fraction(found["best_potential_factor"])
    assert "rescaled game" in run("analyze game.json")


def test_analyze_says_what_it_left_out(run):
    assert "Not computed: the game has 524,288 profiles" in run("analyze game.json", two_links(19))
    assert "1,073,741,824 profiles" in run("analyze game.json", two_links(30), code=2)
    found = run("analyze game.json --quick --json", two_links(3))
    assert found["equilibria"] == 6
    assert [found[key] for key in found["not_computed"]] == [None] * 3


@pytest.mark.parametrize("bound", ["3/2", "inf"])
def test_a_saved_potential_passes_recheck_until_it_is_altered(run, tmp_path, bound):
    assert "ρ = " in run(f"potential --degree 3 --max-weight {bound} --out p.json")
    run("recheck p.json")
    document = json.loads((tmp_path / "p.json").read_text())
    assert document == run(f"potential --degree 3 --max-weight {bound} --json")
    document["rho"] = str(Fraction(document["rho"]) - Fraction(1, 1000))
    (tmp_path / "p.json").write_text(json.dumps(document))
    run("recheck p.json", code=1)


def test_analyze_confirms_what_hardest_saves(run):
    found = run("hardest --degree 2 --players 2 --seconds 0.3 --out hard.json --json")
    assert run("analyze hard.json --json")["best_factor"] == found["best_factor"]
    assert "no game without a pure equilibrium" in run("hardest --degree 1")


def test_an_interrupted_search_keeps_its_best_game(run, monkeypatch):
    search = hardest.harder_games

    def interrupted(*arguments):
        yield next(found for found in search(*arguments) if found.best_factor > 1)
        raise KeyboardInterrupt

    monkeypatch.setattr(hardest, "harder_games", interrupted)
    assert "No profile" in run("hardest --degree 2 --seconds 999 --out hard.json", code=130)
    assert run("analyze hard.json --json")["equilibria"] == 0


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("potential --degree 0 --max-weight 2", "--degree"),
        ("potential --degree 13 --max-weight 2", "limit of 12"),
        ("potential --degree 2 --max-weight 0.5", "--max-weight"),
        ("potential --degree 2 --max-weight 1e500", "100 digits"),
        ("potential --degree 2 --max-weight 2 --out missing/p.json", "does not exist"),
        ("hardest --degree 2 --players 7", "limit of 6"),
        ("hardest --degree 2 --seconds nan", "--seconds"),
        ("hardest --degree 2 --seconds 999 --out missing/h.json", "does not exist"),
        ("analyze missing.json", "cannot be read"),
    ],
)
def test_bad_input_is_named(run, line, message):
    assert message in run(line, code=2)
