"""Choices: one of their options holds. A citation with hypotheses is one."""

from wcgverify.kernel.proof.formulas import Fact, Formula
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import Poly
from wcgverify.kernel.proof.ranges import evident
from wcgverify.prover.core.tactics import (
    Proof,
    Tactic,
    by,
)
from wcgverify.prover.linear.program import Consistent
from wcgverify.prover.sampling.samples import OutOfRange


def by_split(goal: Goal, label: str, then: Tactic) -> Proof:
    """If the proof of one option makes no use of it, that proof will do without the split."""
    before, enough = goal.context, []

    def option(g: Goal) -> Proof:
        proof, after = then(g), g.context
        gained = {p for p, strict in after.facts.items() if before.facts.get(p) != strict}
        if proof.uses.isdisjoint({*gained, *after.choices.keys() - before.choices}):
            enough.append(proof)
        return proof

    whole = by(goal, "split", option, choice=label)
    return enough[0] if enough else whole


def is_among_facts(context: Context, p: Poly, strict: bool) -> bool:
    return p in context.facts and (context.facts[p] or not strict)


def is_forced(context: Context, label: str) -> bool:
    """Whether all options but one are plainly excluded, and that one is not yet known."""

    def follows(p: Poly, strict: bool) -> bool:
        return is_among_facts(context, p, strict) or evident(p, strict, context.box)

    open_options = 0
    for option in context.choices[label].options:
        facts = [item for item in option if isinstance(item, Fact)]
        if len(facts) == len(option) and all(follows(*item) for item in facts):
            return False
        opposites = (Fact(-p, not strict) for p, strict in facts)
        if not any(follows(*opposite) or opposite in facts for opposite in opposites):
            open_options += 1
    return open_options <= 1


def breaks(model: Consistent, context: Context, label: str) -> bool:
    """Whether no option holds at the point that a linear program has found."""

    def holds(formula: Formula) -> bool:
        return all(
            (model.value(item.poly) > 0 if item.strict else model.value(item.poly) >= 0)
            if isinstance(item, Fact)
            else any(map(holds, item.options))
            for item in formula
        )

    try:
        return not holds((context.choices[label],))
    except OutOfRange:
        return False
