"""`potential` and `hardest` as users run them."""

import json
from fractions import Fraction

import pytest

from wcgverify.search import hardest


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
