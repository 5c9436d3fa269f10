"""The bounds that a claim about runs puts on `steps`, read off the form of its statement."""

from collections.abc import Iterable, Iterator

from wcgverify.claims.evaluate import Comparison
from wcgverify.claims.reals import Real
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


def step_bound(statement: Node, comparisons: Iterable[Comparison]) -> Real | None:
    """The value of the first of those terms that was evaluated."""
    ceilings = list(step_ceilings(statement))
    values = (
        value
        for comparison in comparisons
        for node, value in zip(comparison.nodes, (comparison.left, comparison.right), strict=True)
        if node in ceilings
    )
    return next(values, None)
