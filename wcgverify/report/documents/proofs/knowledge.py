"""Where each fact of a proof comes from, and how it was written there."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise, product
from typing import Any, Literal, NamedTuple

from wcgverify.kernel.document import Rejected
from wcgverify.kernel.proof.citations import QUANTIFIERS, as_read, instance
from wcgverify.kernel.proof.formulas import Fact, Formula, Quotient
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import Poly
from wcgverify.kernel.proof.recurrences import power
from wcgverify.kernel.proof.texts import mentioned, substitute
from wcgverify.kernel.proof.translation import Degree, outcome, values
from wcgverify.kernel.syntax import Claim, Node
from wcgverify.prover.terms.text import node_text
from wcgverify.report.documents.proofs.algebra import Product, inequality

Role = Literal["goal", "hypothesis", "case", "definition", "cited", "supposed", "shown"]
"""`goal` is the opposite of what is to be shown, assumed for a contradiction. It is `supposed` once
the reader has been told so."""


class Link(NamedTuple):
    """One comparison of a text. The greater side less the smaller is `gap`."""

    left: Node
    right: Node
    is_falling: bool
    gap: Quotient

    def text(self, strict: bool) -> str:
        sign = (">" if self.is_falling else "<") + "=" * (not strict)
        return f"{node_text(self.left)} {sign} {node_text(self.right)}"


class Source(NamedTuple):
    role: Role
    citation: Mapping[str, Any] | None = None


@dataclass(frozen=True)
class Knowledge:
    """Keyed by a fact's primitive polynomial."""

    sources: Mapping[Poly, Source] = field(default_factory=dict)
    links: Mapping[Poly, Link] = field(default_factory=dict)
    conclusions: Mapping[str, tuple[Source, set[Poly]]] = field(default_factory=dict)
    """Of each citation, by its label."""
    words: frozenset[str] = frozenset()
    """Those of the texts met so far."""

    @staticmethod
    def of(claim: Claim, context: Context) -> "Knowledge":
        same = {} if "v" in context.variables else {"v": Node("u", "p")}
        given, statement = (substitute(text, same) for text in claim[1:3])
        given, statement = as_read(given, statement, context.degree)
        links = _links(statement, context.degree)
        sources = dict.fromkeys(_polys(given, True, context.degree), Source("hypothesis"))
        failing = _polys(statement, False, context.degree)
        aims = {p for p in failing if p in links or any(x.word == "all" for x in p.atoms)}
        sources |= dict.fromkeys(aims, Source("goal"))
        words = frozenset(mentioned(given, statement))
        return Knowledge(sources, _links(given, context.degree) | links, {}, words)

    def citing(self, before: Context, citation: Mapping[str, Any], after: Context) -> "Knowledge":
        if citation["cite"] in QUANTIFIERS:
            return self._quantifying(before, citation, after)
        _, label, given, statement = instance(before, citation)
        links, degree = dict(self.links), before.degree
        # With terms put in, a lemma over numbers reads better once it is multiplied out.
        if before.theorems[citation["cite"]].claim.over != "numbers":
            links = _links(given, degree) | _links(statement, degree) | links
        concluded = {label: (Source("cited", citation), _polys(statement, True, degree))}
        words = self.words | mentioned(given, statement)
        known = Knowledge(self.sources, links, {**self.conclusions, **concluded}, words)
        return known.entering(label, before, after)

    def _quantifying(
        self, before: Context, citation: Mapping[str, Any], after: Context
    ) -> "Knowledge":
        label = "{cite} at={at} of={of}".format(cite=citation["cite"], **citation["where"])
        choices = tuple(after.choices[x] for x in after.choices.keys() - before.choices)
        polys = {*after.facts.keys() - before.facts, *_within(choices)}
        source, sources = Source("cited", citation), self.sources
        x = Poly.of(before.atoms[citation["where"]["of"]])
        if (whole := self.source_of_quantifier(citation, before)).role in ("hypothesis", "cited"):
            source, polys = whole, polys - {x, -x}
        elif self.is_exception(citation, before):
            # The failure of the quantifier gives way to that of its body.
            source, polys = Source("supposed"), polys - {x}
            sources = {**sources, -x: Source("case"), **dict.fromkeys(polys, source)}
        conclusions = {**self.conclusions, label: (source, polys)}
        known = replace(self, sources=sources, conclusions=conclusions)
        return known.entering(label, before, after)

    def source_of_quantifier(self, citation: Mapping[str, Any], context: Context) -> Source:
        """Of the `all` that a citation takes to hold, or to fail. It may lie in an open choice."""
        x = context.atoms[citation["where"]["of"]]
        if x.word != "all":
            return Source("case")
        p = Poly.of(x) * (-1 if citation["cite"] == "for-some" else 1)
        concluded = (source for source, polys in self.conclusions.values() if p in polys)
        return self.sources.get(p) or next(concluded, Source("case"))

    def is_exception(self, citation: Mapping[str, Any], context: Context) -> bool:
        """Whether it names a case in which an `all` of the claim fails."""
        if citation["cite"] != "for-some":
            return False
        return self.source_of_quantifier(citation, context).role in ("goal", "supposed")

    def entering(self, label: str, before: Context, after: Context) -> "Knowledge":
        """After a citation, or an option of a choice, has added facts."""
        owners = (x for x in self.conclusions if re.fullmatch(rf"{re.escape(x)}(\.\d+)*", label))
        cited = max(owners, key=len, default="")
        source, polys = self.conclusions.get(cited, (Source("case"), set()))
        new = {p for p, strict in after.facts.items() if before.facts.get(p) != strict}
        return replace(self, sources={**self.sources, **dict.fromkeys(new & polys, source)})

    def aiming_at(self, goal: Goal) -> "Knowledge":
        return replace(self, sources={**self.sources, (-goal.poly).primitive: Source("goal")})

    def supposing(self) -> "Knowledge":
        aims = {p: Source("supposed") for p, x in self.sources.items() if x.role == "goal"}
        return replace(self, sources={**self.sources, **aims})

    def having(self, p: Poly) -> "Knowledge":
        return replace(self, sources={**self.sources, p.primitive: Source("shown")})

    @property
    def is_supposing(self) -> bool:
        return any(source.role == "supposed" for source in self.sources.values())

    def source(self, p: Poly) -> Source:
        return self.sources.get(p.primitive) or Source("definition" if _defines(p) else "case")

    def text(self, p: Poly, strict: bool, context: Context, *, falling: bool = False) -> str:
        """With `falling`, the greater side comes first, however it was written."""
        link = self.links.get(p.primitive)
        if link and falling and not link.is_falling:
            link = Link(link.right, link.left, True, link.gap)
        return link.text(strict) if link else inequality(p.primitive, strict, context)

    def scale(self, p: Poly) -> Product:
        """The polynomial over the gap between the sides, as `text` writes them."""
        link = self.links.get(p.primitive)
        return Product.of(p) / Product.of(link.gap if link else p.primitive)


