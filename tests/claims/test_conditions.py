"""`if` and filters: what is evaluated, and what is not."""

import pytest

from tests.claims.test_later_words import document, is_true
from tests.dynamics.test_screens import network
from wcgverify.claims.case import Case, Setting
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge
from wcgverify.claims.reals import Undefined
from wcgverify.formats.game_file import game_from
from wcgverify.formats.witness_file import witness_document
from wcgverify.kernel import Malformed, recheck, reference
from wcgverify.kernel.syntax import read_claim
from wcgverify.model.errors import InputError
from wcgverify.search.hunt import hunt

DEFINE = ["inverse(x) = if(x == 0, 0, 1/x)", "pick(p, x, y) = if(p, x, y)", "bad = 1/(N - 2)"]
EQUILIBRIA = "profiles if factor(S) <= 1"
OPEN = "log(2)*log(3) < log(3)*log(2) + 1e-3000*log(5)"


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("if(N == 2, 5, 7) == 5", True),
        ("if(N != 2, 5, 7) == 5", False),
        ("if(N == 2, 1, bad) + if(N > 2, bad, 1) == 2", True),
        ("if(N == 2, 1, 1/0 + log(-1) + min(j in 1..0: j)) == 1", True),
        ("sum(i in players: if(N == 2, 1, sum(j in 1..1/2: j))) == 2", True),
        ("inverse(0) + inverse(4) == 1/4", True),
        ("sum(j in 0..2: inverse(j)) == 3/2", True),
        ("if(symmetric, 1, if(singleton, 2, 3)) == 3", True),
        ("if(N > 2 and bad > 0, 1, 2) == 2", True),
        ("if(N == 2, W == 2, bad > 0)", True),
        ("not if(N > 2, bad > 0, W == 2)", False),
        ("if(if(N == 2, W == 1, W == 2), 1, 0) == 0", True),
        ("weight(if(W > 1, v, u)) == 2 and if(W > 1, v, u) != u", True),
        ("sum(x in if(N == 2, {3}, {}) + {1}: x) == 4", True),
        ("any(T in profiles: total(pick(N == 2, T, S)) != total(S))", True),
        ("if(sqrt(W)^2 == W, sqrt(W), log(W))^2 == 2", True),
        ("if(sqrt(W)^2 < W, bad, sqrt(8)) == 2*sqrt(2)", True),
        ("sum(j in 0..2 if j > 0: 1/j) == 3/2", True),
        ("sum(i in players if weight(i) > 5: bad) == 0", True),
        ("sum(j in 1..3 if j > N + 1: 1/0) == 0", True),
        ("sum(e in resources if uses(u,e,S): a(e,0)) == 3", True),
        ("min(j in 0..2 if j > 0: 1/j) == 1/2", True),
        ("min(i in players if i != u: weight(i)) == 2", True),
        ("max(i in players if i != v: -weight(i) - 1) == -2", True),
        ("max(x in {1, 2, 3} if x < N: x) == 3", False),
        ("max(j in 1..N + 1 if j != 3: sqrt(j))^2 == 2", True),
        ("min(T in profiles if total(T) > optimum: total(T)) > optimum", True),
        ("all(j in 0..N if j > 0: 1/j > 0)", True),
        ("all(j in 0..N if j > 0 or j == 0: j > 0)", False),
        ("all(i in players if N > 2: bad > 0)", True),
        ("any(i in players if N > 2: bad > 0)", False),
        ("any(j in 0..N if j > 0: 1/j == 1)", True),
        ("any(j in 0..N if j > 1: j == 1)", False),
        ("sum(j in 1..4 if(j > N): j) == 7", True),
        ("sum(j in 1..4 if if(j > 1, j < 4, j < 0): j) == 5", True),
        ("sum(j in 1..3 if any(j in 1..j if j > 1: j == 2): j) == 5", True),
    ],
)
def test_values(statement, expected):
    assert is_true(statement, DEFINE) is expected


@pytest.mark.parametrize(
    "statement",
    [
        "if(N == 2, bad, 1) < 0",
        "if(N > 2, 1, 1/0) < 0",
        "if(bad > 0, 1, 1) < 0",
        "sum(j in 0..N if j < 2: 1/j) < 0",
        "sum(j in 0..N if 1/j > 0: j) < 0",
        "all(j in 1..N if j > 0: 1/(2 - j) < 0)",
        "not any(j in 1..N if 1/(2 - j) > 0: j > 0)",
        "min(i in players if weight(i) > 5: 1) < 0",
        "max(i in players if weight(i) > 5: 1) > 1",
    ],
)
def test_what_is_evaluated_must_have_a_value(statement):
    claim = Claim(statement, over="profile", define=DEFINE)
    witness, case = document(Claim("1 < 0", over="profile"))
    with pytest.raises(Undefined):
        judge(claim, case)
    texts = {"over": "profile", "statement": statement, "define": DEFINE}
    assert "undefined" in recheck(witness | {"claim": texts}).reason


@pytest.mark.parametrize(
    "statement",
    [
        f"if({OPEN}, 1, 2) < 0",
        f"if({OPEN}, 1 < 0, 2 < 0)",
        f"if({OPEN}, u, v) != if(N > 0, u, v)",
        f"min(i in players if i == u or {OPEN}: 1) < 0",
    ],
)
def test_an_open_condition_chooses_no_branch(statement):
    witness, case = document(Claim(statement, over="profile"))
    assert judge(Claim(statement, over="profile"), case).status == "undecided"
    assert reference.evaluate(witness) is None


