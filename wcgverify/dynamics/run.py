"""A run of an algorithm. It stores moves, not profiles, and replays them on demand."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from gmpy2 import mpq

from wcgverify.dynamics.algorithms import best_response_dynamic
from wcgverify.dynamics.rule import Move, Rule
from wcgverify.model.game import Game, Profile, Strategy
from wcgverify.model.state import State


class Step(NamedTuple):
    """A move with its values: hatted for Algorithm 1."""

    player: int
    strategy: Strategy
    cost_before: mpq
    cost_after: mpq
    potential_before: mpq
    potential_after: mpq


@dataclass(frozen=True)
class Run:
    game: Game
    rule: Rule
    moves: tuple[Move, ...]
    seconds: float = 0.0
    """The dynamics alone."""

    @cached_property
    def profile(self) -> Profile:
        profile = list(self.game.start)
        for player, strategy in self.moves:
            profile[player] = strategy
        return tuple(profile)

    @cached_property
    def factor(self) -> mpq:
        """Of the result, in the original game."""
        return State(self.game, self.profile).plain.factor

    def replay(self) -> Iterator[tuple[State, Move, State]]:
        before = State(self.game, self.game.start)
        for move in self.moves:
            after = before.after(*move)
            yield before, move, after
            before = after

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        hatted, certified = self.rule.hatted, self.rule.potential
        steps: list[Step] = []
        for before, (player, strategy), after in self.replay():
            old = before.costs(hatted=hatted)
            if certified is None:
                potentials = old.potential, after.costs(hatted=hatted).potential
            else:
                links = range(len(self.game.links))
                value = steps[-1].potential_after if steps else certified.on(before, links)
                changed = set(before.profile[player]).symmetric_difference(strategy)
                change = certified.on(after, changed) - certified.on(before, changed)
                potentials = value, value + change
            new_cost = old.as_cost(player, old.price_of(player, strategy))
            steps.append(Step(player, strategy, old.cost(player), new_cost, *potentials))
        return tuple(steps)


def run_algorithm(game: Game, rule: Rule, on_step: Callable[[], object] | None = None) -> Run:
    """Run from `game.start` to the end."""
    began = time.perf_counter()
    moves = []
    for move in best_response_dynamic(game, rule, game.start):
        moves.append(move)
        if on_step:
            on_step()
    return Run(game, rule, tuple(moves), time.perf_counter() - began)
