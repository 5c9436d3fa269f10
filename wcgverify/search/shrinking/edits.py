"""Edits that make an instance smaller or its numbers simpler. Most will lose the violation."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, islice, product
from math import lcm
from random import Random
from typing import Any, TypeVar

from gmpy2 import mpq

from wcgverify.claims.values import plain_grid
from wcgverify.model.game import Strategy
from wcgverify.model.numbers import horner, trimmed
from wcgverify.model.rationals import complexity, rounded, simpler_numbers, simplest_near
from wcgverify.search.instances.instance import (
    HALF,
    ONE,
    ZERO,
    GameInstance,
    Instance,
    Latency,
    MultisetInstance,
    Player,
    numbers_of,
    with_numbers,
)
from wcgverify.search.instances.values import Value, magnitudes_in

_Item = TypeVar("_Item")

_MOST_PAIRS, _MOST_PLACES, _MOST_UNITS = 60, 8, 6  # So that one edit cannot use up the work.
_JOINT_MOVES, _MOST_TO_MOVE_JOINTLY = 300, 8  # With more numbers, no random move stays in a sliver.
_PLAIN_POINTS = 1_000  # Combinations of plain values that are tried in place of any others.
_POWERS = (0, 0, 0, 0, 1, 1, 1, 2, 2, 3, -1, -1, -2)  # Numbers mostly scale by low powers, or stay.


def _removals(items: Sequence[_Item]) -> Iterator[set[int]]:
    """Places to leave out: blocks of halving length, and likewise within each class of equals."""
    classes: dict[_Item, list[int]] = {}
    for place, item in enumerate(items):
        classes.setdefault(item, []).append(place)
    for members in classes.values():
        yield from (set(members[-(len(members) >> n) :]) for n in range(len(members).bit_length()))
    for length in len(items) // 2, len(items) // 4, 2:
        starts = range(0, len(items), length) if 1 < length >= len(items) / 8 else ()
        yield from (set(range(start, start + length)) for start in starts)


def _without(items: Sequence[_Item], places: set[int]) -> tuple[_Item, ...]:
    return tuple(item for place, item in enumerate(items) if place not in places)


def _with(items: Sequence[_Item], place: int, item: _Item) -> tuple[_Item, ...]:
    return *items[:place], item, *items[place + 1 :]


def _lower(whole: int) -> Iterable[int]:
    return sorted({1, 2, whole // 2, whole * 3 // 4, whole - 1} & set(range(1, whole)))


def _mapped(
    instance: GameInstance, change: Callable[[Strategy], Iterable[int]], only: Player | None = None
) -> GameInstance:
    """With every strategy changed, or those of the players equal to `only`."""
    changed = {
        player: Player.of(
            player.weight, map(change, player.options), change(player.start), change(player.end)
        )
        for player in set(instance.players)
        if only in (None, player)
    }
    return instance._replace(players=tuple(changed.get(p, p) for p in instance.players))


def _without_resources(instance: GameInstance, places: set[int]) -> GameInstance:
    kept = _without(range(len(instance.latencies)), places)
    numbers = {old: new for new, old in enumerate(kept)}
    smaller = _mapped(instance, lambda strategy: [numbers[e] for e in strategy if e in numbers])
    return smaller._replace(latencies=_without(instance.latencies, places))


def _sum(first: Latency, second: Latency) -> Latency:
    length = max(len(first), len(second))
    return tuple(sum(first[k : k + 1] + second[k : k + 1], ZERO) for k in range(length))


def _loads(instance: GameInstance, resource: int) -> list[mpq]:
    """Loads at which a resource's latency may matter."""
    users = [p.weight for p in instance.players if resource in p.start]
    joiners = {p.weight for p in instance.players if resource not in p.start}
    load = sum(users, ZERO)
    return [x for x in (load, *(load + weight for weight in sorted(joiners)[:2])) if x]


def plainer_bounds(instance: GameInstance) -> Iterator[GameInstance]:
    """Without a declared degree or weight, if need be by making the game reach it."""
    if instance.degree > 1:
        yield instance._replace(degree=1)
        for place, latency in enumerate(instance.latencies[:_MOST_PLACES]):
            for load in ONE, *_loads(instance, place):
                raised = (*[ZERO] * instance.degree, horner(latency, load) / load**instance.degree)
                negligible = _sum(latency, tuple(a / 1000 for a in raised))
                for changed in raised, negligible:
                    latencies = _with(instance.latencies, place, changed)
                    yield instance._replace(degree=1, latencies=latencies)
        yield from (instance._replace(degree=degree) for degree in _lower(instance.degree))
    if instance.max_weight > 1:
        yield instance._replace(max_weight=ONE)
        for place, player in enumerate(instance.players[:_MOST_PLACES]):
            heavy = player._replace(weight=instance.max_weight)
            yield instance._replace(max_weight=ONE, players=_with(instance.players, place, heavy))


