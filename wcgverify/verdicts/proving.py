"""The prover under a time limit. However it ends, what it has found so far is kept."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf

from wcgverify import prover
from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.prover import ProofAttempt
from wcgverify.prover.core.tracing import Listener, listening
from wcgverify.prover.written.results import (
    NOT_REACHED,
    JudgedProof,
    as_one_line,
    unjudged,
)
from wcgverify.search.hunt import require_positive
from wcgverify.verdicts.known_proofs import catalogue_proof
from wcgverify.verdicts.lines import LineHunt
from wcgverify.verdicts.prover_process import ProverProcess

PATIENCE = 0.5
"""Seconds. A longer wait would hold up Ctrl-C on Windows."""


@dataclass(frozen=True)
class Proving:
    claim: Claim
    max_degree: int
    answer: ProofAttempt | None = None
    """The prover's last word; None if it was stopped."""
    reached: ProofAttempt | None = None
    """The last proof that it reported on its way: of the first degrees, or not yet in writing."""
    lines: JudgedProof | None = None
    """The written proof, as far as it is judged."""
    printed: JudgedProof | None = None
    """The same of the catalogue's `printed_proof`, if that is asked for."""
    was_interrupted: bool = False

    @staticmethod
    def begun(
        claim: Claim, proof: WrittenProof | None, catalogue: Catalogue, max_degree: int
    ) -> "Proving":
        proof = proof or catalogue_proof(claim, catalogue)
        return Proving(claim, max_degree, lines=unjudged(claim, proof) if proof else None)

    @property
    def attempt(self) -> ProofAttempt:
        """True only with a proof of all that was asked for: each degree up to `max_degree`."""
        reached = self.reached
        if self.answer:
            return self.answer
        if reached and reached.all_degrees:
            return reached
        if reached and degree_of(reached) == self.max_degree:
            return replace(reached, beyond=reached.beyond or self._obligation)
        return ProofAttempt(open_obligation=self._obligation)

    @property
    def argument(self) -> JudgedProof | None:
        """The text of the proof. Failing any other, the claim itself is its one line."""
        if not self.attempt:
            return None
        return self.attempt.argument or in_one_line(self.claim, self.attempt)

    @property
    def proved_if(self) -> tuple[str, ...]:
        return self.lines.proved_if if self.lines and not self.attempt else ()

    @property
    def partial(self) -> ProofAttempt | None:
        """A proof of fewer degrees, if there is no other."""
        return None if self.attempt else self.reached

    @property
    def best(self) -> ProofAttempt | None:
        return self.attempt or self.partial

    @property
    def _obligation(self) -> str:
        return NOT_REACHED if self.answer is None else self.answer.open_obligation


def in_one_line(claim: Claim, attempt: ProofAttempt) -> JudgedProof:
    top = None if attempt.all_degrees else degree_of(attempt)
    return replace(as_one_line(claim, top, attempt.rests_on), main=1)


def degree_of(bounded: ProofAttempt) -> int:
    assert bounded.document
    return int(bounded.document["max_degree"])


def prove(
    claim: Claim,
    *,
    max_degree: int,
    catalogue: Catalogue,
    seconds: float | None = None,
    proof: WrittenProof | None = None,
    writes: bool = False,
    on_proof: Callable[[ProofAttempt], object] = lambda _: None,
    on_lines: Callable[[JudgedProof], object] = lambda _: None,
    on_trace: Listener | None = None,
) -> Proving:
    """`on_proof` hears of each proof on the way. Ctrl-C ends it, and the result says so."""
    require_positive(seconds=seconds)
    result = Proving.begun(claim, proof, catalogue, max_degree)
    refute = LineHunt() if result.lines else None

    def note_proof(reached: ProofAttempt) -> None:
        nonlocal result
        result = replace(result, reached=reached)
        on_proof(reached)

    def note_lines(judged: JudgedProof) -> None:
        nonlocal result
        result = replace(result, lines=judged)
        on_lines(judged)

    answer: ProofAttempt | None
    try:
        if seconds is None or seconds == inf:
            with listening(on_trace):
                answer = prover.prove(
                    claim,
                    max_degree,
                    catalogue,
                    proof=proof,
                    refute=refute,
                    writes=writes,
                    on_progress=note_proof,
                    on_lines=note_lines,
                )
        else:
            process = ProverProcess(max_degree, catalogue, note_proof, on_trace, note_lines)
            try:
                process.begin(claim, proof=proof, refute=refute, writes=writes)
                answer = _answer_within(seconds, process)
            finally:
                process.stop()
    except KeyboardInterrupt:
        return replace(result, was_interrupted=True)
    if answer is not None and answer.written:
        result = replace(result, lines=answer.written)
    return replace(result, answer=answer)


def _answer_within(seconds: float, process: ProverProcess) -> ProofAttempt | None:
    deadline, answer = time.monotonic() + seconds, None
    while answer is None and (left := deadline - time.monotonic()) > 0:
        answer = process.answer(min(left, PATIENCE))
    return answer
