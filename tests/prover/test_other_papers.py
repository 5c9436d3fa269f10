"""Claims with sums, definitions and two profiles: the shipped classics, and their kind."""

import json
import shutil

import pytest

from tests.prover.support import little_work, told
from wcgverify.claims.claim import Claim
from wcgverify.formats.bundled import EXAMPLES
from wcgverify.kernel import recheck
from wcgverify.kernel.proof.failures import failures
from wcgverify.kernel.proof.formulas import Fact
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import ZERO
from wcgverify.kernel.syntax import read_claim
from wcgverify.prover import prove
from wcgverify.prover.core.tactics import Stuck, known
from wcgverify.prover.games.multipliers import by_multipliers
from wcgverify.prover.strategy import PROVER

DEFINITIONS = {
    "rosenthal": "rosenthal(S) = sum(e in resources: sum(j in 1..size(users(e,S)): latency(e,j)))",
    "by_degree": "by_degree(P) = sum(k in 0..d: sum(r in resources: "
    "a(r,k)*sum(t in 1..size(users(r,P)): t^k)))",
    "own_phi": "own_phi(S) = sum(e in resources: a(e,0)*sum(w in users(e,S): w)) "
    "+ sum(k in 1..d: sum(e in resources: "
    "a(e,k)*(load(users(e,S))^(k+1)/(k+1) + load(users(e,S))^k/2)))",
    "by_load": "by_load(S) = sum(e in resources: sum(j in 1..load(users(e,S)): latency(e,j)))",
    "by_weights": "by_weights(S) = sum(e in resources: "
    "sum(j in 1..sum(w in users(e,S): w): latency(e,j)))",
    "twice": "twice(S) = total(S) + sum(i in players: "
    "weight(i)*sum(e in strategy(i,S): latency(e,weight(i))))",
    "nash": "nash(S) = all(i in players: all(R in profiles: cost(i,S) <= cost(i,switch(S,i,R))))",
    "social": "social(S) = sum(e in resources: load(users(e,S))*latency(e,load(users(e,S))))",
}
AFFINE = "d == 1 and W == 1"
UNHAPPIEST = "symmetric and W == 1 and factor(S) > 1 and cost(u,S) == factor(S)*best_cost(u,S)"
LOWEST = "all(R in profiles: rosenthal(S) <= rosenthal(R))"
EXACT = "rosenthal(S) - rosenthal(T) == cost(u,S) - cost(u,T)"

OF_THE_KIND = [
    ("move", "W == 1", EXACT.replace("rosenthal", "by_degree")),
    ("move", "", "rho*(own_phi(S) - own_phi(T)) >= cost(u,S) - rho*cost(u,T)"),
    ("profile", "", "social(S) == total(S)"),
    ("profile", "W == 1", "sum(e in strategy(u,S): latency(e, load(users(e,S))-1)) <= cost(u,S)"),
    ("profile", "W == 1", "own_phi(S) <= by_degree(S) == rosenthal(S) <= total(S)"),
    ("game", "W == 1", "price_of_stability <= d+1"),
    ("pair", f"{AFFINE} and nash(S)", "social(S) <= 5/2*social(T)"),
    ("profile", f"{AFFINE} and factor(S) == 1", "total(S) <= 5/2*optimum"),
    ("game", "d == 2 and W == 1", "price_of_anarchy <= 115/12"),
    ("game", "d == 1", "price_of_stability <= 2"),
    ("game", "d == 2 and W <= 2", "best_factor <= 1.3"),
    ("move", "W == 1", EXACT.replace("rosenthal", "by_load")),
    ("move", "W == 1", EXACT.replace("rosenthal", "by_weights")),
    ("move", "d == 1 and cost(u,T) < cost(u,S)", "twice(T) < twice(S)"),
    ("profile", f"W == 1 and {LOWEST}", "factor(S) == 1"),
    ("profile", f"W == 1 and {LOWEST}", "nash(S)"),
    ("profile", "d == 1 and nash(S)", "total(S) <= 2.619*optimum"),
    ("profile", f"{AFFINE} and {LOWEST}", "total(S) <= 2*optimum"),
    ("profile", "total(S) == optimum", "factor(S) <= d+1"),
    ("pair", f"{AFFINE} and factor(S) <= 1+eps", "(2-eps)*total(S) <= 5*(1+eps)*total(T)"),
    ("game", AFFINE, "all(R in profiles: factor(R) == 1 implies social(R) <= 5/2*optimum)"),
    ("game", "W == 1", "any(R in profiles: factor(R) == 1)"),
    ("game", "d == 1", "price_of_anarchy <= 1 + sqrt(3)"),
    ("game", f"{AFFINE} and N == 2", "price_of_anarchy <= 2"),
]
EXPLAINED = OF_THE_KIND[::5]
"""Putting a proof in writing takes longer than finding it."""
SLIGHTLY_STRONGER = [
    ("move", "W <= 1.01", EXACT),
    ("game", "W <= 2", "equilibria >= 1"),
    ("multiset", "", "size(M)*(size(M2)+1) <= 1.66*size(M)^2 + 1/3*size(M2)^2"),
    ("pair", AFFINE, "deviation(S,T) <= 1.66*total(T) + 1/3*total(S)"),
    ("game", AFFINE, "price_of_anarchy <= 2.49"),
    ("game", "d == 1", "price_of_anarchy <= 2.618"),
    ("game", AFFINE, "price_of_stability <= 1.577"),
    ("profile", UNHAPPIEST, "cost(v,S) <= (2^d - 1/100)*cost(u,S)"),
    ("game", "d == 2", "best_factor <= 1.05"),
    ("game", "", "best_factor < d"),
    ("move", "W <= 2", EXACT.replace("rosenthal", "by_load")),
    ("move", "d == 2 and cost(u,T) < cost(u,S)", "twice(T) < twice(S)"),
    ("profile", "total(S) == optimum", "factor(S) <= d + 1/3"),
    ("game", "d == 1", "price_of_anarchy <= 1 + sqrt(2.6)"),
    ("game", f"{AFFINE} and N <= 3", "price_of_anarchy <= 2.49"),
]


