"""Exact values of terms with roots and logarithms, for the ties that no enclosure can settle.

SymPy would factor every radicand, which can take for ever. So the numbers under roots and
logarithms are written over a coprime base, found by gcds alone, whose members become symbols.
"""

import operator
from collections.abc import Callable, Iterable, Iterator
from math import comb, gcd, prod
from typing import Any, NamedTuple

import gmpy2
import sympy
from gmpy2 import mpq

from wcgverify.claims import work
from wcgverify.claims.case import Reading
from wcgverify.claims.operations import ELEMENTS
from wcgverify.claims.reals import Enclosure, PastLimit, Unknown, ends
from wcgverify.claims.syntax import Node
from wcgverify.claims.traversal import Arithmetic, Declined, operation

Compiler = Callable[[Node], Callable[[Reading], Any]]
"""`terms.term`, which gives exact values and enclosures."""

_FEW_TERMS, _MOST_EXPANDED_TERMS = 16, 2_000
_MOST_BITS = 50_000
_PER_NODE, _PER_EXPANDED_TERM, _PER_PAIR_OF_TERMS = 1_500, 10_000, 40  # SymPy's units of work.
_SLOWER_THAN_GMP = 20  # SymPy's rationals, when they are long.
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
    "neg": operator.neg,
}  # fmt: skip


def are_equal(left: Node, right: Node, reading: Reading, term: Compiler) -> bool:
    """True only if algebra shows it. False says nothing."""
    try:
        algebra = _Algebra((left, right), reading, term)
        return algebra.is_zero(algebra.value(left, None) - algebra.value(right, None))
    except (Unknown, PastLimit):
        return False


def rational_value(node: Node, reading: Reading, term: Compiler) -> mpq | None:
    """Such as 8 for (√2 + √2)²."""
    try:
        algebra = _Algebra((node,), reading, term)
        value = algebra.reduced(algebra.value(node, None))
    except (Unknown, PastLimit):
        return None
    return mpq(int(value.p), int(value.q)) if value.is_Rational else None


class _Algebra(Arithmetic[None]):
    """A number is an expression of SymPy. Bound variables have their values in the reading."""

    def __init__(self, trees: Iterable[Node], reading: Reading, term: Compiler) -> None:
        self._reading, self._term = reading, term
        integers = {n for tree in trees for n in self._radicands(tree)}
        self._base = {sympy.Dummy(positive=True): n for n in _coprime_base(integers, reading)}

    def _exact(self, node: Node) -> Any:
        self._reading.spend(work.of_term(node))
        return self._term(node)(self._reading)

    def _branch(self, node: Node) -> Node:
        condition, first, second = node.args
        return first if self._exact(condition) else second

    def _parts(self, node: Node) -> Iterable[Node]:
        """The body of a sum comes once for each term, with the variable set."""
        if node.op == "if":
            return [self._branch(node)]
        if node.op != "over":
            return node.args
        return (node.args[2] for _ in self.inside(node, None))

    def _radicands(self, node: Node) -> Iterator[int]:
        """The numerators and denominators under the roots and logarithms that are irrational."""
        if not isinstance(self._exact(node), Enclosure):
            return
        if operation(node) in ("log", "root", "^"):
            inner = self._exact(node.args[0])
            if not isinstance(inner, Enclosure):
                yield from (int(inner.numerator), int(inner.denominator))
        for part in self._parts(node):
            yield from self._radicands(part)

    def value(self, node: Node, place: None) -> Any:
        """Only what is irrational is taken apart."""
        self._reading.spend(_PER_NODE)
        found = self._exact(node)
        if isinstance(found, mpq):
            self._reading.spend(_SLOWER_THAN_GMP * work.of_operation(found, found))
            return sympy.Rational(int(found.numerator), int(found.denominator))
        if not isinstance(found, Enclosure):
            return found
        if node.name in ("min", "max"):
            return self._extreme(node, found)
        return super().value(node, place)

    def chosen(self, node: Node, read: Callable[[Node], Any], place: None) -> Any:
        return read(self._branch(node))

    def places(self, binder: Node, domain: str, args: list[Any], place: None) -> Iterator[None]:
        exact_args = map(_as_exact, args)
        elements = ELEMENTS[domain](self._reading, *exact_args)
        return self._reading.each(binder.args[0].name, elements, _PER_NODE)

    def gathered(self, binder: Node, terms: list[tuple[None, Any]], place: None) -> Any:
        return sympy.Add(*[summand for _, summand in terms])

    def applied(self, node: Node, args: list[Any], place: None) -> Any:
        match name := operation(node):
            case "log":
                self._pay_for_expanding(args[0])
                return sympy.expand_log(sympy.log(self._over_base(args[0])))
            case "root":
                return self._power(args[0], 1 / args[1])
            case "^":
                return self._power(*args)
            case "*" if _expansion(args[0] * args[1]).terms > _FEW_TERMS:
                return self._compact(args[0] * args[1])
            case "floor" | "ceil":
                return self._whole(node, args[0])
        if name not in _OPERATIONS:
            raise Declined
        return _OPERATIONS[name](*args)

    def _extreme(self, node: Node, found: Enclosure) -> Any:
        """If the enclosures leave one candidate for a `min` or a `max`."""
        candidates = set()
        for part in self._parts(node):
            value = self._exact(part)
            if value is None:  # A filter leaves it out.
                continue
            lower, upper = ends(value)
            if lower <= found.upper and found.lower <= upper:
                candidates.add(self.value(part, None))
        if len(candidates) > 1:
            raise Declined
        return candidates.pop()

    def _whole(self, node: Node, argument: Any) -> Any:
        """The enclosure of an argument that is whole straddles it at every precision."""
        lower, upper = ends(self._exact(node))
        whole = sympy.Integer(int(upper if node.name == "floor" else lower))
        if not self.is_zero(argument - whole):
            raise Declined
        return whole

    def _over_base(self, number: Any) -> Any:
        """A positive rational as a product of the symbols; anything else as it is."""
        if not number.is_Rational:
            return number
        self._reading.spend(_PER_PAIR_OF_TERMS * len(self._base))
        product, above, below = sympy.S.One, int(number.p), int(number.q)
        for symbol, value in self._base.items():
            (above, up), (below, down) = gmpy2.remove(above, value), gmpy2.remove(below, value)
            product *= symbol ** (int(up) - int(down))
        if above != 1 or below != 1:
            raise Declined
        return product

    def _power(self, base: Any, exponent: Any) -> Any:
        if not exponent.is_Rational:
            raise Declined
        if not exponent.is_Integer:
            if not base.is_Rational:
                return sympy.Function("power")(self.reduced(base), exponent)  # Left unopened.
            return sympy.powdenest(self._over_base(base) ** exponent)
        return self._compact(base) ** exponent

    def _compact(self, expression: Any) -> Any:
        """Multiplied out if that is shorter, as a product of sums with the same roots is."""
        if _expansion(expression).terms == 1:
            return expression
        return min(expression, self.reduced(expression), key=_expansion)

    def _pay_for_expanding(self, expression: Any) -> None:
        terms, bits = _expansion(expression)
        per_term = _PER_EXPANDED_TERM + _SLOWER_THAN_GMP * work.time(bits, bits)
        self._reading.spend(terms * per_term)

    def is_zero(self, expression: Any) -> bool:
        self._pay_for_expanding(expression)
        self._reading.spend(_PER_PAIR_OF_TERMS * len(expression.args) ** 2)
        return bool(self.reduced(sympy.numer(sympy.together(expression))) == 0)

    def reduced(self, expression: Any) -> Any:
        """Expanded, with the whole part of each power of a symbol turned back into a number."""
        self._pay_for_expanding(expression)
        summands = []
        for summand in sympy.Add.make_args(sympy.expand(expression)):
            for symbol, exponent in summand.as_powers_dict().items():
                if symbol in self._base:
                    summand *= (self._base[symbol] / symbol) ** sympy.floor(exponent)
            summands.append(summand)
        return sympy.Add(*summands)


