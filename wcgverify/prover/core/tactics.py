"""Building proofs from the kernel's own rules, so that what is found is what gets checked."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from wcgverify.kernel.document import Rejected, Undecided, part_of_work, work_left
from wcgverify.kernel.proof import RULES
from wcgverify.kernel.proof.algebra import is_evident, is_known
from wcgverify.kernel.proof.formulas import Fact
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import Poly

FIRST_ALLOWANCE = 20_000
_GROWTH = 4
"""Of the allowance, from one round of turns to the next."""


class Proof(NamedTuple):
    document: Any
    uses: frozenset[Poly | str] = frozenset()
    """The facts, and the labels of the choices, that it takes from its context."""


Tactic = Callable[[Goal], Proof]
Summand = list[tuple[Poly, Tactic]]
"""The factors of a product, each with the way to show that it is not negative."""
Combination = tuple[Fact, Tactic]
"""A consequence of the facts, and how to show it."""


class Stuck(Exception):
    """A tactic found no proof of the goal."""

    def __init__(self, goal: Goal, why: str = "stuck") -> None:
        super().__init__()
        self.goal, self.why = goal, why
        self.cited: Context | None = None
        """The context with all that the attempt had cited."""
        self.claim_facts: dict[Poly, bool] = {}
        """The way for the claim to fail that the search was working on."""


def leaf(goal: Goal) -> Proof:
    if is_evident(goal):
        return Proof("evident")
    return known(goal)


def known(goal: Goal) -> Proof:
    if is_known(goal):
        return Proof("known", frozenset([goal.poly.primitive]))
    raise Stuck(goal)


def first(goal: Goal, tactics: Iterable[Tactic]) -> Proof:
    """If all fail, the first that came down to a single resource tells the most."""
    stuck = Stuck(goal)
    for tactic in tactics:
        try:
            return tactic(goal)
        except Stuck as error:
            stuck = error if error.goal.case and not stuck.goal.case else stuck
    raise stuck


def taking_turns(goal: Goal, tactics: list[Tactic]) -> Proof:
    """Like `first`, but no tactic starves the others: each gets a little work, then more."""
    if len(tactics) == 1:
        return tactics[0](goal)
    units = FIRST_ALLOWANCE
    while tactics:
        unfinished = []
        for tactic in tactics:
            try:
                with part_of_work(units):
                    return tactic(goal)
            except Stuck:
                continue
            except Undecided:
                if units >= work_left():
                    raise
                unfinished.append(tactic)
        tactics, units = unfinished, _GROWTH * units
    raise Stuck(goal)


def within(units: float, tactic: Tactic, goal: Goal) -> Proof:
    """A tactic that needs more than this much work is stuck."""
    try:
        with part_of_work(units):
            return tactic(goal)
    except Undecided:
        if work_left() < FIRST_ALLOWANCE:
            raise
        raise Stuck(goal, "out of work") from None


def by(
    goal: Goal,
    rule: str,
    *tactics: Tactic,
    hopeless: Callable[[Goal], bool] | None = None,
    **parameters: Any,
) -> Proof:
    """Apply a rule, then a tactic to each goal that it leaves; the last tactic serves the rest."""
    try:
        goals = RULES[rule][0](goal, **parameters)
    except Undecided:
        raise
    except Rejected:
        raise Stuck(goal) from None
    if hopeless and (lost := next(filter(hopeless, goals), None)):
        raise Stuck(lost)
    proofs = [_attempt(tactics[min(i, len(tactics) - 1)], g) for i, g in enumerate(goals)]
    documents = [proof.document for proof in proofs]
    is_plain = rule in ("products", "symmetric-basis") and all(d == "evident" for d in documents)
    document = {"rule": rule, **{key: _written(x) for key, x in parameters.items()}}
    uses = frozenset([parameters["choice"]] if rule == "split" else ())
    return Proof(
        document | {"proofs": "evident" if is_plain else documents},
        uses.union(*(proof.uses for proof in proofs)),
    )


def _attempt(tactic: Tactic, goal: Goal) -> Proof:
    try:
        return tactic(goal)
    except Stuck:
        if goal.case:
            raise Stuck(goal) from None
        raise


def _written(value: Any) -> Any:
    if isinstance(value, list):
        return [_written(entry) for entry in value]
    if isinstance(value, Poly):
        return value.write()
    return str(value) if isinstance(value, str) else value  # An atom is a kind of string.


def by_products(goal: Goal, terms: list[Summand]) -> Proof:
    """The goal is the sum of the terms. If it is strict, the first term must be."""
    terms = [[(p, how) for p, how in term if p.terms != {(): 1}] for term in terms]
    tactics = [how for term in terms for _, how in term]
    return by(goal, "products", *tactics, terms=[[p for p, _ in term] for term in terms])


def shown(goal: Goal, p: Poly, strict: bool, tactic: Tactic) -> Tactic:
    """Show p now, where the opposite of the goal is not yet among the facts, for use later."""
    proof = tactic(Goal(goal.context, p.primitive, strict))
    return lambda _: proof


def against(goal: Goal, combination: Combination, opposite: Tactic) -> Proof:
    """0 > 0, from a fact and its opposite."""
    (p, strict), why = combination
    terms: list[Summand] = [[(p, why)], [(-p, opposite)]]
    return by_products(goal, terms if strict else terms[::-1])


def having(goal: Goal, q: Poly, strict: bool, why: Tactic, then: Tactic) -> Proof:
    """Reach a contradiction by `then`, with q ≥ 0 (or q > 0) as one more fact."""
    return against(goal, (Fact(q, strict), why), lambda g: by(g, "contradiction", then))
