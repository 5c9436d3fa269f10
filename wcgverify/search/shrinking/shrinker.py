"""Shrinking: the least case, in a stated order, that still has some property."""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice, pairwise
from math import ceil
from typing import NamedTuple

from gmpy2 import mpq

from wcgverify.claims.case import Case
from wcgverify.claims.claim import Claim
from wcgverify.claims.edges import LARGEST_ORDER, around_edges, orders
from wcgverify.claims.evaluate import Outcome, judge
from wcgverify.model.long_work import OutOfTime, time_limit
from wcgverify.model.rationals import complexity, simplest_between
from wcgverify.search.instances.hints import hints_of
from wcgverify.search.instances.instance import (
    ONE,
    ZERO,
    GameInstance,
    Instance,
    MultisetInstance,
    first_cases_of,
    instance_of,
    judging_cost,
    numbers_of,
    thresholds,
)
from wcgverify.search.instances.values import magnitudes_in
from wcgverify.search.judging.judgement import is_accepted, outcome_of
from wcgverify.search.shrinking.edits import edits_for

Keeps = Callable[[Case, Outcome | None], bool]
"""The property. The outcome is None where the claim is undefined."""

_WORK, _LEAST_TRIES = 150_000, 300
"""In the judging cost of what is tried: a few seconds, and these tries however large the case."""
_CASES_PER_INSTANCE = 200  # A crowd has too many pairs of u and v to try them all.
_WORK_PER_EDGE, _TERMS_PER_UNIT = 60, 4
_TRIES_WITH_EDGES = 40  # Of one edit: each costs as much as a hundred tries without.
_LARGE = 1_000  # A judging cost at which shrinking first is quicker than the kernel.


def same_violation(violation: Outcome) -> Keeps:
    """The comparison that fails stays the one that fails."""

    def place(outcome: Outcome) -> tuple[object, ...]:
        telling = outcome.telling
        return outcome.status, telling and (telling.chain, telling.link)

    return lambda _, outcome: outcome is not None and place(outcome) == place(violation)


class Rank(NamedTuple):
    """The order of shrinking. For multisets, `players` counts elements and `degree` is k."""

    is_empty_run: bool = False
    unused: int = 0
    """A declared degree, a declared weight, and resources in no strategy."""
    players: int = 0
    resources: int = 0
    strategies: int = 0
    terms: int = 0
    degree: int = 0
    details: int = 0
    """The resources in strategies, the degrees of terms, and the elements of declared multisets
    in a game."""
    digits: int = 0
    magnitude: int = 0


def rank_of(instance: Instance, *, is_empty_run: bool = False) -> Rank:
    digits, magnitude = map(sum, zip(*map(complexity, numbers_of(instance)), strict=True))
    digits += sum(value.is_negative for value in instance.values)
    declared_elements = magnitudes_in(instance.values, "multisets")
    for natural in magnitudes_in(instance.values, "naturals"):
        # The smaller of two is the simpler, though the other be round.
        digits += int(natural).bit_length() - complexity(natural)[0]
    if isinstance(instance, MultisetInstance):
        elements = (*instance.M, *instance.M2, *declared_elements)
        zeros = (instance.b, *elements).count(ZERO)
        return Rank(
            players=len(elements), degree=instance.k, digits=digits + zeros, magnitude=magnitude
        )
    options = [option for player in instance.players for option in player.options]
    degrees = [k for latency in instance.latencies for k, a in enumerate(latency) if a]
    unused = (
        instance.degree > max(1, *degrees),
        instance.max_weight > max(player.weight for player in instance.players),
        len(set().union(*options)) < len(instance.latencies),
    )
    return Rank(
        is_empty_run,
        sum(unused),
        len(instance.players),
        len(instance.latencies),
        len(options),
        len(degrees),
        max(instance.degree, *degrees),
        sum(map(len, options)) + sum(degrees) + len(declared_elements),
        digits,
        magnitude,
    )


