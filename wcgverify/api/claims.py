"""Refuting and proving claims, and rechecking the evidence."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wcgverify import kernel
from wcgverify.api.catalogues import catalogue_for, given_proof
from wcgverify.api.game import CongestionGame, FilePath, wrap
from wcgverify.claims.claim import Claim
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.evidence import Judged, judge_file
from wcgverify.formats.witness_file import witness_document
from wcgverify.kernel import Judgement
from wcgverify.model.errors import InputError
from wcgverify.model.numbers import to_fraction

if TYPE_CHECKING:
    from wcgverify.prover.written.results import JudgedProof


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
class ProofLine:
    """A line of a written proof, judged with the lines above it taken as true."""

    line: int
    """From 1, in the proof's text."""
    text: str
    verdict: str
    """`proved`, `refuted` or `undecided`."""
    witness: Mapping[str, Any] | None
    """Of a refuted line: a `wcg-witness` document that the kernel has accepted."""
    missing: str | None
    """Of an undecided line: the obligation that stayed open."""
    max_degree: int | None
    """Of a line that is proved only up to some degree."""
    proved_if: tuple[str, ...]
    """Of an undecided line: the ids of the unproved claims from which it follows."""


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
    partial: Mapping[str, Any] | None = None
    """Without a certificate: one for the first degrees, as far as the prover came."""
    lines: tuple[ProofLine, ...] = ()
    """Of the proof that was given, or else of the catalogue's."""
    proof_text: str | None = None
    """The written proof of which the certificate is the check."""
    proved_if: tuple[str, ...] = ()
    """Without a certificate: the unproved claims that are all that the written proof lacks."""

    def __bool__(self) -> bool:
        return self.certificate is not None


@dataclass(frozen=True)
class Check:
    """True if the claim is proved."""

    claim: Claim
    verdict: str
    """`proved`, `refuted`, `tested` or `undecided`."""
    all_degrees: bool
    """If False, a proof says nothing of degrees above `max_degree`."""
    evidence: Mapping[str, Any] | None
    """The proof or the witness, which the kernel has accepted."""
    lines: tuple[ProofLine, ...] = ()
    """Like `proof_text` and `proved_if`, as in a `Proof`."""
    proof_text: str | None = None
    proved_if: tuple[str, ...] = ()
    printed_lines: tuple[ProofLine, ...] = ()
    """Of the catalogue's `printed_proof`."""

    def __bool__(self) -> bool:
        return self.verdict == "proved"


@dataclass(frozen=True)
class Bracket:
    """Two facts about an unknown C, each with evidence that the kernel has accepted."""

    proved_at: Fraction | None
    refuted_at: Fraction | None
    exact: bool
    """Whether the witness attains the proved value."""
    all_degrees: bool
    certificate: Mapping[str, Any] | None
    witness: Mapping[str, Any] | None
    other_proved_at: Fraction | None = None
    """A second proof's value: looser for every degree, or tighter up to `max_degree` only."""
    other_certificate: Mapping[str, Any] | None = None
    attained_at: Fraction | None = None
    """The value at which the two sides are equal in the witness."""


def require_claim(claim: Claim) -> Claim:
    if not isinstance(claim, Claim):
        raise InputError(f"claim: expected a Claim, found a {type(claim).__name__}")
    for warning in claim.warnings:
        logging.getLogger("wcgverify").warning(warning)
    return claim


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
    if result.status != "not-refuted":
        raise InputError("claim: no case that was tried met its hypotheses and could be decided")
    return Hunt(claim, seed, result.tally.met, None, None)


def prove(
    claim: Claim,
    *,
    proof: str | None = None,
    claims: FilePath | Sequence[FilePath] | None = None,
    max_degree: int = 6,
    seconds: float | None = None,
) -> Proof:
    """For games of every size, and each degree up to `max_degree`.

    `proof` is the text of a written proof, which may cite the catalogues at the paths in `claims`.
    """
    from wcgverify.verdicts import proving

    catalogue = catalogue_for(require_claim(claim), claims)
    result = proving.prove(
        claim,
        max_degree=max_degree,
        seconds=seconds,
        catalogue=catalogue,
        proof=given_proof(proof, claim, catalogue),
        writes=True,
    )
    if result.was_interrupted:
        raise KeyboardInterrupt
    attempt, partial = result.attempt, result.partial
    return Proof(
        claim,
        max_degree,
        attempt.document,
        attempt.open_obligation or None,
        attempt.all_degrees,
        partial.document if partial else None,
        _lines(result.lines),
        result.argument.proof.text if result.argument else None,
        result.proved_if,
    )


def check(
    claim: Claim,
    *,
    proof: str | None = None,
    claims: FilePath | Sequence[FilePath] | None = None,
    seconds: float = 60,
    max_degree: int = 6,
    seed: int = 0,
) -> Check:
    """Hunt and prove at once. `proof` and `claims` are as for `prove`."""
    from wcgverify.verdicts import check as verdicts

    catalogue = catalogue_for(require_claim(claim), claims)
    result = verdicts.check(
        claim,
        seconds=seconds,
        max_degree=max_degree,
        seed=seed,
        catalogue=catalogue,
        proof=given_proof(proof, claim, catalogue),
    )
    if result.proving.was_interrupted:
        raise KeyboardInterrupt
    return Check(
        claim,
        result.verdict,
        result.all_degrees,
        result.evidence,
        _lines(result.proving.lines),
        result.proof_text,
        result.proved_if,
        _lines(result.proving.printed),
    )


def _lines(judged: "JudgedProof | None") -> tuple[ProofLine, ...]:
    return tuple(
        ProofLine(
            x.line, x.text, x.verdict, x.witness, x.missing or None, x.max_degree, x.proved_if
        )
        for x in (judged.lines if judged else ())
    )


def sharpen(
    statement: str,
    *,
    over: str = "",
    given: str = "",
    define: Sequence[str] = (),
    variables: Sequence[str] = (),
    seconds: float = 60,
    max_degree: int = 6,
    seed: int = 0,
) -> Bracket:
    """Find the best value of the unknown `C`. The first arguments are those of a `Claim`."""
    from wcgverify.verdicts import sharpen as verdicts
    from wcgverify.verdicts.unknown import OpenClaim, require_unknown, with_unknown

    if not isinstance(statement, str):
        raise InputError(f"statement: expected a text, found a {type(statement).__name__}")
    if isinstance(define, list | tuple):
        if variables:
            require_unknown([statement, given, *define], variables)
        define = with_unknown(define)
    stated = Claim(statement, over=over, given=given, define=define, variables=variables)
    claim = OpenClaim(require_claim(stated))
    result = verdicts.sharpen(claim, seconds=seconds, max_degree=max_degree, seed=seed)
    if result.was_interrupted:
        raise KeyboardInterrupt
    proof, witness, other = result.proof, result.witness, result.other_proof
    return Bracket(
        None if result.proved_at is None else to_fraction(result.proved_at),
        None if result.refuted_at is None else to_fraction(result.refuted_at),
        result.is_exact,
        bool(proof and proof.all_degrees),
        proof.document if proof else None,
        witness_document(witness) if witness else None,
        to_fraction(other.value) if other else None,
        other.attempt.document if other else None,
        None if result.attained_at is None else to_fraction(result.attained_at),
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
