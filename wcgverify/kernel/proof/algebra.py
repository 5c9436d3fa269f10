"""The rules of ordered fields. Like every rule, each turns a goal into goals that imply it."""

from math import prod

from wcgverify.kernel.document import require, show
from wcgverify.kernel.proof.formulas import fact
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import ONE, ZERO, Atom, Poly
from wcgverify.kernel.proof.ranges import WHOLE, End, Range, evident, range_of


def is_evident(goal: Goal) -> bool:
    return evident(goal.poly.primitive, goal.strict, goal.context.box)


def is_known(goal: Goal) -> bool:
    strict = goal.context.facts.get(goal.poly.primitive)
    return strict is not None and strict >= goal.strict


def square(goal: Goal, of: Poly) -> list[Goal]:
    require(goal.poly == of * of and not goal.strict, "the goal is not that square")
    return []


def products(goal: Goal, terms: list[list[Poly]]) -> list[Goal]:
    """The goal is a sum of products of factors ≥ 0. If it is strict, so is the first product."""
    total = Poly.dot((prod(factors, start=ONE), ONE) for factors in terms)
    require(terms and total.primitive == goal.poly.primitive, "the products miss the goal")
    return [
        Goal(goal.context, factor, goal.strict and i == 0)
        for i, factors in enumerate(terms)
        for factor in factors
    ]


def contradiction(goal: Goal) -> list[Goal]:
    return [Goal(goal.context.assume("opposite", fact(-goal.poly, not goal.strict)), ZERO, True)]


def split(goal: Goal, choice: str) -> list[Goal]:
    require(choice in goal.context.choices, f"there is no choice named {show(choice)}")
    options = goal.context.choices[choice].options
    return [Goal(goal.context.assume(choice, f), goal.poly, goal.strict) for f in options]


def cut(goal: Goal, atom: Atom, at: Poly) -> list[Goal]:
    """The atom is at most `at`, or above it. A whole number above another is so by 1 or more."""
    low, high = range_of(atom, goal.context.box)
    whole = atom.word in WHOLE and not at.atoms and at.constant.denominator == 1
    beyond = End(at + 1) if whole else End(at, open=True)
    return [_within(goal, atom, Range(low, End(at))), _within(goal, atom, Range(beyond, high))]


def bound(goal: Goal, atom: Atom, by: Poly, strict: bool) -> list[Goal]:
    """Show an inequality that is linear in the atom, and make it an end of the atom's range."""
    box, parts = goal.context.box, by.powers_of(atom)
    require(len(parts) == 2, "a bound is not linear in its atom")
    (rest, slope), (low, high) = parts, range_of(atom, box)
    if evident(slope, True, box):
        low = End(-rest, slope, strict)
    else:
        require(evident(-slope, True, box), "the slope of a bound has no evident sign")
        high = End(rest, -slope, strict)
    return [Goal(goal.context, by, strict), _within(goal, atom, Range(low, high))]


def _within(goal: Goal, atom: Atom, ends: Range) -> Goal:
    others = [x for end in ends for x in end.above.atoms | end.below.atoms]
    require(all(x.rank < atom.rank for x in others), "a bound mentions a later atom")
    return Goal(goal.context.with_range(atom, ends), goal.poly, goal.strict)
