"""One verdict on one claim: the search and the prover work side by side."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import inf
from typing import Any

from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.formats.witness_file import witness_document
from wcgverify.prover import ProofAttempt
from wcgverify.search.hunt import HuntResult, hunt, require_positive
from wcgverify.search.judging.tally import Tally
from wcgverify.verdicts.prover_process import ProverProcess
from wcgverify.verdicts.reproduce import VerdictName
from wcgverify.verdicts.trials import undefined_in

_SECONDS_ABOVE = 10  # Of search, once there is a proof up to some degree.


@dataclass(frozen=True)
class Checked:
    search: HuntResult
    attempt: ProofAttempt | None
    """None if the prover was stopped."""

    @property
    def verdict(self) -> VerdictName:
        """A witness comes first: it may lie above the degrees of a proof."""
        if self.search.witness:
            return "refuted"
        return "proved" if self.attempt else "tested" if self.search.tally.met else "undecided"

    @property
    def proof(self) -> ProofAttempt | None:
        return self.attempt if self.verdict == "proved" else None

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
    on_progress: Callable[[Tally, ProofAttempt | None], object] = lambda *_: None,
) -> Checked:
    """Raises `Undefined` if the claim has no value in some case, and no counterexample."""
    require_positive(seconds=seconds)
    entry = catalogue.entries.get(claim.id) if catalogue else None
    prover, attempt, enough_at = ProverProcess(max_degree, catalogue), None, inf

    def is_enough(tally: Tally) -> bool:
        nonlocal attempt, enough_at
        if tally.find is not None:
            prover.stop()
        elif attempt is None and (attempt := prover.answer()):
            enough_at = time.monotonic() + (0 if attempt.all_degrees else _SECONDS_ABOVE)
        on_progress(tally, attempt)
        return time.monotonic() >= enough_at

    try:
        prover.begin(claim)
        search = hunt(
            claim,
            seconds=seconds,
            seed=seed,
            workers=workers,
            arguments=arguments,
            stored=entry.witness if entry else None,
            until=is_enough,
        )
        if attempt is None:
            attempt = prover.answer()
    finally:
        prover.stop()
    if search.undefined and not (search.witness or search.was_interrupted):
        raise undefined_in(claim, *search.undefined)
    return Checked(search, attempt)
