"""Cycles of unilateral deviations. A cycle is a list of (profile, the player who leaves it)."""

from collections.abc import Iterator
from typing import Any

from gmpy2 import mpq

from wcgverify.landscape.table import Table

Cycle = list[tuple[int, int]]


def improvement_cycle(table: Table[Any]) -> Cycle:
    """A cycle in which every mover strictly gains, or [] if there is none. Depth first."""
    space = table.space
    finished = bytearray(space.count)
    # For each line, its unfinished profiles with the cheapest last: no edge is looked at twice.
    waiting: dict[range, list[int]] = {}

    def improvements(profile: int) -> Iterator[tuple[int, int]]:
        for player, (costs, best) in enumerate(zip(table.costs, table.best_costs, strict=True)):
            if costs[profile] > best[profile]:
                line = space.line(profile, player)
                if line not in waiting:
                    waiting[line] = sorted(line, key=costs.__getitem__, reverse=True)
                queue = waiting[line]
                while costs[queue[-1]] < costs[profile]:
                    if finished[queue[-1]]:
                        queue.pop()
                    else:
                        yield queue[-1], player

    for start in range(space.count):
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


def steepest_cycle(table: Table[Any]) -> tuple[mpq, Cycle]:
    """The largest Σc / Σc' of a cycle, and that cycle; 1 and [] if none is above 1."""
    ratio = mpq(1)
    cycle: Cycle = []
    while steeper := _cycles_above(table, ratio):
        ratio, cycle = max((_ratio(table, found), found) for found in steeper)
    return ratio, cycle


def _ratio(table: Table[Any], cycle: Cycle) -> mpq:
    before = sum(table.costs[player][profile] for profile, player in cycle)
    arrivals = zip(cycle, cycle[1:] + cycle[:1], strict=True)
    return mpq(before, sum(table.costs[player][profile] for (_, player), (profile, _) in arrivals))


def _cycles_above(table: Table[Any], rho: mpq) -> list[Cycle]:
    """Bellman and Ford's longest paths, where a deviation is c − ρc' long.

    If the lengths settle, their negatives are a ρ-approximate potential, and [] is returned.
    If not, the paths come to close cycles, and each of those has Σc > ρ·Σc'.
    """
    above, below = int(rho.numerator), int(rho.denominator)
    lengths = [0] * table.space.count
    sources: dict[int, tuple[int, int]] = {}
    profiles = range(table.space.count)
    while True:
        settled = True
        for player, (costs, lines) in enumerate(zip(table.costs, table.lines, strict=True)):
            leaving = [length + below * cost for length, cost in zip(lengths, costs, strict=True)]
            for line in lines:
                values = leaving[line]
                longest, members = max(values), profiles[line]
                for profile in members:
                    length = longest - above * costs[profile]
                    if length > lengths[profile]:
                        lengths[profile], settled = length, False
                        sources[profile] = members[values.index(longest)], player
        if settled:
            return []
        if cycles := list(_closed_cycles(sources)):
            return cycles


def _closed_cycles(sources: dict[int, tuple[int, int]]) -> Iterator[Cycle]:
    reached_from: dict[int, int] = {}
    for start in sources:
        profile = start
        while profile in sources and profile not in reached_from:
            reached_from[profile] = start
            profile = sources[profile][0]
        if reached_from.get(profile) == start:
            backwards = [sources[profile]]
            while backwards[-1][0] != profile:
                backwards.append(sources[backwards[-1][0]])
            yield backwards[::-1]
