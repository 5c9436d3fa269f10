"""A claim's denial in one frame, as a term that is positive where the claim fails."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from typing import Any

import numpy as np
from gmpy2 import mpq

from wcgverify.bounds.lp import Floats
from wcgverify.claims.claim import Claim
from wcgverify.claims.syntax import Node
from wcgverify.claims.vocabulary import FUNCTIONS
from wcgverify.model.psi import Multiset
from wcgverify.search.engines.structural.frames import Frame, switched
from wcgverify.search.engines.structural.table import Table
from wcgverify.search.engines.structural.terms import (
    FALSE,
    TRUE,
    NotLinear,
    Piecewise,
    Term,
    combined,
    compared,
    extreme,
)
from wcgverify.search.engines.structural.words import OF_FRAME, Costs, Count

_MOST_NODES = 60_000  # That one reading visits: about a fifth of a second.
_DENIED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
_OF_NUMBERS: dict[str, Callable[..., Any]] = {
    "^": math.pow,
    "root": lambda x, n: math.pow(x, 1 / n),
    "log": math.log,
    "factorial": lambda n: math.gamma(n + 1),
    "floor": math.floor,
    "ceil": math.ceil,
}
_OF_MULTISETS: dict[str, Callable[..., Any]] = {
    "load": sum,
    "size": len,
    "least": min,
    "greatest": max,
    "psi": lambda k, elements: Multiset(tuple(map(mpq, elements))).psi(round(k)),
}
_SETTLED = OF_FRAME.keys() | FUNCTIONS.keys() | {"weight", "players"}
_NO_SHARES = np.zeros(0)


class TooLong(NotLinear):
    """The frame is too large for the claim's sums."""


def has_run(claim: Claim) -> bool:
    return claim.family == "run" or not claim.words.isdisjoint({"worst_steps1", "worst_steps2"})


def fits(claim: Claim, frame: Frame, *, breaks: bool = False) -> bool:
    """Whether the hypotheses hold, and if it `breaks` the statement fails, as far as the frame
    alone decides that."""
    reader = _frame_reader(frame)
    parts = [(part, True) for part in _conjuncts(claim.given_tree)]
    parts += [(claim.statement_tree, False)] * breaks
    return all(reader.truth(x, wanted=wanted) > 0 for x, wanted in parts if x.words() <= _SETTLED)


def allows_weight(claim: Claim, bound: mpq) -> bool:
    """Whether the hypotheses about W alone hold at this value."""
    reader = _frame_reader(Frame((1.0,), 1, 1, bound, declares_ceiling=True))
    parts = (x for x in _conjuncts(claim.given_tree) if x.words() - FUNCTIONS.keys() == {"W"})
    return all(reader.truth(part, wanted=True) > 0 for part in parts)


def _frame_reader(frame: Frame) -> "Reader":
    return Reader(Table(frame, np.zeros((0, frame.players, 1), dtype=bool)), _NO_SHARES, None)


def _conjuncts(node: Node | None) -> Iterator[Node]:
    if node and node.op == "and":
        for part in node.args:
            yield from _conjuncts(part)
    elif node:
        yield node


def _summands(node: Node, sign: int) -> Iterator[tuple[Node, int]]:
    if node.op in ("+", "-"):
        yield from _summands(node.args[0], sign)
        yield from _summands(node.args[1], -sign if node.op == "-" else sign)
    else:
        yield node, sign


def _asks_for_an_equilibrium(greater: Term, lesser: Term, *, is_strict: bool) -> bool:
    """Nearly every game has one, and to pin one down would only hinder the search."""
    if not (isinstance(greater, Count) and isinstance(lesser, float)):
        return False
    return lesser < 1 if is_strict else lesser <= 1


