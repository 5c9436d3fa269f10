"""The words of the language that are piecewise linear in the latencies, or quotients of such."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wcgverify.bounds.lp import Floats
from wcgverify.search.engines.structural.frames import Frame, Profile, switched
from wcgverify.search.engines.structural.table import RowTable
from wcgverify.search.engines.structural.terms import (
    FALSE,
    TIE,
    TRUE,
    AllAtLeast,
    Conditions,
    Extreme,
    NotLinear,
    Operation,
    Piecewise,
    Place,
    Quotient,
    ShareTerm,
    compared,
    extreme,
    margin,
    pieces_of,
)

_ONE = 1.0, 1.0
_CHANGE, _WHICH_ONE = -1, -2  # The places of a count's own choices; its conditions start at 0.
_NO_MORE, _ONE_MORE, _ALL = range(3)
_RATHER_NONE = np.array([1.0, 0, 0])  # The values of those three changes.


def _rho(frame: Frame) -> float:
    return 2 * frame.max_weight * (frame.degree + 1) / (2 * frame.max_weight + frame.degree + 1)


OF_FRAME: dict[str, Callable[[Frame], Any]] = {
    "N": lambda frame: float(frame.players),
    "d": lambda frame: float(frame.degree),
    "W": lambda frame: frame.max_weight,
    "rho": _rho,
    "eps": lambda frame: float(frame.eps),
    "profiles": lambda frame: float(frame.strategies**frame.players),
    "steps": lambda frame: float(len(frame.moves)),
    "symmetric": lambda frame: TRUE if frame.is_symmetric else FALSE,
    "singleton": lambda frame: TRUE if frame.is_singleton else FALSE,
    "S": lambda frame: frame.path[0],
    "T": lambda frame: frame.path[-1],
    "u": lambda frame: frame.moves[0][0] if frame.moves else 0,
    "v": lambda frame: frame.v,
}


class _Given(Piecewise):
    """A term that has a value only where a condition holds."""

    def __init__(self, term: Piecewise, condition: ShareTerm) -> None:
        self._term, self._condition, self.value = term, condition, term.value

    def pieces(self, sign: int, place: Place, found: Conditions) -> list[Quotient]:
        pieces_of(self._condition, 1, (*place, 1), found)
        return self._term.pieces(sign, (*place, 0), found)


class Count(Piecewise):
    """How many of some conditions hold. To move it, one more is required, or all are."""

    def __init__(
        self, truths: NDArray[np.bool_], condition: Callable[[int, bool], ShareTerm]
    ) -> None:
        self._truths, self._condition, self.value = truths, condition, float(truths.sum())

    def pieces(self, sign: int, place: Place, found: Conditions) -> list[Quotient]:
        required = self._truths == (sign > 0)
        change = found.choose((*place, _CHANGE), _RATHER_NONE, 0)
        if change == _ONE_MORE:
            is_free = 1.0 - required
            required[found.choose((*place, _WHICH_ONE), is_free, 0)] = True
        elif change == _ALL:
            required[:] = True
        for index in np.flatnonzero(required).tolist():
            pieces_of(self._condition(index, sign > 0), 1, (*place, index), found)
        return [(float(np.sum(required if sign > 0 else ~required)), 1.0)]


class LinearCosts:
    """The words of the game, or of the Ψ̂-game, at the present shares."""

    def __init__(self, table: RowTable, shares: Floats, *, hatted: bool) -> None:
        self._table, self._shares, self._hatted = table, shares, hatted
        self._players = range(table.frame.players)
        self.cost = partial(table.cost, hatted=hatted)
        self.total = partial(table.total, hatted=hatted)
        self.phi = partial(table.potential, hatted=hatted)
        self._alternatives = partial(table.alternatives, hatted=hatted)
        self._summary: tuple[Floats, Floats] | None = None

    def max_cost(self, profile: Profile) -> ShareTerm:
        return extreme(1, [self.cost(u, profile) for u in self._players], self._shares)

    def best_cost(self, player: int, profile: Profile, direction: int = -1) -> ShareTerm:
        own = self.cost(player, profile)
        anchor = own, float(own @ self._shares)
        return extreme(direction, self._alternatives(player, profile), self._shares, anchor=anchor)

    def worst_cost(self, player: int, profile: Profile) -> ShareTerm:
        return self.best_cost(player, profile, 1)

    def copy_cost(self, copier: int, profile: Profile, model: int, other: Profile) -> ShareTerm:
        if copier != model and not self._table.frame.is_symmetric:
            raise NotLinear
        return self.cost(copier, switched(profile, copier, other[model]))

    def _deviations(self, profile: Profile) -> list[tuple[Floats, Floats]]:
        """A player's cost before and after, for every deviation."""
        return [
            (self.cost(u, profile), after)
            for u in self._players
            for after in self._alternatives(u, profile)
        ]

    def factor(self, profile: Profile) -> ShareTerm:
        pairs = self._deviations(profile)
        gains = [Operation("/", *pair, self._shares) for pair in pairs]
        return extreme(1, gains, self._shares, anchor=_ONE, deviations=pairs)

    def _is_stable(self, profile: Profile) -> ShareTerm:
        return AllAtLeast([pair[::-1] for pair in self._deviations(profile)], self._shares)

    def _is_unstable(self, profile: Profile) -> ShareTerm:
        pairs, shares = self._deviations(profile), self._shares
        gains = [compared(*pair, shares, is_strict=True) for pair in pairs]
        return extreme(1, gains, shares, deviations=pairs)

    def _totals_and_factors(self) -> tuple[Floats, Floats]:
        """By profile."""
        if self._summary is None:
            costs = self._table.all_costs(self._shares, hatted=self._hatted)
            gains = [costs[..., u] / costs[..., u].min(u, keepdims=True) for u in self._players]
            self._summary = np.ravel(costs.sum(axis=-1)), np.ravel(np.max(gains, axis=0))
        return self._summary

    def _over_profiles(
        self, direction: int, term: Callable[[Profile], ShareTerm], values: Floats | None = None
    ) -> ShareTerm:
        profiles = self._table.profiles
        if values is None:
            parts = list(map(term, profiles))
            return extreme(direction, parts, self._shares, is_over_profiles=True)
        return Extreme(direction, values, lambda i: term(profiles[i]), is_over_profiles=True)

    def c_max(self) -> ShareTerm:
        return self._over_profiles(1, self.max_cost)

    def phi_min(self) -> ShareTerm:
        return self._over_profiles(-1, self.phi)

    def optimum(self) -> ShareTerm:
        return self._over_profiles(-1, self.total, self._totals_and_factors()[0])

    def best_factor(self) -> ShareTerm:
        return self._over_profiles(-1, self.factor, self._totals_and_factors()[1])

    def _price(self, direction: int) -> ShareTerm:
        """The extreme total among equilibria. Any other profile counts as infinitely far off."""
        (totals, factors), shares = self._totals_and_factors(), self._shares
        is_stable = margin(factors, 1) < TIE
        values = np.where(is_stable, totals, direction * (FALSE - factors))
        level = -direction * float(direction * (direction * values).max())

        def guarded(profile: Profile) -> ShareTerm:
            guard = self._is_stable(profile) if direction > 0 else self._is_unstable(profile)
            return extreme(-direction, [self.total(profile), guard], shares, level=level)

        found = self._over_profiles(direction, guarded, values)
        if not is_stable.any():
            found.value = np.nan
        stability = np.where(is_stable, -totals, FALSE - factors)
        exists = self._over_profiles(1, self._is_stable, stability) if direction < 0 else TRUE
        return Operation("/", _Given(found, exists), self.optimum(), shares)

    def price_of_anarchy(self) -> ShareTerm:
        return self._price(1)

    def price_of_stability(self) -> ShareTerm:
        return self._price(-1)

    def equilibria(self) -> ShareTerm:
        profiles, factors = self._table.profiles, self._totals_and_factors()[1]
        conditions = self._is_unstable, self._is_stable
        return Count(margin(factors, 1) < TIE, lambda i, truth: conditions[truth](profiles[i]))

    def best_potential_factor(self) -> ShareTerm:
        """A lower bound: the least potential is at a profile with at most that factor."""
        return self.best_factor()

    def follows_algorithm(self, *, to_the_end: bool) -> ShareTerm:
        """Whether the frame's moves are steps of Algorithm 1 if hatted, or else of Algorithm 2."""
        frame, shares = self._table.frame, self._shares
        rho, keep, path = 1.0 if self._hatted else _rho(frame), 1 - float(frame.eps), frame.path
        gains, pairs = [], []
        for (mover, _), before, after in zip(frame.moves, path, path[1:], strict=False):
            old, new = self.cost(mover, before), self.cost(mover, after)
            gains.append(compared(keep * old, rho * new, shares, is_strict=True))
            pairs += [(other, new) for other in self._alternatives(mover, after)]
            gain = old - rho * new
            pairs += [(gain + rho * y, x) for x, y in self._deviations(before) if x is not old]
        if to_the_end:
            pairs += [(rho * y, keep * x) for x, y in self._deviations(path[-1])]
        return extreme(-1, [*gains, AllAtLeast(pairs, shares)], shares) if pairs else TRUE

    def worst_steps(self) -> ShareTerm:
        """A lower bound: the length of the frame's run, if that is one."""
        steps = float(len(self._table.frame.moves))
        return extreme(-1, [steps, self.follows_algorithm(to_the_end=False)], self._shares)
