"""Each method of the strategy, on a claim that it helps to prove and on a barely false twin."""

import re

import pytest

from tests.prover.support import chosen, little_work, version
from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.prover import prove, strategy
from wcgverify.prover.core import tracing

REALS = "numbers; x, y, z in reals"
POWERS = "numbers; x, y in reals; n in naturals"
# A row is a claim as in `version`. A written proof may follow it, from its second line on.
ROWS = {
    "something to take": f"{REALS} | x >= [0¦-1] | x >= 0\ntake t in reals with t^2 == x",
    "the lines above": f"{REALS} | x <= y and y <= z | x [<=¦<] z\nx <= y <= z",
    "the line by itself, briefly": "game || 2^d >= d+[1¦1.01]\n2^d - 1 >= d",
    "the lines above, and axioms": "profile || best_cost(u,S) [<=¦<] c_max\n"
    "best_cost(u,S) <= cost(u,S) [<=¦<] c_max",
    "a line, player by player": "pair | factor(S) <= [1¦2] | total(S) <= deviation(S,T) + 1\n"
    "total(S) <= deviation(S,T)",
    "the lines above, as estimates": f"{POWERS} | x >= 0 "
    "| (1+x)^n + (1+2*x)^n >= 2 + [3¦3.01]*n*x\nby bernoulli",
    "the lines above, multiplied": f"{REALS} | x [>¦>=] 0 and y >= 0 "
    "and (x+y)*y^3 <= (x+y)*z^3 | y^3 <= z^3\nx + y >= 0\ny^3 <= z^3",
    "more instances of the lemmas": "game; x, y in reals; n in naturals | 0 <= x <= y "
    "| (x+1)^n [<=¦<] (y+2)^n\nby power-monotone(x = x+1)",
    "the line by itself": "numbers; p, q in naturals || 19*q*(p+1)^2 < [115¦110]*q^3 + 7*p^3 + 1\n"
    "19*q*(p+1)^2 <= [115¦110]*q^3 + 7*p^3",
    "no citations": "game | W [>¦>=] 1 | (rho-1)/(W-1) > 0",
    "no citations, briefly": "multiset || 2^(k/2)*psi(k,M) [>=¦>] load(M)^k",
    "roots of psi": "multiset || root(psi(k,M+M2),k) [<=¦<] root(psi(k,M),k) + root(psi(k,M2),k)",
    "player by player": "profile || sum(i in players: best_cost(i,S)) [<=¦<] total(S)",
    "deviations": "game | d == 1 and W == 1 and N == [2¦3] | price_of_anarchy <= 2",
    "comparing the lines' sums": "profile | total(S) == optimum | factor(S) <= d[+2¦]\n"
    "factor(S) <= d[+1¦]",
    "as at the degree before": "profile || best_cost(u,S) [<=¦<] 2^(d/2-1/2)*cost(u,S)",
    "axioms": "profile || best_cost(u,S) <= worst_cost(u,S) [<=¦<] c_max",
    "standard lemmas": "run2 || phi(T) [<=¦<] phi(S)",
    "lemmas on related words": "profile || [(d+1)¦1]*phi(S) >= N*a_min",
    "a certified potential": "game | d == 2 and W <= 2 | best_factor <= [1.3¦1]",
    "comparing sums over resources": "profile | total(S) == optimum | factor(S) <= d[+1¦]",
    "deviations, in a line": "game | d == 1 and W == 1 and N == [2¦3] | price_of_anarchy < 2.1\n"
    "price_of_anarchy <= 2",
    "the plan's own argument": "game | d == 1 | price_of_stability <= [2¦1.1]",
    "adding up": "game || 2^d >= d + [1/2¦1.01]\n2^d >= d+1",
    "cancelling a factor": f"{REALS} | x [>¦>=] 0 and y >= 0 "
    "and (x+y)*y^3 <= (x+y)*z^3 | y^3 <= z^3\nx + y >= 0\ny^3 <= z^3",
    "one fact, in roots": "multiset || root(psi(k,M+{b}),k) <= root(psi(k,M),k) + [k¦1/2]*b",
    "one fact": "game || ([N¦W]-1)*([N¦W]-2) >= 0",
    "a linear program": "game || log(N*W) == log(N) [+¦-] log(W)",
    "multiplying and adding": "profile || hphi(S)/hphi_min [<=¦<] N*hc_max/a_min\n"
    "hphi(S) <= htotal(S) <= N*hc_max\nhphi_min >= a_min\nhphi(S)/hphi_min [<=¦<] N*hc_max/a_min",
    "a sum of few facts": "profile | [u != v¦] | min(cost(u,S), cost(v,S)) <= total(S)/2",
    "a program on products": "profile || cost(u,S)*cost(v,S) [<=¦<] hcost(u,S)*hcost(v,S)",
    "rounding a fact": "numbers; x, y in [naturals¦reals] | 0 <= x < y | x*y + y <= y^2",
    "cases": "profile | N >= [2¦1] | cost(u,S) < total(S)",
    "a real at the ends of its range": "profile; c in reals | [1¦0.9] <= c <= 2 "
    "| cost(u,S) <= c*hcost(u,S)",
    "one named resource": "profile; e in resources | uses(u,e,S) "
    "| latency(e, load(users(e,S))+1) <= [2¦1.99]^d*latency(e, load(users(e,S)))",
    "resource by resource": "profile || total(S) < (d+[1¦0.9999])*phi(S)",
    "a condition, true or false": "profile; c in reals || "
    "sum(i in players if cost(i,S) >= c[¦-1]: c) <= total(S)",
    "a power sum in closed form": "profile | W == 1 | sum(e in resources: sum(l in "
    "1..size(users(e,S)): latency(e,l))) [<=¦<] total(S)",
    "raising a root": f"{REALS} || x*y + z <= sqrt(x^2 + [1¦0.99])*sqrt(y^2 + z^2)",
    "neighbouring factors": "numbers; x, y in naturals || (x-y)*(x-y-[1¦2]) >= 0",
    "estimates and induction": "game || 2^d >= d+[1¦1.01]",
    "algebra": "game || rho [<=¦<] (2*W+d+1)/4",
    "cutting ranges": "game || W^2 - 3*W + [2.2501¦2.2499] > 0",
    "completing a square": f"{REALS} || x*y + y*z + z*x <= x^2 + y^2 + [1¦0.999]*z^2",
    "putting numbers in order": f"{REALS} | x >= 0 and y >= 0 and z >= 0 "
    "| [3¦3.001]*x*y*z <= x^3 + y^3 + z^3",
    "Pólya's multiplier": f"{REALS} | x >= 0 and y >= 0 and z >= 0 "
    "| (x+y)^3 + 2*z^3 + [4¦0.01] > x*y*z + y*z",
    "loads as numbers": "move | u != v | cost(v,T) <= 2*cost(v,S) + [0.3¦0.08]*d*cost(u,T)",
    "the symmetric basis": "multiset || psi(2,M) <= [2¦1.999]*load(M)^2",
    "psi between powers": "multiset || [2¦2.1]*b*load(M) <= psi(2,M) + b^2",
    "induction on a multiset": "multiset || (size(M)[¦-1e-6])*(psi(2,M) - load(M)^2) >= load(M)^2",
    "naming an element": "multiset | size(M) <= [1¦2] | psi(2,M) == 2*load(M)^2",
}