def fewer_players(instance: GameInstance) -> Iterator[GameInstance]:
    players = instance.players
    for places in _removals(players):
        yield instance._replace(players=_without(players, places))
    for player, count in Counter(players).items():
        others = tuple(other for other in players if other != player)
        for fewer in _lower(count):
            heavier = player._replace(weight=player.weight * count / fewer)
            yield instance._replace(players=others + (heavier,) * fewer)
    for first, second in islice(combinations(range(len(players)), 2), _MOST_PAIRS):
        if players[first][2:] == players[second][2:]:  # They play alike.
            merged = players[first]._replace(weight=players[first].weight + players[second].weight)
            yield instance._replace(players=_without(_with(players, first, merged), {second}))


def fewer_resources(instance: GameInstance) -> Iterator[GameInstance]:
    latencies = instance.latencies
    strategies = sorted({option for player in set(instance.players) for option in player.options})
    holders = [tuple(e in strategy for strategy in strategies) for e in range(len(latencies))]
    for places in _removals(list(zip(latencies, holders, strict=True))):
        yield _without_resources(instance, places)


def fewer_strategies(instance: GameInstance) -> Iterator[GameInstance]:
    """From all players at once, which keeps a game symmetric, and from one kind of player."""
    kinds = list(dict.fromkeys(instance.players))
    for only in None, *kinds:
        owners = [only] if only else kinds
        for gone in sorted({option for player in owners for option in player.options}):
            for kept in (
                (),
                *(combinations(gone, len(gone) - 1) if 1 < len(gone) <= _MOST_PLACES else ()),
            ):
                yield _mapped(instance, lambda s, a=gone, b=kept: b if s == a else s, only)  # type: ignore[misc]


def lower_terms(instance: GameInstance) -> Iterator[GameInstance]:
    """A term is dropped, or moved to another degree with its coefficient or its value kept."""
    latencies = instance.latencies
    top = max(map(len, latencies)) - 1
    for degree in _lower(top):
        yield instance._replace(latencies=tuple(_capped(row, degree, ONE) for row in latencies))
        for which in 0, -1:
            loads = [(_loads(instance, e) or [ONE])[which] for e in range(len(latencies))]
            capped = (_capped(row, degree, x) for row, x in zip(latencies, loads, strict=True))
            yield instance._replace(latencies=tuple(capped))
    for latency in dict.fromkeys(latencies):
        loads = _loads(instance, latencies.index(latency))
        for changed in _lighter(latency, loads):
            rows = (changed if row == latency else row for row in latencies)
            yield instance._replace(latencies=tuple(rows))


def _capped(latency: Latency, degree: int, load: mpq) -> Latency:
    return trimmed((*latency[:degree], horner(latency[degree:], load)))


def _lighter(latency: Latency, loads: list[mpq]) -> Iterator[Latency]:
    degrees = [k for k, a in enumerate(latency) if a]
    for k in degrees:
        rest = _with(latency, k, ZERO)
        yield trimmed(rest)
        for target in sorted({0, *_lower(k), *degrees[-1:]} - {k}):
            for load in ONE, *loads:
                yield trimmed(_sum(rest, (*[ZERO] * target, latency[k] * load ** (k - target))))


def other_units(instance: GameInstance) -> Iterator[GameInstance]:
    """All coefficients scaled, or all weights, and then perhaps rounded together."""
    coefficients = sorted({a for latency in instance.latencies for a in latency if a})
    factors = [times / a for a in coefficients[:_MOST_UNITS] for times in (1, 2, 3, 4, 5, 10)]
    for factor in ONE, mpq(lcm(*(int(a.denominator) for a in coefficients))), *factors:
        scaled = [[a * factor for a in latency] for latency in instance.latencies]
        yield instance._replace(latencies=tuple(map(tuple, scaled)))
        for digits in 1, 2, 3:
            latencies = tuple(tuple(rounded(a, digits) for a in row) for row in scaled)
            yield instance._replace(latencies=latencies)
    lightest = min(player.weight for player in instance.players)
    for digits in 1, 2, 3, 20:
        for unit in lightest, ONE:
            weights = {p: simplest_near(p.weight / unit, digits) for p in set(instance.players)}
            players = tuple(p._replace(weight=weights[p]) for p in instance.players)
            rows = (tuple(a * unit**k for k, a in enumerate(row)) for row in instance.latencies)
            yield instance._replace(players=players, latencies=tuple(rows))


def smaller_multisets(instance: MultisetInstance) -> Iterator[MultisetInstance]:
    first, second = instance.M, instance.M2
    yield from (instance._replace(k=k) for k in _lower(instance.k))
    yield from (instance._replace(M=elements) for elements in _smaller(first))
    yield from (instance._replace(M2=elements) for elements in _smaller(second))
    for unit in sorted({instance.b, *first, *second} - {ZERO})[:_MOST_UNITS]:
        for factor in 1 / unit, 2 / unit:
            yield with_numbers(instance, (x * factor for x in numbers_of(instance)))  # type: ignore[misc]
    pairs = zip(_smaller(first), _smaller(second), strict=False)
    yield from (instance._replace(M=one, M2=other) for one, other in pairs)


