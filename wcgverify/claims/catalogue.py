"""A paper's claims, with where each stands, what it says and how it is repaired."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from wcgverify.claims.claim import Claim
from wcgverify.model.errors import InputError, quote, suggestion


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


@dataclass(frozen=True)
class Cause:
    summary: str
    repair: str = ""
    consequence: str = ""


@dataclass(frozen=True)
class Paper:
    title: str = ""
    authors: str = ""
    reference: str = ""


@dataclass(frozen=True)
class Catalogue:
    entries: Mapping[str, Entry] = field(default_factory=dict)
    causes: Mapping[str, Cause] = field(default_factory=dict)
    papers: tuple[Paper, ...] = ()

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
        return Catalogue({**self.entries, claim.id: Entry(claim)}, self.causes, self.papers)
