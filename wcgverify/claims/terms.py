"""The values of terms: syntax trees that stand for numbers, players, profiles or multisets."""

import operator
from collections.abc import Callable, Iterator, Sequence
from typing import Any
from weakref import WeakKeyDictionary

from gmpy2 import mpq

from wcgverify.claims import reals
from wcgverify.claims.case import Reading
from wcgverify.claims.reals import Enclosure, PastLimit, Real, Undefined, Unknown
from wcgverify.claims.syntax import Node
from wcgverify.claims.vocabulary import DOMAINS, FUNCTIONS, VARIABLES, WORDS
from wcgverify.model.numbers import Bounds, brief
from wcgverify.model.psi import Multiset

MAX_TERMS = 1_000_000
TOO_MANY_TERMS = f"sums, nested or not, are past the limit of {MAX_TERMS:,} terms"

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


def is_constant(node: Node) -> bool:
    return not node.free and node.words() <= FUNCTIONS.keys()


def elements(domain: Node, reading: Reading) -> Sequence[Any]:
    found = term(domain)(reading)
    return found.elements if domain.kind == "multiset" else found  # type: ignore[no-any-return]


def each(variable: Node, domain: Node, reading: Reading) -> Iterator[None]:
    """Give the variable each value of its domain in turn."""
    values, outer = elements(domain, reading), reading.terms
    if outer * len(values) > MAX_TERMS:
        raise PastLimit(TOO_MANY_TERMS)
    reading.terms *= len(values)
    try:
        for reading.bound[variable.name] in map(mpq, values) if domain.op == ".." else values:
            yield
    finally:
        reading.terms = outer
        reading.bound.pop(variable.name, None)


def _compile(node: Node) -> Term:
    if node.op == "over":
        return _once(_over(node)) if is_constant(node) else _over(node)
    if node.op == "bound":
        name = node.name
        return lambda reading: reading.bound[name]
    parts = list(map(term, node.args))
    if node.op == "number":
        value = node.value
        return lambda _: value
    if node.name in VARIABLES:
        return VARIABLES[node.name].value
    if node.op == "domain":
        return _call(DOMAINS[node.name].value, parts)
    if node.op == "word":
        return _call(WORDS[node.name].value, parts)
    if node.op == "set":
        return lambda reading: _multiset([part(reading) for part in parts])
    if node.op == "neg":
        return lambda reading: -parts[0](reading)
    left, right = parts
    if node.op == "..":
        return lambda reading: _range(left(reading), right(reading))
    if node.op == "^":
        return lambda reading: reals.power(left(reading), right(reading), reading.bits)
    operation = _OPERATIONS[node.op]
    return lambda reading: operation(left(reading), right(reading))


def _over(node: Node) -> Term:
    (variable, domain, body), name = node.args, node.name
    summand = term(body)

    def value(reading: Reading) -> Real:
        values = tuple([summand(reading) for _ in each(variable, domain, reading)])
        if name == "sum":
            return sum(values, mpq(0))
        if not values:
            raise Undefined(f"{name} over an empty domain")
        return reals.extreme(min if name == "min" else max, values)

    return value


def _once(constant: Term) -> Term:
    known: dict[int, Real] = {}

    def value(reading: Reading) -> Real:
        if reading.bits not in known:
            known[reading.bits] = constant(reading)
        return known[reading.bits]

    return value


def _range(first: Real, last: Real) -> range:
    m, n = (reals.integer(end, "an end of a range") for end in (first, last))
    if n - m >= MAX_TERMS:
        raise PastLimit(TOO_MANY_TERMS)
    return range(m, n + 1)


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
