"""Every case of a stated scope, smallest first, once for each way to name players and resources."""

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
from math import comb
from typing import Any, NamedTuple

from gmpy2 import mpq

from wcgverify.claims.case import Case, Setting
from wcgverify.claims.cases import cases_in
from wcgverify.claims.claim import Claim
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
    cases_of,
)

_INSTANCES_PER_PART = 500  # One shard. Checkpoints count shards, so this must not change.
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
        least_weight = 0 if claim.over == "multiset" else 1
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
        if claim.over != "multiset" and longest > _LONGEST_LIST:
            raise TooLarge(
                f"the scope offers {brief(longest)} different latencies or players, past the limit "
                f"of {_LONGEST_LIST:,}; lower its degree, resources or strategies"
            )

    def document(self, claim: Claim) -> dict[str, Any]:
        """What the claim uses of it."""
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


def _texts(values: Sequence[mpq]) -> list[str]:
    return list(map(exact_text, sorted(set(values))))


def _multisets(kinds: int, size: int) -> int:
    return comb(kinds + size - 1, size)


def parts_of(claim: Claim, scope: Scope) -> Iterator[Part]:
    if claim.over == "multiset":
        sizes = [range(scope.players + 1 if M in claim.scope_variables else 1) for M in ("M", "M2")]
    else:
        sizes = [range(1, scope.players + 1), range(1, scope.resources + 1)]
    for first, second in sorted(product(*sizes), key=sum):
        if claim.over == "multiset":
            kinds = len(scope._elements), len(scope._elements)
        else:
            kinds = scope._kind_count(second), scope._latency_count
        count = _multisets(kinds[0], first) * _multisets(kinds[1], second)
        yield from (Part(first, second, start) for start in range(0, count, _INSTANCES_PER_PART))


def _stretch(
    outer: Sequence[Any], outer_size: int, inner: Sequence[Any], inner_size: int, start: int
) -> Iterator[tuple[tuple[Any, ...], tuple[Any, ...]]]:
    """One part's share of the pairs of a multiset from `outer` and a multiset from `inner`."""
    skipped, offset = divmod(start, _multisets(len(inner), inner_size))
    pairs = (
        (first, second)
        for number, first in enumerate(
            islice(combinations_with_replacement(outer, outer_size), skipped, None)
        )
        for second in islice(
            combinations_with_replacement(inner, inner_size), 0 if number else offset, None
        )
    )
    return islice(pairs, _INSTANCES_PER_PART)


def instances_in(claim: Claim, scope: Scope, part: Part) -> Iterator[Instance]:
    if claim.over == "multiset":
        elements = scope._elements
        orders = range(1, scope.degree + 1 if "k" in claim.scope_variables else 2)
        values = elements if "b" in claim.scope_variables else [ZERO]
        for first, second in _stretch(elements, part.players, elements, part.resources, part.start):
            yield from (MultisetInstance(first, second, k, b) for k in orders for b in values)
        return
    kinds = scope._kinds(part.resources)
    for latencies, players in _stretch(
        scope._latencies, part.resources, kinds, part.players, part.start
    ):
        if _is_first_of_its_class(latencies, players):
            yield GameInstance(
                latencies, tuple(Player(w, options, options[0]) for w, options in players)
            )


def _is_first_of_its_class(latencies: tuple[Latency, ...], players: tuple[_Kind, ...]) -> bool:
    """Both come as multisets, so only resources with equal latencies can still be exchanged."""

    def renamed(names: Sequence[int]) -> list[tuple[mpq, list[list[int]]]]:
        return sorted(
            (weight, sorted(sorted(names[e] for e in option) for option in options))
            for weight, options in players
        )

    resources = range(len(latencies))
    equals = [list(group) for _, group in groupby(resources, key=latencies.__getitem__)]
    own = renamed(resources)
    renamings = islice(product(*map(permutations, equals)), 1, None)
    return all(own <= renamed([e for group in renaming for e in group]) for renaming in renamings)


def cases_in_part(claim: Claim, scope: Scope, part: Part) -> Iterator[Case]:
    epsilons = sorted(set(scope.epsilons))[: None if claim.reads_epsilon else 1]
    for instance in instances_in(claim, scope, part):
        if isinstance(instance, MultisetInstance):
            yield from cases_of(claim, instance)
        else:
            setting = Setting(instance.game())
            for eps in epsilons:
                yield from cases_in(claim, setting, eps)
