"""Claims without a written proof, for every degree."""

import json

import pytest

from tests.support import FIXTURES, run_cli
from wcgverify.claims.claim import Claim
from wcgverify.kernel import recheck
from wcgverify.prover import prove

TRUE = """
game || W^d <= (1+W)^d
game || 2^d >= d+1
game || factorial(d) >= 2^(d-1)
game | d >= 7 | factorial(d) >= 3^d
game || 3^d >= d^3
game || (1+1/d)^d >= 2
game || (1+W)^d <= 2^(d-1)*(1+W^d)
game || W^(2*d) >= W^(d+1)
game || (1-eps)^d >= 1 - d*eps
game || 2^N >= N+1
game | d <= 2 | 4^(d/2) <= 4
profile || total(S) <= (d+1)*phi(S)
multiset || psi(k,M+{b,b}) <= psi(k,M+{2*b})
multiset || psi(k,M) <= k^k*load(M)^k
multiset || root(psi(k,M),k) >= load(M)
profile || 2*phi(S) >= a_min and 2*max_cost(S) <= 2*total(S) <= 2*N*c_max
""".strip().splitlines()


def claim_of(line):
    over, given, statement = (part.strip() for part in line.split("|"))
    return Claim(statement, over=over, given=given)


@pytest.mark.parametrize("line", TRUE)
def test_a_true_claim_is_proved_for_every_degree(line):
    attempt = prove(claim_of(line), 2)
    assert attempt.all_degrees, attempt.open_obligation or attempt.beyond
    assert "every" in recheck(attempt.document).reason


@pytest.mark.parametrize(
    "line",
    [
        "game || rho <= 90",
        "game || factorial(d) <= 5^d",
        "profile || hcost(u,S) <= 720*cost(u,S)",
        "multiset || psi(k,M) <= 720*load(M)^k",
    ],
)
def test_a_claim_that_fails_at_a_high_degree_stays_bounded(line):
    attempt = prove(claim_of(line), 2)
    assert attempt and not attempt.all_degrees
    assert attempt.range.endswith("≤ 2.") and " > 2" in attempt.beyond


@pytest.mark.parametrize(("over", "constant"), [("run1", "mu"), ("run2", "varpi")])
def test_a_bound_on_runs_is_chained_from_the_lemmas(over, constant):
    found = run_cli("prove", "--over", over, "--claim", f"steps <= N*{constant}/eps", "--json").json
    assert (found["verdict"], found["all_degrees"], found["max_degree"]) == ("proved", True, 6)


def test_a_new_proof_replaces_one_of_the_first_version_without_a_copy(in_tmp):
    (in_tmp / "p.json").write_text((FIXTURES / "proof-1.json").read_text())
    assert run_cli("prove", "rho-range", "--out", "p.json").code == 0
    assert [path.name for path in in_tmp.iterdir()] == ["p.json"]
    assert json.loads((in_tmp / "p.json").read_text())["format"] == "wcg-proof/2"


@pytest.mark.parametrize(
    ("line", "blocks"),
    [
        # The first link needs a lemma, and it is the second that is false.
        ("profile || best_factor <= rho <= 1", "At d = 1: 1 >= W. On its own it fails at W = "),
        ("move || phi(S) - phi(T) >= cost(u,S) - cost(u,T)", "x^1, used by u in S"),
        ("game || worst_steps1 <= N", "knows bounds worst_steps1 from above"),
        ("profile || sum(i in players: log(cost(i,S))) >= 0", "max(log(cost(q,S)),0)) >= sum("),
        ("game || any(R in profiles: total(R) < optimum)", "not all(Q in profiles: total(Q) >="),
    ],
)
def test_a_failure_names_what_blocks_it(line, blocks):
    assert blocks in prove(claim_of(line), 1).open_obligation


@pytest.mark.parametrize(
    "line",
    [
        "game | W == 1 and d == 2 | any(S in profiles: factor(S) <= 2 and total(S) < optimum)",
        "profile || sum(e in resources: a(e,0)*floor(load(users(e,S))/2)) <= total(S)/3",
    ],
)
def test_a_failure_vouches_for_no_sample_of_what_samples_do_not_know(line):
    obligation = prove(claim_of(line), 2).open_obligation
    assert obligation and "held" not in obligation and "fails at" not in obligation


def test_each_degree_that_is_proved_is_reported_as_a_checked_proof():
    reported = []
    attempt = prove(
        claim_of("profile || hcost(u,S) <= 2*cost(u,S)"), 3, on_progress=reported.append
    )
    assert not attempt
    assert [partial.document["max_degree"] for partial in reported] == [1, 2]
    assert all(recheck(partial.document) and not partial.all_degrees for partial in reported)
