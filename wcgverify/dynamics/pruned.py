"""Best responses for any game, computed only for players whose bound leaves them a chance."""

from wcgverify.dynamics.rule import Move, Rule
from wcgverify.model.costs import Costs
from wcgverify.model.game import Game, Profile


def greatest_gain(costs: Costs, rule: Rule) -> tuple[int, int] | None:
    """The greatest `Rule.gain` and the first player that has it; None if no player has a move."""
    weights = costs.game.integers.weights
    hopefuls = []
    for player, weight in enumerate(weights):
        ceiling = rule.gain(weight, costs.price(player), costs.price_floor(player))
        if ceiling:
            hopefuls.append((ceiling, -player))
    leader = (0, 0)
    for hopeful in sorted(hopefuls, reverse=True):
        if hopeful <= leader:
            break
        player = -hopeful[1]
        gain = rule.gain(weights[player], costs.price(player), costs.best_response(player)[0])
        leader = max(leader, (gain, -player))
    return (leader[0], -leader[1]) if leader[0] else None


class PrunedResponses:
    def __init__(self, game: Game, rule: Rule, start: Profile) -> None:
        self._rule = rule
        self._costs = Costs.at(game, start, hatted=rule.hatted)

    def greatest_gain(self) -> Move | None:
        leader = greatest_gain(self._costs, self._rule)
        return leader and Move(leader[1], self._costs.best_response(leader[1])[1])

    def apply(self, move: Move) -> None:
        self._costs = self._costs.after(*move)
