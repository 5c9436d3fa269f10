"""Steps and runs of the algorithms in many games at once, and how far a game is from having one."""

from typing import NamedTuple

import numpy as np

from wcgverify.search.engines.guided.floats.games import TIE, Array, FloatCosts, Games, Profiles

_STRICT = 10 * TIE
_MOST_STEPS = 600  # One long run must not hold up its batch.
_LEAST_PASS = 0.3  # The share of a pass's work that does not fall with the number of games.


def _rho(games: Games, algorithm: int) -> Array:
    return np.ones_like(games.W) if algorithm == 1 else games.rho


class Step:
    """The step in which the first group's only player takes its second strategy."""

    def __init__(self, start: Profiles, algorithm: int) -> None:
        costs, rho = start.costs(hatted=algorithm == 1), _rho(start.games, algorithm)
        target = costs.prices[0, 1]
        best = costs.best_price.copy()
        self._regret = np.log(target / best[0])
        best[0] = target
        self._ratios = rho * best / costs.price
        """A group has a move if 1 − ε is above this."""
        gains = start.games.weights * costs.price * (1 - self._ratios)
        self._lead = np.where(gains[0] > 0, gains[1:] / gains[0], np.inf)

    def epsilon(self, share: Array) -> Array:
        """This share of the mover's threshold, or more if that makes greater gainers content."""
        threshold = 1 - self._ratios[0]
        rivals = np.where(self._lead > 1 + TIE, 1 + TIE - self._ratios[1:], 0)
        rivals = rivals.max(0, initial=0)
        solved = np.maximum(share * threshold, rivals * (rivals < threshold))
        return np.where(threshold > 0, solved, share * _STRICT)

    def distance(self, eps: Array) -> Array:
        """0 where the algorithm may take the step."""
        unwilling = np.log(self._ratios[0] / (1 - eps)) + _STRICT
        eager = np.log((1 - eps) / self._ratios[1:])
        overtaken = np.minimum(eager, np.log(np.maximum(self._lead, 1)))
        parts = np.concatenate(([unwilling], [self._regret - TIE], overtaken - TIE))
        return np.maximum(parts, 0).sum(0)


class Runs(NamedTuple):
    choices: Array
    """The strategies at the end."""
    steps: Array
    """Not a number if the run is too long to follow."""
    stability: Array
    """How far the end is from offering a move, from 0 to 1."""
    largest_eps: Array
    """Just below the least threshold of a mover. The run is the same for that ε."""
    passes: float
    """The work done, in evaluations of the whole batch."""


def run(games: Games, algorithm: int, eps: Array) -> Runs:
    """From strategy 0, with the first of any tie. Groups must be single players."""
    width = len(eps)
    choices = np.zeros(games.weights.shape, dtype=np.intp)
    steps, stability, passes = np.zeros(width), np.ones(width), 0.0
    limits, least_eps = np.ones(width), eps
    places, use = np.arange(width), games.options[:, 0].copy()
    for _ in range(_MOST_STEPS):
        passes += max(len(places) / width, _LEAST_PASS)
        costs = FloatCosts(games, use, hatted=algorithm == 1)
        worth = _rho(games, algorithm) * costs.best_price
        has_move = (1 - eps) * costs.price > worth * (1 + TIE)
        is_running = has_move.any(0)
        running = np.flatnonzero(is_running)
        if 2 * len(running) <= len(places):
            stability[places] = _stability(costs, _rho(games, algorithm), eps)
            if not len(running):
                break
        gains = np.where(has_move, games.weights * (costs.price - worth), -1)
        movers = gains.argmax(0)[running]
        targets = costs.prices[movers, :, running].argmin(1)
        use[movers, :, running] = games.options[movers, targets, :, running]
        choices[movers, places[running]] = targets
        steps[places[running]] += 1
        thresholds = 1 - worth[movers, running] / costs.price[movers, running]
        limits[places[running]] = np.minimum(limits[places[running]], thresholds)
        if 2 * len(running) <= len(places):
            games, places, eps = games.picked(running), places[running], eps[running]
            use = use.take(running, axis=-1)
    else:
        steps[steps == _MOST_STEPS] = np.nan
    largest_eps = np.maximum(least_eps, (limits - _STRICT) * (steps > 0))
    return Runs(choices, steps, stability, largest_eps, passes)


def _stability(costs: FloatCosts, rho: Array, eps: Array) -> Array:
    distance = np.log(rho * costs.deviation_ratio / (1 - eps))
    return 1 - 1 / (1 + np.maximum(distance, 0))
