"""A profile of a game, with its plain and its hatted costs."""

from functools import cached_property

from gmpy2 import mpq

from wcgverify.model.costs import ProfileCosts
from wcgverify.model.game import Game, Profile, Strategy, moved
from wcgverify.model.psi import Multiset


class State:
    def __init__(self, game: Game, profile: Profile) -> None:
        self.game, self.profile = game, profile
        self._costs: dict[bool, ProfileCosts] = {}
        self._origin: tuple[dict[bool, ProfileCosts], int] | None = None
        """The costs in use one move ago, and who moved. They are updated, not redone."""

    def __reduce__(self) -> tuple[type["State"], tuple[Game, Profile]]:
        """Another process computes the costs again."""
        return State, (self.game, self.profile)

    @property
    def plain(self) -> ProfileCosts:
        return self._costs.get(False) or self.costs(hatted=False)

    @property
    def hatted(self) -> ProfileCosts:
        return self._costs.get(True) or self.costs(hatted=True)

    def costs(self, *, hatted: bool) -> ProfileCosts:
        if hatted not in self._costs:
            if self._origin and hatted in self._origin[0]:
                earlier, mover = self._origin
                self._costs[hatted] = earlier[hatted].after(
                    mover, self.profile[mover], self.profile
                )
            else:
                self._costs[hatted] = ProfileCosts.at(self.game, self.profile, hatted=hatted)
        return self._costs[hatted]

    def after(self, player: int, strategy: Strategy) -> "State":
        following = State(self.game, moved(self.profile, player, strategy))
        following._origin = self._costs, player
        return following

    @cached_property
    def users(self) -> list[Multiset]:
        """The weights on each link."""
        weights: list[list[mpq]] = [[] for _ in self.game.links]
        for weight, strategy in zip(self.game.weights, self.profile, strict=True):
            for link in strategy:
                weights[link].append(weight)
        return [Multiset(tuple(elements)) for elements in weights]

    def weights_on(self, link: int, *, without: int | None = None) -> tuple[mpq, ...]:
        """U_e(S), less one player if named."""
        game, profile = self.game, self.profile
        players = range(len(profile)) if game.network else game.potential_users[link]
        return tuple([game.weights[u] for u in players if link in profile[u] and u != without])
