"""Exact arithmetic. A tree becomes a function, once: an audit or a hunt calls it very often."""

import operator
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from gmpy2 import mpq

from wcgverify.claims import operations, reals, work
from wcgverify.claims.case import Reading
from wcgverify.claims.comparison import Comparison, tightest
from wcgverify.claims.reals import Enclosure, PastLimit, Real, Undefined, Unknown
from wcgverify.claims.syntax import Node
from wcgverify.claims.traversal import Arithmetic, Link, operation
from wcgverify.claims.variables import Variable
from wcgverify.claims.vocabulary import CONSTANTS, FUNCTIONS, VARIABLES, WORDS
from wcgverify.claims.work import SMALL_BYTES
from wcgverify.model.numbers import Bounds

Evaluator = Callable[[Reading], Any]
Test = Callable[[Reading, list[Comparison]], bool | None]
"""None if undecided. The comparisons of numbers met on the way are appended."""
Loop = Callable[[Reading], Iterator[None]]
"""Gives a binder's variable each value in turn."""

_PRECISIONS = _COARSE, _FINE, _FINEST = 80, 400, 8_000  # Bits of an enclosure.
STAYS_OPEN = "two sides are too close to tell apart within the limits on precision and work"
_MOST_COMPARISONS = 10_000  # That a quantifier keeps.
_BINARY: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": reals.divide,
}
_NEVER_BOUNDS: dict[str, Callable[..., Any]] = {
    "^": operations.power,
    "neg": operations.negative,
    "set": operations.multiset,
    "union": operations.union,
    "+inf": lambda _: None,  # `_extreme` passes over it.
    "-inf": lambda _: None,
    **{name: word.value for name, word in (VARIABLES | FUNCTIONS).items()},
}
_OF_MULTISETS = {*FUNCTIONS, "M", "M2", "b"}
_OF_THE_GAME = {*FUNCTIONS, *CONSTANTS, "eps"}


def term(node: Node) -> Evaluator:
    """That of a truth gives a `bool`, or raises `Unknown`."""
    compiled: Evaluator = node.compiled.get("term") or _EXACT.value(node, None)
    return compiled


def truth(node: Node, reading: Reading, comparisons: list[Comparison]) -> bool | None:
    """As a `Test`."""
    test: Test | None = node.compiled.get("truth")
    if test is None:
        test = node.compiled["truth"] = _EXACT.truth(node, None)
    return test(reading, comparisons)


def is_constant(node: Node) -> bool:
    return not node.free and node.words() <= FUNCTIONS.keys()


class _Exact(Arithmetic[Any]):
    """A value is an `Evaluator`, a truth is a `Test`, and the one place in a binder its `Loop`."""

    def value(self, node: Node, place: Loop | None) -> Any:
        if "term" not in node.compiled:
            if node.kind == "truth" and node.op != "word":
                compute = partial(_decided, self.truth(node, place), work.of_term(node))
            else:
                compute = super().value(node, place)
            is_kept = _is_worth_remembering(node)
            node.compiled["term"] = _remembering(compute, node) if is_kept else compute
        return node.compiled["term"]

    def number(self, value: mpq) -> Evaluator:
        return lambda _: value

    def variable(self, node: Node, place: Loop | None) -> Evaluator:
        if node.declared_in:
            declared = Variable(node.label, node.declared_in)
            return lambda reading: reading.case.values[declared]
        name = node.name
        return lambda reading: reading.bound[name]

    def applied(self, node: Node, args: list[Evaluator], place: Loop | None) -> Evaluator:
        name = operation(node)
        if name in _BINARY:
            return _binary(_BINARY[name], *args)
        if name in _NEVER_BOUNDS:
            return _called(_NEVER_BOUNDS[name], args)
        return _enclosing_bounds(_called(WORDS[name].value, args))

    def chosen(self, node: Node, read: Callable[[Node], Any], place: Loop | None) -> Any:
        condition = self.value(node.args[0], place)
        first, second = map(read, node.args[1:])
        if node.kind == "truth":
            return partial(_chosen_truth, condition, first, second)
        return lambda reading: (first if condition(reading) else second)(reading)

    def places(
        self, binder: Node, domain: str, args: list[Evaluator], place: Loop | None
    ) -> list[Loop]:
        name, price = binder.args[0].name, work.of_term(binder.args[2])
        elements = _called(operations.ELEMENTS[domain], args)
        return [lambda reading: reading.each(name, elements(reading), price)]

    def gathered(
        self, binder: Node, terms: list[tuple[Loop, Evaluator]], place: Loop | None
    ) -> Evaluator:
        ((loop, body),) = terms
        if binder.name == "sum":
            return partial(_sum, loop, body)
        return partial(_extreme, binder.name, loop, body)

    def compared(self, link: Link, place: Loop | None) -> Test:
        left, right = (self.value(side, place) for side in link.sides)
        if link.is_numeric:
            return _of_numbers(link, left, right)
        return self.fact(lambda r: left(r) == right(r), wanted=link.relation == "==")

    def fact(self, value: Evaluator, *, wanted: bool) -> Test:
        def test(reading: Reading, _: list[Comparison]) -> bool | None:
            try:
                return bool(value(reading)) == wanted
            except Unknown:
                return None

        return test

    def joined(self, parts: list[Test], *, needs_all: bool) -> Test:
        def test(reading: Reading, comparisons: list[Comparison]) -> bool | None:
            for part in parts:
                holds = part(reading, comparisons)
                if holds != needs_all:
                    return holds
            return needs_all

        return test

    def quantified(self, binder: Node, parts: list[tuple[Loop, Test]], *, needs_all: bool) -> Test:
        ((loop, body),) = parts
        return partial(_quantified, loop, body, needs_all)


