"""From genes to cases: in floating point for a whole batch, and exactly for one candidate."""

from collections.abc import Callable
from math import log
from typing import Protocol

import numpy as np
from gmpy2 import mpq

from wcgverify.claims.claim import Claim
from wcgverify.model.numbers import log10
from wcgverify.search.engines.guided.encodings.genes import (
    OVERSHOOT,
    PRESENT_SHARE,
    Block,
    Genes,
    multiplicity,
    whole,
)
from wcgverify.search.engines.guided.encodings.shapes import Shape, wide_log_range
from wcgverify.search.engines.guided.encodings.values import ValueGenes
from wcgverify.search.engines.guided.floats.games import Array
from wcgverify.search.engines.guided.floats.words import Cases, Multisets
from wcgverify.search.instances.hints import hints_of
from wcgverify.search.instances.instance import Instance, MultisetInstance

Rounding = Callable[[float], mpq]

_SNAP = 0.03  # The relative distance from which a target attracts: wide enough to be hit.


class Encoding(Protocol):
    genes: Genes
    values: ValueGenes
    """The blocks of declared variables are among the genes. `cases` and `instance` omit them."""
    size: float
    """About the numbers handled for one case."""
    overhead: float = 0.0
    """Any other work for one case, in microseconds."""

    def draw(self, rng: np.random.Generator, width: int) -> Array:
        """Candidates to begin an island with."""
        return self.genes.draw(rng, width)

    def cases(self, columns: Array) -> Cases: ...

    def instance(self, cases: Cases, index: int, exact: Rounding) -> Instance: ...


def targets_of(claim: Claim) -> list[float]:
    return [float(target) for target in hints_of(claim).targets if abs(log10(target)) < 100]


def snapped(values: Array, targets: list[float]) -> Array:
    """Values near a number that the claim equates something with become that number."""
    for target in targets:
        values = np.where(np.abs(values - target) < _SNAP * target, target, values)
    return values


def order(shape: Shape) -> Block:
    """The logarithm of `d` or `k`. Its range ends just short of rounding up."""
    return Block(
        (), log(shape.degree) if shape.fixes_degree else -OVERSHOOT / 2, log(shape.degree + 0.49)
    )


class NumbersEncoding(Encoding):
    def __init__(self, claim: Claim, shape: Shape) -> None:
        self.values = ValueGenes(claim, shape)
        # An evolution needs a gene of either kind, whatever is declared.
        spare = {"spare": Block(()), "spare choice": Block((), is_discrete=True)}
        self.genes = Genes(self.values.blocks | spare)
        self.size = sum(tree.size for tree in claim.trees) * shape.groups

    def cases(self, columns: Array) -> Cases:
        return Cases(columns.shape[1], {})

    def instance(self, cases: Cases, index: int, exact: Rounding) -> Instance:
        return MultisetInstance()


class MultisetEncoding(Encoding):
    def __init__(self, claim: Claim, shape: Shape) -> None:
        self._shape, self._targets = shape, targets_of(claim)
        multisets = 2 if "M2" in claim.scope_variables else 1
        elements = (multisets, shape.groups)
        self._log_range = wide_log_range(claim, shape)
        number = Block((), -self._log_range, self._log_range, is_logarithm=True)
        self.values = ValueGenes(claim, shape)
        self.genes = Genes(
            {
                **self.values.blocks,
                "values": number._replace(shape=elements),
                "b": number,
                "counts": multiplicity(shape.crowd, elements),
                "absent": Block(elements, is_discrete=True),
                "k": order(shape),
            }
        )
        self.size = 3 * shape.degree * (shape.groups + shape.degree / 2)

    def _numbers(self, genes: Array) -> Array:
        values = np.exp(genes)
        if self._shape.numbers != "latencies":
            values = np.rint(values) if self._shape.numbers == "whole" else np.maximum(values, 1)
        return snapped(np.where(genes <= -self._log_range, 0, values), self._targets)

    def cases(self, columns: Array) -> Cases:
        genes = self.genes.split(columns)
        counts = whole(genes["counts"]) * (genes["absent"] < PRESENT_SHARE)
        multisets = list(map(Multisets, self._numbers(genes["values"]), counts))
        k, b = whole(genes["k"]), self._numbers(genes["b"])
        return Cases(columns.shape[1], {"M": multisets[0], "M2": multisets[-1], "k": k, "b": b})

    def instance(self, cases: Cases, index: int, exact: Rounding) -> Instance:
        found = cases.variables
        first, second = (found[name].elements(index, exact) for name in ("M", "M2"))
        k, b = int(found["k"][index]), exact(found["b"][index])
        return MultisetInstance(first, second, k, b)
