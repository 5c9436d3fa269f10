"""Edges: values of one declared variable at which the two sides of a comparison meet.

Hypotheses such as `q >= rho` or `x + y == 1` leave no room for a value that is merely guessed, and
a statement begins to fail at an edge. An edge is only a proposal: whoever uses it judges the case.
"""

from collections.abc import Container, Iterator
from contextlib import AbstractContextManager, nullcontext
from functools import lru_cache
from itertools import pairwise

from gmpy2 import mpq

from wcgverify.claims import work
from wcgverify.claims.case import Case, Reading
from wcgverify.claims.claim import Claim
from wcgverify.claims.reals import Undefined, Unknown, middle
from wcgverify.claims.syntax import Node
from wcgverify.claims.terms import term
from wcgverify.claims.variables import Variable
from wcgverify.model.psi import Multiset
from wcgverify.model.rationals import rounded, simplest_near, simplest_within

Sides = tuple[Node, Node]

LARGEST_ORDER = 5_000
"""Of a value that is proposed for one of the `orders`."""
_WORK_OF_A_PROPOSAL = 200_000  # A sum of a few thousand short terms.
_DIGITS_OF_AN_ORDER = 3  # The denominator of an exponent may be 1,000 at most.
_SECANTS = 12  # Few are needed, unless the sides only touch.
_DIGITS_OF_A_SECANT = 30  # Without rounding, each step would multiply the digits.
_MOST_BITS_OF_AN_EDGE = 4_000  # The first step is not rounded, unless it is longer than this.
_DIGITS_OF_A_TIE = (2, 6, 14)  # A short rational at these distances may be the very edge.
_FARTHEST = mpq(10) ** 300
_JUST_PAST = mpq(1, 1_000)  # Of the way to the next edge.
_PLACES_OF_ORDERS = {"^": (1,), "..": (0, 1), "root": (1,), "psi": (0,), "factorial": (0,)}


@lru_cache(maxsize=256)
def orders(claim: Claim) -> frozenset[Variable]:
    """The numbers in exponents, ends of ranges and the like. Large or long ones are costly."""
    names: set[str] = set()
    for node in (node for tree in claim.trees for node in tree.walk()):
        for place in _PLACES_OF_ORDERS.get(node.name or node.op, ()):
            names |= node.args[place].free
    return frozenset(x for x in claim.declared if x.kind == "number" and x.key in names)


def cheaply() -> AbstractContextManager[None]:
    """Within it, a costly evaluation raises `PastLimit`: a mere proposal is not worth it."""
    return work.series(work.Series(lambda: _WORK_OF_A_PROPOSAL, most=0))


def size_of(variable: Variable, case: Case) -> mpq:
    """The one number by which a value is varied: a multiset is scaled, and that is its load."""
    value = case.values[variable]
    size: mpq = value.load if variable.kind == "multiset" else value
    return size


def resized(claim: Claim, case: Case, variable: Variable, size: mpq) -> Case:
    """With the variable at that size, or as near it as its domain and its cost allow."""
    value = case.values[variable]
    if variable.kind == "number":
        return case.with_values({variable: fitted(claim, variable, size)})
    if not value.load:
        return case
    factor = max(size, mpq(0)) / value.load
    return case.with_values({variable: Multiset(tuple(x * factor for x in value.elements))})


def fitted(claim: Claim, variable: Variable, number: mpq) -> mpq:
    """A value near the number that lies in the variable's domain and is affordable."""
    is_order = variable in orders(claim)
    if is_order:
        number = max(mpq(-LARGEST_ORDER), min(number, mpq(LARGEST_ORDER)))
    if variable.domain == "naturals":
        return mpq(max(0, (number + mpq(1, 2)) // 1))
    if is_order and number.denominator > 10**_DIGITS_OF_AN_ORDER:
        return simplest_near(number, _DIGITS_OF_AN_ORDER)
    return number


@lru_cache(maxsize=1_024)
def adjustable(claim: Claim, tree: Node) -> list[tuple[Sides, Variable]]:
    """Each comparison in the tree that a case alone decides, with each variable that moves it."""
    chains = (x for x in tree.walk() if x.op == "compare" and x.args[0].kind == "number")
    pairs = dict.fromkeys(sides for chain in chains for sides in pairwise(chain.args))
    return [
        ((left, right), variable)
        for left, right in pairs
        if left.is_closed and right.is_closed
        for variable in claim.declared
        if not variable.is_of_a_game and variable.key in left.free | right.free
    ]


def edge(claim: Claim, case: Case, sides: Sides, variable: Variable) -> mpq | None:
    """Where secants lead from the variable's present size. Exact if the sides are linear in it."""

    def measured(size: mpq) -> tuple[mpq, mpq]:
        there = resized(claim, case, variable, size)
        with cheaply() if variable in orders(claim) else nullcontext():
            left, right = (middle(term(side)(Reading(there))) for side in sides)
        return size_of(variable, there), left - right

    start = size_of(variable, case)
    try:
        x0, y0 = measured(start)
        x1, y1 = measured(start + (1 if variable.domain == "naturals" else abs(start) / 8 or 1))
        for step in range(_SECANTS):
            if y0 == y1:
                return x1 if step else None
            guess = x1 - y1 * (x1 - x0) / (y1 - y0)
            if guess and not 1 / _FARTHEST < abs(guess) < _FARTHEST:
                return None
            if step or work.size(guess) > _MOST_BITS_OF_AN_EDGE:
                guess = simplest_near(rounded(guess, 2 * _DIGITS_OF_A_SECANT), _DIGITS_OF_A_SECANT)
            x0, y0 = x1, y1
            x1, y1 = measured(guess)
            if not y1:
                return x1
        ties = (measured(simplest_near(x1, digits)) for digits in _DIGITS_OF_A_TIE)
        return next((x for x, y in ties if not y), x1)
    except (Undefined, Unknown):
        return None


def around_edges(claim: Claim, case: Case, fixed: Container[Variable] = ()) -> Iterator[Case]:
    """The case with one variable moved: onto each of its edges, between them, and just past."""
    found: dict[Variable, set[mpq]] = {}
    for tree in claim.trees:
        for sides, variable in adjustable(claim, tree):
            size = None if variable in fixed else edge(claim, case, sides, variable)
            if size is not None:
                found.setdefault(variable, set()).add(size)
    for variable, edges in found.items():
        seen = {size_of(variable, case)}
        for size in _around(sorted(edges), is_whole=variable.domain == "naturals"):
            moved = resized(claim, case, variable, size)
            if size_of(variable, moved) not in seen:
                seen.add(size_of(variable, moved))
                yield moved


def _around(edges: list[mpq], *, is_whole: bool) -> Iterator[mpq]:
    if is_whole:
        yield from (x + step for x in edges for step in (-1, 0, 1))
        return
    first, last = edges[0], edges[-1]
    stretches = list(pairwise([first - abs(first) - 2, *edges, last + abs(last) + 2]))
    yield from (simplest_within(low, high) for low, high in stretches)
    yield from edges
    for low, high in stretches:
        step = (high - low) * _JUST_PAST
        yield from (simplest_within(low, low + step), simplest_within(high - step, high))
