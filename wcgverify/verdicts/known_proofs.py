"""The written proof that a claim is checked with: one that a user gives, or a catalogue's."""

from collections.abc import Iterator
from dataclasses import replace

from wcgverify.claims.catalogue import Catalogue, Entry
from wcgverify.claims.claim import Claim
from wcgverify.claims.definitions import Line, defined_name, names_in_body
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.formats.catalogue_file import load_standard
from wcgverify.formats.proof_text import require_citations, require_meaning


def citable(catalogue: Catalogue) -> dict[str, Entry]:
    return {**load_standard().entries, **catalogue.displaced, **catalogue.entries}


def entry_of(claim: Claim, catalogue: Catalogue) -> Entry | None:
    """The one with its id and its text."""
    entry = citable(catalogue).get(claim.id)
    return entry if entry and entry.claim == claim else None


def catalogue_proof(claim: Claim, catalogue: Catalogue) -> WrittenProof | None:
    """That of its entry. As in the prover, a typed claim gets that of an entry with its text."""
    if entry := entry_of(claim, catalogue):
        return entry.proof
    for other in reversed(citable(catalogue).values()):
        if other.proof and other.claim.in_kernel == claim.in_kernel:
            return other.proof
    return None


def definitions_for(claim: Claim, catalogue: Catalogue) -> tuple[Line, ...]:
    """What a given proof may use. Of two with one name, that nearer to the claim wins."""
    kept: dict[str, Line] = {}
    hidden: set[str] = set()
    for line in _nearest_first(claim, catalogue):
        name = defined_name(line)
        if name in kept:
            if kept[name] != line:
                hidden.add(name)
        elif hidden & names_in_body(line):  # It would take on another meaning.
            hidden.add(name)
        else:
            kept[name] = line
    return tuple(kept.values())


def _nearest_first(claim: Claim, catalogue: Catalogue) -> Iterator[Line]:
    yield from claim.offered
    if proof := catalogue_proof(claim, catalogue):
        yield from proof.definitions
    yield from catalogue.definitions


def require_usable(proof: WrittenProof, claim: Claim, catalogue: Catalogue) -> None:
    """Its lines have a meaning, and what it cites exists and does not rest on the claim."""
    known = citable(catalogue)
    if entry_of(claim, catalogue):
        own = {claim.id: replace(known[claim.id], proof=proof, printed_proof=None)}
        require_citations(own, known | own)
    else:
        require_meaning(claim, proof, known)
