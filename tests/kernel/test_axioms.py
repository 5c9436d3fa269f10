"""What the proof rules take for granted, against the kernel's literal definitions."""

from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import EPSILONS, game_documents, lone_player
from wcgverify.kernel.algorithms import Algorithm
from wcgverify.kernel.costs import State
from wcgverify.kernel.document import Undefined
from wcgverify.kernel.game import read_game
from wcgverify.kernel.proof.axioms import AXIOMS, Theorem
from wcgverify.kernel.proof.formulas import Quotient
from wcgverify.kernel.proof.multisets import with_multiset
from wcgverify.kernel.proof.polynomials import Atom, Poly
from wcgverify.kernel.proof.ranges import range_of
from wcgverify.kernel.proof.recurrences import Multiset
from wcgverify.kernel.proof.shares import MAXIMA, SUMS, Resource
from wcgverify.kernel.semantics import Case
from wcgverify.kernel.syntax import _OF_GAMES, read_claim

GAMELESS = ("multiset", "reals")


def moves(game, S, u):
    return [(*S[:u], s, *S[u + 1 :]) for s in game.players[u].strategies]


def settings_of(game, over, eps, S):
    """Values of T and u in the scope, from the profile S."""
    everyone = range(len(S))
    if over[-1] not in "12":
        return [(T, u) for u in everyone for T in (moves(game, S, u) if over == "move" else [S])]
    algorithm = Algorithm(game, int(over[-1]), eps)
    state = State(algorithm.costs, S)
    if over.startswith("step"):
        return [(state.after(u, s).profile, u) for u, s in algorithm.steps(state)]
    while step := next(algorithm.steps(state), None):
        state = state.after(*step)
    return [(state.profile, u) for u in everyone]


def holds(case, theorem, game, variables):
    S, u = variables["S"], variables["u"]
    options = {"u": range(len(S)), "v": range(len(S)), "T": moves(game, S, u), "": [None]}
    options["S"] = product(*(player.strategies for player in game.players))
    for value in options[theorem.some]:
        case.variables.update(variables | {theorem.some: value})
        if not case.holds(theorem.claim.given) or case.holds(theorem.claim.statement):
            return True
    return False


def broken(theorems, document, eps):
    game = read_game(document)
    case, S = Case({"eps": eps}, game), game.read_profile(document["start"], "start")
    return [
        name
        for name, theorem in theorems.items()
        for T, u in settings_of(game, theorem.claim.over, eps, S)
        for v in range(len(S))
        if not holds(case, theorem, game, {"S": S, "T": T, "u": u, "v": v})
    ]


@settings(max_examples=40)
@given(
    game_documents(max_players=3), EPSILONS, st.sampled_from([{}, {"degree": 5, "max_weight": 9}])
)
def test_the_axioms_of_games_hold(document, eps, declared):
    axioms = {n: x for n, x in AXIOMS.items() if x.claim.over not in GAMELESS}
    assert broken(axioms, document | declared, eps) == []


def test_a_false_axiom_would_be_noticed():
    claim = read_claim({"over": "move", "statement": "best_cost(u,S) == cost(u,T)"}, "claim")
    theorems = {"for all": Theorem(claim), "for some": Theorem(claim, some="T")}
    assert broken(theorems, lone_player([2], [1], start=[["a"]]), Fraction(1, 2)) == ["for all"]


@pytest.mark.parametrize("name", [n for n, x in AXIOMS.items() if x.claim.over in GAMELESS])
def test_the_axioms_of_numbers_and_multisets_hold(name):
    numbers = [Fraction(1, 3), Fraction(1), Fraction(2), Fraction(6)]
    claim = AXIOMS[name].claim
    for x, y, size in product(numbers, numbers, range(3)):
        case = Case({"x": x, "y": y, "M": [x, y][:size]}, None)
        assert not case.holds(claim.given) or case.holds(claim.statement)


NO_ATOMS = {"a", "latency", "users", "uses", "switch", "players", "resources", "strategy"}


def arguments(word):
    names = {"p": iter("vu"), "s": iter("ST"), "n": iter([1])}
    return [next(names[sort]) for sort in _OF_GAMES[word]]


def some_move(document):
    game = read_game(document)
    S = game.read_profile(document["start"], "start")
    variables = {"S": S, "T": moves(game, S, 0)[-1], "u": 0, "v": len(S) - 1, 1: Fraction(1)}
    return game, variables, Case({"eps": Fraction(1, 4)}, game)


@settings(max_examples=25)
@given(game_documents(max_players=3))
def test_every_word_lies_above_the_lower_end_of_its_usual_range(document):
    _, variables, case = some_move(document)
    for word in _OF_GAMES.keys() - NO_ATOMS:
        try:
            value = case.words[word](*(variables[name] for name in arguments(word)))
        except Undefined:
            continue
        low = range_of(Atom(word), frozenset()).low
        assert value > low.above.constant if low.open else value >= low.above.constant, word


@settings(max_examples=25)
@given(game_documents(max_players=3).filter(lambda document: len(document["players"]) > 1))
def test_shares_add_up_to_their_words(document):
    game, variables, case = some_move(document)
    S, weights = variables["S"], [player.weight for player in game.players]
    values = {Atom("weight", name): Poly.of(weights[variables[name]]) for name in "uv"}

    def on_resource(word, e):
        on = tuple((p, P) for p in "uv" for P in "ST" if e in variables[P][variables[p]])
        others = [Quotient.of(weights[p]) for p in range(1, len(S) - 1) if e in S[p]]
        parts = [
            (Resource(Poly.of(k), (("X", ("S", "T")),), ("u", "v"), on).share(word), a)
            for k, a in enumerate(game.latencies[e])
        ]
        shares = [x.above * (a / x.below.constant) for x, a in parts]
        total = with_multiset(sum(shares, Poly({})), "X", Multiset((), tuple(others)))
        return total.substitute(values).constant

    for name in sorted(SUMS | MAXIMA):
        args = arguments(name)
        written = [Poly.of(1) if x == 1 else x for x in args]
        word = Atom(name, *([Quotient.of(1)] if name == "peak_latency" else written))
        parts = [on_resource(word, e) for e in range(len(game.latencies))]
        expected = case.words[name](*(variables[x] for x in args))
        assert (sum if name in SUMS else max)(parts) == expected, name
