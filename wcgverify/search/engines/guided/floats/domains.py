"""The domains of sums in floating point.

A sum widens the batch to one case for each outer case and element, so its body takes one pass, and
every word works inside as it does outside. A player is one group for a whole batch, so a sum over
players takes one pass for each group.
"""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from wcgverify.claims.syntax import Node
from wcgverify.search.engines.guided.floats.games import Array, Games, Profiles
from wcgverify.search.engines.guided.floats.words import Cases, Multisets, nearest_whole

_WIDEST = 200_000  # Keeps a pass to milliseconds. Cases with too many terms get no value.


class Spread(NamedTuple):
    cases: Cases
    times: Array
    """How many equal elements each case stands for."""
    blank: Array
    """By outer case: 0, or NaN where the domain is undefined or too large."""

    def with_occurring_degrees(self) -> "Spread":
        """Without the elements at which no resource has a coefficient, as most of a high degree."""
        cases, occurs = self.cases, self.cases.root.games.coefficients.any(1)
        ((name, degrees),) = cases.variables.items()
        rows = np.clip(np.nan_to_num(degrees), 0, len(occurs) - 1).astype(np.intp)
        kept = np.flatnonzero(occurs[rows, cases.origins] | (rows != degrees))
        assert cases.owners is not None
        inner = Cases(
            len(kept), {name: degrees[kept]}, outer=cases.outer, owners=cases.owners[kept]
        )
        return Spread(inner, self.times[kept], self.blank)

    def total(self, terms: Array) -> Array:
        if self.cases.owners is None:
            return terms * self.times
        return np.bincount(self.cases.owners, terms * self.times, len(self.blank)) + self.blank

    def extreme(self, name: str, terms: Array, if_empty: float) -> Array:
        owners = self.cases.owners
        if owners is None:
            return terms + self.blank
        found = np.full(len(self.blank), if_empty, dtype=float)
        if len(owners):
            firsts = np.flatnonzero(np.diff(owners, prepend=-1))
            pick = np.minimum if name == "min" else np.maximum
            found[owners[firsts]] = pick.reduceat(terms + np.zeros(len(owners)), firsts)
        return found + self.blank


def spreads(name: str, domain: Node, args: list[Any], cases: Cases) -> list[Spread]:
    """`args` are the values of the domain's arguments, or of the multiset that it is."""
    zero = np.zeros(cases.width)
    if domain.name == "players":
        counts = cases.root.games.counts[:, cases.origins]
        return [
            Spread(Cases(cases.width, {name: group}, outer=cases), times, zero)
            for group, times in enumerate(counts)
        ]
    if domain.op == "..":
        first, last = (nearest_whole(end) + zero for end in args)
        sizes, blank = _affordable(np.maximum(last - first + 1, 0))
        owners = np.arange(cases.width).repeat(sizes)
        values = first[owners] + np.arange(len(owners)) - (sizes.cumsum() - sizes)[owners]
        inner = Cases(len(owners), {name: values}, outer=cases, owners=owners)
        return [Spread(inner, np.ones(len(owners)), blank)]
    times = _multiplicities(domain, args, cases)
    _, blank = _affordable((times > 0).sum(0) + 0 * times.sum(0))
    owners, rows = np.nonzero(((times > 0) & (blank == 0)).T)
    inner = Cases(len(owners), {name: rows}, outer=cases, owners=owners)
    if domain.kind == "multiset":
        inner.variables[name] = args[0].values[rows, owners]
    elif domain.name == "profiles":
        use = cases.root.all_profiles.profiles.use
        inner.variables[name] = _Taken(inner, use[..., rows * cases.root.width + inner.origins])
    return [Spread(inner, times[rows, owners], blank)]


def _multiplicities(domain: Node, args: list[Any], cases: Cases) -> Array:
    """By element and case."""
    if domain.kind == "multiset":
        return args[0].counts
    if domain.name == "profiles":
        return cases.root.all_profiles.is_distinct[:, cases.origins].astype(float)
    copies = cases.root.games.copies[:, cases.origins]
    return copies * args[1].use[args[0]] if domain.name == "strategy" else copies


def _affordable(sizes: Array) -> tuple[Array, Array]:
    """The numbers of terms, with none where they are unknown or too many; and the `blank`."""
    is_kept = sizes <= (_WIDEST if np.nansum(sizes) <= _WIDEST else _WIDEST / len(sizes))
    return np.where(is_kept, sizes, 0).astype(np.intp), np.where(is_kept, 0, np.nan)


def lifted(value: Any, cases: Cases) -> Any:
    """A value of the outer cases, for each case inside."""
    if cases.owners is None:
        return value
    if isinstance(value, Multisets):
        return Multisets(*(part[:, cases.owners] for part in value))
    if isinstance(value, Profiles):
        return _Taken(cases, value.use[..., cases.owners])
    return value[cases.owners] if np.ndim(value) else value


class _Taken(Profiles):
    """Profiles inside a sum. Their games are copied only if a word needs their costs."""

    def __init__(self, cases: Cases, use: Array) -> None:
        self._cases, self.use, self._costs = cases, use, {}

    @cached_property
    def games(self) -> Games:  # type: ignore[override]
        return self._cases.games
