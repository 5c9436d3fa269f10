"""The screen of a crowded game with listed strategies, in which a move concerns most players."""

import numpy as np

from wcgverify.model.congestion import Congestion
from wcgverify.model.game import Game, Profile, Strategy
from wcgverify.model.screens.screen import Floats, Players, RoughScore, Screen


class ListedScreen(Screen):
    def __init__(self, game: Game, profile: Profile, links: list[Congestion]) -> None:
        super().__init__(game, profile)
        count, most = len(profile), max(map(len, game.strategies))
        longest = max(len(option) for options in game.strategies for option in options)
        self._met = np.zeros((longest, most, count))
        """The latency at each position of each strategy of each player."""
        self._met[0] = np.inf  # It stays where a player has fewer strategies than others.
        cells: list[list[int]] = [[] for _ in links]
        for player, options in enumerate(game.strategies):
            for place, option in enumerate(options):
                for position, link in enumerate(option):
                    cells[link].append((position * most + place) * count + player)
        self._cells = [np.array(found, dtype=np.intp) for found in cells]
        self._owners = [found % count for found in self._cells]
        self._added = [
            self._weights[owners] * [link not in profile[player] for player in owners.tolist()]
            for link, owners in enumerate(self._owners)
        ]
        """For each cell of a link, the weight that its owner would bring there."""
        self._current = np.array([self._slot(*choice) for choice in enumerate(profile)])
        for link, congestion in enumerate(links):
            self._reprice(link, congestion)

    def _close_to_greatest(self, score: RoughScore) -> Players:
        table = self._met.sum(axis=0) if len(self._met) > 1 else self._met[0]
        columns = self._weights, table.take(self._current), table.min(axis=0)
        ceilings = self._at_most(score, *columns)
        top = int(ceilings.argmax())
        bar = self._at_least(score, *(column[top : top + 1] for column in columns))[0]
        return np.flatnonzero(ceilings >= bar if bar > 0 else ceilings > 0)

    def _move(self, player: int, strategy: Strategy, changed: dict[int, Congestion]) -> None:
        self._current[player] = self._slot(player, strategy)
        for link, congestion in changed.items():
            own = slice(*self._owners[link].searchsorted((player, player + 1)))
            self._added[link][own] = 0 if link in strategy else self._weights[player]
            self._reprice(link, congestion)

    def _slot(self, player: int, strategy: Strategy) -> int:
        return self._game.strategies[player].index(strategy) * len(self._weights) + player

    def _reprice(self, link: int, congestion: Congestion) -> None:
        polynomial, added = self._polynomial(congestion), self._added[link]
        latencies: Floats | float = polynomial.pop()
        while polynomial:
            latencies *= added
            latencies += polynomial.pop()
        self._met.ravel()[self._cells[link]] = latencies
