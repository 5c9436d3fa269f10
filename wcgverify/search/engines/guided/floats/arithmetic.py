"""A claim in floating point, over a batch of cases."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from gmpy2 import mpq

from wcgverify.claims.syntax import Node
from wcgverify.claims.traversal import Arithmetic, Declined, Link, operation
from wcgverify.model.numbers import log10
from wcgverify.search.engines.guided.floats.domains import Spread, lifted, spreads
from wcgverify.search.engines.guided.floats.games import Array
from wcgverify.search.engines.guided.floats.margins import OPERATIONS, Estimate, gap
from wcgverify.search.engines.guided.floats.words import BY_RESOURCE, OF_MULTISETS, WORDS, Cases

_PER_TERM = 1_000  # A call of NumPy costs as much as so many numbers.
_LARGEST_EXPONENT = 300  # Of ten, in a float.
_NEARLY_EQUAL = 1e-7
"""An equality this close counts as met; exact arithmetic can then solve it."""
_MET, _UNMET = -1.0, 1.0  # The shortfalls of a truth that has no margin.


@dataclass(frozen=True)
class FloatArithmetic(Arithmetic[Any]):
    """A place is `Cases`, and inside a binder a `Spread`.

    A number is an `Estimate`; any other value is a group, `Profiles` or `Multisets`. A truth is a
    *shortfall*, which is below 0 where it is as wanted.
    """

    as_ratio: bool = False
    """See `gap`."""
    least: float = 0
    """The least shortfall of a strict comparison that fails."""
    tie: float = 0
    """Its shortfall if the sides are equal, unless `least` is more."""

    def value(self, node: Node, place: Cases) -> Any:
        """Once for each batch, and outside the binders on which it does not depend."""
        if node in place.known:
            return place.known[node]
        place.make_room(_PER_TERM + len(Estimate._fields) * place.width)
        if place.outer and node.free.isdisjoint(place.variables):
            found = _lifted(self.value(node, place.outer), place)
        else:
            found = self._change(node, place) if _is_change(node) else super().value(node, place)
            if place.outer:
                place.root.work += _PER_TERM + place.width
        place.known[node] = found
        return found

    def number(self, value: mpq) -> Estimate:
        if value == 0 or abs(log10(value)) < _LARGEST_EXPONENT:
            number = np.float64(value)
        else:
            number = np.float64(np.inf if value > 1 else 0)
        return Estimate(number, number)

    def variable(self, node: Node, place: Cases) -> Any:
        return _estimated(node, place.variables[node.name])

    def applied(self, node: Node, args: list[Any], place: Cases) -> Any:
        name = operation(node)
        if name in OPERATIONS:
            return OPERATIONS[name](*args)
        if name in place.variables:
            return self.variable(node, place)
        word = WORDS.get(name) or OF_MULTISETS.get(name)
        if word is None:
            raise Declined
        return _estimated(node, word(place, *map(_plain, args)))

    def chosen(self, node: Node, read: Callable[[Node], Any], place: Cases) -> Any:
        """Both branches are computed, and each case takes one."""
        if node.kind not in ("number", "truth"):
            raise Declined
        shortfall = self.truth(node.args[0], place)
        first, second = map(read, node.args[1:])

        def pick(x: Array, y: Array) -> Array:
            return np.where(np.isnan(shortfall), np.nan, np.where(shortfall < 0, x, y))

        return pick(first, second) if node.kind == "truth" else Estimate(*map(pick, first, second))

    def places(self, binder: Node, domain: str, args: list[Any], place: Cases) -> Iterable[Spread]:
        variable, _, body = binder.args
        is_sparse = binder.name == "sum" and _has_coefficient(body, variable)
        for spread in spreads(variable.name, domain, list(map(_plain, args)), place):
            yield spread.with_occurring_degrees() if is_sparse else spread

    def gathered(self, binder: Node, terms: list[tuple[Spread, Estimate]], place: Cases) -> Any:
        if binder.name == "sum":
            parts = [Estimate(*map(spread.total, term)) for spread, term in terms]
            return reduce(OPERATIONS["+"], parts)
        parts = [_extreme(binder.name, spread, term) for spread, term in terms]
        value, size = reduce(OPERATIONS[binder.name], parts)
        return Estimate(np.where(np.isinf(value), np.nan, value), size)  # All may be filtered out.

    def compared(self, link: Link, place: Cases) -> Array:
        return reduce(np.minimum, [self.shortfall(*way, place) for way in link.ways])

    def shortfall(self, left: Node, relation: str, right: Node, cases: Cases) -> Array:
        """Of one of a link's `ways`."""
        x, y = self.value(left, cases), self.value(right, cases)
        if left.kind != "number":
            return self.fact(x == y, wanted=relation == "==")
        above = gap(x, y, as_ratio=self.as_ratio)
        if relation == "==":
            return np.abs(above) - _NEARLY_EQUAL
        if relation == "<=":
            return np.where(above == 0, -_NEARLY_EQUAL, above)
        failing = np.where(above == 0, max(self.least, self.tie), above + self.least)
        return np.where(above < 0, above, failing)

    def fact(self, value: Array, *, wanted: bool) -> Array:
        return np.where(value == wanted, _MET, _UNMET)

    def joined(self, parts: list[Array], *, needs_all: bool) -> Array:
        pick, found = np.maximum if needs_all else np.minimum, parts[0]
        for part in parts[1:]:
            is_guarded = np.isnan(part) & ((found < 0) != needs_all)
            found = np.where(is_guarded, found, pick(found, part))
        return found

    def quantified(
        self, binder: Node, parts: list[tuple[Spread, Array]], *, needs_all: bool
    ) -> Array:
        name, if_empty = ("max", _MET) if needs_all else ("min", _UNMET)
        extremes = [spread.extreme(name, shortfall, if_empty) for spread, shortfall in parts]
        return reduce(np.maximum if needs_all else np.minimum, extremes)

    def _change(self, node: Node, cases: Cases) -> Estimate:
        """Such as phi(S) − phi(T): resources that are left alone cancel without error."""
        parts, hatted = BY_RESOURCE[node.args[0].name]
        first, second = (self.value(side.args[0], cases).costs(hatted=hatted) for side in node.args)
        before, after = getattr(first, parts), getattr(second, parts)
        is_changed = (first.use != second.use).any(0)
        return Estimate((before - after).sum(0), ((before + after) * is_changed).sum(0))


