"""Refuting and proving claims, and rechecking the evidence."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from wcgverify import kernel
from wcgverify.api.game import CongestionGame, FilePath, wrap
from wcgverify.claims.claim import Claim
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.evidence import Judged, judge_file
from wcgverify.formats.witness_file import witness_document
from wcgverify.kernel import Judgement
from wcgverify.model.errors import InputError


@dataclass(frozen=True)
class Hunt:
    """True if a counterexample was found. Finding nothing proves nothing."""

    claim: Claim
    seed: int
    cases_met: int
    """The cases that met the hypotheses and were judged exactly."""
    witness: Mapping[str, Any] | None
    """A `wcg-witness` document that the kernel has accepted."""
    game: CongestionGame | None
    """The witness's game."""

    def __bool__(self) -> bool:
        return self.witness is not None


@dataclass(frozen=True)
class Proof:
    """True if the claim is proved. A failure refutes nothing."""

    claim: Claim
    max_degree: int
    certificate: Mapping[str, Any] | None
    """A `wcg-proof/1` document that the kernel has accepted."""
    open_obligation: str | None
    all_degrees: bool = False
    """If False, the proof says nothing of degrees above `max_degree`."""

    def __bool__(self) -> bool:
        return self.certificate is not None


def require_claim(claim: Claim) -> Claim:
    if not isinstance(claim, Claim):
        raise InputError(f"claim: expected a Claim, found a {type(claim).__name__}")
    for warning in claim.warnings:
        logging.getLogger("wcgverify").warning(warning)
    return claim


def load_claims(path: FilePath | None = None) -> dict[str, Claim]:
    """The claims of a catalogue by id; without a path, the paper's."""
    paths = [] if path is None else [Path(path)]
    entries = load_catalogue(paths, with_paper=not paths).entries
    return {name: entry.claim for name, entry in entries.items()}


def hunt(
    claim: Claim, *, seconds: float | None = None, cases: int | None = None, seed: int = 0
) -> Hunt:
    """Search for a small counterexample until a budget runs out; with none, for a minute."""
    from wcgverify.search import hunt as search
    from wcgverify.verdicts.trials import undefined_in

    result = search.hunt(require_claim(claim), seconds=seconds, cases=cases, seed=seed)
    if witness := result.witness:
        game = wrap(witness.case.game) if witness.case.setting else None
        return Hunt(claim, seed, result.tally.met, witness_document(witness), game)
    if result.was_interrupted:
        raise KeyboardInterrupt
    if result.undefined:
        raise undefined_in(claim, *result.undefined)
    if not result.tally.met:
        raise InputError("claim: no case that was tried met its hypotheses and could be decided")
    return Hunt(claim, seed, result.tally.met, None, None)


def prove(claim: Claim, *, max_degree: int = 6) -> Proof:
    """For games of every size, and each degree up to `max_degree`."""
    from wcgverify import prover

    attempt = prover.prove(require_claim(claim), max_degree)
    return Proof(
        claim, max_degree, attempt.document, attempt.open_obligation or None, attempt.all_degrees
    )


def recheck(evidence: FilePath | Mapping[str, Any]) -> Judgement:
    """Let the kernel judge a file or a document. One that is malformed raises `InputError`."""
    from wcgverify.verdicts.cautions import with_warnings

    if not isinstance(evidence, Mapping):
        return with_warnings(judge_file(Path(evidence)), load_catalogue())
    try:
        return with_warnings(Judged(evidence, kernel.recheck(dict(evidence))), load_catalogue())
    except kernel.Malformed as error:
        raise InputError(str(error)) from None
