"""Floating point that rules players out, with a rigorous error bound. It never picks one.

NumPy and SciPy are slow to load, so only a game that is large enough gets a screen.
"""

from collections import Counter
from itertools import chain
from typing import TYPE_CHECKING

from wcgverify.model.congestion import Congestion
from wcgverify.model.game import Game, Profile
from wcgverify.model.screens.units import float_units

if TYPE_CHECKING:
    from wcgverify.model.screens.screen import Screen

LARGE_NETWORK = 10_000
"""Players times arcs."""
CROWD = 200
"""Strategies through a typical resource. With fewer, exact updates cost no more than a screen."""
_FLOATS_PER_UPDATE = 500
"""NumPy adds up about this many while one exact price is updated."""
_MOST_PADDING = 20


def suits_a_screen(game: Game) -> bool:
    is_large = _is_large_network(game) if game.network else _is_crowded(game)
    return is_large and float_units(game) is not None


def screen_at(game: Game, profile: Profile, links: list[Congestion]) -> "Screen":
    if game.network:
        from wcgverify.model.screens.network import NetworkScreen

        return NetworkScreen(game, profile, links)
    from wcgverify.model.screens.listed import ListedScreen

    return ListedScreen(game, profile, links)


def _is_large_network(game: Game) -> bool:
    return len(game.players) * len(game.links) >= LARGE_NETWORK


def _is_crowded(game: Game) -> bool:
    if sum(map(len, game.strategies)) < CROWD:
        return False
    options = list(chain.from_iterable(game.strategies))
    counts = Counter(chain.from_iterable(options))
    crowd = sum(count**2 for count in counts.values()) // counts.total()
    table = len(game.players) * max(map(len, game.strategies)) * max(map(len, options))
    return crowd >= CROWD and table <= min(
        _FLOATS_PER_UPDATE * crowd, _MOST_PADDING * counts.total()
    )
