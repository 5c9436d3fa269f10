"""The values of terms: syntax trees that stand for numbers, players, profiles or multisets."""

import operator
from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary

from wcgverify.claims import reals
from wcgverify.claims.case import Reading
from wcgverify.claims.reals import Enclosure, Real, Undefined, Unknown
from wcgverify.claims.syntax import Node
from wcgverify.claims.vocabulary import VARIABLES, WORDS
from wcgverify.model.numbers import Bounds, brief
from wcgverify.model.psi import Multiset

Term = Callable[[Reading], Any]

_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": reals.divide,
}
_COMPILED: WeakKeyDictionary[Node, Term] = WeakKeyDictionary()


def term(node: Node) -> Term:
    """The tree as a function, built once: an audit or a hunt evaluates it very many times."""
    compiled = _COMPILED.get(node)
    if compiled is None:
        compiled = _COMPILED[node] = _compile(node)
    return compiled


def _compile(node: Node) -> Term:
    parts = list(map(term, node.args))
    if node.op == "number":
        value = node.value
        return lambda _: value
    if node.name in VARIABLES:
        return VARIABLES[node.name].value
    if node.op == "word":
        return _call(WORDS[node.name].value, parts)
    if node.op == "set":
        return lambda reading: _multiset([part(reading) for part in parts])
    if node.op == "neg":
        return lambda reading: -parts[0](reading)
    left, right = parts
    if node.op == "^":
        return lambda reading: reals.power(left(reading), right(reading), reading.bits)
    operation = _OPERATIONS[node.op]
    return lambda reading: operation(left(reading), right(reading))


def _call(word: Callable[..., Any], parts: list[Term]) -> Term:
    def value(reading: Reading) -> Any:
        found = word(reading, *[part(reading) for part in parts]) if parts else word(reading)
        if type(found) is not Bounds:
            return found
        if not reading.allow_bounds:
            raise Unknown
        reading.used_bounds = True
        return Enclosure(*found)

    return value


def _multiset(values: list[Real]) -> Multiset:
    elements = tuple(reals.exact(value, "an element of a multiset") for value in values)
    if elements and min(elements) < 0:
        raise Undefined(f"a multiset holds no negative numbers, found {brief(min(elements))}")
    return Multiset(elements)
