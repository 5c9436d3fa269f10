"""Search for a game whose best profile is as far from equilibrium as possible.

Hill climbs over the weights and the deviators propose games with two strategies a player. Each
climb's result is rounded to rationals, and counts for its exact `best_factor` alone.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from math import log

import numpy as np
from gmpy2 import mpq

from wcgverify.bounds.hardest_lp import Design, Players, harder_design, monomial_coefficients, roles
from wcgverify.bounds.lp import Floats
from wcgverify.landscape.landscape import Landscape
from wcgverify.model.game import Game
from wcgverify.model.numbers import rational

MAX_DEGREE = 50
MAX_PLAYERS = 6
_WIDEST_RATIO = 10_000
_PATIENCE_PER_PLAYER = 25
_CLIMBS_BEFORE_NEXT_PLAYER = 6
_DIGITS = 8
_LEAST_GAIN = 1e-6  # A smaller rise of the factor does not renew a climb's patience.
_IDLE_COST = mpq(1, 10**11)  # For an empty strategy: the LP counts it as costing this much.
# The chances are rough: they only keep each kind of start and of step in use.
_CHANCE_OF_FEWER_PLAYERS = 0.5
_CHANCE_OF_EACH_LEADER = 0.3
_CHANCE_OF_NEW_DEVIATOR = 0.4
# Weights move on a log scale. Steps span several decades, to both cross and settle on an optimum.
_START_SPREAD, _START_STEP, _STEP_DECADES = 3, 0.3, 2.7


@dataclass(frozen=True)
class Hardest:
    game: Game
    best_factor: mpq


def harder_games(
    degree: int, players: int, max_weight: mpq | None, seed: int, time_is_up: Callable[[], bool]
) -> Iterator[Hardest]:
    """The hardest game so far, at the outset and after each climb.

    The seed fixes the sequence of trials, and `time_is_up` says where it is cut off.
    """
    best = _confirmed(_two_links(degree, players))
    yield best
    if degree == 1 or players == 1 or max_weight == 1:
        return  # Such games have an exact potential.
    ceiling = min(max_weight or mpq(_WIDEST_RATIO), mpq(_WIDEST_RATIO))
    climber = _Climber(degree, float(ceiling), np.random.default_rng(abs(seed)), time_is_up)
    leaders: dict[int, Design] = {}
    for climb in count():
        if time_is_up():
            break
        size = _size_of_climb(climb, players, leaders, climber.random)
        design = climber.climb(size, leaders.get(size), leaders.get(size - 1))
        if design and (size not in leaders or design.factor > leaders[size].factor):
            leaders[size] = design
            found = _confirmed(_as_game(design, players, ceiling))
            best = max(best, found, key=lambda hardest: hardest.best_factor)
        yield best


def _size_of_climb(
    climb: int, players: int, leaders: dict[int, Design], random: np.random.Generator
) -> int:
    """Fewer players come first, and now and then later: their games are starts for more."""
    reached = min(players, 2 + climb // _CLIMBS_BEFORE_NEXT_PLAYER)
    if reached > 3 and random.random() < _CHANCE_OF_FEWER_PLAYERS:
        return int(random.integers(3, reached))
    return reached if reached == 2 or leaders else 2


@dataclass(frozen=True)
class _Climber:
    degree: int
    ceiling: float
    random: np.random.Generator
    time_is_up: Callable[[], bool]

    def climb(self, players: int, leader: Design | None, smaller: Design | None) -> Design | None:
        design = self._start(players, leader, smaller)
        failures = 0
        while design and failures < _PATIENCE_PER_PLAYER * players and not self.time_is_up():
            harder = harder_design(*self._neighbour(design), self.degree, design.factor)
            has_gained = harder and harder.factor > design.factor + _LEAST_GAIN
            failures = 0 if has_gained else failures + 1
            design = harder or design
        return design

    def _start(self, players: int, leader: Design | None, smaller: Design | None) -> Design | None:
        """Near the leader, or the leader with a player fewer, or anywhere."""
        for _ in range(_PATIENCE_PER_PLAYER):
            weights = self.random.uniform(0, min(log(self.ceiling), _START_SPREAD), players)
            weights, deviators = np.exp(weights), np.full(2**players, -1)
            luck = self.random.random()
            if leader and luck < _CHANCE_OF_EACH_LEADER:
                weights, deviators = leader.weights, leader.deviators
            elif smaller and luck < 2 * _CHANCE_OF_EACH_LEADER:
                weights = np.r_[smaller.weights, weights[0]]
                deviators = np.tile(smaller.deviators, 2)
            for _ in range(players):
                deviators = self._redirected(deviators)
            if self.time_is_up():
                break
            weights = self._nudged(weights, _START_STEP)
            if design := harder_design(weights, self._completed(deviators), self.degree, 1):
                return design
        return None

    def _neighbour(self, design: Design) -> tuple[Floats, Players]:
        if len(design.weights) > 2 and self.random.random() < _CHANCE_OF_NEW_DEVIATOR:
            return design.weights, self._completed(self._redirected(design.deviators))
        step = 10 ** self.random.uniform(-_STEP_DECADES, 0)
        return self._nudged(design.weights, step), design.deviators

    def _nudged(self, weights: Floats, step: float) -> Floats:
        """The lightest weighs 1, and none more than the ceiling."""
        moved = weights * np.exp(step * self.random.normal(size=len(weights)))
        clipped: Floats = np.minimum(moved / moved.min(), self.ceiling)
        return clipped

    def _redirected(self, deviators: Players) -> Players:
        """Change one profile's deviator. One that would walk straight back is unset, as −1."""
        changed = deviators.copy()
        profile = self.random.integers(len(changed))
        player = changed[profile] = self.random.integers(len(changed).bit_length() - 1)
        if changed[profile ^ 1 << player] == player:
            changed[profile ^ 1 << player] = -1
        return changed

    def _completed(self, deviators: Players) -> Players:
        """Give each unset profile a deviator, where possible one that does not walk back."""
        completed = deviators.copy()
        for profile in np.flatnonzero(completed < 0):
            order = self.random.permutation(len(completed).bit_length() - 1)
            completed[profile] = min(order, key=lambda u: completed[profile ^ 1 << u] == u)
        return completed


