"""The guided engine: evolutions of one shape after another, whose best are checked exactly."""

from collections.abc import Mapping
from random import Random
from typing import NamedTuple

import numpy as np

from wcgverify.search.engines.guided.confirm import confirm
from wcgverify.search.engines.guided.encodings.shapes import (
    Shape,
    draw_shape,
    restructured,
    widened,
)
from wcgverify.search.engines.guided.floats.games import Array
from wcgverify.search.engines.guided.optimiser.objective import Objective
from wcgverify.search.engines.guided.optimiser.population import MEMBERS, Population
from wcgverify.search.engines.guided.unstable import try_unstable_game
from wcgverify.search.judging.examiner import Examiner

_EPOCH = 15
"""Generations between two looks at the islands' progress."""
_WORK_PER_GENERATION = 1_100
_WORK_PER_SHAPE = 130_000
_MOST_FALSE_POSITIVES = 6
_SMALL_SIZE = np.log(8)
_TIGHT = 1e-7
"""A score this near 0 is a tight case of the claim, which a larger game will not improve."""


class Best(NamedTuple):
    score: float
    shape: Shape
    genes: Mapping[str, Array]
    is_feasible: bool


def guided_search(examiner: Examiner, random: Random, work: float, large_share: float) -> None:
    """For about `work` microseconds."""
    try_unstable_game(examiner, random)
    record = np.inf
    spare = 1.5 * work + 3 * _WORK_PER_SHAPE
    while work > 0:
        shape = draw_shape(examiner.claim, random, large_share * random.choice((0.3, 1, 1.5)))
        evolution = Evolution(examiner, shape, random)
        best = evolution.run(_WORK_PER_SHAPE)
        work -= evolution.work
        is_promising = random.random() < (0.7 if best.score < 1.5 * record else 0.25)
        if best.is_feasible and is_promising:
            work -= _enlarge(examiner, best, random, work + spare)
        record = min(record, best.score)


def _enlarge(examiner: Examiner, best: Best, random: Random, most_work: float) -> float:
    """Give a candidate more room or more structure for as long as that pays. Returns the work."""
    claim, spent, tries = examiner.claim, 0.0, random.choice((1, 1, 2))
    widens = random.random() < (0.2 if "steps" in claim.words else 0.75)
    while tries and best.score > _TIGHT and spent < most_work:
        shape = widened(best.shape, claim) if widens else restructured(best.shape, claim, random)
        evolution = Evolution(examiner, shape, random, best)
        child = evolution.run(_WORK_PER_SHAPE / (1 + widens))
        spent += evolution.work
        has_paid = child.score < 0.9 * best.score
        tries = 2 + ("steps" in claim.words) if has_paid else tries - 1
        widens = widens if has_paid else not widens and random.random() < 0.5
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
        self._examiner, self._random, self._deepens = (
            examiner,
            random,
            deepens,
        )
        self._objective = objective = Objective(examiner.claim, shape)
        islands = max(1, min(16, int(_WORK_PER_GENERATION / objective.work_per_case / MEMBERS)))
        self._population = Population(
            objective, np.random.default_rng(random.getrandbits(64)), islands
        )
        for island in range(islands - islands // 4) if parent else ():
            self._population.restart(island, parent and parent.genes)
        self._earlier = np.full(islands, np.inf)
        """Each island's best score an epoch ago."""
        self._best_score, self._best_column = np.inf, self._population.columns[:, 0].copy()
        self._best_is_feasible = False
        self._false_positives = 0
        self._generations = 5 if shape.numbers == "solved" else _EPOCH
        self._patience = random.choice((1, 3)) if objective.counts_steps and not deepens else 1

    @property
    def work(self) -> float:
        return self._objective.work

    def run(self, work: float) -> Best:
        """Longer than `work` while the best improves fast, and shorter if hypotheses stay unmet."""
        history: list[float] = []
        work *= self._patience**1.5
        while self._false_positives < _MOST_FALSE_POSITIVES:
            self._epoch(5 * work)
            history.append(self._best_score)
            self._renew_islands()
            is_improving = len(history) < 4 or _TIGHT < history[-1] < 0.85 * history[-4]
            has_stalled = len(history) > 1 and history[-1] >= (1 - 1e-9) * history[-2]
            if self.work > (5 * work if is_improving else work):
                break
            if (
                has_stalled
                and not self._best_is_feasible
                and not self._population.is_feasible.any()
            ):
                break
        if np.isfinite(self._best_score):
            # A tie in floating point may hide a violation, or be one.
            is_tie = self._best_score < 1e-6
            confirm(
                self._examiner, self._objective, self._best_column, thorough=is_tie, if_large=False
            )
        genes = self._objective.encoding.genes.split(self._best_column[:, None])
        return Best(self._best_score, self._objective.shape, genes, self._best_is_feasible)

    def _epoch(self, most_work: float) -> None:
        population = self._population
        self._advance(self._patience * self._generations, most_work)
        if self._deepens and population.scores.min() < 0:
            self._advance(3 * self._generations, 2 * most_work)
        for place in sorted(population.best_members(), key=population.scores.__getitem__):
            island = place // MEMBERS
            score, column = population.scores[place], population.columns[:, place]
            if score < 0:
                smaller = self._with_smaller_sizes(column)
                confirm(self._examiner, self._objective, smaller, thorough=True, if_large=True)
                self._false_positives += 1
                population.restart(island)
                self._earlier[island] = np.nan
            elif score < self._best_score:
                self._best_score, self._best_column = float(score), column.copy()
                self._best_is_feasible = bool(population.is_feasible[place])

    def _with_smaller_sizes(self, column: Array) -> Array:
        """Crowds, copies and degrees as low as keeps the violation: exact checks pay for them."""
        genes = self._objective.encoding.genes
        for row in genes.rows_of("counts", "copies", "d", "k"):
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
        """An island must close its gap at some pace to go on; the leading one at a slow pace."""
        population, penalty = self._population, self._objective.shape.penalty
        scores = population.scores[population.best_members()]
        gaps = np.where((scores > penalty) & (penalty > 1_000), scores - penalty, scores)
        ancestor = self._objective.encoding.genes.split(self._best_column[:, None])
        offspring = 0.35 if self._best_score > _TIGHT else 0.05
        for island, (score, earlier) in enumerate(zip(scores, self._earlier, strict=True)):
            pace = 0.001 if score <= self._best_score else 0.04
            self._earlier[island] = score
            if np.isfinite(earlier) and earlier - score <= pace * gaps[island]:
                population.restart(island, ancestor if self._random.random() < offspring else None)
                self._earlier[island] = np.inf
            elif earlier == score:
                population.restart(island)
