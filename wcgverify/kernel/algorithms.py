"""Algorithms 1 and 2: which steps they may take, and when they stop."""

from collections.abc import Iterator
from fractions import Fraction

from wcgverify.kernel.costs import PotentialTerm, ScaledCosts, State
from wcgverify.kernel.document import Rejected, read_number, require, show
from wcgverify.kernel.game import Game, Strategy


def read_epsilon(value: object) -> Fraction:
    eps = read_number(value, "epsilon")
    require(0 < eps < 1, "epsilon is not between 0 and 1")
    return eps


class Algorithm:
    """Algorithm 1 is Algorithm 2 on the Ψ̂-game with ρ = 1."""

    def __init__(
        self,
        game: Game,
        number: int,
        eps: Fraction,
        custom: tuple[Fraction, PotentialTerm] | None = None,
    ) -> None:
        self.rho, term = custom or (Fraction(1) if number == 1 else game.rho, None)
        self.costs = ScaledCosts(game, number == 1, term)
        self._rho = self.rho.as_integer_ratio()
        self._threshold = (self.rho / (1 - eps)).as_integer_ratio()

    def gain(self, cost: int, new_cost: int) -> int:
        """A fixed multiple of c − ρc' if c > ρ/(1−ε)·c', which makes it positive; otherwise 0."""
        if cost * self._threshold[1] > self._threshold[0] * new_cost:
            return cost * self._rho[1] - self._rho[0] * new_cost
        return 0

    def steps(self, state: State) -> Iterator[tuple[int, Strategy]]:
        """Every step that may follow, in file order. Not for networks."""
        gains = [self.gain(state.cost(u), state.best_cost(u)) for u in range(len(state.profile))]
        largest = max(gains)
        for u, player in enumerate(state.game.players):
            if gains[u] == largest > 0:
                best = state.best_cost(u)
                yield from ((u, s) for s in player.strategies if state.cost_on(u, s) == best)

    def check_step(self, state: State, u: int, strategy: Strategy, place: str) -> State:
        name, new_cost = show(state.game.players[u].name), state.cost_on(u, strategy)
        require(new_cost == state.best_cost(u), f"in {place}, {name} takes no best response")
        gain = self.gain(state.cost(u), new_cost)
        require(gain, f"in {place}, {name} has no move")
        if rival := self._player_above(state, gain):
            raise Rejected(f"in {place}, {rival} has a better move than {name}")
        return state.after(u, strategy)

    def check_end(self, state: State) -> None:
        if rival := self._player_above(state, 0):
            raise Rejected(f"the run stops although {rival} has a move")

    def _player_above(self, state: State, gain: int) -> str | None:
        for v, player in enumerate(state.game.players):
            cost = state.cost(v)
            may_be_above = self.gain(cost, state.cost_floor(v)) > gain
            if may_be_above and self.gain(cost, state.best_cost(v)) > gain:
                return show(player.name)
        return None


def figures(before: State, after: State, u: int) -> dict[str, Fraction]:
    """The numbers that a trace records of a step."""
    return {
        "cost_before": Fraction(before.cost(u), before.costs.unit),
        "cost_after": Fraction(after.cost(u), after.costs.unit),
        "potential_before": before.potential,
        "potential_after": after.potential,
    }
