"""Shrinking: the least case, in a stated order, that still has some property."""

import time
from collections.abc import Callable, Iterator
from itertools import islice, pairwise
from typing import NamedTuple

from gmpy2 import mpq

from wcgverify.claims.case import Case
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import Outcome
from wcgverify.search.instances.instance import (
    ONE,
    ZERO,
    GameSketch,
    MultisetSketch,
    Sketch,
    bulk,
    cases_of,
    numbers_of,
    sketch_of,
    thresholds,
)
from wcgverify.search.instances.rationals import complexity, simplest_between
from wcgverify.search.judging.judgement import is_accepted, outcome_of
from wcgverify.search.shrinking.edits import edits_for

Keeps = Callable[[Case, Outcome | None], bool]
"""The property. The outcome is None where the claim is undefined."""

_WORK = 150_000
"""In the bulk of the sketches that are tried: a few seconds."""
_CASES_PER_SKETCH = 200


def same_violation(violation: Outcome) -> Keeps:
    """The comparison that fails stays the one that fails."""

    def place(outcome: Outcome) -> tuple[str, int, int]:
        telling = outcome.telling
        return outcome.status, telling.chain.start if telling else 0, telling.link if telling else 0

    return lambda _, outcome: outcome is not None and place(outcome) == place(violation)


class Rank(NamedTuple):
    """The order of shrinking. For multisets, `players` counts elements and `degree` is k."""

    stands_still: bool
    """A run of no steps."""
    crutches: int
    """A declared degree, a declared weight, and resources in no strategy."""
    players: int
    resources: int
    strategies: int
    terms: int
    degree: int
    details: int
    """The resources in strategies, and the degrees of terms."""
    digits: int
    magnitude: int


def rank_of(sketch: Sketch, *, stands_still: bool = False) -> Rank:
    digits, magnitude = map(sum, zip(*map(complexity, numbers_of(sketch)), strict=True))
    if isinstance(sketch, MultisetSketch):
        elements = sketch.M + sketch.M2
        zeros = (sketch.b, *elements).count(ZERO)
        return Rank(False, 0, len(elements), 0, 0, 0, sketch.k, 0, digits + zeros, magnitude)
    options = [option for player in sketch.players for option in player.options]
    degrees = [k for latency in sketch.latencies for k, a in enumerate(latency) if a]
    crutches = (
        sketch.degree > max(1, *degrees),
        sketch.max_weight > max(player.weight for player in sketch.players),
        len(set().union(*options)) < len(sketch.latencies),
    )
    return Rank(
        stands_still,
        sum(crutches),
        len(sketch.players),
        len(sketch.latencies),
        len(options),
        len(degrees),
        max(sketch.degree, *degrees),
        sum(map(len, options)) + sum(degrees),
        digits,
        magnitude,
    )


class Shrinker:
    def __init__(self, claim: Claim, case: Case, keeps: Keeps, deadline: float) -> None:
        self._claim, self._keeps, self._deadline = claim, keeps, deadline
        self._sketch = sketch_of(case)
        self.rank = self._rank(self._sketch, case)
        self.history = [case]
        """Ever smaller cases with the property."""
        self._tried: set[Sketch] = set()
        self._work_left = _WORK + 300 * bulk(self._sketch)

    def run(self) -> "Shrinker":
        earlier = None
        while earlier != self.rank:
            earlier = self.rank
            for edit in edits_for(self._sketch):
                while any(map(self._adopt, self._candidates(edit(self._sketch)))):
                    pass
        return self

    def accepted_case(self) -> Case | None:
        """The smallest so far that the kernel accepts as a witness."""
        return next((case for case in self.history[::-1] if is_accepted(self._claim, case)), None)

    def _rank(self, sketch: Sketch, case: Case) -> Rank:
        return rank_of(sketch, stands_still=self._claim.family == "run" and not case.moves)

    def _candidates(self, edited: Iterator[Sketch]) -> Iterator[Sketch]:
        for sketch in edited:
            if self._work_left < 0 or time.monotonic() > self._deadline:
                return
            if sketch not in self._tried and sketch.is_valid:
                self._tried.add(sketch)
                rank = rank_of(sketch)
                self._work_left -= 3 + bulk(sketch)
                if rank < self.rank:
                    yield sketch
                if rank[:-2] <= self.rank[:-2]:
                    yield from self._with_other_epsilons(sketch)

    def _with_other_epsilons(self, sketch: Sketch) -> Iterator[Sketch]:
        """An edit moves the thresholds, and ε may have to follow them."""
        if isinstance(sketch, GameSketch) and self._claim.algorithm:
            limits = thresholds(sketch, self._claim.algorithm)[-3:]
            values = {x for low, high in pairwise([ZERO, *limits]) for x in _epsilons(low, high)}
            for eps in sorted(values - {sketch.eps}, key=complexity):
                if rank_of(changed := sketch._replace(eps=eps)) < self.rank:
                    self._work_left -= 1 + bulk(sketch)
                    yield changed

    def _adopt(self, sketch: Sketch) -> bool:
        for case in islice(cases_of(self._claim, sketch), _CASES_PER_SKETCH):
            self._work_left -= len(case.moves) * (1 + self.rank.players // 8)
            outcome = outcome_of(self._claim, case)
            if self._keeps(case, outcome) and self._rank(tidy := sketch_of(case), case) < self.rank:
                self._sketch, self.rank = tidy, self._rank(tidy, case)
                self.history.append(case)
                return True
        return False


def _epsilons(low: mpq, high: mpq) -> Iterator[mpq]:
    """Simple values from `low` up to `high`, and ever closer below `high`."""
    if low:
        yield low
    for share in ONE, mpq(1, 8), mpq(1, 100), mpq(1, 10**4):
        yield simplest_between(
            high - share * min(high - low, 1 if share == 1 else 4 * (1 - high)), high
        )
