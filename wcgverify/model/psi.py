"""Ψ̂ by its recurrence.

Ψ̂_k(M) = k!·h_k(M), where h_k is the sum of all monomials of degree k in the elements of M. A table
[h_0, …, h_n] follows an element in and out by h_k(M ∪ {w}) = h_k(M) + w·h_{k−1}(M ∪ {w}).
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import factorial

from gmpy2 import mpq

from wcgverify.model.numbers import Exact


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
    table = [one] + [one * 0] * order
    for element in elements:
        table = with_element(table, element)
    return table


@dataclass(frozen=True)
class Multiset:
    elements: tuple[mpq, ...]
    _table: list[mpq] = field(default_factory=list, compare=False, repr=False)

    @cached_property
    def load(self) -> mpq:
        return sum(self.elements, mpq(0))

    def psi(self, k: int) -> mpq:
        if k >= len(self._table):
            self._table[:] = table_of(self.elements, k, mpq(1))
        return factorial(k) * self._table[k]

    def __add__(self, other: "Multiset") -> "Multiset":
        table = list(self._table)
        if table:
            for element in other.elements:
                table = with_element(table, element)
        return Multiset(self.elements + other.elements, table)
