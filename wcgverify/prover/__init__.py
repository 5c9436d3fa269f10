"""Finding proofs. The kernel derives the goals and judges the result; nothing here is trusted.

`strategy.py` lists the methods in the order in which they are tried, and docs/architecture.md has a
map of the folders. Work is counted and not timed.
"""

from collections.abc import Callable, Iterator
from copy import deepcopy
from dataclasses import dataclass, replace
from math import inf
from typing import Any

from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.kernel import recheck
from wcgverify.kernel.proof import proved_range
from wcgverify.model.numbers import whole
from wcgverify.prover.assembling.cases import NoProof
from wcgverify.prover.assembling.degrees import (
    FEW_DEGREES,
    Body,
    prove_above,
    prove_body,
    prove_degrees,
    prove_numbers,
)
from wcgverify.prover.assembling.document import proof_document, proved_lemma
from wcgverify.prover.core.library import Outline, Text, outline_for, outlines
from wcgverify.prover.core.tracing import listening

MAX_DEGREE = 30


@dataclass(frozen=True)
class ProofAttempt:
    """A proof that the kernel has accepted, or the obligation that stayed open."""

    document: dict[str, Any] | None = None
    range: str = ""
    rests_on: tuple[str, ...] = ()
    """The ids of the catalogue's claims that are proved in the document as lemmas."""
    open_obligation: str = ""
    all_degrees: bool = False
    beyond: str = ""
    """Of a bounded proof: the obligation that stayed open at higher degrees."""

    def __bool__(self) -> bool:
        return self.document is not None


def prove(
    claim: Claim,
    max_degree: int = 6,
    catalogue: Catalogue | None = None,
    *,
    on_progress: Callable[[ProofAttempt], object] | None = None,
) -> ProofAttempt:
    """For every degree, or else for each up to `max_degree`. A failure refutes nothing.

    `on_progress` gets a bounded proof, which the kernel has accepted, as more degrees are proved.
    """
    max_degree = whole(max_degree, "max_degree", least=1, most=MAX_DEGREE)

    def report(body: Body) -> None:
        if on_progress and (attempt := _judged(claim, body, catalogue)):
            on_progress(attempt)

    try:
        if written := outline_for(claim):
            return _judged(claim, _bundled(written, claim, max_degree), catalogue)
        body, obligation = prove_body(Outline(Text.of(claim)), max_degree, True, report)
        return replace(_judged(claim, body, catalogue), beyond=obligation)
    except NoProof as error:
        return ProofAttempt(open_obligation=str(error))


def _bundled(written: Outline, claim: Claim, max_degree: int) -> Body:
    """The proof that others cite, for every degree, under the claim's own text."""
    lemma = proved_lemma(written.claim.id)
    body = {key: part for key, part in lemma.items() if key != "name"}
    asked = {"max_degree": max_degree} if "max_degree" in body else {}
    return body | {"claim": Text.of(claim).document(), **asked}


def _judged(claim: Claim, body: Body, catalogue: Catalogue | None) -> ProofAttempt:
    document = deepcopy(proof_document(body, claim.has_later_forms))
    top = inf if "higher_degrees" in document else document.get("max_degree", inf)
    if not outline_for(claim) and no_degree_applies(claim, top, automatic=False):
        limit = f" with {claim.degree_word} ≤ {top}" * (top < inf)
        return ProofAttempt(open_obligation=f"No case{limit} meets the hypotheses")
    judgement = recheck(document)
    if not judgement:
        return ProofAttempt(open_obligation=f"The kernel refused the proof: {judgement.reason}")
    lemmas = [lemma["name"] for lemma in document["lemmas"]]
    rests_on = _in_catalogue(lemmas, catalogue or load_catalogue())
    subject = "Within its hypotheses, it" if claim.given_tree else "It"
    sentence = f"{subject} holds {proved_range(claim.over, top, bool(claim.variables))}."
    return ProofAttempt(document, sentence, rests_on, all_degrees=top == inf)


def no_degree_applies(claim: Claim, max_degree: float, *, automatic: bool = True) -> bool:
    """Whether the hypotheses are shown to be impossible at each degree up to `max_degree`."""
    absurd = Outline(Text.of(claim)._replace(statement="0 > 1"))
    if not claim.given_tree:
        return False
    try:
        with listening(None):
            if claim.over == "numbers":
                return prove_numbers(absurd, automatic) is not None
            prove_degrees(absurd, FEW_DEGREES if max_degree == inf else int(max_degree), automatic)
            if max_degree == inf:
                prove_above(FEW_DEGREES, absurd, automatic)
    except NoProof:
        return False
    return True


def _in_catalogue(names: list[str], catalogue: Catalogue) -> tuple[str, ...]:
    """An id counts only if the catalogue has the same text under it."""
    entries = catalogue.entries
    bundled = (x for x in names if x in entries and x in outlines())
    return tuple(x for x in bundled if Text.of(entries[x].claim) == outlines()[x].claim)


def proof_dependencies(catalogue: Catalogue) -> dict[str, tuple[str, ...]]:
    """For each claim with a bundled proof, the claims that it cites, auxiliary lemmas aside."""

    def nearest(outline: Outline) -> Iterator[str]:
        for name in (c["cite"] for c in outline.cites if c["cite"] in outlines()):
            yield from _in_catalogue([name], catalogue) or nearest(outlines()[name])

    found = {name: outline_for(entry.claim) for name, entry in catalogue.entries.items()}
    return {name: tuple(dict.fromkeys(nearest(o))) for name, o in found.items() if o}
