"""All profiles of a small game."""

from dataclasses import dataclass
from fractions import Fraction

from wcgverify.api.game import CongestionGame, unwrap
from wcgverify.claims.case import Setting
from wcgverify.model.numbers import to_fraction


@dataclass(frozen=True)
class Analysis:
    profiles: int
    equilibria: int
    best_factor: Fraction
    optimum: Fraction
    price_of_anarchy: Fraction | None
    """None without an equilibrium, as is the next."""
    price_of_stability: Fraction | None


def analyze(game: CongestionGame) -> Analysis:
    """A game past the limit on profiles is refused at once."""
    found = Setting(unwrap(game)).landscape
    anarchy, stability = found.price_of_anarchy, found.price_of_stability
    return Analysis(
        profiles=int(found.profiles),
        equilibria=int(found.equilibria),
        best_factor=to_fraction(found.best_factor),
        optimum=to_fraction(found.optimum),
        price_of_anarchy=None if anarchy is None else to_fraction(anarchy),
        price_of_stability=None if stability is None else to_fraction(stability),
    )
