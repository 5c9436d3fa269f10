"""Exact values of terms with roots and logarithms, for the ties that no enclosure can settle."""

from typing import Any

import sympy
from gmpy2 import mpq

from wcgverify.claims.case import Reading
from wcgverify.claims.reals import Enclosure, Unknown
from wcgverify.claims.syntax import Node
from wcgverify.claims.terms import term

_MOST_EXPANDED_TERMS = 2_000
_LARGEST_TRIAL_DIVISOR = 2**12


def are_equal(left: Node, right: Node, reading: Reading) -> bool:
    """True only if algebra shows it. False says nothing."""
    try:
        return bool(sympy.expand(_symbolic(left, reading) - _symbolic(right, reading)) == 0)
    except Unknown:
        return False


def rational_value(node: Node, reading: Reading) -> mpq | None:
    """Such as 8 for (√2 + √2)²."""
    try:
        value = sympy.expand(_symbolic(node, reading))
    except Unknown:
        return None
    return mpq(int(value.p), int(value.q)) if value.is_Rational else None


def _symbolic(node: Node, reading: Reading) -> Any:
    value = term(node)(reading)
    if not isinstance(value, Enclosure):
        return sympy.Rational(int(value.numerator), int(value.denominator))
    if node.op == "word" and node.name not in ("log", "root"):
        raise Unknown
    parts = [_symbolic(arg, reading) for arg in node.args]
    match node.name or node.op:
        case "log":
            return _logarithm(parts[0])
        case "root":
            return sympy.root(*parts)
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
    return _power(*parts)


def _power(base: Any, exponent: Any) -> Any:
    if not exponent.is_Rational:
        raise Unknown
    summands = len(sympy.Add.make_args(sympy.expand(base)))
    if sympy.binomial(abs(exponent.p) + summands - 1, summands - 1) > _MOST_EXPANDED_TERMS:
        raise Unknown
    return base**exponent


def _logarithm(x: Any) -> Any:
    """Over small primes, so that log 6 meets log 2 + log 3 without factoring a huge number."""
    if not x.is_Rational:
        return sympy.log(x)
    factors = sympy.factorrat(x, limit=_LARGEST_TRIAL_DIVISOR, use_rho=False, use_pm1=False)
    return sum((times * sympy.log(factor) for factor, times in factors.items()), sympy.S.Zero)
