"""The value of a claim's text in one case."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, cmp_to_key, partial, reduce
from math import factorial
from typing import Any

from wcgverify.kernel import landscape, reals
from wcgverify.kernel.algorithms import Algorithm
from wcgverify.kernel.costs import ScaledCosts, State, common_denominator, horner, psi
from wcgverify.kernel.document import Malformed, Undecided, Undefined, bits, spend
from wcgverify.kernel.game import Game, Profile
from wcgverify.kernel.landscape import player_costs
from wcgverify.kernel.reals import MAX_ORDER, ONE, Real
from wcgverify.kernel.syntax import HATTED, TRUE, Node

MAX_FACTORIAL = 10_000
MAX_TERMS = 1_000_000
SIGNS = {"<": (-1,), "<=": (-1, 0), "==": (0,), "!=": (-1, 1), ">=": (0, 1), ">": (1,)}
"""The signs of left − right that satisfy each comparison."""

Words = dict[str, Callable[..., Any]]


class Case:
    """Values for the variables and, unless the scope has none, a game."""

    def __init__(self, variables: dict[str, Any], game: Game | None) -> None:
        self.variables = variables
        self.terms = 1
        """The product of the sizes of the domains around the node at hand."""
        self.words = _COMMON | (_game_words(game, lambda: self.variable("eps")) if game else {})

    def variable(self, name: str) -> Any:
        if name not in self.variables:
            raise Malformed("witness", f"the claim needs a value for {name}")
        return self.variables[name]

    def holds(self, node: Node) -> bool:
        if node.op in ("and", "or"):
            return (all if node.op == "and" else any)(map(self.holds, node.args))
        if node.op == "not":
            return not self.holds(node.args[0])
        if node.op != "compare":
            return bool(self.value(node))
        left = self.value(node.args[0])
        for sign, arg in zip(node.signs, node.args[1:], strict=True):
            right = self.value(arg)
            order = int(left != right) if arg.sort in "pe" else reals.compare(left, right)
            if order not in SIGNS[sign]:
                return False
            left = right
        return True

    def value(self, node: Node) -> Any:
        spend(2)
        if node.op == "number":
            return node.number
        if node.op == "over":
            return _COMBINE[node.signs[0]](self.terms_of(*node.args))
        if node.op == "if":
            condition, first, second = node.args
            return self.of_any_sort(first if self.holds(condition) else second)
        args = list(map(self.value, node.args))
        if node.op in ("sum", "product"):
            total = args[0]
            for sign, x in zip(node.signs, args[1:], strict=True):
                x = reals.negative(x) if sign == "-" else reals.power(x, -ONE) if sign == "/" else x
                total = reals.combine("+" if node.op == "sum" else "*", total, x)
            return total
        if node.op not in self.words:
            return self.variable(node.op)
        result = self.words[node.op](*args)
        return Fraction(result) if isinstance(result, int) else result

    def of_any_sort(self, node: Node) -> Any:
        return self.holds(node) if node.sort == "t" else self.value(node)

    def terms_of(self, variable: Node, domain: Node, body: Node, kept: Node = TRUE) -> list[Any]:
        """All that are kept are evaluated, so that the order of a domain never matters."""
        elements, outer, terms = self.value(domain), self.terms, []
        self.terms = _few(outer * len(elements))
        for element in elements:
            self.variables[variable.op] = Fraction(element) if variable.sort == "n" else element
            if self.holds(kept):
                terms.append(self.of_any_sort(body))
        self.terms = outer
        return terms


def _few(terms: int) -> int:
    if terms > MAX_TERMS:
        raise Undecided(f"nested sums have more than {MAX_TERMS:,} terms")
    return terms


def _range(first: Real, last: Real) -> range:
    m, n = _whole(first, None), _whole(last, None)
    return range(m, m + _few(max(n - m + 1, 0)))


def _rational(x: Real, least: int | None = None) -> Fraction:
    number = reals.rational(x)
    if number is None:
        raise Undecided("an argument is not known to be rational")
    if least is not None and number < least:
        raise Undefined(f"an argument is below {least}")
    return number


def _whole(x: Real, least: int | None, limit: int | None = None) -> int:
    number = _rational(x, least)
    if number.denominator != 1:
        raise Undefined("an argument is not a whole number")
    if limit is not None and number > limit:
        raise Undecided(f"an argument is above the limit of {limit:,}")
    return number.numerator


def _psi(order: Real, M: list[Fraction]) -> Fraction:
    n = _whole(order, 0, MAX_ORDER)
    size = n * (common_denominator(M).bit_length() + max(map(bits, M), default=0))
    spend(n * len(M) * (5 + size**2 // 4_000_000))
    return psi(n, M)


def _factorial(argument: Real) -> int:
    n = _whole(argument, 0, MAX_FACTORIAL)
    spend(n // 2)
    return factorial(n)


def _root(x: Real, order: Real) -> Real:
    if reals.compare(x, Fraction(0)) < 0:
        raise Undefined("a root of a negative number")
    return reals.power(x, ONE / _whole(order, 1, MAX_ORDER))


def _union(*parts: list[Fraction]) -> list[Fraction]:
    spend(sum(map(len, parts)) // 10)
    return [x for M in parts for x in M]


def _extreme(pick: Callable[..., Real], numbers: Sequence[Real]) -> Real:
    if not numbers:
        raise Undefined("the least or the greatest of no numbers")
    return pick(numbers, key=cmp_to_key(reals.compare))


_COMBINE: Words = {
    "sum": lambda terms: reduce(partial(reals.combine, "+"), [Fraction(0), *terms]),
    "min": partial(_extreme, min),
    "max": partial(_extreme, max),
    "all": all,
    "any": any,
}
_COMMON: Words = {
    "-": reals.negative,
    "^": lambda x, y: reals.power(x, _rational(y)),
    "{}": lambda *elements: [_rational(x, 0) for x in elements],
    "union": _union,
    "factorial": _factorial,
    "min": lambda *xs: _extreme(min, xs),
    "max": lambda *xs: _extreme(max, xs),
    "log": reals.log,
    "root": _root,
    "psi": _psi,
    "load": lambda M: _psi(ONE, M),
    "size": len,
    "least": _COMBINE["min"],
    "greatest": _COMBINE["max"],
    "floor": reals.floor,
    "ceil": lambda x: -reals.floor(reals.negative(x)),
    "..": _range,
}


def _game_words(game: Game, eps: Callable[[], Fraction]) -> Words:
    latencies, players, d, W = game.latencies, game.players, game.d, game.W
    N, E = len(players), sum(1 for latency in latencies if latency)
    positive = [a for latency in latencies for a in latency if a]
    A = max(positive) / min(positive)

    def scaled(c: Fraction) -> Real:
        return reals.combine("*", c * E * A * N**d, reals.power(W, Fraction(d + 1)))

    def peak_latency(x: Fraction) -> Fraction:
        spend(E * d * (5 + (d * bits(x)) ** 2 // 1_000_000))
        return max(horner(latency, x) for latency in latencies)

    def coefficient_sum(strategy: tuple[int, ...], n: int) -> Fraction:
        return sum((a for e in strategy for a in latencies[e][n:]), Fraction(0))

    def paid(links: Sequence[int]) -> list[int]:
        """The resources among the links: a free link is none."""
        spend(len(links) // 10)
        return [e for e in links if latencies[e]]

    def latency(e: int, x: Real) -> Real:
        value: Real = Fraction(0)
        for a in reversed(latencies[e]):
            value = reals.combine("+", reals.combine("*", value, x), a)
        return value

    def users(e: int, S: Profile) -> list[Fraction]:
        spend(N)
        return [player.weight for player, strategy in zip(players, S, strict=True) if e in strategy]

    def uses(u: int, e: int, S: Profile) -> bool:
        spend(len(S[u]) // 10)
        return e in S[u]

    words: Words = {
        "players": lambda: range(N),
        "resources": lambda: paid(range(len(latencies))),
        "all_profiles": cache(lambda: landscape.all_profiles(game)),
        "strategy": lambda u, S: paid(S[u]),
        "a": lambda e, j: dict(enumerate(latencies[e])).get(_whole(j, 0), 0),
        "latency": latency,
        "users": users,
        "uses": uses,
        "index": lambda u: u + 1,
        "switch": lambda S, u, T: landscape.moved(S, u, T[u]),
        "singleton": lambda: all(
            len(paid(s)) == 1 for u in range(N) for s in landscape.strategies(game, u)
        ),
        "N": lambda: N,
        "E": lambda: E,
        "d": lambda: d,
        "W": lambda: W,
        "a_min": lambda: min(positive),
        "a_max": lambda: max(positive),
        "A": lambda: A,
        "rho": lambda: game.rho,
        "mu": lambda: scaled(Fraction(factorial(d + 1))),
        "varpi": lambda: scaled(Fraction(d + 1)),
        "symmetric": lambda: (
            len({(frozenset(p.strategies), p.source, p.target) for p in players}) == 1
        ),
        "peak_latency": lambda x: peak_latency(_rational(x, 0)),
        "weight": lambda u: players[u].weight,
        "coefficient_sum": lambda u, S, n: coefficient_sum(S[u], _whole(n, 0)),
        "max_coefficient_sum": lambda u: max(
            coefficient_sum(s, 0) for s in landscape.strategies(game, u)
        ),
        "profiles": lambda: landscape.count_profiles(game),
        "worst_steps1": cache(lambda: landscape.worst_steps(Algorithm(game, 1, eps()))),
        "worst_steps2": cache(lambda: landscape.worst_steps(Algorithm(game, 2, eps()))),
    }
    hatted = _cost_words(ScaledCosts(game, True))
    return (
        words
        | _cost_words(ScaledCosts(game, False))
        | {f"h{word}": hatted[word] for word in HATTED}
    )


def _cost_words(costs: ScaledCosts) -> Words:
    game, states = costs.game, cache(lambda: landscape.all_states(costs))
    at: Callable[[Profile], State] = cache(lambda S: State(costs, S))

    def cost(units: int) -> Fraction:
        return Fraction(units, costs.unit)

    def latency(units: int) -> Fraction:
        return Fraction(units * costs.q, costs.unit)

    words: Words = {
        "cost": lambda u, S: cost(at(S).cost(u)),
        "total": lambda S: cost(sum(player_costs(at(S)))),
        "phi": lambda S: at(S).potential,
        "max_cost": lambda S: cost(max(player_costs(at(S)))),
        "best_cost": lambda u, S: cost(at(S).best_cost(u)),
        "worst_cost": lambda u, S: cost(
            max(at(S).cost_on(u, s) for s in landscape.strategies(game, u))
        ),
        "copy_cost": lambda v, S, u, T: cost(at(S).cost_on(v, T[u])),
        "factor": lambda S: at(S).factor(),
        "max_latency": lambda S: latency(max(at(S).latencies)),
        "least_latency": lambda u, S: latency(
            min(at(S).latencies[e] for e in S[u] if game.latencies[e])
        ),
        "worst_latency": lambda u, S: latency(
            max(at(S).latency_for(u, e) for s in landscape.strategies(game, u) for e in s)
        ),
        "c_max": lambda: cost(max(max(player_costs(S)) for S in states())),
        "phi_min": lambda: min(S.potential for S in states()),
        "equilibria": lambda: len(landscape.equilibria(states())),
        "best_factor": lambda: min(S.factor() for S in states()),
        "optimum": lambda: cost(min(sum(player_costs(S)) for S in states())),
        "price_of_anarchy": lambda: landscape.price(states(), max),
        "price_of_stability": lambda: landscape.price(states(), min),
        "best_potential_factor": lambda: landscape.best_potential_factor(states()),
    }
    return {word: cache(meaning) for word, meaning in words.items()}
