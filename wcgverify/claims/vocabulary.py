"""The words of the claim language: what each takes, in which scopes it exists, and its value."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any

import gmpy2
from gmpy2 import mpq

from wcgverify.claims import reals, work
from wcgverify.claims.case import Reading
from wcgverify.claims.reals import MAX_ORDER, Real, Undefined, Unknown, exact, integer, whole_number
from wcgverify.claims.syntax import Kind
from wcgverify.claims.whole_game import all_profiles, over_all_profiles, worst_steps
from wcgverify.model.game import Game
from wcgverify.model.numbers import Bounds, brief, horner
from wcgverify.model.psi import Multiset
from wcgverify.model.state import State

GAMELESS = ("numbers", "multiset")
_MULTISET, _RUN = ("multiset",), ("run1", "run2")
_MOVE = ("move", "pair", "step1", "step2", *_RUN)
_PROFILE = ("profile", *_MOVE)
_GAME = ("game", *_PROFILE)
SCOPES = (*GAMELESS, *_GAME)
MAX_FACTORIAL = 10_000
_USUAL_ORDERS: dict[Real, int] = {mpq(k): k for k in range(32)}
_PER_SWITCH, _COPIES_PER_UNIT = 100, 20  # Units of work; players and resources copied for one.
MOVING = frozenset({"S", "T", "u", "v"})
"""The variables that change within a run."""


@dataclass(frozen=True)
class Word:
    value: Callable[..., Any]
    """Of a `Reading` and the arguments. A `Bounds` is a one-sided estimate."""
    scopes: tuple[str, ...]
    takes: tuple[Kind, ...] = ()
    gives: Kind = "number"
    takes_more: bool = False
    """Any further numbers."""
    reads_epsilon: bool = False
    checks: Mapping[int, Callable[[Real], object]] = field(default_factory=dict)
    """By position: what refuses an argument. A constant one is checked as the claim is read."""


def _variable(name: str, scopes: tuple[str, ...], kind: Kind = "number") -> Word:
    return Word(attrgetter(f"case.{name}"), scopes, gives=kind, reads_epsilon=name == "eps")


def _constant(value: Callable[[Game], mpq | int]) -> Word:
    return Word(lambda reading: mpq(value(reading.case.game)), _GAME)


def _of_profile(side: str, name: str) -> Word:
    read = attrgetter(f"{side}.{name}")
    return Word(lambda _, state: read(state), _GAME, ("profile",))


def _of_player(side: str, name: str) -> Word:
    read = attrgetter(f"{side}.{name}")
    return Word(lambda _, player, state: read(state)(player), _GAME, ("player", "profile"))


def _copy_cost(side: str) -> Word:
    def value(_: Reading, copier: int, state: State, model: int, other: State) -> mpq:
        costs = state.costs(hatted=side == "hatted")
        return costs.as_cost(copier, costs.price_of(copier, other.profile[model]))

    return Word(value, _GAME, ("player", "profile", "player", "profile"))


def _plain_and_hatted() -> Iterator[tuple[str, Word]]:
    for prefix, side in ("", "plain"), ("h", "hatted"):
        yield prefix + "phi", _of_profile(side, "potential")
        yield prefix + "copy_cost", _copy_cost(side)
        for name in "total", "max_cost", "factor", "max_latency":
            yield prefix + name, _of_profile(side, name)
        for name in "cost", "best_cost", "worst_cost", "least_latency", "worst_latency":
            yield prefix + name, _of_player(side, name)


def _order_of_root(order: Real) -> int:
    return whole_number(order, "the order of a root", 1, MAX_ORDER)


def _order_of_psi(order: Real) -> int:
    return whole_number(order, "the order of psi", 0, MAX_ORDER)


def _lowest_degree(degree: Real) -> int:
    return whole_number(degree, "a degree", 0, MAX_ORDER)


def _degree(degree: Real) -> int:
    j = integer(degree, "a degree")
    if j < 0:
        raise Undefined(f"a degree must not be negative, found {brief(mpq(j))}")
    return j


def _load(load: Real) -> mpq:
    x = exact(load, "a load")
    if x < 0:
        raise Undefined(f"a load must not be negative, found {brief(x)}")
    return x


def _factorial(reading: Reading, argument: Real) -> mpq:
    n = whole_number(argument, "the argument of factorial", 0, MAX_FACTORIAL)
    reading.spend(n + work.of_product(n * n.bit_length()))
    return mpq(gmpy2.fac(n))


def _log(reading: Reading, x: Real) -> Real:
    reading.spend(work.of_logarithm(x, reading.bits))
    return reals.log(x, reading.bits)


def _root(reading: Reading, x: Real, order: Real) -> Real:
    n = _order_of_root(order)
    reading.spend(work.of_root(x, n, reading.bits))
    return reals.root(x, n, reading.bits)


def _psi(reading: Reading, order: Real, multiset: Multiset) -> mpq:
    k = _USUAL_ORDERS.get(order) or _order_of_psi(order)
    if k >= len(multiset.table):
        reading.spend(work.of_psi(k, multiset.elements))
    return multiset.psi(k)


def _extreme(pick: Callable[[list[mpq]], mpq]) -> Word:
    def value(reading: Reading, *values: Real) -> Real:
        reading.spend(work.of_ordering(values))
        return reals.extreme(pick, values)

    return Word(value, SCOPES, ("number", "number"), takes_more=True)


def _rounded(direction: Callable[[Any], Any]) -> Word:
    def value(reading: Reading, x: Real) -> Real:
        reading.spend(work.of_product(work.size(x)))
        return reals.rounded(direction, x)

    return Word(value, SCOPES, ("number",))


def _element(pick: Callable[[tuple[mpq, ...]], mpq]) -> Word:
    def value(reading: Reading, multiset: Multiset) -> mpq:
        if not multiset.elements:
            raise Undefined("an empty multiset has no least or greatest element")
        reading.spend(work.of_ordering(multiset.elements))
        return pick(multiset.elements)

    return Word(value, SCOPES, ("multiset",))


def _peak_latency(reading: Reading, load: Real) -> mpq:
    x, latencies = _load(load), reading.case.game.latencies
    reading.spend(len(latencies) * work.of_polynomial(reading.case.game.degree, x))
    return max(horner(latency, x) for latency in latencies)


def _coefficient_sum(_: Reading, player: int, state: State, lowest: Real) -> mpq:
    return state.game.coefficient_sum(state.profile[player], _lowest_degree(lowest))


def _max_coefficient_sum(reading: Reading, player: int) -> mpq | Bounds:
    return reading.case.game.max_coefficient_sums[player]


def _coefficient(reading: Reading, resource: int, degree: Real) -> mpq:
    latency, j = reading.case.game.latencies[resource], _degree(degree)
    return latency[j] if j < len(latency) else mpq(0)


def _latency(reading: Reading, resource: int, load: Real) -> Real:
    coefficients = reading.case.game.latencies[resource]
    reading.spend(work.of_polynomial(len(coefficients), load))
    value: Real = mpq(0)
    for coefficient in reversed(coefficients):
        value = value * load + coefficient
    return value


def _switch(reading: Reading, state: State, player: int, other: State) -> State:
    copied = len(state.profile) + len(state.game.resources)
    reading.spend(_PER_SWITCH + copied // _COPIES_PER_UNIT)
    return state.after(player, other.profile[player])


def _strategy(reading: Reading, player: int, state: State) -> list[int]:
    return reading.case.game.resources_of(state.profile[player])


def _uses(reading: Reading, player: int, resource: int, state: State) -> bool:
    strategy = state.profile[player]
    reading.spend(len(strategy) // _COPIES_PER_UNIT)
    return resource in strategy


def _is_singleton(reading: Reading) -> bool:
    game = reading.case.game
    if game.network:
        raise Unknown
    return all(len(game.resources_of(s)) == 1 for options in game.strategies for s in options)


_WHOLE_GAME = (
    "c_max", "hc_max", "phi_min", "hphi_min", "profiles", "equilibria", "best_factor", "optimum",
    "price_of_anarchy", "price_of_stability", "best_potential_factor",
)  # fmt: skip
OVER_ALL_PROFILES: dict[str, Word] = {
    **{name: Word(over_all_profiles(name), _GAME) for name in _WHOLE_GAME},
    **{f"worst_steps{n}": Word(worst_steps(n), _GAME, reads_epsilon=True) for n in (1, 2)},
}

VARIABLES: dict[str, Word] = {
    "M": _variable("M", _MULTISET, "multiset"),
    "M2": _variable("M2", _MULTISET, "multiset"),
    "k": Word(lambda reading: mpq(reading.case.k), _MULTISET),
    "b": _variable("b", _MULTISET),
    "eps": _variable("eps", _GAME),
    "S": _variable("S", _PROFILE, "profile"),
    "T": _variable("T", _MOVE, "profile"),
    "u": _variable("u", _PROFILE, "player"),
    "v": _variable("v", _PROFILE, "player"),
    "steps": Word(lambda reading: mpq(len(reading.case.moves)), _RUN),
}

FUNCTIONS: dict[str, Word] = {
    "factorial": Word(_factorial, SCOPES, ("number",)),
    "min": _extreme(min),
    "max": _extreme(max),
    "log": Word(_log, SCOPES, ("number",)),
    "root": Word(
        _root, SCOPES, ("number", "number"), checks={0: reals.radicand, 1: _order_of_root}
    ),
    "psi": Word(_psi, SCOPES, ("number", "multiset"), checks={0: _order_of_psi}),
    "load": Word(lambda _, m: m.load, SCOPES, ("multiset",)),
    "size": Word(lambda _, m: mpq(len(m.elements)), SCOPES, ("multiset",)),
    "least": _element(min),
    "greatest": _element(max),
    "floor": _rounded(math.floor),
    "ceil": _rounded(math.ceil),
}
"""Their values follow from their arguments alone."""

CONSTANTS: dict[str, Word] = {
    "N": _constant(lambda game: len(game.players)),
    "E": _constant(lambda game: len(game.resources)),
    "d": _constant(lambda game: game.degree),
    "W": _constant(lambda game: game.max_weight),
    "A": _constant(lambda game: game.a_max / game.a_min),
    **{name: _constant(attrgetter(name)) for name in ("a_min", "a_max", "rho", "mu", "varpi")},
    "symmetric": Word(attrgetter("case.game.symmetric"), _GAME, gives="truth"),
    "peak_latency": Word(_peak_latency, _GAME, ("number",), checks={0: _load}),
}
"""Their values follow from the game, and are never mere bounds."""

WORDS: dict[str, Word] = {
    **VARIABLES,
    **FUNCTIONS,
    **CONSTANTS,
    "weight": Word(lambda reading, u: reading.case.game.weights[u], _GAME, ("player",)),
    "coefficient_sum": Word(
        _coefficient_sum, _GAME, ("player", "profile", "number"), checks={2: _lowest_degree}
    ),
    "max_coefficient_sum": Word(_max_coefficient_sum, _GAME, ("player",)),
    "a": Word(_coefficient, _GAME, ("resource", "number"), checks={1: _degree}),
    "latency": Word(_latency, _GAME, ("resource", "number")),
    "users": Word(lambda _, e, state: state.users[e], _GAME, ("resource", "profile"), "multiset"),
    "uses": Word(_uses, _GAME, ("player", "resource", "profile"), "truth"),
    "index": Word(lambda _, u: mpq(u + 1), _GAME, ("player",)),
    "switch": Word(_switch, _GAME, ("profile", "player", "profile"), "profile"),
    "singleton": Word(_is_singleton, _GAME, gives="truth"),
    **dict(_plain_and_hatted()),
    **OVER_ALL_PROFILES,
}

DOMAINS: dict[str, Word] = {
    "players": Word(lambda reading: range(len(reading.case.game.players)), _GAME, (), "player"),
    "resources": Word(lambda r: range(len(r.case.game.resources)), _GAME, (), "resource"),
    "strategy": Word(_strategy, _GAME, ("player", "profile"), "resource"),
    "profiles": Word(all_profiles, _GAME, (), "profile"),
}
"""Each value is a sequence, whose elements are of the kind that it `gives`."""
