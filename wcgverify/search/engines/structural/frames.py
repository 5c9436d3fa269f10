"""Frames: all of a case but its latencies.

A resource is known by its *kind*: which strategies of which players contain it. A frame has one
resource of each kind, or of as many kinds as a program can take.
"""

from dataclasses import dataclass, replace
from functools import cache
from itertools import chain, combinations, islice, product
from math import exp, log
from random import Random

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from wcgverify.model.rationals import rounded
from wcgverify.search.instances.values import Values

Kinds = NDArray[np.bool_]
"""By kind, player and strategy: whether the strategy contains the resource."""
Profile = tuple[int, ...]

WIDEST_RATIO = mpq(10_000)
MAX_DEGREE = 50
START_SPREAD = 3  # The natural logarithm of the largest weight at a start.
_MOST_COLUMNS, _LEAST_KINDS = 1_500, 80  # Beyond, a program takes tens of milliseconds.
_VALUE_DIGITS = 3  # With more, a value could not be an exponent.
_STEP_DECADES = 2.7  # Steps span several decades, to both cross and settle on an optimum.


@dataclass(frozen=True)
class Frame:
    weights: tuple[float, ...]
    strategies: int
    """Of each player."""
    degree: int
    ceiling: mpq = WIDEST_RATIO
    """On the weights."""
    declares_ceiling: bool = False
    eps: mpq = mpq(1, 2)  # noqa: RUF009
    is_symmetric: bool = False
    is_singleton: bool = False
    moves: tuple[tuple[int, int], ...] = ()
    """Players and their new strategies, from S to T."""
    v: int = 0
    values: Values = ()
    """Of the declared numbers and multisets, once they are drawn."""

    @property
    def players(self) -> int:
        return len(self.weights)

    @property
    def max_weight(self) -> float:
        return float(self.ceiling) if self.declares_ceiling else max(self.weights)

    @property
    def path(self) -> list[Profile]:
        """The profiles from S to T. On common strategies the players start apart."""
        used = self.strategies if self.is_symmetric else 1
        path = [tuple(u % used for u in range(self.players))]
        for player, strategy in self.moves:
            path.append(switched(path[-1], player, strategy))
        return path

    @property
    def entries(self) -> int:
        """About how many a program has that compares every strategy at every move."""
        kinds: int = min((self.strategies + 1) ** self.players, _most_kinds(self.degree))
        return len(self.moves) * self.players * self.strategies * kinds * (self.degree + 1)

    def with_weights(self, weights: list[float]) -> "Frame":
        """The lightest weighs 1, and none more than the ceiling."""
        least, most = min(weights), float(self.ceiling)
        return replace(self, weights=tuple(min(weight / least, most) for weight in weights))

    def nudged(self, random: Random) -> "Frame":
        step = 10 ** random.uniform(-_STEP_DECADES, 0)
        return self.with_weights([w * exp(random.gauss(0, step)) for w in self.weights])

    def with_nudged_values(self, random: Random) -> "Frame":
        step = 10 ** random.uniform(-_STEP_DECADES, 0)

        def moved(x: mpq) -> mpq:
            return rounded(x * mpq(*exp(random.gauss(0, step)).as_integer_ratio()), _VALUE_DIGITS)

        def counted(n: mpq) -> mpq:
            return abs(n + random.choice((-1, 0, 1)))

        values = (
            value.changed(counted if value.variable.domain == "naturals" else moved)
            for value in self.values
        )
        return replace(self, values=tuple(values))

    def with_another_player(self, random: Random) -> "Frame":
        weight = exp(random.uniform(0, log(max(self.weights)) + 1))
        return self.with_weights([*self.weights, weight])

    def with_move(self, player: int, random: Random) -> "Frame":
        """To one of the strategies that have been used least."""
        path = self.path
        visited = [s for p in path for s in (p if self.is_symmetric else p[player : player + 1])]
        others = [s for s in range(self.strategies) if s != path[-1][player]]
        strategy = min(others, key=lambda s: (s in visited, random.random()))
        return replace(self, moves=(*self.moves, (player, strategy)))

    def with_longer_run(self, random: Random) -> "Frame":
        """Nobody moves twice running, since a move is a best response."""
        movers = [u for u in range(self.players) if not self.moves or u != self.moves[-1][0]]
        made = [u for u, _ in self.moves]
        return self.with_move(
            min(movers or [0], key=lambda u: made.count(u) + 2 * random.random()), random
        )


def switched(profile: Profile, player: int, strategy: int) -> Profile:
    return (*profile[:player], strategy, *profile[player + 1 :])


def _most_kinds(degree: int) -> int:
    return max(_LEAST_KINDS, _MOST_COLUMNS // (degree + 1))


def draw_kinds(frame: Frame, random: Random, kept: Kinds | None = None) -> Kinds:
    """Those that are `kept` come first, unchanged but for any new players, who stay off them."""
    players, strategies = frame.players, frame.strategies
    rng = np.random.default_rng(random.getrandbits(64))
    if frame.is_singleton:
        count = (
            strategies if frame.is_symmetric else random.randint(strategies, players + strategies)
        )
        places = [
            range(count) if frame.is_symmetric else random.sample(range(count), strategies)
            for _ in range(players)
        ]
        return np.asarray(np.equal.outer(np.arange(count), np.array(places)))
    most = _most_kinds(frame.degree)
    kinds = _simplest_kinds(1 if frame.is_symmetric else players, strategies, frame.is_symmetric)
    if len(kinds) > most:
        chances = 0.5 ** kinds.sum(axis=(1, 2))
        drawn = rng.choice(len(kinds), most, replace=False, p=chances / chances.sum())
        kinds = kinds[np.sort(drawn)]
    kinds = np.broadcast_to(kinds, (len(kinds), players, strategies))
    if kept is None:
        return kinds
    widened = np.pad(kept, ((0, 0), (0, players - kept.shape[1]), (0, 0)))
    distinct = {kind.tobytes(): kind for kind in chain(widened, kinds)}
    return np.array(list(distinct.values()))


@cache
def _simplest_kinds(players: int, strategies: int, is_symmetric: bool) -> Kinds:
    """Any set of common strategies; or else at most one strategy of each player."""
    slots = strategies if is_symmetric else players
    groups = (group for size in range(slots) for group in combinations(range(slots), size + 1))
    if is_symmetric:
        places = (([0] * len(group), group) for group in groups)
    else:
        places = (
            (list(group), chosen)
            for group in groups
            for chosen in product(range(strategies), repeat=len(group))
        )
    listed = list(islice(places, 4 * _MOST_COLUMNS))
    kinds = np.zeros((len(listed), players, strategies), dtype=bool)
    for kind, (who, where) in zip(kinds, listed, strict=True):
        kind[who, list(where)] = True
    return kinds
