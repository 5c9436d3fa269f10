"""Shapes: the sizes and the style that all candidates of one evolution share."""

from dataclasses import dataclass, fields, replace
from math import isqrt
from random import Random
from typing import Literal, TypeVar

from wcgverify.claims.claim import Claim
from wcgverify.model.game import MAX_DEGREE
from wcgverify.search.guided.goals import Goal, draw_goal
from wcgverify.search.hints import hints_of

_Choice = TypeVar("_Choice")

_MOST_PROFILES = 64
_LARGEST_STRUCTURE = 2_500
"""Groups times strategies times resources."""


@dataclass(frozen=True)
class Shape:
    goal: Goal
    groups: int
    """Of equal players; of a multiset, its different elements."""
    strategies: int
    resources: int
    degree: int
    """The most for `d`, or for `k`."""
    terms: int
    """Of a latency; 0 for every degree."""
    crowd: int
    """The most players in a group."""
    copies: int
    """The most copies of a resource."""
    common: bool
    """Whether all players have the same strategies."""
    loose: bool
    """Whether `d`, `W` and `E` may be larger than the game needs."""
    v_is_u: bool
    numbers: Literal["latencies", "coefficients", "whole"]
    """What genes stand for: latencies at the start, coefficients that may tie, or whole numbers."""
    reach: float
    """The largest natural logarithm of a number. A short reach keeps clear of degenerate limits."""
    solves_eps: bool
    """Whether ε follows the thresholds of a step."""
    as_ratio: bool
    """Whether the margin is the ratio of the sides, or their difference over their terms."""
    penalty: float
    """The price of a unit of distance from the hypotheses."""
    shuns_ties: bool
    """Whether equal sides count as far from a violation. They are often a plateau of dull cases."""


def draw_shape(claim: Claim, random: Random, daring: float) -> Shape:
    """`daring`, from 0 to 1, is how often sizes are large."""
    hints = hints_of(claim)

    def pick(usual: tuple[_Choice, ...], rare: tuple[_Choice, ...]) -> _Choice:
        return random.choice(rare if random.random() < 0.45 * daring else usual)

    def size(usual: tuple[int, ...], rare: tuple[int, ...], most: int, *words: str) -> int:
        hinted = [value for value in hints.sizes if value <= most]
        if hinted and claim.words.intersection(words) and random.random() < 0.4 * daring + 0.1:
            return min(random.choice(hinted) * random.choice((1, 1, 2)), most)
        return pick(usual, rare)

    if claim.family == "run":
        groups = size((1, 2, 2, 3, 3, 4, 5), (4, 5, 6, 8, 10, 16), 200, "N", "steps")
        strategies, resources = pick((2, 2, 3, 4), (3, 4, 5, 6)), pick((2, 3, 4, 5), (5, 6, 8, 12))
    else:
        groups = pick((1, 2, 2, 2, 2, 3, 3), (3, 3, 4, 4, 5, 6))
        strategies, resources = pick((2, 2, 3, 3), (3, 3, 4, 5)), pick((2, 3, 3, 4), (4, 5, 6, 8))
    shape = Shape(
        goal=draw_goal(claim, random),
        groups=groups,
        strategies=strategies,
        resources=resources,
        degree=size((1, 2, 2, 3, 4, 6), (5, 8, 8, 12, 16, 24, 48), MAX_DEGREE, "d", "k"),
        terms=pick((1, 1, 1, 2, 2, 0), (2, 3, 0)),
        crowd=size((1, 1, 1, 8, 40), (12, 64, 64, 300, 2_000), 5_000, "N", "size"),
        copies=size(
            (1,),
            (1, 1, 8, 64) if claim.words & {"E", "A", "a_min", "a_max", "mu", "varpi"} else (1,),
            2_000,
            "E",
        ),
        common=random.random() < (0.85 if "symmetric" in claim.words else 0.25),
        loose=random.random() < 0.15,
        v_is_u=random.random() < 0.15,
        numbers=random.choice(("latencies",) * 4 + ("coefficients", "coefficients", "whole")),
        reach=pick((2.5, 4, 4, 7, 7, 12), (12, 20, 30, 70)),
        solves_eps=random.random() < 0.85,
        as_ratio=random.random() < 0.8,
        penalty=random.choice((4, 40, 1e6, 1e6)),
        shuns_ties=random.random() < 0.8,
    )
    return fitted(shape, claim)


def fitted(shape: Shape, claim: Claim) -> Shape:
    """With what the claim cannot use taken out, and within what can be evaluated."""
    changes: dict[str, int | bool] = {"degree": min(shape.degree, MAX_DEGREE)}
    groups, strategies = shape.groups, max(shape.strategies, 2)
    enumerates = hints_of(claim).enumerates
    if enumerates or claim.family == "run":
        changes["crowd"] = 1
    elif groups == 1 and shape.crowd > 1 and claim.over != "multiset":
        groups = 2
    while enumerates and strategies**groups > _MOST_PROFILES:
        groups, strategies = (
            (groups, strategies - 1) if strategies > max(groups, 2) else (groups - 1, strategies)
        )
    room = max(4, _LARGEST_STRUCTURE // groups)
    strategies = min(strategies, isqrt(room))
    changes |= {
        "groups": groups,
        "strategies": strategies,
        "resources": min(shape.resources, room // strategies),
        "v_is_u": shape.v_is_u or groups == 1,
    }
    return replace(shape, **changes)  # type: ignore[arg-type]


def neighbour(shape: Shape, claim: Claim, random: Random) -> Shape:
    """A little larger, or in another style, with the same goal."""
    grown = {
        "groups": shape.groups + 1 + shape.groups // 4,
        "strategies": shape.strategies + 1,
        "resources": shape.resources + 1 + shape.resources // 4,
        "degree": shape.degree + 1 + shape.degree // 2,
        "crowd": min(shape.crowd * 6, 5_000),
        "reach": min(shape.reach * 2, 100),
    }
    other = draw_shape(claim, random, 0.5)
    restyled = {f.name: getattr(other, f.name) for f in fields(Shape)[5:] if f.name != "common"}
    changes = dict(random.sample(sorted(grown.items()), random.randint(1, 2)))
    changes |= dict(random.sample(sorted(restyled.items()), random.randint(0, 1)))
    return fitted(replace(shape, **changes), claim)  # type: ignore[arg-type]
