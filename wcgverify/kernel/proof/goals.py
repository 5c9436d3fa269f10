"""What is known at a point of a proof, and what is still to be shown."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from wcgverify.kernel.document import spend
from wcgverify.kernel.proof.axioms import Theorem
from wcgverify.kernel.proof.formulas import Choice, Fact, Formula
from wcgverify.kernel.proof.polynomials import Atom, Poly
from wcgverify.kernel.proof.ranges import Box, End, Range
from wcgverify.kernel.proof.translation import Degree
from wcgverify.kernel.syntax import Node


@dataclass(frozen=True, eq=False)
class Context:
    """A context only grows: no rule changes what a name stands for."""

    over: str
    degree: Degree
    variables: dict[str, str]
    """The sort of each variable that a citation may use."""
    theorems: Mapping[str, Theorem]
    moves: frozenset[tuple[str, str, str]] = frozenset()
    """(S, u, T) says that S and T differ in the strategy of u at most."""
    multisets: dict[str, Range] = field(default_factory=dict)
    """The range of each multiset's elements."""
    box: Box = frozenset()
    facts: dict[Poly, bool] = field(default_factory=dict)
    choices: dict[str, Choice] = field(default_factory=dict)
    atoms: dict[str, Atom] = field(default_factory=dict)
    meanings: dict[str, Node] = field(default_factory=dict)
    """What stands for a variable in the case at hand."""

    def assume(self, label: str, formula: Formula) -> "Context":
        spend(10 + (len(self.facts) + len(self.atoms)) // 20)
        facts, choices = dict(self.facts), dict(self.choices)
        for i, item in enumerate(formula, 1):
            if isinstance(item, Fact):
                facts[item.poly] = item.strict or facts.get(item.poly, False)
            else:
                choices[f"{label}.{i}"] = item
        atoms = self.atoms | {x: x for x in atoms_in(formula)}
        return replace(self, facts=facts, choices=choices, atoms=atoms)

    def with_range(self, x: Atom, ends: Range) -> "Context":
        box = frozenset({(atom, old) for atom, old in self.box if atom != x} | {(x, ends)})
        return replace(self, box=box, atoms=self.atoms | {x: x})

    def with_multiset(self, low: End, high: End, letter: str = "X") -> tuple["Context", str]:
        name = f"{letter}{len(self.multisets)}"
        return replace(self, multisets=self.multisets | {name: Range(low, high)}), name


class Goal(NamedTuple):
    """Show that poly ≥ 0, or poly > 0 if strict. The goal 0 > 0 asks for a contradiction."""

    context: Context
    poly: Poly
    strict: bool
    case: str = ""


def atoms_in(formula: Formula) -> Iterator[Atom]:
    for item in formula:
        if isinstance(item, Fact):
            yield from item.poly.atoms
        else:
            for option in item.options:
                yield from atoms_in(option)
