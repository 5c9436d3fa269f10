"""The player with the greatest value, while a few values change at a time."""

from collections.abc import Iterable
from heapq import heapify, heappop, heappush

from gmpy2 import mpq


class Ranking:
    def __init__(self) -> None:
        self._entries: dict[int, tuple[mpq | int, int]] = {}
        self._heap: list[tuple[mpq | int, int]] = []
        """It may hold entries that have been replaced."""

    def update(self, players: Iterable[int], values: Iterable[mpq | int]) -> None:
        entries, heap = self._entries, self._heap
        for player, value in zip(players, values, strict=True):
            entries[player] = entry = -value, player
            heappush(heap, entry)
        if len(heap) > 2 * len(entries):
            self._heap = list(entries.values())
            heapify(self._heap)

    def discard(self, players: Iterable[int]) -> None:
        for player in players:
            self._entries.pop(player, None)

    def first(self) -> int:
        """The first of the players with the greatest value. There must be one."""
        heap = self._heap
        while self._entries.get(heap[0][1]) is not heap[0]:
            heappop(heap)
        return heap[0][1]