evaluate = FloatArithmetic().value


def _is_change(node: Node) -> bool:
    return node.op == "-" and node.args[0].name == node.args[1].name in BY_RESOURCE


def _plain(found: Any) -> Any:
    return found.value if isinstance(found, Estimate) else found


def _estimated(node: Node, found: Any) -> Any:
    return Estimate(found, np.abs(found)) if node.kind == "number" else found


def _lifted(found: Any, cases: Cases) -> Any:
    if isinstance(found, Estimate):
        return Estimate(lifted(found.value, cases), lifted(found.size, cases))
    return lifted(found, cases)


def _extreme(name: str, spread: Spread, term: Estimate) -> Estimate:
    value = spread.extreme(name, term.value, np.nan)
    is_extreme = term.value == lifted(value, spread)
    return Estimate(value, spread.extreme("max", np.where(is_extreme, term.size, 0), 0))


def _has_coefficient(node: Node, degree: Node) -> bool:
    """Whether the term is a sum of multiples of coefficients of that degree."""
    if node.name == "a":
        return node.args[1] is degree
    if node.name == "sum":
        return _has_coefficient(node.args[2], degree)
    factors = {"*": node.args, "/": node.args[:1]}.get(node.op, ())
    return any(_has_coefficient(factor, degree) for factor in factors)
