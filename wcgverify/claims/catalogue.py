"""A paper's claims, with where each stands, what it says and how it is repaired."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from wcgverify.claims.claim import Claim
from wcgverify.claims.definitions import Line
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.model.errors import InputError, quote, suggestion

SEVERITIES = {
    "error": "a stated result is false as an expert would read it",
    "gap": "a step of a proof fails, or an assumption is missing, and the result can be kept",
    "slip": "a misprint or a matter of notation",
    "reading": "it fails only if taken more literally than an expert would take it",
}
"""The gravest first."""
NOTE_KINDS = ("survives", "beyond", "slip", "open", "unchecked")


@dataclass(frozen=True)
class Entry:
    claim: Claim
    place: str = ""
    says: str = ""
    expect: str | None = None
    """`holds` or `fails`. It is compared with the verdict, and never decides it."""
    repair: str | None = None
    cause: str | None = None
    witness: Path | None = None
    main: bool = False
    """A main result, for the top of a report."""
    added: bool = False
    """The catalogue's own, which the paper does not state."""
    uses: tuple[str, ...] = ()
    """The claims that the paper's own argument for it uses, true or not."""
    audit: bool = True
    """An audit shows it even if it holds."""
    proof: WrittenProof | None = None
    printed_proof: WrittenProof | None = None
    """The paper's own argument. It is judged, and never decides the verdict."""
    automatic: bool = False
    """The prover may cite it unasked."""

    @property
    def cites(self) -> list[str]:
        """The ids that its `proof` names."""
        proof = self.proof
        return [proof.id_of(reason) for _, reason in proof.citations()] if proof else []


@dataclass(frozen=True)
class Cause:
    summary: str
    repair: str = ""
    consequence: str = ""
    severity: str | None = None
    part_of: str | None = None
    """The cause that it follows from. The two count as one mistake."""
    example: str | None = None
    """The claim that stands for all its refutations."""
    place: str = ""
    printed: str = ""
    should_read: str = ""
    chain: tuple[str, ...] = ()
    """The claims that carry the argument through under the repair."""


@dataclass(frozen=True)
class Paper:
    title: str = ""
    authors: str = ""
    reference: str = ""
    read_by: str = ""
    """Who turned the paper into a catalogue."""


@dataclass(frozen=True)
class Note:
    """Prose for a report, of one of `NOTE_KINDS`."""

    paper: Paper
    kind: str
    says: str
    place: str = ""
    rests_on: tuple[str, ...] = ()
    """It is shown only if these claims are proved."""


@dataclass(frozen=True)
class Catalogue:
    entries: Mapping[str, Entry] = field(default_factory=dict)
    causes: Mapping[str, Cause] = field(default_factory=dict)
    papers: tuple[Paper, ...] = ()
    notes: tuple[Note, ...] = ()
    definitions: tuple[Line, ...] = ()
    """Those of users' files, which a typed claim may use."""
    displaced: Mapping[str, Entry] = field(default_factory=dict)
    """The paper's claims whose ids a user has taken, under new ones. Its proofs still cite them."""

    def cause_of(self, entry: Entry) -> Cause | None:
        return self.causes.get(entry.cause or "")

    def mistake_of(self, entry: Entry) -> str | None:
        """The id of its cause, or of the cause which that is part of."""
        cause = self.cause_of(entry)
        return (cause and cause.part_of) or entry.cause

    def entry(self, claim_id: str) -> Entry:
        if claim_id not in self.entries:
            raise InputError(f"no claim has the id {quote(claim_id)}{self._hint(claim_id)}")
        return self.entries[claim_id]

    def _hint(self, claim_id: str) -> str:
        if any(sign in claim_id for sign in "<>=≤≥"):
            return "; to type a claim out, use --claim TEXT --over SCOPE"
        if longer := [name for name in self.entries if claim_id and name.startswith(claim_id)]:
            return f"; these begin so: {', '.join(longer[:12])}"
        return suggestion(claim_id, self.entries) or "; `wcgverify claims` lists them"

    def with_claim(self, claim: Claim) -> "Catalogue":
        if claim.id in self.entries:
            raise InputError(f"the claim id {quote(claim.id)} is used twice")
        return replace(self, entries={**self.entries, claim.id: Entry(claim)})
