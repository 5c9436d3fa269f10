"""Many small linear programs, whose entries may span many orders of magnitude."""

import numpy as np

from wcgverify.bounds.lp import Solver
from wcgverify.search.engines.guided.floats.games import Array

_BALANCING_ROUNDS = 4  # Of geometric scaling, which settles within a few.
_LARGEST_UNKNOWN = 1e9  # Keeps every program bounded.
_OPTIONS = {
    "small_matrix_value": 1e-12,
    # The simplex method can cycle on an ill-conditioned program. Others take under 100 iterations.
    "simplex_iteration_limit": 1_000,
    # Only a backstop, for the whole batch: a limit on time would not repeat with the seed.
    "time_limit": 10.0,
}


def least_ratios(forms: Array) -> Array:
    """For each matrix, an x ≥ 0 that minimises row 0 where row 1 is positive and fixed, and the
    other rows are at most 0. Zeros if none is found."""
    balanced, units = _balanced(forms)
    solver, solutions = Solver(**_OPTIONS), np.zeros_like(forms[:, 0])
    for number in np.flatnonzero(np.isfinite(balanced).all((1, 2))):
        solver.minimise(balanced[number, 0], 0, _LARGEST_UNKNOWN)
        solver.add_rows(balanced[number, 1:2], 1, 1)
        solver.add_rows(balanced[number, 2:], -np.inf, 0)
        if (solution := solver.solve()) is not None:
            solutions[number] = solution
    return np.where(solutions > 0, solutions * units, 0)


def _balanced(forms: Array) -> tuple[Array, Array]:
    """With rows and columns scaled to entries near 1, and the unit of each unknown."""
    is_entry = forms != 0
    sizes = np.log(np.abs(np.where(is_entry, forms, 1)))
    rows = columns = np.zeros((len(forms), 1, 1))
    for _ in range(_BALANCING_ROUNDS):
        columns = _middle(sizes - rows, is_entry, axis=1)
        rows = _middle(sizes - columns, is_entry, axis=2)
    return np.clip(forms * np.exp(-rows - columns), -1e12, 1e12), np.exp(-columns[:, 0])


def _middle(sizes: Array, is_entry: Array, axis: int) -> Array:
    high = sizes.max(axis, where=is_entry, initial=-1e4, keepdims=True)
    return (high + sizes.min(axis, where=is_entry, initial=1e4, keepdims=True)) / 2
