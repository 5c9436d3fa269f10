"""Algorithms 1 and 2 of Ren, Wu, Xu and Yang (arXiv:2208.11309)."""

from collections.abc import Iterator
from typing import Protocol

from wcgverify.dynamics.listed import ListedResponses
from wcgverify.dynamics.pruned import PrunedResponses
from wcgverify.dynamics.rule import Move, Rule
from wcgverify.model.game import Game, Profile
from wcgverify.model.screens import suits_a_screen


class BestResponses(Protocol):
    """The players' best responses to the current profile. All the speed is kept behind this."""

    def greatest_gain(self) -> Move | None:
        """The best response of the first player that maximises c − ρc' among those with a move."""

    def apply(self, move: Move) -> None: ...


def best_response_dynamic(game: Game, rule: Rule, start: Profile) -> Iterator[Move]:
    """Algorithm 2; and Algorithm 1, which is the same loop on the Ψ̂-game with ρ = 1."""
    engine = PrunedResponses if game.network or suits_a_screen(game) else ListedResponses
    responses: BestResponses = engine(game, rule, start)
    # No player has a move exactly when the profile is a ρ/(1−ε)-approximate equilibrium.
    while move := responses.greatest_gain():
        responses.apply(move)
        yield move
