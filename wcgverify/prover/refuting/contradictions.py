"""The ways in which facts can be absurd: one alone, a sum of several, or in each of some cases."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

from wcgverify.kernel.document import work_left
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import Poly
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import (
    Combination,
    Proof,
    Stuck,
    Tactic,
    against,
    within,
)
from wcgverify.prover.linear.adding import by_adding, by_multiplying
from wcgverify.prover.linear.combinations import cancellations, in_roots, matched_sums
from wcgverify.prover.linear.program import Consistent, by_linear_program
from wcgverify.prover.refuting.choices import breaks, by_split
from wcgverify.prover.refuting.search import Situation

MAX_COMBINATIONS = 60
MAX_SPLITS = 40
DIRECT_SHARE = 0.7
"""Of the work left, for one inequality at a variable degree: estimates can go on without end."""


def has_argument(here: Situation) -> bool:
    return here.search.finish is not None and not here.forced


def by_argument(here: Situation, prover: Prover) -> Iterator[Tactic]:
    if here.search.finish:
        yield here.search.finish


def is_led(here: Situation) -> bool:
    return here.search.denominators is not None


def suits_multiplying(here: Situation) -> bool:
    return is_led(here) and not here.search.is_frugal


def adding(here: Situation, prover: Prover) -> Iterator[Tactic]:
    yield partial(by_adding, denominators=here.search.denominators or {})


def multiplying(here: Situation, prover: Prover) -> Iterator[Tactic]:
    own = {fact.poly for fact, _ in here.own_facts}
    yield partial(by_multiplying, denominators=here.search.denominators or {}, own=own)


def in_roots_alone(here: Situation, prover: Prover) -> Iterator[Tactic]:
    return _each_alone(here, in_roots(here.context, here.own_facts))


def is_direct(here: Situation) -> bool:
    return here.search.direct


def each_fact(here: Situation, prover: Prover) -> Iterator[Tactic]:
    return _each_alone(here, here.own_facts)


def suits_sums(here: Situation) -> bool:
    return here.search.direct and not here.forced


def sums_of_facts(here: Situation, prover: Prover) -> Iterator[Tactic]:
    for source in (cancellations, matched_sums):
        yield from _each_alone(here, islice(source(here.context, here.own_facts), MAX_COMBINATIONS))


def linear(here: Situation, prover: Prover) -> Iterator[Tactic]:
    yield partial(_by_program, here=here, own=None)


def suits_products(here: Situation) -> bool:
    """While a case distinction would remove a model, that is the cheaper way on."""
    if here.forced or here.search.is_frugal:
        return False
    return not any(breaks(m, here.context, label) for m in here.models for label in here.pending)


def products(here: Situation, prover: Prover) -> Iterator[Tactic]:
    yield partial(_by_program, here=here, own={fact.poly for fact, _ in here.own_facts})


def cases(here: Situation, prover: Prover) -> Iterator[Tactic]:
    search = here.search
    if here.forced:
        yield partial(by_split, label=here.forced[0], then=search.after(here.forced[0]))
        return
    for label in here.pending if search.splits < MAX_SPLITS else ():
        # Splitting a choice that the last model meets would leave that model standing.
        if not here.models or breaks(here.models[-1], here.context, label):
            deeper = replace(search.after(label), splits=search.splits + 1)
            yield partial(by_split, label=label, then=deeper)
            return


def _by_program(goal: Goal, here: Situation, own: set[Poly] | None) -> Proof:
    try:
        return by_linear_program(goal, here.search.prover, own)
    except Consistent as model:
        here.models.append(model)
        raise


def _each_alone(here: Situation, combinations: Iterable[Combination]) -> Iterator[Tactic]:
    return (partial(_by_opposite, here=here, combination=c) for c in combinations)


def _by_opposite(goal: Goal, here: Situation, combination: Combination) -> Proof:
    failed, key = here.search.failed, (combination[0], goal.context.box)
    show: Tactic = here.search.prover.show
    if not isinstance(goal.context.degree, int):
        show = partial(within, int(work_left() * DIRECT_SHARE), show)
    if key not in failed:
        try:
            return against(goal, combination, show)
        except Stuck as stuck:
            failed[key] = stuck
    raise failed[key]
