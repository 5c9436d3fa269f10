"""The steps of one case as sentences. Routine algebra is named, and not printed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import prod
from typing import Any

from wcgverify.kernel.proof.binders import free
from wcgverify.kernel.proof.formulas import Fact, Quotient
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import ONE, Poly
from wcgverify.kernel.proof.shares import coefficient_in
from wcgverify.prover.linear.columns import has_unknowns
from wcgverify.prover.terms.atoms import symbolic_atoms
from wcgverify.prover.terms.text import unmarked, value_text
from wcgverify.prover.terms.trees import NoText
from wcgverify.report.documents.proofs.abbreviations import abbreviated
from wcgverify.report.documents.proofs.algebra import Product, narrowed_ends, weakest
from wcgverify.report.documents.proofs.knowledge import Role, is_of_claim
from wcgverify.report.documents.proofs.parts import Part, paragraphs
from wcgverify.report.documents.proofs.phrases import UNIT, Phrases
from wcgverify.report.documents.proofs.shares import Resource, others_line, share_inequality
from wcgverify.report.documents.proofs.steps import Step
from wcgverify.report.typesetting.blocks import (
    Line,
    Strong,
    Table,
    joined,
    plain_lines,
)

_LONGEST_ROUTINE = 110
"""In characters. A longer inequality that needs only algebra is not printed."""
_FEW_CASES = 2
_BY_RESOURCES = {"resources", "unit-resources"}
_BY_TERMS = {*_BY_RESOURCES, "players"}


@dataclass(frozen=True)
class Narrator(Phrases):
    stated: Poly | None = None
    """The inequality that the reader has last been told to expect."""

    def directly(self, step: Step, *, is_single: bool) -> Iterator[Part]:
        """`is_single` says that the reader has just seen the statement as one inequality."""
        aims = [p for p in step.goal.context.facts if self.known.source(p).role == "goal"]
        yield from replace(self, stated=-aims[0] if is_single and aims else None).tell(step)

    def by_contradiction(self, step: Step) -> Iterator[Part]:
        yield " Suppose that the claim fails"
        if supposed := self._conditions(step, "goal", "needed"):
            yield from (", so that ", *joined(supposed, last=" and "))
        yield "."
        yield from self._supposing.tell(step)

    def _conditions(self, step: Step, *roles: Role) -> list[Line]:
        """The facts in these roles that the step takes from its context."""
        facts = (Fact(*item) for item in step.goal.context.facts.items() if item[0] in step.facts)
        used = (fact for fact in facts if self.known.source(fact.poly).role in roles)
        return [self._condition(fact, step.goal) for fact in used]

    def tell(self, step: Step) -> Iterator[Part]:
        """Go on from a goal that the reader knows."""
        if self._conditions(step, "needed"):
            yield from self.by_contradiction(step)
        elif step.goal.poly.terms and (reason := self._routine(step)):
            yield from (" This ", *reason, ".")
        elif step.rule == "bound" and self._uses(step.children[0], "goal"):
            yield self._supposition
            yield from self._supposing.tell(step)
        elif step.rule == "cite":
            citation, context = step.keys["lemma"], step.goal.context
            if citation["cite"] == "for-every" and self.known.opens_failure(citation, context):
                yield self._supposition
            yield from self._naming(step)
            yield from self._citing(step).tell(step.children[0])
        elif step.rule == "contradiction":
            aiming = replace(self, known=self.known.aiming_at(step.goal))
            yield from replace(aiming, stated=step.goal.poly.primitive).tell(step.children[0])
        elif step.rule in ("split", "cut"):
            yield from self._cases(step)
        elif step.rule == "bound":
            yield from self.tell(step.children[1])
        elif step.rule in _BY_RESOURCES:
            yield from self._resources(step)
        elif step.rule == "players":
            yield from (" Its terms are sums over the players, so take one, ",)
            yield from (*self._inline(step.keys["name"]), ".")
            yield from self._prove(" To show:", step.children[0])
        elif step.rule == "products":
            yield from (self._sum if step.goal.poly.terms else self._contradiction)(step)
        else:
            yield from (" The rest is algebra", *self.with_help(step), ".")

    def _prove(self, lead: str, step: Step) -> Iterator[Part]:
        """State a goal, unless it is the one in view, and go on from it."""
        p = step.goal.poly.primitive
        text = self._shown(p, step.goal.strict, step.goal)
        if p == self.stated:
            yield from self.tell(step)
        elif (
            step.rule == "evident" and len(text) > _LONGEST_ROUTINE and (weak := weakest(step.goal))
        ):
            corner, reduced = weak
            yield f"{lead} an inequality that is hardest to meet at "
            yield from joined(
                [self._inline(f"{x} == {value}") for x, value in corner], last=" and "
            )
            yield from replace(self, stated=None)._prove(
                ". There it is", replace(step, goal=reduced)
            )
        elif step.is_algebra and not 0 < len(text) <= _LONGEST_ROUTINE:
            yield from (f"{lead} a polynomial inequality, which ", *self._routine(step), ".")
        elif text and (step.is_algebra or step.rule == "known"):
            yield from (f"{lead} ", *self._inline(text), ", which ", *self._routine(step), ".")
        else:
            yield from (lead, *self._display(text))
            yield from replace(self, stated=p).tell(step)

    def _cases(self, step: Step) -> Iterator[Part]:
        real = [child for child in step.children if self._entering(step, child).reaches_goal(child)]
        if is_of_claim(step.keys.get("choice", "")) and not self.known.aims:
            real = step.children  # The reader has supposed that one of them holds, not which.
        excluded = [child for child in step.children if child not in real]
        if not real:
            yield from (" This case cannot occur", *self.with_help(step), ".")
            return
        helps = _distinct([line for child in excluded for line in self._cited(child)])
        if helps and all(self._entering(step, x)._needs_only_ranges(x) for x in real):
            yield from (" This follows from ", *joined(helps, last=" and "), ".")
            return
        if helps:
            lead = " Degenerate cases are excluded by "
            if self.known.conclusion(step.keys.get("choice", "")):
                lead = " One hypothesis of what is cited below holds by "
            yield from (lead, *joined(helps, last=" and "), ".")
        for child in real:
            inside = self._entering(step, child)
            if len(real) > 1:
                yield None
                yield from inside._heading(step, child, real)
                aims = self._aims(step, child)
                known = inside.known.told(p for p, _ in self._assumed(step, child))
                inside = replace(inside, known=known, stated=-aims[0].poly if aims else self.stated)
            yield from inside.tell(child)

    def _needs_only_ranges(self, step: Step) -> bool:
        """It uses no fact but the opposite of the goal."""
        is_plain = step.is_algebra or step.rules <= {"products", "known", "evident"}
        return is_plain and all(self.known.source(p).role == "goal" for p in step.facts)

    def _sum(self, step: Step) -> Iterator[Part]:
        """The goal is a sum of products."""
        terms = step.terms()
        if any(factor.rule == "known" for term in terms for factor in term):
            yield from self._combination(terms, step.goal.poly, UNIT, step.goal)
            return
        harder = [factor for term in terms for factor in term if not factor.is_algebra]
        for factor in harder:
            lead = "Without the common factor, this is" if len(terms) == 1 else "One part of it is"
            if len(terms) > 1 and len(harder) == 1:
                lead = "Terms that are not negative aside, this is"
            yield from self._prove(f" {lead}", factor)

    def _contradiction(self, step: Step) -> Iterator[Part]:
        """Products that add up to zero. That of the goal's opposite moves to the other side."""
        terms = step.terms()
        if (steps := _lemma_and_rest(terms)) is not None:
            yield from self._in_two_steps(*steps)
            return
        for term in sorted(terms, key=lambda t: all(-f.goal.poly != self.stated for f in t)):
            known = [f for f in term if f.rule == "known"]
            if len(known) == 1 and self.known.source(known[0].goal.poly).role == "goal":
                aim, rest = -known[0].goal.poly, [other for other in terms if other is not term]
                others = (f for x in terms for f in x if f is not known[0])
                if any(self._uses(factor, "goal") for factor in others):
                    break  # Used twice, the failure cannot move to the other side.
                if len(term) == len(rest) == len(rest[0]) == 1 and rest[0][0].rule != "known":
                    yield from self._prove(" It suffices to show", rest[0][0])
                    return
                factors = (Product.of(f.goal.poly) for f in term if f is not known[0])
                if aim.primitive != self.stated:
                    strict = not step.goal.context.facts[known[0].goal.poly.primitive]
                    yield from (
                        " It suffices to show",
                        *self._display(self._shown(aim, strict, step.goal)),
                    )
                divisor, own = prod(factors, start=UNIT), [f for f in term if f is not known[0]]
                yield from self._combination(rest, aim, divisor, step.goal, own)
                return
        factors_ = [factor for term in terms for factor in term if factor.goal.poly.atoms]
        supposing = self._supposing
        yield self._supposition
        if len(terms) == len(factors_) == 2:
            yield from supposing._prove(" Then", factors_[0])
            yield from supposing._prove(" But the opposite is", factors_[1])
        else:
            yield from supposing._combination(terms, None, UNIT, step.goal)

    @property
    def _supposition(self) -> str:
        """What the reader must be told before the opposite of a goal is used."""
        goals = {p for p, source in self.known.sources.items() if source.role == "goal"}
        if not goals:
            return ""
        is_claim = goals <= {fact.poly for fact in self.known.aims}
        return " Suppose that the claim fails." if is_claim else " Suppose not."

    @property
    def _supposing(self) -> "Narrator":
        return replace(self, known=self.known.supposing(), stated=None)

    def _in_two_steps(self, lemma: Step, rest: Step) -> Iterator[Part]:
        yield self._supposition
        supposing = self._supposing
        yield from (None, *supposing._prove("We show", lemma), None)
        known = supposing.known.having(lemma.goal.poly)
        yield from replace(supposing, known=known).tell(rest.children[0])

    def _combination(
        self,
        terms: list[list[Step]],
        aim: Poly | None,
        divisor: Product,
        goal: Goal,
        of_divisor: Sequence[Step] = (),
    ) -> Iterator[Part]:
        """divisor·aim is the sum of the terms: multiples of facts, and a remainder."""
        divisor = divisor * self.known.scale(aim, goal.context) if aim else divisor
        cited = [term for term in terms if any(f.rule == "known" for f in term)]
        left = [term for term in terms if term not in cited]
        aside = [f for term in cited for f in term if f.rule != "known"]
        rests = [f for term in left for f in term if not f.is_algebra]
        if len(cited) == 1 and aim and (len(left) <= 1 or not rests):
            yield from self._estimate(cited[0], aim, left, divisor, goal)
            aside += [] if _is_one_factor(left) else rests
        elif cited:
            yield " Multiply and add:"
            rows = [self._row(term, divisor, goal) for term in cited]
            yield Table([["Inequality"], ["From"], ["Times"]], rows)
            yield "The sum is absurd" if aim is None else "The sum is what was to be shown"
            if aim is None and any(f.rules & _BY_TERMS for f in rests):
                yield " once one more inequality is added"
            if aim and left:
                yield ", with "
                yield from joined([self._term(term, divisor, goal) for term in left], last=" and ")
                yield " to spare"
                ends = [x for t in left for f in t if f.is_algebra for x in narrowed_ends(f.goal)]
                yield from (", as here ", *joined(list(map(self._inline, ends)))) if ends else ()
            yield "."
            aside += rests
        yield from self._signs([*aside, *of_divisor])

    def _estimate(
        self, term: list[Step], aim: Poly, left: list[list[Step]], divisor: Product, goal: Goal
    ) -> Iterator[Part]:
        facts = [f.goal for f in term if f.rule == "known"]
        if not left and len(facts) == 1:
            origin = self._origin(self.known.source(facts[0].poly), in_full=True)
            is_same = facts[0].poly.primitive == aim.primitive
            yield from (" This is " if is_same else " This is a multiple of ", *origin, ".")
            return
        for fact in facts:
            origin = self._origin(self.known.source(fact.poly), in_full=True)
            text = self._shown(fact.poly, goal.context.facts[fact.poly.primitive], goal)
            yield from (
                " By ",
                *origin,
                ": ",
                *(self._inline(text) if text else ["a bound holds"]),
                ".",
            )
        rest = Poly.dot((prod((f.goal.poly for f in t), start=ONE), ONE) for t in left)
        gone = sorted((aim.atoms & facts[0].poly.atoms) - rest.atoms, key=_eliminated_first)
        lead: Line = [" Using it"]
        if gone and gone[0].word not in ("log+", "log-", "all"):
            text = abbreviated(value_text(Quotient.of(gone[0])), self.short)
            lead = [" Eliminating ", *self._inline(text), " with it"]
        yield from lead
        if _is_one_factor(left):
            yield from self._prove(" leaves", left[0][0])
        elif len(left) == 1:
            yield from (" leaves ", *self._term(left[0], divisor, goal), " to spare.")
        else:
            yield " leaves only terms that are not negative."

    def _signs(self, factors: list[Step]) -> Iterator[Part]:
        harder = [factor for factor in factors if not factor.is_algebra]
        for factor in (f for f in harder if f.rules & _BY_TERMS):
            yield from self._prove(" It remains to show", factor)
        cited = [line for f in harder if not f.rules & _BY_TERMS for line in self._cited(f)]
        if cited := _distinct(cited):
            yield from (" The signs of the factors follow from ", *joined(cited, last=" and "), ".")

    def _resources(self, step: Step) -> Iterator[Part]:
        telling = [child for child in step.children if child.goal.poly.terms] or step.children
        top = Resource.of(telling[-1].goal).order
        parts = list(self._kinds_of_resource(step, top))
        argument = " ".join(plain_lines(paragraphs(parts)))
        kind = "sums" if any(map(coefficient_in, step.goal.poly.atoms)) else "maxima"
        yield f" Its terms are {kind} over the resources, so take one with the latency "
        yield from self._inline({"0": "1", "1": "x"}.get(top, f"x^{top}"))
        yield from others_line(step.goal, step.rule == "unit-resources", argument, self.letters)
        if step.counts_players:
            yield from (" It has at most ", *self._inline("N"), " users, none heavier than ")
            yield from (*self._inline("W"), ".")
        yield from parts

    def _users(self, step: Step, seats: set[tuple[str, str]]) -> str:
        return unmarked(self.letters.put_in(Resource.of(step.goal).users(seats)))

    def _kinds_of_resource(self, step: Step, top: str) -> Iterator[Part]:
        """The highest degree is told. The cases that cite the same lemmas are told once."""
        highest = [x for x in step.children if Resource.of(x.goal).order == top]
        unequal = [x for x in highest if x.goal.poly.terms]
        told = [x for x in unequal if not x.is_algebra] or unequal
        alike: dict[object, list[Step]] = {}
        for child in told:
            key = repr(self._cited(child)) if len(told) > _FEW_CASES else child.goal.poly
            alike.setdefault(key, []).append(child)
        seats = {seat for x in highest for seat in Resource.of(x.goal).seats}
        for player in sorted({player for player, _ in seats} - free(step.goal.poly)):
            if not step.goal.context.moves:
                yield from (" Single out any player ", *self._inline(player), ".")
        for first, *others in alike.values():
            heading = f"Used by {self._users(first, seats)}:" if seats else "To show:"
            yield from (None, Strong(heading))
            try:
                yield from self._display(share_inequality(step, first, self.known))
            except NoText:
                yield from self._display("")
            yield from replace(self, stated=first.goal.poly).tell(first)
            if others:
                users = "; or by ".join(self._users(x, seats) for x in others)
                yield f" Likewise if it is used by {users}."
        rest = [x for x in step.children if x not in told]
        if not told:
            yield " The two sides get equal shares."
        if unequal := [x for x in rest if x.goal.poly.terms]:
            yield from (None, "The other cases")
            if top == "j" and any(x not in highest for x in unequal):
                yield ", constant latencies among them,"
            if any(x.takes_elements_apart for x in unequal):
                yield " are in the certificate."
            else:
                cited = _distinct([line for child in unequal for line in self._cited(child)])
                yield from (" need only ", *joined([["algebra"], *cited], last=" and "), ".")
        elif told:
            yield " In the other cases the shares are equal."


def _lemma_and_rest(terms: list[list[Step]]) -> tuple[Step, Step] | None:
    """If an inequality is shown first, and the contradiction is then reached with its help."""
    steps = [step for term in terms for step in term]
    if len(steps) != 2 or len(terms) != 2 or any(step.rule == "known" for step in steps):
        return None
    lemma, rest = sorted(steps, key=lambda x: (x.rule == "contradiction", len(list(x.walk()))))
    return (lemma, rest) if rest.rule == "contradiction" else None


def _is_one_factor(terms: list[list[Step]]) -> bool:
    return [len(term) for term in terms] == [1]


def _distinct(lines: list[Line]) -> list[Line]:
    return [line for i, line in enumerate(lines) if line not in lines[:i]]


def _eliminated_first(x: Any) -> tuple[bool, bool, str]:
    p = Poly.of(x)
    return not symbolic_atoms(p), not has_unknowns(p), x
