"""The players' costs and options at one profile, in the game or in its Ψ̂-game.

A player's *price* for a strategy is the sum of the latencies it would meet there, in the units of
`Game.integers`. Its cost is its weight times its price.
"""

from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from functools import cached_property
from itertools import compress, count
from operator import attrgetter, is_not, ne
from typing import TYPE_CHECKING, NamedTuple

from gmpy2 import mpq

from wcgverify.model.congestion import Congestion, congestion_of
from wcgverify.model.game import Game, Profile, Strategy, moved
from wcgverify.model.network import Network
from wcgverify.model.numbers import Bounds
from wcgverify.model.outlook import Outlook, outlook_of, revise
from wcgverify.model.ranking import Ranking
from wcgverify.model.screens import screen_at, suits_a_screen

if TYPE_CHECKING:
    from wcgverify.model.screens.screen import RoughScore, Screen


class Score(NamedTuple):
    """Of a weight, a price and a best price. It is at least 0, and falls with the best price."""

    exact: Callable[[int, int, int], int | mpq]
    rough: "RoughScore"
    """The same in floats, up to a positive unit."""


_FEW_CONTENDERS = 8
"""More share the exact trees of their origins, which then costs less than a corridor for each."""
_RATIO = Score(lambda _, price, best: mpq(price, best), lambda _, prices, best: prices / best)
_FROM_OUTLOOK: dict[str, Callable[[Outlook], int]] = {
    "best_cost": attrgetter("best_price"),
    "worst_cost": attrgetter("worst_price"),
    "worst_latency": attrgetter("worst_latency"),
}
OF_A_PLAYER = ("cost", "least_latency", *_FROM_OUTLOOK)
"""The quantities that `ProfileCosts.differences` follows."""


class _Lineage:
    """What the profiles that are reached from one start share."""

    def __init__(self, game: Game) -> None:
        self._game = game
        self.rankings: dict[Hashable, tuple[Ranking, ProfileCosts]] = {}
        """Each with the profile at which it was last right."""

    @cached_property
    def is_screened(self) -> bool:
        return suits_a_screen(self._game)


