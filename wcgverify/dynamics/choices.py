"""Every step that an algorithm may take: the paper leaves ties open."""

from wcgverify.dynamics.rule import Move, Rule
from wcgverify.model.costs import ProfileCosts
from wcgverify.model.errors import quote
from wcgverify.model.state import State


def allowed_moves(state: State, rule: Rule) -> list[Move]:
    """For listed strategies, in file order. Empty if the algorithm stops here."""
    game, costs = state.game, state.costs(hatted=rule.hatted)
    gains = [_gain(costs, rule, player) for player in range(len(game.players))]
    greatest = max(gains)
    return [
        Move(player, strategy)
        for player, gain in enumerate(gains)
        if 0 < gain == greatest
        for strategy in game.strategies[player]
        if costs.price_of(player, strategy) == costs.best_price(player)
    ]


def objection(state: State, rule: Rule, move: Move | None) -> str | None:
    """Why the algorithm may not make this move, or with None stop, here. None if it may."""
    game, costs = state.game, state.costs(hatted=rule.hatted)
    leader = costs.leader(rule.score)
    if move is None:
        if leader is None:
            return None
        return f"the run stops, but {quote(game.players[leader])} has a move"
    name = quote(game.players[move.player])
    if costs.price_of(*move) != costs.best_price(move.player):
        return f"the new strategy of {name} is not a best response"
    gain = _gain(costs, rule, move.player)
    if leader is None or not gain:
        return f"{name} has no move"
    if gain < _gain(costs, rule, leader):
        return f"{name} moves, but {quote(game.players[leader])} gains more"
    return None


def _gain(costs: ProfileCosts, rule: Rule, player: int) -> int:
    weight = costs.game.integers.weights[player]
    return rule.gain(weight, costs.price(player), costs.best_price(player))
