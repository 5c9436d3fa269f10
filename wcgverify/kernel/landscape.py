"""Words over all profiles, by plain enumeration."""

from collections.abc import Callable
from fractions import Fraction
from graphlib import TopologicalSorter
from itertools import product
from math import prod

from wcgverify.kernel.algorithms import Algorithm
from wcgverify.kernel.costs import ScaledCosts, State
from wcgverify.kernel.document import Undecided, Undefined, spend
from wcgverify.kernel.game import Game, Profile, Strategy

MAX_PROFILES = 100_000

Deviation = tuple[int, int, int, int]
"""The numbers of the profiles before and after, and the mover's costs in them."""


def strategies(game: Game, u: int) -> tuple[Strategy, ...]:
    if game.network:
        raise Undecided("the kernel does not list the paths of a network")
    return game.players[u].strategies


def count_profiles(game: Game) -> int:
    return prod(len(strategies(game, u)) for u in range(len(game.players)))


def all_profiles(game: Game) -> list[Profile]:
    if count_profiles(game) > MAX_PROFILES:
        raise Undecided(f"the kernel does not list more than {MAX_PROFILES:,} profiles")
    return list(product(*(player.strategies for player in game.players)))


def all_states(costs: ScaledCosts) -> list[State]:
    return [State(costs, S) for S in all_profiles(costs.game)]


def player_costs(state: State) -> list[int]:
    return [state.cost(u) for u in range(len(state.profile))]


def equilibria(states: list[State]) -> list[State]:
    return [S for S in states if all(c == S.best_cost(u) for u, c in enumerate(player_costs(S)))]


def price(states: list[State], choose: Callable[[list[int]], int]) -> Fraction:
    totals = [sum(player_costs(S)) for S in equilibria(states)]
    if not totals:
        raise Undefined("the game has no equilibrium")
    return Fraction(choose(totals), min(sum(player_costs(S)) for S in states))


def worst_steps(algorithm: Algorithm) -> int:
    following = {
        S.profile: [moved(S.profile, u, s) for u, s in algorithm.steps(S)]
        for S in all_states(algorithm.costs)
    }
    longest: dict[Profile, int] = {}
    for S in TopologicalSorter(following).static_order():
        longest[S] = max((1 + longest[T] for T in following[S]), default=0)
    return max(longest.values())


def best_potential_factor(states: list[State]) -> Fraction:
    """Raise ρ to the ratio of a cycle with Σc > ρ·Σc', until no such cycle is left."""
    number = {S.profile: i for i, S in enumerate(states)}
    deviations = [
        (i, number[moved(S.profile, u, s)], S.cost(u), S.cost_on(u, s))
        for i, S in enumerate(states)
        for u, player in enumerate(S.game.players)
        for s in player.strategies
    ]
    rho = Fraction(1)
    while cycle := _gaining_cycle(deviations, len(states), rho, states[0].costs.effort):
        rho = Fraction(sum(step[2] for step in cycle), sum(step[3] for step in cycle))
    return rho


def moved(profile: Profile, u: int, strategy: Strategy) -> Profile:
    return (*profile[:u], strategy, *profile[u + 1 :])


def _gaining_cycle(
    deviations: list[Deviation], count: int, rho: Fraction, effort: int
) -> list[Deviation]:
    """Bellman and Ford: raise a potential until Definition 3 holds, or its reasons form a cycle."""
    potential, (above, below) = [0] * count, rho.as_integer_ratio()
    reason: dict[int, Deviation] = {}
    while True:
        spend(len(deviations) * effort // 4)
        raised = None
        for deviation in deviations:
            S, T, before, after = deviation
            needed = potential[T] + below * before - above * after
            if potential[S] < needed:
                potential[S], reason[S], raised = needed, deviation, S
        if raised is None:
            return []
        walk: dict[int, Deviation] = {}
        while raised in reason and raised not in walk:
            walk[raised] = reason[raised]
            raised = reason[raised][1]
        if raised in walk:
            return list(walk.values())[list(walk).index(raised) :]
