"""Best paths in an empty network, for many players from one source."""

from itertools import zip_longest

from wcgverify.model.game import Game, Strategy
from wcgverify.model.network import Network
from wcgverify.model.numbers import horner


class LonePaths:
    """Most players take the path of the lightest, and one comparison shows it."""

    def __init__(self, game: Game, network: Network) -> None:
        self._network, self._latencies = network, game.integers.coefficients
        least = min(game.integers.weights)
        self._lightest = [self._length(link, least) for link in range(len(game.links))]

    def _length(self, link: int, weight: int) -> int:
        return self._network.length(horner(self._latencies[link], weight))

    def leave_from(self, source: int) -> dict[int, int]:
        """Prepare for `path`. Returns the lightest player's distance to each node in reach."""
        self._source, self._floors = source, self._network.distances(source, self._lightest)
        self._routes: dict[int, tuple[Strategy, list[int], int | None]] = {source: ((), [], None)}
        return self._floors

    def path(self, target: int, weight: int) -> Strategy:
        links, latency, detour = self._route(target)
        length = self._network.length(horner(latency, weight)) - 1 + len(links)
        # No arc is shorter for this player than for the lightest.
        if detour is None or length < self._floors[target] + detour:
            return links
        trip = self._source, target
        return self._network.shortest_path(trip, lambda x: self._length(x, weight), self._floors)[1]

    def _route(self, target: int) -> tuple[Strategy, list[int], int | None]:
        """The lightest player's path, its latency, and the least that another path adds to it."""
        floors, steps, node = self._floors, [], target
        while node not in self._routes:
            entries = sorted(
                (floors[tail] + self._lightest[link] - floors[node], link, tail)
                for link, tail in self._network.incoming[node]
                if tail in floors and (tail == self._source or tail not in self._network.no_through)
            )
            steps.append((node, entries))
            node = entries[0][2]
        links, latency, detour = self._routes[node]
        for node, ((_, link, _), *others) in reversed(steps):
            links += (link,)
            latency = list(map(sum, zip_longest(latency, self._latencies[link], fillvalue=0)))
            if others and (detour is None or others[0][0] < detour):
                detour = others[0][0]
            self._routes[node] = links, latency, detour
        return links, latency, detour
