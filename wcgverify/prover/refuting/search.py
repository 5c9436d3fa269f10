"""The search for a contradiction between the failure of a claim and what has been cited."""

from dataclasses import dataclass, field, replace

from wcgverify.kernel.document import spend
from wcgverify.kernel.proof.formulas import Fact
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import Poly
from wcgverify.kernel.proof.ranges import WHOLE, Box, evident
from wcgverify.prover.core.methods import Prover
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
)
from wcgverify.prover.linear.adding import Denominators
from wcgverify.prover.linear.program import Consistent
from wcgverify.prover.polynomials.narrowing import narrowing
from wcgverify.prover.refuting.choices import by_split, is_among_facts, is_forced

MAX_CROSSINGS = 4
MANY_FORCED = 12
"""While more hypotheses than this are left to settle, nothing else is tried in between."""
_PRICE_OF_A_LOOK = 8
"""At one fact or choice, in units of work."""
Failed = dict[tuple[Fact, Box], Stuck]
"""The inequalities that `show` has failed on. Other citations help it only over `numbers`."""


@dataclass(frozen=True)
class Search:
    """A tactic. It narrows ranges by the facts, and then tries the prover's `contradictions`."""

    prover: Prover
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
    denominators: Denominators | None = None
    """Given where an author has said what to cite. All hypotheses are then settled first."""
    is_frugal: bool = False
    """Whether to do without products of facts, which are dear."""
    claimed: tuple[Poly, ...] = ()
    """The last fact from before anything was cited, which denies the statement."""

    def own(self, context: Context) -> list[Poly]:
        """The statement's facts come last in a context, and first here."""
        return [p for p in reversed(context.facts) if p not in self.cited]

    def after(self, item: Poly | str) -> "Search":
        return replace(self, done=self.done | {item})

    def __call__(self, goal: Goal) -> Proof:
        context = goal.context
        spend(_PRICE_OF_A_LOOK * (len(context.facts) + len(context.choices)))
        pending = [label for label in context.choices if label not in self.done]
        for label in pending:
            if not context.choices[label].options:
                return by(goal, "split", choice=label)
        for p in self.own(context):
            if evident(-p, not context.facts[p], context.box):
                return against(goal, (Fact(p, context.facts[p]), known), leaf)
        newest = list(context.facts)[-1:] if self.denominators is None else self.own(context)
        for p in newest:
            if is_among_facts(context, -p, not context.facts[p]):
                return against(goal, (Fact(p, context.facts[p]), known), leaf)
        for label in pending:
            if label.startswith("claim"):
                return by(goal, "split", self.after(label), choice=label)
        try:
            return self._narrow_then_close(goal, pending)
        except Stuck as stuck:
            stuck.claim_facts = {p: context.facts[p] for p in self.own(context)[::-1]}
            raise

    def _narrow_then_close(self, goal: Goal, pending: list[str]) -> Proof:
        oldest_first = self.own(goal.context)[::-1]
        # A bound on a whole number is rounded, which is lost if its range ends in another atom.
        for p in sorted(oldest_first, key=_is_not_on_one_whole):
            if p not in self.done and (step := narrowing(goal, p)):
                again = replace(self, crossings=self.crossings + 1)
                return step(
                    self.after(p), again if self.crossings < MAX_CROSSINGS else self.after(p)
                )
        context = goal.context
        forced = [label for label in pending if is_forced(context, label)]
        if len(forced) > (MANY_FORCED if self.denominators is None else 0):
            return by_split(goal, forced[0], self.after(forced[0]))
        own: list[Combination] = [(Fact(p, context.facts[p]), known) for p in self.own(context)]
        here = Situation(self, context, own, pending, forced)
        return first(goal, self.prover.tactics(self.prover.contradictions, here))


def _is_not_on_one_whole(p: Poly) -> bool:
    return len(p.atoms) != 1 or all(x.word not in WHOLE for x in p.atoms)


@dataclass(frozen=True)
class Situation:
    """What the methods that look for a contradiction are told."""

    search: Search
    context: Context
    own_facts: list[Combination]
    """Those that come from the claim."""
    pending: list[str]
    """The labels of the choices that have not been split."""
    forced: list[str]
    """Those of them that have one option left."""
    models: list[Consistent] = field(default_factory=list)
    """The points at which the linear programs so far have found the facts to hold together."""
