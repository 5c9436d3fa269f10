"""An inequality between sums over the players, shown of any one player's terms."""

from functools import partial

from wcgverify.kernel.proof.axioms import AXIOMS
from wcgverify.kernel.proof.formulas import Fact
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.resources import term_of
from wcgverify.prover.citing.citations import Citations, brought_by, new_name
from wcgverify.prover.core.tactics import Proof, against, by, first, known


def has_sums_over_players(context: Context) -> bool:
    return any(x.word == "sum" and x.args[1] == "players" for x in context.atoms.values())


def against_each_player(goal: Goal) -> Proof:
    """Refute one of the facts so."""
    ways = []
    for p, strict in reversed(goal.context.facts.items()):
        if all(any(term_of(x, "u") for x in monomial) for monomial in p.terms):
            fact = Fact(p, strict), known
            ways.append(partial(against, combination=fact, opposite=by_each_player))
    return first(goal, ways)


def by_each_player(goal: Goal) -> Proof:
    """From the axioms, and from what the hypotheses say of every player."""

    def refute(g: Goal) -> Proof:
        citations = Citations(g.context)
        citations.add_quantifiers()
        words = brought_by({x.word for x in citations.context.atoms.values()})
        for name in AXIOMS:
            citations.add_instances(name, words, player=player)
        return citations.prove_inside()

    player = new_name(goal.context, "p")
    return by(goal, "players", lambda g: by(g, "contradiction", refute), name=player)
