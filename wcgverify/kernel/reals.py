"""Logarithms and roots: enclosures decide an inequality, and algebra decides an equality."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from wcgverify.kernel.document import Undecided, Undefined, bits, spend, spend_on_product

PRECISIONS = (40, 300, 1500)
MAX_ORDER = 1000
MAX_POWER_BITS = 4_000_000
ONE = Fraction(1)


class Formula(NamedTuple):
    """A sum, a product, or the logarithm or a power of a number known to be positive."""

    op: str
    args: tuple["Real", ...]
    exponent: Fraction = ONE


Real = Fraction | Formula
Interval = tuple[Decimal, Decimal]


def combine(op: str, x: Real, y: Real) -> Real:
    """x + y or x * y."""
    if isinstance(x, Fraction) and isinstance(y, Fraction):
        spend_on_product(x, y)
        return x + y if op == "+" else x * y
    if op == "*" and 0 in (x, y):
        return Fraction(0)
    return Formula(op, (*x.args, y) if isinstance(x, Formula) and x.op == op else (x, y))


def negative(x: Real) -> Real:
    return combine("*", x, -ONE)


def log(x: Real) -> Real:
    if compare(x, Fraction(0)) <= 0:
        raise Undefined("a logarithm of a number that is not positive")
    return Fraction(0) if x == 1 else Formula("log", (x,))


def power(x: Real, exponent: Fraction) -> Real:
    sign, (n, order) = compare(x, Fraction(0)), exponent.as_integer_ratio()
    if (sign == 0 and n < 0) or (sign < 0 and order > 1):
        raise Undefined("a division by zero" if sign == 0 else "a root of a negative number")
    if sign == 0 or n == 0:
        return Fraction(n == 0)
    if sign < 0:
        return combine("*", power(negative(x), exponent), -ONE if n % 2 else ONE)
    size = abs(n) * (max(x.as_integer_ratio()).bit_length() - 1 if isinstance(x, Fraction) else 1)
    if order > MAX_ORDER or size // order > MAX_POWER_BITS:
        raise Undecided(
            f"a power is beyond the limits: {MAX_POWER_BITS:,} bits, order {MAX_ORDER:,}"
        )
    if isinstance(x, Fraction):
        root = Fraction(*(_floor_root(m, order) for m in x.as_integer_ratio())) if order > 1 else x
        if root**order == x:
            spend(size // order)
            return root**n
    return Formula("^", (x,), exponent)


def compare(x: Real, y: Real) -> int:
    """The sign of x − y."""
    if isinstance(x, Fraction) and isinstance(y, Fraction):
        spend(1 + bits(x) * bits(y) // 2_000_000)
        return (x > y) - (x < y)
    difference = combine("+", x, negative(y))
    for digits in PRECISIONS:
        with suppress(ArithmeticError):
            low, high = _Enclosures(digits).of(difference)
            if low > 0 or high < 0:
                return 1 if low > 0 else -1
        if digits == PRECISIONS[1] and (exact := rational(difference)) is not None:
            return compare(exact, Fraction(0))
    raise TooClose("two values are too close to tell apart")


def floor(x: Real) -> int:
    if isinstance(x, Fraction):
        spend_on_product(x.numerator, x.denominator)
        return x // 1
    low, high = -1, 1
    while not compare(x, Fraction(low)) >= 0 > compare(x, Fraction(high)):
        low, high = 2 * low, 2 * high
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if compare(x, Fraction(middle)) >= 0 else (low, middle)
    return low


class TooClose(Undecided):
    """The finest enclosures of two values overlap."""


def _floor_root(n: int, order: int) -> int:
    root = 1 << -(-n.bit_length() // order)
    while True:
        spend(2 + n.bit_length() ** 2 // 2_000_000)
        lower = ((order - 1) * root + n // root ** (order - 1)) // order
        if lower >= root:
            return root
        root = lower


class _Enclosures:
    """Intervals of decimals, rounded outwards. `ln` and `exp` round to the nearest decimal."""

    def __init__(self, digits: int) -> None:
        self.down = Context(digits, ROUND_FLOOR, MIN_EMIN, MAX_EMAX)
        self.up = Context(digits, ROUND_CEILING, MIN_EMIN, MAX_EMAX)

    def of(self, x: Real) -> Interval:
        down, up = self.down, self.up
        if isinstance(x, Fraction):
            spend(10 + bits(x))
            places = up.prec + (x.denominator.bit_length() - x.numerator.bit_length()) * 3 // 10
            floor = x.numerator * 10 ** max(places, 0) // (x.denominator * 10 ** max(-places, 0))
            return down.scaleb(floor, -places), up.scaleb(floor + 1, -places)
        low, high = self.of(x.args[0])
        for arg in x.args[1:]:
            a, b = self.of(arg)
            if x.op == "+":
                low, high = down.add(low, a), up.add(high, b)
            else:
                low, high = self._product((low, high), (a, b))
        if x.op in "+*":
            return low, high
        if low <= 0:
            raise ArithmeticError("the enclosure is too coarse")
        spend(up.prec**2 // 4)
        low, high = down.next_minus(down.ln(low)), up.next_plus(up.ln(high))
        if x.op == "log":
            return low, high
        low, high = self._product((low, high), self.of(x.exponent))
        return down.next_minus(down.exp(low)), up.next_plus(up.exp(high))

    def _product(self, x: Interval, y: Interval) -> Interval:
        return (
            min(self.down.multiply(a, b) for a in x for b in y),
            max(self.up.multiply(a, b) for a in x for b in y),
        )


# A monomial is a product of powers of atoms. An atom is an integer of the base, with an exponent
# in (0, 1), or a formula that is not taken apart, such as the logarithm of an integer of the base.
Monomial = frozenset[tuple[int | Formula, Fraction]]
Sum = dict[Monomial, Fraction]


class _BaseChanged(Exception):
    pass


def rational(x: Real) -> Fraction | None:
    """The value of x, if algebra shows that it is rational."""
    if isinstance(x, Fraction):
        return x
    algebra = _Algebra(lcm(*(part.exponent.denominator for part in _parts(x))))
    while True:
        with suppress(_BaseChanged):
            above, below = algebra.quotient(x)
            monomial = next(iter(below))
            ratio = above.get(monomial, 0) / below[monomial]
            return None if _sum(above, _times(below, {frozenset(): -ratio})) else ratio


def _parts(x: Real) -> Iterator[Formula]:
    if isinstance(x, Formula):
        yield x
        for arg in x.args:
            yield from _parts(arg)


def _sum(x: Sum, y: Sum) -> Sum:
    return {m: c for m in x | y if (c := x.get(m, Fraction(0)) + y.get(m, 0))}


def _term(c: Fraction, *factors: tuple[int | Formula, Fraction]) -> Sum:
    powers: dict[int | Formula, Fraction] = {}
    for atom, exponent in factors:
        powers[atom] = powers.get(atom, 0) + exponent
    for atom, exponent in powers.items():
        if isinstance(atom, int):
            spend(abs(exponent // 1) * atom.bit_length())
            c, powers[atom] = c * Fraction(atom) ** (exponent // 1), exponent % 1
    spend(30 + bits(c) ** 2 // 400_000)
    return {frozenset(item for item in powers.items() if item[1]): c} if c else {}


def _times(x: Sum, y: Sum) -> Sum:
    total: Sum = {}
    for term in (_term(a * b, *m, *n) for m, a in x.items() for n, b in y.items()):
        for monomial, c in term.items():
            total[monomial] = total.get(monomial, 0) + c
    return _sum(total, {})


class _Algebra:
    """Writes a formula as a quotient of sums, over pairwise coprime integers that are no powers."""

    def __init__(self, orders: int) -> None:
        self.base: set[int] = set()
        self.orders = [n for n in range(2, MAX_ORDER + 1) if orders % n == 0]

    def quotient(self, x: Real) -> tuple[Sum, Sum]:
        one = _term(ONE)
        if isinstance(x, Fraction):
            return _term(x), one
        above, below = self.quotient(x.args[0])
        for a, b in map(self.quotient, x.args[1:]):
            above = _sum(_times(above, b), _times(a, below)) if x.op == "+" else _times(above, a)
            below = _times(below, b)
        if x.op in "+*":
            return above, below
        if (factors := self._factors(above, below)) is not None:
            if x.op == "^":
                return _term(ONE, *((p, e * x.exponent) for p, e in factors)), one
            logs: Sum = {}
            for p, e in factors:
                logs = _sum(logs, _term(e, (Formula("log", (Fraction(p),)), ONE)))
            return logs, one
        if x.op == "log":
            return _term(ONE, (x, ONE)), one
        if x.exponent.denominator > 1:
            return _term(ONE, (x, ONE)), one
        top = bottom = one
        for _ in range(abs(x.exponent.numerator)):
            top, bottom = _times(top, above), _times(bottom, below)
        return (top, bottom) if x.exponent > 0 else (bottom, top)

    def _factors(self, above: Sum, below: Sum) -> list[tuple[int, Fraction]] | None:
        """A positive quotient as a product of powers of the base, if it is one."""
        if len(above) != 1 or len(below) != 1:
            return None
        ((m, a),), ((n, b),) = above.items(), below.items()
        atoms = [*m, *((atom, -e) for atom, e in n)]
        factors = [(atom, e) for atom, e in atoms if isinstance(atom, int)]
        if len(factors) < len(atoms):
            return None
        for rest, sign in zip((a / b).as_integer_ratio(), (ONE, -ONE), strict=True):
            for p in self.base:
                while rest % p == 0:
                    spend(2 + rest.bit_length() * p.bit_length() // 10_000)
                    rest //= p
                    factors.append((p, sign))
            if rest > 1:
                self._extend([rest])
                raise _BaseChanged
        return factors

    def _extend(self, pending: list[int]) -> None:
        while pending:
            n = pending.pop()
            spend((1 + len(self.base)) * (1 + n.bit_length() ** 2 // 400_000))
            if p := next((p for p in self.base if gcd(n, p) > 1), None):
                self.base.remove(p)
                pending += [gcd(n, p), n // gcd(n, p), p // gcd(n, p)]
            elif n > 1:
                roots = (r for order in self.orders if (r := _floor_root(n, order)) ** order == n)
                if root := next(roots, None):
                    pending.append(root)
                else:
                    self.base.add(n)
