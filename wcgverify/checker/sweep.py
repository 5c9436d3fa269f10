"""Judging a claim for every player, without one evaluation each where the text allows it.

Two shortcuts are exact. A player for whom no value in the claim has changed since the last step
keeps its outcome. And if the statement is affine in a single quantity of the player, then it holds
for all players once it holds for the two with the least and the greatest value.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from gmpy2 import mpq

from wcgverify.claims.case import Case, Reading
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import Outcome, judge
from wcgverify.claims.reals import Undefined
from wcgverify.claims.syntax import Node
from wcgverify.claims.vocabulary import WORDS
from wcgverify.model.errors import quote
from wcgverify.model.numbers import Bounds

_NOT_AFFINE = 2
_MOVING = frozenset({"S", "T", "u", "v"})

Atom = tuple[str, ...]
"""A word and its variables, such as ("cost", "v", "S")."""


class Finding(NamedTuple):
    outcome: Outcome
    slack: mpq | None
    player: int = 0

    @classmethod
    def of(cls, outcome: Outcome, player: int = 0) -> "Finding":
        telling = outcome.telling
        return cls(outcome, telling.slack if telling else None, player)


class Columns:
    """The values of atoms for all players. Claims share them for the length of one step."""

    def __init__(self) -> None:
        self._known: dict[tuple[object, ...], list[Any]] = {}

    def of(self, atom: Atom, variable: str, case: Case) -> list[Any]:
        word, *names = atom
        arguments = [None if name == variable else getattr(case, name) for name in names]
        key = (word, *arguments)
        if key not in self._known:
            value, reading = WORDS[word].value, Reading(case)
            slots = [index for index, name in enumerate(names) if name == variable]
            column = []
            for player in range(len(case.game.players)):
                for slot in slots:
                    arguments[slot] = player
                column.append(value(reading, *arguments))
            self._known[key] = column
        return self._known[key]


class Sweep:
    """One claim, for every value of one player variable, step after step of one run."""

    def __init__(self, claim: Claim, variable: str) -> None:
        self._variable = variable
        self._judge = _Remembering(claim, variable)
        self._given = None
        if claim.given_tree:
            self._given = _Remembering(Claim(claim.given, over=claim.over), variable)
        self._affine_atom = _affine_atom(claim.statement_tree, variable)

    def findings(self, case: Case, columns: Columns) -> tuple[int, list[Finding]]:
        """How many players meet the hypotheses, and findings that stand for them all."""
        players: Sequence[int] = range(len(case.game.players))
        if self._given:
            met = self._given.findings(case, players, columns)
            statuses = [finding.outcome.status for finding in met]
            players = [p for p in players if statuses[p] != "violated"]
            if "undecided" in statuses:
                return len(players), self._judge.findings(case, players, columns)
        if not (self._affine_atom and players):
            return len(players), self._judge.findings(case, players, columns)
        column = columns.of(self._affine_atom, self._variable, case)
        lows = highs = column
        if isinstance(column[0], Bounds):
            lows, highs = map(list, zip(*column, strict=True))
        extremes = {min(players, key=lows.__getitem__), max(players, key=highs.__getitem__)}
        return len(players), [self._judge.afresh(case, player) for player in sorted(extremes)]


class _Remembering:
    def __init__(self, claim: Claim, variable: str) -> None:
        self._claim, self._variable = claim, variable
        trees = [tree for tree in (claim.statement_tree, claim.given_tree) if tree]
        atoms = [_atoms(tree) for tree in trees]
        # Only a claim that sees profiles and players through this player's atoms alone can repeat.
        self._atoms = sorted({atom for found in atoms for atom in found or ()})
        self._repeats = None not in atoms and all(variable in atom[1:] for atom in self._atoms)
        self._rows: dict[int, tuple[tuple[Any, ...], Finding]] = {}

    def afresh(self, case: Case, player: int) -> Finding:
        players: dict[str, Any] = {self._variable: player}
        try:
            return Finding.of(judge(self._claim, replace(case, **players)), player)
        except Undefined as error:
            name = quote(case.game.players[player])
            raise Undefined(f"{error}, for {self._variable} = {name}") from None

    def findings(self, case: Case, players: Sequence[int], columns: Columns) -> list[Finding]:
        if not players:
            return []
        if self._variable not in self._claim.variables:
            return [self.afresh(case, players[0])] * len(players)
        if not self._repeats:
            return [self.afresh(case, player) for player in players]
        rows = list(zip(*(columns.of(a, self._variable, case) for a in self._atoms), strict=True))
        for player in players:
            if player not in self._rows or self._rows[player][0] != rows[player]:
                self._rows[player] = rows[player], self.afresh(case, player)
        return [self._rows[player][1] for player in players]


def _as_atom(node: Node) -> Atom | None:
    if node.op == "word" and node.args and all(arg.name in _MOVING for arg in node.args):
        return (node.name, *(arg.name for arg in node.args))
    return None


def _atoms(node: Node) -> set[Atom] | None:
    """None if a player or a profile is also used in some other way."""
    if atom := _as_atom(node):
        return {atom}
    if node.name in _MOVING:
        return None
    found: set[Atom] = set()
    for arg in node.args:
        inner = _atoms(arg)
        if inner is None:
            return None
        found |= inner
    return found


def _affine_atom(statement: Node, variable: str) -> Atom | None:
    """The one atom of `variable`, if the statement is a conjunction of bounds affine in it."""
    atoms = {atom for node in statement.walk() if (atom := _as_atom(node)) and variable in atom[1:]}
    return atoms.pop() if len(atoms) == 1 and _degree(statement, variable) <= 1 else None


def _degree(node: Node, variable: str) -> int:
    if variable not in node.words():
        return 0
    if _as_atom(node):
        return 1
    degrees = [_degree(arg, variable) for arg in node.args]
    if node.op in ("+", "-", "neg", "and") or (node.op == "compare" and "!=" not in node.relations):
        return max(degrees)
    if node.op == "*" or (node.op == "/" and degrees[1] == 0):
        return sum(degrees)
    return _NOT_AFFINE
