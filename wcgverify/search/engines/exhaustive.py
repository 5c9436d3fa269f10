"""Every case of a stated scope, smallest first, once for each way to name players and resources.

If a claim tells the order of the players, each order is a game of its own.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import (
    combinations,
    combinations_with_replacement,
    groupby,
    islice,
    permutations,
    product,
)
from math import comb, prod
from typing import Any, NamedTuple

from gmpy2 import mpq

from wcgverify.claims.case import Case, Setting
from wcgverify.claims.cases import cases_in
from wcgverify.claims.claim import Claim
from wcgverify.claims.values import assignments, every_element, plain_grid
from wcgverify.claims.variables import Variable
from wcgverify.formats.witness_file import value_document
from wcgverify.model.errors import InputError, TooLarge
from wcgverify.model.game import MAX_DEGREE, Strategy
from wcgverify.model.numbers import brief, exact_text, trimmed
from wcgverify.search.instances.instance import (
    ZERO,
    GameInstance,
    Instance,
    Latency,
    MultisetInstance,
    Player,
    scope_cases_of,
)

_INSTANCES_PER_PART = 500  # One shard. Checkpoints count shards, so this must not change.
_POINTS_ALONE, _POINTS_IN_A_CASE = 4_096, 9
"""Combinations of declared values: over `numbers`, where they make one part, and for each case of
any other scope, where each makes a part."""
_LONGEST_LIST = 200_000
"""Of the latencies, and of the kinds of player, that a scope may offer."""
_MOST_PLAYERS = 1_000
_MOST_RESOURCES = 8

_Kind = tuple[mpq, tuple[Strategy, ...]]
"""A player's weight and strategies."""


@dataclass(frozen=True, kw_only=True)
class Scope:
    """For multisets, `players` bounds their size and `degree` bounds k; elements and `b` are
    taken from `weights` and 0."""

    players: int = 2
    resources: int = 2
    strategies: int = 3
    degree: int = 2
    weights: tuple[mpq, ...] = (mpq(1), mpq(2))
    coefficients: tuple[mpq, ...] = (mpq(1), mpq(2))
    """Besides 0."""
    epsilons: tuple[mpq, ...] = (mpq(1, 10), mpq(1, 2))

    def require_fits(self, claim: Claim) -> None:
        limits = {"players": _MOST_PLAYERS, "resources": _MOST_RESOURCES, "degree": MAX_DEGREE}
        for name, most in (*limits.items(), ("strategies", 2**_MOST_RESOURCES)):
            if not 1 <= getattr(self, name) <= most:
                raise InputError(f"{name}: expected 1 to {most:,}, found {getattr(self, name)}")
        least_weight = 1 if claim.has_game else 0
        for name, wrong, expected in (
            ("weights", [x for x in self.weights if x < least_weight], f"at least {least_weight}"),
            ("coefficients", [x for x in self.coefficients if x < 0], "at least 0"),
            ("epsilons", [x for x in self.epsilons if not 0 < x < 1], "strictly between 0 and 1"),
        ):
            if wrong:
                raise InputError(f"{name}: each must be {expected}, found {brief(wrong[0])}")
            if not any(getattr(self, name)):
                raise InputError(f"{name}: expected a positive number among them")
        longest = max(self._latency_count, self._kind_count(self.resources))
        if claim.has_game and longest > _LONGEST_LIST:
            raise TooLarge(
                f"the scope offers {brief(longest)} different latencies or players, past the limit "
                f"of {_LONGEST_LIST:,}; lower its degree, resources or strategies"
            )

    def document(self, claim: Claim) -> dict[str, Any]:
        """What the claim uses of it."""
        values = {
            variable.name: [value_document(variable, Case(values={variable: x})) for x in listed]
            for variable, listed in _grid(claim).items()
        }
        return self._of_the_scope(claim) | ({"values": values} if values else {})

    def _of_the_scope(self, claim: Claim) -> dict[str, Any]:
        if claim.over == "numbers":
            return {}
        if claim.over == "multiset":
            return {"size": self.players, "k": self.degree, "numbers": _texts(self._elements)}
        sizes = ("players", "resources", "strategies", "degree")
        return {
            **{name: getattr(self, name) for name in sizes},
            "weights": _texts(self.weights),
            "coefficients": _texts((ZERO, *self.coefficients)),
            "epsilons": _texts(self.epsilons) if claim.reads_epsilon else [],
        }

    @cached_property
    def _elements(self) -> list[mpq]:
        return sorted({ZERO, *self.weights})

    @property
    def _latency_count(self) -> int:
        return int(len({ZERO, *self.coefficients}) ** (self.degree + 1) - 1)

    def _kind_count(self, resources: int) -> int:
        lists = sum(comb(2**resources - 1, count) for count in range(1, self.strategies + 1))
        return len(set(self.weights)) * lists

    @cached_property
    def _latencies(self) -> list[Latency]:
        rows = product(sorted({ZERO, *self.coefficients}), repeat=self.degree + 1)
        return [trimmed(row[::-1]) for row in rows][1:]

    def _kinds(self, resources: int) -> list[_Kind]:
        subsets = [s for n in range(resources) for s in combinations(range(resources), n + 1)]
        lists = (c for n in range(self.strategies) for c in combinations(subsets, n + 1))
        return [(weight, options) for options in lists for weight in sorted(set(self.weights))]


