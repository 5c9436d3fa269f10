"""The hardest latencies for fixed weights, in floats. Nothing here decides a verdict.

Each player has two strategies, so a profile is a bit mask. A resource is known by its *role*: for
each player, which of the two strategies contain it. Given a deviator for each profile, asking that
every deviator gain a factor α is linear in the coefficients of one resource for each role.
"""

from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np
from numpy.typing import NDArray

from wcgverify.bounds.lp import Floats, Solver

_LEAST_PROGRESS = 1e-8
_NEGLIGIBLE = 1e-11
_LEAST_MARGIN = 1e-5  # Rows are divided by it, so a smaller one would swamp the solver.
_ROUNDS = 12

Players = NDArray[np.intp]


@dataclass(frozen=True)
class Design:
    weights: Floats
    shares: Floats
    """By role and degree: the largest latency that the monomial reaches in any profile."""
    deviators: Players
    """By profile, the player who gains most."""
    factor: float


@cache
def roles(players: int) -> NDArray[np.bool_]:
    """By role, player and strategy: whether the strategy contains the resource."""
    memberships = [(False, False), (True, False), (False, True)]
    return np.array(list(product(memberships, repeat=players))[1:])


def monomial_coefficients(design: Design) -> Floats:
    """By role and degree."""
    full_loads = roles(len(design.weights)).any(axis=2) @ design.weights
    coefficients: Floats = design.shares / full_loads[:, None] ** np.arange(design.shares.shape[1])
    return coefficients


def harder_design(weights: Floats, deviators: Players, degree: int, floor: float) -> Design | None:
    """A design whose factor is above `floor`, if there is one. Dinkelbach's iteration."""
    prices = _prices(weights, degree)
    profiles = np.arange(len(prices))
    flipped = profiles[:, None] ^ (1 << np.arange(len(weights)))
    margins, best = np.ones(len(prices)), None
    for _ in range(_ROUNDS):
        after = prices[flipped[profiles, deviators], deviators]
        shares = _widest_margin((prices[profiles, deviators] - floor * after) / margins[:, None])
        if shares is None:
            break
        paid = prices @ shares + _NEGLIGIBLE
        gains = paid / paid[flipped, np.arange(len(weights))]
        factor, deviators = float(gains.max(axis=1).min()), gains.argmax(axis=1)
        if factor < floor + _LEAST_PROGRESS:
            break
        floor, best = factor, Design(weights, shares.reshape(-1, degree + 1), deviators, factor)
        margins = np.maximum(paid[flipped[profiles, deviators], deviators], _LEAST_MARGIN)
    return best


def _prices(weights: Floats, degree: int) -> Floats:
    """By profile and player, what each monomial adds to the player's latency, as a share."""
    players = np.arange(len(weights))
    membership = roles(len(weights))
    strategies = np.arange(2 ** len(weights))[:, None] >> players & 1
    uses = membership[:, players, strategies]
    loads = (uses @ weights) / (membership.any(axis=2) @ weights)[:, None]
    prices = np.einsum("rpu,rpk->purk", uses, loads[:, :, None] ** np.arange(degree + 1))
    return np.reshape(prices, (len(strategies), len(weights), -1))


def _widest_margin(rows: Floats) -> Floats | None:
    """Shares of sum 1 that make the least of rows·shares greatest, if that is positive."""
    useful = np.flatnonzero(rows.max(axis=0) > 0)
    size = len(useful)
    solver = Solver(primal_feasibility_tolerance=_LEAST_PROGRESS / 10)
    solver.minimise(np.r_[np.zeros(size), -1], np.r_[np.zeros(size), -np.inf], np.inf)
    solver.add_rows(np.c_[rows[:, useful], -np.ones(len(rows))], 0, np.inf)
    solver.add_rows(np.r_[np.ones(size), 0][None], 1, 1)
    solution = solver.solve()
    if solution is None or solution[-1] <= _NEGLIGIBLE:
        return None
    shares = np.zeros(rows.shape[1])
    shares[useful] = np.where(solution[:-1] > _NEGLIGIBLE, solution[:-1], 0)
    return shares
