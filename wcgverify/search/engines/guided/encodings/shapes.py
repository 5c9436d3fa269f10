"""Shapes: the sizes and the style that all candidates of one evolution share.

No one shape suits every claim, so each field is drawn afresh, in proportion to how often it helps.
Sizes come from a `usual` list of cheap ones, or from a `rare` list of large ones.
"""

from dataclasses import dataclass, replace
from math import isqrt
from random import Random
from typing import Any, Literal, TypeVar

from wcgverify.claims.claim import Claim
from wcgverify.model.game import MAX_DEGREE
from wcgverify.search.engines.guided.encodings.goals import (
    Goal,
    counts_resources,
    draw_goal,
    singles_out,
)
from wcgverify.search.instances.hints import hints_of

_Choice = TypeVar("_Choice")

_READ_RESOURCES = frozenset(
    {
        "E", "A", "a_min", "a_max", "mu", "varpi", "peak_latency", "max_latency", "hmax_latency",
        "least_latency", "hleast_latency", "worst_latency", "hworst_latency",
    }
)  # fmt: skip
"""Other words cannot tell copies of a resource from one resource with a larger latency."""
_LARGEST_ORDER = 160
"""Of `k`: its factorial must be a float."""
_MOST_COPIES, _MOST_IN_A_CROWD = 2_000, 5_000  # Free in floats, but the exact check lists them.
_MOST_PROFILES = 64  # Each multiplies the batch, if the claim ranges over all profiles.
_LARGEST_STRUCTURE = 2_500
"""Groups times strategies times resources."""
_RARE_SHARE = 0.45  # Of sizes, at `large_share` 1: under half, as one shape has several.
_HINTED_SHARE, _LEAST_HINTED_SHARE = 0.4, 0.1  # Likewise. Most constants are not about size.
_MORE_COUNT, _MORE_DEGREE, _MORE_RANGE = 16, 3, 1.8  # Widening reaches the limits in three goes.
_GROUP_DROPPED = 0.3  # A needless group only adds conditions to meet.
_WIDEST_LOG_RANGE = 100  # Products of several such numbers are still floats.
_PAST_CONSTANTS = 1.2  # A claim often fails only somewhat beyond its own constants.
HARD_PENALTY = 1e6  # Above any margin: the hypotheses come first. A soft one lets a search cross.


@dataclass(frozen=True)
class Shape:
    goal: Goal
    groups: int
    """Of equal players; of a multiset, its different elements."""
    strategies: int
    resources: int
    degree: int
    """The most for `d`, or for `k`."""
    fixes_degree: bool
    """Whether it is also the least. A claim that is tight for d = 1 draws a search there."""
    terms: int
    """Of a latency; 0 for every degree."""
    crowd: int
    """The most players in a group."""
    copies: int
    """The most copies of a resource."""
    common: bool
    """Whether all players have the same strategies."""
    declares_bounds: bool
    """Whether `d`, `W` and `E` may be larger than the game needs."""
    v_is_u: bool
    numbers: Literal["latencies", "coefficients", "whole", "solved"]
    """What genes stand for: latencies at the start, coefficients that may tie, or whole numbers.
    Or coefficients are no genes, but solved for by a linear program."""
    log_range: float
    """The largest natural logarithm of a number. A small one keeps clear of degenerate limits."""
    solves_eps: bool
    """Whether ε follows the thresholds of the players."""
    as_ratio: bool
    """Whether the margin is the ratio of the sides, or their difference over their terms."""
    penalty: float
    """The price of a unit of distance from the hypotheses."""
    penalises_ties: bool
    """Whether equal sides count as far from a violation. Trivial cases often tie."""
    lot: int = 0
    """The seed of the choices for declared variables."""
    turn: int = 0
    """How many groups are listed before that of `u`, if the claim tells the order of players."""


@dataclass(frozen=True)
class _Draws:
    claim: Claim
    random: Random
    large_share: float

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def pick(self, usual: tuple[_Choice, ...], rare: tuple[_Choice, ...]) -> _Choice:
        return self.random.choice(rare if self.chance(_RARE_SHARE * self.large_share) else usual)

    def size(self, usual: tuple[int, ...], rare: tuple[int, ...], most: int, *words: str) -> int:
        """At times one that the text suggests, if it has any of these words."""
        hinted = [value for value in hints_of(self.claim).sizes if value <= most]
        applies = hinted and self.claim.words.intersection(words)
        if applies and self.chance(_HINTED_SHARE * self.large_share + _LEAST_HINTED_SHARE):
            return min(self.random.choice(hinted) * self.random.choice((1, 1, 2)), most)
        return self.pick(usual, rare)

    def structure(self) -> tuple[int, int, int]:
        """Groups, strategies and resources."""
        if self.claim.family == "run":
            groups = self.size((1, 2, 2, 3, 3, 4, 5), (4, 5, 6, 8, 10, 16), 200, "N", "steps")
            strategies = self.pick((2, 2, 3, 4), (3, 4, 6, 8))
            return groups, strategies, self.pick((2, 3, 4, 5), (5, 6, 8, 12))
        usual = (
            (1, 2, 2, 2, 2, 2, 3, 3) if "v" in self.claim.scope_variables else (1, 1, 2, 2, 2, 3)
        )
        groups = self.pick(usual, (2, 3, 3, 4, 5, 6))
        return groups, self.pick((2, 2, 3, 3), (3, 3, 4, 5)), self.pick((2, 3, 3, 4), (4, 5, 6, 8))


