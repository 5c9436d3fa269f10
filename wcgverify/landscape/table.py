"""Every player's cost in every profile, as lists of integers in the units of `Game.integers`."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import compress
from math import factorial
from operator import eq, mul, sub
from typing import Generic, TypeVar

from gmpy2 import mpq

from wcgverify.landscape.space import Space, Totals
from wcgverify.model.congestion import Congestion, HattedCongestion, PlainCongestion
from wcgverify.model.numbers import horner
from wcgverify.model.psi import table_of, with_element

_Crowd = TypeVar("_Crowd")
_Value = TypeVar("_Value")


class ProfileTable(Generic[_Crowd]):
    """A *crowd* is what a latency needs to know of the players on its resource."""

    def __init__(
        self,
        space: Space,
        nobody: _Crowd,
        join: Callable[[_Crowd, int], _Crowd],
        latency: Callable[[int, _Crowd], int],
        congestion: Callable[[int, _Crowd], Congestion],
    ) -> None:
        self.space, self._join, self._latency, self._congestion = space, join, latency, congestion
        self._weights = space.game.integers.weights
        self._flexible = [player for player, count in enumerate(space.choices) if count > 1]
        self._always_there = [nobody] * len(space.game.links)
        for weight, options in zip(self._weights, space.game.strategies, strict=True):
            for resource in options[0] if len(options) == 1 else ():
                self._always_there[resource] = join(self._always_there[resource], weight)

    @cached_property
    def lines(self) -> list[list[slice]]:
        return [self.space.lines(player) for player in range(len(self._weights))]

    @cached_property
    def costs(self) -> list[list[int]]:
        """By player, then by profile."""
        return [self._costs_of(player) for player in range(len(self._weights))]

    @cached_property
    def best_costs(self) -> list[list[int]]:
        """The cost of a best response, by player, then by profile."""
        table = []
        for costs, lines, count in zip(self.costs, self.lines, self.space.choices, strict=True):
            best = costs.copy()
            for line in lines:
                best[line] = [min(costs[line])] * count
            table.append(best)
        return table

    @cached_property
    def equilibria(self) -> Sequence[int]:
        content = map(eq, zip(*self.costs, strict=True), zip(*self.best_costs, strict=True))
        return list(compress(range(self.space.count), content))

    def totals(self) -> Totals:
        totals = list(map(sum, zip(*self.costs, strict=True)))
        stable = [totals[profile] for profile in self.equilibria]
        least = min(totals)
        return Totals(
            least, totals.index(least), min(stable, default=None), max(stable, default=None)
        )

    def least_factor(self) -> tuple[mpq, int]:
        ratios = (map(mpq, *pair) for pair in zip(self.costs, self.best_costs, strict=True))
        factors = list(map(max, zip(*ratios, strict=True)))
        least = min(factors)
        return least, factors.index(least)

    def greatest_cost(self) -> mpq:
        return self.space.as_cost(max(map(max, self.costs)))

    def least_potential(self) -> mpq:
        """Along the lines of one player, each strategy adds to the others' potential."""
        player, unit = self.space.widest_player, self.space.game.integers.weight_unit

        def potential(resource: int, crowd: _Crowd) -> mpq:
            return self._congestion(resource, crowd).potential(unit)

        others, added = [], {}
        for resource in self.space.used_resources:
            crowds = self._opponents(player, resource)
            others.append(_evaluate(potential, resource, crowds))
            with_player = _evaluate(potential, resource, self._with(player, crowds))
            added[resource] = list(map(sub, with_player, others[-1]))
        base = list(map(sum, zip(*others, strict=True)))
        least = min(
            min(map(sum, zip(base, *(added[resource] for resource in strategy), strict=True)))
            for strategy in self.space.game.strategies[player]
        )
        return self.space.as_cost(least)

    def _costs_of(self, player: int) -> list[int]:
        options, weight = self.space.game.strategies[player], self._weights[player]
        latencies = {
            resource: _evaluate(
                self._latency, resource, self._with(player, self._opponents(player, resource))
            )
            for resource in set().union(*options)
        }
        by_strategy = (
            [weight * sum(met) for met in zip(*map(latencies.__getitem__, option), strict=True)]
            for option in options
        )
        costs = [0] * self.space.count
        for line, values in zip(self.lines[player], zip(*by_strategy, strict=True), strict=True):
            costs[line] = values
        return costs

    def _opponents(self, player: int, resource: int) -> list[_Crowd]:
        """The crowd on each of the player's lines. Players without a choice are always in it."""
        crowds = [self._always_there[resource]]
        for other in self._flexible:
            if other != player:
                uses = [resource in option for option in self.space.game.strategies[other]]
                joined = self._with(other, crowds) if any(uses) else crowds
                crowds = [crowd for used in uses for crowd in (joined if used else crowds)]
        return crowds

    def _with(self, player: int, crowds: list[_Crowd]) -> list[_Crowd]:
        if self.space.choices[player] == 1:
            return crowds
        weight = self._weights[player]
        joined = {crowd: self._join(crowd, weight) for crowd in set(crowds)}
        return list(map(joined.__getitem__, crowds))


def _evaluate(
    function: Callable[[int, _Crowd], _Value], resource: int, crowds: list[_Crowd]
) -> list[_Value]:
    values = {crowd: function(resource, crowd) for crowd in set(crowds)}
    return list(map(values.__getitem__, crowds))


def plain_table(space: Space) -> ProfileTable[int]:
    """A crowd is a load."""
    coefficients = space.game.integers.coefficients
    return ProfileTable(
        space,
        nobody=0,
        join=int.__add__,
        latency=lambda resource, load: horner(coefficients[resource], load),
        congestion=lambda resource, load: PlainCongestion(coefficients[resource], load),
    )


def hatted_table(space: Space) -> ProfileTable[tuple[int, ...]]:
    """A crowd is a table of `model.psi`."""
    scaled = [
        [factorial(k) * a for k, a in enumerate(row)] for row in space.game.integers.coefficients
    ]
    return ProfileTable(
        space,
        nobody=tuple(table_of((), max(map(len, scaled)), 1)),
        join=lambda crowd, weight: tuple(with_element(crowd, weight)),
        latency=lambda resource, crowd: sum(map(mul, scaled[resource], crowd)),
        congestion=lambda resource, crowd: HattedCongestion(scaled[resource], list(crowd)),
    )
