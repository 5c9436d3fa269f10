"""Traces: a whole run, step by step."""

from fractions import Fraction
from math import factorial

from wcgverify.kernel.algorithms import Algorithm, figures, read_epsilon
from wcgverify.kernel.costs import PotentialTerm, ScaledCosts, State, custom_term
from wcgverify.kernel.document import (
    Malformed,
    part_of_work,
    read_list,
    read_object,
    read_ratio,
    read_table,
    read_whole,
    require,
    show,
)
from wcgverify.kernel.game import Game, Strategy, read_game
from wcgverify.kernel.potential import check_potential

_KEYS = ("format", "game", "algorithm", "epsilon", "start", "profile", "iterations", "moves")
_FIGURES = ("cost_before", "cost_after", "potential_before", "potential_after")


def check_trace(document: object) -> str:
    keys = read_object(document, "trace", (*_KEYS, "factor", "guarantee"), ("potential",))
    number, moves = read_whole(keys["algorithm"], "algorithm"), read_list(keys["moves"], "moves")
    if number not in (1, 2):
        raise Malformed("algorithm", f"expected 1 or 2, got {show(number)}")
    game, eps = read_game(keys["game"]), read_epsilon(keys["epsilon"])
    algorithm = Algorithm(game, number, eps, _read_potential(keys.get("potential"), game, number))
    state = State(algorithm.costs, game.read_profile(keys["start"], "start"))
    for i, move in enumerate(moves):
        with part_of_work():
            state = _check_step(algorithm, state, move, i)
    with part_of_work():
        algorithm.check_end(state)
        factor = State(ScaledCosts(game, False), state.profile).factor()
    require(
        game.read_profile(keys["profile"], "profile") == state.profile, "the run ends elsewhere"
    )
    guarantee = (factorial(game.d) if number == 1 else algorithm.rho) / (1 - eps)
    results = {"iterations": Fraction(len(moves)), "factor": factor, "guarantee": guarantee}
    _check_numbers(keys, results, "")
    require(factor <= guarantee, "the factor exceeds the guarantee")
    steps = "1 step" if len(moves) == 1 else f"{len(moves):,} steps"
    said = f"this is a whole run of Algorithm {number} in {steps}, and every number in it is exact"
    said += f"; at ε = {show(eps)} it guarantees the factor {show(guarantee)}"
    if keys.get("potential") is not None:
        said += f"; it used another potential than the paper's, with ρ = {show(algorithm.rho)}"
    return said + declared_bounds(game)


def declared_bounds(game: Game) -> str:
    """The end of a sentence, if d or W is more than the latencies and the weights call for."""
    degree = max(1, *(len(latency) - 1 for latency in game.latencies))
    bounds = ("d", game.d, degree), ("W", game.W, max(player.weight for player in game.players))
    return "".join(
        f"; {name} = {show(bound)} is declared, larger than the {show(least)} that the game needs"
        for name, bound, least in bounds
        if bound > least
    )


def read_move(game: Game, move: object, place: str, more: tuple[str, ...]) -> tuple[int, Strategy]:
    keys = read_object(move, place, ("player", "strategy", *more))
    u = game.read_player(keys["player"], f"{place}.player")
    return u, game.read_strategy(keys["strategy"], f"{place}.strategy", u)


def _check_step(algorithm: Algorithm, state: State, move: object, i: int) -> State:
    place = f"moves[{i}]"
    u, strategy = read_move(state.game, move, place, _FIGURES)
    after = algorithm.check_step(state, u, strategy, f"step {i + 1}")
    _check_numbers(read_table(move, place), figures(state, after, u), f"{place}.")
    return after


def _check_numbers(recorded: dict[str, object], values: dict[str, Fraction], prefix: str) -> None:
    for key, value in values.items():
        above, below = read_ratio(recorded[key], prefix + key)
        correct = above * value.denominator == value.numerator * below
        require(correct, f"{prefix}{key} is wrong: it should be {show(value)}")


def _read_potential(
    document: object, game: Game, number: int
) -> tuple[Fraction, PotentialTerm] | None:
    if document is None:
        return None
    if number != 2:
        raise Malformed("potential", "only Algorithm 2 takes a potential")
    with part_of_work():
        potential = check_potential(document)
    covers = game.d <= potential.degree and (potential.max_weight or game.W) >= game.W
    require(covers, "the potential does not cover the game's d and W")
    return potential.rho, custom_term(potential.terms)
