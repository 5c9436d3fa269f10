"""What blocks a proof, in words."""

from collections.abc import Sequence

from wcgverify.kernel.document import Undecided, work_limit
from wcgverify.kernel.proof.binders import BINDERS, free
from wcgverify.kernel.proof.formulas import Fact
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import Poly
from wcgverify.kernel.proof.ranges import range_of
from wcgverify.kernel.proof.shares import MAXIMA, SUMS
from wcgverify.model.numbers import brief
from wcgverify.prover.citing.citations import ABOVE, assumed, sides
from wcgverify.prover.citing.words import ALGORITHM_OF
from wcgverify.prover.core.tactics import Stuck
from wcgverify.prover.games.prices import PRICES
from wcgverify.prover.linear.columns import has_unknowns
from wcgverify.prover.sampling.samples import OutOfRange, counterexamples, is_faithful
from wcgverify.prover.terms.atoms import (
    OF_MULTISETS,
    SYMBOLIC,
    chosen_multisets,
    innermost_of,
    is_parameter,
)
from wcgverify.prover.terms.display import atom_text, hypothesis_text, inequality_text
from wcgverify.prover.terms.text import unmarked

_MAX_HYPOTHESES = 4
_SAMPLING_WORK = 500_000
_SETTLED_OTHERWISE = SUMS | MAXIMA | OF_MULTISETS | SYMBOLIC | {"b", "root", "a_min"}
_SETTLED_OTHERWISE |= {*BINDERS, *PRICES, "log+", "log-"}
"""No citation need bound these: rules and algebra do."""


def obligation_text(failures: Sequence[Stuck], start: Context) -> str:
    """The attempts run from the leanest to the one that has cited the most.

    One resource tells the most, unless the claim has hypotheses that span them all.
    """
    facts = [Fact(*item) for item in (failures[-1].claim_facts or start.facts).items()][::-1]
    facts = list(filter(_is_shown, facts))
    if not facts:
        return "0 > 0, which is all that is left of the statement here"
    spans = start.over in ALGORITHM_OF or sum(has_unknowns(f.poly) for f in facts) > 1
    local = next((stuck.goal for stuck in failures if stuck.goal.case), None)
    if local and not spans:
        return _share_text(local)
    (p, strict), *rest = facts
    others = list(dict.fromkeys(hypothesis_text(fact, rest) for fact in rest))
    more = ["more"] if len(others) > _MAX_HYPOTHESES else []
    given = ", given " + " and ".join(others[:_MAX_HYPOTHESES] + more) if others else ""
    text = (
        hypothesis_text(Fact(-p, not strict), []) + given + _legend([fact.poly for fact in facts])
    )
    if not rest and not has_unknowns(p):
        return text + _where_false(Goal(start, -p, not strict))
    return text + _unbounded(facts[0], failures[-1].cited or start)


def to_refute_text(start: Context) -> str:
    """The facts that hold if the claim fails."""
    facts = [Fact(*item) for item in start.facts.items()]
    texts = list(dict.fromkeys(hypothesis_text(fact, facts) for fact in facts if _is_shown(fact)))
    return " and ".join(texts) or "the failure of the claim"


def _is_shown(fact: Fact) -> bool:
    """That two players differ is said beside the degree."""
    return not any(x.word == "differ" for x in fact.poly.atoms)


def _share_text(goal: Goal) -> str:
    *apart, others = chosen_multisets(goal.context)
    text = f"on a resource with the latency {unmarked(goal.case)}: "
    text += inequality_text(goal.poly, goal.strict)
    if len(apart) == 2:
        text += f", where {', '.join(apart)} and {others} hold the weights of its other users"
        text += " in the first profile alone, in the second alone, and in both"
    elif others in free(goal.poly):
        text += f", where {others} holds the weights of its other users"
    is_free = not any(x.word == "N" for x in innermost_of(goal.poly))
    return text + _legend([goal.poly]) + (_where_false(goal) if is_free else "")


def _where_false(goal: Goal) -> str:
    """A point at which the obligation is wrong, if samples give its atoms their true values."""
    atoms = sorted(innermost_of(goal.poly), key=lambda x: x.rank)
    if not atoms or not all(is_faithful(x, goal.context) for x in atoms):
        return ""
    try:
        with work_limit(_SAMPLING_WORK):
            points = [
                ", ".join(f"{atom_text(x)} = {brief(sample.value(x))}" for x in atoms)
                for sample in counterexamples(goal)
            ]
    except (Undecided, OutOfRange):
        return ""
    return f". On its own it fails at {min(points, key=len)}" if points else ""


def _unbounded(fact: Fact, context: Context) -> str:
    """A word of the statement that nothing cited bounds from the side that is needed."""
    bounded = set(sides(tuple(item for item in assumed(context) if item != fact)))
    for x, side in sides((fact,)):
        has_end = side != ABOVE or range_of(x, context.box).high.below.terms
        is_open = not is_parameter(x) and x.word not in _SETTLED_OTHERWISE
        if is_open and not has_end and (x, -side) not in bounded:
            return f". No axiom or lemma that the prover knows bounds {atom_text(x)} from above"
    return ""


def _legend(polys: list[Poly]) -> str:
    is_needed = any(x.word == "monomials" for p in polys for x in p.atoms)
    return "; monomials(j,M) is psi(j,M)/j!" if is_needed else ""
