"""All the cases that a small game with listed strategies offers a claim."""

from collections.abc import Iterator
from itertools import product

from gmpy2 import mpq

from wcgverify.claims.case import Case, Setting
from wcgverify.claims.claim import Claim
from wcgverify.dynamics.choices import allowed_moves
from wcgverify.dynamics.rule import Move, Rule
from wcgverify.model.game import Profile
from wcgverify.model.state import State


def cases_in(claim: Claim, setting: Setting, epsilon: mpq) -> Iterator[Case]:
    """Every profile, move, tie and player, as far as the claim can tell them apart.

    Declared variables get no values here.
    """
    game = setting.game
    if claim.family == "game":
        yield Case(setting, epsilon)
        return
    for profile in product(*game.strategies):
        yield from cases_at(claim, setting, epsilon, State(game, profile))


def cases_at(claim: Claim, setting: Setting, epsilon: mpq, state: State) -> Iterator[Case]:
    """Those in which S is `state`."""
    game = setting.game
    everyone = range(len(game.players))
    us = everyone if "u" in claim.scope_variables else (0,)
    vs = everyone if "v" in claim.scope_variables else (0,)
    if claim.family == "profile":
        yield from (Case(setting, epsilon, state, None, u, v) for u in us for v in vs)
        return
    if claim.family == "pair":
        for end in (State(game, profile) for profile in product(*game.strategies)):
            yield from (Case(setting, epsilon, state, end, u, v) for u in us for v in vs)
        return
    if claim.algorithm is None:
        moves = [Move(u, option) for u in everyone for option in game.strategies[u]]
    else:
        rule = Rule.of(game, claim.algorithm, epsilon)
        if claim.family == "run":
            for end, run in _runs(state, rule):
                yield from (Case(setting, epsilon, state, end, u, v, run) for u in us for v in vs)
            return
        moves = allowed_moves(state, rule)
    for move in moves:
        following = state.after(*move)
        yield from (Case(setting, epsilon, state, following, move.player, v) for v in vs)


def _runs(start: State, rule: Rule) -> Iterator[tuple[State, tuple[Move, ...]]]:
    """One run for each end and length: no claim can see more of a run than that."""
    level: list[tuple[State, tuple[Move, ...]]] = [(start, ())]
    while level:
        following: dict[Profile, tuple[State, tuple[Move, ...]]] = {}
        for state, run in level:
            moves = allowed_moves(state, rule)
            if not moves:
                yield state, run
            for move in moves:
                after = state.after(*move)
                following.setdefault(after.profile, (after, (*run, move)))
        level = list(following.values())
