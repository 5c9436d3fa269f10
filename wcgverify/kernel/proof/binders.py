"""Sums and quantifiers as atoms, and what they become when their variables get values.

A sum is split by linearity, and unfolded by its recurrence. What is left is the atom
sum(variable, domain, term), whose term is one monomial in atoms that depend on the variable, over
positive factors that do. So it is not negative. A variable's name is its kind, with the depth of
the binders inside it: an inner one never has the name of an outer one.
"""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import prod
from typing import Any, NamedTuple

from wcgverify.kernel.document import require, spend
from wcgverify.kernel.proof.formulas import (
    Choice,
    Fact,
    Formula,
    Quotient,
    all_of,
    any_of,
    fact,
    is_absurd,
)
from wcgverify.kernel.proof.polynomials import ZERO, Atom, Poly
from wcgverify.kernel.proof.ranges import evident
from wcgverify.kernel.proof.recurrences import Multiset, factorial, is_unit, order_of, power, psi

MAX_CONSTANT = 1000
BINDERS = ("sum", "min", "max", "all")
VARIABLES = ("#player", "#resource", "#profile", "#element", "#whole", "#positive")
_NAMES = ("#player", "#resource", "#profile", "switch", "users", "strategy", "..")
"""The atoms that stand for something other than a number."""


class Condition(NamedTuple):
    """What holds if a text is true, and what holds if it is false. It is never undefined."""

    true: Formula
    false: Formula

    def __str__(self) -> str:
        return f"{_written(self.true)};{_written(self.false)}"


def indicator(condition: Condition) -> Quotient:
    """1 if the condition is true, and 0 if it is false."""
    if is_absurd(condition.true) or is_absurd(condition.false):
        return Quotient.of(is_absurd(condition.false) * 1)
    return Quotient.of(Atom("if", condition))


def either(x: Atom) -> Formula:
    """What the definition says of an indicator."""
    (condition,), p = x.args, Poly.of(x)
    return any_of(all_of(fact(p - 1), condition.true), all_of(fact(-p), condition.false))


def _written(formula: Formula) -> str:
    parts = (
        f"{x.poly}>{'=' * (not x.strict)}0" if isinstance(x, Fact) else "|".join(map(_written, *x))
        for x in formula
    )
    return "[" + "&".join(f"({part})" for part in parts) + "]"


def atoms_within(value: object) -> set[Atom]:
    """Those of a value, and those in their arguments at any depth."""
    if isinstance(value, Atom):
        return {value} | atoms_within(value.args)
    if isinstance(value, Quotient):
        return atoms_within((value.above, value.factors))
    parts = value.atoms if isinstance(value, Poly) else value if isinstance(value, tuple) else ()
    return set().union(*map(atoms_within, parts))


def free(value: object) -> frozenset[str]:
    """The names and the bound variables that occur in a value, outside their own binders."""
    if isinstance(value, Atom):
        return _free_in_atom(value)
    if isinstance(value, str):
        return frozenset([value])
    if isinstance(value, Quotient):
        return free((value.above, value.factors))
    parts = value.atoms if isinstance(value, Poly) else value if isinstance(value, tuple) else ()
    return frozenset().union(*map(free, parts))


@lru_cache(maxsize=20_000)
def _free_in_atom(x: Atom) -> frozenset[str]:
    if x.word in VARIABLES:
        return frozenset([x])
    return free(x.args) - {*x.args[: x.word in BINDERS]}


def put(value: Any, values: Mapping[str, Any]) -> Any:
    """The value with others in place of some names and atoms, and unfolded again."""
    spend(5)
    if isinstance(value, str):
        return values[value] if value in values else _put_in_atom(value, values)
    if isinstance(value, Poly):
        terms = (
            prod((put(x, values) for x in m), start=Quotient.of(c)) for m, c in value.terms.items()
        )
        return sum(terms, Quotient(ZERO))
    if isinstance(value, Quotient):
        below = (put(factor, values) for factor in value.factors)
        return prod((Quotient(x.below, (x.above,)) for x in below), start=put(value.above, values))
    if isinstance(value, Multiset):
        parts = [put(name, values) for name in value.names]
        parts = [part if isinstance(part, Multiset) else Multiset((part,)) for part in parts]
        return Multiset.union(*parts, Multiset((), tuple(put(x, values) for x in value.elements)))
    if isinstance(value, Condition):
        return Condition(*(put_in_formula(formula, values) for formula in value))
    return value


def put_in_formula(formula: Formula, values: Mapping[str, Any]) -> Formula:
    def changed(item: Fact | Choice) -> Formula:
        if isinstance(item, Fact):
            return fact(put(item.poly, values).above, item.strict)
        return any_of(*(put_in_formula(option, values) for option in item.options))

    return all_of(*map(changed, formula))


