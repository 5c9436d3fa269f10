"""Certified approximate potentials, which Algorithm 2 may use in place of the paper's."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from gmpy2 import mpq

from wcgverify.model.errors import InputError
from wcgverify.model.game import Game
from wcgverify.model.numbers import brief, horner
from wcgverify.model.state import State


@dataclass(frozen=True)
class Potential:
    """Φ(S) = Σ_e Σ_k a_{e,k}·Φ_k(U_e(S)), where Φ_k(M) = f_k(L(M)) + Σ g_k(w)."""

    max_weight: mpq | None
    """None for unbounded weights."""
    rho: mpq
    terms: tuple[tuple[tuple[mpq, ...], tuple[mpq, ...]], ...]
    """The coefficients of f_k and g_k, for each k from 0 to the degree."""
    document: Mapping[str, object]
    """The file that the kernel accepted, for traces to carry."""

    def require_covers(self, game: Game) -> None:
        if game.degree >= len(self.terms):
            raise InputError(
                f"potential: it is certified up to degree {len(self.terms) - 1}, "
                f"but the game has d = {game.degree}"
            )
        if self.max_weight is not None and game.max_weight > self.max_weight:
            raise InputError(
                f"potential: it is certified for weights up to {brief(self.max_weight)}, "
                f"but the game has W = {brief(game.max_weight)}"
            )

    def on(self, state: State, links: Iterable[int]) -> mpq:
        """The terms of Φ that belong to these links."""
        total = mpq(0)
        for link in links:
            if link >= len(state.game.resources):
                continue
            weights = state.weights_on(link)
            load = sum(weights, mpq(0))
            for a, (f, g) in zip(state.game.latencies[link], self.terms, strict=False):
                if a:
                    total += a * (horner(f, load) + sum(horner(g, weight) for weight in weights))
        return total
