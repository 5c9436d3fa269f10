"""What the screens of listed games and of networks share, the error bound above all.

A price is built from correctly rounded, non-negative inputs by sums, products and minima, and
`units` keeps it in range. So after n roundings its relative error is at most n·2⁻⁵³/(1 − n·2⁻⁵³).
A latency takes 3d + 1 roundings, and a price one more for each link. The margin is twice that,
and 32 more for the few operations of a score.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable

import numpy as np
from numpy.typing import NDArray

from wcgverify.model.congestion import Congestion
from wcgverify.model.game import Game, Profile, Strategy
from wcgverify.model.screens.units import float_units

Floats = NDArray[np.float64]
Players = NDArray[np.intp]
RoughScore = Callable[[Floats, Floats, Floats], Floats]
"""Of weights, prices and best prices. It rises with the price and falls with the best price."""


class Screen(ABC):
    """It follows one run, move by move."""

    def __init__(self, game: Game, profile: Profile) -> None:
        units = float_units(game)
        assert units
        self._game, self._units = game, units
        self._weights = np.array([weight / units.weight for weight in game.integers.weights])
        self._margin = (3 * game.degree + 1 + len(game.links) + 16) * 2.0**-52
        self._kind_numbers: dict[Hashable, int] = {}
        self._kinds = np.array([self._kind(*choice) for choice in enumerate(profile)])

    def contenders(self, score: RoughScore) -> list[int]:
        """Among them is the first player with the greatest score, if that is positive."""
        players = self._close_to_greatest(score)
        if len(players) > 1:
            players = players[np.unique(self._kinds[players], return_index=True)[1]]
        return list(map(int, players))

    def corridor(self, player: int) -> set[int]:
        """In a network: the nodes of all the player's best paths, and maybe a few more."""
        raise NotImplementedError

    def apply(self, player: int, strategy: Strategy, changed: dict[int, Congestion]) -> None:
        self._kinds[player] = self._kind(player, strategy)
        self._move(player, strategy, changed)

    @abstractmethod
    def _close_to_greatest(self, score: RoughScore) -> Players:
        """In their order."""

    @abstractmethod
    def _move(self, player: int, strategy: Strategy, changed: dict[int, Congestion]) -> None: ...

    def _kind(self, player: int, strategy: Strategy) -> int:
        """Players of one kind have the same score, so the first stands for all."""
        game = self._game
        options = game.network.trips[player] if game.network else game.strategies[player]
        kind = game.integers.weights[player], options, strategy
        return self._kind_numbers.setdefault(kind, len(self._kind_numbers))

    def _polynomial(self, congestion: Congestion) -> list[float]:
        """Python rounds a quotient of integers correctly, however long they are."""
        weight, latency = self._units
        return [a * weight**k / latency for k, a in enumerate(congestion.on_joining)]

    def _at_most(self, score: RoughScore, weights: Floats, prices: Floats, best: Floats) -> Floats:
        return score(weights, prices * (1 + self._margin), best * (1 - self._margin))

    def _at_least(self, score: RoughScore, weights: Floats, prices: Floats, best: Floats) -> Floats:
        return score(weights, prices * (1 - self._margin), best * (1 + self._margin))
