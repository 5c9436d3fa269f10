"""Judging a claim for every player, without one evaluation each where the text allows it."""

from collections.abc import Collection, Sequence

from gmpy2 import mpq

from wcgverify.checker.atoms import Staleness, is_through_atoms
from wcgverify.checker.records import Eligible, Finding, Leaders, Records, judge_for
from wcgverify.checker.screening import Choice, affine_atom, extreme_players, telling_players
from wcgverify.claims.case import Case
from wcgverify.claims.claim import Claim
from wcgverify.claims.reals import Undefined, Unknown


class Sweep:
    """One claim, for every value of one player variable, step after step of one run."""

    def __init__(self, claim: Claim, variable: str, records: Records) -> None:
        self._claim, self._variable = claim, variable
        statement = claim.statement_tree
        trees = [statement, claim.given_tree] if claim.given_tree else [statement]
        given = Claim(claim.given, over=claim.over, define=claim.define) if trees[1:] else None
        eligible = records.shared((given, variable), lambda: Eligible(given, variable))
        self._eligible = eligible
        self._choices: list[Choice] = []
        if atom := affine_atom(statement, variable):
            self._choices = [extreme_players(atom, variable, eligible, records)]
        elif not all(is_through_atoms(tree, variable) for tree in trees):
            self._choices = telling_players(statement, variable, eligible, records)
        self._findings: dict[int, Finding] = {}
        self._one_by_one = Leaders(self._judge_each, Staleness(trees, variable))

    def findings(self, case: Case) -> tuple[int, list[Finding]]:
        """How many players meet the hypotheses, and findings that stand for them all."""
        players, is_certain = self._eligible.at(case)
        if not players:
            return 0, []
        if is_certain and (few := self._few(case, players)):
            return len(players), [self._finding(case, player) for player in sorted(few)]
        leaders = set(self._one_by_one.at(case, players))
        return len(players), [self._findings[player] for player in sorted(leaders)]

    def _few(self, case: Case, players: Collection[int]) -> set[int]:
        try:
            return {player for choose in self._choices for player in choose(case, players)}
        except (Unknown, Undefined, ZeroDivisionError):
            return set()

    def _finding(self, case: Case, player: int) -> Finding:
        return Finding.of(judge_for(self._claim, case, self._variable, player), player)

    def _judge_each(self, case: Case, players: Sequence[int]) -> list[Sequence[mpq | int]]:
        """Ranks first a player that breaks the claim, one that leaves it open, and the tightest."""
        findings = [self._finding(case, player) for player in players]
        self._findings.update(zip(players, findings, strict=True))
        statuses = [finding.outcome.status for finding in findings]
        # A slack has no upper bound, so each is mapped into (0, 1] and its absence is 0.
        tightness = [
            1 / (1 + slack) if outcome.status == "holds" and slack is not None else 0
            for outcome, slack, _ in findings
        ]
        return [
            [x == "violated" for x in statuses],
            [x == "undecided" for x in statuses],
            tightness,
        ]
