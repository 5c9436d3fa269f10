"""The later forms of the language in evidence: no witness may abuse them."""

import json

import pytest

from tests.support import FIXTURES
from wcgverify.kernel import Malformed, definitions, recheck, syntax

PROOF = json.loads((FIXTURES / "own-names" / "large-enough.json").read_text("utf-8"))
WITNESS = json.loads((FIXTURES / "witness-3-conditions.json").read_text("utf-8"))
"""Two players of weights 1 and 2, of whom u is the first."""


def witness(statement, define=(), **keys):
    claim = {"over": "profile", "statement": statement, "define": list(define)}
    return WITNESS | {"claim": claim, "comparison": None, "left": None, "right": None} | keys


@pytest.mark.parametrize(
    "statement",
    [
        "if(weight(u) == 1, 1/(weight(u) - 1), 1) < 0",
        "if(weight(u) != 1, 1, 1/(weight(u) - 1)) < 0",
        "if(weight(u) == 1, log(weight(u) - 1) > 0, 1 < 0)",
        "if(1/(weight(u) - 1) > 0, 1, 1) < 0",
        "sum(i in players if i == u: 1/(weight(i) - 1)) < 0",
        "min(i in players if index(i) < index(u): 1) < 0",
        "max(i in players if weight(i) < weight(u): 1) > 1",
        "max(i in players if weight(i) < weight(u): 1) < 1",
    ],
)
def test_an_undefined_branch_or_an_empty_extreme_refutes_nothing(statement):
    """For the other player each has a value, and is false."""
    first, second = (player["name"] for player in WITNESS["game"]["players"])
    assert recheck(witness(statement, u=second))
    assert "the claim is undefined here" in recheck(witness(statement, u=first)).reason


@pytest.mark.parametrize(
    ("term", "define", "value", "if_captured"),
    [
        ("sum(i in players: f(weight(i)))", "f(x) = sum(i in players if weight(i) > x: 1)", 1, 0),
        ("max(i in players: f(i))", "f(p) = sum(i in players if i != p: weight(i))", 2, 0),
        ("sum(u in players if weight(u) == f: weight(u))", "f = weight(u)", 1, 3),
        ("max(u in players if weight(u) == f: weight(u))", "f = weight(u)", 1, 2),
        ("sum(u in players if weight(u) > f: 1)*weight(u)", "f = 1", 1, 2),
        ("sum(j in 1..2 if any(j in 2..2 if j > f: j > 0): j)", "f = 1", 3, 4),
    ],
)
def test_a_filter_captures_no_name(term, define, value, if_captured):
    assert recheck(witness(f"{term} != {value}", [define]))
    assert "the statement is true" in recheck(witness(f"{term} != {if_captured}", [define])).reason


def test_the_sides_are_those_of_the_chosen_branch():
    document = witness("if(weight(u) > 1, 5, 7) < 0", comparison=0, left="7", right="0")
    assert recheck(document)
    assert "the left side is wrong" in recheck(document | {"left": "5"}).reason
    condition = {"comparison": 1, "left": "1", "right": "1"}
    assert "no comparison with that number" in recheck(document | condition).reason


@pytest.mark.parametrize(
    ("statement", "define", "message"),
    [
        ("f > 1", ["f = index(u)", "index(i) = 7"], "'index' is used before its definition"),
        ("index > 1", ["index = 1", "index = 0"], "the name 'index' is taken"),
        ("sum(index in 1..1: index) > 1", ["index = 2"], "hides a word"),
        ("sum(i in players if weight(i): 1) < 0", [], "a filter is no truth"),
        ("if(weight(u), 1, 1) < 0", [], "wrong number or sort"),
        ("if(N > 0, 1, 1 > 0) < 0", [], "wrong number or sort"),
    ],
)
def test_a_doubtful_text_is_malformed(statement, define, message):
    with pytest.raises(Malformed, match=message):
        recheck(witness(statement, define))


@pytest.mark.parametrize(
    ("statement", "define"),
    [
        ("place(u) != 1", []),
        ("place != 7", ["place = 7"]),
        ("sum(place in 1..2: place) != 3", []),
        ("place(u) + index != 8", ["index = 7"]),
    ],
)
def test_a_later_word_may_be_a_line_of_the_library(monkeypatch, statement, define):
    """It gives way like the others, and keeps its meaning if a word in it gives way."""
    line, place = "place(i) = index(i)", definitions.IN_LIBRARY
    library = definitions.read_definition(line, place, syntax._DEFINED, ())
    monkeypatch.setattr(syntax, "_DEFINED", library)
    monkeypatch.setattr(definitions, "LATER_WORDS", definitions.LATER_WORDS | {"place"})
    assert recheck(witness(statement, define))
