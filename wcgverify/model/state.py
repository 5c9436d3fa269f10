"""A profile of a game, with its plain and its hatted costs."""

from functools import cached_property

from gmpy2 import mpq

from wcgverify.model.costs import Costs
from wcgverify.model.game import Game, Profile, Strategy


class State:
    def __init__(self, game: Game, profile: Profile) -> None:
        self.game, self.profile = game, profile

    @cached_property
    def plain(self) -> Costs:
        return Costs.at(self.game, self.profile, hatted=False)

    @cached_property
    def hatted(self) -> Costs:
        return Costs.at(self.game, self.profile, hatted=True)

    def costs(self, *, hatted: bool) -> Costs:
        return self.hatted if hatted else self.plain

    def after(self, player: int, strategy: Strategy) -> "State":
        """The state once `player` has moved. Costs in use here are updated, not redone."""
        profile = (*self.profile[:player], strategy, *self.profile[player + 1 :])
        following = State(self.game, profile)
        if "plain" in self.__dict__:
            following.plain = self.plain.after(player, strategy)
        if "hatted" in self.__dict__:
            following.hatted = self.hatted.after(player, strategy)
        return following

    def weights_on(self, link: int, *, without: int | None = None) -> tuple[mpq, ...]:
        """U_e(S), less one player if named."""
        return tuple(
            self.game.weights[player]
            for player, strategy in enumerate(self.profile)
            if link in strategy and player != without
        )
