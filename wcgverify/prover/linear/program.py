"""Contradictions that add up facts, with multipliers that are polynomials in the parameters.

A linear program at one point of the parameters says which facts to take and which terms cancel.
The same cancellation with symbols gives the multipliers, whose signs are then shown everywhere.
For example, a > W·b and c ≥ a and b ≥ c are absurd, with the multipliers 1, W and W.
"""

from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from math import gcd

from gmpy2 import mpq

from wcgverify.kernel.proof.algebra import is_evident
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import ONE, ZERO, Monomial, Poly
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Proof, Stuck, Summand, by_products, first, known, leaf
from wcgverify.prover.estimates.chains import by_estimates
from wcgverify.prover.linear.columns import (
    Column,
    by_unknowns,
    has_unknowns,
    is_positive,
    plain_columns,
    with_products,
)
from wcgverify.prover.linear.simplex import Model, Ray, solve
from wcgverify.prover.polynomials.subdivision import by_subdivision
from wcgverify.prover.sampling.samples import OutOfRange, Sample, counterexample, samples
from wcgverify.prover.terms.atoms import is_parameter, is_symbolic
from wcgverify.prover.terms.factoring import common_factor

MAX_POINTS = 6
MAX_ROUNDS = 16
_SHORT = 100


class Consistent(Stuck):
    """The facts hold together at one point, if each monomial may take any value."""

    def __init__(self, goal: Goal, sample: Sample, model: Model[Monomial]) -> None:
        super().__init__(goal, "the facts hold together at a sample point")
        self._sample, self._model = sample, model

    def value(self, p: Poly) -> mpq:
        if not has_unknowns(p):
            return self._sample(p)
        parts = by_unknowns(p).items()
        return sum((self._sample(c) * self._guess(m) for m, c in parts), mpq(0))

    def _guess(self, monomial: Monomial) -> mpq:
        return self._model.values.get(monomial, mpq(not monomial))


def by_linear_program(goal: Goal, prover: Prover, own: Collection[Poly] | None = None) -> Proof:
    """Show 0 > 0. Given the claim's `own` facts, products of facts are taken as well."""
    context = goal.context
    columns = plain_columns(context)
    if own is not None:
        columns = with_products(columns, own, context)
    program = _Program(columns, context)
    points, pool = list(islice(_points(context), MAX_POINTS)), set(range(len(columns)))
    for _ in range(MAX_ROUNDS if points else 0):
        ray = _ray(goal, program, pool, points[0])
        try:
            return _by_ray(goal, prover, columns, ray, points[0])
        except Stuck as stuck:
            harder = counterexample(stuck.goal, real_multisets=False)
        points.append(points.pop(0))
        if harder and harder not in points and _fits(harder, context):
            points.insert(0, harder)
        for point in points:
            _ray(goal, program, set(range(len(columns))), point)
        # Steer away from this ray, by dropping one of its facts that no point needs.
        for j in sorted(ray.weights, reverse=True):
            if all(isinstance(program.solve(pool - {j}, point), Ray) for point in points):
                pool.remove(j)
                break
        if isinstance(program.solve(pool, points[0]), Model):
            pool = set(range(len(columns)))
    raise Stuck(goal)


class _Program:
    """The linear program of some of the columns at some point."""

    def __init__(self, columns: list[Column], context: Context) -> None:
        self._columns = columns
        self._positive = {m for column in columns for m in column.parts if is_positive(m, context)}
        self._numbers: dict[Sample, list[dict[Monomial, mpq]]] = {}
        self._rays: dict[Sample, list[Ray]] = {}

    def solve(self, pool: set[int], sample: Sample) -> Ray | Model[Monomial]:
        rays = self._rays.setdefault(sample, [])
        if ray := next((ray for ray in rays if ray.weights.keys() <= pool), None):
            return ray
        if sample not in self._numbers:
            parts = (column.parts.items() for column in self._columns)
            self._numbers[sample] = [{m: x for m, c in p if (x := sample(c))} for p in parts]
        numbers = [column if j in pool else {} for j, column in enumerate(self._numbers[sample])]
        strict = [column.strict and j in pool for j, column in enumerate(self._columns)]
        result = solve(numbers, strict, self._positive)
        rays += [result] if isinstance(result, Ray) else []
        return result


