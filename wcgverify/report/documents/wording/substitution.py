"""A comparison with the numbers of one case in place of its symbols."""

import re
from dataclasses import replace

from wcgverify.claims.case import Case, Reading
from wcgverify.claims.evaluate import Comparison
from wcgverify.claims.reals import Enclosure, Undefined, Unknown
from wcgverify.claims.syntax import Node
from wcgverify.claims.terms import term as value_of
from wcgverify.report.typesetting import numerals, typeset
from wcgverify.report.typesetting.blocks import Inline

ARITHMETIC = ("factorial", "min", "max", "log", "root", "sqrt", "abs", "floor", "ceil")
"""The words that a reader works out, once their arguments are numbers."""
_OPERATORS = ("+", "-", "*", "/", "^", "neg")


def substitution(comparison: Comparison, case: Case) -> list[Inline]:
    """Such as: 3 - 2 >= 4 - 4/3*2, that is 1 >= 4/3."""
    values = typeset.compared_values(comparison)
    reading = Reading(case, allow_bounds=False, bound=dict(comparison.bound))
    try:
        nodes = [_with_numbers(node, reading) for node in comparison.nodes]
    except (Undefined, Unknown):
        return typeset.inline(values)
    numbers = typeset.compared(comparison, nodes)
    if all(map(_is_plain_number, nodes)):
        return typeset.inline(values)
    return [*typeset.inline(numbers), ", that is ", *typeset.inline(values)]


def _is_plain_number(node: Node) -> bool:
    """Such as 3, -3 or 5/2: nothing is left to work out."""
    return re.fullmatch(r"-?[\d.]+(/\d+)?", typeset.term(node).text) is not None


def _with_numbers(node: Node, reading: Reading) -> Node:
    """Raises `Unknown` if a value is too long to be shown exactly. An irrational one stays."""
    shown = node.written or node
    if node.kind != "number" or shown.op == "number":
        return node
    if shown.op in _OPERATORS or (shown.op != "over" and shown.name in ARITHMETIC):
        return replace(shown, args=tuple(_with_numbers(arg, reading) for arg in shown.args))
    value = value_of(node)(reading)
    if isinstance(value, Enclosure):
        return node
    if numerals.number(value).text.startswith("≈"):
        raise Unknown
    number = Node("number", node.start, node.end, value=abs(value), kind="number")
    return Node("neg", node.start, node.end, (number,), kind="number") if value < 0 else number
