"""Every step that an algorithm may take: the paper leaves ties open."""

from wcgverify.dynamics.pruned import greatest_gain
from wcgverify.dynamics.rule import Move, Rule
from wcgverify.model.errors import quote
from wcgverify.model.state import State


def allowed_moves(state: State, rule: Rule) -> list[Move]:
    """For listed strategies, in file order. Empty if the algorithm stops here."""
    game, costs = state.game, state.costs(hatted=rule.hatted)
    gains = [
        rule.gain(weight, costs.price(player), costs.best_response(player)[0])
        for player, weight in enumerate(game.integers.weights)
    ]
    greatest = max(gains)
    return [
        Move(player, strategy)
        for player, gain in enumerate(gains)
        if 0 < gain == greatest
        for strategy in game.strategies[player]
        if costs.price_of(player, strategy) == costs.best_response(player)[0]
    ]


def objection(state: State, rule: Rule, move: Move | None) -> str | None:
    """Why the algorithm may not make this move, or with None stop, here. None if it may."""
    game, costs = state.game, state.costs(hatted=rule.hatted)
    leader = greatest_gain(costs, rule)
    if move is None:
        return leader and f"the run stops, but {quote(game.players[leader[1]])} has a move"
    name = quote(game.players[move.player])
    price = costs.price_of(*move)
    if price != costs.best_response(move.player)[0]:
        return f"the new strategy of {name} is not a best response"
    gain = rule.gain(game.integers.weights[move.player], costs.price(move.player), price)
    if leader is None or not gain:
        return f"{name} has no move"
    if gain < leader[0]:
        return f"{name} moves, but {quote(game.players[leader[1]])} gains more"
    return None
