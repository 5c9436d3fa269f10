"""A claim's denial in one frame, as a term that is positive where the claim fails."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import reduce
from typing import Any

import numpy as np
from gmpy2 import mpq

from wcgverify.bounds.lp import Floats
from wcgverify.claims.claim import Claim
from wcgverify.claims.syntax import Node
from wcgverify.claims.traversal import Arithmetic, Declined, Link, operands, operation
from wcgverify.claims.vocabulary import FUNCTIONS
from wcgverify.model.psi import Multiset
from wcgverify.search.engines.structural.frames import Frame, switched
from wcgverify.search.engines.structural.table import RowTable
from wcgverify.search.engines.structural.terms import (
    FALSE,
    TRUE,
    NotLinear,
    Piecewise,
    ShareTerm,
    TooLong,
    combined,
    compared,
    extreme,
)
from wcgverify.search.engines.structural.words import OF_FRAME, Count, LinearCosts
from wcgverify.search.instances.values import Value

Bindings = Mapping[str, Any]
"""The values of the bound variables."""

_MOST_WORK, _MOST_WORK_ON_A_FRAME = 100_000, 2_000
"""In nodes visited: a third of a second for a reading, and far less where hundreds are drawn."""
_ENTRIES_PER_NODE = 500  # Of a row. So the rows of a reading take at most 400 MB.
_ELEMENTS_PER_NODE = 4  # Of a domain, or of the recurrence of psi.
_HIGHEST_ORDER = 170  # Of psi: its factorial must be a float.
_FOLLOWED_POWERS = (1, 2, 3, 4)  # Of a term that depends on the shares.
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
}
_SETTLED = OF_FRAME.keys() | FUNCTIONS.keys() | {"weight", "players"}
_NO_SHARES = np.zeros(0)


def has_run(claim: Claim) -> bool:
    return claim.family == "run" or not claim.words.isdisjoint({"worst_steps1", "worst_steps2"})


def fits(claim: Claim, frame: Frame, *, breaks: bool = False) -> bool:
    """Whether the hypotheses hold, and if it `breaks` the statement fails, as far as the frame
    alone decides that."""
    reader = _frame_reader(frame)
    parts = [(part, True) for part in _conjuncts(claim.given_tree)]
    parts += [(claim.statement_tree, False)] * breaks
    return all(_may_be(reader, x, wanted=wanted) for x, wanted in parts if x.words() <= _SETTLED)


def allows_weight(claim: Claim, bound: mpq) -> bool:
    """Whether the hypotheses about W alone hold at this value."""
    reader = _frame_reader(Frame((1.0,), 1, 1, bound, declares_ceiling=True))
    parts = (x for x in _conjuncts(claim.given_tree) if x.words() - FUNCTIONS.keys() == {"W"})
    return all(_may_be(reader, part, wanted=True) for part in parts)


def _frame_reader(frame: Frame) -> "Reader":
    table = RowTable(frame, np.zeros((0, frame.players, 1), dtype=bool))
    return Reader(table, _NO_SHARES, None, _MOST_WORK_ON_A_FRAME)


def _may_be(reader: "Reader", node: Node, *, wanted: bool) -> bool:
    if not node.free <= reader.declared.keys():
        return True
    try:
        return bool(reader.truth(node, reader.declared, wanted=wanted) > 0)
    except Declined:
        return True


def _in_floats(value: Value) -> object:
    if value.variable.kind == "multiset":
        return tuple(map(float, value.magnitudes))
    return float(value.in_a_case)


def _conjuncts(node: Node | None) -> list[Node]:
    return list(operands(node, "and")) if node else []


def _summands(node: Node, sign: int) -> Iterator[tuple[Node, int]]:
    if node.op in ("+", "-"):
        yield from _summands(node.args[0], sign)
        yield from _summands(node.args[1], -sign if node.op == "-" else sign)
    else:
        yield node, sign


def _is_over_profiles(binder: Node) -> bool:
    return binder.args[0].kind == "profile"


def _asks_for_an_equilibrium(greater: ShareTerm, lesser: ShareTerm, *, is_strict: bool) -> bool:
    """Nearly every game has one, and to pin one down would only hinder the search."""
    if not (isinstance(greater, Count) and isinstance(lesser, float)):
        return False
    return lesser < 1 if is_strict else lesser <= 1


class Reader(Arithmetic[Bindings]):
    """`aim` is the comparison whose margin counts. The others need only be as they are wanted."""

    def __init__(
        self, table: RowTable, shares: Floats, aim: Node | None, most_work: float = _MOST_WORK
    ) -> None:
        self._table, self._shares, self._aim = table, shares, aim
        self._costs = [LinearCosts(table, shares, hatted=hatted) for hatted in (False, True)]
        self._known: dict[object, ShareTerm] = {}
        self._work_left = most_work
        self.visited = 0
        self.declared = {value.variable.key: _in_floats(value) for value in table.frame.values}

    def denial(self, claim: Claim) -> ShareTerm:
        """For any of the declared players, profiles and resources."""
        places: list[Bindings] = [self.declared]
        for variable in claim.declared:
            if variable.is_of_a_game:
                elements = self._elements(variable.domain, [])
                self._spend(len(places) * len(elements))
                places = [{**place, variable.key: x} for place in places for x in elements]
        return self.joined([self._denial_in(claim, place) for place in places], needs_all=False)

    def _denial_in(self, claim: Claim, place: Bindings) -> ShareTerm:
        parts = [self.truth(claim.statement_tree, place, wanted=False)]
        if claim.given_tree:
            parts.append(self.truth(claim.given_tree, place, wanted=True))
        if claim.algorithm:
            costs = self._costs[claim.algorithm == 1]
            parts.append(costs.follows_algorithm(to_the_end=claim.family == "run"))
        return extreme(-1, parts, self._shares)

    def _spend(self, work: float) -> None:
        self._work_left -= work
        if self._work_left < 0:
            raise TooLong

    def truth(self, node: Node, place: Bindings, *, wanted: bool = True) -> ShareTerm:
        """Positive where the node is as wanted."""
        self._spend(1)
        key = node, wanted, *[place[name] for name in node.free]
        if key not in self._known:
            self._known[key] = super().truth(node, place, wanted=wanted)
        return self._known[key]

    def value(self, node: Node, place: Bindings) -> Any:
        if node.op == "bound":
            return place[node.name]
        self.visited += 1
        self._spend(1)
        key = node, *[place[name] for name in node.free]
        found = self._table.rows.get(key, self._known.get(key))
        if found is None:
            try:
                found = super().value(node, place)
            except (ArithmeticError, ValueError):
                raise NotLinear from None
            if isinstance(found, np.ndarray):
                self._spend(len(found) / _ENTRIES_PER_NODE)
            # What does not depend on the shares serves every later reading of this table.
            (self._known if isinstance(found, Piecewise) else self._table.rows)[key] = found
        return found

    def number(self, value: mpq) -> float:
        return float(value)

    def chosen(self, node: Node, read: Callable[[Node], Any], place: Bindings) -> Any:
        """A truth outweighs any number, so the lesser of the two is the number if it holds."""
        condition, first, second = node.args
        holds = self.truth(condition, place)
        if isinstance(holds, float):
            return read(first if holds > 0 else second)
        if node.kind not in ("number", "truth"):
            raise NotLinear
        fails = self.truth(condition, place, wanted=False)
        ways = [holds, read(first)], [fails, read(second)]
        return extreme(1, [extreme(-1, way, self._shares) for way in ways], self._shares)

    def places(self, binder: Node, domain: str, args: list[Any], place: Bindings) -> list[Bindings]:
        elements = self._elements(domain, args)
        self._spend(len(elements) / _ELEMENTS_PER_NODE)
        return [{**place, binder.args[0].name: element} for element in elements]

    def _elements(self, domain: str, args: list[Any]) -> Sequence[Any]:
        table = self._table
        match domain, args:
            case "multiset", [elements]:
                return list(elements)
            case "..", [float(first), float(last)] if last - first <= _MOST_WORK:
                return [float(n) for n in range(round(first), round(last) + 1)]
            case "strategy", [player, profile]:
                return list(np.flatnonzero(table.uses(profile)[:, player]).tolist())
            case "profiles", _:
                return table.profiles
            case "players", _:
                return range(table.frame.players)
            case "resources", _:
                return range(len(table.kinds))
        raise NotLinear

    def gathered(
        self, binder: Node, terms: list[tuple[Bindings, ShareTerm]], place: Bindings
    ) -> ShareTerm:
        values = [term for _, term in terms]
        if binder.name == "sum":
            return self._sum(values)
        direction = 1 if binder.name == "max" else -1
        return extreme(direction, values, self._shares, is_over_profiles=_is_over_profiles(binder))

    def fact(self, value: ShareTerm, *, wanted: bool) -> ShareTerm:
        return value if wanted else -value

    def joined(
        self, parts: list[ShareTerm], *, needs_all: bool, is_over_profiles: bool = False
    ) -> ShareTerm:
        if not parts:
            return TRUE if needs_all else FALSE
        if len(parts) == 1:
            return parts[0]
        direction = -1 if needs_all else 1
        return extreme(direction, parts, self._shares, is_over_profiles=is_over_profiles)

    def quantified(
        self, binder: Node, parts: list[tuple[Bindings, ShareTerm]], *, needs_all: bool
    ) -> ShareTerm:
        truths = [truth for _, truth in parts]
        return self.joined(truths, needs_all=needs_all, is_over_profiles=_is_over_profiles(binder))

    def compared(self, link: Link, place: Bindings) -> ShareTerm:
        """A condition that no program can follow is left for exact arithmetic to judge."""
        relation = link.relation
        if not link.is_numeric:
            first, second = (self.value(side, place) for side in link.sides)
            return TRUE if (first == second) == (relation == "==") else FALSE
        try:
            left, right = self._balanced(*link.sides, place)
        except Declined as error:
            if link.chain is self._aim or isinstance(error, TooLong):
                raise
            return TRUE
        is_strict = relation in ("<", ">", "!=")
        is_aim = link.chain is self._aim and relation != "=="
        pairs = []  # The greater side first.
        if relation not in ("<", "<="):
            pairs.append((left, right))
        if relation not in (">", ">="):
            pairs.append((right, left))
        parts = [
            TRUE
            if not is_aim and _asks_for_an_equilibrium(*pair, is_strict=is_strict)
            else compared(*pair, self._shares, is_strict=is_strict, is_aim=is_aim)
            for pair in pairs
        ]
        return self.joined(parts, needs_all=not is_strict)

    def _balanced(self, left: Node, right: Node, place: Bindings) -> list[ShareTerm]:
        """With what is subtracted moved to the other side, the ratio of the sides tells more."""
        summands = [*_summands(left, 1), *_summands(right, -1)]
        return [
            self._sum([self.value(node, place) for node, sign in summands if sign == side])
            for side in (1, -1)
        ]

    def _sum(self, terms: list[ShareTerm]) -> ShareTerm:
        return reduce(lambda x, y: combined("+", x, y, self._shares), terms or [0.0])

    def applied(self, node: Node, args: list[Any], place: Bindings) -> Any:
        name, shares = operation(node), self._shares
        if name == "+":
            return self._sum(args)
        if name in ("-", "neg"):
            return self._sum([*args[:-1], combined("*", -1.0, args[-1], shares)])
        if name in ("*", "/"):
            return combined(name, args[0], args[1], shares)
        if name in ("min", "max"):
            return extreme(1 if name == "max" else -1, args, shares)
        if name == "^" and not isinstance(args[0], float) and isinstance(args[1], float):
            if args[1] not in _FOLLOWED_POWERS:
                raise NotLinear
            return reduce(lambda x, y: combined("*", x, y, shares), [args[0]] * int(args[1]))
        if any(isinstance(arg, np.ndarray | Piecewise) for arg in args):
            raise NotLinear
        if function := _OF_NUMBERS.get(name) or _OF_MULTISETS.get(name):
            return float(function(*args))
        return self._word(name, args)

    def _psi(self, order: float, elements: tuple[Any, ...]) -> float:
        if not 0 <= order <= _HIGHEST_ORDER:
            raise NotLinear
        self._spend(order * len(elements) / _ELEMENTS_PER_NODE)
        return float(Multiset(tuple(map(mpq, elements))).psi(round(order)))

    def _word(self, name: str, args: list[Any]) -> Any:
        table, frame = self._table, self._table.frame
        powers = np.arange(frame.degree + 1)
        if name in OF_FRAME:
            return OF_FRAME[name](frame)
        if name in ("+inf", "-inf"):
            return TRUE if name == "+inf" else FALSE
        if name == "set":
            return tuple(args)
        if name == "union":
            return args[0] + args[1]
        if name == "psi":
            return self._psi(*args)
        if name == "weight":
            return frame.weights[args[0]]
        if name == "index":
            return args[0] + 1.0
        if name == "uses":
            player, kind, profile = args
            return TRUE if table.kinds[kind, player, profile[player]] else FALSE
        if name == "switch":
            return switched(args[0], args[1], args[2][args[1]])
        if name == "users":
            uses = table.uses(args[1])[args[0]]
            return tuple(weight for weight, used in zip(frame.weights, uses, strict=True) if used)
        if name == "a":
            return table.polynomial(args[0], powers == args[1])
        if name == "latency":
            return table.polynomial(args[0], args[1] ** powers)
        if name.startswith("worst_steps"):
            return self._costs[name.endswith("1")].worst_steps()
        is_hatted = name.startswith("h")
        word = getattr(self._costs[is_hatted], name.removeprefix("h"), None)
        if word is None:
            raise NotLinear
        return word(*args)
