"""What tells the two algorithms apart: whose costs they read, and their ρ."""

from dataclasses import dataclass
from functools import cached_property
from math import factorial
from typing import TYPE_CHECKING, NamedTuple

from gmpy2 import mpq

from wcgverify.model.costs import Score
from wcgverify.model.errors import InputError
from wcgverify.model.game import Game, Strategy
from wcgverify.model.potential import Potential
from wcgverify.model.screens.units import as_float

if TYPE_CHECKING:
    from wcgverify.model.screens.screen import Floats


class Move(NamedTuple):
    player: int
    strategy: Strategy


@dataclass(frozen=True)
class Rule:
    algorithm: int
    epsilon: mpq
    rho: mpq
    guarantee: mpq
    """The promised approximation factor of the result, in the original game."""
    potential: Potential | None = None

    @classmethod
    def of(
        cls, game: Game, algorithm: int, epsilon: mpq, potential: Potential | None = None
    ) -> "Rule":
        if potential:
            if algorithm == 1:
                raise InputError("potential: only Algorithm 2 can use one")
            potential.require_covers(game)
        if algorithm == 1:
            return cls(1, epsilon, mpq(1), factorial(game.degree) / (1 - epsilon))
        rho = potential.rho if potential else game.rho
        return cls(2, epsilon, rho, rho / (1 - epsilon), potential)

    @property
    def hatted(self) -> bool:
        return self.algorithm == 1

    @cached_property
    def _integers(self) -> tuple[int, int, int, int]:
        threshold = self.rho / (1 - self.epsilon)
        return (
            int(threshold.numerator),
            int(threshold.denominator),
            int(self.rho.numerator),
            int(self.rho.denominator),
        )

    def gain(self, weight: int, price: int, best_price: int) -> int:
        """c − ρc' in a fixed positive unit if (1−ε)·c > ρ·c', and otherwise 0: no move."""
        threshold_above, threshold_below, rho_above, rho_below = self._integers
        if price * threshold_below <= best_price * threshold_above:
            return 0
        return weight * (price * rho_below - best_price * rho_above)

    @property
    def score(self) -> Score:
        return Score(self.gain, self._rough_gain)

    @cached_property
    def _floats(self) -> tuple[float, float]:
        return as_float(self.rho / (1 - self.epsilon)), as_float(self.rho)

    def _rough_gain(self, weights: "Floats", prices: "Floats", best_prices: "Floats") -> "Floats":
        threshold, rho = self._floats
        return (prices > threshold * best_prices) * weights * (prices - rho * best_prices)
