"""The guided engine: evolutions of one shape after another, whose best are checked exactly."""

from collections.abc import Mapping
from random import Random
from typing import NamedTuple

import numpy as np

from wcgverify.search.engines.guided.confirm import confirm
from wcgverify.search.engines.guided.encodings.shapes import Shape, draw_shape, varied, widened
from wcgverify.search.engines.guided.floats.games import Array
from wcgverify.search.engines.guided.optimiser.objective import Objective
from wcgverify.search.engines.guided.optimiser.population import MEMBERS, Population
from wcgverify.search.judging.examiner import Examiner

MODEST = 0.2  # A `large_share` for finding small games.
_EPOCH, _SOLVED_EPOCH = 15, 5
"""Generations between two looks at the islands' progress. Fewer where each solves programs."""
_WORK_PER_GENERATION, _MOST_ISLANDS = 1_100, 16  # Wide enough to repay NumPy's fixed costs.
_WORK_PER_SHAPE = 130_000  # Short: a wrong shape is more common than a slow one.
_EXTENSION, _WINDOW, _FAST = 5, 4, 0.85
"""An evolution gets up to `_EXTENSION` times its work while its score falls to the share `_FAST`
within `_WINDOW` epochs."""
_PATIENCE = 3  # At times epochs are this much longer on a plateau, where only chance helps.
_LEAST_GAIN, _LEADERS_LEAST_GAIN = 0.04, 0.001  # For an epoch. The leader is worth polishing.
_OFFSPRING, _OFFSPRING_IF_TIGHT = 0.35, 0.05  # Of restarts. A tight case leads nowhere.
_JITTER = (0.3, 1, 1.5)  # Factors of `large_share`, so that small shapes never die out.
_NEAR_THE_RECORD, _ENLARGED_IF_NEAR, _ENLARGED_IF_FAR = 1.5, 0.7, 0.25  # Favour the best scores.
_WIDENED_SHARE, _WIDENED_FOR_STEPS = 0.75, 0.2  # Longer runs need structure, not larger numbers.
_WORTH_ENLARGING = 0.9  # The share of its parent's score that a child must get below.
_MOST_FALSE_POSITIVES = 6  # After these, rounding is taken to mislead in this shape.
_SMALL_SIZE = np.log(8)  # A count or degree that edits can lower quickly enough.
_NOISE = 1e-9  # A smaller relative gain is rounding.
_TIGHT = 1e-7
"""A score this near 0 is a tight case of the claim, which a larger game will not improve."""


class Best(NamedTuple):
    score: float
    shape: Shape
    genes: Mapping[str, Array]
    is_feasible: bool


def guided_search(examiner: Examiner, random: Random, work: float, large_share: float) -> None:
    """For about `work` microseconds."""
    spare = 1.5 * work + 3 * _WORK_PER_SHAPE  # Lest a short shard cut off a growing candidate.
    record = np.inf
    while work > 0:
        shape = draw_shape(examiner.claim, random, large_share * random.choice(_JITTER))
        evolution = Evolution(examiner, shape, random)
        best = evolution.run(_WORK_PER_SHAPE)
        work -= evolution.work
        share = _ENLARGED_IF_NEAR if best.score < _NEAR_THE_RECORD * record else _ENLARGED_IF_FAR
        if random.random() < share and best.is_feasible:
            work -= _enlarge(examiner, best, random, work + spare)
        record = min(record, best.score)


def _enlarge(examiner: Examiner, best: Best, random: Random, most_work: float) -> float:
    """Give a candidate more room or more structure for as long as that pays. Returns the work."""
    claim, spent, tries = examiner.claim, 0.0, random.choice((1, 1, 2))
    widens = random.random() < (_WIDENED_FOR_STEPS if "steps" in claim.words else _WIDENED_SHARE)
    while tries and best.score > _TIGHT and spent < most_work:
        shape = widened(best.shape, claim) if widens else varied(best.shape, claim, random)
        evolution = Evolution(examiner, shape, random, best)
        child = evolution.run(_WORK_PER_SHAPE / 2 if widens else _WORK_PER_SHAPE)
        spent += evolution.work
        if child.score < _WORTH_ENLARGING * best.score:
            tries = 3 if "steps" in claim.words else 2
        else:
            tries -= 1
            widens = not widens and random.random() < 0.5
        best = child if child.score < best.score else best
    return spent


