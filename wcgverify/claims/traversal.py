"""The one walk over a claim's tree, which every interpreter outside the kernel shares.

The walk knows the forms of the language: what is read, in which order, and under which binder. An
`Arithmetic` says only what numbers, words and comparisons are to it. This one counts the leaves of
a term without sums, and declines everything else:

    class Leaves(Arithmetic[None]):
        def number(self, value): return 1
        def applied(self, node, args, place): return sum(args) or 1
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, Generic, NamedTuple, TypeVar

from gmpy2 import mpq

from wcgverify.claims.reals import Unknown
from wcgverify.claims.syntax import Node

Place = TypeVar("Place")
"""Where a node is read. It gives the bound variables their values."""

_DENIED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


class Declined(Unknown):
    """An arithmetic lacks a word or a form, or finds it too costly. Another must judge it."""


class Link(NamedTuple):
    """One sign of a chain of comparisons, which is `wanted` to be true or to be false."""

    chain: Node
    position: int
    wanted: bool

    @property
    def sides(self) -> tuple[Node, Node]:
        return self.chain.args[self.position], self.chain.args[self.position + 1]

    @property
    def is_numeric(self) -> bool:
        return self.chain.args[0].kind == "number"

    @property
    def relation(self) -> str:
        """That which is wanted between the sides."""
        written = self.chain.relations[self.position]
        return written if self.wanted else _DENIED[written]

    @property
    def ways(self) -> list[tuple[Node, str, Node]]:
        """Any one of these makes it as wanted. Between numbers, they use `<`, `<=` and `==`."""
        (left, right), relation = self.sides, self.relation
        if relation == "!=" and self.is_numeric:
            return [(left, "<", right), (right, "<", left)]
        if relation in (">", ">="):
            return [(right, relation.replace(">", "<"), left)]
        return [(left, relation, right)]


def links(chain: Node, *, wanted: bool) -> list[Link]:
    return [Link(chain, position, wanted) for position in range(len(chain.relations))]


def operands(node: Node, op: str) -> Iterator[Node]:
    """Such as the three parts of `p and q and r`. Any other node is its own only part."""
    if node.op == op:
        for arg in node.args:
            yield from operands(arg, op)
    else:
        yield node


def asserted(node: Node) -> Iterator[Node]:
    """Its nodes, without the conditions that only choose a branch."""
    yield node
    for arg in node.args[1:] if node.op == "if" else node.args:
        yield from asserted(arg)


def operation(node: Node) -> str:
    """A word, a domain, `+ - * / ^`, `neg`, `..`, `set`, or `union` for a sum of multisets.

    Or `+inf` and `-inf`, for an element that a filter leaves out of a `min` and of a `max`.
    """
    if node.op == "+" and node.kind == "multiset":
        return "union"
    return node.name or node.op


class Arithmetic(Generic[Place]):
    """`value`, `truth` and `inside` are the walk; override them only to remember or to count.

    The other methods are the arithmetic. Each declines unless it is overridden.
    """

    def value(self, node: Node, place: Place) -> Any:
        """Of a term, or of a word that is true or false."""
        if node.value is not None:
            return self.number(node.value)
        if node.op == "bound":
            return self.variable(node, place)
        if node.op == "if":
            return self.chosen(node, lambda branch: self.value(branch, place), place)
        if node.op == "over":
            body = node.args[2]
            terms = [(inner, self.value(body, inner)) for inner in self.inside(node, place)]
            return self.gathered(node, terms, place)
        return self.applied(node, [self.value(arg, place) for arg in node.args], place)

    def truth(self, node: Node, place: Place, *, wanted: bool = True) -> Any:
        """Whether, or how nearly, the node is as wanted. `not` only changes what is wanted."""
        if node.op == "not":
            return self.truth(node.args[0], place, wanted=not wanted)
        if node.op == "compare":
            signs = [self.compared(link, place) for link in links(node, wanted=wanted)]
            return signs[0] if len(signs) == 1 else self.joined(signs, needs_all=wanted)
        if node.op in ("and", "or"):
            parts = [self.truth(arg, place, wanted=wanted) for arg in node.args]
            return self.joined(parts, needs_all=wanted == (node.op == "and"))
        if node.op == "if":
            return self.chosen(node, lambda branch: self.truth(branch, place, wanted=wanted), place)
        if node.op == "over":
            body, places = node.args[2], self.inside(node, place)
            parts = [(inner, self.truth(body, inner, wanted=wanted)) for inner in places]
            return self.quantified(node, parts, needs_all=wanted == (node.name == "all"))
        return self.fact(self.value(node, place), wanted=wanted)

    def inside(self, binder: Node, place: Place) -> Iterable[Place]:
        """The places in which the body of a sum or a quantifier is read."""
        domain = binder.args[1]
        if domain.kind == "multiset":
            return self.places(binder, "multiset", [self.value(domain, place)], place)
        args = [self.value(arg, place) for arg in domain.args]
        return self.places(binder, operation(domain), args, place)

    def number(self, value: mpq) -> Any:
        raise Declined

    def variable(self, node: Node, place: Place) -> Any:
        """A bound one."""
        raise Declined

    def applied(self, node: Node, args: list[Any], place: Place) -> Any:
        """The node's `operation`, on the values of its arguments."""
        raise Declined

    def chosen(self, node: Node, read: Callable[[Node], Any], place: Place) -> Any:
        """An `if`. `read` gives the value or the truth of a branch, which may have none if the
        condition is against it."""
        raise Declined

    def places(self, binder: Node, domain: str, args: list[Any], place: Place) -> Iterable[Place]:
        """Together they give the binder's variable each value of a domain, `..` or `multiset`."""
        raise Declined

    def gathered(self, binder: Node, terms: list[tuple[Place, Any]], place: Place) -> Any:
        """The `sum`, `min` or `max` of the body's values in those places."""
        raise Declined

    def compared(self, link: Link, place: Place) -> Any:
        raise Declined

    def fact(self, value: Any, *, wanted: bool) -> Any:
        """The truth of a word such as `symmetric`, from its value."""
        raise Declined

    def joined(self, parts: list[Any], *, needs_all: bool) -> Any:
        """All of these truths, or any. One that decides guards those after it."""
        raise Declined

    def quantified(self, binder: Node, parts: list[tuple[Place, Any]], *, needs_all: bool) -> Any:
        """All of the body's truths in those places, or any."""
        raise Declined
