import pytest
from gmpy2 import mpq
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from benchmarks.random_games import random_game
from tests.support import EPSILONS, commuters, game_documents, lone_player, run_of
from wcgverify.dynamics.choices import allowed_moves
from wcgverify.dynamics.pruned import PrunedResponses
from wcgverify.dynamics.rule import Rule
from wcgverify.formats.game_file import game_from
from wcgverify.formats.trace_file import trace_document
from wcgverify.kernel import recheck, reference
from wcgverify.model.state import State

ALGORITHMS = st.sampled_from([1, 2])


def comparable(move):
    return {key: set(x) if key == "strategy" else str(x) for key, x in move.items()}


def assert_agrees_with_the_kernel(document, algorithm, epsilon):
    trace = trace_document(run_of(document, algorithm, epsilon))
    expected = reference.run(document, algorithm, str(epsilon))
    assert list(map(comparable, trace["moves"])) == list(map(comparable, expected))
    assert recheck(trace).accepted
    return trace


@settings(max_examples=250)
@given(game_documents(), ALGORITHMS, EPSILONS)
def test_engine_and_kernel_agree_move_for_move(document, algorithm, epsilon):
    assert_agrees_with_the_kernel(document, algorithm, epsilon)


@settings(max_examples=120)
@given(game_documents(), ALGORITHMS)
def test_they_agree_exactly_on_the_threshold(document, algorithm):
    game = game_from(document)
    rule = Rule.of(game, algorithm, mpq(1, 2))
    threshold = 1 - rule.rho / State(game, game.start).costs(hatted=rule.hatted).factor
    assume(threshold > 0)
    assert not assert_agrees_with_the_kernel(document, algorithm, threshold)["moves"]
    just_below = threshold * (1 - mpq(1, 10**30))
    assert assert_agrees_with_the_kernel(document, algorithm, just_below)["moves"]


@pytest.mark.parametrize("algorithm", [1, 2])
def test_ties_go_to_the_first_player_and_the_first_strategy(algorithm):
    player = {"weight": "3/2", "strategies": [["a"], ["c"], ["b"]]}
    players = [{"name": name, **player} for name in ("p", "q")]
    resources = {"a": ["0", "9"], "b": ["0", "1"], "c": ["0", "1"]}
    document = {"resources": resources, "players": players}
    moves = assert_agrees_with_the_kernel(document, algorithm, "1/100")["moves"]
    assert [(move["player"], move["strategy"]) for move in moves] == [("p", ["c"]), ("q", ["b"])]
    game = game_from(document)
    rule = Rule.of(game, algorithm, mpq(1, 100))
    assert len(allowed_moves(State(game, game.start), rule)) == 4


def test_a_large_gain_without_a_move_is_passed_over():
    document = {
        "resources": {"a": 1000, "b": 900, "c": 4, "d": 1},
        "players": [
            {"weight": 1, "strategies": [["a"], ["b"]]},
            {"weight": 1, "strategies": [["c"], ["d"]]},
        ],
    }
    assert [move.player for move in run_of(document, 1, "1/2").moves] == [1]


def test_the_values_of_a_step():
    (step,) = run_of(lone_player("x", "1", weight=2), 2).steps
    assert step[2:] == (4, 2, 3, 2)


@pytest.mark.parametrize("algorithm", [1, 2])
def test_the_incremental_engine_makes_the_plain_moves_in_a_long_run(algorithm):
    run = run_of(random_game(150), algorithm)
    plain, moves = PrunedResponses(run.game, run.rule, run.game.start), []
    while move := plain.greatest_gain():
        plain.apply(move)
        moves.append(move)
    assert len(moves) > 50
    assert list(run.moves) == moves


@pytest.mark.parametrize("algorithm", [1, 2])
def test_the_bundled_example_takes_several_steps(algorithm):
    run = run_of(commuters(), algorithm)
    assert len(run.moves) >= 4
    assert run.factor <= run.rule.guarantee
