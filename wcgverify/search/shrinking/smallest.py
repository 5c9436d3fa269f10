"""The smallest witness within reach: edits, and then fresh searches among smaller games.

Edits alone get stuck, since a violation in a thin sliver rarely survives the loss of a player.
"""

import logging
import time
from contextlib import suppress
from dataclasses import replace
from random import Random
from typing import TYPE_CHECKING

from wcgverify.claims.case import Case
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge
from wcgverify.search.judging.examiner import Examiner, Found, OutOfBudget
from wcgverify.search.shrinking.shrinker import Rank, Shrinker, same_violation, shrunk_if_large

if TYPE_CHECKING:
    from wcgverify.search.engines.guided.encodings.shapes import Shape

_MOST_SEARCHES = 60
_WORK_PER_SEARCH = 70_000


class Smallest:
    def __init__(self, claim: Claim, case: Case, deadline: float) -> None:
        self._claim, self._deadline = claim, deadline
        self._first, self._keeps = case, same_violation(judge(claim, case))
        self._shrinker = Shrinker(claim, case, self._keeps, deadline)

    @property
    def case(self) -> Case:
        """The smallest so far that the kernel accepts, as it has accepted the first."""
        return self._shrinker.accepted_case() or self._first

    def run(self, seed: int) -> None:
        self._shrinker.run()
        random, failures = Random(f"smallest {seed}"), 0
        for _ in range(_MOST_SEARCHES):
            rank = self._shrinker.rank
            if failures >= _patience(rank) or time.monotonic() > self._deadline:
                return
            failures += 1
            if case := self._search(self._smaller_shape(rank, random), random):
                rival = Shrinker(self._claim, case, self._keeps, self._deadline).run()
                if rival.rank < rank:
                    self._shrinker = rival
                    failures = 0 if rival.rank[:-1] < rank[:-1] else failures

    def _search(self, shape: "Shape", random: Random) -> Case | None:
        from wcgverify.bounds.lp import SolverError
        from wcgverify.search.engines.guided.engine import Evolution

        examiner = Examiner(
            self._claim, deadline=self._deadline, wanted=self._keeps, shrunk=shrunk_if_large
        )
        try:
            with suppress(OutOfBudget):
                Evolution(examiner, shape, random, deepens=True).run(_WORK_PER_SEARCH)
        except Found as found:
            return found.case
        except SolverError as error:  # It must not cost the witness that is at hand.
            logging.getLogger("wcgverify").warning("The witness may not be small: %s.", error)
            self._deadline = 0
        return None

    def _smaller_shape(self, rank: Rank, random: Random) -> "Shape":
        """One size is lower than in the witness, and those that rank after it are free."""
        from wcgverify.search.engines.guided.encodings.shapes import draw_shape, fitted

        shape = draw_shape(self._claim, random, 0.2)
        sizes = [rank.players, rank.resources, max(rank.degree, 1)]
        free = [min(shape.groups, 3), shape.resources, max(shape.degree, sizes[2])]
        lowered = random.choice(_sizes_to_lower(rank))
        if lowered == "unused":
            sizes = [max(pair) for pair in zip(sizes, free, strict=True)]
        else:
            place = ("players", "resources", "degree").index(lowered)
            least = 2 if sizes[place] > 2 else 1
            sizes[place] = random.choice(
                (sizes[place] - 1, random.randint(least, sizes[place] - 1))
            )
            sizes[place + 1 :] = free[place + 1 :]
        players, resources, degree = sizes
        is_crowded = players > 4 and self._claim.family != "run"
        smaller = replace(
            shape,
            groups=random.choice((2, 3)) if is_crowded else players,
            crowd=players - 1 if is_crowded else 1,
            resources=resources if resources <= 8 else shape.resources,
            copies=1 if resources <= 8 else resources // 2,
            degree=degree,
            terms=1 if rank.terms == rank.resources else shape.terms,
            declares_bounds=rank.unused > 0 and lowered != "unused",
        )
        if smaller.numbers == "solved" and lowered == "unused":
            smaller = replace(smaller, numbers="latencies")
        return fitted(smaller, self._claim)


def _sizes_to_lower(rank: Rank) -> list[str]:
    """What a search may improve, each as often as it deserves a try."""
    return (
        ["unused"] * 10 * (rank.is_empty_run or rank.unused > 0)
        + ["players"] * (0, 0, 2, 14)[min(rank.players, 3)]
        + ["resources"] * (0, 0, 1, 3, 12)[min(rank.resources, 4)]
        + ["degree"] * (0, 0, 2, 4, 5)[min(rank.degree, 4)]
    )


def _patience(rank: Rank) -> int:
    """How many searches may fail in a row."""
    return len(_sizes_to_lower(rank))
