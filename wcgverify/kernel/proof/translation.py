"""What a claim's text says about atoms, where d (or k) is a given number or an atom itself.

A term becomes a list of cases. Whatever the atoms stand for, the guard of some case holds, and the
term has the value of that case. The value None means that the term is undefined.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import pairwise, product
from math import prod
from typing import Any

from wcgverify.kernel import reals
from wcgverify.kernel.document import require, spend
from wcgverify.kernel.proof.binders import MAX_CONSTANT, Condition, atoms_within, indicator, summed
from wcgverify.kernel.proof.formulas import (
    ALWAYS,
    NEVER,
    Formula,
    Quotient,
    all_of,
    any_of,
    fact,
    guard,
    settled,
    zero,
)
from wcgverify.kernel.proof.polynomials import ONE, Atom, Poly
from wcgverify.kernel.proof.ranges import WHOLE, End, Range, evident
from wcgverify.kernel.proof.recurrences import Multiset, factorial, power, psi
from wcgverify.kernel.proof.summing import INDEX
from wcgverify.kernel.proof.texts import blended, counted, depth, mentioned, substitute, with_user
from wcgverify.kernel.semantics import SIGNS
from wcgverify.kernel.syntax import Node

Degree = int | Atom
Cases = list[tuple[Formula, Any]]
_UNDEFINED: Cases = [(ALWAYS, None)]
(_UNIT,) = fact(-Poly.of(Atom("W")) + 1)


def with_counts(given: Node, statement: Node, degree: Degree) -> tuple[Node, Node]:
    """A hypothesis is read only if those before it are true. After W ≤ 1, a load is a count."""
    parts = given.args if given.op == "and" else (given,)
    for n, part in enumerate(parts, 1):
        if INDEX not in mentioned(part) and _UNIT in outcome(part, True, degree):
            return Node("and", "t", (*parts[:n], *map(counted, parts[n:]))), counted(statement)
    return given, statement


@lru_cache(maxsize=20_000)
def outcome(node: Node, truth: bool | None, degree: Degree) -> Formula:
    """A formula that holds whenever the text is true, false or (for None) undefined."""
    if node.op == "not":
        return outcome(node.args[0], None if truth is None else not truth, degree)
    if node.op in ("and", "or"):
        goes_on = node.op == "and"
        parts = [outcome(arg, truth, degree) for arg in node.args]
        if truth is not None:
            return all_of(*parts) if truth == goes_on else any_of(*parts)
        passed = [outcome(arg, goes_on, degree) for arg in node.args]
        return any_of(*(all_of(*passed[:i], part) for i, part in enumerate(parts)))
    if node.op == "over":
        return _quantifier(node, truth, degree)
    if node.op == "if":
        condition, *branches = node.args
        undefined = outcome(condition, None, degree) if truth is None else NEVER
        taken = _taken(condition, branches, degree)
        return any_of(undefined, *(all_of(g, outcome(x, truth, degree)) for g, x in taken))
    if truth is None:
        return any_of(*(g for arg in node.args for g, x in values(arg, degree) if x is None))
    if node.op in ("symmetric", "singleton", "uses"):
        return _flag(Atom(node.op, *(sure(arg, degree) for arg in node.args)), truth)
    pairs = zip(node.signs, pairwise(node.args), strict=True)
    links = [_link(sign, left, right, truth, degree) for sign, (left, right) in pairs]
    return all_of(*links) if truth else any_of(*links)


def _taken(condition: Node, branches: list[Node], degree: Degree) -> list[tuple[Formula, Node]]:
    """The branches of an `if` that may be evaluated, each with what holds when it is."""
    guards = (settled(outcome(condition, truth, degree)) for truth in (True, False))
    return [(g, branch) for g, branch in zip(guards, branches, strict=True) if g != NEVER]


def _flag(atom: Atom, truth: bool) -> Formula:
    """The atom is 1 if its name is true, and 0 if not."""
    return fact(Poly.of(atom), strict=True) if truth else fact(-Poly.of(atom))


def _link(sign: str, left: Node, right: Node, truth: bool, degree: Degree) -> Formula:
    if left.sort in "pe":
        differ, names = (sign == "!=") == truth, sorted((sure(left, degree), sure(right, degree)))
        if names[0] == names[1]:
            return NEVER if differ else ALWAYS
        return _flag(Atom("differ", *names), differ)
    allowed = {order for order in (-1, 0, 1) if (order in SIGNS[sign]) == truth}
    options = []
    for (g, x), (h, y) in product(values(left, degree), values(right, degree)):
        if x is not None and y is not None:
            p = (x - y).above
            sides = [fact(p * order, strict=0 not in allowed) for order in sorted(allowed - {0})]
            options.append(all_of(g, h, any_of(*sides) if sides else zero(p)))
    return any_of(*options)


@lru_cache(maxsize=20_000)
def values(node: Node, degree: Degree) -> Cases:
    if node.op == "over":
        return _aggregate(node, degree)
    if node.op == "if":
        condition, *branches = node.args
        taken = _then(_taken(condition, branches, degree), lambda x: values(x, degree))
        undefined = outcome(condition, None, degree)
        return taken if undefined == NEVER else [*taken, (undefined, None)]
    if node.op == "blend":
        return [(ALWAYS, _blend(node, degree))]
    operands = [values(arg, degree) for arg in node.args]
    for i, sign in enumerate(node.signs, 1):
        if sign in "-/":
            operands[i] = _then(operands[i], _inverse if sign == "/" else _negative)
    spend(20 * prod(map(len, operands)))
    cases: Cases = [
        (all_of(*(g for g, _ in chosen)), None if any(x is None for _, x in chosen) else chosen)
        for chosen in product(*operands)
    ]
    return _then(cases, lambda chosen: _word(node, [x for _, x in chosen], degree))


def _then(cases: Cases, step: Callable[[Any], Cases]) -> Cases:
    """Apply a step that has cases of its own. What is undefined stays so."""
    found = [(all_of(g, h), y) for g, x in cases for h, y in (_UNDEFINED if x is None else step(x))]
    return [(g, y) for g, y in found if g != NEVER]


def _word(node: Node, args: list[Any], degree: Degree) -> Cases:
    if node.op in _PARTIAL:
        return _PARTIAL[node.op](*args)
    if node.op in ("price_of_anarchy", "price_of_stability"):
        return _if(Poly.of(Atom("equilibria")), True, Quotient.of(Atom(node.op)))
    return [(ALWAYS, _total(node, args, degree))]


def _total(node: Node, args: list[Any], degree: Degree) -> Quotient | Multiset | str:
    """The words that are always defined."""
    W, N, E, A, a_min = (Poly.of(Atom(word)) for word in ("W", "N", "E", "A", "a_min"))
    d = Poly.of(degree)

    def size_of_game() -> Quotient:
        return Quotient(E * A) * power(Quotient(N), d) * power(Quotient(W), d + 1)

    meanings: dict[str, Callable[[], Quotient | Multiset]] = {
        "number": lambda: Quotient.of(node.number),
        "d": lambda: Quotient.of(d),
        "k": lambda: Quotient.of(d),
        "rho": lambda: Quotient(W * 2 * (d + 1), (W * 2 + d + 1,)),
        "mu": lambda: factorial(d + 1) * size_of_game(),
        "varpi": lambda: Quotient(d + 1) * size_of_game(),
        "a_max": lambda: Quotient(A * a_min),
        "sum": lambda: reduce(Quotient.__add__, args),
        "product": lambda: reduce(Quotient.__mul__, args),
        "union": lambda: Multiset.union(*args),
        "users": lambda: Multiset((Atom("users", *args),)),
        "load": lambda: psi(ONE, args[0]),
        "size": lambda: Multiset.size(args[0]),
    }
    if node.op in meanings:
        return meanings[node.op]()
    if node.sort == "m":
        return Multiset((node.op,))
    if node.sort != "n":
        return Atom(node.op, *args) if args else node.op
    require(not node.op.startswith("$"), "a variable has no sign yet")
    return Quotient.of(node.op if isinstance(node.op, Atom) else Atom(node.op, *args))


def _listed(node: Node, degree: Degree) -> tuple[Node, ...] | None:
    """The body for each value of the variable, if the domain is a range between two numbers."""
    variable, domain, body = node.args
    ends = [sure(end, degree) for end in domain.args] if domain.op == ".." else []
    if not ends or any(end.above.atoms for end in ends):
        return None
    low, high = map(_constant, ends)
    require(low.denominator == high.denominator == 1, "an end of a range is not whole")
    numbers = (Node("number", "n", number=n) for n in range(int(low), int(high) + 1))
    spend((50 + 5 * len([*body.walk()])) * max(int(high - low), 0))
    return tuple(substitute(body, {variable.op: number}) for number in numbers)


def _bound(node: Node, degree: Degree) -> tuple[Atom, Any, Node]:
    """The variable, the domain, and the body with that variable. The body must have a value."""
    variable, domain, body = node.args
    kind = {"p": "#player", "e": "#resource", "s": "#profile", "n": "#element"}[variable.sort]
    if domain.op == "..":
        low, high = ends = [sure(end, degree) for end in domain.args]
        require(all(map(_is_whole, ends)), "an end of a range may not be whole")
        require(evident(low.above, False), "a range may start below 0")
        kind = "#positive" if evident(low.above, True) else "#whole"
    x = Atom(kind, depth(node))
    over = Atom("..", low.above, high.above) if domain.op == ".." else sure(domain, degree)
    body = substitute(body, {variable.op: Node(x, variable.sort)})
    if domain.op == "strategy":
        player, profile = domain.args
        body = with_user(body, player, Node("users", "m", (Node(x, "e"), profile)))
    return x, over, body


def sure(node: Node, degree: Degree) -> Any:
    """The value of a term that has just one case."""
    cases = values(node, degree)
    is_sure = len(cases) == 1 and cases[0][0] == ALWAYS and cases[0][1] is not None
    require(is_sure, "no rule covers a sum or an extreme whose terms have cases")
    return cases[0][1]


def _blend(node: Node, degree: Degree) -> Quotient:
    """An `if` as one term: each branch times what is 1 when it is taken, and 0 when it is not."""
    condition, first, second = node.args
    require(outcome(condition, None, degree) == NEVER, "a condition in a sum may be undefined")
    is_first = indicator(Condition(*(outcome(condition, t, degree) for t in (True, False))))
    x: Quotient = sure(first, degree)
    y: Quotient = sure(second, degree)
    return is_first * x + (Quotient(ONE) - is_first) * y


def _aggregate(node: Node, degree: Degree) -> Cases:
    require(len(node.args) == 3, "no rule covers an extreme with a filter")
    (kind,), terms = node.signs, _listed(node, degree)
    if terms is not None:
        first = (Node("number", "n"),) if kind == "sum" else ()
        signs = ("+",) * len(terms) if first else ()
        return values(Node(kind, "n", (*first, *terms), signs), degree)
    x, domain, body = _bound(node, degree)
    term = sure(blended(body), degree)
    if kind == "sum":
        return [(ALWAYS, summed(x, domain, term))]
    require(node.args[0].sort != "n", "an extreme may be of no numbers")
    require(evident(term.above, False), "an extreme may be negative")
    return [(ALWAYS, Quotient.of(Atom(kind, x, domain, term)))]


def _quantifier(node: Node, truth: bool | None, degree: Degree) -> Formula:
    """`any` is `not all not`. Every term is evaluated, so all must have a value."""
    is_all, terms = node.signs == ("all",), _listed(node, degree)
    x, domain, body = (
        _bound(node, degree) if terms is None else (None, None, Node("or", "t", terms))
    )
    for term in (body,) if terms is None else terms:
        require(outcome(term, None, degree) == NEVER, "a quantifier's body may be undefined")
    if truth is None:
        return NEVER
    if terms is not None:
        return outcome(Node("and" if is_all else "or", "t", terms), truth, degree)
    condition = Condition(outcome(body, is_all, degree), outcome(body, not is_all, degree))
    return _flag(Atom("all", x, domain, condition), truth == is_all)


def _if(p: Poly, strict: bool, value: Any) -> Cases:
    """The value if p ≥ 0, or p > 0 if strict; otherwise undefined."""
    return [(guard(p, strict), value), (guard(-p, not strict), None)]


def _constant(x: Quotient) -> Fraction:
    require(not x.factors and not x.above.atoms, "no rule covers this variable exponent or order")
    number = Fraction(x.above.constant)
    size = max(abs(number.numerator), number.denominator)
    require(size <= MAX_CONSTANT, f"an order or a range is past the limit of {MAX_CONSTANT:,}")
    return number


def _is_whole_variable(x: Quotient) -> bool:
    return bool(x.above.atoms) and _is_whole(x)


def _is_whole(x: Quotient) -> bool:
    """Whether x is a polynomial with whole coefficients in atoms that are whole."""
    atoms, coefficients = x.above.atoms, x.above.terms.values()
    is_whole = all(y.word in WHOLE for y in atoms) and all(c.denominator == 1 for c in coefficients)
    return is_whole and not x.factors


def _whole(x: Quotient, least: int, step: Callable[[Poly], Cases]) -> Cases:
    if _is_whole_variable(x):
        return _then(_if(x.above - least, False, x.above), step)
    n = _constant(x)
    return step(x.above) if n.denominator == 1 and n >= least else _UNDEFINED


def _rational(x: Quotient, value: Any) -> Cases:
    """The value of a word that needs x to be rational and not negative."""
    words = {atom.word for atom in atoms_within(x)}
    require(words.isdisjoint(("root", "log+", "log-")), "an argument may be irrational")
    return _if(x.above, False, value)


def _negative(x: Quotient) -> Cases:
    return [(ALWAYS, -x)]


def _inverse(x: Quotient) -> Cases:
    p = x.above
    if not p.atoms:
        return [(ALWAYS, Quotient(x.below * (1 / Fraction(p.constant))) if p.terms else None)]
    signs: Cases = [(guard(p * s, True), Quotient(x.below * s, (p * s,))) for s in (1, -1)]
    return [*signs, (all_of(guard(p), guard(-p)), None)]


def _root(x: Quotient, n: Poly) -> Cases:
    is_number = not x.factors and not x.above.atoms
    if n == ONE or (is_number and x.above.constant <= 0):
        return _if(x.above, False, x)
    r = Quotient.of(Atom("root", x, n))
    if is_number and not n.atoms:
        exact = reals.power(Fraction(x.above.constant), 1 / Fraction(n.constant))
        r = Quotient.of(exact) if isinstance(exact, Fraction) else r
    return _then(_if(x.above, False, r), lambda _: [(zero((power(r, n) - x).above), r)])


def _power(x: Quotient, exponent: Quotient) -> Cases:
    if _is_whole_variable(exponent):
        return _variable_power(x, exponent.above)
    n, order = _constant(exponent).as_integer_ratio()
    cases = _root(x, Poly.of(order)) if order > 1 else [(ALWAYS, x)]
    return _then(_then(cases, _inverse) if n < 0 else cases, lambda y: [(ALWAYS, y ** abs(n))])


def _variable_power(x: Quotient, n: Poly) -> Cases:
    """Where the base or the order is negative, nothing is said: it has any value, or none."""
    if evident(-n, False):
        return _then(_variable_power(x, -n), _inverse)
    negative = any_of(guard(-x.above, True), guard(-n, True))
    regular = all_of(guard(x.above), guard(n))
    return [(regular, power(x, n)), (negative, _signed("power", x, n)), (negative, None)]


def _signed(word: str, *args: object) -> Quotient:
    """A number as its positive part less its negative part, so that no atom is negative."""
    return Quotient.of(Atom(f"{word}+", *args)) - Quotient.of(Atom(f"{word}-", *args))


def _log(x: Quotient) -> Cases:
    return _if(x.above, True, Quotient.of(0) if x == Quotient(ONE) else _signed("log", x))


def _extreme(sign: int, *xs: Quotient) -> Cases:
    cases = [(all_of(*(guard((x - y).above * sign) for y in xs)), x) for x in xs]
    return next(([case] for case in cases if case[0] == ALWAYS), cases) or _UNDEFINED


def _extreme_element(word: str, sign: int, M: Multiset) -> Cases:
    if not M.names:
        return _extreme(sign, *M.elements)
    size, rest = Poly.of(Atom("size", M.names[0])), M.names[1:]
    own = Quotient.of(Atom(word, M.names[0]))
    cases: Cases = [(fact(size, True), (own, *M.elements)), (fact(-size), M.elements)]
    return _then(cases, lambda xs: _extreme_element(word, sign, Multiset(rest, xs)))


def _rounded(word: str, x: Quotient) -> Cases:
    """No atom is negative, so below 0 it is the opposite of −x, rounded the other way."""
    cases: Cases = []
    for sign, y, way in ((1, x, word), (-1, -x, "floor" if word == "ceil" else "ceil")):
        n = Quotient.of(Atom(way, y))
        gap = n - y if way == "ceil" else y - n
        is_near = all_of(fact(gap.above), fact((Quotient(ONE) - gap).above, True))
        cases.append((all_of(guard(y.above, sign < 0), is_near), n * Quotient.of(sign)))
    return cases


def _latency(e: str, x: Quotient, *known_users: Any) -> Cases:
    """On a player's own resources, the load is at least its weight: see `with_user`."""
    ranges = {}
    for player, users in zip(known_users[::2], known_users[1::2], strict=True):
        ranges[Atom("load", *users.names)] = Range(End(Poly.of(Atom("weight", player))))
        ranges[Atom("size", *users.names)] = Range(End(ONE))
    is_signed = evident(x.above, False, frozenset(ranges.items()))
    require(is_signed, "no rule covers a latency at a load that is not evidently ≥ 0")
    return [(ALWAYS, Quotient.of(Atom("latency", e, x)))]


