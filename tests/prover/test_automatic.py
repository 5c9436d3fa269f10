"""Claims that have no written proof."""

from itertools import islice

import pytest
from hypothesis import HealthCheck, event, given, settings
from hypothesis import strategies as st

from tests.prover.support import little_work, prove_twins
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge
from wcgverify.prover import prove
from wcgverify.search.engines.sampling import sample_cases

# Scope | hypotheses | statement. [true ¦ false] gives a true claim and a barely false one.
PAIRS = """
move || hphi(S)-hphi(T) >= cost(u,S) - (factorial(d)[¦-1e-9])*cost(u,T)
move || (factorial(d)*rho[¦-1e-9])*(phi(S)-phi(T)+cost(u,T)) >= hcost(u,S)
move || total(T) - total(S) <= (d+[1¦0.999])*cost(u,T) - cost(u,S)
move || phi(S) - phi(T) < cost(u,[S¦T])
move | u != v | cost(v,T) [<=¦<] (1+weight(u)/weight(v))^d*cost(v,S)
move | [u != v and ¦]weight(u) <= weight(v) | cost(v,T) <= 2^d*cost(v,S)
move | d <= 2 and W <= [3¦3.001] | 2*(phi(S)-phi(T)) >= cost(u,S) - 2*cost(u,T)
move | eps*weight(u) <= [1/2¦1] | phi(S) - phi(T) >= eps*cost(u,S) - cost(u,T)
move | cost(u,S) [>¦>=] rho*cost(u,T) | phi(S) > phi(T)
move || [min(2*W,d+1)¦min(W,d+1)]*(phi(S)-phi(T)+cost(u,T)) >= cost(u,S)
move | total(S) <= total(T) | cost(u,S) <= (d+[1¦0.9])*cost(u,T)
move | u != v | cost(v,T) <= 2*cost(v,S) + [0.3¦0.08]*d*cost(u,T)
profile | [u != v¦] | min(cost(u,S), cost(v,S)) <= total(S)/2
move | cost(u,T) <= eps*cost(u,S) | total(S) - total(T) >= (1-(d+[1¦0.9])*eps)*cost(u,S)
profile | N <= [2¦3] | htotal(S) <= 2*(d+1)/(d+2)*hphi(S)
profile | N >= [2¦1] | cost(u,S) < total(S)
profile | N >= [2¦1] | hcost(u,S) < hphi(S)
profile || [(d+1)¦1]*phi(S) >= N*a_min
profile || hphi(S) <= factorial(d)*[rho*¦]phi(S)
profile || total(S) < (d+[1¦0.9999])*phi(S)
profile | [u != v¦] | cost(u,S) + cost(v,S) <= total(S)
profile | N == [2¦3] and u != v | total(S) == cost(u,S) + cost(v,S)
profile || hphi(S) >= total(S)/[N¦1]
profile || cost(u,S)*cost(v,S) [<=¦<] hcost(u,S)*hcost(v,S)
profile || phi(S) > a_min[/2¦]
profile || best_cost(u,S) <= worst_cost(u,S) [<=¦<] c_max
profile || log(hcost(u,S)) [>=¦>] log(cost(u,S))
profile || hmax_latency(S) <= factorial(d[+1¦])*a_max*(N*W)^d
game || rho [<=¦<] (2*W+d+1)/4
game || rho [<=¦<] root(2*W*(d+1),2)/2
game | W [>¦>=] 1 | (rho-1)/(W-1) > 0
game || W^2 - 3*W + [2.2501¦2.2499] > 0
game || ([N¦W]-1)*([N¦W]-2) >= 0
game || ceil(W/2) >= [1¦2]
game | [W != 2¦] | 0*(1/(W-2)) == 0
game | [equilibria > 0¦] | price_of_anarchy >= 1
game || log(N*W) == log(N) [+¦-] log(W)
multiset || psi(k,M+{b,b}) [<=¦<] psi(k,M+{2*b})
multiset || psi(k,M+M2) <= factorial(k)*(2^(k-1)[¦-1e-6])*(load(M)^k + load(M2)^k)
multiset | size(M) <= [1¦2] | psi(k,M) == factorial(k)*load(M)^k
multiset | [load(M) > 0¦] | psi(k,M)/load(M)^k >= 1
multiset | k >= [2¦1] | psi(k,M) <= k*(k-1)*load(M)^2*psi(k-2,M)
multiset || (size(M)[¦-1e-6])*(psi(2,M) - load(M)^2) >= load(M)^2
multiset || root(psi(k,M),k) [>=¦>] load(M)
multiset || (k+[1¦1.001])*b*psi(k,M) <= k*psi(k+1,M) + b^(k+1)
multiset || root(psi(k,M+M2),k) [<=¦<] root(psi(k,M),k) + root(psi(k,M2),k)
multiset || size({[b¦root(b,2)]}) == 1
step1 || hphi(S) - hphi(T) > eps/(1-eps)*cost(u,[T¦S])
step2 || phi(S) - phi(T) >= eps*cost(u,S)[/rho¦]
step2 || phi(S) - phi(T) >= eps/[mu¦varpi]*hcost(v,S)
run2 || phi(T) [<=¦<] phi(S)
run1 || cost(u,T) <= factorial(d)[/(1-eps)¦]*best_cost(u,T)
""".strip().splitlines()


