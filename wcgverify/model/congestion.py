"""What the players on one resource do to it, in the game and in its Ψ̂-game.

Everything here is in the units of `Game.integers`. Instances never change, so profiles share those
of the resources on which they agree.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from math import factorial
from operator import mul

from gmpy2 import mpq

from wcgverify.model.game import Game, Profile
from wcgverify.model.numbers import horner
from wcgverify.model.psi import table_of, with_element, without_element


class Congestion(ABC):
    __slots__ = ("_by_weight", "latency", "load", "on_joining")

    def __init__(self, on_joining: list[int], load: int) -> None:
        self.load = load
        self.on_joining = on_joining
        """The latency once another player joins, as a polynomial in that player's weight."""
        self.latency = on_joining[0]
        self._by_weight: dict[int, int] = {}

    def latency_with(self, weight: int) -> int:
        latency = self._by_weight.get(weight)
        if latency is None:
            latency = self._by_weight[weight] = horner(self.on_joining, weight)
        return latency

    @abstractmethod
    def joined(self, weight: int) -> "Congestion": ...

    @abstractmethod
    def left(self, weight: int) -> "Congestion": ...

    @abstractmethod
    def potential(self, weight_unit: int) -> mpq:
        """This resource's term of Φ or Φ̂, in the unit of costs."""


class PlainCongestion(Congestion):
    __slots__ = ("_coefficients",)

    def __init__(self, coefficients: Sequence[int], load: int) -> None:
        self._coefficients = coefficients
        shifted = list(coefficients)
        for lowest in range(len(shifted) - 1):
            for k in range(len(shifted) - 2, lowest - 1, -1):
                shifted[k] += load * shifted[k + 1]
        super().__init__(shifted, load)

    def joined(self, weight: int) -> Congestion:
        return PlainCongestion(self._coefficients, self.load + weight)

    def left(self, weight: int) -> Congestion:
        return PlainCongestion(self._coefficients, self.load - weight)

    def potential(self, weight_unit: int) -> mpq:
        x = self.load
        value = mpq(self._coefficients[0] * x)
        for k, a in enumerate(self._coefficients[1:], start=1):
            if a:
                value += mpq(a * x**k * (2 * x + (k + 1) * weight_unit), 2 * (k + 1))
        return value


class HattedCongestion(Congestion):
    __slots__ = ("_coefficients", "_table")

    def __init__(self, coefficients: Sequence[int], table: list[int]) -> None:
        """`coefficients` are k!·a_k, and `table` is h_0 … h_{k+1} of the users' weights."""
        self._coefficients, self._table = coefficients, table
        # h_k(M ∪ {w}) = Σ_j w^j·h_{k−j}(M)
        on_joining = [sum(map(mul, coefficients[j:], table)) for j in range(len(coefficients))]
        super().__init__(on_joining, table[1])

    def joined(self, weight: int) -> Congestion:
        return HattedCongestion(self._coefficients, with_element(self._table, weight))

    def left(self, weight: int) -> Congestion:
        return HattedCongestion(self._coefficients, without_element(self._table, weight))

    def potential(self, weight_unit: int) -> mpq:
        return mpq(sum(map(mul, self._coefficients, self._table[1:])))


def congestion_of(game: Game, profile: Profile, *, hatted: bool) -> list[Congestion]:
    """One for each link."""
    users: list[list[int]] = [[] for _ in game.links]
    for weight, strategy in zip(game.integers.weights, profile, strict=True):
        for link in strategy:
            users[link].append(weight)
    build = _hatted if hatted else _plain
    return list(map(build, game.integers.coefficients, users))


def _plain(coefficients: Sequence[int], weights: Iterable[int]) -> Congestion:
    return PlainCongestion(coefficients, sum(weights))


def _hatted(coefficients: Sequence[int], weights: Iterable[int]) -> Congestion:
    scaled = [factorial(k) * a for k, a in enumerate(coefficients)]
    return HattedCongestion(scaled, table_of(weights, len(coefficients), 1))
