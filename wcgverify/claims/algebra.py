"""Exact values of terms with roots and logarithms, for the ties that no enclosure can settle.

SymPy would factor every radicand, which can take for ever. So the numbers under roots and
logarithms are written over a coprime base, found by gcds alone, whose members become symbols.
"""

from collections.abc import Iterable, Iterator
from math import gcd
from typing import Any

import gmpy2
import sympy
from gmpy2 import mpq

from wcgverify.claims.case import Reading
from wcgverify.claims.reals import Enclosure, PastLimit, Unknown, ends
from wcgverify.claims.syntax import Node
from wcgverify.claims.terms import each, term

_MOST_EXPANDED_TERMS = 2_000
_MOST_BITS = 50_000


def are_equal(left: Node, right: Node, reading: Reading) -> bool:
    """True only if algebra shows it. False says nothing."""
    try:
        algebra = _Algebra((left, right), reading)
        difference = sympy.together(algebra.symbolic(left) - algebra.symbolic(right))
    except Unknown:
        return False
    return bool(algebra.reduced(sympy.numer(difference)) == 0)


def rational_value(node: Node, reading: Reading) -> mpq | None:
    """Such as 8 for (√2 + √2)²."""
    try:
        algebra = _Algebra((node,), reading)
        value = algebra.reduced(algebra.symbolic(node))
    except (Unknown, PastLimit):
        return None
    return mpq(int(value.p), int(value.q)) if value.is_Rational else None


class _Algebra:
    def __init__(self, trees: Iterable[Node], reading: Reading) -> None:
        self._reading = reading
        integers = set()
        for node in (node for tree in trees for node in self._walk(tree)):
            if (node.name or node.op) in ("log", "root", "^") and self._is_irrational(node):
                inner = term(node.args[0])(reading)
                if not isinstance(inner, Enclosure):
                    integers |= {int(inner.numerator), int(inner.denominator)}
        self._base = {sympy.Dummy(positive=True): n for n in _coprime_base(integers)}

    def _walk(self, node: Node) -> Iterator[Node]:
        """The body of a sum comes once for each term, with the variable set."""
        yield node
        for part in self._parts(node):
            yield from self._walk(part)

    def _parts(self, node: Node) -> Iterable[Node]:
        if node.op != "over":
            return node.args
        variable, domain, body = node.args
        return (body for _ in each(variable, domain, self._reading))

    def _extreme(self, node: Node) -> Any:
        """If the enclosures leave one candidate for a `min` or a `max`."""
        lower, upper = ends(term(node)(self._reading))
        candidates = {
            self.symbolic(part)
            for part in self._parts(node)
            if (x := ends(term(part)(self._reading)))[0] <= upper and lower <= x[1]
        }
        if len(candidates) > 1:
            raise Unknown
        return candidates.pop()

    def _is_irrational(self, node: Node) -> bool:
        return isinstance(term(node)(self._reading), Enclosure)

    def symbolic(self, node: Node) -> Any:
        if not self._is_irrational(node):
            value = term(node)(self._reading)
            return sympy.Rational(int(value.numerator), int(value.denominator))
        if node.name in ("min", "max"):
            return self._extreme(node)
        if node.name in ("floor", "ceil"):
            # The enclosure of an argument that is whole straddles it at every precision.
            lower, upper = ends(term(node)(self._reading))
            whole = sympy.Integer(int(upper if node.name == "floor" else lower))
            difference = sympy.together(self.symbolic(node.args[0]) - whole)
            if self.reduced(sympy.numer(difference)) == 0:
                return whole
        if node.name not in ("", "log", "root", "sum"):
            raise Unknown
        parts = [self.symbolic(part) for part in self._parts(node)]
        match node.name or node.op:
            case "sum":
                return sympy.Add(*parts)
            case "log":
                return sympy.expand_log(sympy.log(self._over_base(parts[0])))
            case "root":
                return self._power(parts[0], 1 / parts[1])
            case "neg":
                return -parts[0]
            case "+":
                return parts[0] + parts[1]
            case "-":
                return parts[0] - parts[1]
            case "*":
                return parts[0] * parts[1]
            case "/":
                return parts[0] / parts[1]
        return self._power(*parts)

    def _over_base(self, number: Any) -> Any:
        """A positive rational as a product of the symbols; anything else as it is."""
        if not number.is_Rational:
            return number
        product, above, below = sympy.S.One, int(number.p), int(number.q)
        for symbol, value in self._base.items():
            (above, up), (below, down) = gmpy2.remove(above, value), gmpy2.remove(below, value)
            product *= symbol ** (int(up) - int(down))
        if above != 1 or below != 1:
            raise Unknown
        return product

    def _power(self, base: Any, exponent: Any) -> Any:
        if not exponent.is_Rational:
            raise Unknown
        if not exponent.is_Integer:
            if not base.is_Rational:
                return sympy.Function("power")(self.reduced(base), exponent)  # Left unopened.
            return sympy.powdenest(self._over_base(base) ** exponent)
        summands = len(sympy.Add.make_args(sympy.expand(base)))
        if sympy.binomial(abs(exponent.p) + summands - 1, summands - 1) > _MOST_EXPANDED_TERMS:
            raise Unknown
        return base**exponent

    def reduced(self, expression: Any) -> Any:
        """Expanded, with the whole part of each power of a symbol turned back into a number."""
        total = sympy.S.Zero
        for summand in sympy.Add.make_args(sympy.expand(expression)):
            for symbol, exponent in summand.as_powers_dict().items():
                if symbol in self._base:
                    summand *= (self._base[symbol] / symbol) ** sympy.floor(exponent)
            total += summand
        return total


def _coprime_base(integers: set[int]) -> set[int]:
    """Pairwise coprime numbers, none a perfect power, whose products give all of these."""
    if any(number.bit_length() > _MOST_BITS for number in integers):
        raise Unknown
    base: set[int] = set()
    pending = list(integers)
    while pending:
        number = pending.pop()
        if number <= 1 or number in base:
            continue
        other = next((known for known in base if gcd(known, number) > 1), None)
        if other is None:
            base.add(_least_root(number))
            continue
        base.remove(other)
        common = gcd(other, number)
        pending += [common, *(int(gmpy2.remove(x, common)[0]) for x in (other, number))]
    return base


def _least_root(number: int) -> int:
    order = 2
    while gmpy2.is_power(number):
        root, is_exact = gmpy2.iroot(number, order)
        number, order = (int(root), order) if is_exact else (number, order + 1)
    return number
