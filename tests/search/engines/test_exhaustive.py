from itertools import combinations, permutations, product

import pytest
from gmpy2 import mpq

from tests.support import run_cli
from wcgverify.claims.claim import Claim
from wcgverify.model.numbers import trimmed
from wcgverify.search.engines.exhaustive import Scope, instances_in, parts_of
from wcgverify.search.hunt import hunt

GAMES = Claim("N >= 1", over="game")
ORDERED_GAMES = Claim("all(i in players: index(i) >= 1)", over="game")
ONE, ONE_TWO = (mpq(1),), (mpq(1), mpq(2))


def enumerated(claim, scope):
    return [s for part in parts_of(claim, scope) for s in instances_in(claim, scope, part)]


def class_of(latencies, players, arranged=sorted):
    """The least form of the game under every renaming of resources, and arrangement of players."""
    return min(
        (
            tuple(latencies[names.index(e)] for e in range(len(names))),
            tuple(
                arranged(
                    (weight, tuple(sorted(tuple(sorted(names[e] for e in s)) for s in options)))
                    for weight, options in players
                )
            ),
        )
        for names in permutations(range(len(latencies)))
    )


def naive_classes(scope, arranged=sorted):
    rows = product((0, *scope.coefficients), repeat=scope.degree + 1)
    latencies = [trimmed(row) for row in rows if any(row)]
    for resources in range(1, scope.resources + 1):
        subsets = [s for n in range(resources) for s in combinations(range(resources), n + 1)]
        lists = [c for n in range(scope.strategies) for c in combinations(subsets, n + 1)]
        for count in range(1, scope.players + 1):
            for players in product(product(scope.weights, lists), repeat=count):
                for chosen in product(latencies, repeat=resources):
                    yield class_of(chosen, players, arranged)


@pytest.mark.parametrize(
    "scope",
    [
        Scope(
            players=2, resources=2, strategies=3, degree=1, weights=ONE_TWO, coefficients=ONE_TWO
        ),
        Scope(players=2, resources=3, strategies=2, degree=1, weights=ONE, coefficients=ONE),
        Scope(players=3, resources=2, strategies=2, degree=1, weights=ONE_TWO, coefficients=ONE),
        Scope(players=1, resources=4, strategies=1, degree=1, weights=ONE, coefficients=ONE),
    ],
)
@pytest.mark.parametrize(("claim", "arranged"), [(GAMES, sorted), (ORDERED_GAMES, list)])
def test_classes_match_a_naive_enumeration(scope, claim, arranged):
    instances = enumerated(claim, scope)
    classes = [class_of(s.latencies, [x[:2] for x in s.players], arranged) for s in instances]
    assert len(classes) == len(set(classes))
    assert set(classes) == set(naive_classes(scope, arranged))
    sizes = [len(instance.players) + len(instance.latencies) for instance in instances]
    assert sizes == sorted(sizes)


def test_multisets_match_a_naive_enumeration():
    claim = Claim("psi(k,M+{b}) >= psi(k,M2)", over="multiset")
    found = enumerated(claim, Scope(players=3, degree=2, weights=ONE_TWO))
    multisets = {tuple(sorted(m)) for n in range(4) for m in product(range(3), repeat=n)}
    assert sorted(found) == sorted(product(multisets, multisets, (1, 2), range(3), [()]))


def test_a_finished_scope_is_complete_and_stated():
    flags = ["lemma-5", "--max-degree", 1, "--coefficients", 1, "--workers", 1]
    result = run_cli("hunt", *flags, "--json")
    assert (result.code, result.json["complete"]) == (0, True)
    assert result.json["scope"]["coefficients"] == ["0", "1"]
    assert "searched in full" in " ".join(run_cli("hunt", *flags).out.split())


def test_an_unfinished_scope_is_not_complete():
    result = run_cli("hunt", "lemma-5", "--engine", "exhaustive", "--cases", 50, "--workers", 1)
    assert "not searched to its end" in " ".join(result.out.split())
    assert "No counterexample exists" not in result.out


def test_the_last_case_of_a_scope_is_reached():
    claim = Claim("total(S) < 160", over="profile")
    scope = Scope(degree=1, weights=ONE_TWO, coefficients=(mpq(4),))
    assert hunt(claim, engine="exhaustive", scope=scope).status == "refuted"
    weaker = Claim("total(S) <= 160", over="profile")
    assert hunt(weaker, engine="exhaustive", scope=scope).is_complete
