"""Ψ̂, costs and potentials. Denominators are cleared once, so costs are whole numbers of a unit."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache, cached_property, reduce
from math import factorial, lcm
from typing import Any, TypeVar

from wcgverify.kernel.document import Undecided, spend
from wcgverify.kernel.game import Game, Profile, Strategy

MAX_BITS = 4_000_000

Exact = TypeVar("Exact", int, Fraction)
Coefficients = Sequence[Fraction]
PotentialTerm = Callable[[int, list[Fraction]], Fraction]
"""What x^k on a resource with the given weights adds to a potential."""


def horner(coefficients: Sequence[Exact], x: Exact) -> Exact:
    return reduce(lambda value, a: value * x + a, reversed(coefficients), x * 0)


def with_element(sums: list[Any], x: Any) -> list[Any]:
    """sums[k] adds up the monomials of degree k. A new one has no x, or is x times a lower one."""
    new = sums[:1]
    for without_x in sums[1:]:
        new.append(without_x + x * new[-1])
    return new


def psi(k: int, elements: Iterable[Fraction]) -> Fraction:
    """Definition 1."""
    return factorial(k) * reduce(with_element, elements, [Fraction(1)] + [Fraction(0)] * k)[k]


def hatted_term(k: int, weights: list[Fraction]) -> Fraction:
    """Φ̂ of Theorem 1."""
    return psi(k + 1, weights) / (k + 1)


def printed_term(k: int, weights: list[Fraction]) -> Fraction:
    """Φ of (2.7)."""
    x = sum(weights, Fraction(0))
    return x ** (k + 1) / (k + 1) + x**k / 2 if k else x


def custom_term(terms: Sequence[tuple[Coefficients, Coefficients]]) -> PotentialTerm:
    """Φ_k(M) = f(L(M)) + Σ g(w), from a potential file."""
    g = cache(lambda k, w: horner(terms[k][1], w))
    return lambda k, M: horner(terms[k][0], sum(M, Fraction(0))) + sum(g(k, w) for w in M)


def common_denominator(numbers: Iterable[Fraction]) -> int:
    common = 1
    for denominator in {number.denominator for number in numbers}:
        spend(common.bit_length() * denominator.bit_length() // 200_000)
        common = lcm(common, denominator)
    return common


class ScaledCosts:
    """A game or its Ψ̂-game. A weight w is stored as q·w, and a cost c as unit·c."""

    def __init__(self, game: Game, hatted: bool, term: PotentialTerm | None = None) -> None:
        self.game, self.hatted = game, hatted
        self.term = term or (hatted_term if hatted else printed_term)
        self.top = top = max(len(latency) for latency in game.latencies) - 1
        self.q = q = common_denominator(player.weight for player in game.players)
        self.scale = common_denominator(a for latency in game.latencies for a in latency)
        self.weights = [int(player.weight * q) for player in game.players]
        size = self.scale.bit_length() + (top + 1) * sum(self.weights).bit_length()
        if size > MAX_BITS:
            raise Undecided(f"the game's costs have more than {MAX_BITS:,} bits")
        self.effort = (1 + top) * (1 + size // 4000) ** 2
        spend(self.effort * len(game.latencies))
        self.unit: int = self.scale * q ** (top + 1)
        self.coefficients: list[list[int]] = [
            [
                int(a * self.scale) * q ** (top - k) * (factorial(k) if hatted else 1)
                for k, a in enumerate(latency)
            ]
            for latency in game.latencies
        ]
        self.share = cache(self._share)

    def _share(self, e: int, users: tuple[int, ...]) -> Fraction:
        """What resource e adds to the potential, times `scale`."""
        M = [self.game.players[u].weight for u in users]
        terms = [(k, a * self.scale) for k, a in enumerate(self.game.latencies[e]) if a]
        spend(self.effort * len(terms) * (1 + len(M)))
        return sum((a * self.term(k, M) for k, a in terms), Fraction(0))


class State:
    """The latencies and costs of one profile."""

    def __init__(self, costs: ScaledCosts, profile: Profile) -> None:
        spend(costs.effort * (len(costs.coefficients) + sum(map(len, profile)) // 4) + 20)
        self.costs, self.game, self.profile = costs, costs.game, profile
        self.users: list[list[int]] = [[] for _ in costs.coefficients]
        for u, strategy in enumerate(profile):
            for e in strategy:
                self.users[e].append(u)
        weights = [[costs.weights[u] for u in users] for users in self.users]
        self._loads = [sum(M) for M in weights]
        empty = [1] + [0] * costs.top
        self._sums = [reduce(with_element, M, empty) for M in weights] if costs.hatted else []
        self.latencies = [self._latency(e, 0) for e in range(len(weights))]
        self._floors: dict[str, dict[str, int]] = {}

    def _latency(self, e: int, newcomer: int) -> int:
        a = self.costs.coefficients[e]
        if self.costs.hatted:
            sums = with_element(self._sums[e], newcomer)
            return sum(a_k * sum_k for a_k, sum_k in zip(a, sums, strict=False))
        return horner(a, self._loads[e] + newcomer)

    def latency_for(self, u: int, e: int) -> int:
        """The latency that u meets on e, if it stays there or goes there."""
        spend(self.costs.effort)
        return (
            self.latencies[e] if e in self.profile[u] else self._latency(e, self.costs.weights[u])
        )

    def cost(self, u: int) -> int:
        return self.costs.weights[u] * sum(map(self.latencies.__getitem__, self.profile[u]))

    def cost_on(self, u: int, strategy: Strategy) -> int:
        return self.costs.weights[u] * sum(self.latency_for(u, e) for e in strategy)

    def best_cost(self, u: int) -> int:
        player, network = self.game.players[u], self.game.network
        if network is None:
            return min(self.cost_on(u, strategy) for strategy in player.strategies)
        distances = network.distances(player.source, lambda e: self.latency_for(u, e))
        return self.costs.weights[u] * distances[player.target]

    def cost_floor(self, u: int) -> int:
        """At most best_cost(u), and quick: a player that joins a resource lowers no latency."""
        player, network, now = self.game.players[u], self.game.network, self.latencies.__getitem__
        if network is None:
            return self.costs.weights[u] * min([sum(map(now, s)) for s in player.strategies])
        if player.source not in self._floors:
            self._floors[player.source] = network.distances(player.source, now)
        return self.costs.weights[u] * self._floors[player.source][player.target]

    def after(self, u: int, strategy: Strategy) -> "State":
        return State(self.costs, (*self.profile[:u], strategy, *self.profile[u + 1 :]))

    def factor(self) -> Fraction:
        return max(Fraction(self.cost(u), self.best_cost(u)) for u in range(len(self.profile)))

    @cached_property
    def potential(self) -> Fraction:
        shares = (self.costs.share(e, tuple(users)) for e, users in enumerate(self.users))
        return sum(shares, Fraction(0)) / self.costs.scale
