"""The words for one fact, citation, case or factor of a proof."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import prod
from typing import Self

from wcgverify.kernel.proof.citations import QUANTIFIERS
from wcgverify.kernel.proof.formulas import Fact, Formula
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import Poly
from wcgverify.prover.linear.columns import has_unknowns
from wcgverify.prover.terms.trees import NoText
from wcgverify.report.documents.proofs.abbreviations import Abbreviations, abbreviated
from wcgverify.report.documents.proofs.algebra import Product, narrowed_ends
from wcgverify.report.documents.proofs.knowledge import (
    FAILING,
    Knowledge,
    Role,
    Source,
    is_of_claim,
)
from wcgverify.report.documents.proofs.letters import Letters
from wcgverify.report.documents.proofs.parts import Part, display, inline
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
_FLAGS = ("symmetric", "singleton", "differ")
"""Atoms that are 1 if their name is true, and 0 if not."""
_SHORT = {"goal": "supposition", "hypothesis": "hypothesis", "definition": "definition"}
_SHORT |= {"supposed": "supposition", "shown": "above"}
_LONG = {"goal": "what is supposed", "supposed": "what is supposed", "shown": "what was shown"}
_LONG |= {"hypothesis": "a hypothesis", "definition": "the definition of the root"}


@dataclass(frozen=True)
class Phrases:
    known: Knowledge
    names: Mapping[str, Inline]
    """How each axiom and lemma is referred to."""
    short: Abbreviations = field(default_factory=dict)
    letters: Letters = field(default_factory=Letters)

    def _inline(self, text: str) -> list[Inline]:
        return inline(self.letters.put_in(text))

    def _display(self, text: str) -> Iterator[Part]:
        return display(self.letters.put_in(text))

    def _citing(self, step: Step) -> Self:
        before, after = step.goal.context, step.children[0].goal.context
        return replace(self, known=self.known.citing(before, step.keys["lemma"], after))

    def _entering(self, step: Step, child: Step) -> Self:
        if step.rule == "cite":
            return self._citing(step)
        if step.rule != "split":
            return self
        contexts = step.goal.context, child.goal.context
        return replace(self, known=self.known.entering(step.keys["choice"], *contexts))

    def _uses(self, step: Step, *roles: Role) -> bool:
        """Whether it rests on a fact that has one of these roles."""
        if step.rule == "known":
            return self.known.source(step.goal.poly).role in roles
        if step.rule == "contradiction":  # It assumes the opposite of its goal for itself.
            inside = replace(self, known=self.known.setting_aside(-step.goal.poly))
            return inside._uses(step.children[0], *roles)
        return any(self._entering(step, child)._uses(child, *roles) for child in step.children)

    def reaches_goal(self, step: Step) -> bool:
        """Otherwise it shows that its case cannot occur."""
        if not step.goal.poly.terms:
            return self._uses(step, *FAILING)
        return step.rule != "contradiction" or (-step.goal.poly).primitive in step.facts

    def _naming(self, step: Step) -> Iterator[Part]:
        """Introduce the player or the profile that a citation brings."""
        citation, known = step.keys["lemma"], step.goal.context.variables
        for name in step.children[0].goal.context.variables.keys() - known:
            if self.known.opens_failure(citation, step.goal.context):
                yield from (" Suppose that the claim fails at ", *self._inline(name), ".")
                continue
            yield from (" Let ", *self._inline(name))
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
            if not step.goal.poly.atoms:
                return ["is true"]
            reason = "holds on the ranges of its variables"
            if "square" in step.rules:
                reason = "holds by the sign of a square and the ranges of its variables"
            if "cut" in step.rules:
                reason += ", piece by piece"
            ends = list(map(self._inline, narrowed_ends(step.goal)))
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

    def with_help(self, step: Step) -> Line:
        cited = self._cited(step)
        return [", with ", *joined(cited, last=" and ")] if cited else []

    def _origin(self, source: Source, *, in_full: bool = False) -> Line:
        if source.citation is None:
            return [_LONG.get(source.role, "what is known in this case")]
        where = source.citation.get("where", {}) if in_full else {}
        marked = {x: self.letters.marked(term) for x, term in where.items() if x != "of"}
        changed = ((x, term) for x, term in marked.items() if term not in (x, f"${x}"))
        terms = [[*inline(x), " := ", *self._inline(term)] for x, term in changed]
        if source.citation["cite"] in QUANTIFIERS:
            terms = [self._inline(where["at"])] if where else []
        return [self.names[source.citation["cite"]], *([" at ", *joined(terms)] if terms else [])]

    def _shown(self, p: Poly, strict: bool, goal: Goal, *, falling: bool = False) -> str:
        if len(p.terms) == 1 and (flags := [x for x in p.atoms if x.word in _FLAGS]):
            truth = " != ".join(flags[0].args) or flags[0].word
            if (p.primitive == Poly.of(flags[0])) == strict:
                return truth if strict else f"not ({truth})"
        try:
            return abbreviated(
                self.known.text(p, strict, goal.context, falling=falling), self.short
            )
        except NoText:
            return ""

    def _aims(self, step: Step, child: Step) -> list[Fact]:
        """What an option of the claim's failure leaves to be refuted."""
        if not is_of_claim(step.keys.get("choice", "")):
            return []
        return [fact for fact in self._assumed(step, child) if fact in self.known.aims]

    def _assumed(self, step: Step, child: Step) -> list[Fact]:
        if step.rule == "cut":
            x = step.goal.context.atoms[step.keys["atom"]]
            ends, is_below = dict(child.goal.context.box)[x], child is step.children[0]
            end = ends.high if is_below else ends.low
            return [Fact((end.above - x) * (1 if is_below else -1), end.open)]
        return [item for item in _option(step, child) if isinstance(item, Fact)]

    def _heading(self, step: Step, child: Step, told: list[Step]) -> Iterator[Part]:
        """`told` holds the children of the step that are told."""
        facts, goal = self._assumed(step, child), child.goal
        _, concluded = self.known.conclusion(step.keys.get("choice", "")) or (None, set())
        if child is step.children[-1] and facts and all(p in concluded for p, _ in facts):
            # The lemma's conclusion is not an assumption: it holds where no earlier case does.
            match [_option(step, earlier) for earlier in told[:-1]]:
                case [(Fact(p, strict),)]:
                    facts = [Fact(-p, not strict)]
                case _:
                    yield Strong("Otherwise.")
                    return
        aims = self._aims(step, child)
        conditions = [self._condition(f, goal) for f in facts if f not in aims]
        if conditions:
            yield from (Strong("If"), " ", *joined(conditions, last=" and "), ".")
        for fact in aims:
            yield from (" " * bool(conditions), Strong("To show:"))
            text = self._shown(-fact.poly, not fact.strict, goal)
            yield from (" ", *self._inline(text), ".") if text else (" a part of the claim.",)

    def _condition(self, fact: Fact, goal: Goal) -> Line:
        text = self._shown(*fact, goal)
        return self._inline(text) if text else ["a condition that is not printed here holds"]

    def _row(self, term: list[Step], divisor: Product, goal: Goal) -> list[Line]:
        facts = [f.goal.poly for f in term if f.rule == "known"]
        times = prod((Product.of(f.goal.poly) for f in term if f.rule != "known"), start=UNIT)
        scales = (self.known.scale(p, goal.context) for p in facts)
        times = prod(scales, start=times) / divisor
        texts = (self._shown(p, goal.context.facts[p.primitive], goal, falling=True) for p in facts)
        sources = (self.known.source(p) for p in facts)
        origins = [
            [_SHORT.get(x.role, "this case")] if x.citation is None else self._origin(x)
            for x in sources
        ]
        shown = joined([self._inline(text) if text else ["a bound"] for text in texts], " times ")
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
        return self._inline(text) if len(text) <= longest else []


def _option(split: Step, child: Step) -> Formula:
    return split.goal.context.choices[split.keys["choice"]].options[split.children.index(child)]
