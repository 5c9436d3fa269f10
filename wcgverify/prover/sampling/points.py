"""The points that meet the facts of a context. They prune the search, and prove nothing."""

from dataclasses import dataclass

import numpy as np

from wcgverify.kernel.proof.formulas import Fact, Formula
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.polynomials import Poly
from wcgverify.prover.sampling.cloud import Cloud, Mask, Values, cloud
from wcgverify.prover.terms.atoms import OF_MULTISETS, PARAMETERS, innermost_of

_SAMPLED = PARAMETERS | OF_MULTISETS | {"b", "least", "greatest", "root"}
_FIRM = 1e-5
"""A divisor below this share of its terms has lost too many digits."""


@dataclass(frozen=True)
class Points:
    cloud: Cloud
    kept: Mask
    premises: tuple[Fact, ...]
    """The facts that they all meet."""

    @staticmethod
    def of(context: Context) -> "Points":
        """A fact that no point meets is left out: it is the one that is being refuted."""
        found, premises = cloud(context.box, tuple(context.multisets.items())), []
        kept = found.inside
        for fact in (Fact(*item) for item in context.facts.items()):
            is_local = all(x.word in _SAMPLED for x in innermost_of(fact.poly))
            if is_local and (meeting := kept & _clearly_meeting(found, (fact,))).any():
                kept = meeting
                premises.append(fact)
        return Points(found, kept, tuple(premises))

    def __bool__(self) -> bool:
        return bool(self.kept.any())

    def meet(self, p: Poly, strict: bool) -> bool:
        return not (self.cloud(p).fails(strict) & self.kept).any()

    def miss(self, formula: Formula) -> bool:
        return not (_clearly_meeting(self.cloud, formula) & self.kept).any()

    def allow(self, goal: Poly, powers: list[Poly], other: Poly, pivot: Poly) -> bool:
        """Whether the goal falls, yet stays ≥ 0, as an atom moves to −other/pivot.

        `powers` are the goal's coefficients in that atom.
        """
        above, below, before = self.cloud(other), self.cloud(pivot), self.cloud(goal)
        with np.errstate(all="ignore"):
            bound = Values(-above.value / below.value, above.size / np.abs(below.value))
            value, size = self.cloud(powers[-1])
            for c in map(self.cloud, reversed(powers[:-1])):
                value, size = value * bound.value + c.value, size * bound.size + c.size
            fall = Values(before.value - value, before.size + size)
            is_firm = np.abs(below.value) > _FIRM * below.size
            fails = Values(value, size).fails(False) | fall.fails(False)
        return not (fails & is_firm & self.kept).any()


def _clearly_meeting(points: Cloud, formula: Formula) -> Mask:
    found = points.inside.copy()
    for item in formula:
        if isinstance(item, Fact):
            found &= points(-item.poly).fails(not item.strict)
        else:
            found &= np.any([_clearly_meeting(points, x) for x in item.options], axis=0)
    return found
