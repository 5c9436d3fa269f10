"""How a proof names what it cites."""

from collections.abc import Sequence
from dataclasses import replace

from wcgverify.claims.catalogue import Catalogue, Entry
from wcgverify.claims.written.lines import HYPOTHESIS
from wcgverify.claims.written.setting import Cited
from wcgverify.formats.catalogue_file import load_standard
from wcgverify.kernel.proof.axioms import AXIOMS
from wcgverify.prover.written.results import LineVerdict
from wcgverify.report.documents.proofs.wording import letter
from wcgverify.report.documents.wording.naming import place_link, slug
from wcgverify.report.typesetting import typeset
from wcgverify.report.typesetting.blocks import Code, Inline, Line, Math, joined, plain_text
from wcgverify.report.typesetting.text import one_line


def cited_entry(name: str, catalogue: Catalogue) -> Entry | None:
    """A catalogue's own claim hides a standard lemma with the same id. An axiom has no entry."""
    return {**load_standard().entries, **catalogue.displaced, **catalogue.entries}.get(name)


def lemma_anchor(name: str) -> str:
    """Of a lemma that is not among the catalogue's claims."""
    return f"lemma-{slug(name)}"


def reference(name: str, catalogue: Catalogue) -> Inline:
    """Such as "Lemma 6" or "Bernoulli's inequality"; else the id."""
    if name == HYPOTHESIS:
        return "the induction hypothesis"
    entry = cited_entry(name, catalogue)
    if entry is None:
        return Code(name)
    link = place_link(entry)
    return link if name in catalogue.entries else replace(link, target=f"#{lemma_anchor(name)}")


def title_of(entry: Entry) -> Inline:
    """Its name at the start of a sentence."""
    place = one_line(entry.place)
    if not place:
        return Code(entry.claim.id)
    return place[0].upper() + place[1:] if place[0].isascii() else place


def grounds(cited: Sequence[Cited], verdict: LineVerdict, catalogue: Catalogue) -> list[Inline]:
    """What a line rests on: first what its author names, then what the prover found.

    A claim that the certificate does without is left out, since it may well be false.
    """
    needed = (*verdict.rests_on, *verdict.proved_if)
    kept = [x for x in cited if x.id in needed or x.id == HYPOTHESIS or _is_axiom(x.id, catalogue)]
    items: list[Line] = []
    for name in dict.fromkeys([*(x.id for x in kept), *needed]):
        instances = [_terms(x) for x in kept if x.id == name and x.terms]
        terms: Line = [" (", *joined(instances, "; "), ")"] if instances else []
        items.append([reference(name, catalogue), *terms])
    has_commas = len(items) > 2 and any("," in plain_text(item[:1]) for item in items)
    return joined(items, "; ", "; and ") if has_commas else joined(items, last=" and ")


def _is_axiom(name: str, catalogue: Catalogue) -> bool:
    return name in AXIOMS and name not in catalogue.entries


def _terms(cited: Cited) -> Line:
    """Such as: x := m, y := m + 1. On the left are the lemma's own letters."""
    pairs = ((letter(name), typeset.term(term.tree)) for name, term in cited.terms.items())
    return joined([[Math(f"{x.text} := {y.text}", f"{x.latex} := {y.latex}")] for x, y in pairs])
