"""Claims with declared variables, `if` and filters: each is proved, told and rechecked."""

import pytest

from tests.prover.support import prove_twins, told, version
from wcgverify.claims.claim import Claim
from wcgverify.formats.catalogue_file import load_standard
from wcgverify.kernel import recheck
from wcgverify.prover import prove

PAIRS = """
numbers; x, y in [naturals¦reals] | x >= 0 and y >= 0 | y*(x+1) <= 5/3*y^2 + x^2/3
numbers; a, b, c, d in reals || (a*c + b*d)^2 [<=¦<] (a^2 + b^2)*(c^2 + d^2)
numbers; x, y, c in reals | c [>¦!=] 0 | x*y <= c*x^2 + y^2/(4*c)
numbers; x in reals; n in naturals | x >= [-1¦-3] | (1+x)^n >= 1 + n*x
numbers; n in naturals | n >= [4¦3] | n^2 <= 2^n
numbers; n in naturals | n >= 1 | sum(i in 1..n: 1/i^2) <= [2¦1.9] - 1/n
numbers; n in naturals | n >= 1 | sum(i in 1..n: 1/i) <= [1¦0.99] + log(n)
numbers; n in naturals; x in reals | 0 <= x < 1 | sum(i in 1..n: x^i) <= [x¦x^2]/(1-x)
numbers; d in naturals; x in reals | x >= 0 and d >= 1 | (1+x)^d [<=¦<] 2^(d-1)*(1 + x^d)
numbers; x, y in naturals || x*y [<=¦<] floor((x+y)^2/4)
numbers; x, y in naturals || x*y + y <= (1 + 2/sqrt([3¦300]))*y^2 + x^2/sqrt([12¦120]) + x
numbers; x in reals | x [>¦>=] 0 | log(x) <= x - 1
numbers; x in reals || floor(x) [<=¦<] x < floor(x) + 1
numbers; z in multisets || load(z)^2 <= [size(z)¦2]*sum(x in z: x^2)
numbers; M in multisets; c in reals | c > 0 | sum(x in M if x >= c: [1¦2]) <= load(M)/c
numbers; x in reals || if(x [!=¦>=] 0, x/x, 1) == 1
numbers || 1 + 1 == [2¦3]
multiset; c in reals | c >= [1¦0.99] | load(M)^k <= c*psi(k,M)
move; q in reals | q >= [rho¦1] and cost(u,S) > q*cost(u,T) | phi(S) > phi(T)
profile; i, j in players | [i != j¦] | cost(i,S) + cost(j,S) <= total(S)
move; j in players | j != u | cost(j,T) [<=¦<] (1 + weight(u)/weight(j))^d*cost(j,S)
game; R in profiles || total(R) <= (d+[1¦0.9])*phi(R)
profile || sum(i in players if i [!=¦==] u: cost(i,S)) == total(S) - cost(u,S)
profile || cost(if(cost(u,S) [>=¦<=] cost(v,S), u, v), S) >= cost(v,S)
profile || 1 <= index(u) [<=¦<] N
pair || sum(e in strategy(u,S) if uses(u,e,T): latency(e,1)) [<=¦<] coefficient_sum(u,S,0)
""".strip().splitlines()


def with_the_text_of(name):
    """A user's claim that says what this standard lemma says."""
    lemma = load_standard().entry(name).claim
    return Claim(lemma.statement, over=lemma.over, given=lemma.given, variables=lemma.variables)


@pytest.mark.parametrize("line", PAIRS)
def test_a_true_claim_is_proved_and_told_and_its_false_twin_is_not(line):
    true, false = prove_twins(line, every_degree=True, writes=True)
    assert true.all_degrees, true.open_obligation or true.beyond
    assert true.document["format"] == "wcg-proof/3" and recheck(true.document)
    assert not false and "kernel refused" not in false.open_obligation
    for text in told(true), false.open_obligation:
        assert not any(mark in text for mark in ("$", "real(", "minus(", "natural("))


@pytest.mark.parametrize("name", ["geometric-sum", "power-mean", "power-grows"])
def test_a_claim_with_the_text_of_a_bundled_lemma_is_proved(name):
    assert prove(with_the_text_of(name))


def test_an_open_obligation_names_its_case():
    attempt = prove(version("numbers; x in reals || x^3 + 1 >= 0", 0))
    assert attempt.open_obligation.startswith("For numbers with x < 0: ")


def test_hypotheses_that_no_number_meets_prove_nothing():
    attempt = prove(version("numbers; x in reals | x > 1 and x^2 < 1 | x == 5", 0))
    assert attempt.open_obligation == "No case meets the hypotheses"


def test_a_written_proof_keeps_its_letters_apart_from_declared_ones():
    claim = version("profile; k, L in reals | k >= 1 and L >= 1 | total(S) <= k*L*(d+1)*phi(S)", 0)
    text = told(prove(claim, writes=True))
    assert "a latency of degree j" in text and "(w + x)^j" in text
    assert "^k" not in text and "L is the load" not in text


def test_a_citation_is_told_in_the_declared_letters():
    claim = with_the_text_of("power-shrinks")
    assert "the law of exponents (m := m - n)" in told(prove(claim, writes=True))


def test_declared_players_and_profiles_keep_their_names_at_a_resource():
    claim = version("game; p in players; Q, R in profiles || cost(p,R) <= total(R) + total(Q)", 0)
    text = told(prove(claim, writes=True))
    assert "that p uses" in text and "users in R" in text
    assert "p0" not in text and "R0" not in text and "$" not in text


def test_no_rule_covers_an_extreme_with_a_filter():
    attempt = prove(version("profile || max(i in players if i == u: weight(i)) >= 1", 0), 1)
    assert "an extreme with a filter" in attempt.open_obligation
