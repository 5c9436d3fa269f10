"""A floating-point LP that proposes one term of a potential. It decides nothing.

Each Bernstein coefficient of the term's increase, over the same coefficient of the joining
player's cost, is linear in f and g. The LP keeps all those ratios between 1 and the least ρ.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import numpy as np

from wcgverify.bounds.lp import Floats, Solver
from wcgverify.kernel.potential import (
    Grid,
    Polynomial,
    TermCoefficients,
    bernstein_matrix,
    increase_and_cost,
)

_EXTRA_DEGREES = 2  # of g, beyond the k+1 of f
_TOLERANCE = 1e-8
_ROWS_PER_ROUND = 60
_ROUNDS = 60
_DIGITS = 12
_LEAST_SINGULAR = 1e-7  # Of the largest singular value. Weaker directions are rounding noise.
_BOX = 1e3  # Keeps the LP bounded while most of its rows are still missing.


@dataclass(frozen=True)
class Proposal:
    term: TermCoefficients
    rho: float
    tight_cells: frozenset[tuple[int, int]]
    """The cells, as (ratio interval, weight interval), that keep `rho` from falling."""


def propose(k: int, grid: Grid) -> Proposal | None:
    """The best term that the LP finds on this grid, or None if it finds none."""
    # x and w would be the same column, so f starts at x².
    f_powers, g_powers = range(2, k + 2), range(k + 2 + _EXTRA_DEGREES)
    basis = [(_power(n), ()) for n in f_powers] + [((), _power(n)) for n in g_powers]
    ratios, cells = _ratios(k, basis, grid)
    solution = _solve(ratios)
    if solution is None:
        return None
    rounded = [Fraction(f"{value:.{_DIGITS}g}") for value in solution]
    zero = Fraction(0)
    term = (zero, zero, *rounded[: len(f_powers)]), tuple(rounded[len(f_powers) :])
    return _proposal(term, ratios @ solution, cells)


def assess(k: int, term: TermCoefficients, grid: Grid) -> Proposal:
    """How well a given term does on this grid."""
    ratios, cells = _ratios(k, [term], grid)
    return _proposal(term, ratios[:, 0], cells)


def _power(n: int) -> tuple[Fraction, ...]:
    return (*[Fraction(0)] * n, Fraction(1))


def _proposal(term: TermCoefficients, values: Floats, cells: Floats) -> Proposal:
    least, greatest = values.min(), values.max()
    tight = (values < least * (1 + 10 * _TOLERANCE)) | (values > greatest * (1 - 10 * _TOLERANCE))
    tight_cells = frozenset((int(i), int(j)) for i, j in cells[tight])
    return Proposal(term, float(greatest / least), tight_cells)


def _ratios(k: int, terms: Sequence[TermCoefficients], grid: Grid) -> tuple[Floats, Floats]:
    """A row for each Bernstein coefficient and a column for each term; and each row's cell."""
    rows, cells = [], []
    for is_empty, (shift, ratio_ends) in enumerate(grid.regions()):
        pairs = [increase_and_cost(k, term, shift) for term in terms]
        dense = _dense([increase for increase, _ in pairs] + [pairs[0][1]])
        along_ratio = _matrices(ratio_ends, dense.shape[1] - 1)
        along_weight = _matrices(grid.weight_ends(), dense.shape[2] - 1)
        values = np.einsum("iam,tmn,jbn->ijabt", along_ratio, dense, along_weight, optimize=True)
        where = np.indices(values.shape[:4])[:2].reshape(2, -1).T
        values = values.reshape(-1, len(dense))
        rows.append(values[:, :-1] / values[:, -1:])
        cells.append(np.where([is_empty, False], -1, where))
    return np.concatenate(rows), np.concatenate(cells)


def _dense(polynomials: Sequence[Polynomial]) -> Floats:
    powers = [power for polynomial in polynomials for power in polynomial]
    dense = np.zeros((len(polynomials), *(np.max(powers, axis=0) + 1)))
    for layer, polynomial in zip(dense, polynomials, strict=True):
        for power, coefficient in polynomial.items():
            layer[power] = coefficient
    return dense


def _matrices(ends: Sequence[Fraction | None], degree: int) -> Floats:
    """The kernel's matrices, with rows scaled into the range of floats."""
    return np.array(
        [
            [[entry / max(row) for entry in row] for row in bernstein_matrix(low, high, degree)]
            for low, high in pairwise(ends)
        ]
    )


def _solve(ratios: Floats) -> Floats | None:
    # Powers are nearly parallel on a short interval: solve in an orthogonal basis.
    scale = np.abs(ratios).max(axis=0)
    _, singular, directions = np.linalg.svd(np.linalg.qr(ratios / scale, mode="r"))
    kept = singular > singular[0] * _LEAST_SINGULAR
    change = directions[: len(singular)][kept].T / singular[kept] / scale[:, None]
    change *= len(ratios) ** 0.5
    solution = _least_spread(ratios @ change)
    return None if solution is None else change @ solution


def _least_spread(ratios: Floats) -> Floats | None:
    """Minimise ρ subject to 1 ≤ ratios·y ≤ ρ, adding rows as they are found to be broken."""
    size = ratios.shape[1]
    solver = Solver(primal_feasibility_tolerance=_TOLERANCE / 10)
    solver.minimise(np.r_[np.zeros(size), 1], np.r_[np.full(size, -_BOX), 1], _BOX)
    chosen = np.linspace(0, len(ratios) - 1, 2 * _ROWS_PER_ROUND).astype(int)
    for _ in range(_ROUNDS):
        rows = ratios[chosen]
        solver.add_rows(np.c_[rows, np.zeros(len(rows))], 1, np.inf)
        solver.add_rows(np.c_[rows, -np.ones(len(rows))], -np.inf, 0)
        if (optimum := solver.solve()) is None:
            return None
        *solution, rho = optimum
        values = ratios @ solution
        excess = np.maximum(1 - values, values - rho)
        # The worst row of each stretch, as the worst rows overall are all neighbours.
        stretches = np.array_split(np.arange(len(excess)), min(_ROWS_PER_ROUND, len(excess)))
        chosen = np.array([stretch[excess[stretch].argmax()] for stretch in stretches])
        chosen = chosen[excess[chosen] > _TOLERANCE]
        if not len(chosen):
            break
    return np.array(solution)
