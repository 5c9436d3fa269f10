"""The values of terms: syntax trees that stand for numbers, players, profiles or multisets."""

import operator
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from gmpy2 import mpq

from wcgverify.claims import reals
from wcgverify.claims.case import Reading
from wcgverify.claims.reals import Enclosure, PastLimit, Real, Undefined, Unknown
from wcgverify.claims.syntax import Node
from wcgverify.claims.vocabulary import CONSTANTS, DOMAINS, FUNCTIONS, VARIABLES, WORDS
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
_OF_MULTISETS = {*FUNCTIONS, "M", "M2", "b"}
_OF_THE_GAME = {*FUNCTIONS, *CONSTANTS, "eps"}


def term(node: Node) -> Term:
    """The tree as a function, built once: an audit or a hunt evaluates it very many times."""
    compiled: Term | None = node.compiled.get("term")
    if compiled is None:
        compiled = _compile(node)
        if _is_worth_remembering(node):
            compiled = _remembering(compiled, node)
        node.compiled["term"] = compiled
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
        return _over(node)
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
    if node.op == "word" and node.name in FUNCTIONS:
        return _applied(FUNCTIONS[node.name].value, parts)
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


def _is_worth_remembering(node: Node) -> bool:
    """Constants of the game last a whole audit, and a multiset serves every order."""
    if not node.args or node.free or node.kind not in ("number", "multiset"):
        return False
    return node.words() <= (_OF_MULTISETS if node.kind == "multiset" else _OF_THE_GAME)


def _remembering(compute: Term, node: Node) -> Term:
    """The value is kept for as long as what it follows from stays the same."""
    reads = {name if name in VARIABLES else "setting" for name in node.words() - FUNCTIONS.keys()}
    inputs_of = operator.attrgetter("bits", *(f"case.{name}" for name in reads))
    last: tuple[object, Any] = None, None

    def value(reading: Reading) -> Any:
        nonlocal last
        known, inputs = last, inputs_of(reading)
        if known[0] != inputs:
            known = last = inputs, compute(reading)
        return known[1]

    return value


def _range(first: Real, last: Real) -> range:
    m, n = (reals.integer(end, "an end of a range") for end in (first, last))
    if n - m >= MAX_TERMS:
        raise PastLimit(TOO_MANY_TERMS)
    return range(m, n + 1)


def _applied(word: Callable[..., Any], parts: list[Term]) -> Term:
    match parts:
        case []:
            return word
        case [only]:
            return lambda reading: word(reading, only(reading))
        case [first, second]:
            return lambda reading: word(reading, first(reading), second(reading))
    return lambda reading: word(reading, *[part(reading) for part in parts])


def _call(word: Callable[..., Any], parts: list[Term]) -> Term:
    applied = _applied(word, parts)

    def value(reading: Reading) -> Any:
        found = applied(reading)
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