def _defines(p: Poly) -> bool:
    """Whether it is one half of rⁿ = x, for a root r."""
    roots = (r for r in p.atoms if r.word == "root")
    gaps = ((power(Quotient.of(r), r.args[1]) - r.args[0]).above for r in roots)
    return any(p.primitive in (gap.primitive, (-gap).primitive) for gap in gaps)


def _links(text: Node, degree: Degree) -> dict[Poly, Link]:
    """Each comparison of numbers, in both directions."""
    found = []
    for node in _outside_binders(text):
        if node.op == "compare" and node.args[0].sort == "n":
            for left, right in pairwise(node.args):
                for x, y in product(_values(left, degree), _values(right, degree)):
                    found += [Link(left, right, True, x - y), Link(left, right, False, y - x)]
    return {link.gap.above.primitive: link for link in reversed(found) if link.gap.above.atoms}


def _outside_binders(node: Node) -> Iterator[Node]:
    if node.op != "over":
        yield node
        yield from (part for arg in node.args for part in _outside_binders(arg))


def _within(formula: Formula) -> Iterator[Poly]:
    for item in formula:
        if isinstance(item, Fact):
            yield item.poly
        else:
            yield from (p for option in item.options for p in _within(option))


def _polys(text: Node, truth: bool, degree: Degree) -> set[Poly]:
    try:
        return set(_within(outcome(text, truth, degree)))
    except Rejected:
        return set()


def _values(node: Node, degree: Degree) -> list[Quotient]:
    try:
        return [x for _, x in values(node, degree) if x is not None]
    except Rejected:
        return []
