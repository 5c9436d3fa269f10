"""A catalogue's bounds on the number of steps, beside an algorithm's longest run in one game."""

from collections.abc import Iterator
from dataclasses import dataclass

from gmpy2 import mpq

from wcgverify.claims.case import Case, Reading, Setting
from wcgverify.claims.catalogue import Catalogue, Entry
from wcgverify.claims.evaluate import Comparison, Status, truth
from wcgverify.claims.reals import Real, Undefined
from wcgverify.claims.syntax import Node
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
        and any(_ceilings(entry.claim.statement_tree))
    ]
    return LongestRun(algorithm, start, moves, bounds)


def _ceilings(node: Node) -> Iterator[Node]:
    """The terms that a statement asserts to be at least `steps`."""
    if node.op == "and":
        for part in node.args:
            yield from _ceilings(part)
    for link, relation in enumerate(node.relations):
        left, right = node.args[link : link + 2]
        if relation in ("<", "<=") and left.name == "steps":
            yield right
        elif relation in (">", ">=") and right.name == "steps":
            yield left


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
    ceilings = list(_ceilings(claim.statement_tree))
    values = (
        value
        for comparison in comparisons
        for node, value in zip(comparison.nodes, (comparison.left, comparison.right), strict=True)
        if node in ceilings
    )
    status: Status = "undecided" if holds is None else "holds" if holds else "violated"
    return StepBound(entry, status, next(values, None))
