"""One verdict on one claim: the search and the prover work side by side."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import Any

from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.formats.witness_file import witness_document
from wcgverify.prover import ProofAttempt
from wcgverify.search.hunt import HuntResult, hunt, require_positive
from wcgverify.search.judging.tally import Tally
from wcgverify.verdicts.prover_process import ProverProcess
from wcgverify.verdicts.proving import Proving
from wcgverify.verdicts.reproduce import VerdictName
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
    seed: int = 0,
    workers: int = 1,
    catalogue: Catalogue | None = None,
    arguments: Sequence[str] | None = None,
    on_progress: Callable[[Tally, Proving], object] = lambda *_: None,
    on_evidence: Callable[[Mapping[str, Any]], object] = lambda _: None,
) -> Checked:
    """Raises `Undefined` if the claim has no value in some case, and no counterexample.

    `on_evidence` gets ever better evidence, before `on_progress` hears of it.
    """
    require_positive(seconds=seconds)
    entry = catalogue.entries.get(claim.id) if catalogue else None
    proving, enough_at = Proving(max_degree), inf

    def note_degree(reached: ProofAttempt) -> None:
        nonlocal proving
        proving = replace(proving, reached=reached)

    def hear_prover() -> None:
        nonlocal proving, enough_at
        if proving.answer is not None:
            return
        answer = prover.answer()
        proving = replace(proving, answer=answer)
        if answer:
            enough_at = time.monotonic() + (0 if answer.all_degrees else _SECONDS_ABOVE)
        if proving.best and proving.best.document:
            on_evidence(proving.best.document)

    def is_enough(tally: Tally) -> bool:
        if tally.find is None:
            hear_prover()
        else:
            prover.stop()
        on_progress(tally, proving)
        return time.monotonic() >= enough_at

    prover = ProverProcess(max_degree, catalogue, note_degree)
    try:
        prover.begin(claim)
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
        if not search.witness:
            hear_prover()
    finally:
        prover.stop()
    if search.undefined and not (search.witness or search.was_interrupted):
        raise undefined_in(claim, *search.undefined)
    return Checked(search, proving)
