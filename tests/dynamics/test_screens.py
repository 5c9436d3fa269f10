"""Screened runs against exact arithmetic alone, where floats cannot tell."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest
from gmpy2 import mpq

from benchmarks.random_games import crowded_game
from benchmarks.roads import write_city
from tests.support import run_of
from wcgverify.checker.audit import audit_run
from wcgverify.claims.catalogue import Catalogue
from wcgverify.dynamics.listed import ListedResponses
from wcgverify.dynamics.rule import Move, Rule
from wcgverify.formats.game_file import game_from
from wcgverify.formats.road_game import read_road_game
from wcgverify.formats.trace_file import trace_document
from wcgverify.kernel import recheck
from wcgverify.model import screens
from wcgverify.model.numbers import horner
from wcgverify.model.state import State

SCALES = {
    "ordinary": (1, 1, True),
    "all huge": (10**400, 10**400, True),
    "all tiny": (Fraction(1, 10**400), Fraction(1, 10**400), True),
    "far apart": (1, 10**100, True),
    "too far apart": (Fraction(1, 10**400), 10**400, False),
}
"""What two groups of latencies are multiplied by, and whether floats can hold them together."""


@pytest.fixture
def every_game_is_large(monkeypatch):
    monkeypatch.setattr(screens, "LARGE_NETWORK", 0)
    monkeypatch.setattr(screens, "CROWD", 0)


def nearly(draw, *values):
    """Often exactly one of the values, and otherwise within a rounding error or far less."""
    off = draw.choice([0, 0, Fraction(1, 10**16), Fraction(1, 10**40)]) * draw.randint(0, 9)
    return Fraction(draw.choice(values)) * (1 + off)


def latencies(draw, names, scales):
    return {
        name: [
            str(nearly(draw, *values) * scales[place % 5 == 4])
            for values in (("1/10", "3/10"), (0, "1/10", "1/5"), ("1/10", "1/10", 7))
        ]
        for place, name in enumerate(names)
    }


def listed(seed, scales):
    draw, names = random.Random(seed), "abcde"
    common = [["a"], ["b"], ["c", "d"], ["d", "e", "free"], ["c"]]
    players = [
        {"weight": str(nearly(draw, 1, 1, "11/10")), "strategies": common[: draw.choice([2, 5, 5])]}
        for _ in range(10)
    ]
    return {"resources": latencies(draw, names, scales) | {"free": ["0"]}, "players": players}


def network(seed, scales):
    """A grid with a parallel arc, a free one, a loop, and a zone that cannot be passed."""
    draw = random.Random(seed)
    ends = [(n, n + 3) for n in range(6)] + [(n, n + 1) for n in range(9) if n % 3 < 2]
    ends += [(0, 1), (4, 4), (5, 1), (0, 9), (9, 8), (9, 3), (1, 4)]
    arcs = {f"a{n}": [f"n{tail}", f"n{head}"] for n, (tail, head) in enumerate(ends)}
    *costly, free = arcs
    players = [
        {"weight": str(nearly(draw, 1, 1, 2)), "source": draw.choice(["n0", "n0", "n9"])}
        | {"target": draw.choice(["n8", "n7"])}
        for _ in range(14)
    ]
    keys = {"arcs": arcs, "free_arcs": [free], "no_through": ["n9"]}
    return {"resources": latencies(draw, costly, scales), "players": players, **keys}


@pytest.mark.usefixtures("every_game_is_large")
@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize("kind", [listed, network])
def test_a_screen_changes_no_move_and_no_factor(kind, scale, monkeypatch):
    *scales, fits = SCALES[scale]
    games = [game_from(kind(seed, scales)) for seed in range(16 if scale == "ordinary" else 4)]
    assert all(screens.suits_a_screen(game) == fits for game in games)

    def results():
        runs = (run_of(game, algorithm) for game in games for algorithm in (1, 2))
        return [(run.moves, run.factor) for run in runs]

    screened = results()
    monkeypatch.undo()
    assert not any(map(screens.suits_a_screen, games))
    assert screened == results()
    assert sum(len(moves) for moves, _ in screened) > 2 * len(games)


@pytest.mark.usefixtures("every_game_is_large")
@pytest.mark.parametrize("algorithm", [1, 2])
@pytest.mark.parametrize("kind", [listed, network])
def test_a_screen_agrees_with_the_kernel_on_the_threshold(kind, algorithm):
    for seed in range(4):
        document = kind(seed, (1, 1))
        game = game_from(document)
        rule = Rule.of(game, algorithm, mpq(1, 2))
        threshold = 1 - rule.rho / State(game, game.start).costs(hatted=rule.hatted).factor
        for epsilon in threshold, threshold * (1 - mpq(1, 10**60)):
            run = run_of(game, algorithm, epsilon)
            assert bool(run.moves) == (epsilon < threshold)
            assert recheck(trace_document(run)).accepted
        assert not run_of(game, algorithm, 1 - mpq(1, 10**400)).moves


@pytest.mark.parametrize("algorithm", [1, 2])
def test_a_crowded_game_makes_the_moves_of_the_exact_engine(algorithm):
    run = run_of(crowded_game(screens.CROWD), algorithm)
    assert screens.suits_a_screen(run.game)
    exact = ListedResponses(run.game, run.rule, run.game.start)
    for move in run.moves:
        assert exact.greatest_gain() == move
        exact.apply(move)
    assert exact.greatest_gain() is None


@pytest.mark.usefixtures("every_game_is_large")
def test_a_mover_that_loses_by_less_than_a_rounding_error_is_a_fault():
    weights = ["1", str(1 + Fraction(1, 10**40))]
    players = [{"weight": weight, "strategies": [["a"], ["b"]]} for weight in weights]
    run = run_of({"resources": {"a": "9x", "b": "x"}, "players": players}, 1)
    assert not audit_run(run, Catalogue()).faults
    faulty = replace(run, moves=(Move(1 - run.moves[0].player, (1,)),))
    assert "gains more" in audit_run(faulty, Catalogue()).faults[0]


def test_players_start_on_the_paths_of_one_search_each(tmp_path):
    city = read_road_game(write_city(tmp_path, zones=16, pairs=200), None, print)
    assert screens.suits_a_screen(city)
    for game in city, *(game_from(network(seed, (1, 1))) for seed in range(10)):
        roads, units = game.network, game.integers
        for trip, weight, path in zip(roads.trips, units.weights, game.start, strict=True):
            lengths = [roads.length(horner(row, weight)) for row in units.coefficients]
            floors = roads.distances(trip[0], lengths)
            assert roads.shortest_path(trip, lengths.__getitem__, floors)[1] == path


@pytest.mark.filterwarnings("error")
def test_arcs_without_any_latency_yet_raise_no_warning():
    names = [f"a{n}" for n in range(100)]
    document = {
        "resources": dict.fromkeys(names, "x"),
        "arcs": {name: ["s", "t"] for name in names},
        "players": [{"weight": 1, "source": "s", "target": "t"}] * 100,
    }
    game = game_from(document)
    assert screens.suits_a_screen(game)
    assert State(game, game.start).plain.factor == 100
