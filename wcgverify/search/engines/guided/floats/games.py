"""Costs and potentials of many games at once, in floating point.

The last axis of every array runs over the games. A *group* is a number of equal players who use
the same strategy, and a resource stands for a number of identical copies.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import accumulate, product
from operator import mul
from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = Any
"""A NumPy array, or a number that broadcasts. NumPy's own types lose track in arithmetic."""

FACTORIALS = np.array(list(accumulate(range(1, 171), mul, initial=1.0)))
TIE = 1e-13
"""Relative differences below this are rounding noise."""
UNDERFLOW = 1e-280
"""Below this, a float may have lost its digits."""


def monomial_sums(values: Array, counts: Array, order: int) -> Array:
    """h_0 … h_order of multisets with elements along the first axis, by Newton's identities."""
    power_sums = np.empty((order + 1, *counts.shape[1:]))
    table = np.ones_like(power_sums)
    for k in range(1, order + 1):
        counts = counts * values
        power_sums[k] = counts.sum(0)
        table[k] = np.einsum("j...,j...->...", power_sums[k:0:-1], table[:k]) / k
    return table


def horner(coefficients: Array, x: Array) -> Array:
    value: Array = coefficients[-1] * x + coefficients[-2]
    for coefficient in coefficients[-3::-1]:
        value *= x
        value += coefficient
    return value


@dataclass(frozen=True)
class Games:
    coefficients: Array
    """By degree and resource. There are at least two degrees."""
    copies: Array
    """By resource; 0 for one that is left out of the game."""
    weights: Array
    counts: Array
    options: Array
    """By group, strategy and resource: 1 if the strategy has the resource. S is strategy 0."""
    d: Array
    W: Array

    def picked(self, games: Array) -> "Games":
        return Games(*(getattr(self, field.name).take(games, axis=-1) for field in fields(self)))

    @cached_property
    def rho(self) -> Array:
        return 1 / (1 / (self.d + 1) + 1 / (2 * self.W))

    @cached_property
    def a_min(self) -> Array:
        return np.where(self.coefficients > 0, self.coefficients, np.inf).min((0, 1))

    @cached_property
    def a_max(self) -> Array:
        return self.coefficients.max((0, 1))

    @cached_property
    def varpi(self) -> Array:
        sizes = self.copies.sum(0) * (self.counts.sum(0) * self.W) ** self.d
        return sizes * self.W * (self.d + 1) * self.a_max / self.a_min

    @cached_property
    def symmetric(self) -> Array:
        same = (self.options[:, :, None] == self.options[0]).all(3)
        return same.any(1).all((0, 1)) & same.any(2).all((0, 1))

    def use_at(self, choices: Array) -> Array:
        """The profile in which each group takes the strategy with the given number."""
        return np.take_along_axis(self.options, choices[:, None, None], axis=1)[:, 0]


class FloatCosts:
    """At one profile of each game. `use` is by group and resource. A price is cost over weight."""

    def __init__(self, games: Games, use: Array, *, hatted: bool) -> None:
        self.games, self.use, self._hatted = games, use, hatted
        coefficients = games.coefficients
        if hatted:
            self._scaled = coefficients * FACTORIALS[: len(coefficients), None, None]
            users = use * games.counts[:, None]
            self._table = monomial_sums(games.weights[:, None], users, len(coefficients))
            self.load = self._table[1]
            self.latency: Array = np.einsum("keb,keb->eb", self._scaled, self._table[:-1])
        else:
            self.load = np.einsum("geb,gb->eb", use, games.weights * games.counts)
            self.latency = horner(coefficients, self.load)

    @cached_property
    def met(self) -> Array:
        """By group and resource: the latency that one of its players has there, or would have."""
        added = (1 - self.use) * self.games.weights[:, None]
        if not self._hatted:
            return horner(self.games.coefficients, self.load + added)
        joined, latency = np.ones_like(added), self._scaled[0] + np.zeros_like(added)
        for coefficient, without in zip(self._scaled[1:], self._table[1:], strict=False):
            joined *= added
            joined += without
            latency += coefficient * joined
        return latency

    @cached_property
    def price(self) -> Array:
        return np.einsum("geb,eb->gb", self.use, self.latency * self.games.copies)

    @cached_property
    def prices(self) -> Array:
        """By group and strategy."""
        return np.einsum("gkeb,geb->gkb", self.games.options, self.met * self.games.copies)

    @cached_property
    def best_price(self) -> Array:
        return self.prices.min(1)

    @cached_property
    def totals(self) -> Array:
        """Each resource's part of the total cost."""
        return self.load * self.latency * self.games.copies

    @cached_property
    def potentials(self) -> Array:
        """Each resource's part of Φ or Φ̂."""
        games, x = self.games, self.load
        if self._hatted:
            return np.einsum("keb,keb->eb", self._scaled, self._table[1:]) * games.copies
        coefficients = games.coefficients
        integral = x * horner(coefficients / np.arange(1, len(coefficients) + 1)[:, None, None], x)
        above_constant = horner(np.concatenate((0 * coefficients[:1], coefficients[1:])), x)
        return (integral + above_constant / 2) * games.copies

    @property
    def max_cost(self) -> Array:
        return (self.price * self.games.weights).max(0)

    @property
    def factor(self) -> Array:
        return (self.price / self.best_price).max(0)

    @property
    def deviation_ratio(self) -> Array:
        """The least ratio of the price of another strategy to a player's own price."""
        ratios = self.prices / self.price[:, None]
        return np.where(np.abs(ratios - 1) > TIE, ratios, np.inf).min((0, 1))


class Profiles:
    """One profile of each game."""

    def __init__(self, games: Games, use: Array) -> None:
        self.games, self.use = games, use
        self._costs: dict[bool, FloatCosts] = {}

    def costs(self, *, hatted: bool) -> FloatCosts:
        if hatted not in self._costs:
            self._costs[hatted] = FloatCosts(self.games, self.use, hatted=hatted)
        return self._costs[hatted]


class AllProfiles:
    """Every profile of each game, whose groups must be single players."""

    def __init__(self, games: Games) -> None:
        groups, strategies, _, self._width = games.options.shape
        choices = np.array(list(product(range(strategies), repeat=groups))).T
        self._games, self._choices = games, choices
        repeated = games.picked(np.tile(np.arange(self._width), choices.shape[1]))
        self.profiles = Profiles(repeated, repeated.use_at(choices.repeat(self._width, axis=1)))

    def of_each(self, quantity: Callable[[FloatCosts], Array], *, hatted: bool = False) -> Array:
        """By profile."""
        return quantity(self.profiles.costs(hatted=hatted)).reshape(-1, self._width)

    @cached_property
    def _is_stable(self) -> Array:
        return self.of_each(lambda costs: costs.factor) <= 1 + TIE

    @cached_property
    def is_distinct(self) -> Array:
        """By profile: whether it does without the strategies that repeat an earlier one."""
        options = self._games.options
        first = (options[:, :, None] == options[:, None]).all(3).argmax(2)
        is_first = first == np.arange(options.shape[1])[:, None]
        return is_first[np.arange(len(options))[:, None], self._choices].all(0)

    @property
    def equilibria(self) -> Array:
        return (self._is_stable & self.is_distinct).sum(0, dtype=float)

    def price_of(self, pick: Callable[..., Array]) -> Array:
        """Of anarchy with `np.fmax.reduce`, of stability with `np.fmin.reduce`."""
        totals = self.of_each(lambda costs: costs.totals.sum(0))
        return pick(np.where(self._is_stable, totals, np.nan), axis=0) / totals.min(0)
