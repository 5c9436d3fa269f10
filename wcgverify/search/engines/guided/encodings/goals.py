"""One way to break a claim: conditions that together meet its hypotheses and deny its statement."""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from wcgverify.claims.claim import Claim
from wcgverify.claims.syntax import Node
from wcgverify.claims.vocabulary import FUNCTIONS, VARIABLES
from wcgverify.claims.wellformed import kind_of

_DENIED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
_COSTS = ("cost", "total", "phi", "copy_cost")
_LINEAR = frozenset({*_COSTS, *("h" + word for word in _COSTS), "coefficient_sum"})
_FREE_OF_COEFFICIENTS = frozenset({"N", "d", "W", "rho", "weight", *VARIABLES, *FUNCTIONS})


def _is_linear(node: Node) -> bool:
    """Whether the term is a linear form in the latencies' coefficients."""
    is_free = [arg.words() <= _FREE_OF_COEFFICIENTS for arg in node.args]
    if node.op in ("+", "-", "neg"):
        return all(map(_is_linear, node.args))
    if node.op == "*" and is_free[0]:
        return _is_linear(node.args[1])
    if node.op in ("*", "/"):
        return is_free[1] and _is_linear(node.args[0])
    return node.name in _LINEAR and all(is_free)


class Condition(NamedTuple):
    """`left < right`, `left <= right` or `left == right`; or a word that is `true` or `false`."""

    left: Node
    relation: str
    right: Node

    @property
    def is_numeric(self) -> bool:
        return kind_of(self.left) == "number"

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


def draw_goal(claim: Claim, random: Random) -> Goal:
    """One link of a chain at a time: a link that is always tight would hide the others' margins."""
    denials = list(_conditions(claim.statement_tree, random, wanted=False))
    numeric = [condition for condition in denials if condition.is_numeric]
    aim = random.choice(numeric or denials)
    given = _conditions(claim.given_tree, random, wanted=True) if claim.given_tree else ()
    return Goal(aim, (*given, *(condition for condition in denials if condition is not aim)))


def _conditions(node: Node, random: Random, *, wanted: bool) -> Iterator[Condition]:
    if node.op == "word":
        yield Condition(node, "true" if wanted else "false", node)
    elif node.op == "not":
        yield from _conditions(node.args[0], random, wanted=not wanted)
    elif node.op == "compare":
        links = range(len(node.relations))
        for link in links if wanted else [random.choice(links)]:
            relation = node.relations[link] if wanted else _DENIED[node.relations[link]]
            yield _oriented(node.args[link], relation, node.args[link + 1], random)
    else:
        parts = list(_operands(node, node.op))
        for part in parts if wanted == (node.op == "and") else [random.choice(parts)]:
            yield from _conditions(part, random, wanted=wanted)


def _operands(node: Node, op: str) -> Iterator[Node]:
    if node.op == op:
        for arg in node.args:
            yield from _operands(arg, op)
    else:
        yield node


def _oriented(left: Node, relation: str, right: Node, random: Random) -> Condition:
    if relation == "!=" and kind_of(left) == "number":
        relation = random.choice("<>")
    if relation in (">", ">="):
        return Condition(right, relation.replace(">", "<"), left)
    return Condition(left, relation, right)