def attempted(name, which):
    claim, _, text = ROWS[name].partition("\n")
    if not text:
        return prove(version(claim, which), 2)
    return prove(version(claim, which), 2, Catalogue(), proof=WrittenProof(chosen(text, which)))


def test_every_method_has_a_row():
    tables = strategy.PLANS, strategy.CONTRADICTIONS, strategy.INEQUALITIES, strategy.ALGEBRA
    assert [method.name for table in tables for method in table] == list(ROWS)


@pytest.mark.parametrize("name", ROWS)
def test_a_method_proves_its_claim(name, monkeypatch):
    monkeypatch.setattr(tracing, "MAX_DEPTH", 20)
    monkeypatch.setattr(tracing, "MAX_STEPS", 200)
    lines = []
    with tracing.listening(lines.append):
        attempt = attempted(name, 0)
    assert attempt, attempt.open_obligation
    assert attempt.written is None or attempt.written.is_complete
    successes = (line.strip() for line in lines if line.endswith(": proved"))
    assert name in {re.split(", on |: ", line)[0] for line in successes}


@pytest.mark.parametrize("name", ROWS)
def test_its_false_twin_fails_within_counted_work(name):
    with little_work():
        attempt = attempted(name, 1)
    assert not attempt and "kernel refused" not in attempt.open_obligation
