"""The words of the claim language: what each takes, in which scopes it exists, and its value."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from gmpy2 import mpq

from wcgverify.claims import reals
from wcgverify.claims.case import Reading
from wcgverify.claims.reals import MAX_ORDER, Real, Undefined, Unknown, exact, integer, whole_number
from wcgverify.claims.syntax import Kind
from wcgverify.claims.whole_game import all_profiles, over_all_profiles, worst_steps
from wcgverify.model.game import Game
from wcgverify.model.numbers import Bounds, brief, horner
from wcgverify.model.psi import Multiset
from wcgverify.model.state import State

SCOPES = ("multiset", "game", "profile", "move", "pair", "step1", "step2", "run1", "run2")
MAX_FACTORIAL = 10_000
_USUAL_ORDERS: dict[Real, int] = {mpq(k): k for k in range(32)}
MOVING = frozenset({"S", "T", "u", "v"})
"""The variables that change within a run."""

_MULTISET, _GAME, _PROFILE, _MOVE, _RUN = SCOPES[:1], SCOPES[1:], SCOPES[2:], SCOPES[3:], SCOPES[7:]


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


def _factorial(_: Reading, n: Real) -> mpq:
    return mpq(math.factorial(whole_number(n, "the argument of factorial", 0, MAX_FACTORIAL)))


def _root(reading: Reading, x: Real, order: Real) -> Real:
    return reals.root(x, whole_number(order, "the order of a root", 1, MAX_ORDER), reading.bits)


def _psi(_: Reading, order: Real, multiset: Multiset) -> mpq:
    k = _USUAL_ORDERS.get(order) or whole_number(order, "the order of psi", 0, MAX_ORDER)
    return multiset.psi(k)


def _element(pick: Callable[[tuple[mpq, ...]], mpq]) -> Word:
    def value(_: Reading, multiset: Multiset) -> mpq:
        if not multiset.elements:
            raise Undefined("an empty multiset has no least or greatest element")
        return pick(multiset.elements)

    return Word(value, SCOPES, ("multiset",))


def _peak_latency(reading: Reading, load: Real) -> mpq:
    x = exact(load, "a load")
    if x < 0:
        raise Undefined(f"a load must not be negative, found {brief(x)}")
    return max(horner(latency, x) for latency in reading.case.game.latencies)


def _coefficient_sum(_: Reading, player: int, state: State, lowest: Real) -> mpq:
    degree = whole_number(lowest, "a degree", 0, MAX_ORDER)
    return state.game.coefficient_sum(state.profile[player], degree)


def _max_coefficient_sum(reading: Reading, player: int) -> mpq | Bounds:
    return reading.case.game.max_coefficient_sums[player]


def _coefficient(reading: Reading, resource: int, degree: Real) -> mpq:
    latency, j = reading.case.game.latencies[resource], integer(degree, "a degree")
    if j < 0:
        raise Undefined(f"a degree must not be negative, found {brief(mpq(j))}")
    return latency[j] if j < len(latency) else mpq(0)


def _latency(reading: Reading, resource: int, load: Real) -> Real:
    value: Real = mpq(0)
    for coefficient in reversed(reading.case.game.latencies[resource]):
        value = value * load + coefficient
    return value


def _strategy(reading: Reading, player: int, state: State) -> list[int]:
    return reading.case.game.resources_of(state.profile[player])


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
    "min": Word(lambda _, *xs: reals.extreme(min, xs), SCOPES, ("number",) * 2, takes_more=True),
    "max": Word(lambda _, *xs: reals.extreme(max, xs), SCOPES, ("number",) * 2, takes_more=True),
    "log": Word(lambda reading, x: reals.log(x, reading.bits), SCOPES, ("number",)),
    "root": Word(_root, SCOPES, ("number", "number")),
    "psi": Word(_psi, SCOPES, ("number", "multiset")),
    "load": Word(lambda _, m: m.load, SCOPES, ("multiset",)),
    "size": Word(lambda _, m: mpq(len(m.elements)), SCOPES, ("multiset",)),
    "least": _element(min),
    "greatest": _element(max),
    "floor": Word(lambda _, x: reals.rounded(math.floor, x), SCOPES, ("number",)),
    "ceil": Word(lambda _, x: reals.rounded(math.ceil, x), SCOPES, ("number",)),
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
    "peak_latency": Word(_peak_latency, _GAME, ("number",)),
}
"""Their values follow from the game, and are never mere bounds."""

WORDS: dict[str, Word] = {
    **VARIABLES,
    **FUNCTIONS,
    **CONSTANTS,
    "weight": Word(lambda reading, u: reading.case.game.weights[u], _GAME, ("player",)),
    "coefficient_sum": Word(_coefficient_sum, _GAME, ("player", "profile", "number")),
    "max_coefficient_sum": Word(_max_coefficient_sum, _GAME, ("player",)),
    "a": Word(_coefficient, _GAME, ("resource", "number")),
    "latency": Word(_latency, _GAME, ("resource", "number")),
    "users": Word(lambda _, e, state: state.users[e], _GAME, ("resource", "profile"), "multiset"),
    "switch": Word(
        lambda _, state, u, other: state.after(u, other.profile[u]),
        _GAME,
        ("profile", "player", "profile"),
        "profile",
    ),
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
