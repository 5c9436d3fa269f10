"""A catalogue's bounds on the number of steps, beside an algorithm's longest run in one game."""

from dataclasses import dataclass

from gmpy2 import mpq

from wcgverify.claims.case import Case, Setting
from wcgverify.claims.catalogue import Catalogue, Entry
from wcgverify.claims.ceilings import judge_steps, step_ceilings
from wcgverify.claims.evaluate import Status
from wcgverify.claims.reals import Real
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
        StepBound(entry, *judge_steps(entry.claim, case, allow_bounds=False))
        for entry in catalogue.entries.values()
        if entry.claim.over == f"run{algorithm}"
        and entry.claim.scope_variables.isdisjoint({"u", "v"})
        and not entry.claim.declared
        and any(step_ceilings(entry.claim.statement_tree))
    ]
    return LongestRun(algorithm, start, moves, bounds)
