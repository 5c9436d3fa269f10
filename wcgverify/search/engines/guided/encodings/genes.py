"""Genes: a candidate as a column of real numbers, in named blocks."""

from collections.abc import Mapping
from itertools import accumulate
from math import log, prod
from typing import NamedTuple

import numpy as np

from wcgverify.search.engines.guided.floats.games import Array

OVERSHOOT = 0.4  # Genes range this far past an end and are clipped: extremes are often worst.
PRESENT_SHARE = 0.85  # Of a multiset's elements, so that smaller multisets occur too.
_SPREADS = (0.15, 0.3, 0.6)  # Of a logarithm's range, at the outset: far values are degenerate.


class Block(NamedTuple):
    shape: tuple[int, ...]
    low: float = 0.0
    high: float = 1.0
    is_discrete: bool = False
    """A discrete gene is inherited or drawn anew, never moved by a small step."""
    is_logarithm: bool = False
    """A logarithm starts near 0; other genes start anywhere."""


def multiplicity(most: int, shape: tuple[int, ...]) -> Block:
    return Block(shape, -OVERSHOOT * log(most), log(most))


def whole(logarithms: Array) -> Array:
    return np.rint(np.exp(np.maximum(logarithms, 0)))


class Genes:
    def __init__(self, blocks: Mapping[str, Block]) -> None:
        self._blocks = dict(sorted(blocks.items(), key=lambda item: item[1].is_discrete))
        sizes = [prod(block.shape) for block in self._blocks.values()]
        ends = list(accumulate(sizes))
        self.rows = {
            name: slice(end - size, end)
            for name, size, end in zip(self._blocks, sizes, ends, strict=True)
        }
        low, high, is_discrete, self._is_logarithm = (
            np.repeat(column, sizes)[:, None]
            for column in list(zip(*self._blocks.values(), strict=True))[1:]
        )
        self.low, self.high = low.astype(float), high.astype(float)
        self.count, self.continuous = ends[-1], int((~is_discrete).sum())
        """The continuous genes come first."""

    def split(self, columns: Array) -> dict[str, Array]:
        """Views of the blocks."""
        return {
            name: columns[self.rows[name]].reshape(*block.shape, columns.shape[1])
            for name, block in self._blocks.items()
        }

    def rows_of(self, *names: str) -> list[int]:
        """Of those of the blocks that there are."""
        return [row for name in names for row in range(self.count)[self.rows.get(name, slice(0))]]

    def draw(self, rng: np.random.Generator, width: int) -> Array:
        anywhere = rng.uniform(self.low, self.high, (self.count, width))
        spread = self.high * rng.choice(_SPREADS)
        near_zero = np.clip(spread * rng.standard_normal(anywhere.shape), self.low, self.high)
        return np.where(self._is_logarithm, near_zero, anywhere)

    def inherit(self, columns: Array, blocks: Mapping[str, Array]) -> None:
        """Overwrite the genes that a candidate of another shape has too."""
        for name, block in self.split(columns).items():
            if name in blocks:
                shared = tuple(map(slice, map(min, block.shape[:-1], blocks[name].shape[:-1])))
                block[shared] = blocks[name][shared]
        np.clip(columns, self.low, self.high, out=columns)
