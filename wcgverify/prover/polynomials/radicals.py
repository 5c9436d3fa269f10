"""Getting rid of a root r of a known order n, for which the kernel knows only that rⁿ = x.

The equation brings the goal down to a·r ≥ c, and that follows from aⁿ·x ≥ cⁿ if a ≥ 0. Likewise,
c ≥ a·r follows from cⁿ ≥ aⁿ·x if c ≥ 0. So √(p² + r²)·√(q² + s²) ≥ pq + rs becomes a polynomial.
Where there is room to spare, it is simpler to put the root of a number between two fractions.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from gmpy2 import iroot

from wcgverify.kernel.proof.formulas import Fact
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import ZERO, Atom, Poly
from wcgverify.kernel.proof.ranges import range_of
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import (
    Proof,
    Summand,
    Tactic,
    against,
    by,
    by_products,
    known,
    leaf,
    shown,
)
from wcgverify.prover.terms.atoms import resource_words
from wcgverify.prover.terms.trees import positive_and_negative

MAX_ORDER = 6
_STEPS = 10**6
"""The fractions around the root of a number have this denominator."""


def suits(goal: Goal) -> bool:
    """Beside sums over resources, a linear program gives the shorter proof."""
    return bool(_roots(goal)) and not resource_words(goal.poly)


def attempts(goal: Goal, prover: Prover) -> Iterator[Tactic]:
    """A root that stands under another comes later, since its name is shorter."""
    root = max(_roots(goal), key=lambda x: (len(x), x))
    powers = goal.poly.powers_of(root)
    if not root.args[0].above.atoms and not root.args[0].below.atoms:
        yield partial(_enclosed, root=root, show=prover.show)
    if len(powers) > _order(root) and not root.args[0].factors:
        yield partial(_reduced, root=root, show=prover.show)
    elif len(powers) == 2:
        for is_above in (True, False):
            yield partial(_raised, root=root, is_above=is_above, show=prover.show)


def _order(root: Atom) -> int:
    return int(root.args[1].constant)


def _equation(root: Atom) -> Poly:
    """It is 0, and a context has it as a fact with either sign."""
    x = root.args[0]
    equation: Poly = Poly.of(root) ** _order(root) * x.below - x.above
    return equation


def _roots(goal: Goal) -> list[Atom]:
    roots = (x for x in goal.poly.atoms if x.word == "root" and not x.args[1].atoms)
    small = (x for x in roots if _order(x) <= MAX_ORDER)
    unbounded = (x for x in small if not range_of(x, goal.context.box).high.below.terms)
    return [x for x in unbounded if _equation(x).primitive in goal.context.facts]


def _enclosed(goal: Goal, root: Atom, show: Tactic) -> Proof:
    x, n, equation = root.args[0], _order(root), _equation(root)
    steps, _ = iroot(x.above.constant * _STEPS**n // x.below.constant, n)
    low, high = (Poly.of(Fraction(int(steps) + i, _STEPS)) for i in (-1, 1))

    def absurd(g: Goal, sign: int) -> Proof:
        clash = partial(against, combination=(Fact(equation * sign, False), known), opposite=leaf)
        return by(g, "contradiction", clash)

    def above_low(g: Goal) -> Proof:
        return by(g, "cut", show, partial(absurd, sign=-1), atom=root, at=high)

    return by(goal, "cut", partial(absurd, sign=1), above_low, atom=root, at=low)


def _reduced(goal: Goal, root: Atom, show: Tactic) -> Proof:
    """Divide by the equation, and show the remainder."""
    equation, quotient, rest = _equation(root), ZERO, goal.poly
    while len(powers := rest.powers_of(root)) > _order(root):
        term = powers[-1] * Poly.of(root) ** (len(powers) - 1 - _order(root))
        quotient, rest = quotient + term, rest - term * equation
    plus, minus = positive_and_negative(quotient)
    terms: list[Summand] = [[(plus, leaf), (equation, known)], [(minus, leaf), (-equation, known)]]
    return by_products(goal, [[(rest, show)], *terms])


def _raised(goal: Goal, root: Atom, is_above: bool, show: Tactic) -> Proof:
    """The goal is high − low, with the root in one of them. Suppose that low ≥ high ≥ 0."""
    (constant, slope), x, n = goal.poly.powers_of(root), root.args[0], _order(root)
    sign = 1 if is_above else -1
    a, c = slope * sign, -constant * sign
    high, low = (a * root, c)[::sign]
    rest = (a**n * x.above - c**n * x.below) * sign
    signs = [(a, False), (high, False), (rest, goal.strict)]
    of_a, of_high, of_rest = (shown(goal, p, strict, show) for p, strict in signs)

    def of_low(g: Goal) -> Proof:
        return by_products(g, [[(-goal.poly, known)], [(high, of_high)]])

    # lowⁿ − highⁿ is (low − high) times a sum of products of the two.
    opposite: Summand = [(-goal.poly, known), (x.below, show)]
    terms = [opposite + [(high, of_high)] * i + [(low, of_low)] * (n - 1 - i) for i in range(n)]
    terms.append([(_equation(root) * sign, known), *[(a, of_a)] * n])
    terms.insert(0 if goal.strict else len(terms), [(rest, of_rest)])
    return by(goal, "contradiction", partial(by_products, terms=terms))
