"""The prover under a time limit. However it ends, the degrees that it has proved are kept."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf

from wcgverify import prover
from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.prover import ProofAttempt
from wcgverify.prover.core.tracing import Listener, listening
from wcgverify.search.hunt import require_positive
from wcgverify.verdicts.prover_process import ProverProcess

_PATIENCE = 0.5
"""Seconds. A longer wait would hold up Ctrl-C on Windows."""


@dataclass(frozen=True)
class Proving:
    max_degree: int
    answer: ProofAttempt | None = None
    """The prover's last word; None if it was stopped."""
    reached: ProofAttempt | None = None
    """The last proof of the first degrees that it reported on its way."""
    was_interrupted: bool = False

    @property
    def attempt(self) -> ProofAttempt:
        """True only with a proof of all that was asked for: each degree up to `max_degree`."""
        if self.answer:
            return self.answer
        if self.reached and degree_of(self.reached) == self.max_degree:
            return replace(self.reached, beyond=self._obligation)
        return ProofAttempt(open_obligation=self._obligation)

    @property
    def partial(self) -> ProofAttempt | None:
        """A proof of fewer degrees, if there is no other."""
        return None if self.attempt else self.reached

    @property
    def best(self) -> ProofAttempt | None:
        return self.attempt or self.partial

    @property
    def _obligation(self) -> str:
        if self.answer is None:
            return "The prover was stopped before it had an answer"
        return self.answer.open_obligation


def degree_of(bounded: ProofAttempt) -> int:
    assert bounded.document
    return int(bounded.document["max_degree"])


def prove(
    claim: Claim,
    *,
    max_degree: int,
    seconds: float | None = None,
    catalogue: Catalogue | None = None,
    on_proof: Callable[[ProofAttempt], object] = lambda _: None,
    on_trace: Listener | None = None,
) -> Proving:
    """`on_proof` hears of each degree that is proved. Ctrl-C ends it, and the result says so."""
    require_positive(seconds=seconds)
    result = Proving(max_degree)

    def note(reached: ProofAttempt) -> None:
        nonlocal result
        result = replace(result, reached=reached)
        on_proof(reached)

    answer: ProofAttempt | None
    try:
        if seconds is None or seconds == inf:
            with listening(on_trace):
                answer = prover.prove(claim, max_degree, catalogue, on_progress=note)
        else:
            process = ProverProcess(max_degree, catalogue, note, on_trace)
            answer = _answer_within(seconds, claim, process)
    except KeyboardInterrupt:
        return replace(result, was_interrupted=True)
    return replace(result, answer=answer)


def _answer_within(seconds: float, claim: Claim, process: ProverProcess) -> ProofAttempt | None:
    deadline, answer = time.monotonic() + seconds, None
    try:
        process.begin(claim)
        while answer is None and (left := deadline - time.monotonic()) > 0:
            answer = process.answer(min(left, _PATIENCE))
    finally:
        process.stop()
    return answer
