"""Ψ̂ by its recurrence.

Ψ̂_k(M) = k!·h_k(M), where h_k is the sum of all monomials of degree k in the elements of M. A table
[h_0, …, h_n] follows an element in and out by h_k(M ∪ {w}) = h_k(M) + w·h_{k−1}(M ∪ {w}).
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from math import factorial
from operator import mul

from gmpy2 import mpq

from wcgverify.model.long_work import check_time
from wcgverify.model.numbers import Exact

_MANY_ELEMENTS = 100
"""With fewer, a table is not worth a look at the clock."""


def with_element(table: Sequence[Exact], element: Exact) -> list[Exact]:
    grown = [table[0]]
    for entry in table[1:]:
        grown.append(entry + element * grown[-1])
    return grown


def without_element(table: Sequence[Exact], element: Exact) -> list[Exact]:
    shrunk = list(table)
    for k in range(1, len(table)):
        shrunk[k] -= element * table[k - 1]
    return shrunk


def table_of(elements: Iterable[Exact], order: int, one: Exact) -> list[Exact]:
    """An order at a time: `row` holds h_k of each prefix of the elements."""
    weights = list(elements)
    table, row = [one], [one] * len(weights)
    for _ in range(order):
        if len(weights) > _MANY_ELEMENTS:
            check_time()
        row = list(accumulate(map(mul, weights, row)))
        table.append(row[-1] if row else one * 0)
    return table


@dataclass(frozen=True)
class Multiset:
    elements: tuple[mpq, ...]
    _table: list[mpq] = field(default_factory=list, compare=False, repr=False)
    _values: dict[int, mpq] = field(default_factory=dict, compare=False, repr=False, init=False)

    @cached_property
    def load(self) -> mpq:
        return sum(self.elements, mpq(0))

    @property
    def table(self) -> Sequence[mpq]:
        """h_0, h_1, …, as far as they have been computed."""
        return self._table

    def psi(self, k: int) -> mpq:
        value = self._values.get(k)
        if value is None:
            if k >= len(self._table):
                self._table[:] = table_of(self.elements, k, mpq(1))
            value = self._values[k] = factorial(k) * self._table[k]
        return value

    def __add__(self, other: "Multiset") -> "Multiset":
        table = list(self._table)
        if table:
            for element in other.elements:
                table = with_element(table, element)
        return Multiset(self.elements + other.elements, table)
