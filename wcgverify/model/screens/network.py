"""The screen of a large network, by SciPy's shortest paths.

Rounding is monotone, so a distance in floats is the least of all paths' sums in floats, and has
their error bound.
"""

from itertools import chain

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from wcgverify.model.congestion import Congestion
from wcgverify.model.game import Game, Profile, Strategy
from wcgverify.model.network import Network
from wcgverify.model.screens.screen import Floats, Players, RoughScore, Screen

_NEAR_TIE = 1e-9
"""Players this close to the leader are left to exact arithmetic without a closer look."""
_BATCHES = (4, 8, 32)
"""How many players get a closer look at once. The last size is repeated."""


class NetworkScreen(Screen):
    def __init__(self, game: Game, profile: Profile, links: list[Congestion]) -> None:
        super().__init__(game, profile)
        assert game.network
        self._network, self._graph = game.network, _Graph(game.network)
        self._polynomials = np.zeros((max(len(link.on_joining) for link in links), len(links)))
        self._reprice(dict(enumerate(links)))
        self._paths = np.fromiter(chain.from_iterable(profile), np.intp)
        self._starts = np.cumsum([0, *map(len, profile)])
        """Of each player's path in `_paths`."""

    def _close_to_greatest(self, score: RoughScore) -> Players:
        latencies, weights = self._polynomials[0], self._weights
        prices = np.add.reduceat(latencies.take(self._paths), self._starts[:-1])
        # Joining an arc never lowers its latency, so one tree for each origin bounds everybody.
        # Unused arcs may have no latency yet. A distance of 0 rightly gives an infinite ratio.
        with np.errstate(divide="ignore"):
            ceilings = self._at_most(score, weights, prices, self._graph.distances(latencies))
        waiting, bar, rounds = np.flatnonzero(ceilings > 0), 0.0, 0
        waiting = waiting[np.argsort(-ceilings[waiting])]
        while len(waiting):
            size = _BATCHES[min(rounds, len(_BATCHES) - 1)]
            batch, waiting, rounds = waiting[:size], waiting[size:], rounds + 1
            trees = self._graph.own_trees(batch, self._latencies_for(batch))
            best = trees[range(len(batch)), self._graph.targets[batch]]
            columns = weights[batch], prices[batch], best
            ceilings[batch] = self._at_most(score, *columns)
            bar = max(bar, self._at_least(score, *columns).max())
            waiting = waiting[ceilings[waiting] > bar * (1 + _NEAR_TIE)]
        return np.flatnonzero(ceilings >= bar if bar > 0 else ceilings > 0)

    def corridor(self, player: int) -> set[int]:
        latencies = self._latencies_for(np.array([player]))
        tree = self._graph.own_trees(np.array([player]), latencies)[0]
        tails, heads = self._graph.ends
        reached = (tree[tails] + latencies[0]) * (1 - self._margin)
        may_be_shortest = (reached <= tree[heads] * (1 + self._margin)).tolist()
        pending = [self._network.trips[player][1]]
        nodes = set(pending)
        while pending:
            for link, tail in self._network.incoming[pending.pop()]:
                if may_be_shortest[link] and tail not in nodes:
                    nodes.add(tail)
                    pending.append(tail)
        return nodes

    def _latencies_for(self, players: Players) -> Floats:
        added = np.repeat(self._weights[players, None], self._polynomials.shape[1], axis=1)
        for row, player in enumerate(players):
            added[row, self._paths[self._starts[player] : self._starts[player + 1]]] = 0
        latencies = np.zeros_like(added)
        for coefficients in self._polynomials[::-1]:
            latencies *= added
            latencies += coefficients
        return latencies

    def _move(self, player: int, strategy: Strategy, changed: dict[int, Congestion]) -> None:
        start, end = self._starts[player : player + 2]
        self._paths = np.concatenate((self._paths[:start], strategy, self._paths[end:]))
        self._starts[player + 1 :] += len(strategy) - (end - start)
        self._reprice(changed)

    def _reprice(self, links: dict[int, Congestion]) -> None:
        for link, congestion in links.items():
            self._polynomials[: len(congestion.on_joining), link] = self._polynomial(congestion)


class _Graph:
    """The arcs out of a node that cannot be passed leave from a twin, which no arc enters."""

    def __init__(self, network: Network) -> None:
        leaves_from = np.arange(len(network.nodes))
        self._size = len(network.nodes) + len(network.no_through)
        leaves_from[sorted(network.no_through)] = range(len(network.nodes), self._size)
        _, tails, heads = np.array(sorted(network.arcs)).T
        self.ends = leaves_from[tails], heads
        """Of each link."""
        ends = leaves_from[tails] * self._size + heads
        self._links = order = np.argsort(ends)
        distinct, self._first_parallels = np.unique(ends[order], return_index=True)
        self._tails, self._heads = np.divmod(distinct, self._size)
        sources, self.targets = np.array(network.trips).T
        self._sources = leaves_from[sources]
        self._origins, self._rows = np.unique(self._sources, return_inverse=True)
        self._matrices: dict[int, csr_array] = {}

    def distances(self, latencies: Floats) -> Floats:
        """Of every player's trip, under the same latencies."""
        trees: Floats = dijkstra(self._copies(latencies[None]), indices=self._origins)
        return trees[self._rows, self.targets]

    def own_trees(self, players: Players, latencies: Floats) -> Floats:
        """The distances from some players' sources, each under its own row of latencies."""
        sources = self._sources[players] + np.arange(len(players)) * self._size
        forest: Floats = dijkstra(self._copies(latencies), indices=sources, min_only=True)
        return forest.reshape(len(players), self._size)

    def _copies(self, latencies: Floats) -> csr_array:
        """Disjoint copies of the graph, one for each row. A stored zero is a free arc."""
        count = len(latencies)
        if count not in self._matrices:
            size, offsets = count * self._size, np.arange(count)[:, None] * self._size
            heads = (self._heads + offsets).ravel().astype(np.int32)
            starts = (self._tails + offsets).ravel().searchsorted(range(size + 1)).astype(np.int32)
            self._matrices[count] = csr_array((np.ones(len(heads)), heads, starts), (size, size))
        lengths = latencies.take(self._links, axis=1)
        if len(self._first_parallels) < len(self._links):
            lengths = np.minimum.reduceat(lengths, self._first_parallels, axis=1)
        self._matrices[count].data = lengths.ravel()
        return self._matrices[count]
