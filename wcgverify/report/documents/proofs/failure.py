"""How a claim would fail. A certificate refutes this, and may be told as a direct proof."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from wcgverify.kernel.document import Malformed, Rejected
from wcgverify.kernel.proof import check
from wcgverify.kernel.proof.citations import cite
from wcgverify.kernel.proof.failures import as_read
from wcgverify.kernel.proof.formulas import ALWAYS, NEVER, Fact, Formula, any_of, settled
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import ZERO
from wcgverify.kernel.proof.ranges import evident
from wcgverify.kernel.proof.translation import Degree, outcome
from wcgverify.kernel.syntax import Claim, Node


class Failure(NamedTuple):
    given: Node
    statement: Node
    met: Formula
    """The hypotheses are true."""
    broken: Formula
    """The statement is false or undefined."""

    @staticmethod
    def of(claim: Claim, context: Context) -> "Failure":
        given, statement = as_read(claim, context)
        met = formula_of(given, True, context.degree)
        broken = any_of(*(formula_of(statement, truth, context.degree) for truth in (None, False)))
        if claim.variables:
            met, broken = settled(met), settled(broken)
        return Failure(given, statement, met, broken)

    def is_vacuous(self, context: Context, case: dict[str, Any]) -> bool:
        """Whether the ranges, or else the proof, refute the hypotheses alone."""
        sure = (x for x in self.met if isinstance(x, Fact) and x.poly in context.facts)
        if self.met == NEVER or any(evident(-p, not strict, context.box) for p, strict in sure):
            return True
        failing = {fact.poly for fact in facts_in(self.broken)}
        facts = {p: strict for p, strict in context.facts.items() if p not in failing}
        context = replace(context, facts=facts, choices={}).assume("claim", self.met)
        try:
            for citation in case["citations"]:
                context = cite(context, citation)
            check(Goal(context, ZERO, True), case["proof"])
        except (Malformed, Rejected):
            return False
        return True


def formula_of(text: Node, truth: bool | None, degree: Degree) -> Formula:
    """Nothing is known of a text that no rule covers."""
    try:
        return outcome(text, truth, degree)
    except Rejected:
        return ALWAYS


def facts_in(formula: Formula) -> Iterator[Fact]:
    for item in formula:
        if isinstance(item, Fact):
            yield item
        else:
            yield from (fact for option in item.options for fact in facts_in(option))


def most_at_once(facts: frozenset[Fact], formula: Formula) -> int:
    """The most of these facts that are assumed together, over all ways to take the options."""
    count = 0
    for item in formula:
        if item in facts:
            count += 1
        elif not isinstance(item, Fact):
            count += max((most_at_once(facts, option) for option in item.options), default=0)
    return count
