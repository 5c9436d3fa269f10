"""Cycles of unilateral deviations. A cycle is a list of (profile, the player who leaves it)."""

from collections.abc import Iterator
from typing import Any

from wcgverify.landscape.table import ProfileTable

Cycle = list[tuple[int, int]]


def improvement_cycle(table: ProfileTable[Any]) -> Cycle:
    """A cycle in which every mover strictly gains, or [] if there is none. Depth first."""
    finished = bytearray(table.space.count)
    players = list(enumerate(zip(table.costs, _queues(table), strict=True)))

    def improvements(profile: int) -> Iterator[tuple[int, int]]:
        for player, (costs, queues) in players:
            queue, cost = queues[profile], costs[profile]
            while costs[queue[-1]] < cost:
                if finished[queue[-1]]:
                    queue.pop()  # For the whole line, so that no edge is looked at twice.
                else:
                    yield queue[-1], player

    for start in range(table.space.count):
        movers = {start: 0}  # The path so far, in order, with the player who leaves each profile.
        stack = [] if finished[start] else [(start, improvements(start))]
        while stack:
            profile, options = stack[-1]
            following, movers[profile] = next(options, (-1, 0))
            if following in movers:
                return list(movers.items())[list(movers).index(following) :]
            if following >= 0:
                stack.append((following, improvements(following)))
            else:
                finished[profile] = True
                del movers[stack.pop()[0]]
    return []


def _queues(table: ProfileTable[Any]) -> Iterator[list[list[int]]]:
    """For each player and profile, one list that the profile's line shares: cheapest last."""
    profiles = list(range(table.space.count))
    for costs, lines, size in zip(table.costs, table.lines, table.space.choices, strict=True):
        queues: list[list[int]] = [[]] * len(profiles)
        for line in lines:
            queues[line] = [sorted(profiles[line], key=costs.__getitem__, reverse=True)] * size
        yield queues
