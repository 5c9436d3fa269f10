"""One way to break a claim: conditions that together meet its hypotheses and deny its statement."""

from collections.abc import Iterator
from functools import lru_cache
from random import Random
from typing import NamedTuple

from wcgverify.claims.claim import Claim
from wcgverify.claims.syntax import Kind, Node
from wcgverify.claims.traversal import links, operands
from wcgverify.claims.vocabulary import DOMAINS, FUNCTIONS, VARIABLES

_STEERED_SHARE = 2 / 3  # Of goals: a third for each branch, and a third left free.
_COSTS = ("cost", "total", "phi", "copy_cost")
_LINEAR = frozenset({*_COSTS, *("h" + word for word in _COSTS), "coefficient_sum", "a", "latency"})
_FREE_OF_COEFFICIENTS = frozenset(
    {"N", "d", "W", "rho", "weight", "index", "users", "uses", "switch", "players"}
    | {*VARIABLES, *FUNCTIONS}
)


def _is_linear(node: Node) -> bool:
    """Whether the term is a linear form in the latencies' coefficients."""
    is_free = [arg.words() <= _FREE_OF_COEFFICIENTS for arg in node.args]
    if node.op == "over":
        _, domain, body = node.args
        is_fixed = domain.words() <= _FREE_OF_COEFFICIENTS | DOMAINS.keys()
        return node.name == "sum" and is_fixed and _is_linear(body)
    if node.op == "if":
        return is_free[0] and all(x.value == 0 or _is_linear(x) for x in node.args[1:])
    if node.op in ("+", "-", "neg"):
        return all(map(_is_linear, node.args))
    if node.op == "*" and is_free[0]:
        return _is_linear(node.args[1])
    if node.op in ("*", "/"):
        return is_free[1] and _is_linear(node.args[0])
    return node.name in _LINEAR and all(is_free)


def nodes_of(claim: Claim) -> Iterator[Node]:
    for tree in claim.trees:
        yield from tree.walk()


@lru_cache(maxsize=64)
def singles_out(claim: Claim, kind: Kind) -> bool:
    """Whether the claim tells equal players apart, or equal resources, so that none form groups."""
    sides = (node.args for node in nodes_of(claim) if node.op == "compare")
    is_compared = any(x.op == "bound" and x.kind == kind for args in sides for x in args)
    return is_compared or (kind == "player" and ("switch" in claim.words or claim.tells_order))


@lru_cache(maxsize=64)
def counts_resources(claim: Claim) -> bool:
    """Whether a binder can tell copies of a resource from one resource with a larger latency."""
    binders = (node for node in nodes_of(claim) if node.op == "over")
    return any(node.args[0].kind == "resource" and not _is_linear(node) for node in binders)


class Condition(NamedTuple):
    """`left < right`, `left <= right` or `left == right`; or a truth that is `true` or `false`."""

    left: Node
    relation: str
    right: Node

    @property
    def is_numeric(self) -> bool:
        return self.left.kind == "number"

    @property
    def is_linear(self) -> bool:
        return _is_linear(self.left) and _is_linear(self.right)


class Goal(NamedTuple):
    aim: Condition
    """The one whose margin is minimised."""
    constraints: tuple[Condition, ...]

    @property
    def conditions(self) -> tuple[Condition, ...]:
        return *self.constraints, self.aim

    def asks_for(self, word: str) -> bool:
        return any(x.relation == "true" and x.left.name == word for x in self.conditions)


def draw_goal(claim: Claim, random: Random) -> Goal:
    """One link of a chain at a time: a link that is always tight would hide the others' margins."""
    denials = list(_conditions(claim.statement_tree, random, wanted=False))
    numeric = [x for x in denials if x.is_numeric or x.left.op in ("over", "if")]
    aim = random.choice(numeric or denials)
    given = _conditions(claim.given_tree, random, wanted=True) if claim.given_tree else ()
    others = (condition for condition in denials if condition is not aim)
    return Goal(aim, (*given, *others, *_into_a_branch(claim, random)))


def _into_a_branch(claim: Claim, random: Random) -> Iterator[Condition]:
    """At times, conditions that settle one `if`. No margin leads into a narrow branch."""
    choices = (node.args[0] for node in nodes_of(claim) if node.op == "if")
    closed = [condition for condition in choices if condition.is_closed]
    if closed and random.random() < _STEERED_SHARE:
        yield from _conditions(random.choice(closed), random, wanted=random.choice((True, False)))


def _conditions(node: Node, random: Random, *, wanted: bool) -> Iterator[Condition]:
    """Where any one part would do, one is drawn."""
    if node.op == "not":
        yield from _conditions(node.args[0], random, wanted=not wanted)
    elif node.op in ("and", "or"):
        parts = list(operands(node, node.op))
        for part in parts if wanted == (node.op == "and") else [random.choice(parts)]:
            yield from _conditions(part, random, wanted=wanted)
    else:
        found = _ways(node, wanted=wanted)
        for ways in found if wanted else [random.choice(found)]:
            yield random.choice(ways) if len(ways) > 1 else ways[0]


def _ways(node: Node, *, wanted: bool) -> list[list[Condition]]:
    """For each sign of a comparison, the ways in which it can be as wanted."""
    if node.op != "compare":
        return [[Condition(node, "true" if wanted else "false", node)]]
    return [[Condition(*way) for way in link.ways] for link in links(node, wanted=wanted)]
