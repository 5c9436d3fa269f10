import numpy
import pytest
import sympy

from wcgverify import Claim, psi
from wcgverify.claims.vocabulary import WORDS
from wcgverify.model.errors import InputError, suggestion


@pytest.mark.parametrize(
    ("typed", "hint"),
    [
        ("fabs(d-W) > 0", "abs(x)"), ("|d-W| > 0", "abs(x)"), ("∀ u: W > 0", "all(i in players"),
        ("sum(cost(u,S) for u in players) > 0", "x in DOMAIN"), ("√W > 0", "sqrt(x)"),
        ("W² > 0", "W^2"), ("(d+1)² > 0", "x^2"), ("W^{d+1} > 0", "W^(d+1)"),
        ("w_u > 0", "weight(u)"), ("a_{min} > 0", "without braces"), ("w₁ > 0", "subscripts"),
        (r"rho \le 2", r"for \le, write <="), (r"\sqrt{W} > 0", "sqrt(x)"),
        ("$d > 0$", "leave out the $"), ("ρ > 1", "'rho'"), ("ρΦ(S) > 0", "rho*phi"),
        ("Φ̂(S) > 0", "hphi(S)"), ("dW > 0", "d*W"), ("d! == 1", "factorial(n)"),
        ("d!==1", "factorial(n)"), ("d > 1 => W > 1", "`p implies q`"),
        ("d > 1 -> W > 1", "`p implies q`"), ("d > 1 && W > 1", "`and`"),
        ("d > 1 || W > 1 || N > 1", "write `or`"), ("d > 1 AND W > 1", "lower case"),
        ("exp(d) > 0", "logarithms"), ("round(W) > 0", "floor(x)"), ("d <> 1", "!="),
        ("log2(W) > 0", "log(x)/log(2)"), ("PoA > 1", "'price_of_anarchy'"), ("W > 0,5", "point"),
    ],
)  # fmt: skip
def test_common_notation_is_recognised(typed, hint):
    with pytest.raises(InputError) as caught:
        Claim(typed, over="profile")
    message = str(caught.value).split("\n")[0]
    assert hint in message.partition(";")[2] and message.count("did you mean") == (hint[0] == "'")


def hint_for(typed):
    with pytest.raises(InputError) as caught:
        Claim(typed, over="move")
    return str(caught.value).split("\n")[0].partition("; ")[2]


@pytest.mark.parametrize(
    ("typed", "hint"),
    [
        ("d == 1, W == 1", "with `and`"), ("1 <= W; d >= 2", "with `and`"),
        ("max{d,W} > 0", "max(d,W)"), ("phi[S] > 0", "round parentheses"),
        ("N*[W + d] > 0", "round parentheses"), ("cost(u;S) > 0", "commas"),
        ("“d > 0”", "quotation marks"), ("'d > 0'", "quotation marks"), ("d > W.", "full stop"),
        ("sum(j in 1...N: j) > 0", "two dots"), ("sum(j in 1...5: j) > 0", "two dots"),
        ("sum(j in 1,…,N: j) > 0", "two dots"), ("sum(j in [1,N]: j) > 0", "two dots"),
        ("sum(j in {1..N}: j) > 0", "without braces"), ("log W > 0", "log(…)"),
        ("sqrt 2 > 1", "sqrt(…)"), ("log^2(W) >= 0", "log(…)"), ("W > 0 when d = 1", "`given`"),
        ("W > 0 for d = 1", "`given`"), ("phi(S) > 0 for all S", "already range"),
        ("phi(S) > 0 for some S", "any("), ("N < 1 000", "thousands"),
        ("N < 1.000.000", "thousands"), ("d in {1,2}", "d == 1 or d == 2"),
        ("eps ∈ (0,1)", "0 < eps < 1"), ("sum(e ∈ resources: 1) > 0", "write `in`"),
        ("eps > 10⁻³", "x^-3"), ("Wᵈ⁺¹ > 0", "W^(d+1)"), ("d % 2 == 0", "remainder"),
        ("eps < 5%", "5/100"), ("total(S) = O(N)", "explicit constant"),
        ("max(cost(i,S) | i in players) > 0", "x in DOMAIN"), ("d > 1 | W > 1", "`or`"),
        ("all(i, j in players: i == j)", "nest"), ("|players| > 0", "N and E"),
        ("E[cost(u,S)] > 0", "no expectations"), ("(d+1)(W+1) > 0", "write *"),
        ("d(W+1) > 0", "write *"), ("2phi(S) > 0", "write *"),
    ],
)  # fmt: skip
def test_the_hint_fits_what_surrounds_the_fault(typed, hint):
    assert hint in hint_for(typed)


@pytest.mark.parametrize(
    "typed",
    [
        "d is even", "rho := 2", "d >= 1 (by Condition 2)", "W > 1 (3.10)", "eps -> 0", "2 3 > 0",
        "rho(d,W) > 1", "N(S) > 0", "d/dW rho > 0", "d > 1 symmetric", "W > 1 unless N = 1",
    ],
)  # fmt: skip
def test_no_hint_is_better_than_a_wrong_one(typed):
    assert hint_for(typed) == ""


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("cots", "cost"), ("totl", "total"), ("roh", "rho"), ("bestCost", "best_cost"), ("n", "N"),
        ("price_of_anarhcy", "price_of_anarchy"), ("equilibrium", "equilibria"),
        *((word, None) for word in ("abs", "sum", "cos", "x", "min_cost", "c_min", "min_latency")),
    ],
)  # fmt: skip
def test_only_a_slip_gets_a_suggestion(typed, meant):
    assert suggestion(typed, WORDS) == (f"; did you mean '{meant}'?" if meant else "")


def test_another_number_is_no_slip():
    ids = ["lemma-7", "lemma-8-first", "lemma-8-rate"]
    assert suggestion("lemma-1", ids) == ""
    assert suggestion("Lemma 7", ids) == "; did you mean 'lemma-7'?"
    assert suggestion("lemma-8", ids) == "; did you mean 'lemma-8-first' or 'lemma-8-rate'?"


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (sympy.Float(0.5), 'the float 0.5 is not exact; write it as "0.5"'),
        (numpy.float32(0.5), 'the float 0.5 is not exact; write it as "0.5"'),
        (sympy.sqrt(2), "expected a number, found the SymPy expression 'sqrt(2)'"),
        (1j, "expected a number, found a complex number"),
    ],
)
def test_other_libraries_numbers_are_named(value, message):
    with pytest.raises(InputError) as caught:
        psi(1, [value])
    assert str(caught.value) == f"multiset: {message}"
