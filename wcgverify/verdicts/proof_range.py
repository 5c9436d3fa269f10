"""A proof up to some degree: what people are told of it, and the search above it."""

from wcgverify.claims.claim import Claim
from wcgverify.prover import ProofAttempt
from wcgverify.search.hunt import HuntResult, hunt

QUICK_CASES = 100_000
"""Enough for the guided engine to reach high degrees, in a few seconds."""
_SECONDS = 10


def is_bounded(attempt: ProofAttempt | None) -> bool:
    return bool(attempt and not attempt.all_degrees)


def proof_label(claim: Claim, attempt: ProofAttempt) -> str:
    """For every line, badge and count."""
    assert attempt.document
    if attempt.all_degrees:
        return "proved"
    return f"proved for {claim.degree_word} ≤ {attempt.document['max_degree']}"


def hunt_above(claim: Claim, *, cases: int = QUICK_CASES, seed: int = 0) -> HuntResult:
    """The hunt draws degrees up to 100, and whatever it finds lies above the proved range."""
    return hunt(claim, cases=cases, seconds=_SECONDS, seed=seed)


def finding_above(result: HuntResult) -> str:
    claim, word = result.claim, result.claim.degree_word
    if result.witness:
        case = result.witness.case
        degree = case.k if claim.over == "multiset" else case.game.degree
        return f"It is false at {word} = {degree}: the kernel accepts a counterexample."
    if result.undefined:
        return f"At a higher {word} it has no value in some case: {result.undefined.reason}."
    return f"For higher {word} it is open: a short hunt found no counterexample."
