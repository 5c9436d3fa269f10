"""From a candidate in floating point to exact cases that may be what it approximates."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from random import Random

from gmpy2 import mpq

from wcgverify.claims.case import Reading
from wcgverify.claims.claim import Claim
from wcgverify.claims.reals import Undefined, Unknown, middle
from wcgverify.claims.terms import term
from wcgverify.model.rationals import rounded, simplest_near
from wcgverify.search.engines.guided.encodings.goals import Condition, Goal
from wcgverify.search.engines.guided.floats.games import Array
from wcgverify.search.engines.guided.optimiser.objective import Objective
from wcgverify.search.engines.varying import probe
from wcgverify.search.instances.instance import (
    GameInstance,
    Instance,
    cases_of,
    judging_cost,
    numbers_of,
    thresholds,
    with_numbers,
)
from wcgverify.search.judging.examiner import Examiner

_FULL_PRECISION = 15  # The decimal digits of a float.
_DIGITS = (2, 4, 7, 11, _FULL_PRECISION)
_LARGE = 1_500  # A judging cost not worth many checks, or at tenfold one, unless floats see a find.
_NEARLY = mpq(1, 10**5)  # Sides this close are taken to be meant as equal.
_ON_A_THRESHOLD, _JUST_BELOW = mpq(1, 50), mpq(1, 10**30)  # As far as two digits move ε; a hair.
_CASES_TO_SOLVE, _NUMBERS_TO_SOLVE_FOR = 8, 12  # Each pair of them costs exact evaluations.
_PROBED_DIGITS, _PROBED_CASES, _STEPS_OF_A_PROBE = (2, 4), 2, 12  # Ties lie at short numbers.


def confirm(
    examiner: Examiner, objective: Objective, column: Array, *, thorough: bool, if_large: bool
) -> None:
    """Simple numbers come first: they make short witnesses, and exact ties where floats see one."""
    claim = examiner.claim
    seen: set[Instance] = set()
    for digits in _DIGITS if thorough else (_FULL_PRECISION,):
        try:
            instance = objective.instance(column, partial(_exact, digits=digits))
        except (OverflowError, ValueError):  # The candidate holds a number that is not finite.
            return
        if judging_cost(instance) > _LARGE * (1 if thorough else 10) and not if_large:
            return
        if not instance.is_valid:
            continue
        for variant in _variants(claim, objective.shape.goal, instance) if thorough else [instance]:
            if variant not in seen:
                seen.add(variant)
                examiner.examine_instance(variant)
        if instance.values and digits in _PROBED_DIGITS:
            for case in islice(cases_of(claim, instance), _PROBED_CASES):
                probe(examiner, case, Random(examiner.tally.cases), _STEPS_OF_A_PROBE)


def _exact(x: float, digits: int) -> mpq:
    value = mpq(*x.as_integer_ratio())
    return rounded(value, digits) if digits == _FULL_PRECISION else simplest_near(value, digits)


def _variants(claim: Claim, goal: Goal, instance: Instance) -> Iterator[Instance]:
    yield instance
    if isinstance(instance, GameInstance) and claim.algorithm:
        # Rounding may have moved a threshold past an ε that sat on it.
        for limit in thresholds(instance, claim.algorithm):
            if abs(limit - instance.eps) < min(limit, 1 - limit) * _ON_A_THRESHOLD:
                yield instance._replace(eps=limit)
                yield instance._replace(eps=limit - min(limit, 1 - limit) * _JUST_BELOW)
    equalities = [c for c in goal.conditions if c.is_numeric and c.relation in ("==", "<=")]
    if equalities:
        cases = sum(1 for _ in islice(cases_of(claim, instance), _CASES_TO_SOLVE))
        yield from (_solved(claim, equalities, instance, number) for number in range(cases))


def _solved(claim: Claim, conditions: list[Condition], instance: Instance, number: int) -> Instance:
    """With the conditions that nearly tie in the case of that number made to tie, where they can.

    The secant is exact for a number in which the sides are linear, such as a coefficient.
    """
    tied: list[Condition] = []
    for condition in conditions:
        difference, size = _difference(claim, condition, instance, number) or (mpq(1), mpq(1))
        if abs(difference) > _NEARLY * size:
            continue
        tied.append(condition)
        roots = _secants(claim, condition, instance, number, difference) if difference else ()
        for candidate in roots:
            found = [_difference(claim, other, candidate, number) for other in tied]
            if all(pair and not pair[0] for pair in found):
                instance = candidate
                break
    return instance


def _secants(
    claim: Claim, condition: Condition, instance: Instance, number: int, difference: mpq
) -> Iterator[Instance]:
    numbers = numbers_of(instance)
    places = {value: place for place, value in enumerate(numbers) if value}
    for value, place in islice(places.items(), _NUMBERS_TO_SOLVE_FOR):
        step = value / 10**9
        moved = with_numbers(instance, [*numbers[:place], value + step, *numbers[place + 1 :]])
        found = _difference(claim, condition, moved, number)
        if found and found[0] != difference:
            root = value + step * difference / (difference - found[0])
            yield with_numbers(instance, [*numbers[:place], root, *numbers[place + 1 :]])


def _difference(
    claim: Claim, condition: Condition, instance: Instance, number: int
) -> tuple[mpq, mpq] | None:
    """Between the sides, and the larger side; None if there is no such case or value."""
    cases = cases_of(claim, instance) if instance.is_valid else ()
    case = next(islice(cases, number, None), None)
    if case is None:
        return None
    try:
        left, right = (
            middle(term(side)(Reading(case))) for side in (condition.left, condition.right)
        )
    except (Undefined, Unknown):
        return None
    return left - right, max(abs(left), abs(right), mpq(0 if left and right else 1))
