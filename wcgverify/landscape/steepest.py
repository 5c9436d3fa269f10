"""The cycle of unilateral deviations with the largest Σc / Σc', in exact integer arrays."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from gmpy2 import mpq

from wcgverify.landscape.cycles import Cycle
from wcgverify.landscape.sieve import INT64_LIMIT, Array
from wcgverify.landscape.space import Space
from wcgverify.landscape.table import ProfileTable

_DRAFT_BITS = 24


def steepest_cycle(table: ProfileTable[Any]) -> tuple[mpq, Cycle]:
    """The ratio and the cycle; 1 and [] if no ratio is above 1."""
    space = table.space
    dtype = np.int64 if space.cost_ceiling < INT64_LIMIT else object
    costs = {u: np.array(row, dtype) for u, row in enumerate(table.costs) if space.choices[u] > 1}
    paths = _LongestPaths(space, costs)
    dropped_bits = paths.greatest_cost.bit_length() - _DRAFT_BITS
    if dropped_bits > 0:
        # A draft on the costs' leading bits runs in int64. It only gives the exact run its start.
        leading = {u: (row >> dropped_bits).astype(np.int64) + 1 for u, row in costs.items()}
        draft = _LongestPaths(space, leading)
        draft.climb()
        paths.consider([draft.cycle] if draft.cycle else [])
        paths.start_from(draft.lengths, mpq(2**dropped_bits, draft.rho.denominator))
    paths.climb()
    return paths.rho, paths.cycle


class _LongestPaths:
    """Bellman and Ford's algorithm, where a deviation is c − ρc' long.

    If the lengths settle, their negatives are a ρ-approximate potential. If not, the paths come
    to close cycles, and each of those has Σc > ρ·Σc'. Lengths are in units of 1/(ρ's denominator).
    """

    def __init__(self, space: Space, costs: dict[int, Array]) -> None:
        self._costs = costs
        profiles = np.arange(space.count)
        # For each player, a row for each strategy and a column for each line.
        self._lines = {
            u: np.add.outer(
                space.line(0, u),
                np.flatnonzero(profiles // space.strides[u] % space.choices[u] == 0),
            )
            for u in costs
        }
        self.greatest_cost = max((int(row.max()) for row in costs.values()), default=0)
        self.lengths: Array = np.zeros(space.count, np.int64)
        self.rho = mpq(1)
        self.cycle: Cycle = []

    def climb(self) -> None:
        """Raise ρ from cycle to cycle until a potential exists."""
        while steeper := self._cycles():
            unit = mpq(1, self.rho.denominator)
            self.consider(steeper)
            self.start_from(self.lengths, unit)

    def consider(self, cycles: list[Cycle]) -> None:
        for cycle in cycles:
            before = after = 0
            for (profile, player), (following, _) in pairwise(cycle + cycle[:1]):
                before += int(self._costs[player][profile])
                after += int(self._costs[player][following])
            if before > self.rho * after:
                self.rho, self.cycle = mpq(before, after), cycle

    def start_from(self, lengths: Array, unit: mpq) -> None:
        """Any lengths will do as a start, and those of a nearby ρ save most of the work."""
        scale = unit * self.rho.denominator
        self.lengths = lengths.astype(object) * int(scale.numerator) // int(scale.denominator)

    def _cycles(self) -> list[Cycle]:
        """Some cycles with Σc > ρ·Σc', or [] if there is none."""
        count = len(self.lengths)
        sources, movers = np.arange(count), np.zeros(count, np.intp)
        stale = {player: np.ones(count, bool) for player in self._costs}
        while any(marks.any() for marks in stale.values()):
            self._make_room()
            for player, lines in self._lines.items():
                targets, origins = self._lengthen(
                    player, lines[:, stale[player][lines].any(axis=0)]
                )
                sources[targets], movers[targets] = origins, player
                for marks in stale.values():
                    marks[targets] = True
                stale[player].fill(False)
            if found := list(_closed(sources, movers)):
                return found
        return []

    def _make_room(self) -> None:
        """Use int64 only if no length can overflow while each player has one turn."""
        growth = (len(self._costs) + 1) * int(self.rho.numerator) * self.greatest_cost
        fits = int(self.lengths.max()) + growth < INT64_LIMIT
        self.lengths = self.lengths.astype(np.int64 if fits else object, copy=False)

    def _lengthen(self, player: int, lines: Array) -> tuple[Array, Array]:
        """Try the player's deviations in these lines. Return where paths grew, and from where."""
        costs = self._costs[player][lines].astype(self.lengths.dtype, copy=False)
        lengths = self.lengths[lines]
        leaving = lengths + int(self.rho.denominator) * costs
        best = leaving.argmax(axis=0), np.arange(lines.shape[1])
        arriving = leaving[best] - int(self.rho.numerator) * costs
        longer = np.nonzero(arriving > lengths)
        self.lengths[lines[longer]] = arriving[longer]
        return lines[longer], lines[best][longer[1]]


def _closed(sources: Array, movers: Array) -> Iterator[Cycle]:
    """Walk far back from every profile, to a cycle or to a profile that is its own source."""
    far_back = sources
    for _ in range(len(sources).bit_length()):
        far_back = far_back[far_back]
    on_cycles = set(far_back[sources[far_back] != far_back].tolist())
    for profile in sorted(on_cycles):
        backwards = []
        while profile in on_cycles:
            on_cycles.remove(profile)
            backwards.append((int(sources[profile]), int(movers[profile])))
            profile = backwards[-1][0]
        if backwards:
            yield backwards[::-1]
