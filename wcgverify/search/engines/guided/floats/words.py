"""The claim language's words in floating point, over a batch of cases."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq

from wcgverify.claims.syntax import Node
from wcgverify.claims.traversal import Declined
from wcgverify.search.engines.guided.floats.games import (
    FACTORIALS,
    TIE,
    UNDERFLOW,
    AllProfiles,
    Array,
    FloatCosts,
    Games,
    Profiles,
    horner,
    monomial_sums,
)

MOST_NUMBERS = 50_000_000
"""That the terms of one batch may take: 400 MB, and about half a second."""
_PRODUCTS_PER_NUMBER = 20  # That take as long as making one.


class Multisets(NamedTuple):
    values: Array
    counts: Array

    def elements(self, index: int, exact: Callable[[float], mpq]) -> tuple[mpq, ...]:
        """Of one case."""
        groups = zip(self.values[:, index], self.counts[:, index], strict=True)
        return tuple(x for value, count in groups for x in [exact(value)] * int(count))


@dataclass
class Cases:
    """A player is the number of its group."""

    width: int
    variables: dict[str, Any]
    given_games: Games | None = None
    distance: Array | float = 0.0
    """From being a case of the scope."""
    stability: Array | None = None
    """Of runs: see `Runs`."""
    passes: float = 1.0
    turn: int = 0
    """So many of the last groups are listed first in the game."""
    known: dict[Node, Any] = field(default_factory=dict)
    """The values of terms."""
    work: float = 0.0
    """Of sums: the numbers handled, and a fixed price for each term."""
    numbers: float = 0.0
    """Made so far, towards `MOST_NUMBERS`."""
    outer: "Cases | None" = None
    """Inside a sum, there is one case for each outer case and element of its domain."""
    owners: Array | None = None
    """The outer case of each, unless they are the same."""

    def make_room(self, numbers: float) -> None:
        """Before so many numbers are made."""
        root = self.root
        root.numbers += numbers
        if root.numbers > MOST_NUMBERS:
            raise Declined

    @cached_property
    def games(self) -> Games:
        if not self.outer:
            assert self.given_games
            return self.given_games
        if self.owners is None:
            return self.outer.games
        games = self.root.games
        self.make_room((games.coefficients[..., 0].size + games.options[..., 0].size) * self.width)
        return games.picked(self.origins)

    @property
    def root(self) -> "Cases":
        return self.outer.root if self.outer else self

    @cached_property
    def origins(self) -> Array:
        """The place of each case in `root`. Reading through it spares a copy of the games."""
        if not self.outer:
            return np.arange(self.width)
        return self.outer.origins if self.owners is None else self.outer.origins[self.owners]

    @cached_property
    def all_profiles(self) -> AllProfiles:
        return AllProfiles(self.games)


def factorial(n: Array) -> Array:
    is_known = (n >= 0) & (n < len(FACTORIALS)) & (n == np.rint(n))
    return np.where(is_known, FACTORIALS[np.where(is_known, n, 0).astype(np.intp)], np.nan)


def _psi(cases: Cases, order: Array, multisets: Multisets) -> Array:
    scale = factorial(order)
    orders = np.where(np.isnan(scale), 0, order).astype(np.intp)
    highest = int(orders.max(initial=0))
    cases.make_room(highest * cases.width * (1 + highest / _PRODUCTS_PER_NUMBER))
    table = monomial_sums(*multisets, highest)
    sums = table[orders, np.arange(table.shape[1])]
    is_lost = (sums < UNDERFLOW) & (multisets.values * multisets.counts).any(0)
    return np.where(is_lost, np.nan, scale * sums)


def _element(pick: np.ufunc) -> Callable[[Cases, Multisets], Array]:
    return lambda _, m: pick.reduce(np.where(m.counts > 0, m.values, np.nan), initial=np.nan)


def _coefficient_sum(cases: Cases, u: int, profiles: Profiles, lowest: Array) -> Array:
    games = cases.games
    counted = np.arange(len(games.coefficients))[:, None, None] >= lowest
    return (games.coefficients * counted * (profiles.use[u] * games.copies)).sum((0, 1))


def _max_coefficient_sum(cases: Cases, u: int) -> Array:
    games = cases.games
    return (games.options[u] * (games.coefficients.sum(0) * games.copies)).sum(1).max(0)


def _coefficient(cases: Cases, e: Array, degree: Array) -> Array:
    coefficients, j = cases.root.games.coefficients, nearest_whole(degree)
    is_listed = (j >= 0) & (j < len(coefficients))
    found = coefficients[np.where(is_listed, j, 0).astype(np.intp), e, cases.origins]
    return np.where(j >= 0, found * is_listed, np.nan)


def _latency(cases: Cases, e: Array, load: Array) -> Array:
    coefficients = cases.root.games.coefficients
    cases.make_room(len(coefficients) * cases.width)
    return horner(coefficients[:, e, cases.origins], load)


def _multiset(cases: Cases, *elements: Array) -> Multisets:
    values = np.zeros((len(elements), cases.width))
    for row, element in zip(values, elements, strict=True):
        row[:] = element
    return Multisets(values, np.where(values < 0, np.nan, 1))


def _union(cases: Cases, first: Multisets, second: Multisets) -> Multisets:
    cases.make_room(2 * (first.values.size + second.values.size))
    values = np.concatenate((first.values, second.values))
    return Multisets(values, np.concatenate((first.counts, second.counts)))


def _users(cases: Cases, e: Array, profiles: Profiles) -> Multisets:
    cases.make_room(2 * len(profiles.use) * cases.width)
    games, use = cases.root.games, profiles.use[:, e, np.arange(cases.width)]
    return Multisets(games.weights[:, cases.origins], games.counts[:, cases.origins] * use)


def _switch(cases: Cases, profiles: Profiles, u: int, other: Profiles) -> Profiles:
    """The groups must be single players."""
    cases.make_room(profiles.use.size)
    use = profiles.use.copy()
    use[u] = other.use[u]
    return Profiles(cases.games, use)


def _index(cases: Cases, u: int) -> Array:
    """The groups must be single players."""
    root = cases.root
    return np.full(cases.width, (u + root.turn) % len(root.games.weights) + 1.0)


def _is_singleton(cases: Cases) -> Array:
    return ((cases.games.options * cases.games.copies).sum(2) == 1).all((0, 1))


def nearest_whole(x: Array) -> Array:
    """NaN unless it is whole but for rounding."""
    return np.where(np.abs(x - np.rint(x)) <= TIE * np.abs(x), np.rint(x), np.nan)


_OF_PROFILES: dict[str, Callable[[FloatCosts], Array]] = {
    "phi": lambda costs: costs.potentials.sum(0),
    "total": lambda costs: costs.totals.sum(0),
    "max_cost": attrgetter("max_cost"),
    "factor": attrgetter("factor"),
    "max_latency": lambda costs: costs.latency.max(0),
}
_OF_PLAYERS: dict[str, Callable[[FloatCosts, int], Array]] = {
    "cost": lambda costs, u: costs.games.weights[u] * costs.price[u],
    "best_cost": lambda costs, u: costs.games.weights[u] * costs.best_price[u],
    "worst_cost": lambda costs, u: costs.games.weights[u] * costs.prices[u].max(0),
    "least_latency": lambda costs, u: np.where(costs.use[u], costs.latency, np.inf).min(0),
    "worst_latency": lambda costs, u: (costs.met[u] * costs.games.options[u].max(0)).max(0),
}


def _words_of_one_game(prefix: str, *, hatted: bool) -> Iterator[tuple[str, Callable[..., Array]]]:
    def copy_cost(cases: Cases, v: int, profiles: Profiles, u: int, other: Profiles) -> Array:
        met = profiles.costs(hatted=hatted).met[v]
        return cases.games.weights[v] * (met * other.use[u] * cases.games.copies).sum(0)

    def of_profiles(read: Callable[[FloatCosts], Array]) -> Callable[..., Array]:
        return lambda _, profiles: read(profiles.costs(hatted=hatted))

    def of_players(read: Callable[[FloatCosts, int], Array]) -> Callable[..., Array]:
        return lambda _, u, profiles: read(profiles.costs(hatted=hatted), u)

    yield from ((prefix + name, of_profiles(read)) for name, read in _OF_PROFILES.items())
    yield from ((prefix + name, of_players(read)) for name, read in _OF_PLAYERS.items())
    yield prefix + "copy_cost", copy_cost
    yield prefix + "c_max", _extreme(np.maximum, "max_cost", hatted=hatted)
    yield prefix + "phi_min", _extreme(np.minimum, "phi", hatted=hatted)


def _extreme(pick: np.ufunc, word: str, *, hatted: bool = False) -> Callable[[Cases], Array]:
    return lambda cases: pick.reduce(cases.all_profiles.of_each(_OF_PROFILES[word], hatted=hatted))


WORDS: dict[str, Callable[..., Any]] = {
    "factorial": lambda _, n: factorial(n),
    "psi": _psi,
    "load": lambda _, m: (m.values * m.counts).sum(0),
    "size": lambda _, m: m.counts.sum(0),
    "least": _element(np.fmin),
    "greatest": _element(np.fmax),
    "floor": lambda _, x: np.fmax(np.floor(x), nearest_whole(x)),
    "ceil": lambda _, x: np.fmin(np.ceil(x), nearest_whole(x)),
    "a": _coefficient,
    "latency": _latency,
    "users": _users,
    "uses": lambda cases, u, e, profiles: profiles.use[u, e, np.arange(cases.width)] > 0,
    "index": _index,
    "switch": _switch,
    "singleton": _is_singleton,
    **{
        name: attrgetter(f"games.{name}")
        for name in ("d", "W", "a_min", "a_max", "rho", "varpi", "symmetric")
    },
    "N": lambda cases: cases.games.counts.sum(0),
    "E": lambda cases: cases.games.copies.sum(0),
    "A": lambda cases: cases.games.a_max / cases.games.a_min,
    "mu": lambda cases: factorial(cases.games.d) * cases.games.varpi,
    "peak_latency": lambda cases, x: horner(cases.games.coefficients, x).max(0),
    "weight": lambda cases, u: cases.games.weights[u],
    "coefficient_sum": _coefficient_sum,
    "max_coefficient_sum": _max_coefficient_sum,
    **dict(_words_of_one_game("", hatted=False)),
    **dict(_words_of_one_game("h", hatted=True)),
    "profiles": lambda cases: cases.all_profiles.is_distinct.sum(0, dtype=float),
    "equilibria": lambda cases: cases.all_profiles.equilibria,
    "optimum": _extreme(np.minimum, "total"),
    "best_factor": _extreme(np.minimum, "factor"),
    "price_of_anarchy": lambda cases: cases.all_profiles.price_of(np.fmax.reduce),
    "price_of_stability": lambda cases: cases.all_profiles.price_of(np.fmin.reduce),
}
"""Functions of the cases and the arguments. Another word is computed exactly, case by case, if it
is a number of the game alone. Otherwise the engine declines."""

OF_MULTISETS: dict[str, Callable[..., Multisets]] = {"set": _multiset, "union": _union}

BY_RESOURCE = {
    "phi": ("potentials", False),
    "hphi": ("potentials", True),
    "total": ("totals", False),
    "htotal": ("totals", True),
}
"""Sums over resources: the attribute of `FloatCosts` with the parts, and whether it is hatted."""
