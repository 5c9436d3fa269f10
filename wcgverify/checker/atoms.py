"""The quantities through which a claim sees players, and for whom a step can change them."""

from collections.abc import Iterable, Sequence

from wcgverify.claims.case import Case
from wcgverify.claims.syntax import Node
from wcgverify.claims.vocabulary import MOVING
from wcgverify.model.costs import OF_A_PLAYER

Atom = tuple[str, ...]
"""A word and its variables, such as ("cost", "v", "S")."""

_FIXED = ("weight", "max_coefficient_sum")
_FOLLOWED = {
    **{name: (False, name) for name in OF_A_PLAYER},
    **{f"h{name}": (True, name) for name in OF_A_PLAYER},
    "coefficient_sum": (False, "cost"),
}
"""For a word of a player and a profile: whether its costs are hatted, and what it changes with."""


def as_atom(node: Node) -> Atom | None:
    if node.op == "word" and node.args and all(arg.name in MOVING for arg in node.args):
        return (node.name, *(arg.name for arg in node.args))
    return None


def is_through_atoms(node: Node, variable: str) -> bool:
    """Whether it sees players and profiles through the atoms of `variable` alone."""
    if atom := as_atom(node):
        return variable in atom[1:]
    return node.name not in MOVING and all(is_through_atoms(arg, variable) for arg in node.args)


class Staleness:
    """The players for whom some terms may have another value than in the last case noted."""

    def __init__(self, trees: Iterable[Node], variable: str) -> None:
        self._variable = variable
        self._own: set[tuple[str, bool, str]] = set()
        self._common: set[str] = set()
        """Variables that are read in any other way: a change in one concerns everybody."""
        self._last: Case | None = None
        for tree in trees:
            self._read(tree)

    def _read(self, node: Node) -> None:
        names, rest = [arg.name for arg in node.args if arg.op == "word"], node.args
        if node.op == "word" and rest and rest[0].name == self._variable:
            if node.name in _FIXED:
                rest = ()
            elif node.name in _FOLLOWED and rest[1].name in ("S", "T"):
                self._own.add((names[1], *_FOLLOWED[node.name]))
                rest = rest[2:]
        elif node.name in MOVING - {self._variable}:
            self._common.add(node.name)
        for arg in rest:
            self._read(arg)

    @property
    def is_personal(self) -> bool:
        return not self._common

    def players(self, case: Case) -> Sequence[int]:
        """In their order."""
        last = self._last
        if last is None or any(getattr(last, x) != getattr(case, x) for x in self._common):
            return range(len(case.game.players))
        stale: set[int] = set()
        for name, hatted, quantity in self._own:
            now, then = getattr(case, name), getattr(last, name)
            stale.update(now.costs(hatted=hatted).differences(then.costs(hatted=hatted), quantity))
        return sorted(stale)

    def note(self, case: Case) -> None:
        self._last = case