class Evolution:
    def __init__(
        self,
        examiner: Examiner,
        shape: Shape,
        random: Random,
        parent: Best | None = None,
        *,
        deepens: bool = False,
    ) -> None:
        """If it `deepens`, a violation is made larger first, which leaves room for rounding."""
        self._examiner, self._random, self._deepens = examiner, random, deepens
        self._objective = objective = Objective(examiner.claim, shape)
        islands = int(_WORK_PER_GENERATION / objective.work_per_case / MEMBERS)
        islands = max(1, min(islands, _MOST_ISLANDS))
        rng = np.random.default_rng(random.getrandbits(64))
        self._population = Population(objective, rng, islands)
        for island in range(islands - islands // 4) if parent else ():  # A quarter stay random.
            self._population.restart(island, parent and parent.genes)
        self._earlier = np.full(islands, np.inf)
        """Each island's best score an epoch ago."""
        self._best_score, self._best_column = np.inf, self._population.columns[:, 0].copy()
        self._best_is_feasible = False
        self._false_positives = 0
        self._generations = _SOLVED_EPOCH if shape.numbers == "solved" else _EPOCH
        is_plateau = objective.counts_steps and not deepens
        self._patience = random.choice((1, _PATIENCE)) if is_plateau else 1

    @property
    def work(self) -> float:
        return self._objective.work

    def run(self, work: float) -> Best:
        """Longer than `work` while the best improves fast, and shorter if hypotheses stay unmet."""
        history: list[float] = []
        work *= self._patience**1.5
        while self._false_positives < _MOST_FALSE_POSITIVES:
            self._epoch(_EXTENSION * work)
            history.append(self._best_score)
            self._renew_islands()
            is_fast = len(history) < _WINDOW or _TIGHT < history[-1] < _FAST * history[-_WINDOW]
            if self.work > (_EXTENSION * work if is_fast else work):
                break
            has_stalled = len(history) > 1 and history[-1] >= (1 - _NOISE) * history[-2]
            if has_stalled and not (self._best_is_feasible or self._population.is_feasible.any()):
                break
        if np.isfinite(self._best_score):
            # A tie in floating point may hide a violation, or be one.
            is_tie, column = self._best_score < 10 * _TIGHT, self._best_column
            confirm(self._examiner, self._objective, column, thorough=is_tie, if_large=False)
        genes = self._objective.encoding.genes.split(self._best_column[:, None])
        return Best(self._best_score, self._objective.shape, genes, self._best_is_feasible)

    def _epoch(self, most_work: float) -> None:
        population = self._population
        self._advance(self._patience * self._generations, most_work)
        if self._deepens and population.scores.min() < 0:
            self._advance(3 * self._generations, 2 * most_work)
        for place in sorted(population.best_members(), key=population.scores.__getitem__):
            score, column = population.scores[place], population.columns[:, place]
            if score < 0:
                smaller = self._with_smaller_sizes(column)
                confirm(self._examiner, self._objective, smaller, thorough=True, if_large=True)
                self._false_positives += 1
                population.restart(place // MEMBERS)
                self._earlier[place // MEMBERS] = np.nan
            elif score < self._best_score:
                self._best_score, self._best_column = float(score), column.copy()
                self._best_is_feasible = bool(population.is_feasible[place])

    def _with_smaller_sizes(self, column: Array) -> Array:
        """Crowds, copies and degrees as low as keeps the violation: exact checks pay for them."""
        for row in self._objective.encoding.genes.rows_of("counts", "copies", "d", "k"):
            if column[row] > _SMALL_SIZE:
                self._examiner.screen(MEMBERS)
                trials = column[:, None].repeat(MEMBERS, axis=1)
                trials[row] = np.linspace(0, column[row], MEMBERS)
                column = trials[:, np.argmax(self._objective.score(trials).scores < 0)]
        return column

    def _advance(self, generations: int, most_work: float) -> None:
        for _ in range(generations):
            self._examiner.screen(self._population.width)
            self._population.advance()
            if self.work > most_work:
                break

    def _renew_islands(self) -> None:
        """An island starts afresh unless it has closed enough of its gap to a violation."""
        population, barrier = self._population, self._objective.barrier
        scores = population.scores[population.best_members()]
        gaps = np.where(scores > barrier, scores - barrier, scores)
        ancestor = self._objective.encoding.genes.split(self._best_column[:, None])
        share = _OFFSPRING if self._best_score > _TIGHT else _OFFSPRING_IF_TIGHT
        for island, (score, earlier) in enumerate(zip(scores, self._earlier, strict=True)):
            least_gain = _LEADERS_LEAST_GAIN if score <= self._best_score else _LEAST_GAIN
            self._earlier[island] = score
            if np.isfinite(earlier) and earlier - score <= least_gain * gaps[island]:
                population.restart(island, ancestor if self._random.random() < share else None)
                self._earlier[island] = np.inf
            elif earlier == score:
                population.restart(island)
