"""How a proof names what it cites."""

import re
from collections.abc import Sequence
from dataclasses import replace

from wcgverify.claims.catalogue import Catalogue, Entry
from wcgverify.claims.written.lines import HYPOTHESIS
from wcgverify.claims.written.setting import Cited
from wcgverify.formats.catalogue_file import load_standard
from wcgverify.kernel.proof.axioms import AXIOMS
from wcgverify.prover.written.results import JudgedProof, LineVerdict
from wcgverify.report.documents.proofs.wording import letter
from wcgverify.report.documents.wording.naming import place_link, slug
from wcgverify.report.typesetting import typeset
from wcgverify.report.typesetting.blocks import Code, Inline, Line, Link, Math, joined
from wcgverify.report.typesetting.text import one_line

_AXIOM_NAMES = {
    "log-product": "the laws of logarithms",
    "log-quotient": "the laws of logarithms",
    "log-order": "the monotonicity of the logarithm",
    "log-tangent": "the concavity of the logarithm",
}
_LABEL = re.compile(r"(\w+ )?\(?[A-Z]?[\d.]+[a-z]?\)?")
"""Such as Lemma 1a, or (A.5)."""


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
        return _AXIOM_NAMES.get(name) or Code(name)
    link = in_a_sentence(entry)
    return link if name in catalogue.entries else replace(link, target=f"#{lemma_anchor(name)}")


def in_a_sentence(entry: Entry) -> Link:
    """A place such as "Lemma 4, right" reads "Lemma 4 (right)". One that is no label is quoted."""
    link = place_link(entry)
    if link.is_code or entry == load_standard().entries.get(entry.claim.id):
        return link
    head, _, rest = link.text.partition(", ")
    if not _LABEL.fullmatch(head):
        return replace(link, text=f"“{link.text}”")
    is_bare = not rest or _LABEL.fullmatch(rest)
    return replace(link, text=f"{head} {rest}".rstrip() if is_bare else f"{head} ({rest})")


def title_of(entry: Entry) -> Inline:
    """Its name at the start of a sentence."""
    place = one_line(entry.place)
    if not place:
        return Code(entry.claim.id)
    return place[0].upper() + place[1:] if place[0].isascii() else place


def rests_on(judged: JudgedProof) -> list[str]:
    return list(dict.fromkeys(name for x in (*judged.lines, judged.ending) for name in x.rests_on))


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
    return joined(items, last=" and ")


def _is_axiom(name: str, catalogue: Catalogue) -> bool:
    return name in AXIOMS and name not in catalogue.entries


def _terms(cited: Cited) -> Line:
    """Such as: x := m, y := m + 1. On the left are the lemma's own letters."""
    pairs = ((letter(name), typeset.term(term.tree)) for name, term in cited.terms.items())
    return joined([[Math(f"{x.text} := {y.text}", f"{x.latex} := {y.latex}")] for x, y in pairs])
