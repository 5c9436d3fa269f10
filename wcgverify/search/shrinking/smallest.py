"""The smallest witness within reach: edits, and then fresh searches among smaller games.

Edits alone get stuck, since a violation in a thin sliver rarely survives the loss of a player.
"""

import logging
import time
from dataclasses import replace
from random import Random
from typing import TYPE_CHECKING

from wcgverify.claims.case import Case
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge
from wcgverify.model.long_work import OutOfTime, time_limit
from wcgverify.search.judging.examiner import Examiner, Found, OutOfBudget
from wcgverify.search.shrinking.shrinker import Rank, Shrinker, same_violation, shrunk_if_large

if TYPE_CHECKING:
    from wcgverify.search.engines.guided.encodings.shapes import Shape

_MOST_SEARCHES, _WORK_PER_SEARCH = 60, 70_000  # Together, about the four seconds of shrinking.
_TRIES = {"players": (0, 0, 2, 14), "resources": (0, 0, 1, 3, 12), "degree": (0, 0, 2, 4, 5)}
"""How many searches in a row may fail to lower a size, by that size; the last serves all larger.
Most claims need two players and three resources, so going below those deserves few."""
_TRIES_FOR_UNUSED = 10  # Many: a declared bound makes a witness less convincing.
_MOST_LISTED_PLAYERS, _MOST_LISTED_RESOURCES = 4, 8  # More are sought as crowds and copies.


class Smallest:
    def __init__(self, claim: Claim, case: Case, deadline: float) -> None:
        self._claim, self._deadline = claim, deadline
        self._first, self._keeps = case, same_violation(judge(claim, case))
        self._shrinker = Shrinker(claim, case, self._keeps, deadline)

    @property
    def case(self) -> Case:
        """The smallest so far that the kernel accepts, as it has accepted the first."""
        if self._shrinker.history[-1] is self._first:
            return self._first
        return self._shrinker.accepted_case() or self._first

    def run(self, seed: int) -> None:
        self._shrinker.run()
        random, failures = Random(f"smallest {seed}"), 0
        for _ in range(_MOST_SEARCHES):
            rank = self._shrinker.rank
            if failures >= len(_sizes_to_lower(rank)) or time.monotonic() > self._deadline:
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
            with time_limit(self._deadline):
                Evolution(examiner, shape, random, deepens=True).run(_WORK_PER_SEARCH)
        except Found as found:
            return found.case
        except (OutOfBudget, OutOfTime):
            pass
        except SolverError as error:  # It must not cost the witness that is at hand.
            logging.getLogger("wcgverify").warning("The witness may not be small: %s.", error)
            self._deadline = 0
        return None

    def _smaller_shape(self, rank: Rank, random: Random) -> "Shape":
        """One size is lower than in the witness, and those that rank after it are free."""
        from wcgverify.search.engines.guided.encodings.shapes import draw_shape, fitted
        from wcgverify.search.engines.guided.engine import MODEST

        shape = draw_shape(self._claim, random, MODEST)
        sizes = [rank.players, rank.resources, max(rank.degree, 1)]
        free = [min(shape.groups, 3), shape.resources, max(shape.degree, sizes[2])]
        lowered = random.choice(_sizes_to_lower(rank))
        if lowered == "unused":
            sizes = [max(pair) for pair in zip(sizes, free, strict=True)]
        else:
            place = list(_TRIES).index(lowered)
            least = 2 if sizes[place] > 2 else 1
            most = sizes[place] - 1
            sizes[place] = random.choice((most, random.randint(least, most)))
            sizes[place + 1 :] = free[place + 1 :]
        players, resources, degree = sizes
        is_crowded = players > _MOST_LISTED_PLAYERS and self._claim.family != "run"
        smaller = replace(
            shape,
            groups=random.choice((2, 3)) if is_crowded else players,
            crowd=players - 1 if is_crowded else 1,
            resources=resources if resources <= _MOST_LISTED_RESOURCES else shape.resources,
            copies=1 if resources <= _MOST_LISTED_RESOURCES else resources // 2,
            degree=degree,
            terms=1 if rank.terms == rank.resources else shape.terms,
            declares_bounds=rank.unused > 0 and lowered != "unused",
        )
        if smaller.numbers == "solved" and lowered == "unused":
            smaller = replace(smaller, numbers="latencies")
        return fitted(smaller, self._claim)


def _sizes_to_lower(rank: Rank) -> list[str]:
    """What a search may improve, each as often as it deserves a try."""
    sizes = ["unused"] * _TRIES_FOR_UNUSED * (rank.is_empty_run or rank.unused > 0)
    for name, tries in _TRIES.items():
        sizes += [name] * tries[min(getattr(rank, name), len(tries) - 1)]
    return sizes
