"""Search for a game whose best profile is as far from equilibrium as possible.

The structural engine breaks `best_factor <= 1` as widely as it can, with two strategies a player.
Each climb's result is rounded to rationals, and counts for its exact `best_factor` alone.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from math import exp, log
from random import Random

from gmpy2 import mpq

from wcgverify.claims.claim import Claim
from wcgverify.landscape.landscape import Landscape
from wcgverify.model.game import Game
from wcgverify.search.engines.structural.climb import Climber, Design
from wcgverify.search.engines.structural.frames import START_SPREAD, WIDEST_RATIO, Frame
from wcgverify.search.instances.instance import ONE, ZERO, GameInstance, Player
from wcgverify.search.judging.examiner import OutOfBudget

MAX_PLAYERS = 6
_HAS_EQUILIBRIUM = Claim("best_factor <= 1", over="game")
_CLIMBS_BEFORE_NEXT_PLAYER = 4
_DIGITS = 8
# The chances are rough: they only keep each kind of start in use.
_CHANCE_OF_FEWER_PLAYERS, _CHANCE_OF_EACH_LEADER = 0.5, 0.3


@dataclass(frozen=True)
class Hardest:
    game: Game
    best_factor: mpq


def harder_games(
    degree: int, players: int, max_weight: mpq | None, seed: int, time_is_up: Callable[[], bool]
) -> Iterator[Hardest]:
    """The hardest game so far, at the outset and after each climb.

    The seed fixes the sequence of trials, and `time_is_up` says where it is cut off.
    """

    def check_time() -> None:
        if time_is_up():
            raise OutOfBudget

    latency, links = (*[ZERO] * degree, ONE), Player(ONE, ((0,), (1,)), (0,))
    best = _confirmed(GameInstance((latency, latency), (links,) * players), players)
    yield best
    if degree == 1 or players == 1 or max_weight == 1:
        return  # Such games have an exact potential.
    blank = Frame((), 2, degree, min(max_weight or WIDEST_RATIO, WIDEST_RATIO))
    climber = Climber(_HAS_EQUILIBRIUM, _HAS_EQUILIBRIUM.statement_tree, Random(seed), check_time)
    leaders: dict[int, Design] = {}
    for climb in count():
        if time_is_up():
            return
        size, end = _size_of_climb(climb, players, leaders, climber.random), None
        with suppress(OutOfBudget):
            for design in climber.climb(_start(climber, blank, size, leaders)):
                end = design
        if end and (size not in leaders or end.score > leaders[size].score):
            leaders[size] = end
            found = _confirmed(end.table.instance(end.shares, _DIGITS), players)
            best = max(best, found, key=lambda hardest: hardest.best_factor)
        yield best


def _size_of_climb(climb: int, players: int, leaders: dict[int, Design], random: Random) -> int:
    """Fewer players come first, and now and then later: their games are starts for more."""
    reached = min(players, 2 + climb // _CLIMBS_BEFORE_NEXT_PLAYER)
    if reached > 3 and random.random() < _CHANCE_OF_FEWER_PLAYERS:
        return random.randrange(3, reached)
    return reached if leaders else 2


def _start(climber: Climber, blank: Frame, players: int, leaders: dict[int, Design]) -> Design:
    """Near the leader, or the leader with a player fewer, or anywhere. It has no equilibrium."""
    random, spread = climber.random, min(log(blank.ceiling), START_SPREAD)
    luck = random.random()
    parent = leaders.get(players - 1 if luck > _CHANCE_OF_EACH_LEADER else players)
    while True:
        if parent and luck < 2 * _CHANCE_OF_EACH_LEADER:
            design = climber.offspring(parent, players)
        else:
            weights = [exp(random.uniform(0, spread)) for _ in range(players)]
            design = climber.start(blank.with_weights(weights), 0)
        if design:
            return design


def _confirmed(instance: GameInstance, players: int) -> Hardest:
    """Players that the instance does not have stay apart from the others."""
    latencies, everyone = list(instance.latencies), []
    missing = [Player(ONE, (), ())] * (players - len(instance.players))
    for own in [*instance.players[:players], *missing]:
        options = list(own.options)
        while len(options) < 2:  # One more resource never makes a strategy better.
            options.append((*(options[0] if options else ()), len(latencies)))
            latencies.append((ONE,))
        everyone.append(Player(own.weight, tuple(options), options[0]))
    game = GameInstance(tuple(latencies), tuple(everyone)).game()
    return Hardest(game, Landscape(game).best_factor)