def _braces(*xs: Quotient) -> Cases:
    cases: Cases = [(ALWAYS, Multiset((), xs))]
    for x in xs:
        cases = _then(cases, lambda M, x=x: _rational(x, M))  # type: ignore[misc]
    return cases


_PARTIAL: dict[str, Callable[..., Cases]] = {
    "-": _negative,
    "^": _power,
    "{}": _braces,
    "log": _log,
    "floor": lambda x: _rounded("floor", x),
    "ceil": lambda x: _rounded("ceil", x),
    "latency": _latency,
    "a": lambda e, x: _whole(x, 0, lambda n: [(ALWAYS, Quotient.of(Atom("a", e, n)))]),
    "root": lambda x, order: _whole(order, 1, lambda n: _root(x, n)),
    "min": lambda *xs: _extreme(-1, *xs),
    "max": lambda *xs: _extreme(1, *xs),
    "least": lambda M: _extreme_element("least", -1, M),
    "greatest": lambda M: _extreme_element("greatest", 1, M),
    "factorial": lambda x: _whole(x, 0, lambda n: [(ALWAYS, factorial(n))]),
    "psi": lambda x, M: _whole(x, 0, lambda n: [(ALWAYS, psi(n, M))]),
    "peak_latency": lambda x: _rational(x, Quotient.of(Atom("peak_latency", x))),
    "coefficient_sum": lambda u, S, x: _whole(
        x, 0, lambda n: [(ALWAYS, Quotient.of(Atom("coefficient_sum", u, S, n)))]
    ),
}