class Part(NamedTuple):
    """A stretch of the games of one size; for multisets, the sizes are those of M and M2."""

    players: int
    resources: int
    start: int
    first_point: int = 0
    """Among the combinations of declared values."""


def _grid(claim: Claim) -> dict[Variable, list[Any]]:
    points = _POINTS_ALONE if claim.over == "numbers" else _POINTS_IN_A_CASE
    return plain_grid(claim.declared, points)


def _points_per_part(claim: Claim) -> int:
    return _POINTS_ALONE if claim.over == "numbers" else 1


def _texts(values: Sequence[mpq]) -> list[str]:
    return list(map(exact_text, sorted(set(values))))


def _lists(kinds: int, size: int, *, is_ordered: bool = False) -> int:
    return int(kinds**size) if is_ordered else comb(kinds + size - 1, size)


def parts_of(claim: Claim, scope: Scope) -> Iterator[Part]:
    points = prod(map(len, _grid(claim).values()))
    for part in _parts_of_the_scope(claim, scope):
        for first in range(0, points, _points_per_part(claim)):
            yield part._replace(first_point=first)


def _parts_of_the_scope(claim: Claim, scope: Scope) -> Iterator[Part]:
    if not claim.has_game:
        sizes = [range(scope.players + 1 if M in claim.scope_variables else 1) for M in ("M", "M2")]
    else:
        sizes = [range(1, scope.players + 1), range(1, scope.resources + 1)]
    for first, second in sorted(product(*sizes), key=sum):
        if not claim.has_game:
            kinds = len(scope._elements), len(scope._elements)
        else:
            kinds = scope._kind_count(second), scope._latency_count
        count = _lists(kinds[0], first, is_ordered=claim.tells_order) * _lists(kinds[1], second)
        yield from (Part(first, second, start) for start in range(0, count, _INSTANCES_PER_PART))


def _stretch(
    outer: Sequence[Any],
    outer_size: int,
    inner: Sequence[Any],
    inner_size: int,
    start: int,
    *,
    is_ordered: bool = False,
) -> Iterator[tuple[tuple[Any, ...], tuple[Any, ...]]]:
    """One part's share of the pairs of a multiset from `outer` and a list from `inner`."""

    def inner_lists() -> Iterator[tuple[Any, ...]]:
        if is_ordered:
            return product(inner, repeat=inner_size)
        return combinations_with_replacement(inner, inner_size)

    skipped, offset = divmod(start, _lists(len(inner), inner_size, is_ordered=is_ordered))
    pairs = (
        (first, second)
        for number, first in enumerate(
            islice(combinations_with_replacement(outer, outer_size), skipped, None)
        )
        for second in islice(inner_lists(), 0 if number else offset, None)
    )
    return islice(pairs, _INSTANCES_PER_PART)


def instances_in(claim: Claim, scope: Scope, part: Part) -> Iterator[Instance]:
    if not claim.has_game:
        elements = scope._elements
        orders = range(1, scope.degree + 1 if "k" in claim.scope_variables else 2)
        values = elements if "b" in claim.scope_variables else [ZERO]
        for first, second in _stretch(elements, part.players, elements, part.resources, part.start):
            yield from (MultisetInstance(first, second, k, b) for k in orders for b in values)
        return
    kinds, is_ordered = scope._kinds(part.resources), claim.tells_order
    for latencies, players in _stretch(
        scope._latencies, part.resources, kinds, part.players, part.start, is_ordered=is_ordered
    ):
        if _is_first_of_its_class(latencies, players, is_ordered=is_ordered):
            yield GameInstance(
                latencies, tuple(Player(w, options, options[0]) for w, options in players)
            )


def _is_first_of_its_class(
    latencies: tuple[Latency, ...], players: tuple[_Kind, ...], *, is_ordered: bool
) -> bool:
    """The latencies come as a multiset, so only resources with equal ones can be exchanged."""

    def renamed(names: Sequence[int]) -> list[tuple[mpq, list[list[int]]]]:
        listed = [
            (weight, sorted(sorted(names[e] for e in option) for option in options))
            for weight, options in players
        ]
        return listed if is_ordered else sorted(listed)

    resources = range(len(latencies))
    equals = [list(group) for _, group in groupby(resources, key=latencies.__getitem__)]
    own = renamed(resources)
    renamings = islice(product(*map(permutations, equals)), 1, None)
    return all(own <= renamed([e for group in renaming for e in group]) for renaming in renamings)


def cases_in_part(claim: Claim, scope: Scope, part: Part) -> Iterator[Case]:
    grid, last = _grid(claim), part.first_point + _points_per_part(claim)
    points = list(islice(product(*grid.values()), part.first_point, last))
    of_the_game = [variable for variable in claim.declared if variable.is_of_a_game]
    for case in _scope_cases_in_part(claim, scope, part):
        for point in points:
            valued = case.with_values(dict(zip(grid, point, strict=True))) if grid else case
            yield from assignments(valued, of_the_game, every_element)


def _scope_cases_in_part(claim: Claim, scope: Scope, part: Part) -> Iterator[Case]:
    epsilons = sorted(set(scope.epsilons))[: None if claim.reads_epsilon else 1]
    for instance in instances_in(claim, scope, part):
        if isinstance(instance, MultisetInstance):
            yield from scope_cases_of(claim, instance)
        else:
            setting = Setting(instance.game())
            for eps in epsilons:
                yield from cases_in(claim, setting, eps)
