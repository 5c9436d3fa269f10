"""The structural engine: climbs from one frame after another, whose ends are judged exactly."""

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from math import exp, log
from random import Random

import numpy as np
from gmpy2 import mpq

from wcgverify.claims.case import Case, Setting
from wcgverify.claims.claim import Claim
from wcgverify.claims.syntax import Node
from wcgverify.claims.traversal import Declined, asserted
from wcgverify.model.state import State
from wcgverify.search.engines.sampling import with_drawn_values
from wcgverify.search.engines.structural.climb import Climber
from wcgverify.search.engines.structural.frames import (
    MAX_DEGREE,
    START_SPREAD,
    WIDEST_RATIO,
    Frame,
    draw_kinds,
)
from wcgverify.search.engines.structural.reading import (
    Reader,
    allows_weight,
    fits,
    has_run,
)
from wcgverify.search.engines.structural.table import RowTable, short
from wcgverify.search.engines.structural.terms import TooLong
from wcgverify.search.instances.hints import hints_of
from wcgverify.search.instances.instance import ONE, GameInstance, Player
from wcgverify.search.instances.values import values_of
from wcgverify.search.judging.examiner import Examiner

_MOST_PLAYERS = 8
_MOST_PROFILES, _MOST_STRATEGIES, _MOST_ENTRIES = 4_096, 24, 1_500_000
_DRAWS = 400  # Of a frame, until one meets the hypotheses.
_DRAWS_OF_VALUES = 10
_WORK_PER_FRAME = 3_000
_MOST_REFUSALS = 4  # Of the aim as not linear, before the shard gives up.
_OVERTIME = 2  # A climb that is under way may take the shard to this many times its work.
_JUST_BELOW = mpq(999, 1_000)
_EPSILONS = mpq(1, 10_000), mpq(1, 10_000), mpq(1, 1_000), mpq(1, 100), mpq(1, 10), mpq(1, 2)


def structural_search(examiner: Examiner, random: Random, work: float, large_share: float) -> None:
    """For about `work` microseconds."""
    claim, spent, refusals = examiner.claim, 0.0, 0
    while spent < work and refusals < _MOST_REFUSALS:
        frame = _draw_frame(claim, random, large_share)
        if frame is None:
            return
        climber = Climber(claim, _draw_aim(claim, random), random, lambda: examiner.screen(0))
        try:
            with np.errstate(all="ignore"):
                _climb(examiner, climber, frame, _OVERTIME * work - spent)
        except Declined as error:
            refusals += not isinstance(error, TooLong)
        spent += climber.work + _WORK_PER_FRAME


def _climb(examiner: Examiner, climber: Climber, frame: Frame, most_work: float) -> None:
    """Even an end that breaks nothing is judged: it may be the closest case."""
    examiner.screen(1)
    best = climber.start(frame)
    if best is None:
        return
    for design in climber.climb(best):
        best = design
        examiner.screen(1)
        if climber.work > most_work:
            break
    near = [best.table.instance(best.shares, 9)]
    for instance in climber.instances(best) if best.score > 0 else near:
        examiner.examine_instance(instance)


def can_follow(claim: Claim) -> bool:
    """Whether a program can follow some comparison of the statement."""
    frame, random = Frame((1.0, 1.0), 2, 2, moves=((0, 1),), is_symmetric=True), Random(0)
    table = RowTable(_with_values(claim, frame, random), draw_kinds(frame, random))
    for aim in _aims(claim):
        with suppress(Declined), np.errstate(all="ignore"):
            Reader(table, np.full(table.width, 1 / table.width), aim).denial(claim)
            return True
    return False


def _aims(claim: Claim) -> list[Node]:
    nodes = (node for node in asserted(claim.statement_tree) if node.op == "compare")
    return [node for node in nodes if node.args[0].kind == "number"]


def _draw_aim(claim: Claim, random: Random) -> Node | None:
    """Inequalities more often than equalities, which tend to say who is content."""
    aims = _aims(claim)
    chances = [1 if {"==", "!="} & set(node.relations) else 5 for node in aims]
    return random.choices(aims, chances)[0] if aims else None


