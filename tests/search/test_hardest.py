"""Hardest games. The clock is a count of trials, so that every run is the same."""

from fractions import Fraction
from itertools import count
from pathlib import Path

import pytest
from gmpy2 import mpq

from benchmarks import bounds_table
from wcgverify.formats.game_file import game_document, game_from
from wcgverify.kernel.reference import evaluate
from wcgverify.search.hardest import harder_games


def search(degree, players, trials, max_weight=None, seed=0):
    clock = count()
    return list(harder_games(degree, players, max_weight, seed, lambda: next(clock) > trials))[-1]


@pytest.mark.parametrize(
    ("degree", "players", "trials", "target"),
    [(2, 2, 300, "1.0539"), (3, 2, 300, "1.107"), (4, 2, 300, "1.1528"), (2, 3, 4000, "1.072")],
)
def test_known_lower_bounds_are_reached(degree, players, trials, target):
    found = search(degree, players, trials)
    assert found.best_factor >= mpq(target)
    statement = f"best_factor == {found.best_factor} and N == {players} and d <= {degree}"
    claim = {"over": "game", "given": "", "statement": statement}
    assert evaluate({"claim": claim, "game": game_document(found.game)})


@pytest.mark.parametrize("max_weight", [mpq(4, 3), mpq(5, 3), mpq(1001, 1000)])
def test_the_weights_keep_their_bound(max_weight):
    found = search(3, 2, 150, max_weight)
    assert found.best_factor > 1
    assert min(found.game.weights) == 1
    assert max(found.game.weights) <= max_weight


def test_players_that_the_search_did_not_reach_are_added():
    found = search(2, 5, 100)
    assert len(found.game.players) == 5
    assert found.best_factor > mpq("1.05")
    assert game_from(game_document(found.game)) == found.game


@pytest.mark.parametrize(
    ("degree", "players", "bound"), [(1, 3, None), (3, 1, None), (3, 3, mpq(1))]
)
def test_games_with_an_exact_potential_are_not_searched(degree, players, bound):
    [only] = harder_games(degree, players, bound, 0, lambda: pytest.fail("it searched"))
    assert only.best_factor == 1


def test_the_seed_fixes_the_result():
    assert search(2, 2, 150, seed=5) == search(2, 2, 150, seed=5) != search(2, 2, 150, seed=6)


def documented(degree, bound):
    """The lower and the upper bound in the table of the docs."""
    page = (Path(__file__).parents[2] / "docs" / "bounds.md").read_text(encoding="utf-8")
    [row] = [
        line for line in page.splitlines() if line.startswith(f"| {degree} | {bound or '∞'} |")
    ]
    return row.split(" | ")[2:4]


@pytest.mark.parametrize(("degree", "bound"), bounds_table.CELLS)
def test_the_documented_lower_bounds_are_those_of_the_stored_games(degree, bound):
    assert documented(degree, bound)[0] == bounds_table.lower_bound(degree, bound)


@pytest.mark.parametrize(("degree", "bound"), [(2, 2), (4, 5), (8, None)])
def test_the_documented_upper_bounds_are_those_that_are_built(degree, bound):
    gap = Fraction(documented(degree, bound)[1]) - Fraction(bounds_table.upper_bound(degree, bound))
    assert abs(gap) <= Fraction(1, 10_000)  # Another build of the solver may round otherwise.
