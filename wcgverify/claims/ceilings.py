"""The bounds that a claim about runs puts on `steps`, read off the form of its statement."""

from collections.abc import Iterator
from itertools import chain

from wcgverify.claims.case import Case
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import Status, judge
from wcgverify.claims.reals import Real, Undefined
from wcgverify.claims.syntax import Node


def step_ceilings(node: Node) -> Iterator[Node]:
    """The terms that a statement asserts to be at least `steps`."""
    if node.op == "and":
        for part in node.args:
            yield from step_ceilings(part)
    for link, relation in enumerate(node.relations):
        left, right = node.args[link : link + 2]
        if relation in ("<", "<=") and left.name == "steps":
            yield right
        elif relation in (">", ">=") and right.name == "steps":
            yield left


def judge_steps(claim: Claim, case: Case, *, allow_bounds: bool) -> tuple[Status, Real | None]:
    """The status of the whole claim, and the value of the first ceiling that it evaluates."""
    try:
        outcome = judge(claim, case, allow_bounds=allow_bounds)
    except Undefined:
        return "undecided", None
    ceilings = list(step_ceilings(claim.statement_tree))
    sides = (zip(x.nodes, (x.left, x.right), strict=True) for x in outcome.comparisons)
    return outcome.status, next((x for node, x in chain(*sides) if node in ceilings), None)
