"""Where each fact of a proof comes from, and how it was written there."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise, product
from typing import Any, Literal, NamedTuple

from wcgverify.kernel.document import Rejected
from wcgverify.kernel.proof.algebra import is_known
from wcgverify.kernel.proof.citations import EITHER, QUANTIFIERS, instance
from wcgverify.kernel.proof.formulas import Fact, Formula, Quotient
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import Poly
from wcgverify.kernel.proof.recurrences import power
from wcgverify.kernel.proof.texts import mentioned
from wcgverify.kernel.proof.translation import Degree, values
from wcgverify.kernel.syntax import Node
from wcgverify.prover.terms.text import node_text
from wcgverify.report.documents.proofs.algebra import Product, inequality
from wcgverify.report.documents.proofs.failure import Failure, facts_in, formula_of

Role = Literal[
    "goal", "supposed", "opened", "needed", "hypothesis", "case", "definition", "cited", "shown"
]
"""`goal` is the opposite of what is to be shown, assumed for a contradiction. It is `supposed` once
the reader has been told so, and such a quantifier is `opened` once its body has taken its place.
`needed` is a further condition of the claim's failure, such as W <= 1 for 1/(W-1) > 0."""
FAILING: tuple[Role, ...] = ("goal", "supposed")
_CLAIM = "claim"
"""The kernel's label for the claim's failure."""


class Link(NamedTuple):
    """One comparison of a text. The greater side less the smaller is `gap`."""

    left: Node
    right: Node
    is_falling: bool
    gap: Quotient
    guard: Formula
    """Where the sides have these values, such as W >= d for max(W,d) and W."""
    has_cases: bool
    """Whether they have other values elsewhere."""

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
    links: tuple[Link, ...] = ()
    conclusions: Mapping[str, tuple[Source, set[Poly]]] = field(default_factory=dict)
    """Of each citation, by its label."""
    words: frozenset[str] = frozenset()
    """Those of the texts met so far."""
    failing: Mapping[Fact, Role] = field(default_factory=dict)
    """What each fact of the claim's failure becomes once it is assumed."""

    @staticmethod
    def of(failure: Failure, context: Context) -> "Knowledge":
        given, statement, met, broken = failure
        stated, links = _links(statement, context.degree), _links(given, context.degree)
        sure = (item.poly for item in met if isinstance(item, Fact))
        sources = {p: Source("hypothesis") for p in sure if not _defines(p)}
        undefined = formula_of(given, None, context.degree)
        conditions = set(facts_in((*broken, *undefined))) - set(facts_in(met))
        gaps = {link.gap.above.primitive for link in stated}
        failing: dict[Fact, Role] = {}
        for fact in conditions:
            is_aim = fact.poly in gaps or any(x.word == "all" for x in fact.poly.atoms)
            if is_aim or not _defines(fact.poly):
                failing[fact] = "goal" if is_aim else "needed"
        words = frozenset(mentioned(given, statement))
        known = Knowledge(sources, (*stated, *links), {}, words, failing)
        return known.entering(_CLAIM, replace(context, facts={}), context)

    @property
    def aims(self) -> frozenset[Fact]:
        """The facts of the failure whose opposite a direct proof shows."""
        return frozenset(fact for fact, role in self.failing.items() if role == "goal")

    def citing(self, before: Context, citation: Mapping[str, Any], after: Context) -> "Knowledge":
        if citation["cite"] in QUANTIFIERS:
            return self._quantifying(before, citation, after)
        if citation["cite"] == EITHER:  # Its two options are told as cases.
            return self
        _, label, given, statement = instance(before, citation)
        links, degree = self.links, before.degree
        # With terms put in, a lemma over numbers reads better once it is multiplied out.
        if before.theorems[citation["cite"]].claim.over != "numbers":
            links = (*links, *_links(statement, degree), *_links(given, degree))
        polys = {fact.poly for fact in facts_in(formula_of(statement, True, degree))}
        conclusions = {**self.conclusions, label: (Source("cited", citation), polys)}
        words = self.words | mentioned(given, statement)
        known = replace(self, links=links, conclusions=conclusions, words=words)
        return known.entering(label, before, after)

    def _quantifying(
        self, before: Context, citation: Mapping[str, Any], after: Context
    ) -> "Knowledge":
        label = "{cite} at={at} of={of}".format(cite=citation["cite"], **citation["where"])
        choices = tuple(after.choices[x] for x in after.choices.keys() - before.choices)
        polys = {*after.facts.keys() - before.facts, *(fact.poly for fact in facts_in(choices))}
        source, sources = Source("cited", citation), self.sources
        x = Poly.of(before.atoms[citation["where"]["of"]])
        if (whole := self.source_of_quantifier(citation, before)).role in ("hypothesis", "cited"):
            source, polys = whole, polys - {x, -x}
        elif self.opens_failure(citation, before):
            source, polys = Source("supposed"), polys - {x, -x}
            sources = {**sources, (-x if citation["cite"] == "for-some" else x): Source("opened")}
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

    def opens_failure(self, citation: Mapping[str, Any], context: Context) -> bool:
        """Whether it takes a case of a quantifier that is assumed for the claim to fail."""
        if citation["cite"] not in QUANTIFIERS:
            return False
        return self.source_of_quantifier(citation, context).role in (*FAILING, "opened")

    def conclusion(self, label: str) -> tuple[Source, set[Poly]] | None:
        """Of the citation that brought this choice, or has this label."""
        owners = (x for x in self.conclusions if re.fullmatch(rf"{re.escape(x)}(\.\d+)*", label))
        return self.conclusions.get(max(owners, key=len, default=""))

    def entering(self, label: str, before: Context, after: Context) -> "Knowledge":
        """After a citation, or an option of a choice, has added facts."""
        source, polys = self.conclusion(label) or (Source("case"), set())
        sources = dict(self.sources)
        for p, strict in after.facts.items() - before.facts.items():
            if is_of_claim(label) and Fact(p, strict) in self.failing:
                sources[p] = Source(self.failing[Fact(p, strict)])
            elif p in polys:
                sources[p] = source
            elif p in before.facts and self.source(p).role not in FAILING:
                sources[p] = Source("case")  # It is now strict, which its source did not say.
        return replace(self, sources=sources)

    def told(self, polys: Iterable[Poly]) -> "Knowledge":
        """After the reader has been told to assume these."""
        needed = (p for p in polys if self.source(p).role == "needed")
        return replace(self, sources={**self.sources, **dict.fromkeys(needed, Source("case"))})

    def aiming_at(self, goal: Goal) -> "Knowledge":
        return replace(self, sources={**self.sources, (-goal.poly).primitive: Source("goal")})

    def supposing(self) -> "Knowledge":
        """After the reader has been told to suppose the failure, with all its conditions."""
        untold = (p for p, source in self.sources.items() if source.role in ("goal", "needed"))
        sources = {**self.sources, **dict.fromkeys(untold, Source("supposed"))}
        return replace(self, sources=sources, failing=dict.fromkeys(self.failing, "supposed"))

    def setting_aside(self, p: Poly) -> "Knowledge":
        return replace(self, sources={**self.sources, p.primitive: Source("case")})

    def having(self, p: Poly) -> "Knowledge":
        return replace(self, sources={**self.sources, p.primitive: Source("shown")})

    def source(self, p: Poly) -> Source:
        return self.sources.get(p.primitive) or Source("definition" if _defines(p) else "case")

    def link(self, p: Poly, context: Context) -> Link | None:
        """A comparison that says p ≥ 0 in the case at hand, with the fewest conditions.

        One with cases will not do: max(W,d) <= (W+d)/2 would stand for W <= d and for d <= W.
        """
        alike = (link for link in self.links if link.gap.above.primitive == p.primitive)
        plain = (link for link in alike if not link.has_cases)
        # A condition such as W >= 2 must not be written sqrt(W-2)^2 >= 0, which assumes it.
        apart = (x for x in plain if all(q != p.primitive for q, _ in facts_in(x.guard)))
        valid = (link for link in apart if _is_known(link.guard, context))
        return min(valid, key=lambda link: len(link.guard), default=None)

    def text(self, p: Poly, strict: bool, context: Context, *, falling: bool = False) -> str:
        """With `falling`, the greater side comes first, however it was written."""
        link = self.link(p, context)
        if link and falling and not link.is_falling:
            link = link._replace(left=link.right, right=link.left, is_falling=True)
        return link.text(strict) if link else inequality(p.primitive, strict, context)

    def scale(self, p: Poly, context: Context) -> Product:
        """The polynomial over the gap between the sides, as `text` writes them."""
        link = self.link(p, context)
        return Product.of(p) / Product.of(link.gap if link else p.primitive)


