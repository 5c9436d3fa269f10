"""An inequality about one named resource, shown for each way in which it may be used.

For example, latency(e, x+1) ≤ 2^d·latency(e, x) at its load x ≥ 1 becomes (x+1)^j ≤ 2^d·x^j.
"""

from collections.abc import Iterator
from functools import partial

from wcgverify.kernel.proof.binders import atoms_within
from wcgverify.kernel.proof.goals import Goal
from wcgverify.prover.citing.citations import Citations
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Proof, Tactic, by, first
from wcgverify.prover.inequalities.resources import by_share
from wcgverify.prover.terms.atoms import chosen_multisets

_RESOURCE_IN = {"users": 0, "latency": 0, "a": 0, "uses": 1}
"""Which argument of each word is a resource."""


def suits(goal: Goal) -> bool:
    return bool(_resources(goal)) and not chosen_multisets(goal.context)


def attempts(goal: Goal, prover: Prover) -> Iterator[Tactic]:
    def by_facts(g: Goal) -> Proof:
        """A hypothesis may say who uses the resource, or how many."""
        return by(g, "contradiction", lambda h: Citations(h.context).prove_inside(prover))

    case = partial(first, tactics=[partial(by_share, prover=prover), by_facts])
    for name in _resources(goal):
        yield lambda g, name=name: by(g, "resource", case, name=name)  # type: ignore[misc]


def _resources(goal: Goal) -> list[str]:
    names = [name for name, sort in goal.context.variables.items() if sort == "e"]
    atoms = atoms_within(goal.poly) if names else ()
    read = {x.args[_RESOURCE_IN[x.word]] for x in atoms if x.word in _RESOURCE_IN}
    return [name for name in names if name in read]
