"""The few players whose outcomes settle a conjunction of comparisons for everybody.

If the comparisons are affine in a single quantity of the player, they are the two players with its
least and its greatest value. Otherwise the players are ranked by the exact values of the sides.
"""

from collections.abc import Callable, Collection, Sequence

from gmpy2 import mpq

from wcgverify.checker.atoms import Staleness, as_atom
from wcgverify.checker.records import Eligible, Leaders, Records
from wcgverify.claims.case import Case
from wcgverify.claims.reals import RELATIONS, relative_gap
from wcgverify.claims.syntax import Node
from wcgverify.claims.traversal import operands
from wcgverify.model.numbers import Bounds

Choice = Callable[[Case, Collection[int]], Sequence[int]]
"""Some of the eligible players. It may raise what the evaluation of a term raises."""

_NOT_AFFINE = 2


def affine_atom(statement: Node, variable: str) -> Node | None:
    """The one atom of `variable`, if the statement is a conjunction of bounds affine in it."""
    atoms = {as_atom(x): x for x in statement.walk() if as_atom(x) and variable in x.words()}
    return atoms.popitem()[1] if len(atoms) == 1 and _degree(statement, variable) <= 1 else None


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


def extreme_players(atom: Node, variable: str, eligible: Eligible, records: Records) -> Choice:
    column = records.column(atom, variable)

    def measure(case: Case, players: Sequence[int]) -> list[Sequence[mpq]]:
        values = column.of(case, players)
        lows, highs = zip(*values, strict=True) if type(values[0]) is Bounds else (values, values)
        return [[-low for low in lows], highs]

    leaders = Leaders(measure, Staleness([atom, *eligible.trees], variable))
    return records.shared((as_atom(atom), variable, eligible), lambda: leaders).at


def telling_players(
    statement: Node, variable: str, eligible: Eligible, records: Records
) -> list[Choice]:
    """For each comparison, the tightest player and the first that fails it.

    Nothing if the statement is no conjunction of comparisons.
    """
    chains = list(operands(statement, "and"))
    if any(chain.op != "compare" for chain in chains):
        return []
    return [
        _Link(left, relation, right, variable, eligible, records).telling
        for chain in chains
        for left, relation, right in zip(chain.args, chain.relations, chain.args[1:], strict=False)
    ]


class _Link:
    """One comparison sign."""

    def __init__(
        self,
        left: Node,
        relation: str,
        right: Node,
        variable: str,
        eligible: Eligible,
        records: Records,
    ) -> None:
        self._sides, self._holds = (left, right), RELATIONS[relation]
        self._variable, self._records = variable, records
        self._gaps = Leaders(self._measure, Staleness([left, right, *eligible.trees], variable))
        self._nearest: Leaders | None = None
        """If one side is the same for everybody: who comes nearest to it, or is furthest past."""
        own = [side for side in self._sides if variable in side.words()]
        if len(own) == 1 and relation[0] in "<>" and Staleness(own, variable).is_personal:
            self._bound = right if own[0] is left else left
            sign = 1 if (own[0] is left) == (relation[0] == "<") else -1
            self._nearest = Leaders(
                lambda *which: [[sign * value for value in self._values(own[0], *which)]],
                Staleness([*own, *eligible.trees], variable),
            )

    def telling(self, case: Case, eligible: Collection[int]) -> Sequence[int]:
        if self._nearest:
            nearest = self._nearest.at(case, eligible)
            # Against a positive bound that all keep, the nearest has the least relative gap.
            if self._values(self._bound, case, nearest)[0] > 0 and self._keeps(case, nearest[0]):
                return nearest
        tightest, failing = self._gaps.at(case, eligible)
        return [tightest] if self._keeps(case, failing) else [tightest, failing]

    def _values(self, side: Node, case: Case, players: Sequence[int]) -> list[mpq]:
        return self._records.values(side, self._variable, case, players)

    def _keeps(self, case: Case, player: int) -> bool:
        return self._holds(*(self._values(side, case, [player])[0] for side in self._sides))

    def _measure(self, case: Case, players: Sequence[int]) -> list[Sequence[mpq | int]]:
        left, right = (self._values(side, case, players) for side in self._sides)
        gaps = map(relative_gap, map(min, left, right), map(max, left, right))
        return [[-gap for gap in gaps], [not holds for holds in map(self._holds, left, right)]]
