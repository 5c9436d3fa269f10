"""One comparison between numbers, as it was judged."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from gmpy2 import mpq

from wcgverify.claims.reals import Enclosure, Real, ends, middle, relative_gap
from wcgverify.claims.syntax import Node


@dataclass(slots=True)
class Comparison:
    """One comparison sign between two numbers, with the values on its sides."""

    chain: Node
    link: int
    left: Real
    right: Real
    truth: bool | None
    bound: Mapping[str, Any] = field(default_factory=dict)
    """Under `all` or `any`: the values of their variables."""

    @property
    def relation(self) -> str:
        return self.chain.relations[self.link]

    @property
    def nodes(self) -> tuple[Node, Node]:
        return self.chain.args[self.link], self.chain.args[self.link + 1]

    @property
    def slack(self) -> mpq:
        """The gap between the sides relative to the larger: 0 at equality, 1 if the smaller is 0.

        Of enclosures, the least gap that they guarantee.
        """
        left, right = self.left, self.right
        if not isinstance(left, Enclosure) and not isinstance(right, Enclosure):
            return relative_gap(left, right) if left < right else relative_gap(right, left)
        smaller, larger = sorted((self.left, self.right), key=middle)
        return relative_gap(ends(smaller)[1], ends(larger)[0])


def tightest(comparisons: Iterable[Comparison]) -> Comparison:
    """Those that hold come first, and of them the inequalities."""
    return min(comparisons, key=lambda c: (not c.truth, c.relation == "==", c.slack))
