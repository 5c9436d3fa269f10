"""Multipliers under which several facts about sums over resources are absurd on each resource.

A linear program over sample resources proposes them, and the kernel's rules then check them.
This is the smoothness argument: for affine games it finds the 5/3 and 1/3 behind the price 5/2.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import product
from math import factorial, prod

import numpy as np
from numpy.typing import NDArray

from wcgverify.kernel.document import Rejected, Undecided, spend
from wcgverify.kernel.proof.formulas import Fact
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import ZERO, Atom, Poly
from wcgverify.kernel.proof.recurrences import is_unit, order_of
from wcgverify.kernel.proof.resources import resource_cases
from wcgverify.kernel.proof.shares import Resource
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import (
    Combination,
    Proof,
    Stuck,
    Summand,
    Tactic,
    by_products,
    first,
    having,
    known,
)
from wcgverify.prover.inequalities.counting import has_unit_weights, most_players
from wcgverify.prover.linear.columns import by_unknowns
from wcgverify.prover.sampling.samples import OutOfRange, samples
from wcgverify.prover.terms.factoring import common_factor

Floats = NDArray[np.float64]

_RATIOS = np.geomspace(1 / 60, 60, 1200)
"""Of one load to the other. A step of 0.7% misses a smooth extreme by less than 0.01%."""
_LOADS = (*range(1, 13), 20, 50, 300, 10**5)
_COMMON_LOADS = (0, 1, 3)
_THINNING = 21
"""With users in common, one pair of loads in so many will do: such resources are seldom tight."""
_MAX_PROPOSALS = 2
_HUGE_LOAD = _LOADS[-1]
_DENOMINATORS = (1, 2, 3, 4, 6, 12, 30, 100, 1000, 10**4, 10**5, 10**7)
_NOISE = 1e-9
_LARGEST_MULTIPLIER = 1e7


def by_multipliers(goal: Goal, prover: Prover, combinations: list[Combination]) -> Proof:
    """A strict fact, plus multiples of the others, is nowhere positive."""
    reasons = dict(combinations)
    facts = list(reasons)
    if not isinstance(goal.context.degree, int) or len(facts) < 2:
        raise Stuck(goal)
    attempts = (
        partial(_absurd, weighted=weighted, reasons=reasons, show=prover.show)
        for lead in facts
        if lead.strict
        for weighted in _proposals(goal, [lead, *(fact for fact in facts if fact != lead)])
    )
    return first(goal, attempts)


def _absurd(
    goal: Goal, weighted: list[tuple[Fraction, Fact]], reasons: dict[Fact, Tactic], show: Tactic
) -> Proof:
    terms: list[Summand] = [[(Poly.of(t), show), (fact.poly, known)] for t, fact in weighted if t]
    total = Poly.dot((Poly.of(t), fact.poly) for t, fact in weighted)
    finish: Tactic = partial(by_products, terms=[*terms, [(p, show) for p in _factored(-total)]])
    for fact in (fact for t, fact in weighted if t and reasons[fact] is not known):
        finish = partial(having, q=fact.poly, strict=fact.strict, why=reasons[fact], then=finish)
    return finish(goal)


def _factored(p: Poly) -> list[Poly]:
    """What the coefficients of the sums have in common, such as 1 + eps, and the rest."""
    parts = by_unknowns(p)
    common, reduced = common_factor(list(parts.values()))
    return [common, Poly.dot((c, Poly({m: 1})) for m, c in zip(parts, reduced, strict=True))]


def _proposals(goal: Goal, facts: list[Fact]) -> Iterator[list[tuple[Fraction, Fact]]]:
    """The shortest fractions that the samples allow, and then longer ones."""
    from wcgverify.bounds.lp import Solver  # HiGHS is slow to load.

    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            shares = _sampled_shares(goal, [fact.poly for fact in facts])
    except Undecided:
        raise
    except (Rejected, KeyError, OutOfRange, ArithmeticError):  # The last: beyond floats.
        return
    sizes = np.abs(shares).sum(axis=1, keepdims=True)
    rows = np.unique(shares[sizes[:, 0] > 0] / sizes[sizes[:, 0] > 0], axis=0)
    if not len(rows):
        return
    # The variables are the first multiplier, which is 1, the others, and the margin.
    solver, count = Solver(), len(facts)
    lower = np.array([1, *[0] * (count - 1), -1], dtype=np.float64)
    solver.minimise(np.array([*[0] * count, -1], dtype=np.float64), lower, _LARGEST_MULTIPLIER)
    solver.add_rows(np.eye(1, count + 1), 1, 1)
    solver.add_rows(np.eye(1, count + 1, count), -1, 1)
    solver.add_rows(np.hstack([rows, np.ones((len(rows), 1))]), -np.inf, 0)
    if (best := solver.solve()) is None or best[-1] < -_NOISE:
        return
    # Half the margin is kept for the loads between the samples, unless it vanishes beyond them.
    spare = best[-1] / 2 if best[-1] > 1 / _HUGE_LOAD else 0
    tried: set[tuple[Fraction, ...]] = set()
    for denominator in _DENOMINATORS:
        rounded = tuple(Fraction(max(t, 0)).limit_denominator(denominator) for t in best[:-1])
        is_enough = (rows @ np.array(rounded, dtype=np.float64)).max() <= _NOISE - spare
        if is_enough and rounded not in tried and len(tried) < _MAX_PROPOSALS:
            tried.add(rounded)
            yield list(zip(rounded, facts, strict=True))


def _sampled_shares(goal: Goal, polys: list[Poly]) -> Floats:
    """A row for each sample resource, and a column for each polynomial."""
    parts = [by_unknowns(p) for p in polys]
    words = sorted({x for part in parts for (x,) in part})
    point = samples(goal.context.box, generic=True)[0]
    everything = Goal(goal.context, Poly({(x,): 1 for x in words}), False)
    coefficients = np.array([[float(point(p.get((x,), ZERO))) for p in parts] for x in words])
    rows = []
    for resource in resource_cases(everything, has_unit_weights(goal))[2]:
        shares = [resource.share(x) for x in words]
        for values in _users(resource, most_players(goal)):
            spend(2000 * len(words))
            columns = [_evaluated(x.above, values) / _evaluated(x.below, values) for x in shares]
            rows.append(np.array(columns).T @ coefficients)
    return np.vstack(rows)


class _Values(dict[str, Floats]):
    """The loads of multisets. Those in `crowds` have countless light users, the others one."""

    crowds: frozenset[str] = frozenset()

    def of(self, x: Atom) -> Floats:
        if x.word == "weight":
            return np.ones_like(next(iter(self.values())))
        name = x.args[-1] if x.word in ("size", "load", "monomials") else ""
        if x.word == "size":
            return self[name if is_unit(name) else ""]
        return self[name] ** order_of(x) / (factorial(order_of(x)) if name in self.crowds else 1)


def _users(resource: Resource, most_players: int | None) -> Iterator[_Values]:
    names = [name for name, _ in resource.others]
    second = np.repeat(np.array(_LOADS if is_unit(names[0]) else (1, _HUGE_LOAD)), len(_RATIOS))
    pairs = np.stack([second * np.resize(_RATIOS, len(second)), second], axis=1)
    unused_in_second = [[0, 0], [1, 0], [_HUGE_LOAD, 0]]
    pairs = np.vstack([pairs.round() if is_unit(names[0]) else pairs, unused_in_second])
    pairs = np.unique(np.vstack([pairs, pairs * [0, 1], pairs[:, ::-1] * [1, 0]]), axis=0)
    kinds = [(False,)] * len(names) if is_unit(names[0]) else [(False, True)] * len(names)
    for common, crowded in product(_COMMON_LOADS if names[1:] else (0,), product(*kinds)):
        few = pairs[::_THINNING] if common else pairs
        if most_players and is_unit(names[0]):
            few = pairs[pairs.sum(axis=1) + common + len(resource.players) <= most_players]
        values = _Values(zip(names, (*few.T, np.full(len(few), common)), strict=False))
        values.crowds = frozenset(name for name, is_it in zip(names, crowded, strict=True) if is_it)
        yield values


def _evaluated(p: Poly, values: _Values) -> Floats:
    zero = np.zeros_like(next(iter(values.values())), dtype=np.float64)
    return sum(
        (float(c) * prod(map(values.of, m), start=zero + 1) for m, c in p.terms.items()), zero
    )
