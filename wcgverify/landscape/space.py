"""Profiles as numbers, and the limits on how many are enumerated.

The first player's strategy varies fastest. A *line* of a player is a set of profiles that differ
in that player's strategy alone, and its *base* is the one in which the player takes its first.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from math import ceil
from operator import mul
from typing import NamedTuple, Protocol

from gmpy2 import mpq

from wcgverify.model.errors import TooLarge
from wcgverify.model.game import Game, Profile
from wcgverify.model.numbers import brief, horner

MAX_PROFILES = 2**25
_BITS_PER_UNIT, _BITS_PER_LIMB = 256, 64
_MOST_PRODUCTS = 200_000_000  # Of a unit by a limb, in all profiles together: some seconds.


class Totals(NamedTuple):
    """Total costs, in the units of `Game.integers`."""

    least: int
    optimal_profile: int
    least_in_equilibrium: int | None
    greatest_in_equilibrium: int | None


class Survey(Protocol):
    """What can be known of millions of profiles."""

    @property
    def equilibria(self) -> Sequence[int]: ...

    def totals(self) -> Totals: ...

    def least_factor(self) -> tuple[mpq, int]:
        """The least approximation factor, and a profile that has it."""


class Space:
    def __init__(self, game: Game) -> None:
        if game.profile_count is None:
            raise TooLarge(
                "the profiles of a network game are not enumerated; list each player's strategies"
            )
        self.game, self.count = game, game.profile_count
        self.choices = [len(options) for options in game.strategies]

    @cached_property
    def strides(self) -> list[int]:
        return list(accumulate(self.choices[:-1], mul, initial=1))

    @cached_property
    def widest_player(self) -> int:
        return self.choices.index(max(self.choices))

    @cached_property
    def used_resources(self) -> list[int]:
        return [resource for resource, users in enumerate(self.game.potential_users) if users]

    @cached_property
    def cost_ceiling(self) -> int:
        """At least every load, latency, cost and total cost, in the units of `Game.integers`."""
        units = self.game.integers
        loads = (sum(units.weights[u] for u in users) for users in self.game.potential_users)
        return sum(x * horner(c, x) for x, c in zip(loads, units.coefficients, strict=True))

    @cached_property
    def effort(self) -> int:
        """The work per profile: the resources in it, more heavily counted if costs are long."""
        return self._resources_in_a_profile * (1 + self._units_of_a_cost)

    @cached_property
    def _resources_in_a_profile(self) -> int:
        """On average, with one for each of its users."""
        return sum(ceil(sum(map(len, s)) / len(s)) for s in self.game.strategies)

    @property
    def _units_of_a_cost(self) -> int:
        return self.cost_ceiling.bit_length() // _BITS_PER_UNIT

    @property
    def _products(self) -> int:
        """Per profile. A latency multiplies a cost by a load d times: slow, if both are long."""
        limbs = sum(self.game.integers.weights).bit_length() // _BITS_PER_LIMB
        return self._resources_in_a_profile * self.game.degree * self._units_of_a_cost * limbs

    def require(self, quantity: str, budget: int) -> None:
        limit = min(MAX_PROFILES, budget // self.effort, _MOST_PRODUCTS // max(1, self._products))
        if self.count > limit:
            count = f"{self.count:,}" if self.count < 10**18 else brief(self.count)
            raise TooLarge(
                f"the game has {count} profiles; in a game of this shape, "
                f"the limit for {quantity} is {limit:,}"
            )

    def choice(self, profile: int, player: int) -> int:
        return profile // self.strides[player] % self.choices[player]

    def profile(self, number: int) -> Profile:
        return tuple(
            options[self.choice(number, player)]
            for player, options in enumerate(self.game.strategies)
        )

    def line(self, profile: int, player: int) -> range:
        stride = self.strides[player]
        base = profile - self.choice(profile, player) * stride
        return range(base, base + stride * self.choices[player], stride)

    def lines(self, player: int) -> list[slice]:
        stride = self.strides[player]
        span = stride * self.choices[player]
        return [
            slice(base, high + span, stride)
            for high in range(0, self.count, span)
            for base in range(high, high + stride)
        ]

    def as_cost(self, value: int | mpq) -> mpq:
        units = self.game.integers
        return mpq(value) / (units.weight_unit * units.latency_unit)