def _as_exact(value: Any) -> Any:
    """The argument of a domain, as the exact evaluator has it."""
    if not isinstance(value, sympy.Basic):
        return value
    if not value.is_Rational:
        raise Declined
    return mpq(int(value.p), int(value.q))


class _Expansion(NamedTuple):
    terms: int
    bits: int
    """Of a coefficient."""


def _expansion(expression: Any) -> _Expansion:
    """Upper bounds for an expression once it is multiplied out. Declines one that is too long."""
    if expression.is_Rational:
        return _Expansion(1, expression.p.bit_length() + expression.q.bit_length())
    parts = [_expansion(arg) for arg in expression.args] or [_Expansion(1, 0)]
    counts, sizes = zip(*parts, strict=True)
    if expression.is_Mul:
        found = _Expansion(prod(counts), sum(sizes))
    elif expression.is_Pow:
        times = max(1, int(abs(expression.exp)))
        found = _Expansion(comb(times + counts[0] - 1, counts[0] - 1), times * sizes[0])
    else:
        found = _Expansion(sum(counts), max(sizes))
    if found.terms > _MOST_EXPANDED_TERMS:
        raise Declined
    return found


def _coprime_base(integers: set[int], reading: Reading) -> set[int]:
    """Pairwise coprime numbers, none a perfect power, whose products give all of these."""
    if any(number.bit_length() > _MOST_BITS for number in integers):
        raise Declined
    base: set[int] = set()
    pending = list(integers)
    while pending:
        number = pending.pop()
        if number <= 1 or number in base:
            continue
        bits = number.bit_length()
        reading.spend(len(base) * (1 + _SLOWER_THAN_GMP * work.time(bits, bits)))
        other = next((known for known in base if gcd(known, number) > 1), None)
        if other is None:
            base.add(_least_root(number, reading))
            continue
        base.remove(other)
        common = gcd(other, number)
        pending += [common, *(int(gmpy2.remove(x, common)[0]) for x in (other, number))]
    return base


def _least_root(number: int, reading: Reading) -> int:
    order = 2
    while gmpy2.is_power(number):
        reading.spend(work.of_operation(mpq(number), mpq(number)))
        root, is_exact = gmpy2.iroot(number, order)
        number, order = (int(root), order) if is_exact else (number, order + 1)
    return number
