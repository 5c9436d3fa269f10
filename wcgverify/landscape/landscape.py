"""The quantities that range over all profiles of a game, each computed on first use."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from gmpy2 import mpq

from wcgverify.dynamics.rule import Move, Rule
from wcgverify.landscape.cycles import Cycle, improvement_cycle
from wcgverify.landscape.runs import longest_run
from wcgverify.landscape.space import Space, Survey, Totals
from wcgverify.landscape.table import ProfileTable, hatted_table, plain_table
from wcgverify.model.game import Game, Profile, Strategy

# Each limit is on the number of profiles times `Space.effort`.
SURVEY_LIMIT = 1_000_000_000
TABLE_LIMIT = 6_000_000
_SIEVE_FROM = 50_000


class Deviation(NamedTuple):
    """In `profile`, `player` takes `strategy`."""

    profile: Profile
    player: int
    strategy: Strategy
    cost_before: mpq
    cost_after: mpq


class Landscape:
    """Every quantity raises `TooLarge` at once if the game is past its limit."""

    def __init__(self, game: Game) -> None:
        self.game = game
        self._runs: dict[tuple[int, mpq], list[int]] = {}

    @property
    def profiles(self) -> int:
        return self._space.count

    @property
    def equilibria(self) -> int:
        return len(self._survey.equilibria)

    def equilibrium_profiles(self) -> Iterator[Profile]:
        return map(self._space.profile, self._survey.equilibria)

    @property
    def best_factor(self) -> mpq:
        return self._least_factor[0]

    @property
    def best_profile(self) -> Profile:
        return self._space.profile(self._least_factor[1])

    @cached_property
    def optimum(self) -> mpq:
        return self._space.as_cost(self._totals.least)

    @property
    def optimal_profile(self) -> Profile:
        return self._space.profile(self._totals.optimal_profile)

    @property
    def price_of_anarchy(self) -> mpq | None:
        return self._over_optimum(self._totals.greatest_in_equilibrium)

    @property
    def price_of_stability(self) -> mpq | None:
        return self._over_optimum(self._totals.least_in_equilibrium)

    @cached_property
    def c_max(self) -> mpq:
        return self._table("c_max").greatest_cost()

    @cached_property
    def hc_max(self) -> mpq:
        return self._table("hc_max", hatted=True).greatest_cost()

    @cached_property
    def phi_min(self) -> mpq:
        return self._table("phi_min").least_potential()

    @cached_property
    def hphi_min(self) -> mpq:
        return self._table("hphi_min", hatted=True).least_potential()

    @cached_property
    def improvement_cycle(self) -> list[Deviation]:
        """Empty if there is none."""
        return self._deviations(improvement_cycle(self._table("an improvement cycle")))

    @property
    def best_potential_factor(self) -> mpq:
        return self._steepest_cycle[0]

    @property
    def potential_cycle(self) -> list[Deviation]:
        """A cycle whose Σc / Σc' is `best_potential_factor`. Empty if that is 1."""
        return self._deviations(self._steepest_cycle[1])

    def worst_steps(self, algorithm: int, epsilon: mpq) -> int:
        return len(self._longest_run(algorithm, epsilon)) - 1

    def worst_run(self, algorithm: int, epsilon: mpq) -> tuple[Profile, list[Move]]:
        """The start and the moves of a run that takes `worst_steps`."""
        profiles = list(map(self._space.profile, self._longest_run(algorithm, epsilon)))
        moves = [
            Move(player, new)
            for before, after in pairwise(profiles)
            for player, new in enumerate(after)
            if new != before[player]
        ]
        return profiles[0], moves

    @cached_property
    def _space(self) -> Space:
        return Space(self.game)

    @cached_property
    def _plain(self) -> ProfileTable[Any]:
        return plain_table(self._space)

    @cached_property
    def _hatted(self) -> ProfileTable[Any]:
        return hatted_table(self._space)

    def _table(self, quantity: str, *, hatted: bool = False) -> ProfileTable[Any]:
        self._space.require(quantity, TABLE_LIMIT)
        return self._hatted if hatted else self._plain

    @cached_property
    def _survey(self) -> Survey:
        self._space.require("equilibria and the optimum", SURVEY_LIMIT)
        if self.profiles * self._space.effort < _SIEVE_FROM:
            return self._plain
        from wcgverify.landscape.sieve import Sieve  # NumPy takes longer to load than a small game.

        return Sieve(self._space)

    @cached_property
    def _totals(self) -> Totals:
        return self._survey.totals()

    @cached_property
    def _least_factor(self) -> tuple[mpq, int]:
        survey = self._survey
        return (mpq(1), survey.equilibria[0]) if self.equilibria else survey.least_factor()

    @cached_property
    def _steepest_cycle(self) -> tuple[mpq, Cycle]:
        table = self._table("best_potential_factor")
        from wcgverify.landscape.steepest import steepest_cycle

        return steepest_cycle(table)

    def _longest_run(self, algorithm: int, epsilon: mpq) -> list[int]:
        if (algorithm, epsilon) not in self._runs:
            self.game.require_condition_1("rescale the game")
            table = self._table("worst-case steps", hatted=algorithm == 1)
            rule = Rule.of(self.game, algorithm, epsilon)
            self._runs[algorithm, epsilon] = longest_run(table, rule)
        return self._runs[algorithm, epsilon]

    def _over_optimum(self, total: int | None) -> mpq | None:
        return None if total is None else mpq(total, self._totals.least)

    def _deviations(self, cycle: Cycle) -> list[Deviation]:
        space, costs = self._space, self._plain.costs
        return [
            Deviation(
                space.profile(before),
                player,
                space.profile(after)[player],
                space.as_cost(costs[player][before]),
                space.as_cost(costs[player][after]),
            )
            for (before, player), (after, _) in pairwise(cycle + cycle[:1])
        ]
