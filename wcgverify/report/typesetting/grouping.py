"""Where a formula needs parentheses, in every medium.

Printed mathematics is read so: a quantifier takes in all that follows it, and a Σ, min or max with
an index takes in the factors that follow it, up to the next + or −.
"""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

Binding = IntEnum("Binding", "QUANTIFIER IMPLIES OR AND COMPARE SUM PRODUCT POWER ATOM")
"""From the loosest to the tightest."""

_OF_OPERATOR = {
    "implies": Binding.IMPLIES, "or": Binding.OR, "and": Binding.AND, "+": Binding.SUM,
    "-": Binding.SUM, "*": Binding.PRODUCT, "/": Binding.PRODUCT, "^": Binding.POWER,
}  # fmt: skip


class Printed(NamedTuple):
    """A formula as terminal text or as LaTeX, with what decides whether it can stand bare."""

    source: str
    binding: Binding = Binding.ATOM
    is_open: bool = False
    """It ends in a Σ, min or max with an index."""


def operand(part: Printed, least: int) -> Printed:
    """In parentheses, unless it binds at least so tightly."""
    return part if part.binding >= least else parenthesised(part)


def parenthesised(part: Printed) -> Printed:
    is_tall = any(sign in part.source for sign in (r"\frac", r"\sum", r"\begin{cases}"))
    return Printed(rf"\left({part.source}\right)" if is_tall else f"({part.source})")


def infix(op: str, left: Printed, sign: str, right: Printed, *, regroups: bool = False) -> Printed:
    """With `regroups`, the operator is associative, and a·(b·c) is printed as a·b·c."""
    binding = _OF_OPERATOR[op]
    left = operand(left, binding + 1 if op in ("^", "implies") else binding)
    if left.is_open and binding == Binding.PRODUCT:
        left = parenthesised(left)
    right = operand(right, binding if regroups else binding + 1)
    return Printed(left.source + sign + right.source, binding, right.is_open)


def joined_by(op: str, part: Printed) -> Printed:
    """As an operand of `and` or `or`."""
    return operand(part, _OF_OPERATOR[op])


def chain(sides: Sequence[Printed], signs: Sequence[str]) -> Printed:
    """Such as a < b <= c. Every side binds more tightly than a comparison."""
    rest = (f" {sign} {side.source}" for sign, side in zip(signs, sides[1:], strict=True))
    return Printed(sides[0].source + "".join(rest), Binding.COMPARE)


def negative(part: Printed) -> Printed:
    return Printed("-" + operand(part, Binding.PRODUCT).source, Binding.SUM)


def denial(word: str, part: Printed) -> Printed:
    return Printed(word + operand(part, Binding.SUM).source, Binding.COMPARE)


def indexed(sign: str, body: Printed) -> Printed:
    """`sign` is a Σ, min or max with its index."""
    return Printed(f"{sign} {operand(body, Binding.PRODUCT).source}", Binding.POWER, is_open=True)
