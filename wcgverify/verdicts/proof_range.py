"""A proof up to some degree: what people are told of it, and the search above it."""

import time
from collections.abc import Sequence
from dataclasses import replace
from math import ceil, inf

from wcgverify.claims.case import Case
from wcgverify.claims.claim import Claim
from wcgverify.formats.witness_file import Witness
from wcgverify.model.errors import InputError
from wcgverify.model.game import MAX_DEGREE
from wcgverify.prover import ProofAttempt
from wcgverify.search.hunt import HuntResult, finishes, hunt
from wcgverify.search.shrinking.smallest import Smallest

QUICK_CASES = 100_000
"""Enough for the guided engine to reach high degrees, in a few seconds."""
_SECONDS = 10
_SHARE_AT_THE_TOP = 0.4


def is_bounded(attempt: ProofAttempt | None) -> bool:
    return bool(attempt and not attempt.all_degrees)


def degree_in(case: Case) -> int:
    """What a bounded proof limits: a game's d, or else k."""
    return case.game.degree if case.setting else case.k


def proof_label(claim: Claim, attempt: ProofAttempt) -> str:
    """For every line, badge and count."""
    assert attempt.document
    if attempt.all_degrees:
        return "proved"
    return f"proved for {claim.degree_word} ≤ {attempt.document['max_degree']}"


def open_label(verdict: str, proved_if: Sequence[str]) -> str:
    """The verdict comes first: a proof from unproved claims proves nothing."""
    return f"{verdict} (proved if {', '.join(proved_if)})" if proved_if else verdict


def hunt_above(
    claim: Claim, *, cases: int = QUICK_CASES, seed: int = 0, seconds: float = inf
) -> HuntResult:
    """Whatever a hunt finds lies above the proved range.

    A short one seldom draws the highest degrees, where a bound that grows too slowly fails most
    plainly. So a second one keeps to those.
    """
    seconds = min(_SECONDS, seconds / (1 + 2 * _SHARE_AT_THE_TOP))  # Two hunts, and shrinking.
    result = hunt(claim, cases=cases, seconds=seconds, seed=seed)
    if result.witness or result.undefined or result.was_interrupted:
        return result
    given = f" and ({claim.given})" if claim.given_tree else ""
    try:
        at_the_top = replace(claim, given=f"{claim.degree_word} >= {MAX_DEGREE}{given}")
    except InputError:  # Its hypotheses were at a limit already.
        return result
    cases = ceil(min(cases, QUICK_CASES) * _SHARE_AT_THE_TOP)
    seconds *= _SHARE_AT_THE_TOP
    top = hunt(at_the_top, cases=cases, seconds=seconds, seed=seed, shrinks=False)
    if top.witness is None:
        return replace(result, was_interrupted=top.was_interrupted)
    smallest = Smallest(claim, top.witness.case, time.monotonic() + seconds)
    was_interrupted = not finishes(lambda: smallest.run(seed))
    witness = Witness(claim, smallest.case, {"method": "search at the highest degree"})
    return replace(result, witness=witness, was_interrupted=was_interrupted)


def finding_above(result: HuntResult) -> str:
    word = result.claim.degree_word
    if result.witness:
        degree = degree_in(result.witness.case)
        return f"It is false at {word} = {degree}: the kernel accepts a counterexample."
    if result.undefined:
        return f"At a higher {word} it has no value in some case: {result.undefined.reason}."
    if not result.tally.cases:
        return f"For higher {word} it is open: no case was tried."
    return f"For higher {word} it is open: a short hunt found no counterexample."
