"""A lemma that the author cites, used on one resource.

The lemma y(x+1) ≤ 5y²/3 + x²/3 serves at the resource's loads in two profiles, which have no name
outside it. So its instances are sought among the loads, the weights and the degrees there.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import ONE, Atom, Poly
from wcgverify.kernel.proof.recurrences import Multiset, is_unit
from wcgverify.kernel.proof.texts import mentioned
from wcgverify.kernel.syntax import Node
from wcgverify.prover.citing.citations import Citations
from wcgverify.prover.citing.hints import add_hint
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Proof, Stuck, by
from wcgverify.prover.core.tasks import Hint
from wcgverify.prover.terms.atoms import chosen_multisets, innermost_of, order_in, symbolic_atoms
from wcgverify.prover.terms.trees import NoText, Value, Writer, number

_MOST_ORDERS = 4
_LOADS = ("load", "size", "weight")


def by_cited_lemma(goal: Goal, prover: Prover) -> Proof:
    def refute(opposite: Goal) -> Proof:
        citations = Citations(opposite.context)
        only_goal = replace(opposite.context, facts={-goal.poly: True}, choices={})
        pool = list(_terms(goal))
        for hint in (x for lemma in prover.lemmas for x in _at_orders(lemma, goal)):
            add_hint(citations, hint, [], pool, like=only_goal, widely=True)
        if citations.context is opposite.context:
            raise Stuck(goal)
        return citations.prove_inside(replace(prover, lemmas=()), is_led=True)

    return by(goal, "contradiction", refute)


def _at_orders(hint: Hint, goal: Goal) -> Iterator[Hint]:
    """A variable exponent of the lemma is the degree of a polynomial share, or one less."""
    statement = goal.context.theorems[hint.name].claim.statement
    exponents = mentioned(*(x.args[1] for x in statement.walk() if x.op == "^"))
    unset = [x for x in exponents if x.startswith("$") and x not in hint.terms]
    if len(unset) != 1 or symbolic_atoms(goal.poly):
        yield hint
        return
    top = max((sum(x.word in _LOADS for x in m) for m in goal.poly.terms), default=0)
    for order in range(max(top - 1, 0), top + 1):
        yield hint._replace(terms={**hint.terms, unset[0]: number(order)})


def _terms(goal: Goal) -> Iterator[Node]:
    for value in dict.fromkeys(_values(goal)):
        with suppress(NoText):
            node = Writer().value(value)
            yield node._replace(sort="m") if isinstance(value, Multiset) else node


def _values(goal: Goal) -> Iterator[Value]:
    *apart, common = names = chosen_multisets(goal.context)
    inner = innermost_of(goal.poly)
    weights = [Poly.of(x) for x in sorted(inner) if x.word == "weight"]
    word = "size" if is_unit(common) else "load"
    load, symbolic = Poly.of(Atom(word, common)), sorted(symbolic_atoms(goal.poly))
    yield from (x.args[0] for x in symbolic if x.word == "power")
    yield from map(order_in, symbolic)
    yield from (x.args[1] for x in symbolic if x.word == "psi")
    loads = [load + Atom(word, name) for name in apart] or [load]
    yield from loads
    joining = weights or [ONE]
    yield from (x + w for x in loads for w in joining)
    yield from weights
    yield from (load + u + v for u, v in combinations(weights, 2))
    yield from (Poly.of(x) for x in sorted(inner) if x.word in ("real", "natural", "W", "d"))
    yield from (Multiset((name, common)) for name in apart)
    yield from (Multiset((name,)) for name in names)
    degree = goal.context.degree
    yield from map(
        Poly.of, range(min(degree + 1, _MOST_ORDERS)) if isinstance(degree, int) else [1]
    )
