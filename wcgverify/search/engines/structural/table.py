"""The costs in a frame, as rows: one entry for each kind of resource and each degree."""

from functools import cached_property
from math import factorial
from typing import Any

import numpy as np
from gmpy2 import mpq

from wcgverify.bounds.lp import Floats
from wcgverify.model.numbers import rational
from wcgverify.model.rationals import simplest_near
from wcgverify.search.engines.structural.frames import Frame, Kinds, Profile, switched
from wcgverify.search.instances.instance import ONE, ZERO, GameInstance, Player

IDLE = 1e-11
"""What a strategy costs at least, so that every ratio of costs has a value."""


class RowTable:
    """A *share* is the largest latency that one monomial of one resource reaches."""

    def __init__(self, frame: Frame, kinds: Kinds) -> None:
        self.frame, self.kinds = frame, kinds
        self.width = len(kinds) * (frame.degree + 1)
        self.rows: dict[object, Any] = {}
        """What has been computed, by any key."""
        self._weights = np.array(frame.weights)
        self._powers = np.arange(frame.degree + 1)
        self._full_loads = np.maximum(kinds.any(axis=2) @ self._weights, 1)

    @cached_property
    def profiles(self) -> list[Profile]:
        return list(np.ndindex(*[self.frame.strategies] * self.frame.players))

    def uses(self, profile: Profile) -> Kinds:
        """By kind and player."""
        return self.kinds[:, np.arange(len(profile)), profile]

    def _latencies(self, uses: Kinds, full_loads: Floats, *, hatted: bool, more: int = 0) -> Floats:
        """By kind and degree, of a share 1. `uses` may have further axes after the first."""
        full = full_loads.reshape(-1, *[1] * (uses.ndim - 1))
        weights, powers = uses * self._weights / full, np.arange(self.frame.degree + 1 + more)
        if not hatted:
            return np.asarray(weights.sum(axis=-1)[..., None] ** powers)
        sums = np.zeros((*uses.shape[:-1], len(powers)))
        sums[..., 0] = 1
        for player in range(uses.shape[-1]):
            for k in powers[1:]:
                sums[..., k] += weights[..., player] * sums[..., k - 1]
        return np.asarray(sums * [float(factorial(k)) for k in powers])

    def cost(self, player: int, profile: Profile, *, hatted: bool) -> Floats:
        key = "cost", profile, hatted
        if key not in self.rows:
            uses = self.uses(profile)
            latencies = self._latencies(uses, self._full_loads, hatted=hatted)
            prices = (uses.T[:, :, None] * latencies).reshape(len(profile), -1) + IDLE
            self.rows[key] = list(prices * self._weights[:, None])
        row: Floats = self.rows[key][player]
        return row

    def alternatives(self, player: int, profile: Profile, *, hatted: bool) -> list[Floats]:
        """The player's cost on each of its other strategies."""
        others = (s for s in range(self.frame.strategies) if s != profile[player])
        return [self.cost(player, switched(profile, player, s), hatted=hatted) for s in others]

    def total(self, profile: Profile, *, hatted: bool) -> Floats:
        return np.asarray(sum(self.cost(u, profile, hatted=hatted) for u in range(len(profile))))

    def potential(self, profile: Profile, *, hatted: bool) -> Floats:
        powers = self._latencies(self.uses(profile), self._full_loads, hatted=hatted, more=1)
        parts = powers[:, 1:] * self._full_loads[:, None] / (self._powers + 1)
        if not hatted:
            parts[:, 1:] += powers[:, 1:-1] / 2
        return np.ravel(parts)

    def polynomial(self, kind: int, factors: Floats) -> Floats:
        """The sum of one resource's coefficients, each times its factor."""
        row = np.zeros((len(self.kinds), len(self._powers)))
        row[kind] = factors / self._full_loads[kind] ** self._powers
        return row.ravel()

    def all_costs(self, shares: Floats, *, hatted: bool) -> Floats:
        """At these shares, with an axis for each player's strategy and a last for the player."""
        by_kind = shares.reshape(len(self.kinds), -1)
        used, shape = by_kind.any(axis=1), [self.frame.strategies] * self.frame.players
        strategies = np.indices(shape).reshape(len(shape), -1).T
        uses = self.kinds[used][:, np.arange(len(shape)), strategies]
        monomials = self._latencies(uses, self._full_loads[used], hatted=hatted)
        latencies = np.einsum("epk,ek->ep", monomials, by_kind[used])
        prices = np.einsum("epu,ep->pu", uses, latencies) + IDLE
        return np.reshape(prices * self._weights, (*shape, -1))

    def instance(self, shares: Floats, digits: int) -> GameInstance:
        """With the coefficients rounded, in units in which the largest is 1."""
        frame, by_kind = self.frame, shares.reshape(len(self.kinds), -1)
        coefficients = by_kind / self._full_loads[:, None] ** self._powers
        unit = coefficients.max()
        used = self.kinds.any(axis=(1, 2)) if frame.is_singleton else by_kind.any(axis=1)
        idle = (short(IDLE / unit, 1),)
        latencies = [
            tuple(short(a / unit, digits) for a in row) if row.any() else idle
            for row in coefficients[used]
        ]
        members = self.kinds[used].transpose(1, 2, 0)
        options = [[np.flatnonzero(row).tolist() for row in own] for own in members]
        if frame.is_symmetric:
            options = [options[0]] * frame.players
        for strategy in (strategy for own in options for strategy in own):
            if not strategy:
                strategy.append(len(latencies))
                latencies.append(idle)
        weights = [min(short(weight, 12), frame.ceiling) for weight in frame.weights]
        start, end = frame.path[0], frame.path[-1]
        players = (
            Player.of(weights[u], own, own[start[u]], own[end[u]]) for u, own in enumerate(options)
        )
        bound = frame.ceiling if frame.declares_ceiling else ONE
        return GameInstance(
            tuple(latencies), tuple(players), frame.eps, frame.degree, bound, frame.values
        )


def short(value: float, digits: int) -> mpq:
    return simplest_near(rational(f"{value:.15g}", "a proposed number"), digits) if value else ZERO
