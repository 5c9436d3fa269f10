"""The shares that give the aim its widest margin under fixed conditions. Dinkelbach's iteration."""

from collections.abc import Callable

import numpy as np

from wcgverify.bounds.lp import Floats, Solver
from wcgverify.search.engines.structural.table import IDLE
from wcgverify.search.engines.structural.terms import TIE, Conditions, margin

_STRICT = 1e-6  # The room that a strict condition gets: well above the solver's tolerance.
_LEAST_SCALE = 1e-5  # Rows are divided by it, so a smaller one would swamp the solver.
_ROUNDS = 12
_MOST_ENTRIES, _MOST_PIVOTS = 2_000_000, 1_500  # So that no program takes much over a second.
_WORK_PER_PROGRAM, _WORK_PER_ENTRY = 900, 0.6  # Microseconds.


class Programs:
    def __init__(self, spend: Callable[[float], None]) -> None:
        self._spend = spend
        self._solver = Solver(
            primal_feasibility_tolerance=TIE / 10, simplex_iteration_limit=_MOST_PIVOTS
        )

    def best_shares(self, found: Conditions, floor: float, room: float = 0) -> Floats | None:
        """Shares at which the conditions hold with `room` to spare and the aim is above `floor`."""
        width, sides = len(found.shares), _side_rows(found, room)
        fixed = [aim for aim in found.aims if not any(isinstance(x, np.ndarray) for x in aim)]
        if sides is None or (len(sides) + len(found.aims)) * width > _MOST_ENTRIES:
            return None
        if any(margin(*aim) < floor - TIE for aim in fixed):
            return None
        if found.has_fixed_aim:
            return self._widest(sides, sides[:0]) if len(sides) else found.shares
        greater, lesser = np.empty((2, len(found.aims), width))
        for index, aim in enumerate(found.aims):
            greater[index], lesser[index] = aim
        sizes = np.maximum(np.abs(greater), np.abs(lesser)).max(axis=1) + IDLE
        best, scales = None, sizes
        for _ in range(_ROUNDS):
            rows = ((1 - floor) * greater - (1 + floor) * lesser) / scales[:, None]
            shares = self._widest(rows, sides)
            if shares is None:
                break
            high, low = greater @ shares, lesser @ shares
            reached = float(margin(high, low).min())
            if reached < floor + TIE:
                break
            floor, best, scales = reached, shares, np.maximum(np.abs(low), _LEAST_SCALE * sizes)
        return best

    def _widest(self, rows: Floats, sides: Floats) -> Floats | None:
        """Shares of sum 1 that make the least of rows·shares greatest, unless that is negative."""
        both = np.concatenate((rows, sides))
        useful = np.flatnonzero(both.max(axis=0) > IDLE)
        size, solver = len(useful), self._solver
        self._spend(_WORK_PER_PROGRAM + _WORK_PER_ENTRY * size * len(both))
        if not np.abs(both).max() < 1 / IDLE:
            return None
        least = np.zeros((len(both), 1))
        least[: len(rows)] = -1
        solver.minimise(np.append(np.zeros(size), -1), 0, np.inf)
        solver.add_rows(np.hstack((both[:, useful], least)), 0, np.inf)
        solver.add_rows(np.append(np.ones(size), 0)[None], 1, 1)
        solution = solver.solve()
        if solution is None:
            return None
        shares = np.zeros(rows.shape[1])
        shares[useful] = np.where(solution[:-1] > IDLE, solution[:-1], 0)
        return shares


def _side_rows(found: Conditions, room: float) -> Floats | None:
    """Rows that must not be negative; None if one must be."""
    zero = np.zeros((1, len(found.shares)))
    blocks = [zero + greater - lesser for greater, lesser, _ in found.sides]
    rows = np.concatenate([zero[:0], *blocks])
    is_strict = np.repeat([side[2] for side in found.sides], list(map(len, blocks))).astype(bool)
    sizes = np.abs(rows).max(axis=1)
    is_idle = sizes < 100 * IDLE
    if (is_idle & is_strict).any():
        return None
    rooms = np.maximum(room, _STRICT * is_strict)
    return np.asarray(rows[~is_idle] / sizes[~is_idle, None] - rooms[~is_idle, None])