def draw_shape(claim: Claim, random: Random, large_share: float) -> Shape:
    """`large_share`, from 0 to about 1, is how often sizes are large."""
    draws, goal = _Draws(claim, random, large_share), draw_goal(claim, random)
    shape = Shape(
        goal,
        *draws.structure(),
        degree=draws.size((1, 2, 2, 3, 4, 6), (5, 8, 8, 12, 16, 30, 60), MAX_DEGREE, "d", "k"),
        fixes_degree=draws.chance(0.35),
        terms=draws.pick((1, 1, 1, 2, 2, 0), (2, 3, 0)),
        crowd=draws.size((1, 1, 1, 12, 100), (12, 64, 300, 4_000), _MOST_IN_A_CROWD, "N", "size"),
        copies=draws.size((1, 1, 1, 8, 100), (1, 8, 64, 500), _MOST_COPIES, "E"),
        common=goal.asks_for("symmetric") or draws.chance(0.25),
        declares_bounds=draws.chance(0.15),  # Seldom: slack in d or W mostly helps a claim.
        v_is_u=draws.chance(0.12),  # Seldom: claims about v are hardest for another player.
        numbers=random.choice(("latencies",) * 4 + ("coefficients", "coefficients", "whole")),
        log_range=draws.pick((2.5, 4, 4, 7, 7, 12), (12, 12, 20, 30, 70)),
        solves_eps=draws.chance(0.5 if claim.family == "run" else 0.85),  # Steps are tight there.
        as_ratio=draws.chance(0.8),
        penalty=random.choice((4, 40, HARD_PENALTY, HARD_PENALTY)),
        penalises_ties=draws.chance(0.8),
    )
    if claim.declared:
        shape = replace(shape, lot=random.getrandbits(32))
    if claim.tells_order:
        shape = replace(shape, turn=random.randrange(shape.groups))
    is_solvable = (
        claim.family in ("profile", "move", "pair", "step") and not hints_of(claim).enumerates
    )
    is_solvable = is_solvable and not goal.asks_for("singleton")
    if is_solvable and goal.aim.is_linear and draws.chance(0.35):  # Strong, but slow for each case.
        shape = replace(
            shape,
            numbers="solved",
            groups=draws.pick((2, 2, 2, 3), (2, 3, 4)),
            strategies=draws.pick((3,), (3, 3, 4)),
            fixes_degree=draws.chance(0.7),
            crowd=max(shape.crowd, random.choice((1, 20))),
            v_is_u=draws.chance(0.05),
        )
    return fitted(shape, claim)


def fitted(shape: Shape, claim: Claim) -> Shape:
    """With what the claim cannot use taken out, and within what can be evaluated."""
    most = MAX_DEGREE if claim.has_game else _LARGEST_ORDER
    changes: dict[str, Any] = {"degree": min(shape.degree, most)}
    groups, strategies = max(shape.groups, 1), max(shape.strategies, 2)
    enumerates = hints_of(claim).enumerates
    is_listed = enumerates or claim.family == "run" or singles_out(claim, "player")
    if is_listed or (groups == 1 and claim.has_game):
        changes["crowd"] = 1
    while enumerates and strategies**groups > _MOST_PROFILES:
        groups, strategies = (
            (groups, strategies - 1) if strategies > max(groups, 2) else (groups - 1, strategies)
        )
    room = max(4, _LARGEST_STRUCTURE // groups)
    strategies = min(strategies, isqrt(room))
    changes |= {
        "groups": groups,
        "turn": shape.turn % groups,
        "strategies": strategies,
        "resources": min(shape.resources, room // strategies),
        "v_is_u": shape.v_is_u or groups == 1,
    }
    has_copies = claim.words & _READ_RESOURCES or counts_resources(claim)
    if not has_copies or singles_out(claim, "resource") or shape.goal.asks_for("singleton"):
        changes["copies"] = 1
    if shape.numbers == "solved":
        strategies = min(strategies, 4)  # There is a resource for each subset of them.
        changes |= {"strategies": strategies, "resources": 2**strategies - 1, "solves_eps": False}
    return replace(shape, **changes)


def wide_log_range(claim: Claim, shape: Shape) -> float:
    """For the few genes that must be able to pass the claim's own constants."""
    return max(shape.log_range, _PAST_CONSTANTS * hints_of(claim).log_range)


def widened(shape: Shape, claim: Claim) -> Shape:
    """The same structure, with room for larger numbers, degrees and crowds."""
    roomier = replace(
        shape,
        degree=_MORE_DEGREE * shape.degree + 2,
        fixes_degree=False,
        crowd=min(_MORE_COUNT * shape.crowd, _MOST_IN_A_CROWD),
        copies=min(_MORE_COUNT * shape.copies, _MOST_COPIES),
        log_range=min(_MORE_RANGE * shape.log_range, _WIDEST_LOG_RANGE),
    )
    return fitted(roomier, claim)


def varied(shape: Shape, claim: Claim, random: Random) -> Shape:
    """With a little more structure, or with a group less."""
    if shape.groups > 1 and claim.family != "run" and random.random() < _GROUP_DROPPED:
        crowd = 1 if shape.groups == 2 else shape.crowd
        return fitted(replace(shape, groups=shape.groups - 1, crowd=crowd), claim)
    larger: dict[str, Any] = {
        "groups": shape.groups + 1 + shape.groups // 4,
        "strategies": shape.strategies + 1,
        "resources": shape.resources + 1 + shape.resources // 4,
        "terms": shape.terms and min(shape.terms + 1, 3),
    }
    changes = dict(random.sample(sorted(larger.items()), random.randint(0, 2)))
    return fitted(replace(shape, **changes), claim)
