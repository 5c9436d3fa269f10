"""The players' costs and options at one profile, in the game or in its Ψ̂-game.

A player's *price* for a strategy is the sum of the latencies it would meet there, in the units of
`Game.integers`. Its cost is its weight times its price.
"""

from collections.abc import Callable
from functools import cached_property, wraps
from typing import Any, TypeVar

from gmpy2 import mpq

from wcgverify.model.congestion import Congestion, congestion_of
from wcgverify.model.game import Game, Profile, Strategy
from wcgverify.model.network import Network
from wcgverify.model.numbers import Bounds

_Result = TypeVar("_Result")


def _remembered(method: Callable[["Costs", int], _Result]) -> Callable[["Costs", int], _Result]:
    """Keep a player's result until a move changes a resource that the player could use."""

    @wraps(method)
    def remembering(self: "Costs", player: int) -> _Result:
        notes = self._notes[player]
        result: _Result | None = notes.get(method)
        if result is None:
            result = notes[method] = method(self, player)
        return result

    return remembering


class Costs:
    def __init__(
        self, game: Game, profile: Profile, links: list[Congestion], notes: list[dict[object, Any]]
    ) -> None:
        self.game, self.profile, self.links = game, profile, links
        self._weights = game.integers.weights
        self._notes = notes
        self._trees: dict[int, dict[int, int]] = {}
        self._all_resources: dict[int, tuple[int, int]] = {}

    @classmethod
    def at(cls, game: Game, profile: Profile, *, hatted: bool) -> "Costs":
        links = congestion_of(game, profile, hatted=hatted)
        return cls(game, profile, links, [{} for _ in profile])

    def after(self, player: int, strategy: Strategy) -> "Costs":
        """The costs once `player` has moved. What the move leaves alone is shared."""
        old, weight = self.profile[player], self._weights[player]
        links = self.links.copy()
        changed = set(old).symmetric_difference(strategy)
        for link in changed:
            links[link] = links[link].left(weight) if link in old else links[link].joined(weight)
        if self.game.network:
            notes: list[dict[object, Any]] = [{} for _ in self.profile]
        else:
            notes = self._notes.copy()
            for link in changed:
                for user in self.game.potential_users[link]:
                    notes[user] = {}
        profile = (*self.profile[:player], strategy, *self.profile[player + 1 :])
        following = Costs(self.game, profile, links, notes)
        if "potential" in self.__dict__:
            following.potential = (
                self.potential
                + self._potential_of([links[link] for link in changed])
                - self._potential_of([self.links[link] for link in changed])
            )
        return following

    # In integers

    @cached_property
    def _latencies(self) -> list[int]:
        return [link.latency for link in self.links]

    @_remembered
    def price(self, player: int) -> int:
        return sum(map(self._latencies.__getitem__, self.profile[player]))

    def price_of(self, player: int, strategy: Strategy) -> int:
        return sum(self._latency_for(player, link) for link in strategy)

    def _latency_for(self, player: int, link: int) -> int:
        if link in self.profile[player]:
            return self.links[link].latency
        return self.links[link].latency_with(self._weights[player])

    @_remembered
    def _outlook(self, player: int) -> dict[int, int]:
        """The latency that the player would meet on each resource of its listed strategies."""
        weight, links = self._weights[player], self.links
        outlook = {link: links[link].latency_with(weight) for link in self.game.usable[player]}
        for link in self.profile[player]:
            outlook[link] = links[link].latency
        return outlook

    @_remembered
    def _prices(self, player: int) -> list[int]:
        latency = self._outlook(player).__getitem__
        return [sum(map(latency, option)) for option in self.game.strategies[player]]

    @_remembered
    def best_response(self, player: int) -> tuple[int, Strategy]:
        """The least price, and the first strategy that has it."""
        network = self.game.network
        if network is None:
            prices = self._prices(player)
            least = min(prices)
            return least, self.game.strategies[player][prices.index(least)]
        trip = network.trips[player]
        length, path = network.shortest_path(
            trip,
            lambda link: network.length(self._latency_for(player, link)),
            self._tree(network, trip[0]),
        )
        return network.latency(length), path

    def price_floor(self, player: int) -> int:
        """A cheap lower bound on the best response: joining an arc never lowers its latency."""
        network = self.game.network
        if network is None:
            return self.best_response(player)[0]
        source, target = network.trips[player]
        return network.latency(self._tree(network, source)[target])

    def _tree(self, network: Network, source: int) -> dict[int, int]:
        if source not in self._trees:
            self._trees[source] = network.distances(source, self._lengths)
        return self._trees[source]

    @cached_property
    def _lengths(self) -> list[int]:
        assert self.game.network
        return list(map(self.game.network.length, self._latencies))

    def _ceilings(self, player: int) -> tuple[int, int]:
        """The sum and the largest of all latencies, were the player to join every resource."""
        weight = self._weights[player]
        if weight not in self._all_resources:
            latencies = [link.latency_with(weight) for link in self.links]
            self._all_resources[weight] = sum(latencies), max(latencies)
        return self._all_resources[weight]

    # In the game's own units

    def as_cost(self, player: int, price: int) -> mpq:
        units = self.game.integers
        return mpq(self._weights[player] * price, units.weight_unit * units.latency_unit)

    def _as_latency(self, latency: int) -> mpq:
        return mpq(latency, self.game.integers.latency_unit)

    @_remembered
    def cost(self, player: int) -> mpq:
        return self.as_cost(player, self.price(player))

    @_remembered
    def best_cost(self, player: int) -> mpq:
        return self.as_cost(player, self.best_response(player)[0])

    @_remembered
    def worst_cost(self, player: int) -> mpq | Bounds:
        if self.game.network:
            return Bounds(self.cost(player), self.as_cost(player, self._ceilings(player)[0]))
        return self.as_cost(player, max(self._prices(player)))

    @_remembered
    def least_latency(self, player: int) -> mpq:
        resources = (link for link in self.profile[player] if link < len(self.game.resources))
        return self._as_latency(min(self._latencies[link] for link in resources))

    @_remembered
    def worst_latency(self, player: int) -> mpq | Bounds:
        if self.game.network:
            met = max(self._latencies[link] for link in self.profile[player])
            return Bounds(self._as_latency(met), self._as_latency(self._ceilings(player)[1]))
        return self._as_latency(max(self._outlook(player).values()))

    @cached_property
    def max_latency(self) -> mpq:
        return self._as_latency(max(self._latencies))

    @cached_property
    def _integer_costs(self) -> list[int]:
        return [weight * self.price(player) for player, weight in enumerate(self._weights)]

    @cached_property
    def max_cost(self) -> mpq:
        return self.cost(self._integer_costs.index(max(self._integer_costs)))

    @cached_property
    def total(self) -> mpq:
        units = self.game.integers
        return mpq(sum(self._integer_costs), units.weight_unit * units.latency_unit)

    @cached_property
    def potential(self) -> mpq:
        """Φ as printed in (2.7), or Φ̂."""
        return self._potential_of(self.links)

    def _potential_of(self, links: list[Congestion]) -> mpq:
        units = self.game.integers
        total = sum((link.potential(units.weight_unit) for link in links), mpq(0))
        return total / (units.weight_unit * units.latency_unit)

    @cached_property
    def factor(self) -> mpq:
        """The least α for which the profile is an α-approximate equilibrium."""
        above, below = 1, 1
        for player in range(len(self.profile)):
            scaled = self.price(player) * below
            if scaled > above * self.price_floor(player):
                best = self.best_response(player)[0]
                if scaled > above * best:
                    above, below = self.price(player), best
        return mpq(above, below)
