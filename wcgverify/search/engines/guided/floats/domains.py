"""The domains of sums in floating point.

A sum widens the batch to one case for each outer case and element, so its body takes one pass, and
every word works inside as it does outside. A player is one group for a whole batch, so a sum over
players takes one pass for each group.
"""

from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import Any

import numpy as np

from wcgverify.claims.traversal import Declined
from wcgverify.search.engines.guided.floats.games import Array, Games, Profiles
from wcgverify.search.engines.guided.floats.words import Cases, Multisets, nearest_whole

_WIDEST = 200_000  # Keeps a pass to milliseconds. Cases with too many terms get no value.


@dataclass(kw_only=True)
class Spread(Cases):
    """The cases inside a binder."""

    times: Array
    """How many equal elements each case stands for."""
    blank: Array
    """By outer case: 0, or NaN where the domain is undefined or too large."""

    def only(self, kept: Array) -> "Spread":
        """The cases at these places. The variable must be a number."""
        assert self.owners is not None
        variables = {name: values[kept] for name, values in self.variables.items()}
        owners, times = self.owners[kept], self.times[kept]
        return Spread(
            len(kept), variables, outer=self.outer, owners=owners, times=times, blank=self.blank
        )

    def with_occurring_degrees(self) -> "Spread":
        """Without the elements at which no resource has a coefficient, as most of a high degree."""
        occurs = self.root.games.coefficients.any(1)
        (degrees,) = self.variables.values()
        rows = np.clip(np.nan_to_num(degrees), 0, len(occurs) - 1).astype(np.intp)
        return self.only(np.flatnonzero(occurs[rows, self.origins] | (rows != degrees)))

    def total(self, terms: Array) -> Array:
        if self.owners is None:
            return terms * self.times
        return np.bincount(self.owners, terms * self.times, len(self.blank)) + self.blank

    def extreme(self, name: str, terms: Array, if_empty: float) -> Array:
        owners = self.owners
        if owners is None:
            return terms + self.blank
        found = np.full(len(self.blank), if_empty, dtype=float)
        if len(owners):
            firsts = np.flatnonzero(np.diff(owners, prepend=-1))
            pick = np.minimum if name == "min" else np.maximum
            found[owners[firsts]] = pick.reduceat(terms + np.zeros(len(owners)), firsts)
        return found + self.blank


def spreads(name: str, domain: str, args: list[Any], cases: Cases) -> list[Spread]:
    """`args` are the values of the domain's arguments, or of the multiset that it is."""
    zero = np.zeros(cases.width)
    if domain == "players":
        counts = cases.root.games.counts[:, cases.origins]
        return [
            Spread(cases.width, {name: group}, outer=cases, times=times, blank=zero)
            for group, times in enumerate(counts)
        ]
    if domain == "..":
        first, last = (nearest_whole(end) + zero for end in args)
        sizes, blank = _affordable(np.maximum(last - first + 1, 0))
        owners = np.arange(cases.width).repeat(sizes)
        values = first[owners] + np.arange(len(owners)) - (sizes.cumsum() - sizes)[owners]
        times = np.ones(len(owners))
        return [
            Spread(
                len(owners), {name: values}, outer=cases, owners=owners, times=times, blank=blank
            )
        ]
    times = _multiplicities(domain, args, cases)
    _, blank = _affordable((times > 0).sum(0) + 0 * times.sum(0))
    owners, rows = np.nonzero(((times > 0) & (blank == 0)).T)
    times = times[rows, owners]
    inner = Spread(len(owners), {name: rows}, outer=cases, owners=owners, times=times, blank=blank)
    if domain == "multiset":
        inner.variables[name] = args[0].values[rows, owners]
    elif domain == "profiles":
        use = cases.root.all_profiles.profiles.use
        inner.variables[name] = _Taken(inner, use, rows * cases.root.width + inner.origins)
    return [inner]


def _multiplicities(domain: str, args: list[Any], cases: Cases) -> Array:
    """By element and case."""
    if domain == "multiset":
        return args[0].counts
    if domain == "profiles":
        return cases.root.all_profiles.is_distinct[:, cases.origins].astype(float)
    if domain not in ("resources", "strategy"):
        raise Declined
    copies = cases.root.games.copies[:, cases.origins]
    return copies * args[1].use[args[0]] if domain == "strategy" else copies


def _affordable(sizes: Array) -> tuple[Array, Array]:
    """The numbers of terms, with none where they are unknown or too many; and the `blank`."""
    is_kept = sizes <= (_WIDEST if np.nansum(sizes) <= _WIDEST else _WIDEST / len(sizes))
    return np.where(is_kept, sizes, 0).astype(np.intp), np.where(is_kept, 0, np.nan)


def lifted(value: Any, cases: Cases) -> Any:
    """A value of the outer cases, for each case inside."""
    if cases.owners is None:
        return value
    if isinstance(value, Multisets):
        cases.make_room(2 * len(value.values) * cases.width)
        return Multisets(*(part[:, cases.owners] for part in value))
    if isinstance(value, Profiles):
        return _Taken(cases, value.use, cases.owners)
    return value[cases.owners] if np.ndim(value) else value


class _Taken(Profiles):
    """Profiles inside a sum. Their games are copied only if a word needs their costs."""

    def __init__(self, cases: Cases, use: Array, places: Array) -> None:
        cases.make_room(prod(use.shape[:-1]) * len(places))
        self._cases, self.use, self._costs = cases, use[..., places], {}

    @cached_property
    def games(self) -> Games:  # type: ignore[override]
        return self._cases.games
