"""The quantities through which a claim sees players, and their values for all players at once."""

from typing import Any

from wcgverify.claims.case import Case, Reading
from wcgverify.claims.syntax import Node
from wcgverify.claims.vocabulary import MOVING, WORDS

Atom = tuple[str, ...]
"""A word and its variables, such as ("cost", "v", "S")."""


def as_atom(node: Node) -> Atom | None:
    if node.op == "word" and node.args and all(arg.name in MOVING for arg in node.args):
        return (node.name, *(arg.name for arg in node.args))
    return None


def atoms_of(node: Node) -> set[Atom] | None:
    """None if a player or a profile is also used in some other way."""
    if atom := as_atom(node):
        return {atom}
    if node.name in MOVING:
        return None
    found: set[Atom] = set()
    for arg in node.args:
        inner = atoms_of(arg)
        if inner is None:
            return None
        found |= inner
    return found


class Columns:
    """The values of atoms for all players. Claims share them for the length of one step."""

    def __init__(self) -> None:
        self._known: dict[tuple[object, ...], list[Any]] = {}

    def of(self, atom: Atom, variable: str, case: Case) -> list[Any]:
        word, *names = atom
        fixed = [None if name == variable else getattr(case, name) for name in names]
        key = (word, *fixed)
        if key not in self._known:
            count = len(case.game.players)
            arguments = [range(count) if value is None else [value] * count for value in fixed]
            self._known[key] = list(map(WORDS[word].value, [Reading(case)] * count, *arguments))
        return self._known[key]