def _ray(goal: Goal, program: _Program, pool: set[int], sample: Sample) -> Ray:
    result = program.solve(pool, sample)
    if isinstance(result, Model):
        raise Consistent(goal, sample, result)
    return result


def _points(context: Context) -> Iterator[Sample]:
    return (sample for sample in samples(context.box, generic=True) if _fits(sample, context))


def _fits(sample: Sample, context: Context) -> bool:
    with suppress(OutOfRange):
        for x in (x for x in context.atoms.values() if is_parameter(x)):
            sample.value(x)
        return all(sample(p) >= 0 for p in context.facts if not has_unknowns(p))
    return False


def _by_ray(goal: Goal, prover: Prover, columns: list[Column], ray: Ray, sample: Sample) -> Proof:
    taken = [columns[j] for j in sorted(ray.weights)]
    totals: dict[Monomial, mpq] = {}
    for j, weight in sorted(ray.weights.items()):
        for m, c in columns[j].parts.items():
            totals[m] = totals.get(m, mpq(0)) + weight * sample(c)
    multipliers = _cancel(taken, [m for m, total in totals.items() if total == 0], sample)
    is_short = sum(m.size for m in multipliers) <= _SHORT
    signed = (Goal(goal.context, m, True) for m in _signed(multipliers, sample))
    if not (is_short and all(map(is_evident, signed))):
        multipliers = common_factor(multipliers)[1]
    pairs = list(zip(_signed(multipliers, sample), taken, strict=True))
    rest = -Poly.dot((m, column.poly) for m, column in pairs)
    terms = [(m, column.factors, column.strict) for m, column in pairs]
    terms += [
        (c, (Poly({m: 1}),), is_positive(m, goal.context)) for m, c in by_unknowns(rest).items()
    ]
    for multiplier, _, _ in terms:
        if not is_evident(need := Goal(goal.context, multiplier, False)) and counterexample(need):
            raise Stuck(need)
    sign = partial(_multiplier, prover=prover)
    products: list[Summand] = [[(m, sign), *((f, _fact) for f in fs)] for m, fs, _ in terms]
    leading = [i for i, (m, _, strict) in enumerate(terms) if strict and sample(m) > 0]
    orders = ([products[i], *products[:i], *products[i + 1 :]] for i in leading)
    return first(goal, (partial(by_products, terms=order) for order in orders))


def _multiplier(goal: Goal, prover: Prover) -> Proof:
    if is_symbolic(goal.poly):
        return by_estimates(goal, prover, by_subdivision)
    return by_subdivision(goal)


def _fact(goal: Goal) -> Proof:
    return first(goal, [known, leaf])


def _signed(multipliers: list[Poly], sample: Sample) -> list[Poly]:
    return multipliers if sample(multipliers[0]) > 0 else [-m for m in multipliers]


def _cancel(columns: list[Column], tight: list[Monomial], sample: Sample) -> list[Poly]:
    """Multipliers under which the tight monomials cancel, by elimination without fractions."""
    # A line holds the coefficients of the tight monomials, then the multipliers that made it.
    lines = [
        [column.parts.get(m, ZERO) for m in tight] + [ONE if c is column else ZERO for c in columns]
        for column in columns
    ]
    while len(lines) > 1:
        entries = [(line[i], j, i) for j, line in enumerate(lines) for i in range(len(tight))]
        pivots = [(p.size, j, i) for p, j, i in entries if p.terms and sample(p)]
        if not pivots:
            break
        _, j, i = min(pivots)
        pivot = lines.pop(j)
        lines = [_eliminate(line, pivot, i) if line[i].terms else line for line in lines]
    return lines[0][len(tight) :]


def _eliminate(line: list[Poly], pivot: list[Poly], i: int) -> list[Poly]:
    a, b = (ONE, ONE) if line[i] == -pivot[i] else (pivot[i], -line[i])
    new = [
        Poly.dot([(a, p), (b, q)]) if p.terms or q.terms else ZERO
        for p, q in zip(line, pivot, strict=True)
    ]
    common = gcd(*(int(c) for p in new for c in p.terms.values()))
    return new if common == 1 else [Poly({m: c // common for m, c in p.terms.items()}) for p in new]