def _draw_frame(claim: Claim, random: Random, large_share: float) -> Frame | None:
    """Of frames for a run, which vary most in cost, the cheapest of a few."""
    found: list[Frame] = []
    for draw in range(_DRAWS):
        frame = _any_frame(claim, random, is_large=random.random() < large_share / 2)
        if frame.strategies**frame.players <= _MOST_PROFILES and frame.entries <= _MOST_ENTRIES:
            found += [frame] * fits(claim, frame, breaks=bool(found) or draw < _DRAWS // 2)
        if len(found) > has_run(claim):
            break
    if not found:
        return None
    return _with_values(claim, min(found, key=lambda frame: frame.entries), random)


def _with_values(claim: Claim, frame: Frame, random: Random) -> Frame:
    """They are drawn in a game with the frame's weights and degree, to meet the hypotheses."""
    if not claim.declared:
        return frame
    players = tuple(Player.of(short(weight, 12), [[0]], [0]) for weight in frame.weights)
    bound = frame.ceiling if frame.declares_ceiling else ONE
    game = GameInstance(((ONE,),), players, frame.eps, frame.degree, bound).game()
    start = State(game, game.start)
    case = Case(Setting(game), frame.eps, start, start)
    for _ in range(_DRAWS_OF_VALUES):
        valued = replace(frame, values=values_of(with_drawn_values(claim, case, random)))
        if fits(claim, valued):
            break
    return valued


@lru_cache(maxsize=64)
def _ceilings(claim: Claim) -> list[mpq]:
    """Bounds on the weights that the claim suggests and allows, the widest first."""
    named = hints_of(claim).constants if claim.words & {"W", "weight"} else ()
    nearby = (x if allows_weight(claim, x) else x * _JUST_BELOW for x in named)
    allowed = (x for x in (WIDEST_RATIO, *nearby) if 1 <= x <= WIDEST_RATIO)
    return sorted((x for x in allowed if allows_weight(claim, x)), reverse=True) or [WIDEST_RATIO]


def _any_frame(claim: Claim, random: Random, *, is_large: bool) -> Frame:
    """Small numbers mostly, and those that the claim names."""
    hints, words, is_run = hints_of(claim), claim.words, has_run(claim)
    counts = [3, 4, 4, 5, 5, 6, *(n for n in hints.sizes if n <= _MOST_PLAYERS)]
    players = random.choice([2, 2, 3] if is_run else [2, 3, 3, 4])
    players = random.choice(counts) if is_large and random.random() < 1 - is_run / 2 else players
    degrees = [1, 2, 3, 4, 6, 10, 20, *(n for n in hints.sizes if n <= MAX_DEGREE)]
    widest, *others = _ceilings(claim)
    ceiling = random.choice([widest, widest, widest, mpq(1), random.choice(others or [mpq(1)])])
    is_symmetric = "symmetric" in words and random.random() < 0.5
    is_singleton = "singleton" in words and random.random() < 0.5
    if is_run:
        strategies = random.randint(2, _MOST_STRATEGIES // (1 if is_large else 3))
    elif is_symmetric and not is_singleton:
        strategies = random.choice((2 * players, random.randint(2, 2 * players)))
    else:
        strategies = random.choice((2, 2, 2, 3) if is_singleton or players < 4 else (2,))
    spread = min(1.5 * log(ceiling), START_SPREAD) * random.random()
    frame = Frame(
        (),
        strategies,
        random.choice((1, 1, 2, 2, 3, random.choice(degrees), random.choice(degrees))),
        ceiling,
        declares_ceiling=ceiling < WIDEST_RATIO and random.random() < 0.3,
        eps=random.choice([*_EPSILONS, *(x for x in hints.constants if x < 1)]),
        is_symmetric=is_symmetric,
        is_singleton=is_singleton,
        v=random.choice((0, 1, players - 1)),
    ).with_weights([exp(random.uniform(0, spread)) for _ in range(players)])
    if is_run:
        fresh = strategies - players if is_symmetric else players * (strategies - 1)
        for _ in range(random.choice((fresh, random.randint(0, max(fresh, 0))))):
            frame = frame.with_longer_run(random)
        return frame
    for player in range(1 if claim.family in ("move", "step") else players):
        frame = frame.with_move(player, random)
    return frame