def claim_of(over, given, statement):
    used = [text for name, text in DEFINITIONS.items() if f"{name}(" in given + statement]
    return Claim(statement, over=over, given=given, define=used)


def test_the_shipped_classics_are_proved_for_every_degree(run, tmp_path):
    shutil.copy(EXAMPLES / "classics.toml", tmp_path)
    out = run("reproduce --claims classics.toml --without-paper --out .")
    assert "All 10 claims stand: they are proved." in out
    documents = [json.loads(path.read_text()) for path in (tmp_path / "evidence").iterdir()]
    assert len(documents) == 10 and all("higher_degrees" in x for x in documents)
    assert r"\mathsf{rosenthal}" in (tmp_path / "proofs.tex").read_text(encoding="utf-8")


@pytest.mark.parametrize("texts", OF_THE_KIND, ids=lambda texts: texts[2])
def test_other_results_of_the_kind_are_proved(texts):
    document = prove(claim_of(*texts), max_degree=2).document
    assert "for any number of players" in recheck(document).reason
    assert "higher_degrees" in document


@pytest.mark.parametrize("texts", EXPLAINED, ids=lambda texts: texts[2])
def test_other_results_of_the_kind_are_explained(texts):
    attempt = prove(claim_of(*texts), max_degree=2, writes=True)
    assert attempt.all_degrees and attempt.argument.is_complete
    argument = told(attempt)
    assert "Proof." in argument and "No case meets" not in argument
    assert "contradicts the hypotheses" not in argument


@pytest.mark.parametrize("texts", SLIGHTLY_STRONGER, ids=lambda texts: texts[2])
def test_a_slightly_stronger_version_is_not_proved(texts):
    with little_work():
        attempt = prove(claim_of(*texts), max_degree=2)
    assert not attempt and attempt.open_obligation and "#" not in attempt.open_obligation
    assert "kernel refused" not in attempt.open_obligation


@pytest.mark.parametrize(
    ("given", "bound"), [("d == 1", "1/10^400"), (f"{AFFINE} and N <= 10^400", "2")]
)
def test_a_constant_beyond_floats_only_costs_the_proof(given, bound):
    claim = claim_of("pair", f"{given} and factor(S) == 1", f"total(S) <= {bound}*total(T)")
    assert prove(claim, max_degree=1).open_obligation


@pytest.mark.parametrize(("old", "new"), [("1..", "0.."), ("(e,j)", "(e,j+1)"), ("size", "2*size")])
def test_a_proof_does_not_survive_a_change_of_its_definition(old, new):
    document = prove(claim_of("move", "W == 1", EXACT)).document
    assert recheck(document)
    document["claim"]["define"] = [DEFINITIONS["rosenthal"].replace(old, new)]
    assert not recheck(document)


def test_facts_with_no_share_in_any_resource_get_no_multipliers():
    text = {"over": "pair", "statement": "cost(u,S) <= cost(u,switch(S,u,S))"}
    (context,) = failures(read_claim(text, "claim"), 1, {})
    (p,) = context.facts
    with pytest.raises(Stuck):
        by_multipliers(
            Goal(context, ZERO, True), PROVER, [(Fact(p, True), known), (Fact(-p, False), known)]
        )