class Shrinker:
    def __init__(self, claim: Claim, case: Case, keeps: Keeps, deadline: float) -> None:
        self._claim, self._keeps, self._deadline = claim, keeps, deadline
        self._instance = instance_of(case, is_pair=claim.over == "pair")
        self.rank = self._rank(self._instance, case)
        self.history = [case]
        """Ever smaller cases with the property."""
        self._tried: set[tuple[Instance, bool]] = set()
        self._follows_edges = False
        self._work_left = _WORK / hints_of(claim).effort + _LEAST_TRIES * judging_cost(
            self._instance
        )

    def run(self) -> "Shrinker":
        with suppress(OutOfTime), time_limit(self._deadline):
            while self._round(follows_edges=False) or self._round(follows_edges=True):
                pass
        return self

    def _round(self, *, follows_edges: bool) -> bool:
        """Each edit, for as long as it helps. True if any did."""
        if follows_edges and not self._instance.values:
            return False
        earlier, self._follows_edges = self.rank, follows_edges
        tries = ceil(_TRIES_WITH_EDGES / self._price(self._instance)) if follows_edges else None
        for edit in edits_for(self._instance):
            while any(map(self._adopt, islice(self._candidates(edit(self._instance)), tries))):
                pass
        return self.rank != earlier

    def accepted_case(self) -> Case | None:
        """The smallest so far, or else the one halfway to it, if the kernel accepts it.

        Each refusal may take all the work that the kernel allows. So no more are offered, and the
        second only if time is left.
        """
        smallest, halfway = self.history[-1], self.history[(len(self.history) - 1) // 2]
        if is_accepted(self._claim, smallest):
            return smallest
        if halfway is smallest or time.monotonic() > self._deadline:
            return None
        return halfway if is_accepted(self._claim, halfway) else None

    def _rank(self, instance: Instance, case: Case) -> Rank:
        return rank_of(instance, is_empty_run=self._claim.family == "run" and not case.moves)

    def _candidates(self, edited: Iterator[Instance]) -> Iterator[Instance]:
        for instance in edited:
            if self._work_left < 0 or time.monotonic() > self._deadline:
                return
            trial = instance, self._follows_edges
            if trial not in self._tried and instance.is_valid and self._is_affordable(instance):
                self._tried.add(trial)
                rank = rank_of(instance)
                self._work_left -= 3 + judging_cost(instance)
                if rank < self.rank:
                    yield instance
                if rank[:-2] <= self.rank[:-2]:  # No worse but for its numbers.
                    yield from self._with_other_epsilons(instance)

    def _is_affordable(self, instance: Instance) -> bool:
        return self._largest_order(instance) <= LARGEST_ORDER

    def _price(self, instance: Instance) -> int:
        """How much the declared values multiply the work. An order may count the terms of a sum."""
        terms = self._largest_order(instance) + len(magnitudes_in(instance.values, "multisets"))
        return 1 + terms // _TERMS_PER_UNIT

    def _largest_order(self, instance: Instance) -> int:
        costly = (value for value in instance.values if value.variable in orders(self._claim))
        return max((int(value.magnitudes[0]) for value in costly), default=0)

    def _with_other_epsilons(self, instance: Instance) -> Iterator[Instance]:
        """An edit moves the thresholds, and ε may have to follow them."""
        if isinstance(instance, GameInstance) and self._claim.algorithm:
            limits = thresholds(instance, self._claim.algorithm)[-3:]  # The keenest movers'.
            values = {x for low, high in pairwise([ZERO, *limits]) for x in _epsilons(low, high)}
            for eps in sorted(values - {instance.eps}, key=complexity):
                if rank_of(changed := instance._replace(eps=eps)) < self.rank:
                    self._work_left -= 1 + judging_cost(instance)
                    yield changed

    def _adopt(self, instance: Instance) -> bool:
        for case in self._cases_of(instance):
            self._work_left -= len(case.moves) * (1 + self.rank.players // 8)
            if self._keeps(case, outcome_of(self._claim, case)):
                tidy = instance_of(case, is_pair=self._claim.over == "pair")
                if (rank := self._rank(tidy, case)) < self.rank:
                    self._instance, self.rank = tidy, rank
                    self.history.append(case)
                    return True
        return False

    def _cases_of(self, instance: Instance) -> Iterator[Case]:
        """An edit moves the edges, and a declared variable may have to follow them."""
        claim, price = self._claim, self._price(instance)
        for case in first_cases_of(claim, instance, _CASES_PER_INSTANCE):
            yield case
            if claim.declared:
                self._work_left -= price
            if self._follows_edges and self._work_left > 0:
                self._work_left -= _WORK_PER_EDGE * price * len(instance.values)
                # Secants would raise a whole order, which makes a case costlier and no plainer.
                whole_orders = [x for x in orders(claim) if x.domain == "naturals"]
                yield from around_edges(claim, case, fixed=whole_orders)


def shrunk_if_large(claim: Claim, case: Case, deadline: float) -> list[Case]:
    """Versions of a violation, the smallest first. The kernel is slow on a large case."""
    if judging_cost(instance_of(case)) <= _LARGE:
        return [case]
    return Shrinker(claim, case, same_violation(judge(claim, case)), deadline).run().history[::-1]


def _epsilons(low: mpq, high: mpq) -> Iterator[mpq]:
    """Simple values from `low` up to `high`, and ever closer below `high`."""
    if low:
        yield low
    for share in ONE, mpq(1, 8), mpq(1, 100), mpq(1, 10**4):
        width = min(high - low, 1 if share == 1 else 4 * (1 - high))
        yield simplest_between(high - share * width, high)