class Reader:
    """`aim` is the comparison whose margin counts. The others need only be as they are wanted."""

    def __init__(self, table: Table, shares: Floats, aim: Node | None) -> None:
        self._table, self._shares, self._aim = table, shares, aim
        self._costs = [Costs(table, shares, hatted=hatted) for hatted in (False, True)]
        self._bound: dict[str, Any] = {}
        self._known: dict[object, Term] = {}
        self.visited = 0

    def denial(self, claim: Claim) -> Term:
        parts = [self.truth(claim.statement_tree, wanted=False)]
        if claim.given_tree:
            parts.append(self.truth(claim.given_tree, wanted=True))
        if claim.algorithm:
            costs = self._costs[claim.algorithm == 1]
            parts.append(costs.follows_algorithm(to_the_end=claim.family == "run"))
        return extreme(-1, parts, self._shares)

    def truth(self, node: Node, *, wanted: bool) -> Term:
        """Positive where the node is as wanted."""
        key = node, wanted, *[self._bound[name] for name in node.free]
        if key not in self._known:
            self._known[key] = self._truth(node, wanted=wanted)
        return self._known[key]

    def _truth(self, node: Node, *, wanted: bool) -> Term:
        if node.op == "not":
            return self.truth(node.args[0], wanted=not wanted)
        if node.op == "word":
            return self.term(node) * (1 if wanted else -1)
        is_over_profiles = False
        if node.op == "compare":
            relations = (sign if wanted else _DENIED[sign] for sign in node.relations)
            parts = [self._link(node, link, relation) for link, relation in enumerate(relations)]
        elif node.op == "over":
            parts = [self.truth(node.args[2], wanted=wanted) for _ in self._each(node)]
            is_over_profiles = node.args[0].kind == "profile"
        else:
            parts = [self.truth(part, wanted=wanted) for part in node.args]
        needs_all = wanted != (node.op == "or" or node.name == "any")
        if len(parts) < 2:
            return parts[0] if parts else TRUE if needs_all else FALSE
        direction = -1 if needs_all else 1
        return extreme(direction, parts, self._shares, is_over_profiles=is_over_profiles)

    def _link(self, chain: Node, link: int, relation: str) -> Term:
        """A condition that no program can follow is left for exact arithmetic to judge."""
        nodes, shares = chain.args[link : link + 2], self._shares
        if nodes[0].kind != "number":
            is_same = self.term(nodes[0]) == self.term(nodes[1])
            return TRUE if is_same == (relation == "==") else FALSE
        try:
            left, right = self._balanced(*nodes)
        except NotLinear as error:
            if chain is self._aim or isinstance(error, TooLong):
                raise
            return TRUE
        is_strict = "=" not in relation or relation == "!="
        is_aim = chain is self._aim and relation != "=="
        orders = {"<": [(right, left)], ">": [(left, right)]}.get(
            relation[0], [(left, right), (right, left)]
        )
        parts = [
            TRUE
            if not is_aim and _asks_for_an_equilibrium(*pair, is_strict=is_strict)
            else compared(*pair, shares, is_strict=is_strict, is_aim=is_aim)
            for pair in orders
        ]
        return extreme(1 if is_strict else -1, parts, shares) if parts[1:] else parts[0]

    def _balanced(self, left: Node, right: Node) -> list[Term]:
        """With what is subtracted moved to the other side, the ratio of the sides tells more."""
        summands = [*_summands(left, 1), *_summands(right, -1)]
        return [
            self._sum([self.term(node) for node, sign in summands if sign == side])
            for side in (1, -1)
        ]

    def _sum(self, terms: list[Term]) -> Term:
        return reduce(lambda x, y: combined("+", x, y, self._shares), terms or [0.0])

    def _each(self, binder: Node) -> Iterator[None]:
        variable, domain, _ = binder.args
        for element in self._elements(domain):
            self._bound[variable.name] = element
            yield

    def _elements(self, domain: Node) -> Sequence[Any]:
        table = self._table
        if domain.kind == "multiset":
            return list(self.term(domain))
        args = [self.term(arg) for arg in domain.args]
        if domain.op == "..":
            if not all(isinstance(end, float) for end in args) or args[1] - args[0] > _MOST_NODES:
                raise NotLinear
            return [float(n) for n in range(round(args[0]), round(args[1]) + 1)]
        if domain.name == "strategy":
            return list(np.flatnonzero(table.uses(args[1])[:, args[0]]).tolist())
        if domain.name == "profiles":
            return table.profiles
        return range(table.frame.players if domain.name == "players" else len(table.kinds))

    def term(self, node: Node) -> Any:
        if node.op == "bound":
            return self._bound[node.name]
        self.visited += 1
        if self.visited > _MOST_NODES:
            raise TooLong
        key = node, *[self._bound[name] for name in node.free]
        found = self._table.rows.get(key, self._known.get(key))
        if found is None:
            try:
                found = self._evaluate(node)
            except (ArithmeticError, ValueError):
                raise NotLinear from None
            # What does not depend on the shares serves every later reading of this table.
            (self._known if isinstance(found, Piecewise) else self._table.rows)[key] = found
        return found

    def _evaluate(self, node: Node) -> Any:
        name, shares = node.name or node.op, self._shares
        if node.value is not None:
            return float(node.value)
        if node.op == "over":
            args = [self.term(node.args[2]) for _ in self._each(node)]
        else:
            args = [self.term(arg) for arg in node.args]
        if node.kind == "multiset" and node.op != "word":
            if node.op == "set" and not all(isinstance(arg, float) for arg in args):
                raise NotLinear
            return tuple(args) if node.op == "set" else args[0] + args[1]
        if name in ("sum", "+"):
            return self._sum(args)
        if name in ("-", "neg"):
            return self._sum([*args[:-1], combined("*", -1.0, args[-1], shares)])
        if name in ("*", "/"):
            return combined(name, args[0], args[1], shares)
        if name in ("min", "max"):
            is_over_profiles = node.op == "over" and node.args[0].kind == "profile"
            return extreme(
                1 if name == "max" else -1, args, shares, is_over_profiles=is_over_profiles
            )
        if name == "^" and not isinstance(args[0], float) and isinstance(args[1], float):
            if args[1] not in (1, 2, 3, 4):
                raise NotLinear
            return reduce(lambda x, y: combined("*", x, y, shares), [args[0]] * int(args[1]))
        if any(isinstance(arg, np.ndarray | Piecewise) for arg in args):
            raise NotLinear
        if function := _OF_NUMBERS.get(name) or _OF_MULTISETS.get(name):
            return float(function(*args))
        return self._word(name, args)

    def _word(self, name: str, args: list[Any]) -> Any:
        table, frame = self._table, self._table.frame
        powers = np.arange(frame.degree + 1)
        if name in OF_FRAME:
            return OF_FRAME[name](frame)
        if name == "weight":
            return frame.weights[args[0]]
        if name == "switch":
            return switched(args[0], args[1], args[2][args[1]])
        if name == "users":
            uses = table.uses(args[1])[args[0]]
            return tuple(weight for weight, used in zip(frame.weights, uses, strict=True) if used)
        if name in ("a", "latency"):
            return table.polynomial(
                args[0], powers == args[1] if name == "a" else args[1] ** powers
            )
        if name.startswith("worst_steps"):
            return self._costs[name.endswith("1")].worst_steps()
        is_hatted = name.startswith("h")
        word = getattr(self._costs[is_hatted], name[is_hatted:], None)
        if word is None:
            raise NotLinear
        return word(*args)
