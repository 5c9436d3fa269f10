"""Units in which no float of a screen can overflow or underflow."""

from math import factorial
from typing import NamedTuple

from gmpy2 import mpq

from wcgverify.model.game import Game
from wcgverify.model.numbers import horner

LARGEST = 2**500
"""Costs stay below this, so the product of two is still a float."""


class Units(NamedTuple):
    """Multiples of those of `Game.integers`. Every weight, and every term but 0, is at least 1."""

    weight: int
    latency: int


def float_units(game: Game) -> Units | None:
    """None if the game's numbers are too far apart."""
    weights, rows = game.integers.weights, game.integers.coefficients
    lightest, load = min(weights), sum(weights)
    least = min(a * lightest**k for row in rows for k, a in enumerate(row) if a)
    # Ψ̂_k(M) ≤ k!·L(M)^k, and a screen may add a player's weight to a load that includes it.
    dearest = factorial(game.degree) * sum(horner(row, 2 * load) for row in rows)
    return Units(lightest, least) if max(weights) * dearest < LARGEST * lightest * least else None


def as_float(factor: mpq) -> float:
    """A factor between two prices. Past `LARGEST` it compares with their ratio as that does."""
    return int(factor.numerator) / int(factor.denominator) if factor < LARGEST else 2.0 * LARGEST
