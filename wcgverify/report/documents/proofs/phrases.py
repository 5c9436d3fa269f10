"""The words for one fact, citation, case or factor of a proof."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from math import prod

from wcgverify.kernel.proof.citations import QUANTIFIERS
from wcgverify.kernel.proof.formulas import Fact
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import Poly
from wcgverify.prover.linear.columns import has_unknowns
from wcgverify.prover.terms.trees import NoText
from wcgverify.report.documents.proofs.abbreviations import Abbreviations, abbreviated
from wcgverify.report.documents.proofs.algebra import Product, narrowed_ends
from wcgverify.report.documents.proofs.knowledge import Knowledge, Source
from wcgverify.report.documents.proofs.parts import Part, inline
from wcgverify.report.documents.proofs.steps import Step
from wcgverify.report.typesetting.blocks import (
    Inline,
    Line,
    Strong,
    joined,
)

UNIT = Product(Fraction(1), {})
_LONGEST_TERM, _LONGEST_FACTOR = 90, 200
"""In characters."""
_SHORT = {"goal": "the claim's failure", "hypothesis": "hypothesis", "case": "this case"}
_SHORT |= {"supposed": "the claim's failure", "shown": "above", "definition": "definition"}
_LONG = {"hypothesis": "a hypothesis", "supposed": "the claim's failure", "shown": "what was shown"}
_LONG |= {"definition": "the definition of the root"}


@dataclass(frozen=True)
class Phrases:
    known: Knowledge
    names: Mapping[str, Inline]
    """How each axiom and lemma is referred to."""
    short: Abbreviations = field(default_factory=dict)

    def reaches_goal(self, step: Step) -> bool:
        """Otherwise it shows that its case cannot occur."""
        if step.goal.poly.terms and step.rule != "contradiction":
            return True
        outer = step.goal.context.facts
        if step.goal.poly.terms:
            return (-step.goal.poly).primitive in step.facts
        roles = {self.known.source(p).role for p in step.facts if p in outer}
        return not roles.isdisjoint(("goal", "supposed")) or (
            step.rule in ("split", "cite") and any(map(self.reaches_goal, step.children))
        )

    def _naming(self, step: Step) -> Iterator[Part]:
        """Introduce the player or the profile that a citation brings."""
        citation, known = step.keys["lemma"], step.goal.context.variables
        for name in step.children[0].goal.context.variables.keys() - known:
            if self.known.is_exception(citation, step.goal.context):
                yield from (" Suppose that the claim fails at ", *inline(name), ".")
                continue
            yield from (" Let ", *inline(name))
            if citation["cite"] != "for-some":
                yield from (" be as in ", self.names[citation["cite"]], ".")
            elif (x := step.goal.context.atoms[citation["where"]["of"]]).word != "all":
                yield f" be where the {x.word}imum is attained."
            else:
                whole = self.known.source_of_quantifier(citation, step.goal.context)
                yield from (" be as in ", *self._origin(whole, in_full=True), ".")

    def _routine(self, step: Step) -> Line:
        """Why a goal holds, if a few words tell."""
        if step.rule == "known":
            return ["is ", *self._origin(self.known.source(step.goal.poly))]
        if step.is_algebra:
            if "square" in step.rules:
                return ["holds, since it has a square as a factor and the rest is not negative"]
            if not step.goal.poly.atoms:
                return ["is true"]
            reason = "holds on the ranges of its variables" + ", piece by piece" * (
                "cut" in step.rules
            )
            ends = list(map(inline, narrowed_ends(step.goal)))
            return [reason, *([", as here ", *joined(ends, last=" and ")] if ends else [])]
        if step.is_about_head_counts:
            return ["holds for each way to divide the players that N allows among these loads"]
        if step.is_about_elements:
            return ["follows by induction on the elements, comparing coefficients"]
        return []

    def _cited(self, step: Step) -> list[Line]:
        """The lemmas that a step cites or uses."""
        names = [x.keys["lemma"]["cite"] for x in step.walk() if x.rule == "cite"]
        used = [self.known.source(x.goal.poly) for x in step.walk() if x.rule == "known"]
        split = (x.keys["choice"].rpartition(".")[0] for x in step.walk() if x.rule == "split")
        used += [self.known.conclusions[x][0] for x in split if x in self.known.conclusions]
        names += [source.citation["cite"] for source in used if source.citation]
        return [[self.names[name]] for name in dict.fromkeys(names)]

    def _with_help(self, step: Step) -> Line:
        cited = self._cited(step)
        return [", with ", *joined(cited, last=" and ")] if cited else []

    def _origin(self, source: Source, *, in_full: bool = False) -> Line:
        if source.citation is None:
            return [_LONG.get(source.role, "the assumption of this case")]
        where = source.citation.get("where", {}) if in_full else {}
        changed = ((x, term) for x, term in where.items() if term != x != "of")
        terms = [[*inline(x), " := ", *inline(term)] for x, term in changed]
        if source.citation["cite"] in QUANTIFIERS:
            terms = [inline(where["at"])] if where else []
        return [self.names[source.citation["cite"]], *([" at ", *joined(terms)] if terms else [])]

    def _shown(self, p: Poly, strict: bool, goal: Goal, *, falling: bool = False) -> str:
        try:
            return abbreviated(
                self.known.text(p, strict, goal.context, falling=falling), self.short
            )
        except NoText:
            return ""

    def _is_goal(self, fact: Fact) -> bool:
        return self.known.source(fact.poly).role == "goal"

    def _assumed(self, step: Step, child: Step) -> list[Fact]:
        if step.rule == "cut":
            x = step.goal.context.atoms[step.keys["atom"]]
            ends, is_below = dict(child.goal.context.box)[x], child is step.children[0]
            end = ends.high if is_below else ends.low
            return [Fact((end.above - x) * (1 if is_below else -1), end.open)]
        option = step.goal.context.choices[step.keys["choice"]].options[step.children.index(child)]
        return [item for item in option if isinstance(item, Fact)]

    def _heading(self, step: Step, child: Step) -> Iterator[Part]:
        facts, goal = self._assumed(step, child), child.goal
        is_last = child is step.children[-1] and step.rule == "split"
        if is_last and facts and all(self.known.source(f.poly).citation for f in facts):
            yield Strong("Otherwise.")
            return
        conditions = [self._condition(f, goal) for f in facts if not self._is_goal(f)]
        if conditions:
            yield from (Strong("If"), " ", *joined(conditions, last=" and "), ".")
        for fact in filter(self._is_goal, facts):
            yield from (" " * bool(conditions), Strong("To show:"))
            text = self._shown(-fact.poly, not fact.strict, goal)
            yield from (" ", *inline(text), ".") if text else (" a part of the claim.",)

    def _condition(self, fact: Fact, goal: Goal) -> Line:
        for x in (x for x in fact.poly.atoms if x.word in ("symmetric", "singleton", "differ")):
            truth = " != ".join(x.args) or x.word
            return inline(truth if fact.strict else f"not ({truth})")
        text = self._shown(*fact, goal)
        return inline(text) if text else ["a condition of the claim holds"]

    def _row(self, term: list[Step], divisor: Product, goal: Goal) -> list[Line]:
        facts = [f.goal.poly for f in term if f.rule == "known"]
        times = prod((Product.of(f.goal.poly) for f in term if f.rule != "known"), start=UNIT)
        times = prod(map(self.known.scale, facts), start=times) / divisor
        texts = (
            self._shown(p, goal.context.facts[p.primitive], goal, falling=True) or "0 >= 0"
            for p in facts
        )
        sources = (self.known.source(p) for p in facts)
        origins = [[_SHORT[x.role]] if x.citation is None else self._origin(x) for x in sources]
        shown = joined(list(map(inline, texts)), " times ")
        return [
            shown,
            joined(origins),
            self._product(times, goal, _LONGEST_FACTOR) or ["a long factor"],
        ]

    def _term(self, term: list[Step], divisor: Product, goal: Goal) -> Line:
        value = prod((Product.of(f.goal.poly) for f in term), start=UNIT) / divisor
        unknowns: dict[Poly | str, int] = {
            p: n for p, n in value.powers.items() if isinstance(p, Poly) and has_unknowns(p)
        }
        plain = self._product(Product(Fraction(1), unknowns), goal, _LONGEST_TERM)
        otherwise = ["a multiple of ", *plain] if plain and unknowns else ["a term"]
        return self._product(value, goal, _LONGEST_TERM) or [*otherwise, " that is not negative"]

    def _product(self, value: Product, goal: Goal, longest: int) -> Line:
        try:
            text = abbreviated(value.text(goal.context, self.known.words), self.short)
        except NoText:
            return []
        return inline(text) if len(text) <= longest else []