def _put_in_atom(x: str, values: Mapping[str, Any]) -> Any:
    if not isinstance(x, Atom):
        return x
    if x.word in BINDERS:
        variable, *rest = x.args
        inside = {name: new for name, new in values.items() if variable not in free(name)}
        domain, term = put(rest[0], values), put(rest[1], inside)
        if x.word == "sum":
            return summed(variable, domain, term)
        return Quotient.of(Atom(x.word, variable, domain, term))
    args = [put(arg, values) for arg in x.args]
    # A polynomial among the arguments is a whole number, and stays one.
    args = [
        new.above if isinstance(old, Poly) else new for old, new in zip(x.args, args, strict=True)
    ]
    if x.word == "if":
        return indicator(*args)
    if x.word in _UNFOLDED:
        (n,) = (arg for arg in args if isinstance(arg, Poly))
        require(n.atoms or 0 <= n.constant <= MAX_CONSTANT, "an order is out of range")
        return _UNFOLDED[x.word](*args)
    if args and isinstance(M := args[-1], Multiset):
        require(x.word in ("size", "load", "monomials"), f"no rule covers {x.word} in a sum")
        return M.size() if x.word == "size" else M.sums(order_of(x))[-1]
    return Atom(x.word, *args) if x.word in _NAMES else Quotient.of(Atom(x.word, *args))


_UNFOLDED: dict[str, Callable[..., Quotient]] = {"power": power, "factorial": factorial, "psi": psi}


def summed(x: Atom, domain: Any, term: Quotient) -> Quotient:
    """The sum of the term over the values of x in the domain."""
    inside = tuple(factor for factor in term.factors if x in free(factor))
    outside = tuple(factor for factor in term.factors if x not in free(factor))
    parts = term.above.collect({y for y in term.above.atoms if x in free(y)}).items()
    sums = (
        Quotient(c, outside) * _sum(x, domain, Quotient(Poly({m: 1}), inside)) for m, c in parts
    )
    return sum(sums, Quotient(ZERO))


def _sum(x: Atom, domain: Any, term: Quotient) -> Quotient:
    (monomial,) = term.above.terms
    exponent = len(monomial) if set(monomial) <= {x} and not term.factors else None
    if isinstance(domain, Multiset):
        if exponent is not None:
            return domain.power_sum(exponent)
        listed = (put(term, {x: element}) for element in domain.elements)
        named = (
            Multiset((M,)).size() * put(term, {x: Quotient.of(1)})
            if is_unit(M)
            else _sum_atom(x, Multiset((M,)), term)
            for M in domain.names
        )
        return sum((*listed, *named), Quotient(ZERO))
    if isinstance(domain, Atom) and domain.word == "..":
        low, high = domain.args
        if evident(low - high, True):
            return Quotient(ZERO)
        if exponent is not None and evident(high - low + 1, False):
            return Quotient(_powers_below(high + 1, exponent) - _powers_below(low, exponent))
        if high.constant > 0 and evident(high - low, False):
            last: Quotient = put(term, {x: Quotient(high)})
            return _sum(x, Atom("..", low, high - 1), term) + last
    if exponent == 0 and domain in ("players", "resources"):
        return Quotient.of(Atom("N" if domain == "players" else "E"))
    return _sum_atom(x, domain, term)


def _sum_atom(x: Atom, domain: Any, term: Quotient) -> Quotient:
    """Alone in its term, the variable gets the first name, so that equal sums are one atom."""
    variables = {y for y in atoms_within((domain, term)) if y.word in VARIABLES}
    if x.word not in _NAMES and variables <= {x}:
        x, term = Atom(x.word, 1), put(term, {x: Quotient.of(Atom(x.word, 1))})
    return Quotient.of(Atom("sum", x, domain, term))


def _powers_below(n: Poly, exponent: int) -> Poly:
    """Σ i^exponent for 0 ≤ i < n, by Newton's series: Σ_r Δ^r(0)·C(n, r+1)."""
    spend(exponent**3 // 1000)
    total, binomial, differences = ZERO, n, [i**exponent for i in range(exponent + 1)]
    for r in range(exponent + 1):
        total += binomial * differences[0]
        binomial *= (n - r - 1) * Fraction(1, r + 2)
        differences = [b - a for a, b in pairwise(differences)]
    return total


def quantified(x: Atom, name: str, is_witness: bool) -> Formula:
    """What an extreme or an `all` says of any player or profile, or of the one that settles it."""
    variable, _, body = x.args
    if x.word == "all":
        if is_witness:
            return any_of(fact(Poly.of(x), True), put_in_formula(body.false, {variable: name}))
        return any_of(fact(-Poly.of(x)), put_in_formula(body.true, {variable: name}))
    gap = (put(body, {variable: name}) - Quotient.of(x)).above * (1 if x.word == "min" else -1)
    return all_of(fact(gap), fact(-gap)) if is_witness else fact(gap)