@pytest.mark.parametrize("line", PAIRS)
def test_a_true_claim_is_proved_and_its_false_twin_is_not(line):
    true, false = prove_twins(line)
    assert true, true.open_obligation
    assert true.written is None
    assert not false


def test_the_range_is_no_wider_than_what_was_shown():
    claim = Claim("hcost(u,S) <= 6*cost(u,S)", over="profile")
    assert prove(claim, 3).range.endswith("d ≤ 3.")
    assert prove(claim, 4).open_obligation.startswith(
        "At d = 4: on a resource with the latency x^4"
    )


def test_a_claim_that_fails_only_in_a_crowd_shows_the_resource_at_fault():
    attempt = prove(Claim("total(S) <= (d+0.999)*hphi(S)", over="profile"), 1)
    assert "on a resource with the latency x^1" in attempt.open_obligation


@pytest.mark.parametrize("hypotheses", ["d >= 7", "W < 1", "cost(u,S) > hcost(u,S)"])
def test_hypotheses_that_nothing_meets_prove_nothing(hypotheses):
    attempt = prove(Claim("rho < 1", over="profile", given=hypotheses), 2)
    limit = " with d ≤ 2" * (hypotheses == "d >= 7")
    assert attempt.open_obligation == f"No case{limit} meets the hypotheses"


@pytest.mark.parametrize(
    ("statement", "reason"),
    [("2^W >= 1", "variable exponent"), ("(W+N+A+E+eps)^900 > 0", "too large to expand")],
)
def test_what_no_rule_covers_is_said_so(statement, reason):
    assert reason in prove(Claim(statement, over="game"), 1).open_obligation


@pytest.mark.parametrize("hypotheses", ["d == 2", "d == 2 or d == 5", "d >= W + 1"])
def test_a_failure_is_placed_at_a_degree_that_the_hypotheses_allow(hypotheses):
    claim = Claim("2^W >= 1", over="game", given=hypotheses)
    assert prove(claim, 2).open_obligation.startswith("At d = 2: no rule covers")


_OF_A_PROFILE = "cost(u,S) hcost(u,S) cost(v,S) phi(S) hphi(S) total(S) htotal(S) a_min"
_OF_A_MOVE = _OF_A_PROFILE + " cost(u,T) hcost(u,T) hcost(v,T) phi(T) hphi(T) copy_cost(v,S,u,T)"
_WORDS = {
    "multiset": "psi(k,M) psi(k,M+{b}) load(M)^k b^k b*psi(k-1,M) size(M) least(M) psi(k,M2)",
    "game": "W rho N eps A root(W,2) log(N) best_factor",
    "profile": _OF_A_PROFILE + " max_cost(S) best_cost(u,S) max_latency(S) factor(S)",
    "move": _OF_A_MOVE,
    "step1": _OF_A_MOVE,
    "step2": _OF_A_MOVE,
}
_FACTORS = "1 1 1 2 rho W d (d+1) factorial(d) weight(u) (1-eps) 1/rho (W-2) 1/(W-1) min(W,2) N"
_HYPOTHESES = ("d == 1", "W <= 2", "W > 1", "eps <= 1/W", "N >= 2", "N == 1", "symmetric")


@st.composite
def claims(draw):
    over = draw(st.sampled_from(list(_WORDS)))
    if over == "multiset":
        factors, hypotheses = "1 1 2 k factorial(k) b (b-1)", ("b >= 1", "size(M) >= 1", "k == 1")
    else:
        factors, hypotheses = _FACTORS, _HYPOTHESES
        factors = factors.replace("weight(u)", "A") if over == "game" else factors
        hypotheses += () if over == "game" else ("u != v", "weight(u) >= 2")
    term = st.tuples(st.sampled_from(factors.split()), st.sampled_from(_WORDS[over].split()))
    side = st.lists(term.map("*".join), min_size=1, max_size=2).map(" + ".join)
    comparison = st.tuples(side, st.sampled_from(["<=", "<=", "<", "==", "!="]), side).map(" ".join)
    either = st.tuples(comparison, comparison).map(" or ".join)
    given_text = draw(st.just("") | st.sampled_from(hypotheses) | comparison)
    return Claim(draw(comparison | comparison | either), over=over, given=given_text)


def counterexample(claim, max_degree, tries=150):
    """A claim that is undefined in some case raises."""
    for case in islice(sample_cases(claim), tries):
        degree = case.k if claim.over == "multiset" else case.game.degree
        if degree <= max_degree and judge(claim, case).status == "violated":
            return case
    return None


@settings(max_examples=15, suppress_health_check=list(HealthCheck))
@given(claims())
def test_no_claim_is_both_proved_and_refuted(claim):
    with little_work():
        attempt = prove(claim, 2)
    event("proved" if attempt else "open")
    assert "kernel refused" not in attempt.open_obligation
    assert not attempt or counterexample(claim, 2) is None


def test_the_search_behind_that_test_does_refute():
    assert counterexample(Claim("hcost(u,S) <= cost(u,S)", over="profile"), 2)
