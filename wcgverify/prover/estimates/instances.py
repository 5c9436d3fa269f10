"""The instances of the base lemmas that speak of the atoms of an inequality."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import permutations, product
from math import isqrt
from typing import NamedTuple, TypeVar

from wcgverify.kernel.document import Rejected, Undecided, spend, work_limit
from wcgverify.kernel.proof.citations import cite
from wcgverify.kernel.proof.failures import FALSE, failures
from wcgverify.kernel.proof.formulas import Fact, Formula, Quotient
from wcgverify.kernel.proof.goals import Context, atoms_in
from wcgverify.kernel.proof.polynomials import ONE, ZERO, Atom, Poly
from wcgverify.kernel.proof.ranges import range_of
from wcgverify.kernel.proof.recurrences import Multiset
from wcgverify.kernel.proof.texts import mentioned
from wcgverify.kernel.syntax import Node
from wcgverify.prover.core.library import Citation, base_lemmas, theorems
from wcgverify.prover.sampling.points import Points
from wcgverify.prover.terms.atoms import SYMBOLIC, order_in
from wcgverify.prover.terms.factoring import factorisation
from wcgverify.prover.terms.text import value_text
from wcgverify.prover.terms.trees import NoText, Value

MAX_BASES = 7
_MAX_NEW = {"power": 1, "factorial": 1, "psi": 3}
"""How many symbolic atoms a lemma may bring in. A bound on Ψ̂ has a factorial and a power."""
_TRANSLATION = 300
"""The work that one instance is charged, whether or not it has been translated before."""

_DECLARED = re.compile(r"\$\w+")

_T = TypeVar("_T")
Binding = dict[str, Value]


class Instance(NamedTuple):
    """One of the options holds. They come from a citation, or from a choice of the context."""

    options: tuple[Formula, ...]
    citation: Citation | None = None
    choice: str = ""


class _Pools(NamedTuple):
    """The values that the variables of a lemma may take."""

    orders: list[Poly]
    least_orders: list[Poly]
    bases: list[Quotient]
    multisets: list[Multiset]


def instances(context: Context, atoms: frozenset[Atom], points: Points) -> Iterator[Instance]:
    least_orders = _least_orders(context, atoms)
    for name, binding, hypotheses in _candidates(atoms, least_orders):
        # The plain hypotheses are quick to test, which spares most translations.
        if name in context.theorems and all(points.meet(*fact) for fact in hypotheses):
            found = instance(context, name, binding)
            if found and _count_new(found, atoms) <= _MAX_NEW[_main_word(name)]:
                yield found


@lru_cache(maxsize=1024)
def _candidates(
    atoms: frozenset[Atom], least_orders: tuple[Poly, ...]
) -> list[tuple[str, Binding, list[Fact]]]:
    """A chain of estimates meets the same atoms again and again."""
    pools, words = _pools(atoms, least_orders), {x.word for x in atoms}
    return [
        (name, binding, _plain_hypotheses(name, binding))
        for name in base_lemmas()
        if _main_word(name) in words
        for binding in _bindings(name, pools)
        if _is_about(name, binding, atoms)
    ]


def _plain_hypotheses(name: str, binding: Binding) -> list[Fact]:
    values: dict[Atom, Poly] = {}
    for x, value in binding.items():
        if isinstance(value, Poly):
            values[Atom("natural", f"${x}")] = value
        elif isinstance(value, Quotient) and not value.factors:
            values[Atom("real", f"${x}")] = value.above
    plain = (fact for fact in _shape(name).hypotheses if fact.poly.atoms <= values.keys())
    return [Fact(p.substitute(values), strict) for p, strict in plain]


def _count_new(found: Instance, atoms: frozenset[Atom]) -> int:
    return len({x for x in atoms_in(found.options[-1]) if x.word in SYMBOLIC} - atoms)


def instance(context: Context, name: str, binding: Binding) -> Instance | None:
    spend(_TRANSLATION)
    try:
        where = tuple((x, _text(value)) for x, value in sorted(binding.items()))
    except NoText:
        return None
    # Another claim may declare the same name in another domain, or be in another case of its sign.
    declared = (x for _, text in where for x in _DECLARED.findall(text))
    meanings = tuple((context.variables.get(x), context.meanings.get(x)) for x in declared)
    key = (name, where, context.degree, meanings)
    if key not in _TRANSLATED:
        _TRANSLATED[key] = _translated(context, {"cite": name, "where": dict(where)})
    return _TRANSLATED[key]


_text = lru_cache(maxsize=4096)(value_text)
_TRANSLATED: dict[object, Instance | None] = {}


def _translated(context: Context, citation: Citation) -> Instance | None:
    try:
        with work_limit(1000 * _TRANSLATION):
            after = cite(replace(context, facts={}, choices={}, atoms={}), citation)
    except (Rejected, Undecided):
        return None
    facts = tuple(Fact(*item) for item in after.facts.items())
    if not after.choices:
        return Instance((facts,), citation)
    (label, choice), *more = after.choices.items()
    return None if more or facts else Instance(choice.options, citation, label)


@lru_cache(maxsize=256)
def _main_word(name: str) -> str:
    words = mentioned(theorems()[name].claim.statement)
    return next((word for word in ("psi", "factorial") if word in words), "power")


def _least_orders(context: Context, atoms: frozenset[Atom]) -> tuple[Poly, ...]:
    variables = sorted({v for x in atoms for v in order_in(x).atoms})
    lowest = (range_of(v, context.box).low for v in variables)
    least = (end.above for end in lowest if end.below == ONE and not end.above.atoms)
    return tuple(dict.fromkeys(least))


def _pools(atoms: frozenset[Atom], least_orders: tuple[Poly, ...]) -> _Pools:
    ordered = sorted(atoms)
    orders = [order_in(x) - i for x in ordered for i in range(1 + (order_in(x).constant > 0))]
    variables = sorted({v for order in orders for v in order.atoms})
    multisets = [x.args[1] for x in ordered if x.word == "psi"]
    bases = [x.args[0] for x in ordered if x.word == "power"]
    bases += [Quotient(ONE), *(Quotient(p) for base in bases for p in _parts(base))]
    return _Pools(
        _distinct([*orders, *map(Poly.of, variables)]),
        list(least_orders),
        _distinct(bases)[:MAX_BASES],
        _distinct(multisets),
    )


def _distinct(values: list[_T]) -> list[_T]:
    return list(dict.fromkeys(values))


def _parts(base: Quotient) -> list[Poly]:
    """The two sides of a quotient, the factors of a product, or the root of a square number."""
    if base.factors:
        return [base.above, base.below]
    constant, factors = factorisation(base.above)
    if not factors and isqrt(int(constant)) ** 2 == constant:
        return [Poly.of(isqrt(int(constant)))]
    return [Poly.of(abs(constant)), *(factor for factor, _ in factors)]


class _Shape(NamedTuple):
    """The variables of a lemma, by the way it uses them."""

    wholes: list[str]
    multisets: list[str]
    elements: list[str]
    bases: list[str]
    powers: list[tuple[str, set[str]]]
    """The base and the variables of the order, for each power of a plain variable."""
    hypotheses: list[Fact]


@lru_cache(maxsize=256)
def _shape(name: str) -> _Shape:
    claim = theorems()[name].claim
    domains, nodes = dict(sorted(claim.variables)), list(claim.statement.walk())

    def named(domain: str, *texts: Node) -> list[str]:
        return [x for x in domains if domains[x] == domain and f"${x}" in mentioned(*texts)]

    elements = named("reals", *(x for x in nodes if x.op == "{}"))
    raised = (x.args for x in nodes if x.op == "^" and not x.args[0].args)
    (met,) = failures(claim._replace(statement=FALSE), 0, {})
    return _Shape(
        named("naturals", *claim[1:3]),
        named("multisets", *claim[1:3]),
        elements,
        [x for x in named("reals", *claim[1:3]) if x not in elements],
        [(x, {*named("naturals", order)}) for base, order in raised for x in named("reals", base)],
        [Fact(*item) for item in met.facts.items()],
    )


def _bindings(name: str, pools: _Pools) -> Iterator[Binding]:
    shape = _shape(name)
    orders = pools.orders + (pools.least_orders if shape.wholes[1:] else [])
    splits = _distinct([x for M in pools.multisets for x in _splits(M, shape, pools)])
    for wholes, bases, split in product(
        product(orders, repeat=len(shape.wholes)),
        product(pools.bases, repeat=len(shape.bases)),
        splits if shape.multisets or shape.elements else [()],
    ):
        names = (*shape.wholes, *shape.bases, *shape.multisets, *shape.elements)
        yield dict(zip(names, (*wholes, *bases, *split), strict=True))


def _splits(M: Multiset, shape: _Shape, pools: _Pools) -> Iterator[tuple[Value, ...]]:
    """The ways to take elements out of M, and to share the rest among multiset variables.

    A lemma may compare an element of M with one of another multiset, so one may be any.
    """
    count, foreign = len(shape.elements), [x for other in pools.multisets for x in other.elements]
    for taken in (*permutations(M.elements, count), *permutations(M.elements, count - (count > 1))):
        members: list[str | Quotient] = [
            *M.names,
            *(Counter(M.elements) - Counter(taken)).elements(),
        ]
        for places in product(range(len(shape.multisets)), repeat=len(members)):
            parts = [
                _multiset([x for x, at in zip(members, places, strict=True) if at == i])
                for i in range(len(shape.multisets))
            ]
            if len(taken) == count:
                yield (*parts, *taken)
            for x in foreign if len(taken) < count else ():
                yield (*parts, *taken, x)
                yield (*parts, x, *taken)


def _multiset(members: list[str | Quotient]) -> Multiset:
    names = tuple(x for x in members if isinstance(x, str))
    return Multiset(names, tuple(x for x in members if isinstance(x, Quotient)))


def _is_about(name: str, binding: Binding, atoms: frozenset[Atom]) -> bool:
    """The powers that a lemma shares with the inequality must settle all its variables but one.

    A lemma on Ψ̂ or factorials must be at an order that they have there.
    """
    if (word := _main_word(name)) != "power":
        orders = {order_in(x).atoms for x in atoms if x.word == word}
        return any(isinstance(n, Poly) and n.atoms in orders for n in binding.values())
    shape, settled = _shape(name), set[str]()
    if len(shape.bases) == 2 and binding[shape.bases[0]] == binding[shape.bases[1]]:
        return False
    for x, wholes in shape.powers:
        if _power(binding[x], *(binding[n] for n in wholes)) in atoms:
            settled |= {x, *wholes}
    return len(binding) - len(settled) <= 1


@lru_cache(maxsize=4096)
def _power(base: Quotient, *orders: Poly) -> Atom:
    return Atom("power", base, sum(orders, ZERO))
