"""Exact values for every player, kept through a run and renewed for those whom a step concerns."""

import operator
from collections.abc import Callable, Collection, Hashable, Sequence
from itertools import repeat
from typing import Any, NamedTuple, TypeVar

from gmpy2 import mpq

from wcgverify.checker.atoms import Staleness, as_atom
from wcgverify.claims import work
from wcgverify.claims.case import Case, Reading
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import Outcome, Status, judge
from wcgverify.claims.reals import Undefined
from wcgverify.claims.syntax import Node
from wcgverify.claims.terms import term
from wcgverify.claims.traversal import Arithmetic, Declined, operation
from wcgverify.claims.vocabulary import WORDS
from wcgverify.model.errors import quote
from wcgverify.model.ranking import Ranking

_Record = TypeVar("_Record")
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
    "neg": operator.neg,
}  # fmt: skip


class Finding(NamedTuple):
    outcome: Outcome
    slack: mpq | None
    which: int = 0
    """Its player, or its place among some cases."""

    @classmethod
    def of(cls, outcome: Outcome, which: int = 0) -> "Finding":
        telling = outcome.telling
        return cls(outcome, telling.slack if telling else None, which)


def judge_for(claim: Claim, case: Case, variable: str, player: int) -> Outcome:
    try:
        return judge(claim, case.with_player(variable, player))
    except Undefined as error:
        name = quote(case.game.players[player])
        raise type(error)(f"{error}, for {variable} = {name}") from None


class Records:
    """Those that the claims of one audit share."""

    def __init__(self) -> None:
        self._records: dict[Hashable, Any] = {}

    def shared(self, key: Hashable, make: Callable[[], _Record]) -> _Record:
        if key not in self._records:
            self._records[key] = make()
        record: _Record = self._records[key]
        return record

    def column(self, atom: Node, variable: str) -> "Column":
        return self.shared((as_atom(atom), variable), lambda: Column(atom, variable))

    def values(self, node: Node, variable: str, case: Case, players: Sequence[int]) -> list[mpq]:
        """Of a term, for some players at once. `Declined` unless they are plain rationals."""
        return _ForPlayers(self, variable, players).value(node, Reading(case))


class _ForPlayers(Arithmetic[Reading]):
    """A value is a list, with a rational for each player."""

    def __init__(self, records: Records, variable: str, players: Sequence[int]) -> None:
        self._records, self._variable, self._players = records, variable, players

    def value(self, node: Node, place: Reading) -> list[mpq]:
        values: list[mpq]
        if self._variable not in node.words():
            values = [term(node)(place)] * len(self._players)
        elif as_atom(node):
            values = self._records.column(node, self._variable).of(place.case, self._players)
        else:
            values = super().value(node, place)
        if not isinstance(values[0], mpq):
            raise Declined
        return values

    def applied(self, node: Node, args: list[list[mpq]], place: Reading) -> list[mpq]:
        """The first player pays, as if the claim were judged for it alone."""
        combine = _OPERATIONS.get(operation(node))
        if combine is None:
            raise Declined
        place.spend(work.of_operation(args[0][0], args[-1][0]))
        return list(map(combine, *args))


class Column:
    """An atom's values."""

    def __init__(self, atom: Node, variable: str) -> None:
        self._word, self._names = WORDS[atom.name].value, [arg.name for arg in atom.args]
        self._variable, self._stale = variable, Staleness([atom], variable)
        self._values: dict[int, Any] = {}

    def of(self, case: Case, players: Sequence[int]) -> list[Any]:
        stale = self._stale.players(case)
        arguments = (
            stale if name == self._variable else repeat(getattr(case, name)) for name in self._names
        )
        values = map(self._word, repeat(Reading(case)), *arguments)
        self._values.update(zip(stale, values, strict=True))
        self._stale.note(case)
        return list(map(self._values.__getitem__, players))


class Eligible:
    """The players that meet a claim's hypotheses, or are not known to miss them."""

    def __init__(self, given: Claim | None, variable: str) -> None:
        self._given, self._variable = given, variable
        self.trees = [given.statement_tree] if given and variable in given.scope_variables else []
        """What makes one player eligible and not another."""
        self._stale = Staleness(self.trees, variable)
        self._met: set[int] = set()
        self._undecided: set[int] = set()

    def at(self, case: Case) -> tuple[Collection[int], bool]:
        """Them, and whether it is certain for all."""
        if not self.trees:
            status = self._status(case, 0)
            players = () if status == "violated" else range(len(case.game.players))
            return players, status != "undecided"
        for player in self._stale.players(case):
            status = self._status(case, player)
            if status == "violated":
                self._met.discard(player)
            else:
                self._met.add(player)
            if status == "undecided":
                self._undecided.add(player)
            else:
                self._undecided.discard(player)
        self._stale.note(case)
        return self._met, not self._undecided

    def _status(self, case: Case, player: int) -> Status:
        given = self._given
        return judge_for(given, case, self._variable, player).status if given else "holds"


Measure = Callable[[Case, Sequence[int]], Sequence[Sequence[mpq | int]]]
"""For some players, the values of one or more quantities: a sequence for each quantity."""


class Leaders:
    """For each quantity of a measure, the first eligible player with the greatest value."""

    def __init__(self, measure: Measure, stale: Staleness) -> None:
        self._measure, self._stale = measure, stale
        self._rankings: list[Ranking] = []

    def at(self, case: Case, eligible: Collection[int]) -> list[int]:
        """There must be an eligible player."""
        stale = self._stale.players(case)
        if players := [player for player in stale if player in eligible]:
            quantities = self._measure(case, players)
            self._rankings = self._rankings or [Ranking() for _ in quantities]
            for ranking, values in zip(self._rankings, quantities, strict=True):
                ranking.update(players, values)
        for ranking in self._rankings if len(players) < len(stale) else ():
            ranking.discard(player for player in stale if player not in eligible)
        self._stale.note(case)
        return [ranking.first() for ranking in self._rankings]
