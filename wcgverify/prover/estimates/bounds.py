"""One estimate: an atom of an inequality gives way to the bound that a fact puts on it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from wcgverify.kernel.proof.formulas import Choice, Fact, Formula, Quotient
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import ONE, ZERO, Atom, Poly
from wcgverify.kernel.proof.ranges import evident
from wcgverify.prover.core.tactics import (
    Proof,
    Stuck,
    Summand,
    Tactic,
    by,
    by_products,
    first,
    known,
    shown,
)
from wcgverify.prover.estimates.instances import Binding, Instance, instance
from wcgverify.prover.sampling.points import Points
from wcgverify.prover.terms.factoring import common_factor


@dataclass(frozen=True)
class Estimate:
    """multiplier·goal = slope·fact + rest, where the rest is free of the atom."""

    atom: Atom
    fact: Fact
    source: Instance
    multiplier: Poly
    slope: Poly
    rest: Poly


def concluded(source: Instance, points: Points) -> list[Fact]:
    """The facts of the one option that the points leave."""
    left = source.options
    # As a rule, the last option is a lemma's statement, and the others deny its hypotheses.
    if source.citation and all(map(points.miss, left[:-1])):
        left = left[-1:]
    elif len(left) > 1:
        left = tuple(option for option in left if not points.miss(option))
    return [item for item in left[0] if isinstance(item, Fact)] if len(left) == 1 else []


def estimates(
    goal: Goal, atoms: frozenset[Atom], fact: Fact, source: Instance, points: Points
) -> Iterator[Estimate]:
    """Those that lower the goal, and leave it true, at each of the points."""
    for x in sorted(atoms & fact.poly.atoms):
        line, powers = fact.poly.powers_of(x), goal.poly.powers_of(x)
        is_allowed = len(line) == 2 and points.allow(goal.poly, powers, *line)
        if is_allowed and (found := signed_estimate(goal, x, fact, source, points)):
            yield found


def signed_estimate(
    goal: Goal, x: Atom, fact: Fact, source: Instance, points: Points
) -> Estimate | None:
    """If the fact, which is linear in x, bounds it from the side that the goal needs."""
    multiplier, slope, rest = _divided(goal.poly, x, fact.poly, fact.poly.powers_of(x)[1])
    sign = next((s for s in (1, -1) if points.meet(multiplier * s, True)), 0)
    if sign and points.meet(slope * sign, False):
        return Estimate(x, fact, source, multiplier * sign, slope * sign, rest * sign)
    return None


def _divided(p: Poly, x: Atom, fact: Poly, pivot: Poly) -> tuple[Poly, Poly, Poly]:
    """Long division without fractions, with the least multiplier."""
    multiplier, slope, rest = ONE, ZERO, p
    while x in rest.atoms:
        *lower, leading = rest.powers_of(x)
        a, c = common_factor([pivot, leading])[1]
        term = c * Poly.of(x) ** (len(lower) - 1)
        multiplier, slope, rest = multiplier * a, slope * a + term, rest * a - term * fact
    return multiplier, slope, rest


def by_estimate(goal: Goal, estimate: Estimate, show: Tactic, show_rest: Tactic) -> Proof:
    """The parts are shown first, where the opposite of the goal is not yet among the facts."""

    def factor(p: Poly, strict: bool, tactic: Tactic) -> tuple[Poly, Tactic]:
        return p, shown(goal, p, strict, tactic)

    def terms(by_fact: bool) -> list[Summand]:
        rest = [factor(estimate.rest, goal.strict and not by_fact, show_rest)]
        step = [(estimate.fact.poly, known), factor(estimate.slope, by_fact, show)]
        opposite = [(-goal.poly, known), factor(estimate.multiplier, True, show)]
        if not goal.strict:
            return [opposite, step, rest] if estimate.rest.terms else [opposite, step]
        return [step, opposite, rest] if by_fact else [rest, opposite, step]

    for by_fact in (True, False) if goal.strict and estimate.fact.strict else (False,):
        with suppress(Stuck):
            closing = partial(by_products, terms=terms(by_fact))
            return by(goal, "contradiction", _using(estimate.source, estimate.fact, show, closing))
    raise Stuck(goal)


def by_instance(goal: Goal, source: Instance | None, points: Points, show: Tactic) -> Proof:
    """The goal is what the instance concludes."""
    fact = Fact(goal.poly.primitive, goal.strict)
    if source is None or fact not in concluded(source, points):
        raise Stuck(goal)
    terms: list[Summand] = [[(fact.poly, known)], [(-fact.poly, known)]]
    closing = partial(by_products, terms=terms if goal.strict else terms[::-1])
    return by(goal, "contradiction", _using(source, fact, show, closing))


def by_raising(goal: Goal, root: Atom, points: Points, show: Tactic) -> Proof:
    """Compare a root with its bound by their powers."""
    other, *slope = goal.poly.primitive.powers_of(root)
    for sign in (1, -1) if len(slope) == 1 and "root-order" in goal.context.theorems else ():
        if evident(slope[0] * sign, True):
            bound = Quotient(other * -sign) if slope[0] * sign == ONE else None
            ends = (bound or Quotient(other * -sign, (slope[0] * sign,)), Quotient.of(root))
            binding: Binding = {"n": root.args[1], **dict(zip("xy", ends[::sign], strict=True))}
            return by_instance(goal, instance(goal.context, "root-order", binding), points, show)
    raise Stuck(goal)


def by_cases(goal: Goal, label: str, points: Points, show: Tactic, then: Tactic) -> Proof:
    """Go on in each option of a choice that the points meet. The others are absurd."""

    def absurd(g: Goal, option: Formula) -> Proof:
        return by(g, "contradiction", partial(_absurd, option=option, before=goal, show=show))

    options = goal.context.choices[label].options
    cases = (partial(absurd, option=x) if points.miss(x) else then for x in options)
    return by(goal, "split", *cases, choice=label)


def _using(source: Instance, fact: Fact, show: Tactic, then: Tactic) -> Tactic:
    """Reach a contradiction by `then` once the fact is known: the other options are absurd."""

    def split(goal: Goal) -> Proof:
        if not source.choice:
            return then(goal)
        cases = (
            then if fact in option else partial(_absurd, option=option, before=goal, show=show)
            for option in source.options
        )
        return by(goal, "split", *cases, choice=source.choice)

    return (lambda g: by(g, "cite", split, lemma=source.citation)) if source.citation else split


def _absurd(goal: Goal, option: Formula, before: Goal, show: Tactic) -> Proof:
    def against(g: Goal, fact: Fact) -> Proof:
        proof = show(Goal(before.context, -fact.poly, not fact.strict))
        terms: list[Summand] = [[(fact.poly, known)], [(-fact.poly, lambda _: proof)]]
        return by_products(g, terms if fact.strict else terms[::-1])

    def in_turn(g: Goal, choice: Choice) -> Proof:
        label = next(name for name, other in g.context.choices.items() if other == choice)
        cases = (partial(_absurd, option=x, before=before, show=show) for x in choice.options)
        return by(g, "split", *cases, choice=label)

    ways = (
        partial(against, fact=x) if isinstance(x, Fact) else partial(in_turn, choice=x)
        for x in option
    )
    return first(goal, ways)
