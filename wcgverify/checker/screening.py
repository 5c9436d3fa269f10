"""The few players whose outcomes settle a conjunction of comparisons for everybody.

If the comparisons are affine in a single quantity of the player, they are the two players with its
least and its greatest value. Otherwise both sides are computed exactly for all players at once.
"""

import operator
from collections.abc import Callable, Sequence
from itertools import repeat
from typing import Any

from gmpy2 import mpq

from wcgverify.checker.atoms import Atom, Columns, as_atom
from wcgverify.claims.case import Case, Reading
from wcgverify.claims.reals import RELATIONS, Undefined, Unknown, relative_gap
from wcgverify.claims.syntax import Node
from wcgverify.claims.terms import term
from wcgverify.model.numbers import Bounds

_NOT_AFFINE = 2
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
    "neg": operator.neg,
}  # fmt: skip


def affine_atom(statement: Node, variable: str) -> Atom | None:
    """The one atom of `variable`, if the statement is a conjunction of bounds affine in it."""
    atoms = {atom for node in statement.walk() if (atom := as_atom(node)) and variable in atom[1:]}
    return atoms.pop() if len(atoms) == 1 and _degree(statement, variable) <= 1 else None


def _degree(node: Node, variable: str) -> int:
    if variable not in node.words():
        return 0
    if as_atom(node):
        return 1
    degrees = [_degree(arg, variable) for arg in node.args]
    if node.op in ("+", "-", "neg", "and") or (node.op == "compare" and "!=" not in node.relations):
        return max(degrees)
    if node.op == "*" or (node.op == "/" and degrees[1] == 0):
        return sum(degrees)
    return _NOT_AFFINE


def extreme_players(column: list[Any], players: Sequence[int]) -> set[int]:
    lows = highs = column
    if isinstance(column[0], Bounds):
        lows, highs = map(list, zip(*column, strict=True))
    return {min(players, key=lows.__getitem__), max(players, key=highs.__getitem__)}


def telling_players(
    statement: Node, variable: str, case: Case, players: Sequence[int], columns: Columns
) -> set[int] | None:
    """For each comparison, the tightest player and the first that fails it.

    None if the statement is no conjunction, or some value is not a plain rational.
    """

    def side(node: Node) -> list[mpq]:
        if variable not in node.words():
            values = list(repeat(term(node)(Reading(case)), len(players)))
        elif atom := as_atom(node):
            values = list(map(columns.of(atom, variable, case).__getitem__, players))
        elif node.op in _OPERATIONS:
            return list(map(_OPERATIONS[node.op], *map(side, node.args)))
        else:
            raise Unknown
        if not isinstance(values[0], mpq):
            raise Unknown
        return values

    def chosen(node: Node) -> set[int]:
        if node.op == "and":
            return chosen(node.args[0]) | chosen(node.args[1])
        if node.op != "compare":
            raise Unknown
        sides, found = list(map(side, node.args)), set()
        for relation, left, right in zip(node.relations, sides, sides[1:], strict=False):
            truths = list(map(RELATIONS[relation], left, right))
            gaps = list(map(relative_gap, map(min, left, right), map(max, left, right)))
            found.add(players[gaps.index(min(gaps))])
            if not all(truths):
                found.add(players[truths.index(False)])
        return found

    try:
        return chosen(statement)
    except (Unknown, Undefined, ZeroDivisionError):
        return None
