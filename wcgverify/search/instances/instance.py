"""Instances: the numbers and sets behind a case, in a form that is easy to build and to edit.

An instance leaves open who `u` and `v` are, how ties are broken, and the declared players,
profiles and resources. `cases_of` fills those in.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from string import ascii_lowercase
from typing import Any, NamedTuple

from gmpy2 import mpq

from wcgverify.claims.case import Case, Setting
from wcgverify.claims.claim import Claim
from wcgverify.claims.values import assignments, every_element
from wcgverify.claims.variables import Variable
from wcgverify.dynamics.choices import allowed_moves
from wcgverify.dynamics.rule import Move, Rule
from wcgverify.model.game import Game, Strategy
from wcgverify.model.numbers import trimmed
from wcgverify.model.psi import Multiset
from wcgverify.model.state import State
from wcgverify.search.instances.values import Values, in_a_case, magnitudes_in, values_of

Latency = tuple[mpq, ...]

ZERO, HALF, ONE = mpq(0), mpq(1, 2), mpq(1)

_WIDEST_TIE = 6
"""How many different continuations of a run are followed at once."""
_MORE_IF_DECLARED = 10  # Times as many cases, if declared players or the like multiply them.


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
    values: Values = ()

    @property
    def is_valid(self) -> bool:
        return (
            bool(self.players)
            and 0 < self.eps < 1
            and all(value.is_valid for value in self.values)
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
    """One without a game. Over `numbers`, only its `values` are read."""

    M: tuple[mpq, ...] = ()
    M2: tuple[mpq, ...] = ()
    k: int = 1
    b: mpq = ZERO
    values: Values = ()

    @property
    def is_valid(self) -> bool:
        has_valid_values = all(value.is_valid for value in self.values)
        return has_valid_values and self.k >= 1 and min((self.b, *self.M, *self.M2)) >= 0


Instance = GameInstance | MultisetInstance


def _resource_name(index: int) -> str:
    return ascii_lowercase[index] if index < 20 else f"r{index + 1}"  # Stops short of u, v and x.


def instance_of(case: Case, *, is_pair: bool = False) -> Instance:
    if case.setting is None:
        first, second = (tuple(sorted(m.elements)) if m else () for m in (case.M, case.M2))
        return MultisetInstance(first, second, case.k, case.b or ZERO, values_of(case))
    game = case.game
    profile = case.S.profile if case.S else game.start
    ends = case.T.profile if case.T and is_pair else profile
    return GameInstance(
        game.latencies,
        tuple(map(Player.of, game.weights, game.strategies, profile, ends)),
        case.eps or HALF,
        game.declared_degree or 1,
        game.declared_max_weight or ONE,
        values_of(case),
    )


def cases_of(claim: Claim, instance: Instance) -> Iterator[Case]:
    """Those that start where the instance does, up to exchanging equal players."""
    cases = scope_cases_of(claim, instance)
    if not claim.declared:
        return cases
    values = in_a_case(instance.values)
    # Players come last, since the others may tell equal ones apart.
    left_open = [variable for variable in claim.declared if variable.is_of_a_game]
    left_open.sort(key=lambda variable: variable.kind == "player")
    choices = every_element if claim.tells_order else _different_elements
    return (
        filled
        for case in cases
        for filled in assignments(case.with_values(values), left_open, choices)
    )


def first_cases_of(claim: Claim, instance: Instance, count: int) -> Iterator[Case]:
    if any(variable.is_of_a_game for variable in claim.declared):
        count *= _MORE_IF_DECLARED
    return islice(cases_of(claim, instance), count)


def _different_elements(variable: Variable, case: Case) -> Iterable[Any]:
    if variable.kind != "player":
        return every_element(variable, case)
    game, values = case.game, case.values.items()
    named = {case.u, case.v, *(value for other, value in values if other.kind == "player")}
    states = [case.S, case.T, *(value for other, value in values if other.kind == "profile")]
    profiles = [state.profile for state in states if state]
    roles = zip(game.weights, game.strategies, *profiles, strict=True)
    return _first_of_each(player if player in named else role for player, role in enumerate(roles))


def scope_cases_of(claim: Claim, instance: Instance) -> Iterator[Case]:
    """Like `cases_of`, but the declared variables have no values yet."""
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
    if claim.tells_order:
        kinds = list(range(len(kinds)))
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
        elements = (*instance.M, *instance.M2, *magnitudes_in(instance.values, "multisets"))
        return (1 + len(elements)) * (1 + instance.k // 4)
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
    """Every rational that can be varied, in the order that `with_numbers` takes them. None is
    negative: the sign of a value stays with it."""
    declared = [x for value in instance.values for x in value.magnitudes]
    if isinstance(instance, MultisetInstance):
        return [*declared, instance.b, *instance.M, *instance.M2]
    coefficients = [a for latency in instance.latencies for a in latency if a]
    weights = [player.weight for player in instance.players]
    return [*declared, instance.eps, *coefficients, *weights, instance.max_weight]


def with_numbers(instance: Instance, numbers: Iterable[mpq]) -> Instance:
    take = iter(numbers).__next__
    values = tuple(value.changed(lambda _: take()) for value in instance.values)
    instance = instance._replace(values=values)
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