def is_of_claim(label: str) -> bool:
    """Whether a choice comes from the claim's own text."""
    return re.fullmatch(rf"{_CLAIM}(\.\d+)*", label) is not None


def _is_known(formula: Formula, context: Context) -> bool:
    return all(
        is_known(Goal(context, *item))
        if isinstance(item, Fact)
        else any(_is_known(option, context) for option in item.options)
        for item in formula
    )


def _defines(p: Poly) -> bool:
    """Whether it is one half of rⁿ = x, for a root r."""
    bases = (r for x in p.atoms if x.word == "power" for r in x.args[0].above.atoms)
    roots = (r for r in (*p.atoms, *bases) if r.word == "root")
    gaps = ((power(Quotient.of(r), r.args[1]) - r.args[0]).above for r in roots)
    return any(p.primitive in (gap.primitive, (-gap).primitive) for gap in gaps)


def _links(text: Node, degree: Degree) -> list[Link]:
    """Each comparison of numbers, in both directions."""
    found = []
    for node in _outside_binders(text):
        if node.op == "compare" and node.args[0].sort == "n":
            for left, right in pairwise(node.args):
                cases = list(product(_values(left, degree), _values(right, degree)))
                for (g, x), (h, y) in cases:
                    found.append(Link(left, right, True, x - y, (*g, *h), len(cases) > 1))
                    found.append(Link(left, right, False, y - x, (*g, *h), len(cases) > 1))
    return [link for link in found if link.gap.above.atoms]


def _outside_binders(node: Node) -> Iterator[Node]:
    if node.op != "over":
        yield node
        yield from (part for arg in node.args for part in _outside_binders(arg))


def _values(node: Node, degree: Degree) -> list[tuple[Formula, Quotient]]:
    try:
        return [(guard, x) for guard, x in values(node, degree) if x is not None]
    except Rejected:
        return []
