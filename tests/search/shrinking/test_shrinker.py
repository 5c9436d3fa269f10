import time
from math import inf
from types import SimpleNamespace

import pytest
from gmpy2 import mpq

from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge
from wcgverify.model.rationals import complexity, simpler_numbers, simplest_between
from wcgverify.search.hunt import hunt
from wcgverify.search.instances.instance import (
    GameInstance,
    MultisetInstance,
    Player,
    cases_of,
    instance_of,
)
from wcgverify.search.shrinking import shrinker as shrinking
from wcgverify.search.shrinking.shrinker import Shrinker, same_violation


def latency(*coefficients):
    return tuple(map(mpq, coefficients))


def shrunk(claim, instance):
    case = next(
        case for case in cases_of(claim, instance) if judge(claim, case).status == "violated"
    )
    shrinker = Shrinker(claim, case, same_violation(judge(claim, case)), inf)
    return instance_of(shrinker.run().accepted_case())


UNTIDY = GameInstance(
    (latency("3/7", "91/13", "1234/99"), latency("17/19"), latency(5, 0, 0, "1/3"), latency(8)),
    (
        Player.of(mpq(37, 11), [[0], [1], [1, 2]], [0]),
        *[Player.of(mpq(9, 7), [[2], [0, 2]], [2])] * 7,
    ),
    mpq(123, 997),
    degree=5,
    max_weight=mpq(12),
)


def test_an_untidy_game_shrinks_to_a_footnote():
    small = shrunk(Claim("phi(S) - phi(T) >= cost(u,S) - rho*cost(u,T)", over="move"), UNTIDY)
    assert small == GameInstance((latency(0, 1), latency(1)), (Player(2, ((0,), (1,)), (0,)),))


def test_a_crowd_shrinks_to_the_fewest_that_will_do():
    small = shrunk(Claim("N <= 4", over="game"), UNTIDY)
    assert small == GameInstance((latency(1),), (Player(1, ((0,),), (0,)),) * 5)


def test_declared_bounds_give_way_to_real_ones():
    game = shrunk(Claim("d <= 4 or W < 12", over="game"), UNTIDY).game()
    assert (game.declared_degree, game.declared_max_weight) == (None, None)
    assert (game.degree, game.weights) == (5, (12,))


def test_a_declared_bound_stays_where_it_is_needed():
    game = shrunk(
        Claim("weight(u) == W or N > 9", over="profile", given="N == 1"),
        UNTIDY._replace(players=UNTIDY.players[:1]),
    ).game()
    assert (game.weights, game.declared_max_weight) == ((1,), 2)


def test_the_failing_comparison_stays_the_same():
    small = shrunk(Claim("2 <= N <= 5", over="game"), UNTIDY)
    assert len(small.players) == 6


def test_a_run_keeps_a_step():
    case = hunt(Claim("steps < 0", over="run2"), cases=100).witness.case
    assert len(case.moves) == 1


def test_multisets_shrink():
    claim = Claim("psi(k,M) == load(M)^k", over="multiset")
    assert shrunk(claim, MultisetInstance(latency("7/3", 9, "1/8"), k=6)) == MultisetInstance(
        latency(1), k=2
    )


@pytest.mark.parametrize(
    ("low", "high", "simplest"),
    [
        ("0", "1", "1/2"),
        ("1/3", "1/2", "2/5"),
        ("0", "1/7", "1/8"),
        ("2", "5", "3"),
        ("3.14", "3.15", "22/7"),
    ],
)
def test_the_simplest_number_between(low, high, simplest):
    assert simplest_between(mpq(low), mpq(high)) == mpq(simplest)


@pytest.mark.parametrize(
    "value", [mpq(355, 113), mpq(10) ** 5000 + 1, 1 - mpq(3, 10**40 + 1)], ids=range(3)
)
def test_simpler_numbers_are_simpler(value):
    simpler = simpler_numbers(value)
    assert simpler and all(complexity(x) < complexity(value) for x in simpler)


def test_a_kernel_that_refuses_is_offered_only_two_cases(monkeypatch):
    claim, offered = Claim("total(S) < 0", over="profile"), []
    first = next(iter(cases_of(claim, UNTIDY)))
    shrinker = Shrinker(claim, first, same_violation(judge(claim, first)), inf).run()
    monkeypatch.setattr(shrinking, "is_accepted", lambda _, case: offered.append(case))
    assert shrinker.accepted_case() is None
    assert len(offered) == 2 < len(shrinker.history)
    assert offered[0] is shrinker.history[-1]


def test_no_second_case_is_offered_once_the_time_is_up(monkeypatch):
    claim, offered = Claim("total(S) < 0", over="profile"), []
    first = next(iter(cases_of(claim, UNTIDY)))
    deadline = time.monotonic() + 3600
    shrinker = Shrinker(claim, first, same_violation(judge(claim, first)), deadline).run()
    monkeypatch.setattr(shrinking, "time", SimpleNamespace(monotonic=lambda: deadline + 1))
    monkeypatch.setattr(shrinking, "is_accepted", lambda _, case: offered.append(case))
    assert shrinker.accepted_case() is None
    assert len(shrinker.history) > 2
    assert offered == [shrinker.history[-1]]
