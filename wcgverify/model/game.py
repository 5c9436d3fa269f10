"""Weighted congestion games with polynomial latencies, and the paper's constants."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from math import factorial, lcm, prod
from typing import NamedTuple

from gmpy2 import mpq

from wcgverify.model.errors import InputError, quote
from wcgverify.model.network import Network
from wcgverify.model.numbers import Bounds, brief

MAX_DEGREE = 100

Strategy = tuple[int, ...]
"""Places in `Game.links`; in a network, in the order of the path."""
Profile = tuple[Strategy, ...]


def moved(profile: Profile, player: int, strategy: Strategy) -> Profile:
    strategies = list(profile)
    strategies[player] = strategy
    return tuple(strategies)


def papers_rho(d: int, w: mpq | None) -> mpq:
    """With None for W, its limit for unbounded weights."""
    return mpq(d + 1) if w is None else 2 * w * (d + 1) / (2 * w + d + 1)


class Integers(NamedTuple):
    """A game with its denominators cleared."""

    weights: tuple[int, ...]
    coefficients: tuple[tuple[int, ...], ...]
    """For each link, of a polynomial in the integer load. A free arc has (0,)."""
    heaviest: int
    weight_unit: int
    latency_unit: int


@dataclass(frozen=True)
class Game:
    """A valid game. Users' games are checked in `formats.game_file` before they get here."""

    resources: tuple[str, ...]
    latencies: tuple[tuple[mpq, ...], ...]
    """Coefficients, lowest degree first, without trailing zeros."""
    players: tuple[str, ...]
    weights: tuple[mpq, ...]
    strategies: tuple[tuple[Strategy, ...], ...]
    """Each player's, without repeats. Empty in a network."""
    start: Profile
    declared_degree: int | None = None
    declared_max_weight: mpq | None = None
    network: Network | None = None
    free_arcs: tuple[str, ...] = ()
    """The links of zero latency, in a network or not. They are no resources."""

    @cached_property
    def links(self) -> tuple[str, ...]:
        """What strategies are made of: the resources, then the free arcs."""
        return self.resources + self.free_arcs

    def link_names(self, strategy: Strategy) -> list[str]:
        return [self.links[link] for link in strategy]

    def resources_of(self, strategy: Iterable[int]) -> list[int]:
        return [link for link in strategy if link < len(self.resources)]

    @cached_property
    def degree(self) -> int:
        return self.declared_degree or max(1, *(len(latency) - 1 for latency in self.latencies))

    @cached_property
    def max_weight(self) -> mpq:
        return self.declared_max_weight or max(self.weights)

    @cached_property
    def a_min(self) -> mpq:
        return min(a for latency in self.latencies for a in latency if a > 0)

    @cached_property
    def a_max(self) -> mpq:
        return max(a for latency in self.latencies for a in latency)

    @cached_property
    def rho(self) -> mpq:
        return papers_rho(self.degree, self.max_weight)

    @cached_property
    def varpi(self) -> mpq:
        d, n, e = self.degree, len(self.players), len(self.resources)
        return e * self.a_max / self.a_min * (1 + d) * mpq(n) ** d * self.max_weight ** (d + 1)

    @cached_property
    def mu(self) -> mpq:
        return factorial(self.degree) * self.varpi

    @cached_property
    def symmetric(self) -> bool:
        if self.network:
            return len(set(self.network.trips)) == 1
        return len({frozenset(map(frozenset, options)) for options in self.strategies}) == 1

    @cached_property
    def profile_count(self) -> int | None:
        """None in a network, whose paths are never counted."""
        return None if self.network else prod(map(len, self.strategies))

    @cached_property
    def usable(self) -> tuple[tuple[int, ...], ...]:
        """For each player, the links of its listed strategies."""
        return tuple(tuple(set().union(*options)) for options in self.strategies)

    @cached_property
    def potential_users(self) -> list[dict[int, tuple[int, ...]]]:
        """For each link, the players that list it, with the places of the strategies that do."""
        users: list[dict[int, tuple[int, ...]]] = [{} for _ in self.links]
        for player, options in enumerate(self.strategies):
            for place, option in enumerate(options):
                alone = (place,)
                for link in option:
                    users[link][player] = users[link].get(player, ()) + alone
        return users

    def coefficient_sum(self, strategy: Iterable[int], lowest_degree: int = 0) -> mpq:
        resources = self.resources_of(strategy)
        return sum((a for link in resources for a in self.latencies[link][lowest_degree:]), mpq(0))

    @cached_property
    def max_coefficient_sums(self) -> tuple[mpq | Bounds, ...]:
        """For each player, over its strategies. A network's paths are only bounded."""
        if self.network:
            everything = self.coefficient_sum(range(len(self.resources)))
            return tuple(Bounds(self.coefficient_sum(path), everything) for path in self.start)
        return tuple(max(map(self.coefficient_sum, options)) for options in self.strategies)

    @cached_property
    def integers(self) -> Integers:
        weight_unit = lcm(*{int(weight.denominator) for weight in self.weights})
        scaled = [[a / weight_unit**k for k, a in enumerate(row)] for row in self.latencies]
        latency_unit = lcm(*{int(a.denominator) for row in scaled for a in row})
        coefficients = [tuple(int(a * latency_unit) for a in row) for row in scaled]
        return Integers(
            weights=tuple(int(weight * weight_unit) for weight in self.weights),
            coefficients=(*coefficients, *[(0,)] * len(self.free_arcs)),
            heaviest=int(max(self.weights) * weight_unit),
            weight_unit=weight_unit,
            latency_unit=latency_unit,
        )

    def require_condition_1(self, remedy: str) -> None:
        lightest = min(self.weights)
        if lightest < 1:
            name = quote(self.players[self.weights.index(lightest)])
            raise InputError(
                f"player {name}: the weight {brief(lightest)} is below 1, which breaks "
                f"Condition 1; {remedy}"
            )

    def rescaled(self) -> "Game":
        """The same game in units in which the lightest player weighs 1. No cost ratio changes."""
        unit = min(self.weights)
        return replace(
            self,
            weights=tuple(weight / unit for weight in self.weights),
            latencies=tuple(
                tuple(a * unit**k for k, a in enumerate(latency)) for latency in self.latencies
            ),
            declared_max_weight=self.declared_max_weight and self.declared_max_weight / unit,
        )
