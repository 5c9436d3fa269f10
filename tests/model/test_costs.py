from fractions import Fraction
from itertools import combinations_with_replacement
from math import factorial, prod

from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from tests.support import game_documents, lone_player
from wcgverify.formats.game_file import game_from
from wcgverify.model.psi import Multiset
from wcgverify.model.state import State


def literal_psi(k, elements):
    return factorial(k) * sum(map(prod, combinations_with_replacement(elements, k)))


@given(st.lists(st.fractions(0, 9, max_denominator=5), max_size=4), st.integers(0, 5))
def test_the_recurrence_is_definition_1(elements, k):
    multiset = Multiset(tuple(map(mpq, elements)))
    assert multiset.psi(k) == literal_psi(k, elements)
    assert (multiset + Multiset((mpq(2),))).psi(k) == literal_psi(k, [*elements, Fraction(2)])


@given(game_documents(), st.data())
def test_updated_costs_equal_the_definitions(document, data):
    game = game_from(document)
    state = State(game, game.start)
    for _ in range(3):
        on = [state.weights_on(link) for link in range(len(game.resources))]
        terms = [(e, k, a) for e, row in enumerate(game.latencies) for k, a in enumerate(row)]
        load = [sum(weights, mpq(0)) for weights in on]
        for u, weight in enumerate(game.weights):
            own = [(e, k, a) for e, k, a in terms if e in state.profile[u]]
            assert state.plain.cost(u) == weight * sum(a * load[e] ** k for e, k, a in own)
            assert state.hatted.cost(u) == weight * sum(
                a * literal_psi(k, on[e]) for e, k, a in own
            )
            after = [state.after(u, s).plain.cost(u) for s in game.strategies[u]]
            assert (state.plain.best_cost(u), state.plain.worst_cost(u)) == (min(after), max(after))
        latencies = [sum(a * load[e] ** k for f, k, a in terms if f == e) for e in range(len(on))]
        assert state.plain.max_latency == max(latencies)
        assert state.plain.potential == sum(
            a * (load[e] ** (k + 1) / (k + 1) + (load[e] ** k / 2 if k else 0)) for e, k, a in terms
        )
        assert state.hatted.potential == sum(
            a * literal_psi(k + 1, on[e]) / (k + 1) for e, k, a in terms
        )
        player = data.draw(st.integers(0, len(game.players) - 1))
        state = state.after(player, data.draw(st.sampled_from(game.strategies[player])))


def test_constants_follow_declared_bounds():
    game = game_from(lone_player("2x + 1/2", "3", weight=2, degree=2, max_weight=5))
    assert (game.degree, game.max_weight, game.a_min, game.rho) == (2, 5, mpq(1, 2), mpq(30, 13))
    assert (game.varpi, game.mu) == (2 * 6 * 3 * 125, 2 * 6 * 6 * 125)


def test_constant_latencies_have_degree_one():
    assert game_from(lone_player(1, 2)).degree == 1


@given(game_documents())
def test_rescaling_keeps_every_cost_ratio(document):
    game = game_from(document)
    old, new = State(game, game.start), State(game.rescaled(), game.start)
    assert min(new.game.weights) == 1
    assert new.plain.factor == old.plain.factor
    assert new.hatted.total * min(game.weights) == old.hatted.total
