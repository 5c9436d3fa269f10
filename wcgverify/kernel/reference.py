"""The kernel's definitions as a reference for differential tests."""

from wcgverify.kernel.algorithms import Algorithm, figures, read_epsilon
from wcgverify.kernel.costs import State
from wcgverify.kernel.document import Undecided, Undefined, read_table, work_limit
from wcgverify.kernel.game import read_game
from wcgverify.kernel.landscape import strategies
from wcgverify.kernel.witness import read_case


def run(game_document: object, algorithm: int, epsilon: object) -> list[dict[str, object]]:
    """The moves of the run that takes the first player, then the first strategy. No networks."""
    game, start = read_game(game_document), read_table(game_document, "game").get("start")
    first = tuple(strategies(game, u)[0] for u in range(len(game.players)))
    rules, names = Algorithm(game, algorithm, read_epsilon(epsilon)), list(game.numbers)
    state = State(rules.costs, first if start is None else game.read_profile(start, "game.start"))
    moves: list[dict[str, object]] = []
    while step := next(rules.steps(state), None):
        u, strategy = step
        before, state = state, state.after(u, strategy)
        choice = {"player": game.players[u].name, "strategy": [names[e] for e in strategy]}
        moves.append({**choice, **figures(before, state, u)})
    return moves


def evaluate(document: object) -> bool | None:
    """The truth of a witness's statement in its case, or None if it is undefined or undecided.

    The hypotheses and the recorded sides are not read. A case outside the scope raises Rejected.
    """
    with work_limit():
        claim, case = read_case(document)
        try:
            return case.holds(claim.statement)
        except (Undefined, Undecided):
            return None