def _confirmed(game: Game) -> Hardest:
    return Hardest(game, Landscape(game).best_factor)


def _two_links(degree: int, players: int) -> Game:
    latency = (*[mpq(0)] * degree, mpq(1))
    return _game([latency, latency], [mpq(1)] * players, [[[0], [1]]] * players)


def _as_game(design: Design, players: int, ceiling: mpq) -> Game:
    """Players that the design does not have stay apart from the others."""
    kept = design.shares.any(axis=1)
    latencies = [
        tuple(map(_rounded, np.trim_zeros(row, "b"))) for row in monomial_coefficients(design)[kept]
    ]
    membership = roles(len(design.weights))[kept].transpose(1, 2, 0)
    strategies = [[np.flatnonzero(row).tolist() for row in pair] for pair in membership]
    strategies += [[[], []] for _ in range(players - len(strategies))]
    for strategy in (strategy for pair in strategies for strategy in pair):
        if not strategy:
            strategy.append(len(latencies))
            latencies.append((_IDLE_COST,))
    weights = [min(ceiling, _rounded(weight)) for weight in design.weights]
    return _game(latencies, weights + [mpq(1)] * (players - len(weights)), strategies)


def _rounded(value: float) -> mpq:
    return rational(f"{value:.{_DIGITS}g}", "a proposed number")


def _game(
    latencies: list[tuple[mpq, ...]], weights: list[mpq], strategies: list[list[list[int]]]
) -> Game:
    options = tuple(tuple(map(tuple, pair)) for pair in strategies)
    return Game(
        resources=tuple(f"e{number}" for number in range(1, len(latencies) + 1)),
        latencies=tuple(latencies),
        players=tuple(f"p{number}" for number in range(1, len(weights) + 1)),
        weights=tuple(weights),
        strategies=options,
        start=tuple(pair[0] for pair in options),
    )
