"""Witnesses: one case that meets a claim's hypotheses and breaks its statement."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from wcgverify.kernel import reals
from wcgverify.kernel.algorithms import Algorithm, read_epsilon
from wcgverify.kernel.costs import State
from wcgverify.kernel.document import (
    Malformed,
    bits,
    part_of_work,
    read_list,
    read_number,
    read_numbers,
    read_object,
    read_ratio,
    read_table,
    read_whole,
    require,
    spend,
)
from wcgverify.kernel.game import Game, read_game
from wcgverify.kernel.semantics import Case
from wcgverify.kernel.syntax import GAMELESS, SCOPES, Claim, Node, read_claim
from wcgverify.kernel.trace import declared_bounds, read_move

AGREEING_DIGITS = 1000
_KEY_OF = {"eps": "epsilon", "S": "profile", "T": "next_profile"}
_NEEDED = {
    "numbers": (),
    "multiset": (),
    "step": ("game", "epsilon", "profile", "next_profile", "u"),
    "run": ("game", "epsilon", "profile", "moves"),
}


def check_witness(document: object) -> str:
    claim, case = read_case(document)
    with part_of_work():
        return _check_case(claim, case, read_table(document, "witness"))


def _check_case(claim: Claim, case: Case, keys: dict[str, object]) -> str:
    for key in ("comparison", "left", "right"):
        if key not in keys:
            raise Malformed("witness", f"the key '{key}' is missing")
    require(case.holds(claim.given), "the case does not meet the hypotheses")
    require(not case.holds(claim.statement), "the statement is true in this case")
    if keys["comparison"] is not None:
        number, pairs = read_whole(keys["comparison"], "comparison"), list(_sides(claim.statement))
        require(0 <= number < len(pairs), "the statement has no comparison with that number")
        for place, side in zip(("left", "right"), pairs[number], strict=True):
            require(_describes(keys[place], place, case.value(side)), f"the {place} side is wrong")
    elif keys["left"] is not None or keys["right"] is not None:
        raise Malformed("comparison", "left and right must be null if comparison is")
    said = f"this case of the scope {claim.over} meets the hypotheses and breaks the statement"
    return said + ("" if claim.over in GAMELESS else declared_bounds(read_game(keys["game"])))


def read_case(document: object) -> tuple[Claim, Case]:
    """The claim and the case, once the case is confirmed to lie in the claim's scope."""
    keys = {key: x for key, x in read_table(document, "witness").items() if x is not None}
    claim = read_claim(keys.get("claim"), "claim")
    variables = [_KEY_OF.get(name, name) for name in SCOPES[claim.over]]
    others = ("format", "claim", "comparison", "left", "right", "found")
    needed = _NEEDED.get(claim.over.rstrip("12"), ("game",))
    if claim.variables:
        needed += ("values",)
    read_object(keys, "witness", needed, (*variables, *others))
    if claim.over in GAMELESS:
        return claim, Case(_read_multisets(keys) | _read_declared(keys, claim, None), None)
    game = read_game(keys["game"])
    values: dict[str, Any] = {u: game.read_player(keys[u], u) for u in "uv" if u in keys}
    values |= {
        S: game.read_profile(keys[_KEY_OF[S]], _KEY_OF[S]) for S in "ST" if _KEY_OF[S] in keys
    }
    if "epsilon" in keys:
        values["eps"] = read_epsilon(keys["epsilon"])
    if claim.over.startswith("run"):
        _check_run(keys, Algorithm(game, int(claim.over[-1]), values["eps"]), values)
    elif claim.over != "pair" and "S" in values and "T" in values:
        _check_move(game, claim.over, values)
    return claim, Case(values | _read_declared(keys, claim, game), game)


def _read_declared(keys: dict[str, object], claim: Claim, game: Game | None) -> dict[str, Any]:
    """One value for each declared variable and no other, under the variable's op."""
    values = read_object(keys.get("values", {}), "values", dict(claim.variables))
    return {
        f"${name}": _read_element(values[name], f"values.{name}", domain, game)
        for name, domain in claim.variables
    }


