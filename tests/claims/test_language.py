import pytest
from gmpy2 import mpq

from tests.support import lone_player
from wcgverify.claims.case import Case, Setting
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge, position, simplified
from wcgverify.claims.reals import Undefined
from wcgverify.formats.game_file import game_from
from wcgverify.model.errors import InputError
from wcgverify.model.psi import Multiset

CASE = Case(M=Multiset((mpq(1), mpq(1))), M2=Multiset(()), k=2, b=mpq(3))


def outcome(statement, given=""):
    return judge(Claim(statement, over="multiset", given=given), CASE)


@pytest.mark.parametrize(
    "statement",
    [
        "1 + 2*3 == 7", "-2^2 == -4", "2^3^2 == 512", "2**-k*4 == 1", "8/2/2 = 2",
        "1 - 2 - 3 == -4",
        "0.1 + .2 == 3e-1", "0^0 == 1", "1 < k ≤ 2 < b", "not k > 2 and b == 3",
        "k == 2 or 1/(k-2) > 0", "psi(k,M) == 6", "psi(2,{2}) == 8", "psi(0,M2) == 1",
        "psi(1,M2) == 0", "load(M + {b} + M) == 7", "size(M) == 2", "greatest(M+{b}) == 3",
        "min(b, k, 5) == 2", "factorial(b) == 6", "8^(2/3) == 4", "root(9/4, k) == 1.5",
        "log(1) == 0", "1.0986 < log(b) < 1.0987", "root(b,k)^k == b", "2 · 3 − 1 ≠ 4",
        "(root(2,k) + root(8,k))^2 == 18", "log(6) == log(2) + log(b)", "log(8) >= 3*log(k)",
        "root(2,2) < root(2 + 1e-200, 2)", "max(log(k), 1) == 1",
        "(root(0,30) + root(factorial(30)*(7e400 + 1), 30))^30 == factorial(30)*(7e400 + 1)",
        "1/(root(2,2) - 1) == 1 + 2^(1/2)", "root(12,2)*root(3/4,2) == b", "root(4,4) == root(2,2)",
        "log(root(8,2)) == 3/2*log(2)", "log(2/3) + log(9/4) == log(1.5)",
    ],
)  # fmt: skip
def test_truths_hold_and_their_negations_are_violated(statement):
    assert outcome(statement).status == "holds"
    assert outcome(f"not ({statement})").status == "violated"


def test_a_tie_that_algebra_cannot_settle_is_undecided():
    assert outcome("root(2 + root(3,2), 2) <= (root(2,2) + root(6,2))/2").status == "undecided"


def test_a_tie_too_large_to_refine_is_undecided():
    assert outcome("root(b,k)^20001 <= root(b,k)^20001 * (1 + 1e-900)").status == "undecided"


def test_unmet_hypotheses_are_not_a_pass():
    assert outcome("1 < 2", given="k > 2").status == "not-applicable"


def test_the_deciding_comparison_and_its_exact_sides():
    claim = Claim("0 < 1 and 1 < (root(2,k) + root(2,k))^k <= 6", over="multiset")
    telling = judge(claim, CASE).telling
    sides = simplified(telling, CASE)
    assert (position(claim, telling), sides.left, sides.right) == (2, 8, 6)


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("1/(k-2) > 0", "division by zero"),
        ("log(k-2) > 0", "logarithm of 0"),
        ("root(k-b, 3) > 0", "negative"),
        ("least(M2) > 0", "empty"),
        ("factorial(b/k) > 0", "whole number"),
        ("psi(1, {-b}) > 0", "negative"),
        ("b^b^b^b > 0", "limit"),
    ],
)
def test_undefined_values_are_errors(statement, cause):
    with pytest.raises(Undefined, match=cause):
        outcome(statement)


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("cots(u,S) > 0", "column 1: unknown word 'cots'; did you mean 'cost'?"),
        ("1 < epsilon", "column 5: unknown word 'epsilon'; did you mean 'eps'?"),
        ("phi(T) > 0", "column 5: 'T' has no meaning over profile"),
        ("cost(S,u) > 0", "column 6: expected a player, found a profile"),
        ("cost(u) > 0", "column 1: 'cost' takes (player, profile)"),
        ("2 W > 0", "column 3: expected an operator, found 'W'; write * for a product"),
        ("d! > 0", "column 2: expected an operator, found '!'; write factorial(n)"),
        ("(d > 0", "column 7: expected an operator or ')'"),
        ("rho", "column 1: expected a comparison"),
        ("u < v", "column 1: expected a number, found a player"),
        ("", "column 1: expected a number, a word"),
        ("d > 1\n  and oops > 1", "line 2, column 7: unknown word"),
        ("W/0 > 1", "column 1: division by zero"),
        ("d < 9^9^9", "column 5: a power is past the limit"),
        ("d^9^9 > 1", "column 1: a power is past the limit"),
        ("d < 1e999999999", "column 5: the exponent"),
        ("d < factorial(10^9)", "column 5: the argument of factorial"),
        ("(" * 500 + "1" + ")" * 500 + " > 0", "nested more than 100"),
        ("+".join("1" * 4000) + " > 0", "nested more than 200"),
        ("d > " + "1" * 10_000, "longer than"),
        ("__import__('os') > 0", "column 12: expected a number"),
    ],
)
def test_errors_point_at_the_column(statement, message):
    with pytest.raises(InputError) as caught:
        Claim(statement, over="profile")
    assert message in str(caught.value)


def test_an_unknown_scope_suggests_the_nearest():
    with pytest.raises(InputError, match="did you mean 'profile'"):
        Claim("1 > 0", over="profiles")


def test_prices_need_an_equilibrium_guard_only_where_there_is_none():
    case = Case(Setting(game_from(lone_player(1, 2))))
    assert judge(Claim("price_of_anarchy == 1 == equilibria", over="game"), case).status == "holds"
