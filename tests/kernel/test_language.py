from decimal import Decimal
from fractions import Fraction
from itertools import combinations_with_replacement
from math import factorial, prod

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wcgverify.kernel import Malformed
from wcgverify.kernel.costs import psi
from wcgverify.kernel.document import read_number, read_ratio, show
from wcgverify.kernel.reference import evaluate

CYCLING = {
    "resources": {
        "e1": [33, 1], "e2": [0, 13], "e3": [0, 0, 3], "e4": [0, 0, 6], "e5": [44, 0, 1],
        "e6": [0, 47],
    },
    "players": [
        {"weight": w, "strategies": [["e6"], ["e3", "e5"], ["e3", "e4", "e2"], ["e1", "e2"]]}
        for w in (1, 2)
    ],
}  # fmt: skip
"""After Goemans, Mirrokni and Vetta (2005): it has no equilibrium."""


def truth(statement, **variables):
    return evaluate({"claim": {"over": "multiset", "statement": statement}, **variables})


@pytest.mark.parametrize(
    "statement",
    [
        "-2^2 == -4 and 2^3^2 == 512 and 2^-1*4 == 2 and (-2)**3 == -8 and 0^0 == 1",
        "1 - 2 - 3 == -4 and 8/4/2 = 1 and 0.1 + .2 == 3e-1",
        "1 ≤ 2 ≠ 3 ≥ 2·1 × 1 − 0",
        "not 1 > 2 and (1 < 2 or 1/0 > 1) and not (1 > 2 and 1/0 > 1)",
        "psi(2,{2}) == 8 and psi(2,{1}+{1}) == 6 and psi(0,{}) == 1 and psi(3,{}) == 0",
        "least({3,1}) + greatest({3,1}) == load({2,2}) == 2*size({0,0})",
        "(root(2,2) + root(2,2))^2 == 8",
        "(root(2,2) + root(3,2))^2 == 5 + 2*root(6,2)",
        "1/(1 + root(2,2)) == root(2,2) - 1",
        "root(root(4,3),2) == 2^(1/3) and 8^(2/3) == 4",
        "log(1) == 0 and log(8)/log(2) == 3 and log(root(6,2)) == (log(2) + log(3))/2",
        "factorial(root(2,2)^2) == 2",
        "log(1 + 1e-200) > 0 and min(log(3), 1) == 1 < max(log(3), 1)",
        "1.41421356237 < root(2,2) < 1.41421356238 and 0.69314718055 < log(2) < 0.69314718056",
        "(" * 99 + "1" + ")" * 99 + " == 1",
        "+".join(["1"] * 4000) + " == 4000",
    ],
    ids=lambda statement: statement[:30],
)
def test_a_statement_is_true_and_its_negation_false(statement):
    assert truth(statement) is True
    assert truth(f"not {statement}" if " and " not in statement else f"not ({statement})") is False


@pytest.mark.parametrize(
    "term",
    [
        "1/0", "0^-1", "log(0)", "root(-1,3)", "(-1)^(1/2)", "factorial(1/2)", "least({})",
        "psi(-1,{})", "load({-1})", "load({root(2,2)})", "1/(root(2,2)^2 - 2)", "2^log(2)",
        "9^9^9", "factorial(10001)", "psi(1001,{1})",
    ],
)  # fmt: skip
def test_an_undefined_or_oversized_value_is_neither_true_nor_false(term):
    assert truth(f"{term} >= 0") is None


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("1 +", "column 4: unexpected"),
        ("2 b > 1", "column 3: expected the end"),
        ("rho > 1", "column 1: unexpected 'rho'"),
        ("M > 1", "wrong sort"),
        ("b + 1", "wrong sort"),
        ("size(M - M) > 0", "wrong sort"),
        ("M == M", "wrong sort"),
        ("not b", "wrong sort"),
        ("(b > 1", r"expected '\)'"),
        ("log b) > 1", r"expected '\('"),
        ("b > log(b", r"expected '\)'"),
        ("min(1) > 0", "wrong number or sort"),
        ("1e999999999 > 0", "exponent"),
        ("(" * 200 + "1" + ")" * 200 + " > 0", "nesting"),
        ("1" + " " * 10_000 + "> 0", "longer than"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_text_is_malformed(statement, message):
    with pytest.raises(Malformed, match=message):
        truth(statement)


def test_players_have_no_order():
    with pytest.raises(Malformed, match="wrong sort"):
        evaluate({"claim": {"over": "profile", "statement": "u < u"}, "game": CYCLING, "u": "p1"})


@pytest.mark.parametrize("k", [1, 2, 7])
@pytest.mark.parametrize(("M", "b"), [([], "3"), (["2", "5/3"], "0"), (["0"], "1/7")])
def test_the_equality_cases_of_lemma_1c(k, M, b):
    sides = "psi(k,M+{b}) %s (root(psi(k,{b}),k) + root(psi(k,M),k))^k"
    assert truth(sides % "==", M=M, k=k, b=b) is True
    assert truth(sides % "<", M=M, k=k, b=b) is False


@given(st.integers(0, 4), st.lists(st.fractions(0, 5, max_denominator=4), max_size=4))
def test_psi_is_the_sum_of_all_monomials(k, M):
    monomials = combinations_with_replacement(M, k)
    assert psi(k, M) == factorial(k) * sum(prod(monomial) for monomial in monomials)


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("profiles == 16 and equilibria == 0 and optimum == 167 and best_factor == 75/74", True),
        ("best_factor <= best_potential_factor <= rho", True),
        ("N == 2 and E == 6 and d == W == 2 and rho == 12/7 and A == 47 and symmetric", True),
        ("mu == 2*varpi == 6*47*6*4*8", True),
        ("best_factor == 1", False),
        ("price_of_anarchy >= 1", None),
    ],
)
def test_words_of_a_whole_game(statement, expected):
    claim = {"over": "game", "statement": statement}
    assert evaluate({"claim": claim, "game": CYCLING}) is expected


def test_too_many_profiles_leave_a_word_undecided():
    game = {**CYCLING, "players": CYCLING["players"] * 10}
    assert evaluate({"claim": {"over": "game", "statement": "c_max > 0"}, "game": game}) is None


@pytest.mark.parametrize(
    ("value", "number"),
    [(3, 3), (Decimal("0.1"), "1/10"), ("3/2", "3/2"), ("1e-3", "1/1000"), (Decimal("1E+2"), 100)],
)
def test_numbers_are_exact(value, number):
    assert read_number(value, "x") == Fraction(number)


@pytest.mark.parametrize(
    "value", [0.5, True, None, "", "1/0", "NaN", Decimal("Infinity"), "1_0", "٣", "1" * 20_001],
    ids=lambda value: repr(value)[:12],
)  # fmt: skip
def test_what_is_no_exact_number_is_malformed(value):
    with pytest.raises(Malformed, match=r"^x: "):
        read_number(value, "x")


def test_huge_numbers_are_read_but_never_shown_whole():
    assert read_ratio("1" + "0" * 50_000 + "/3", "x") == (10**50_000, 3)
    assert show(10**50_000) == "a number of 166,098 bits"


@pytest.mark.parametrize(
    ("define", "message"),
    [
        (["f = 1", 2], r"define\[1\]: expected a string"),
        (["k = 1", "f = k"], "'k' is taken"),
        (["f = sum(in in 1..2: 1)"], "hides a word"),
    ],
)
def test_bad_definitions_are_malformed(define, message):
    with pytest.raises(Malformed, match=message):
        evaluate({"claim": {"over": "multiset", "statement": "f > 0", "define": define}})
