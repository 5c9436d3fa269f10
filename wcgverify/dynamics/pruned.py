"""Best responses for any game, computed only for players whose bound leaves them a chance.

In a network, one shortest-path tree for each origin bounds every best response from below.
"""

from wcgverify.dynamics.rule import Move, Rule
from wcgverify.model.costs import ProfileCosts
from wcgverify.model.game import Game, Profile


class PrunedResponses:
    def __init__(self, game: Game, rule: Rule, start: Profile) -> None:
        self._rule = rule
        self._costs = ProfileCosts.at(game, start, hatted=rule.hatted)

    def greatest_gain(self) -> Move | None:
        player = self._costs.leader(self._rule.score)
        return None if player is None else Move(player, self._costs.best_response(player)[1])

    def apply(self, move: Move) -> None:
        self._costs = self._costs.after(*move)
