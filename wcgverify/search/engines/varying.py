"""Exact changes to declared values: to meet hypotheses, to probe a tie, and to go far.

Next to a point of equality, a statement may fail by less than floats can see. Steps of every
scale, judged exactly, do see it. Nor can floats hold 700! or 10^500.
"""

from collections.abc import Iterator
from random import Random

from gmpy2 import mpq

from wcgverify.claims.case import Case, Reading
from wcgverify.claims.claim import Claim
from wcgverify.claims.edges import (
    LARGEST_ORDER,
    adjustable,
    cheaply,
    edge,
    orders,
    resized,
    size_of,
)
from wcgverify.claims.evaluate import Outcome
from wcgverify.claims.reals import Undefined
from wcgverify.claims.syntax import Node
from wcgverify.claims.terms import truth
from wcgverify.claims.traversal import operands
from wcgverify.claims.variables import Variable
from wcgverify.model.psi import Multiset
from wcgverify.search.judging.examiner import Examiner
from wcgverify.search.judging.judgement import outcome_of, slack_of

_ROUNDS = 3  # Meeting one hypothesis may break another.
_DECADES = (0, 1, 1, 2, 2, 3, 4, 6, 9, 14, 22, 40)  # By which a step is smaller than its start.
_DIRECTIONS = (-3, -2, -1, -1, 0, 0, 1, 1, 2, 3)
_ONTO_THE_EDGE = 0.25  # Claims are often tight there.
_TIE = mpq(1, 10**6)  # A slack below this is probed.
_FIRST_FAR, _MOST_DECADES = 8, 2_000  # Of an order or of a number of decades; and of the latter.
_TOWARDS_ZERO = 0.3  # Of the ventures of a real.


def meeting_hypotheses(claim: Claim, case: Case, random: Random) -> Case:
    """With values moved across the edges of the hypotheses that fail. Some may still fail."""
    parts = list(operands(claim.given_tree, "and")) if claim.given_tree else []
    parts = [part for part in parts if adjustable(claim, part)]
    for _ in range(_ROUNDS):
        earlier = case
        for part in parts:
            if not _holds(part, case):
                moved = _past_an_edge(claim, case, part, random)
                case = next((other for other in moved if _holds(part, other)), case)
        if case is earlier and all(_holds(part, case) for part in parts):
            break
    return case


def near_the_statements_edge(claim: Claim, case: Case, random: Random) -> Case:
    """Where some comparison of the statement changes its truth, or nearly does."""
    moved = next(_past_an_edge(claim, case, claim.statement_tree, random), case)
    return meeting_hypotheses(claim, moved, random)


def is_tie(outcome: Outcome) -> bool:
    slack = slack_of(outcome)
    return slack is not None and slack < _TIE


def probe(examiner: Examiner, case: Case, random: Random, steps: int) -> None:
    """Judge so many cases near this one."""
    claim = examiner.claim
    for _ in range(steps):
        scale, moved = mpq(1, 10 ** random.choice(_DECADES)), case
        for variable in claim.declared:
            if not variable.is_of_a_game:
                moved = _stepped(claim, moved, variable, scale, random)
        if moved.values != case.values:
            examiner.examine(meeting_hypotheses(claim, moved, random))


def venture(examiner: Examiner, case: Case, random: Random) -> None:
    """Take one variable ever further out, for as long as the claim applies and is cheap."""
    claim = examiner.claim
    variable = random.choice([x for x in claim.declared if not x.is_of_a_game])
    sign = -1 if size_of(variable, case) < 0 else 1
    for size in _far_sizes(claim, variable, random):
        moved = resized(claim, case, variable, sign * size)
        with cheaply():
            moved = meeting_hypotheses(claim, moved, random)
            outcome = outcome_of(claim, moved)
        if outcome and outcome.status in ("undecided", "not-applicable"):
            return
        examiner.examine(moved)


def _far_sizes(claim: Claim, variable: Variable, random: Random) -> Iterator[mpq]:
    """An order grows by factors. Of any other number, the decades do."""
    is_order = variable in orders(claim)
    is_tiny = variable.domain != "naturals" and random.random() < _TOWARDS_ZERO
    n, most = _FIRST_FAR, LARGEST_ORDER if is_order else _MOST_DECADES
    while n < most:
        n = min(random.randint(3 * n // 2, 3 * n), most)
        yield mpq(n) if is_order else mpq(10) ** (-n if is_tiny else n)


def _stepped(claim: Claim, case: Case, variable: Variable, scale: mpq, random: Random) -> Case:
    def step(x: mpq) -> mpq:
        unit = 1 if variable.domain == "naturals" else scale * (abs(x) or 1)
        return x + random.choice(_DIRECTIONS) * unit

    value = case.values[variable]
    if variable.kind == "multiset":
        return case.with_values({variable: Multiset(tuple(abs(step(x)) for x in value.elements))})
    return resized(claim, case, variable, step(value))


def _holds(node: Node, case: Case) -> bool:
    try:
        return bool(truth(node, Reading(case), []))
    except Undefined:
        return False


def _past_an_edge(claim: Claim, case: Case, tree: Node, random: Random) -> Iterator[Case]:
    """One variable beyond an edge of the tree: mirrored, ever nearer, and then on it."""
    choices = adjustable(claim, tree)
    if not choices:
        return
    sides, variable = random.choice(choices)
    there = edge(claim, case, sides, variable)
    if there is None:
        return
    way = there - size_of(variable, case) or mpq(random.choice((-1, 1)))
    decades = [0, *_DECADES][random.choice((0, random.randrange(len(_DECADES)))) :: 3]
    steps = [way / 10**n for n in decades]
    if variable.domain == "naturals":
        steps = [steps[0], mpq(1), mpq(-1)]
    steps.insert(0 if random.random() < _ONTO_THE_EDGE else len(steps), mpq(0))
    for step in steps:
        yield resized(claim, case, variable, there + step)
