"""Road networks and exact shortest paths. Paths are never enumerated."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from heapq import heappop, heappush
from typing import NamedTuple


class Arc(NamedTuple):
    link: int
    """Its place in `Game.links`."""
    tail: int
    head: int


@dataclass(frozen=True)
class Network:
    nodes: tuple[str, ...]
    arcs: tuple[Arc, ...]
    """In file order, which breaks ties."""
    no_through: frozenset[int]
    trips: tuple[tuple[int, int], ...]
    """Each player's source and target."""

    @cached_property
    def arc_of(self) -> dict[int, Arc]:
        return {arc.link: arc for arc in self.arcs}

    @cached_property
    def _outgoing(self) -> list[list[tuple[int, int]]]:
        outgoing: list[list[tuple[int, int]]] = [[] for _ in self.nodes]
        for link, tail, head in self.arcs:
            outgoing[tail].append((link, head))
        return outgoing

    @cached_property
    def incoming(self) -> list[list[tuple[int, int]]]:
        incoming: list[list[tuple[int, int]]] = [[] for _ in self.nodes]
        for link, tail, head in self.arcs:
            incoming[head].append((link, tail))
        return incoming

    def length(self, latency: int) -> int:
        """An arc's length: sums of lengths order paths by latency, then by their number of arcs."""
        return latency * len(self.nodes) + 1

    def latency(self, path_length: int) -> int:
        return path_length // len(self.nodes)

    def distances(self, source: int, lengths: Sequence[int | None]) -> dict[int, int]:
        """Dijkstra's algorithm, to every node in reach. A length of None closes an arc."""
        outgoing, no_through = self._outgoing, self.no_through
        distances = {source: 0}
        heap = [(0, source)]
        while heap:
            distance, node = heappop(heap)
            if distance > distances[node]:
                continue
            for link, head in outgoing[node]:
                length = lengths[link]
                if length is None:
                    continue
                further = distance + length
                if head not in distances or further < distances[head]:
                    distances[head] = further
                    if head not in no_through:
                        heappush(heap, (further, head))
        return distances

    def shortest_path(
        self, trip: tuple[int, int], length_of: Callable[[int], int], floors: dict[int, int]
    ) -> tuple[int, tuple[int, ...]]:
        """The length and links of the shortest path, the first in file order among equals.

        `floors` are distances from the source under lengths no greater than these. They steer an
        A* search backwards from the target, which then visits little more than the path itself.
        It avoids the nodes that have none.
        """
        source, target = trip
        to_target = {target: 0}
        settled = set()
        heap = [(floors[target], target)]
        # Going on through equal estimates settles every node of every shortest path.
        while heap and (source not in settled or heap[0][0] <= to_target[source]):
            node = heappop(heap)[1]
            if node in settled:
                continue
            settled.add(node)
            for link, tail in self.incoming[node] if node != source else ():
                if tail not in floors or (tail in self.no_through and tail != source):
                    continue
                further = to_target[node] + length_of(link)
                if tail not in to_target or further < to_target[tail]:
                    to_target[tail] = further
                    heappush(heap, (further + floors[tail], tail))
        path = []
        node = source
        while node != target:
            link, node = next(
                (link, head)
                for link, head in self._outgoing[node]
                if head in settled and to_target[head] + length_of(link) == to_target[node]
            )
            path.append(link)
        return to_target[source], tuple(path)
