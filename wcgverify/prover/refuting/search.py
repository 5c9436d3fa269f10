"""The search for a contradiction between the failure of a claim and what has been cited."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, islice

from wcgverify.kernel.document import work_left
from wcgverify.kernel.proof.formulas import Fact, Formula
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import Poly
from wcgverify.kernel.proof.ranges import Box, evident
from wcgverify.prover.core.tactics import (
    Combination,
    Proof,
    Stuck,
    Tactic,
    against,
    by,
    first,
    known,
    leaf,
    within,
)
from wcgverify.prover.inequalities.multisets import show
from wcgverify.prover.linear.combinations import cancellations, in_roots, matched_sums
from wcgverify.prover.linear.program import Consistent, by_linear_program
from wcgverify.prover.polynomials.narrowing import narrowing
from wcgverify.prover.sampling.samples import OutOfRange

MAX_CROSSINGS = 4
MAX_COMBINATIONS = 60
MAX_SPLITS = 40
MANY_FORCED = 12
"""While more hypotheses than this are left to settle, nothing else is tried in between."""
DIRECT_SHARE = 0.7
"""Of the work left, for one inequality at a variable degree: estimates can go on without end."""
Failed = dict[tuple[Fact, Box], Stuck]
"""The inequalities that `show` has failed on. Other citations would not help it."""


@dataclass(frozen=True)
class Search:
    cited: frozenset[Poly]
    """The facts that do not come from the claim."""
    direct: bool
    """Whether to try `show`, or linear programs alone."""
    done: frozenset[Poly | str] = frozenset()
    """The facts that have narrowed a range, and the choices that have been split."""
    crossings: int = 0
    splits: int = 0
    failed: Failed = field(default_factory=dict)
    finish: Tactic | None = None
    """To try first, once no citation has a hypothesis left to settle."""

    def own(self, context: Context) -> list[Poly]:
        """The statement's facts come last in a context, and first here."""
        return [p for p in reversed(context.facts) if p not in self.cited]

    def after(self, item: Poly | str) -> "Search":
        return replace(self, done=self.done | {item})

    def __call__(self, goal: Goal) -> Proof:
        context = goal.context
        pending = [label for label in context.choices if label not in self.done]
        for label in pending:
            if not context.choices[label].options:
                return by(goal, "split", choice=label)
        for p in self.own(context):
            if evident(-p, not context.facts[p], context.box):
                return against(goal, (Fact(p, context.facts[p]), known), leaf)
        newest = next(reversed(context.facts), None)
        if newest is not None and _is_excluded(context, newest):
            return against(goal, (Fact(newest, context.facts[newest]), known), leaf)
        for label in pending:
            if label.startswith("claim"):
                return by(goal, "split", self.after(label), choice=label)
        try:
            return self._narrow_then_close(goal, pending)
        except Stuck as stuck:
            stuck.claim_facts = {p: context.facts[p] for p in self.own(context)[::-1]}
            raise

    def _narrow_then_close(self, goal: Goal, pending: list[str]) -> Proof:
        for p in self.own(goal.context)[::-1]:
            if p not in self.done and (step := narrowing(goal, p)):
                again = replace(self, crossings=self.crossings + 1)
                return step(
                    self.after(p), again if self.crossings < MAX_CROSSINGS else self.after(p)
                )
        return first(goal, self._tactics(goal, pending))

    def _tactics(self, goal: Goal, pending: list[str]) -> Iterator[Tactic]:
        context, own = goal.context, self.own(goal.context)
        mine: list[Combination] = [(Fact(p, context.facts[p]), known) for p in own]
        models: list[Consistent] = []

        def linear(g: Goal, products: bool) -> Proof:
            try:
                return by_linear_program(g, set(own) if products else None)
            except Consistent as model:
                models.append(model)
                raise

        forced = [label for label in pending if _open_options(context, label) <= 1]
        if len(forced) > MANY_FORCED:
            yield partial(_split, label=forced[0], then=self.after(forced[0]))
            return
        if self.finish and not forced:
            yield self.finish
        directly = chain(in_roots(context, mine), mine if self.direct else ())
        yield from (partial(self._directly, combination=c) for c in directly)
        yield partial(linear, products=False)
        if self.direct and not forced:
            sources = (cancellations(context, mine), matched_sums(context, mine))
            combinations = (c for source in sources for c in islice(source, MAX_COMBINATIONS))
            yield from (partial(self._directly, combination=c) for c in combinations)
        if not forced and not any(_breaks(m, context, label) for m in models for label in pending):
            yield partial(linear, products=True)
        # Splitting a choice that the last model meets would leave that model standing.
        broken = (label for label in pending if not models or _breaks(models[-1], context, label))
        if forced:
            yield partial(_split, label=forced[0], then=self.after(forced[0]))
        elif (label := next(broken, None)) and self.splits < MAX_SPLITS:
            deeper = replace(self.after(label), splits=self.splits + 1)
            yield partial(_split, label=label, then=deeper)

    def _directly(self, goal: Goal, combination: Combination) -> Proof:
        key = (combination[0], goal.context.box)
        if key not in self.failed:
            try:
                is_symbolic = not isinstance(goal.context.degree, int)
                limited = partial(within, int(work_left() * DIRECT_SHARE), show)
                return against(goal, combination, limited if is_symbolic else show)
            except Stuck as stuck:
                self.failed[key] = stuck
        raise self.failed[key]


def _split(goal: Goal, label: str, then: Tactic) -> Proof:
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


def _is_excluded(context: Context, p: Poly) -> bool:
    return context.facts.get(-p, -1) >= (not context.facts[p])


def _open_options(context: Context, label: str) -> int:
    """How many options are not plainly excluded; 2 if one plainly holds, so nothing is forced."""

    def follows(p: Poly, strict: bool) -> bool:
        return context.facts.get(p, -1) >= strict or evident(p, strict, context.box)

    count = 0
    for option in context.choices[label].options:
        facts = [item for item in option if isinstance(item, Fact)]
        if len(facts) == len(option) and all(follows(*item) for item in facts):
            return 2
        count += not any(
            follows(-p, not strict) or (-p, not strict) in facts for p, strict in facts
        )
    return count


def _breaks(model: Consistent, context: Context, label: str) -> bool:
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
