"""An inequality between sums over the players, shown of any one player's terms.

For example, the best costs add up to at most total(S), since best_cost(p,S) ≤ cost(p,S) for each p.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from wcgverify.kernel.proof.axioms import AXIOMS
from wcgverify.kernel.proof.formulas import Fact
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.resources import term_of
from wcgverify.prover.citing.citations import Citations, new_name
from wcgverify.prover.citing.hints import add_hints
from wcgverify.prover.citing.instances import add_instances
from wcgverify.prover.citing.plans import Branch
from wcgverify.prover.citing.words import brought_by
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Proof, Tactic, against, by, first, known
from wcgverify.prover.core.tasks import Hint, Task


def suits(branch: Branch) -> bool:
    return any(x.word == "sum" and x.args[1] == "players" for x in branch.start.atoms.values())


def suits_a_line(branch: Branch) -> bool:
    return branch.task.is_line and branch.task.wanted is None and suits(branch)


def attempts(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    yield branch.plan(
        prover, branch.citing, finish=partial(_against_a_fact, prover=prover, task=branch.task)
    )


def _against_a_fact(goal: Goal, prover: Prover, task: Task) -> Proof:
    opposite = partial(by_each_player, prover=prover, task=task)
    ways = []
    for p, strict in reversed(goal.context.facts.items()):
        if all(any(term_of(x, "u") for x in monomial) for monomial in p.terms):
            fact = Fact(p, strict), known
            ways.append(partial(against, combination=fact, opposite=opposite))
    return first(goal, ways)


def by_each_player(goal: Goal, prover: Prover, task: Task | None = None) -> Proof:
    """From the axioms, the task's hints, and what the hypotheses say of every player."""

    def refute(g: Goal) -> Proof:
        citations = Citations(g.context)
        if task:
            add_hints(
                citations, replace(task, hints=tuple(map(_for_any_player, task.hints))), widely=True
            )
        citations.add_quantifiers()
        words = brought_by({x.word for x in citations.context.atoms.values()})
        for name in AXIOMS:
            add_instances(citations, name, words, player=player)
        return citations.prove_inside(prover, is_led=bool(task and task.hints))

    player = new_name(goal.context, "p")
    return by(goal, "players", lambda g: by(g, "contradiction", refute), name=player)


def _for_any_player(hint: Hint) -> Hint:
    """A line about `u` or `v` is about every player that meets its hypotheses."""
    return Hint(hint.name, {x: t for x, t in hint.terms.items() if not (t.op == x and x in "uv")})
