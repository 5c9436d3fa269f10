"""`uses` and `index`, and the rule that a later word never takes a name from a user."""

import re

import pytest
from gmpy2 import mpq

from wcgverify.claims.case import Case, Setting
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge
from wcgverify.claims.vocabulary import WORDS
from wcgverify.formats.game_file import game_from
from wcgverify.formats.witness_file import Witness, witness_document
from wcgverify.kernel import Malformed, recheck, reference
from wcgverify.kernel.definitions import LATER_WORDS, LIBRARY
from wcgverify.kernel.syntax import read_claim
from wcgverify.model.errors import InputError
from wcgverify.model.state import State
from wcgverify.report.documents.wording.claim_text import shown_definitions
from wcgverify.report.typesetting import typeset
from wcgverify.search.hunt import hunt
from wcgverify.search.instances.instance import GameInstance, Player, cases_of

RELEASED = """
    A E M M2 N S T W a a_max a_min abs b best_cost best_factor best_potential_factor c_max ceil
    coefficient_sum copy_cost cost d deviation eps equilibria factor factorial floor greatest
    hbest_cost hc_max hcopy_cost hcost hfactor hleast_latency hmax_cost hmax_latency hphi hphi_min
    htotal hworst_cost hworst_latency k latency least least_latency load log max
    max_coefficient_sum max_cost max_latency min mu optimum peak_latency phi phi_min
    price_of_anarchy price_of_stability profiles psi rho root singleton size sqrt steps switch
    symmetric total u users v varpi weight worst_cost worst_latency worst_steps1 worst_steps2
"""
GAME = {
    "resources": {"free": ["0"], "a": ["0", "1"], "b": ["3"]},
    "players": [
        {"name": "z", "weight": "1", "strategies": [["b", "free"], ["a"]]},
        {"name": "y", "weight": "2", "strategies": [["a", "b"]]},
    ],
}


def document(claim):
    game = game_from(GAME)
    case = Case(Setting(game), S=State(game, game.start), v=1)
    return witness_document(Witness(claim, case, {})), case


def is_true(statement, define=()):
    """In the engines and in the kernel alike."""
    claim = Claim(statement, over="profile", define=define)
    witness, case = document(claim)
    holds = judge(claim, case).status == "holds"
    assert reference.evaluate(witness) is holds
    assert recheck(witness).accepted is not holds
    return holds


def test_every_word_is_released_or_gives_way():
    words = {*WORDS, *(re.split(r"\W", line)[0] for line in LIBRARY)}
    assert words - LATER_WORDS == set(RELEASED.split())


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("index(u) == 1 and index(v) == N == 2", True),
        ("sum(i in players: index(i)*weight(i)) == 5", True),
        ("index(u) == 2", False),
        ("all(e in resources: uses(v,e,S))", True),
        ("all(e in resources: uses(u,e,S))", False),
        ("any(e in resources: uses(u,e,S) and a(e,0) == 3)", True),
        ("any(T in profiles: any(e in resources: uses(u,e,T) and a(e,1) > 0))", True),
    ],
)
def test_values(statement, expected):
    assert is_true(statement) is expected


@pytest.mark.parametrize("name", sorted(LATER_WORDS))
@pytest.mark.parametrize(
    ("statement", "define"),
    [
        ("@ == 7", ["@ = 7"]),
        ("@(u) == 7", ["@(i) = 6 + weight(i)"]),
        ("f(3) == 7", ["g = 1", "@(x) = 2*x + g", "f(x) = @(x)"]),
        ("f(3) + @ == 7", ["f(@) = @^2", "@ = -2"]),
        ("sum(@ in 1..3: @^2/2) == 7", []),
        ("sum(j in 1..@: j) + 1 == 7", ["@ = 3"]),
    ],
)
def test_a_user_keeps_the_name(name, statement, define):
    statement, define = statement.replace("@", name), [x.replace("@", name) for x in define]
    assert is_true(statement, define)
    claim = Claim(statement, over="profile", define=define)
    assert document(claim)[0]["format"] == "wcg-witness/2"
    assert [found.source.text for found in shown_definitions([claim])] == define
    if define and statement.startswith(name):
        assert typeset.pieces(claim.statement_tree)[0].latex.startswith(rf"\mathsf{{{name}}}")


def test_a_bound_name_hides_the_word_only_within_its_sum():
    assert is_true("sum(index in 3..3: index*place(v)) + index(u) == 7", ["place(i) = index(i)"])


@pytest.mark.parametrize(
    ("define", "message"),
    [
        (["f = index(u)", "index(i) = 7"], "definition 1, column 5: 'index' is used before"),
        (["index(i) = index(i) + 1", "f = index(u)"], "'index' is used before"),
        (["index = 1", "index = 2", "f = 1"], "defined twice"),
        (["index = 1", "f = sum(index in 1..2: 1)"], "hides a word"),
    ],
)
def test_one_name_never_has_two_meanings(define, message):
    """Evidence is matched to a claim whatever the order of its definitions."""
    with pytest.raises(InputError, match=message):
        Claim("f > 0", over="profile", define=define)
    with pytest.raises(Malformed):
        read_claim({"over": "profile", "statement": "f > 0", "define": define}, "")


@pytest.mark.parametrize("name", sorted(LATER_WORDS))
def test_a_declared_variable_may_not_hide_one(name):
    with pytest.raises(InputError, match="hides a word"):
        Claim("1 > 0", variables=[f"{name} in reals"])
    with pytest.raises(Malformed, match="hides a word"):
        read_claim({"over": "numbers", "statement": "1 > 0", "variables": [f"{name} in reals"]}, "")


@pytest.mark.parametrize(
    ("statement", "define"),
    [
        ("index(u) > 1", []),
        ("f > 1", ["f = index(u)"]),
        ("f(index(u)) > 1", ["f(x) = 0"]),
        ("f", ["f = all(i in players if i != u: weight(i) < 1)"]),
    ],
)
def test_a_witness_that_needs_one_has_the_third_version(statement, define):
    witness, _ = document(Claim(statement, over="profile", define=define))
    assert witness["format"] == "wcg-witness/3"
    assert recheck(witness)


def test_the_order_of_the_players_is_judged():
    witness, _ = document(Claim("index(u) > 1", over="profile"))
    game = witness["game"] | {"players": witness["game"]["players"][::-1]}
    judgement = recheck(witness | {"game": game, "profile": witness["profile"][::-1]})
    assert "the statement is true" in judgement.reason


@pytest.mark.parametrize("engine", ["sampling", "guided", "exhaustive"])
@pytest.mark.parametrize(
    ("given", "statement"),
    [
        ("index(u) < index(v)", "weight(u) <= weight(v)"),
        ("index(u) < index(v)", "weight(u) >= weight(v)"),
        ("symmetric and W == 1", "index(u) == 1"),
        ("u != v", "all(e in resources: uses(u,e,S) implies uses(v,e,S))"),
    ],
)
def test_a_hunt_tells_players_apart(engine, given, statement):
    claim = Claim(statement, over="profile", given=given)
    result = hunt(claim, engine=engine, cases=500_000, shrinks=False)
    assert recheck(witness_document(result.witness))


def test_a_declared_player_is_tried_in_every_place():
    claim = Claim("index(p) != 3", over="game", variables=["p in players"])
    equals = GameInstance(((mpq(1),),), (Player.of(mpq(1), [[0]], [0]),) * 3)
    statuses = [judge(claim, case).status for case in cases_of(claim, equals)]
    assert statuses == ["holds", "holds", "violated"]
