"""Differential evolution on islands, which are started afresh when they stop improving.

The step is "current-to-pbest" of Zhang and Sanderson's JADE (2009). Differences between members
point along whatever thin ridge an island lies on, which blind steps would fall off.
"""

from collections.abc import Mapping

import numpy as np

from wcgverify.search.engines.guided.floats.games import Array
from wcgverify.search.engines.guided.optimiser.objective import Objective

MEMBERS, _LEADERS = 24, 5  # Of an island, and its best fifth, as JADE's p = 0.2.
_LEAST_STEP = 0.35  # The scale factor F is drawn from here to 1, as no one value suits all claims.
_FROM_A_LEADER = 0.4  # The share of steps that start at a leader, to converge in a short run.
_CROSSED_SHARE, _CROSSOVER_RATE = 0.25, 0.4  # Most steps move every gene, to follow a ridge.
_PERTURBED_SHARE, _DECADES = 0.15, 3
"""Instead of a step, one gene of a leader moves, by its range or up to these decades less. That
frees a gene on which the whole island agrees."""
_MUTATION_RATES = (0.02, 0.1, 0.1, 0.35, 0.7)  # One for each island: some refine, some explore.
_PLATEAU_RATES = (0.2, 0.5, 0.9, 0.9)  # Where the score is flat, only a new structure helps.
_SPREADS, _GENES_REDRAWN = (0.003, 0.05, 0.3), (0, 2, 4)  # Of an ancestor's offspring.


class Population:
    def __init__(self, objective: Objective, rng: np.random.Generator, islands: int) -> None:
        self._objective, self._rng, self._genes = objective, rng, objective.encoding.genes
        self.width = islands * MEMBERS
        self.columns = np.empty((self._genes.count, self.width))
        self.scores = np.full(self.width, np.inf)
        self.is_feasible = np.zeros(self.width, dtype=bool)
        self._is_new = np.ones(self.width, dtype=bool)
        self._firsts = np.arange(self.width) // MEMBERS * MEMBERS
        self._rates = np.zeros(self.width)
        for island in range(islands):
            self.restart(island)

    def restart(self, island: int, ancestor: Mapping[str, Array] | None = None) -> None:
        """With random members, or with variations on an ancestor of any shape."""
        rng, genes = self._rng, self._genes
        members = slice(island * MEMBERS, (island + 1) * MEMBERS)
        columns = self._objective.encoding.draw(rng, MEMBERS)
        if ancestor is not None:
            offspring = columns.copy()
            genes.inherit(offspring, ancestor)
            real = slice(genes.continuous)
            offspring[real, 1:] += rng.choice(_SPREADS) * (columns - offspring)[real, 1:]
            is_redrawn = rng.random((genes.count, 1)) < rng.choice(_GENES_REDRAWN) / genes.count
            columns = np.where(is_redrawn, columns, offspring)
        self.columns[:, members] = columns
        self.scores[members], self._is_new[members] = np.inf, True
        rates = _PLATEAU_RATES if self._objective.counts_steps else _MUTATION_RATES
        self._rates[members] = rng.choice(rates)

    def best_members(self) -> Array:
        """The place of the best member of each island."""
        return self.scores.reshape(-1, MEMBERS).argmin(1) + self._firsts[::MEMBERS]

    def advance(self) -> None:
        """One generation: every member meets a trial vector, and the better of the two stays."""
        trials = self._trials()
        if self._is_new.any():
            trials[:, self._is_new] = self.columns[:, self._is_new]
            self._is_new[:] = False
        scores, is_feasible = self._objective.score(trials)
        wins = np.flatnonzero(scores <= self.scores)
        self.columns[:, wins] = trials[:, wins]
        self.scores[wins], self.is_feasible[wins] = scores[wins], is_feasible[wins]

    def _trials(self) -> Array:
        rng, genes, width = self._rng, self._genes, self.width
        draws = rng.random((10, width))
        ranking = self.scores.reshape(-1, MEMBERS).argsort(1, kind="stable").ravel() + self._firsts
        leaders = ranking[self._firsts + (draws[0] * _LEADERS).astype(np.intp)]
        one, other = self._firsts + (draws[1:3] * MEMBERS).astype(np.intp)
        is_perturbed, is_mutant = draws[3] < _PERTURBED_SHARE, draws[4] < self._rates
        parents = np.where(is_perturbed | (draws[5] < _FROM_A_LEADER), leaders, np.arange(width))
        trials = self.columns.take(parents, axis=1)

        real = self.columns[: genes.continuous]
        step = real.take(leaders, axis=1) - trials[: genes.continuous]
        step += real.take(one, axis=1)
        step -= real.take(other, axis=1)
        step *= (_LEAST_STEP + (1 - _LEAST_STEP) * draws[6]) * ~is_perturbed
        partial = np.flatnonzero(draws[7] < _CROSSED_SHARE)
        step[:, partial] *= rng.random((genes.continuous, len(partial))) < _CROSSOVER_RATE
        trials[: genes.continuous] += step

        perturbed = np.flatnonzero(is_perturbed)
        rows = (draws[8, perturbed] * genes.continuous).astype(np.intp)
        spans = (genes.high - genes.low)[rows, 0] * 10 ** (-_DECADES * draws[9, perturbed])
        trials[rows, perturbed] += spans / 2 * rng.standard_normal(len(perturbed))
        self._mutate(trials, np.flatnonzero(is_mutant))
        return np.clip(trials, genes.low, genes.high, out=trials)

    def _mutate(self, trials: Array, mutants: Array) -> None:
        """Draw one to three discrete genes anew."""
        genes = self._genes
        places = np.concatenate((mutants, mutants[::2], mutants[::4]))
        rows = self._rng.integers(genes.continuous, genes.count, len(places))
        low, high = genes.low[rows, 0], genes.high[rows, 0]
        trials[rows, places] = low + (high - low) * self._rng.random(len(places))