def test_open_conditions_cannot_multiply_the_work(monkeypatch):
    monkeypatch.setattr("wcgverify.claims.case.MAX_WORK", 100_000)
    case = Case(Setting(game_from(network(0, (1, 1)))))  # There, `singleton` is open at no cost.
    claim = Claim("if(" * 30 + "singleton" + ", 1, 2) > 0" * 30, over="game")
    assert judge(claim, case).status == "undecided"  # Not after 3^30 tries.


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("if(N, 1, 2) > 0", "column 4: expected a comparison"),
        ("if(N > 1, 1, u) > 0", "column 14: expected a number, found a player"),
        ("if(N > 1, 1) > 0", "takes three arguments"),
        ("if(N > 1, 1, 2, 3) > 0", "takes three arguments"),
        ("sum(i in if(N > 1, players, players): 1) > 0", "is a domain"),
        ("if N > 1 then W > 1", "p implies q"),
        ("if N > 1, W > 1", "p implies q"),
        ("W > 1 if N > 1", "p implies q"),
        ("(1 if N > 1 else 2) > 0", r"write if\(p, x, y\)"),
        ("sum(i in players if weight(i): 1) > 0", "column 21: expected a comparison"),
        ("sum(i in players if: 1) > 0", "column 20: expected a number"),
        ("sum(i in players if N > 1 if N > 2: 1) > 0", "':' after the filter"),
        ("sum(j in 1..j if j > 0: 1) > 0", "unknown word 'j'"),
        ("sum(j in 1..N if j > 0: 1) > j", "unknown word 'j'"),
        ("sum(j in 1..N where j > 1: j) > 0", "write a filter before the colon"),
        ("sum(j in 1..N, j > 1: j) > 0", "write a filter before the colon"),
        ("sum(j in 1..N: j if j > 1) > 0", "write a filter before the colon"),
        ("(N > 1 ? 1 : 2) > 0", r"write if\(p, x, y\)"),
    ],
)
def test_bad_text_is_refused_by_both_readers(statement, message):
    with pytest.raises(InputError, match=message):
        Claim(statement, over="profile")
    with pytest.raises(Malformed):
        read_claim({"over": "profile", "statement": statement}, "claim")


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("if(1 > 0, 1/0, 1) > N", "division by zero"),
        ("if(1/0 > 0, 1, N) > N", "division by zero"),
        ("max(j in 1..3 if j > 3: j) > N", "its filter leaves out every element"),
        ("if(N > 0, 1, 9^9^9) > N", "limit"),
        ("if(N > 0, 1, sum(i in 1..9999: sum(j in 1..9999: d))) > N", "limit"),
    ],
)
def test_what_the_text_alone_rules_out_is_refused_at_once(statement, message):
    with pytest.raises(InputError, match=message):
        Claim(statement, over="game")


@pytest.mark.parametrize(
    ("engine", "over", "given", "statement"),
    [
        ("sampling", "multiset", "", "if(b == 0, 0, 1/b) <= 3"),
        ("exhaustive", "move", "", "if(W == 1, phi(S) >= phi(T), total(S) > 0)"),
        ("guided", "profile", "", "if(7.3 < total(S)/cost(u,S) < 7.3001, 2, 1) <= 1"),
        ("structural", "game", "d == 1", "if(W > 1, price_of_anarchy, 1) <= 2.55"),
        ("structural", "pair", "d == 1", "if(factor(S) <= 1, total(S), 0) <= 2.4*total(T)"),
        ("sampling", "multiset", "", "sum(x in M if x > b: x) <= 2*b"),
        ("exhaustive", "profile", "N > 1", "min(i in players if i != u: cost(i,S)) <= cost(u,S)"),
        ("guided", "profile", "", "sum(i in players if i != u: cost(i,S)) <= 1e6*cost(u,S)"),
        ("structural", "game", "d == 1", f"max(S in {EQUILIBRIA}: total(S)) <= 2.55*optimum"),
        ("structural", "game", "d == 1", f"min(S in {EQUILIBRIA}: total(S)) <= 1.3*optimum"),
    ],
)
def test_each_engine_follows_them(engine, over, given, statement):
    claim = Claim(statement, over=over, given=given)
    cases = 3_000 if engine == "structural" else 1_000_000
    witness = witness_document(hunt(claim, engine=engine, cases=cases, shrinks=False).witness)
    assert witness["format"] == "wcg-witness/3"
    assert recheck(witness)


def test_a_filter_stands_beside_a_definition_named_if():
    assert is_true("sum(j in 1..if if j < if: j) == 3", ["if = 3"])
    assert is_true("sum(j in 1..3 if if(j) > 2: j) == 5", ["if(x) = 2*x"])


@pytest.mark.parametrize("engine", ["sampling", "guided", "structural"])
def test_the_deepest_conditions_fit_on_the_stack(engine):
    def nested(depth):
        return Claim("if(" * depth + "W" + " > 1, 1, 2)" * depth + " < 0", over="game")

    assert hunt(nested(66), engine=engine, cases=20_000, shrinks=False).status == "refuted"
    with pytest.raises(InputError, match="200 levels"):
        nested(67)
