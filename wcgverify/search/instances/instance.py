"""Instances: the numbers and sets behind a case, in a form that is easy to build and to edit.

An instance leaves open who `u` and `v` are and how ties are broken. `cases_of` fills those in.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from string import ascii_lowercase
from typing import NamedTuple

from gmpy2 import mpq

from wcgverify.claims.case import Case, Setting
from wcgverify.claims.claim import Claim
from wcgverify.dynamics.choices import allowed_moves
from wcgverify.dynamics.rule import Move, Rule
from wcgverify.model.game import Game, Strategy
from wcgverify.model.numbers import trimmed
from wcgverify.model.psi import Multiset
from wcgverify.model.state import State

Latency = tuple[mpq, ...]

ZERO, HALF, ONE = mpq(0), mpq(1, 2), mpq(1)

_WIDEST_TIE = 6
"""How many different continuations of a run are followed at once."""


class Player(NamedTuple):
    weight: mpq
    options: tuple[Strategy, ...]
    start: Strategy
    end: Strategy = ()
    """In a pair of profiles, the strategy in T if that is another one."""

    @classmethod
    def of(
        cls,
        weight: mpq,
        options: Iterable[Iterable[int]],
        start: Iterable[int],
        end: Iterable[int] = (),
    ) -> "Player":
        """Without empty or repeated strategies, and in one order, so that equals compare equal."""
        distinct = {tuple(sorted(set(option))) for option in options} - {()}
        listed = tuple(sorted(distinct, key=lambda option: (len(option), option)))
        first, second = (tuple(sorted(set(strategy))) for strategy in (start, end))
        return cls(weight, listed, first, () if second == first else second)


class GameInstance(NamedTuple):
    latencies: tuple[Latency, ...]
    players: tuple[Player, ...]
    eps: mpq = HALF
    degree: int = 1
    max_weight: mpq = ONE
    """Like `degree`, it is declared only if it is more than the game needs."""

    @property
    def is_valid(self) -> bool:
        return (
            bool(self.players)
            and 0 < self.eps < 1
            and all(any(latency) and min(latency) >= 0 for latency in self.latencies)
            and all(
                player.weight >= 1 and player.start in player.options for player in self.players
            )
        )

    def game(self) -> Game:
        latencies = tuple(map(trimmed, self.latencies))
        weights = tuple(player.weight for player in self.players)
        degree = max(2, *map(len, latencies)) - 1
        return Game(
            resources=tuple(map(_resource_name, range(len(latencies)))),
            latencies=latencies,
            players=tuple(f"p{number}" for number in range(1, len(weights) + 1)),
            weights=weights,
            strategies=tuple(player.options for player in self.players),
            start=tuple(player.start for player in self.players),
            declared_degree=self.degree if self.degree > degree else None,
            declared_max_weight=self.max_weight if self.max_weight > max(weights) else None,
        )


class MultisetInstance(NamedTuple):
    M: tuple[mpq, ...] = ()
    M2: tuple[mpq, ...] = ()
    k: int = 1
    b: mpq = ZERO

    @property
    def is_valid(self) -> bool:
        return self.k >= 1 and min((self.b, *self.M, *self.M2)) >= 0


Instance = GameInstance | MultisetInstance


def _resource_name(index: int) -> str:
    return ascii_lowercase[index] if index < 20 else f"r{index + 1}"  # Stops short of u, v and x.


def instance_of(case: Case, *, is_pair: bool = False) -> Instance:
    if case.setting is None:
        first, second = (tuple(sorted(m.elements)) if m else () for m in (case.M, case.M2))
        return MultisetInstance(first, second, case.k, case.b or ZERO)
    game = case.game
    profile = case.S.profile if case.S else game.start
    ends = case.T.profile if case.T and is_pair else profile
    return GameInstance(
        game.latencies,
        tuple(map(Player.of, game.weights, game.strategies, profile, ends)),
        case.eps or HALF,
        game.declared_degree or 1,
        game.declared_max_weight or ONE,
    )


def cases_of(claim: Claim, instance: Instance) -> Iterator[Case]:
    """Those that start where the instance does, up to exchanging equal players."""
    if isinstance(instance, MultisetInstance):
        yield Case(M=Multiset(instance.M), M2=Multiset(instance.M2), k=instance.k, b=instance.b)
        return
    game, eps = instance.game(), instance.eps
    setting, start = Setting(game), State(game, game.start)
    if claim.family == "game":
        yield Case(setting, eps)
        return
    numbers: dict[object, int] = {}
    kinds = [numbers.setdefault(player[:2], len(numbers)) for player in instance.players]
    for end, mover, moves in _continuations(claim, instance, start, kinds):
        roles = list(zip(kinds, start.profile, (end or start).profile, strict=True))
        us = _first_of_each(roles) if "u" in claim.scope_variables else [0]
        for u in us if mover is None else [mover]:
            apart = [(*role, player == u) for player, role in enumerate(roles)]
            for v in _first_of_each(apart) if "v" in claim.scope_variables else [0]:
                yield Case(setting, eps, start, end, u, v, moves)


def _first_of_each(roles: Iterable[object]) -> list[int]:
    first: dict[object, int] = {}
    for player, role in enumerate(roles):
        first.setdefault(role, player)
    return list(first.values())


def _continuations(
    claim: Claim, instance: GameInstance, start: State, kinds: list[int]
) -> Iterator[tuple[State | None, int | None, tuple[Move, ...]]]:
    """T, the mover of a move or step, and the moves of a run."""
    game, eps = start.game, instance.eps
    if claim.family == "profile":
        yield None, None, ()
    elif claim.family == "pair":
        end = State(game, tuple(player.end or player.start for player in instance.players))
        yield end, None, ()
    elif claim.algorithm is None:
        for u in _first_of_each(zip(kinds, start.profile, strict=True)):
            yield from ((start.after(u, option), u, ()) for option in game.strategies[u])
    elif claim.family == "step":
        for move in _distinct_moves(start, Rule.of(game, claim.algorithm, eps), kinds):
            yield start.after(*move), move.player, ()
    else:
        for end, moves in _runs(start, Rule.of(game, claim.algorithm, eps), kinds):
            yield end, None, moves


def _distinct_moves(state: State, rule: Rule, kinds: list[int]) -> list[Move]:
    moves = allowed_moves(state, rule)
    roles = ((kinds[player], state.profile[player], strategy) for player, strategy in moves)
    return [moves[index] for index in _first_of_each(roles)]


def _runs(start: State, rule: Rule, kinds: list[int]) -> Iterator[tuple[State, tuple[Move, ...]]]:
    level: list[tuple[State, tuple[Move, ...]]] = [(start, ())]
    while level:
        following: dict[object, tuple[State, tuple[Move, ...]]] = {}
        for state, run in level:
            moves = _distinct_moves(state, rule, kinds)
            if not moves:
                yield state, run
            for move in moves[: _WIDEST_TIE - len(following)]:
                after = state.after(*move)
                occupancy = frozenset(Counter(zip(kinds, after.profile, strict=True)).items())
                following.setdefault(occupancy, (after, (*run, move)))
        level = list(following.values())


def judging_cost(instance: Instance) -> int:
    """Roughly in proportion to the work of judging one of its cases."""
    if isinstance(instance, MultisetInstance):
        return (1 + len(instance.M) + len(instance.M2)) * (1 + instance.k // 4)
    degree = max(map(len, instance.latencies))
    uses = sum(len(player.start) for player in instance.players)
    return (uses + len(instance.latencies) * (1 + degree // 4)) * (1 + degree // 8)


def thresholds(instance: GameInstance, algorithm: int) -> list[mpq]:
    """For each player that can have a move at the start, the ε below which it has. Ascending."""
    game = instance.game()
    rule = Rule.of(game, algorithm, instance.eps)
    costs = State(game, game.start).costs(hatted=rule.hatted)
    players = _first_of_each(instance.players)
    limits = {1 - rule.rho * mpq(costs.best_response(u)[0], costs.price(u)) for u in players}
    return sorted(limit for limit in limits if limit > 0)


def numbers_of(instance: Instance) -> list[mpq]:
    """Every rational that can be varied, in the order that `with_numbers` takes them."""
    if isinstance(instance, MultisetInstance):
        return [instance.b, *instance.M, *instance.M2]
    coefficients = [a for latency in instance.latencies for a in latency if a]
    weights = [player.weight for player in instance.players]
    return [instance.eps, *coefficients, *weights, instance.max_weight]


def with_numbers(instance: Instance, numbers: Iterable[mpq]) -> Instance:
    take = iter(numbers).__next__
    if isinstance(instance, MultisetInstance):
        return instance._replace(
            b=take(), M=tuple(take() for _ in instance.M), M2=tuple(take() for _ in instance.M2)
        )
    return instance._replace(
        eps=take(),
        latencies=tuple(tuple(a and take() for a in latency) for latency in instance.latencies),
        players=tuple(player._replace(weight=take()) for player in instance.players),
        max_weight=take(),
    )