class ProfileCosts:
    def __init__(
        self, game: Game, profile: Profile, links: list[Congestion], lineage: _Lineage
    ) -> None:
        self.game, self.profile, self.links, self._lineage = game, profile, links, lineage
        self._weights = game.integers.weights
        self._surveyed: ProfileCosts | None = None
        """The latest earlier profile at which every player's outlook is known."""
        self._last_move: tuple[list[Congestion], Collection[int]] | None = None
        """The links one move ago, and those that it changed."""
        self._screen: Screen | None = None
        self._differences: dict[str, tuple[list[Congestion], Collection[int]]] = {}
        self._responses: dict[int, tuple[int, Strategy]] = {}
        self._trees: dict[int, dict[int, int]] = {}
        self._all_resources: dict[int, tuple[int, int]] = {}

    @classmethod
    def at(cls, game: Game, profile: Profile, *, hatted: bool) -> "ProfileCosts":
        return cls(game, profile, congestion_of(game, profile, hatted=hatted), _Lineage(game))

    def after(
        self, player: int, strategy: Strategy, profile: Profile | None = None
    ) -> "ProfileCosts":
        """The costs once `player` has moved, to `profile` if that is at hand.

        What the move leaves alone is shared.
        """
        old, weight, links = self.profile[player], self._weights[player], self.links.copy()
        changed = set(old).symmetric_difference(strategy)
        for link in changed:
            links[link] = links[link].left(weight) if link in old else links[link].joined(weight)
        profile = profile or moved(self.profile, player, strategy)
        following = ProfileCosts(self.game, profile, links, self._lineage)
        following._last_move = self.links, sorted(changed)
        is_surveyed = len(self.__dict__.get("_outlooks", ())) == len(profile)
        following._surveyed = self if is_surveyed else self._surveyed
        if self._screen:
            following._screen, self._screen = self._screen, None
            following._screen.apply(player, strategy, {link: links[link] for link in changed})
        for name, sum_over in ("potential", self._potential_of), ("total", self._total_of):
            if name in self.__dict__:
                gone, come = ([side[link] for link in changed] for side in (self.links, links))
                following.__dict__[name] = self.__dict__[name] + sum_over(come) - sum_over(gone)
        highest = self.__dict__.get("_highest_latency")
        if highest and all(self.links[link].latency < highest for link in changed):
            latencies = (links[link].latency for link in changed)
            following.__dict__["_highest_latency"] = max([highest, *latencies])
        return following

    # What differs from another profile

    def differences(self, other: "ProfileCosts", quantity: str) -> Collection[int]:
        """All players for whom a quantity of `OF_A_PLAYER` is another there, and maybe more."""
        if other is self:
            return ()
        if self.game.network and quantity in _FROM_OUTLOOK:
            return range(len(self.profile))
        known = self._differences.get(quantity)
        if known is None or known[0] is not other.links:
            known = self._differences[quantity] = other.links, self._differing(other, quantity)
        return known[1]

    def _differing(self, other: "ProfileCosts", quantity: str) -> set[int]:
        users, changed = self.game.potential_users, self._changed_links(other)
        if self.game.network:
            avoids = set(changed).isdisjoint
            paths = enumerate(zip(self.profile, other.profile, strict=True))
            return {player for player, (now, then) in paths if not (avoids(now) and avoids(then))}
        if read := _FROM_OUTLOOK.get(quantity):
            near = list(set().union(*(users[link] for link in changed)))
            here, there = (map(read, costs._outlooks_of(near)) for costs in (self, other))
            return set(compress(near, map(ne, here, there)))
        return {
            player
            for link in changed
            for player in users[link]
            if link in self.profile[player] or link in other.profile[player]
        }

    def _changed_links(self, other: "ProfileCosts") -> Collection[int]:
        """A link's congestion is replaced whenever a player joins or leaves it."""
        if self._last_move and self._last_move[0] is other.links:
            return self._last_move[1]
        return list(compress(count(), map(is_not, self.links, other.links)))

    # The first player with the greatest value

    def leader(self, score: Score) -> int | None:
        """None if every score is 0."""

        def value(player: int, best: int | None = None) -> int | mpq:
            best = best or self.best_price(player)
            return score.exact(self._weights[player], self.price(player), best)

        players: Sequence[int] = range(len(self.profile))
        if self._lineage.is_screened:
            self._screen = self._screen or screen_at(self.game, self.profile, self.links)
            players = self._screen.contenders(score.rough)
            if self.game.network and len(players) <= _FEW_CONTENDERS:
                for player in players:
                    self._search(player, dict.fromkeys(self._screen.corridor(player), 0))
        elif not self.game.network:
            players = [self._first(score, value, "cost", "best_cost")]
        ceilings = ((value(player, self._price_floor(player)), -player) for player in players)
        greatest: tuple[int | mpq, int] = (0, 0)
        for hopeful in sorted(ceilings, reverse=True):
            if hopeful <= greatest:
                break
            greatest = max(greatest, (value(-hopeful[1]), hopeful[1]))
        return -greatest[1] if greatest[0] else None

    def _first(self, key: Hashable, value: Callable[[int], int | mpq], *quantities: str) -> int:
        """Only players for whom one of the `quantities` has changed are valued again."""
        ranking, last = self._lineage.rankings.pop(key, None) or (Ranking(), None)
        players: Collection[int] = range(len(self.profile))
        if last:
            players = set().union(*(self.differences(last, name) for name in quantities))
        ranking.update(players, map(value, players))
        self._lineage.rankings[key] = ranking, self
        return ranking.first()

    # In integers

    def price(self, player: int) -> int:
        price, links = 0, self.links
        for link in self.profile[player]:
            price += links[link].latency
        return price

    def price_of(self, player: int, strategy: Strategy) -> int:
        return sum(self._latency_for(player, link) for link in strategy)

    def _latency_for(self, player: int, link: int) -> int:
        if link in self.profile[player]:
            return self.links[link].latency
        return self.links[link].latency_with(self._weights[player])

    @cached_property
    def _outlooks(self) -> dict[int, Outlook]:
        earlier, self._surveyed = self._surveyed, None
        if earlier is None:
            return {}
        outlooks = earlier._outlooks.copy()
        old, new = ((costs.profile, costs.links) for costs in (earlier, self))
        revise(outlooks, self.game, old, new, self._changed_links(earlier))
        return outlooks

    def _outlook(self, player: int) -> Outlook:
        outlook = self._outlooks.get(player)
        if outlook is None:
            outlook = outlook_of(self.game, (self.profile, self.links), player)
            self._outlooks[player] = outlook
        return outlook

    def _outlooks_of(self, players: list[int]) -> Iterator[Outlook]:
        known = self._outlooks
        return map(known.__getitem__ if len(known) == len(self.profile) else self._outlook, players)

    def best_price(self, player: int) -> int:
        if self.game.network:
            return self.best_response(player)[0]
        return self._outlook(player).best_price

    def best_response(self, player: int) -> tuple[int, Strategy]:
        """The least price, and the first strategy that has it."""
        network = self.game.network
        if network is None:
            prices = self._outlook(player).prices
            least = min(prices)
            return least, self.game.strategies[player][prices.index(least)]
        if player not in self._responses:
            self._search(player, self._tree(network, network.trips[player][0]))
        return self._responses[player]

    def _search(self, player: int, floors: dict[int, int]) -> None:
        network = self.game.network
        assert network
        length, path = network.shortest_path(
            network.trips[player],
            lambda link: network.length(self._latency_for(player, link)),
            floors,
        )
        self._responses[player] = network.latency(length), path

    def _price_floor(self, player: int) -> int:
        """A cheap lower bound on the best response: joining an arc never lowers its latency."""
        network = self.game.network
        if network is None or player in self._responses:
            return self.best_price(player)
        source, target = network.trips[player]
        return network.latency(self._tree(network, source)[target])

    def _tree(self, network: Network, source: int) -> dict[int, int]:
        if source not in self._trees:
            self._trees[source] = network.distances(source, self._lengths)
        return self._trees[source]

    @cached_property
    def _lengths(self) -> list[int]:
        assert self.game.network
        return [self.game.network.length(link.latency) for link in self.links]

    @cached_property
    def _highest_latency(self) -> int:
        return max([link.latency for link in self.links])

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

    def cost(self, player: int) -> mpq:
        return self.as_cost(player, self.price(player))

    def best_cost(self, player: int) -> mpq:
        return self.as_cost(player, self.best_price(player))

    def worst_cost(self, player: int) -> mpq | Bounds:
        if self.game.network:
            return Bounds(self.cost(player), self.as_cost(player, self._ceilings(player)[0]))
        return self.as_cost(player, self._outlook(player).worst_price)

    def least_latency(self, player: int) -> mpq:
        resources = (link for link in self.profile[player] if link < len(self.game.resources))
        return self._as_latency(min(self.links[link].latency for link in resources))

    def worst_latency(self, player: int) -> mpq | Bounds:
        if self.game.network:
            met = max(self.links[link].latency for link in self.profile[player])
            return Bounds(self._as_latency(met), self._as_latency(self._ceilings(player)[1]))
        return self._as_latency(self._outlook(player).worst_latency)

    @cached_property
    def max_latency(self) -> mpq:
        return self._as_latency(self._highest_latency)

    @cached_property
    def max_cost(self) -> mpq:
        return self.cost(
            self._first("max_cost", lambda u: self._weights[u] * self.price(u), "cost")
        )

    @cached_property
    def total(self) -> mpq:
        return self._total_of(self.links)

    def _total_of(self, links: list[Congestion]) -> mpq:
        units = self.game.integers
        total = sum([link.load * link.latency for link in links])
        return mpq(total, units.weight_unit * units.latency_unit)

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
        player = self.leader(_RATIO) or 0
        return mpq(self.price(player), self.best_price(player))
