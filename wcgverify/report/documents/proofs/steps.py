"""A certificate replayed by the kernel's own rules, so that each step comes with its goal."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from wcgverify.kernel.proof import apply_rule
from wcgverify.kernel.proof.citations import cite
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import ZERO, Poly

_ALGEBRA = {"evident", "square", "products", "cut", "bound"}
_ELEMENTS = {"peel", "induction", "symmetric-basis"}
_BEYOND_ELEMENTS = {"cite", "resources", "unit-resources", "players"}


@dataclass(frozen=True, eq=False)
class Step:
    goal: Goal
    rule: str
    keys: dict[str, Any]
    """The rule's parameters, as the file has them."""
    children: list["Step"]

    def walk(self) -> Iterator["Step"]:
        yield self
        for child in self.children:
            yield from child.walk()

    @cached_property
    def rules(self) -> set[str]:
        return {self.rule}.union(*(child.rules for child in self.children))

    @cached_property
    def facts(self) -> set[Poly]:
        """Those that it takes from its context."""
        own = {self.goal.poly.primitive} if self.rule == "known" else set()
        return own.union(*(child.facts for child in self.children))

    @property
    def is_algebra(self) -> bool:
        """It needs nothing but the ranges of its atoms."""
        return self.rules <= _ALGEBRA

    @property
    def takes_elements_apart(self) -> bool:
        return not self.rules.isdisjoint(_ELEMENTS)

    @property
    def is_about_elements(self) -> bool:
        return self.takes_elements_apart and self.rules.isdisjoint(_BEYOND_ELEMENTS)

    @property
    def is_about_head_counts(self) -> bool:
        """Cases on numbers of users, of which those with more than N are excluded."""
        words = {x.word for p in (self.goal.poly, *self.facts) for x in p.atoms}
        is_by_cases = self.rule == "cut" and self.rules <= {*_ALGEBRA, "contradiction", "known"}
        return is_by_cases and words == {"size", "N"}

    @property
    def counts_players(self) -> bool:
        """It uses that N bounds the number or the load of a resource's users."""
        words = ({x.word for x in p.atoms} for p in self.facts)
        return any("N" in own and own & {"size", "load"} for own in words)

    def terms(self) -> list[list["Step"]]:
        """Of `products`: the factors of each."""
        children = iter(self.children)
        return [[next(children) for _ in term] for term in self.keys["terms"]]


def replay(goal: Goal, proof: Any) -> Step:
    children = [replay(*pair) for pair in apply_rule(goal, proof)]
    if isinstance(proof, str):
        return Step(goal, proof, {}, children)
    return Step(goal, proof["rule"], proof, children)


def replay_case(context: Context, case: dict[str, Any]) -> Step:
    """A case's citations become steps like any other."""
    goal = Goal(context, ZERO, True)
    if not case["citations"]:
        return replay(goal, case["proof"])
    citation, *rest = case["citations"]
    after = replay_case(cite(context, citation), case | {"citations": rest})
    return Step(goal, "cite", {"lemma": citation}, [after])
