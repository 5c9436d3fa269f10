"""Millions of profiles, in blocks of exact integer arrays.

Each player in turn strikes out the profiles that it would leave, and looks only at the lines that
the players before it have left standing. Arrays are int64 where `Space.cost_ceiling` rules out
overflow, and hold Python's own integers otherwise.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from itertools import product
from typing import Any

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from wcgverify.landscape.space import Space, Totals
from wcgverify.model.state import State

_BLOCK_CELLS = 2**19
_SAMPLE = 200
INT64_LIMIT = 2**63

Array = NDArray[Any]


class Sieve:
    def __init__(self, space: Space) -> None:
        self._space = space

    @cached_property
    def _stable(self) -> Array:
        standing = np.ones(self._space.count, dtype=bool)
        self._strike(standing, lambda prices, best: prices == best)
        return standing

    @cached_property
    def equilibria(self) -> Sequence[int]:
        return np.flatnonzero(self._stable).data

    def totals(self) -> Totals:
        optima, stable = [], []
        lines = _Lines(self._space, self._space.widest_player, self._space.used_resources)
        for profiles, far_loads in lines.blocks():
            totals = lines.totals(far_loads)
            place = totals.argmin()
            optima.append((int(totals.flat[place]), int(profiles.flat[place])))
            if len(in_equilibrium := totals[self._stable[profiles]]):
                stable += [int(in_equilibrium.min()), int(in_equilibrium.max())]
        return Totals(*min(optima), min(stable, default=None), max(stable, default=None))

    def least_factor(self) -> tuple[mpq, int]:
        """Take the best of a sample, strike out all that are no better, and repeat."""
        standing = np.ones(self._space.count, dtype=bool)
        random = np.random.default_rng(0)
        while len(left := np.flatnonzero(standing)):
            sample = set(random.choice(left, _SAMPLE).tolist())
            least, profile = min((self._factor(profile), profile) for profile in sample)
            self._strike(standing, partial(self._within, least))
        return least, profile

    def _factor(self, profile: int) -> mpq:
        return State(self._space.game, self._space.profile(profile)).plain.factor

    def _within(self, factor: mpq, prices: Array, best: Array) -> Array:
        above, below = int(factor.numerator), int(factor.denominator)
        if self._space.cost_ceiling * above >= INT64_LIMIT:
            prices, best = prices.astype(object), best.astype(object)
        return prices * below < best * above

    def _strike(self, standing: Array, content: Callable[[Array, Array], Array]) -> None:
        """Leave standing the profiles in which each player's price is `content` with its best."""
        for player, options in enumerate(self._space.game.strategies):
            if len(options) == 1:
                continue
            lines = _Lines(self._space, player, sorted(set().union(*options)))
            for profiles, far_loads in lines.blocks():
                alive = standing[profiles]
                wanted = np.flatnonzero(alive.any(axis=0))
                if len(wanted):
                    prices = lines.prices(far_loads, wanted)
                    kept = content(prices, prices.min(axis=0))
                    standing[profiles[:, wanted]] = alive[:, wanted] & kept


class _Lines:
    """One player's lines. Its *near* opponents vary within a block, the *far* ones between blocks.

    An array over a block has a row for each strategy of the player and a column for each line.
    """

    def __init__(self, space: Space, player: int, resources: list[int]) -> None:
        self._space, self._resources = space, resources
        self._options = space.game.strategies[player]
        self._weights = space.game.integers.weights
        self._weight = self._weights[player]
        self._dtype = np.int64 if space.cost_ceiling < INT64_LIMIT else object
        near, self._far = self._split_opponents(player)
        bases = _all_sums([self._offsets(other) for other in near], np.int64)
        self._profiles = np.array(self._offsets(player))[:, None] + bases
        self._near_loads = {
            resource: self._distinct_loads(near, resource) for resource in resources
        }

    def _split_opponents(self, player: int) -> tuple[list[int], list[int]]:
        choices = self._space.choices
        cells = len(self._options) + len(self._resources)
        near: list[int] = []
        far: list[int] = []
        for other in sorted(set(range(len(choices))) - {player}, key=lambda u: -choices[u]):
            if not near or choices[other] == 1 or cells * choices[other] <= _BLOCK_CELLS:
                near.append(other)
                cells *= choices[other]
            else:
                far.append(other)
        return near, far

    def _offsets(self, player: int) -> list[int]:
        return list(self._space.line(0, player))

    def _distinct_loads(self, near: list[int], resource: int) -> tuple[Array, Array]:
        """The near opponents' distinct loads, and which of them each line has."""
        strategies = self._space.game.strategies
        shares = [[self._weights[u] * (resource in s) for s in strategies[u]] for u in near]
        fits = sum(self._weights) < INT64_LIMIT
        loads = _all_sums(shares, np.int64 if fits else object)
        distinct, places = np.unique(loads, return_inverse=True)
        return distinct.astype(self._dtype), places

    def blocks(self) -> Iterator[tuple[Array, dict[int, int]]]:
        """Each block's profiles, and the load that the far opponents put on each resource."""
        space = self._space
        for choices in product(*(range(space.choices[other]) for other in self._far)):
            offset, loads = 0, dict.fromkeys(self._resources, 0)
            for other, choice in zip(self._far, choices, strict=True):
                offset += choice * space.strides[other]
                for resource in loads.keys() & space.game.strategies[other][choice]:
                    loads[resource] += self._weights[other]
            yield self._profiles + offset, loads

    def prices(self, far_loads: dict[int, int], wanted: Array) -> Array:
        """The sum of the latencies that the player meets, on the `wanted` lines of a block."""
        latencies = {}
        for resource, (loads, places) in self._near_loads.items():
            rest = far_loads[resource] + self._weight
            if len(wanted) < len(loads):
                latencies[resource] = self._latency(resource, loads[places[wanted]] + rest)
            else:
                latencies[resource] = self._latency(resource, loads + rest)[places[wanted]]
        return self._sum_by_strategy(latencies)

    def totals(self, far_loads: dict[int, int]) -> Array:
        """The total cost of each profile of a block: the opponents', and what the player adds."""
        usable = set().union(*self._options)
        others, added = np.zeros(1, self._dtype), {}
        for resource, (near_loads, places) in self._near_loads.items():
            loads = near_loads + far_loads[resource]
            without = loads * self._latency(resource, loads)
            others = others + without[places]
            if resource in usable:
                loads = loads + self._weight
                added[resource] = (loads * self._latency(resource, loads) - without)[places]
        return self._sum_by_strategy(added) + others

    def _latency(self, resource: int, loads: Array) -> Array:
        *lower, leading = self._space.game.integers.coefficients[resource]
        latencies = np.full(len(loads), leading, self._dtype)
        for coefficient in reversed(lower):
            latencies *= loads
            if coefficient:
                latencies += coefficient
        return latencies

    def _sum_by_strategy(self, values: dict[int, Array]) -> Array:
        return np.stack(
            [
                sum((values[other] for other in rest), values[first])
                for first, *rest in self._options
            ]
        )


def _all_sums(summands: list[list[int]], dtype: type) -> Array:
    """Every sum of one number from each list."""
    constant = sum(numbers[0] for numbers in summands if len(numbers) == 1)
    sums: Array = np.array([constant], dtype)
    for numbers in summands:
        if len(numbers) > 1:
            sums = np.add.outer(sums, np.array(numbers, dtype)).ravel()
    return sums
