"""A certificate with the goal at each of its rules, as the kernel derives them."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from wcgverify.kernel.proof import apply_rule
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import ZERO
from wcgverify.prover.citing.citations import with_citations_inside
from wcgverify.prover.core.library import Case

ON_RESOURCES = ("resources", "unit-resources")
_USING_FACTS = ("cite", "split", "contradiction", "players", "resource", *ON_RESOURCES)


@dataclass(frozen=True, eq=False)
class Moment:
    goal: Goal
    proof: Any

    @staticmethod
    def of(start: Context, case: Case) -> "Moment":
        return Moment(Goal(start, ZERO, True), with_citations_inside(case))

    @property
    def rule(self) -> str:
        return str(self.proof if isinstance(self.proof, str) else self.proof["rule"])

    @cached_property
    def following(self) -> list["Moment"]:
        return [Moment(*part) for part in apply_rule(self.goal, self.proof)]

    @cached_property
    def rules(self) -> list[Mapping[str, Any]]:
        """Each use of a rule in its proof, with the parameters."""
        return list(_uses(self.proof))

    @cached_property
    def is_algebra(self) -> bool:
        """Whether it needs nothing but the ranges of the atoms."""
        return not self.has_rule("known", *_USING_FACTS)

    @property
    def length(self) -> int:
        return len(json.dumps(self.proof))

    def has_rule(self, *rules: str) -> bool:
        return any(x["rule"] in rules for x in self.rules)

    def walk(self) -> Iterator["Moment"]:
        """It stops at plain algebra, and at a step to one resource or one player."""
        yield self
        if not self.is_algebra and self.rule not in ("players", "resource", *ON_RESOURCES):
            for moment in self.following:
                yield from moment.walk()


def _uses(proof: object) -> Iterator[Mapping[str, Any]]:
    if isinstance(proof, list):
        yield from (use for part in proof for use in _uses(part))
    elif isinstance(proof, Mapping):
        yield proof
        yield from _uses(proof["proofs"])
    else:
        yield {"rule": proof}


def richest(starts: Sequence[Context], cases: Sequence[Case]) -> Moment | None:
    """Of the cases of the variables, that with the longest proof. The others mostly repeat it."""
    moments = [Moment.of(*pair) for pair in zip(starts, cases, strict=True)]

    def is_plain(moment: Moment) -> bool:
        return all(x.sort != "p" and x.op != "-" for x in moment.goal.context.meanings.values())

    return max(moments, key=lambda x: (is_plain(x), x.length), default=None)
