"""Judging a claim for every player, without one evaluation each where the text allows it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from gmpy2 import mpq

from wcgverify.checker.atoms import Columns, atoms_of
from wcgverify.checker.screening import affine_atom, extreme_players, telling_players
from wcgverify.claims.case import Case
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import Outcome, judge
from wcgverify.claims.reals import Undefined
from wcgverify.model.errors import quote


class Finding(NamedTuple):
    outcome: Outcome
    slack: mpq | None
    player: int = 0

    @classmethod
    def of(cls, outcome: Outcome, player: int = 0) -> "Finding":
        telling = outcome.telling
        return cls(outcome, telling.slack if telling else None, player)


class Sweep:
    """One claim, for every value of one player variable, step after step of one run."""

    def __init__(self, claim: Claim, variable: str) -> None:
        self._statement, self._variable = claim.statement_tree, variable
        self._judge = _Remembering(claim, variable)
        self._given = None
        if claim.given_tree:
            self._given = _Remembering(
                Claim(claim.given, over=claim.over, define=claim.define), variable
            )
        self._affine_atom = affine_atom(claim.statement_tree, variable)

    def findings(self, case: Case, columns: Columns) -> tuple[int, list[Finding]]:
        """How many players meet the hypotheses, and findings that stand for them all."""
        players: Sequence[int] = range(len(case.game.players))
        statuses = []
        if self._given:
            statuses = [f.outcome.status for f in self._given.findings(case, players, columns)]
            players = [player for player in players if statuses[player] != "violated"]
        few = self._few(case, players, columns) if players and "undecided" not in statuses else None
        if few is None:
            return len(players), self._judge.findings(case, players, columns)
        return len(players), [self._judge.afresh(case, player) for player in sorted(few)]

    def _few(self, case: Case, players: Sequence[int], columns: Columns) -> set[int] | None:
        if self._affine_atom:
            return extreme_players(columns.of(self._affine_atom, self._variable, case), players)
        if self._judge.repeats:
            return None
        return telling_players(self._statement, self._variable, case, players, columns)


class _Remembering:
    """A player for whom no value in the claim has changed keeps its outcome."""

    def __init__(self, claim: Claim, variable: str) -> None:
        self._claim, self._variable = claim, variable
        atoms = [atoms_of(tree) for tree in (claim.statement_tree, claim.given_tree) if tree]
        self._atoms = sorted({atom for found in atoms for atom in found or ()})
        self.repeats = None not in atoms and all(variable in atom[1:] for atom in self._atoms)
        """The claim sees profiles and players through this player's atoms alone."""
        self._rows: dict[int, tuple[tuple[Any, ...], Finding]] = {}

    def afresh(self, case: Case, player: int) -> Finding:
        try:
            return Finding.of(judge(self._claim, case.with_player(self._variable, player)), player)
        except Undefined as error:
            name = quote(case.game.players[player])
            raise Undefined(f"{error}, for {self._variable} = {name}") from None

    def findings(self, case: Case, players: Sequence[int], columns: Columns) -> list[Finding]:
        if not players:
            return []
        if self._variable not in self._claim.variables:
            return [self.afresh(case, players[0])] * len(players)
        if not self.repeats:
            return [self.afresh(case, player) for player in players]
        rows = list(zip(*(columns.of(a, self._variable, case) for a in self._atoms), strict=True))
        for player in players:
            if player not in self._rows or self._rows[player][0] != rows[player]:
                self._rows[player] = rows[player], self.afresh(case, player)
        return [self._rows[player][1] for player in players]
