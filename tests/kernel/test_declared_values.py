"""Witnesses against claims with declared variables, and forgeries of them."""

import pytest

from wcgverify.formats.witness_file import witness_document, witness_from
from wcgverify.kernel import Malformed, recheck

GAME = {
    "resources": {"a": ["0", "1"], "b": ["3"], "free": ["0"]},
    "players": [
        {"name": "p1", "weight": "1", "strategies": [["a"], ["b", "free"]]},
        {"name": "p2", "weight": "2", "strategies": [["a"]]},
    ],
}


def witness(declarations, statement, values, over="numbers", define=(), **keys):
    claim = {"over": over, "variables": declarations, "statement": statement, "define": [*define]}
    sides = {"comparison": None, "left": None, "right": None}
    keys |= {"game": GAME} if over == "game" else {}
    return {"format": "wcg-witness/3", "claim": claim, "values": values, **sides, **keys}


@pytest.mark.parametrize(
    ("domain", "statement", "true", "forged", "reason"),
    [
        ("naturals", "x > 0", "0", "-1", "not one of 0, 1, 2"),
        ("naturals", "x^2 > x", "1", "1/2", "not one of 0, 1, 2"),
        ("reals", "x >= 0", "-1/2", "1/2", "the statement is true"),
        ("multisets", "load(x) > 0", [], ["1", "-2"], "is negative"),
        ("players", "weight(x) == 1", "p2", "p1", "the statement is true"),
        ("resources", "latency(x,1) > 1", "a", "free", "a free link"),
        ("profiles", "total(x) > 9", [["a"], ["a"]], [["a"], ["b"]], "not a strategy"),
    ],
)
def test_a_value_must_lie_in_its_domain(domain, statement, true, forged, reason):
    document = witness([f"x in {domain}"], statement, {"x": true}, "game")
    assert recheck(document)
    assert witness_document(witness_from(document))["values"] == {"x": true}
    judgement = recheck(document | {"values": {"x": forged}})
    assert not judgement
    assert reason in judgement.reason


@pytest.mark.parametrize(
    ("domain", "value"),
    [
        ("reals", ["1"]), ("reals", 0.5), ("reals", None), ("naturals", True), ("multisets", "1"),
        ("players", "a"), ("players", 0), ("resources", "p1"), ("profiles", [["a"]]),
    ],
)  # fmt: skip
def test_a_value_of_another_sort_is_malformed(domain, value):
    with pytest.raises(Malformed, match=r"values\.x"):
        recheck(witness([f"x in {domain}"], "1 < 0", {"x": value}, "game"))


@pytest.mark.parametrize(
    ("declarations", "values", "message"),
    [
        (["x, y in reals"], {"x": "1"}, "'y' is missing"),
        (["x in reals"], None, "'values' is missing"),
        (["x in reals"], {"x": "1", "W": "5"}, "unknown key 'W'"),
        ([], {"x": "1"}, "unknown key 'values'"),
    ],
)
def test_each_variable_has_one_value_and_nothing_else_has(declarations, values, message):
    with pytest.raises(Malformed, match=message):
        recheck(witness(declarations, "1 < 0", values, "game"))


@pytest.mark.parametrize("keys", [{"game": GAME}, {"b": "1"}, {"epsilon": "1/2"}])
def test_over_numbers_there_is_nothing_but_values(keys):
    with pytest.raises(Malformed, match="unknown key"):
        recheck(witness(["b in reals"], "b < 0", {"b": "1"}, **keys))


@pytest.mark.parametrize(
    ("statement", "define"),
    [
        ("sum(x in 1..3: twice) == 6*x", ["twice = 2*x"]),
        ("sum(x in 1..3: x) == 6 and x == 5", []),
        ("f(1) == 1 + x", ["g = x", "f(x) = x + g"]),
    ],
)
def test_no_name_is_captured(statement, define):
    forged = witness(["x in reals"], statement, {"x": "5"}, define=define)
    assert "the statement is true" in recheck(forged).reason


def test_a_declaration_cannot_give_a_word_of_the_game_a_value():
    with pytest.raises(Malformed, match="hides a word"):
        recheck(witness(["W in reals"], "W >= 1", {"W": "0"}, "game"))


def test_the_judgement_shows_the_declarations():
    document = witness(["x in reals", "n in naturals"], "x >= n", {"x": "0", "n": "1"})
    assert recheck(document).claim == "Over numbers, for all x in reals and n in naturals: x >= n"
