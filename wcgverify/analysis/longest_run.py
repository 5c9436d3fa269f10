"""A catalogue's bounds on the number of steps, beside an algorithm's longest run in one game."""

from dataclasses import dataclass

from gmpy2 import mpq

from wcgverify.claims.case import Case, Reading, Setting
from wcgverify.claims.catalogue import Catalogue, Entry
from wcgverify.claims.ceilings import step_bound, step_ceilings
from wcgverify.claims.evaluate import Comparison, Status, truth
from wcgverify.claims.reals import Real, Undefined
from wcgverify.dynamics.rule import Move
from wcgverify.model.game import Profile
from wcgverify.model.state import State


@dataclass(frozen=True)
class StepBound:
    entry: Entry
    status: Status
    """Of the whole claim, in this run."""
    bound: Real | None

    @property
    def is_known_erratum(self) -> bool:
        return self.status == "violated" and self.entry.expect == "fails"


@dataclass(frozen=True)
class LongestRun:
    algorithm: int
    start: Profile
    moves: list[Move]
    bounds: list[StepBound]


def longest_run(setting: Setting, algorithm: int, epsilon: mpq, catalogue: Catalogue) -> LongestRun:
    """With each claim of the form `steps <= …` about runs of this algorithm."""
    start, moves = setting.landscape.worst_run(algorithm, epsilon)
    end = list(start)
    for player, strategy in moves:
        end[player] = strategy
    first, last = State(setting.game, start), State(setting.game, tuple(end))
    case = Case(setting, epsilon, first, last, moves=tuple(moves))
    bounds = [
        _judged(entry, case)
        for entry in catalogue.entries.values()
        if entry.claim.over == f"run{algorithm}"
        and entry.claim.variables.isdisjoint({"u", "v"})
        and any(step_ceilings(entry.claim.statement_tree))
    ]
    return LongestRun(algorithm, start, moves, bounds)


def _judged(entry: Entry, case: Case) -> StepBound:
    claim, reading = entry.claim, Reading(case, allow_bounds=False)
    comparisons: list[Comparison] = []
    try:
        applies = truth(claim.given_tree, reading, []) if claim.given_tree else True
        holds = truth(claim.statement_tree, reading, comparisons) if applies else None
    except Undefined:
        return StepBound(entry, "undecided", None)
    if applies is False:
        return StepBound(entry, "not-applicable", None)
    status: Status = "undecided" if holds is None else "holds" if holds else "violated"
    return StepBound(entry, status, step_bound(claim.statement_tree, comparisons))
