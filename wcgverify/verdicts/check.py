"""One verdict on one claim: the search and the prover work side by side."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import Any

from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.formats.witness_file import witness_document
from wcgverify.prover import ProofAttempt
from wcgverify.search.hunt import HuntResult, finishes, hunt, require_positive
from wcgverify.search.judging.tally import Tally
from wcgverify.verdicts.proving import PATIENCE, Proving
from wcgverify.verdicts.reproduce import VerdictName
from wcgverify.verdicts.side_prover import SideProver
from wcgverify.verdicts.trials import undefined_in

_SECONDS_ABOVE = 10  # Of search, once there is a proof up to some degree.


@dataclass(frozen=True)
class Checked:
    search: HuntResult
    proving: Proving

    @property
    def verdict(self) -> VerdictName:
        """A witness comes first: it may lie above the degrees of a proof."""
        if self.search.witness:
            return "refuted"
        if self.proving.attempt:
            return "proved"
        return "tested" if self.search.status == "not-refuted" else "undecided"

    @property
    def proof(self) -> ProofAttempt | None:
        return self.proving.attempt if self.verdict == "proved" else None

    @property
    def partial(self) -> ProofAttempt | None:
        """A proof of fewer degrees than were asked for, if there is no other evidence."""
        return None if self.search.witness else self.proving.partial

    @property
    def proof_text(self) -> str | None:
        argument = self.proving.argument if self.proof else None
        return argument.proof.text if argument else None

    @property
    def proved_if(self) -> tuple[str, ...]:
        return () if self.search.witness else self.proving.proved_if

    @property
    def all_degrees(self) -> bool:
        return bool(self.proof and self.proof.all_degrees)

    @property
    def evidence(self) -> Mapping[str, Any] | None:
        if self.search.witness:
            return witness_document(self.search.witness)
        return self.proof.document if self.proof else None


def check(
    claim: Claim,
    *,
    seconds: float,
    max_degree: int,
    catalogue: Catalogue,
    proof: WrittenProof | None = None,
    seed: int = 0,
    workers: int = 1,
    arguments: Sequence[str] | None = None,
    on_progress: Callable[[Tally, Proving], object] = lambda *_: None,
    on_evidence: Callable[[Mapping[str, Any]], object] = lambda _: None,
) -> Checked:
    """Raises `Undefined` if the claim has no value in some case, and no counterexample.

    `on_evidence` gets ever better evidence, before `on_progress` hears of it.
    """
    require_positive(seconds=seconds)
    entry = catalogue.entries.get(claim.id)
    deadline, enough_at = time.monotonic() + seconds, inf

    def keep(attempt: ProofAttempt) -> None:
        assert attempt.document
        on_evidence(attempt.document)

    def is_enough(tally: Tally) -> bool:
        nonlocal enough_at
        if tally.find is not None:
            prover.give_up_claim()
        prover.hear()
        on_progress(tally, prover.proving)
        if prover.proving.attempt.all_degrees:
            return True
        if prover.proving.answer:
            enough_at = min(enough_at, time.monotonic() + _SECONDS_ABOVE)
        return time.monotonic() >= enough_at

    def wait_for_prover() -> None:
        """It may still be judging lines, or putting its proof in writing."""
        while prover.is_busy and (left := deadline - time.monotonic()) > 0:
            prover.hear(min(left, PATIENCE))
            on_progress(search.tally, prover.proving)

    prover = SideProver(claim, proof, catalogue, max_degree=max_degree, seed=seed, on_proof=keep)
    try:
        prover.begin()
        search = hunt(
            claim,
            seconds=seconds,
            seed=seed,
            workers=workers,
            arguments=arguments,
            stored=entry.witness if entry else None,
            on_find=lambda witness: on_evidence(witness_document(witness)),
            until=is_enough,
        )
        if search.witness:
            prover.give_up_claim()
        prover.hear()
        was_interrupted = search.was_interrupted or not finishes(wait_for_prover)
    finally:
        prover.stop()
    if search.undefined and not (search.witness or was_interrupted):
        raise undefined_in(claim, *search.undefined)
    return Checked(search, replace(prover.proving, was_interrupted=was_interrupted))