def _read_element(value: object, place: str, domain: str, game: Game | None) -> Any:
    if domain == "reals":
        return read_number(value, place)
    if domain == "naturals":
        number = read_number(value, place)
        require(number >= 0 and number.denominator == 1, f"{place} is not one of 0, 1, 2, …")
        return number
    if domain == "multisets":
        elements = list(read_numbers(value, place))
        require(all(x >= 0 for x in elements), f"an element of {place} is negative")
        return elements
    assert game, "read_claim allows the other domains only where there is a game"
    if domain == "players":
        return game.read_player(value, place)
    if domain == "resources":
        return game.read_resource(value, place)
    return game.read_profile(value, place)


def _read_multisets(keys: dict[str, object]) -> dict[str, Any]:
    values: dict[str, Any] = {M: list(read_numbers(keys[M], M)) for M in ("M", "M2") if M in keys}
    values |= {name: read_number(keys[name], name) for name in "kb" if name in keys}
    elements = [*values.get("M", ()), *values.get("M2", ()), values.get("b", 0)]
    require(min(elements) >= 0, "b or an element of a multiset is negative")
    k = values.get("k", 1)
    require(k >= 1 and k.denominator == 1, "k is not a whole number from 1 up")
    return values


def _check_move(game: Game, over: str, values: dict[str, Any]) -> None:
    S, T, u = values["S"], values["T"], values.get("u")
    movers = {v for v in range(len(S)) if S[v] != T[v]}
    alone = len(movers) <= 1 if u is None else movers <= {u}
    require(alone, "the profiles differ in more than the strategy of u")
    if over != "move":
        algorithm = Algorithm(game, int(over[-1]), values["eps"])
        algorithm.check_step(State(algorithm.costs, S), values["u"], T[u], "the step")


def _check_run(keys: dict[str, object], algorithm: Algorithm, values: dict[str, Any]) -> None:
    state, moves = State(algorithm.costs, values["S"]), read_list(keys["moves"], "moves")
    for i, move in enumerate(moves):
        u, strategy = read_move(state.game, move, f"moves[{i}]", ())
        with part_of_work():
            state = algorithm.check_step(state, u, strategy, f"step {i + 1}")
    algorithm.check_end(state)
    require(values.setdefault("T", state.profile) == state.profile, "the run ends elsewhere")
    values["steps"] = Fraction(read_whole(keys.get("steps", len(moves)), "steps"))
    require(values["steps"] == len(moves), "steps is not the number of moves")


def _sides(node: Node) -> Iterator[tuple[Node, Node]]:
    """The two sides of each sign that compares numbers, in reading order, outside all, any, if."""
    if node.op == "compare" and node.args[0].sort == "n":
        yield from zip(node.args, node.args[1:], strict=False)
    elif node.op in ("and", "or", "not"):
        for arg in node.args:
            yield from _sides(arg)


def _describes(recorded: object, place: str, value: reals.Real) -> bool:
    if isinstance(recorded, dict):
        ends = read_object(recorded, place, ("lower", "upper"))
        lower, upper = (_compare(ends[end], f"{place}.{end}", value) for end in ("lower", "upper"))
        return lower <= 0 <= upper
    try:
        return _compare(recorded, place, value) == 0
    except reals.TooClose:
        # Algebra does not resolve the value, and its enclosure may be wide: test the digits.
        number = Fraction(*read_ratio(recorded, place))
        margin = (abs(number) or Fraction(1)) / 10**AGREEING_DIGITS
        return reals.compare(number - margin, value) < 0 < reals.compare(number + margin, value)


def _compare(recorded: object, place: str, value: reals.Real) -> int:
    above, below = read_ratio(recorded, place)
    if isinstance(value, Fraction):
        spend(bits(value))
        return above * value.denominator - value.numerator * below
    return reals.compare(Fraction(above), reals.combine("*", value, Fraction(below)))
