"""`analyze` as users run it."""

from fractions import Fraction

import pytest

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