def _smaller(elements: tuple[mpq, ...]) -> Iterator[tuple[mpq, ...]]:
    yield from (_without(elements, places) for places in _removals(elements))
    for count in _lower(len(elements)):
        yield (sum(elements, ZERO) / count,) * count
    for place in range(min(len(elements) - 1, _MOST_PAIRS)):
        yield *elements[:place], elements[place] + elements[place + 1], *elements[place + 2 :]


def plain_values(instance: Instance) -> Iterator[Instance]:
    """Without a game, the plainest of all may be far from the values that were found."""
    grid = plain_grid([value.variable for value in instance.values], _PLAIN_POINTS)
    for point in islice(product(*grid.values()), _PLAIN_POINTS):
        yield instance._replace(values=tuple(map(Value.of, grid, point)))


def smaller_values(instance: Instance) -> Iterator[Instance]:
    """One declared value without its sign, with fewer elements, or lower."""
    values = instance.values
    for place, value in enumerate(values):
        others = [value._replace(is_negative=False)]
        if value.variable.kind == "multiset":
            others += [value._replace(magnitudes=fewer) for fewer in _smaller(value.magnitudes)]
        elif value.variable.domain == "naturals":
            n = value.magnitudes[0]
            others += [value._replace(magnitudes=(n - step,)) for step in _halvings(n)]
        yield from (instance._replace(values=_with(values, place, other)) for other in others)


def values_together(instance: Instance) -> Iterator[Instance]:
    """The values of one domain, or all, scaled or shifted alike: often only ratios matter."""
    values = instance.values
    for domains in ("reals", "multisets"), ("naturals",), ("reals", "multisets", "naturals"):
        numbers = sorted({x for name in domains for x in magnitudes_in(values, name)} - {ZERO})
        for pivot in numbers[:_MOST_UNITS]:
            for target in (*simpler_numbers(pivot), *(pivot - n for n in _halvings(pivot))):
                for change in _changes_alike(pivot, target):
                    moved = (
                        _changed(x, change) if x.variable.domain in domains else x for x in values
                    )
                    yield instance._replace(values=tuple(moved))


def _halvings(number: mpq) -> list[int]:
    whole = int(number // 1)
    return [whole >> n for n in range(whole.bit_length())]


def _changes_alike(pivot: mpq, target: mpq) -> Iterator[Callable[[mpq], mpq]]:
    """Each takes the pivot to the target."""
    yield lambda x: x * target / pivot
    yield lambda x: x + target - pivot
    for digits in 1, 2, 4:
        yield lambda x, n=digits: simplest_near(x * target / pivot, n)  # type: ignore[misc]


def _changed(value: Value, change: Callable[[mpq], mpq]) -> Value:
    if value.variable.domain == "naturals":
        return value.changed(lambda x: mpq((change(x) + HALF) // 1))
    return value.changed(change)


def simpler_values(instance: Instance) -> Iterator[Instance]:
    """A number is replaced wherever it stands, or in one place."""
    numbers = numbers_of(instance)
    for value in dict.fromkeys(numbers):
        places = [place for place, x in enumerate(numbers) if x == value]
        for simpler in simpler_numbers(value):
            yield with_numbers(instance, (simpler if x == value else x for x in numbers))
            for place in {places[0], *places[-4:]} if len(places) > 1 else ():
                yield with_numbers(instance, _with(numbers, place, simpler))


def simpler_together(instance: Instance) -> Iterator[Instance]:
    """In a thin sliver no number can move alone, so several move by powers of one factor."""
    numbers, random = numbers_of(instance), Random(0)
    values = sorted(set(numbers) - {ZERO, ONE})
    long_numbers = [value for value in values if complexity(value) > complexity(mpq(12))]
    for _ in range(_JOINT_MOVES if long_numbers and len(values) <= _MOST_TO_MOVE_JOINTLY else 0):
        pivot = random.choice(long_numbers)
        changes = {pivot: random.choice([x for x in simpler_numbers(pivot) if x])}
        factor = changes[pivot] / pivot
        for value in values:
            power = random.choice(_POWERS)
            if power:
                moved = value * factor**power * mpq(random.randint(90, 110), 100)
                changes.setdefault(value, simplest_near(moved, random.randint(1, 2)))
        yield with_numbers(instance, (changes.get(x, x) for x in numbers))


def edits_for(instance: Instance) -> tuple[Callable[[Any], Iterator[Instance]], ...]:
    """In the order in which to try them."""
    of_values = smaller_values, values_together
    if isinstance(instance, MultisetInstance):
        return smaller_multisets, plain_values, *of_values, simpler_values, simpler_together
    return (
        fewer_players, plainer_bounds, fewer_resources, fewer_strategies, lower_terms, other_units,
        *of_values, simpler_values, simpler_together,
    )  # fmt: skip