_EXACT = _Exact()


def _binary(combine: Callable[[Any, Any], Any], left: Evaluator, right: Evaluator) -> Evaluator:
    def value(reading: Reading) -> Any:
        x, y = left(reading), right(reading)
        if x.__sizeof__() + y.__sizeof__() > SMALL_BYTES:  # Far quicker than counting bits.
            reading.spend(work.of_operation(x, y))
        return combine(x, y)

    return value


def _called(word: Callable[..., Any], parts: list[Evaluator]) -> Evaluator:
    match parts:
        case []:
            return word
        case [only]:
            return lambda reading: word(reading, only(reading))
        case [first, second]:
            return lambda reading: word(reading, first(reading), second(reading))
    return lambda reading: word(reading, *[part(reading) for part in parts])


def _enclosing_bounds(word: Evaluator) -> Evaluator:
    def value(reading: Reading) -> Any:
        found = word(reading)
        if type(found) is not Bounds:
            return found
        if not reading.allow_bounds:
            raise Unknown
        reading.used_bounds = True
        return Enclosure(*found)

    return value


def _decided(condition: Test, price: int, reading: Reading) -> bool:
    """It is paid for, since an open one is tried anew at each precision of each sign around it."""
    reading.spend(price)
    holds = condition(reading, [])
    if holds is None:
        raise Unknown
    return holds


def _chosen_truth(
    condition: Evaluator, first: Test, second: Test, reading: Reading, comparisons: list[Comparison]
) -> bool | None:
    try:
        branch = first if condition(reading) else second
    except Unknown:
        return None
    return branch(reading, comparisons)


def _sum(loop: Loop, summand: Evaluator, reading: Reading) -> Real:
    total: Real = mpq(0)
    for _ in loop(reading):
        x = summand(reading)
        if total.__sizeof__() + x.__sizeof__() > SMALL_BYTES:
            reading.spend(work.of_operation(total, x))
        total += x
    return total


def _extreme(name: str, loop: Loop, body: Evaluator, reading: Reading) -> Real:
    terms = [body(reading) for _ in loop(reading)]
    values = [x for x in terms if x is not None]
    if not terms:
        raise Undefined(f"{name} over an empty domain")
    if not values:
        raise Undefined(f"{name} over an empty domain: its filter leaves out every element")
    found: Real = FUNCTIONS[name].value(reading, *values)
    return found


def _quantified(
    loop: Loop, body: Test, needs_all: bool, reading: Reading, comparisons: list[Comparison]
) -> bool | None:
    """Every element is judged, so that their order never decides whether a value is undefined."""
    first: dict[bool | None, list[Comparison]] = {}
    everything: list[Comparison] = []
    try:
        for _ in loop(reading):
            met: list[Comparison] = []
            first.setdefault(body(reading, met), met)
            everything += met
            if len(everything) > _MOST_COMPARISONS:
                everything = [tightest(everything), everything[-1]]
    except Unknown:
        return None
    decisive = not needs_all
    comparisons += first.get(decisive, everything)
    if None in first:
        return None
    return decisive if decisive in first else needs_all


def _of_numbers(link: Link, left: Evaluator, right: Evaluator) -> Test:
    """Enclosures are made finer until they decide. On the way, algebra looks for a tie."""
    chain, position, wanted = link
    relation = chain.relations[position]

    def test(reading: Reading, comparisons: list[Comparison]) -> bool | None:
        comparison, outer_bits = None, reading.bits
        for reading.bits in _PRECISIONS:
            try:
                x, y = left(reading), right(reading)
                if x.__sizeof__() + y.__sizeof__() > SMALL_BYTES:
                    reading.spend(work.of_operation(x, y))
            except Unknown:
                continue
            except PastLimit:
                if reading.bits == _COARSE:
                    raise
                break  # Only the finer enclosure is too large.
            holds = reals.decide(x, relation, y)
            if holds is None and reading.bits == _FINE and _is_tie(link, reading):
                holds = relation in ("==", "<=", ">=")
            comparison = Comparison(chain, position, x, y, holds, dict(reading.bound))
            if holds is not None:
                break
        reading.bits = outer_bits
        if comparison is None:
            return None
        comparisons.append(comparison)
        return None if comparison.truth is None else comparison.truth == wanted

    return test


def _is_tie(link: Link, reading: Reading) -> bool:
    if reading.used_bounds:
        return False
    from wcgverify.claims.algebra import are_equal

    return are_equal(*link.sides, reading, term)


def _is_worth_remembering(node: Node) -> bool:
    """Constants of the game last a whole audit, and a multiset serves every order."""
    if not node.args or node.free or node.kind not in ("number", "multiset"):
        return False
    return node.words() <= (_OF_MULTISETS if node.kind == "multiset" else _OF_THE_GAME)


class _Remembered(NamedTuple):
    inputs: object
    value: Any
    work: int


def _remembering(compute: Evaluator, node: Node) -> Evaluator:
    """The value is kept for as long as what it follows from stays the same.

    Each evaluation pays for it once all the same, or they could pile up values without limit.
    """
    reads = {name if name in VARIABLES else "setting" for name in node.words() - FUNCTIONS.keys()}
    inputs_of = operator.attrgetter("bits", *(f"case.{name}" for name in reads))
    last = _Remembered(None, None, 0)
    payer: Reading | None = None

    def value(reading: Reading) -> Any:
        nonlocal last, payer
        known, inputs = last, inputs_of(reading)
        if known.inputs != inputs:
            before = reading.work
            known = last = _Remembered(inputs, compute(reading), reading.work - before)
            payer = reading
        elif known.work and payer is not reading:
            reading.spend(known.work)
            payer = reading
        return known.value

    return value
