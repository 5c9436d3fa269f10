"""Random exact cases. Numbers repeat often, since ties and equalities hide from other engines.

Sizes and numbers are drawn from lists in which the plain ones repeat: those are cheap to judge, and
most false claims fail there. The shares below give each special kind of case some of every shard.
"""

from collections.abc import Callable, Iterator
from itertools import cycle, islice, pairwise
from math import prod
from random import Random
from typing import Any

from gmpy2 import mpq

from wcgverify.claims.case import Case
from wcgverify.claims.claim import Claim
from wcgverify.claims.edges import fitted, orders
from wcgverify.claims.variables import Variable
from wcgverify.model.game import MAX_DEGREE, Strategy
from wcgverify.model.numbers import trimmed
from wcgverify.model.state import State
from wcgverify.search.engines.varying import (
    is_tie,
    meeting_hypotheses,
    near_the_statements_edge,
    probe,
    venture,
)
from wcgverify.search.instances.hints import hints_of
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
    scope_cases_of,
    thresholds,
    with_numbers,
)
from wcgverify.search.instances.values import Value, Values, in_a_case
from wcgverify.search.judging.examiner import Examiner

_CASES_PER_GAME, _CASES_LISTED = 4, 24  # A few of the first: cases of one game are much alike.
_MOST_PROFILES = 81
"""In a game whose profiles the claim enumerates."""
_SELDOM_MET, _CROSSED, _REBUILT, _REPLACED = 1 / 3, 0.7, 0.4, 0.8  # Mostly keep what met.
_HINTED, _LARGE, _HUGE, _HUGE_FACTOR = 0.1, 0.14, 0.2, 8  # Of sizes: few, as these cost the most.
_DEGENERATE = 0.08  # A zero element or a declared bound: needed by few claims.
# Special classes, which would never arise by chance.
_SYMMETRIC, _IF_ASKED = 0.35, 0.8
_UNWEIGHTED, _UNIT_WEIGHT, _SINGLETONS, _EQUAL_LOADS, _B_IS_GREATEST = 0.2, 0.25, 0.25, 0.4, 0.15
_EPS_NEAR_ONE, _EPS_KEPT, _EPS_ON_A_THRESHOLD = 0.25, 0.6, 0.3  # Steps are tight at thresholds.
_ZERO, _NEGATIVE, _NEAR_ANOTHER = 0.1, 0.25, 0.1  # Of declared numbers.
_AT_THE_EDGE, _PROBED_TIES, _STEPS_OF_A_PROBE = 0.3, 0.3, 8  # Of cases with declared numbers.
_VENTURES = 0.04  # Of those in which the claim holds. Each judges about seven more.
_MOST_DISTINCT = 6  # Further players and resources are copies, which are quick to judge.


def sample_cases(claim: Claim, seed: int | str = 0, *, wild: bool = False) -> Iterator[Case]:
    """An endless stream of cases in the claim's scope, the same for the same seed.

    Not all meet the hypotheses. `wild` adds extreme numbers, high degrees and crowds.
    """
    random = Random(f"sample {seed}")
    while True:
        yield from _some_cases(claim, _Sampler(claim, random, wild=wild).instance(), random)


def sampling_search(examiner: Examiner, random: Random, cases: int, *, wild: bool) -> None:
    """Where the hypotheses are seldom met, an instance that met them lends some of its numbers."""
    claim, tally = examiner.claim, examiner.tally
    model: Instance | None = None
    while tally.judged < cases:
        instance = _Sampler(claim, random, wild=wild).instance()
        if model and tally.met < _SELDOM_MET * tally.judged and random.random() < _CROSSED:
            instance = _crossed(model, instance, random)
        met = tally.met
        for case in _some_cases(claim, instance, random):
            outcome = examiner.examine(case)
            if not (instance.values and outcome and outcome.status == "holds"):
                continue
            if is_tie(outcome) and random.random() < _PROBED_TIES:
                probe(examiner, case, random, _STEPS_OF_A_PROBE)
            if wild and random.random() < _VENTURES:
                venture(examiner, case, random)
        model = instance if tally.met > met else model


def with_drawn_values(claim: Claim, case: Case, random: Random) -> Case:
    """A case of the scope, with a value for each declared variable."""
    if not claim.declared:
        return case
    return _completed(claim, case, _Sampler(claim, random, wild=False).values(), random)


def _some_cases(claim: Claim, instance: Instance, random: Random) -> list[Case]:
    if not instance.is_valid:
        return []
    cases = list(islice(scope_cases_of(claim, instance), _CASES_LISTED))
    cases = random.sample(cases, min(len(cases), _CASES_PER_GAME))
    if claim.declared:
        return [_completed(claim, case, instance.values, random) for case in cases]
    return cases


def _completed(claim: Claim, case: Case, values: Values, random: Random) -> Case:
    elements = {x: _any_element(x, case, random) for x in claim.declared if x.is_of_a_game}
    case = meeting_hypotheses(claim, case.with_values(in_a_case(values) | elements), random)
    if random.random() < _AT_THE_EDGE:
        return near_the_statements_edge(claim, case, random)
    return case


def _any_element(variable: Variable, case: Case, random: Random) -> Any:
    game = case.game
    if variable.kind != "profile":
        return random.randrange(len(game.players if variable.kind == "player" else game.resources))
    return State(game, game.start if game.network else tuple(map(random.choice, game.strategies)))


def _crossed(model: Instance, fresh: Instance, random: Random) -> Instance:
    """Some of the model's numbers are replaced; or its weights, degree and ε enter a new game."""
    chance = random.random
    if isinstance(model, GameInstance) and isinstance(fresh, GameInstance) and chance() < _REBUILT:
        weights = cycle(sorted((player.weight for player in model.players), reverse=True))
        top = max(map(len, model.latencies))
        return model._replace(
            latencies=tuple(
                row if len(row) <= top else trimmed(row)[-top:] for row in fresh.latencies
            ),
            players=tuple(player._replace(weight=next(weights)) for player in fresh.players),
        )
    numbers, others = numbers_of(model), numbers_of(fresh)
    replaced = random.sample(numbers, min(2, len(numbers)))
    changes = {old: random.choice(others) for old in replaced}
    numbers = [changes.get(x, x) if chance() < _REPLACED else x for x in numbers]
    return with_numbers(model, numbers)._replace(values=fresh.values)


class _Sampler:
    """Draws one instance."""

    def __init__(self, claim: Claim, random: Random, *, wild: bool) -> None:
        self._claim, self._hints = claim, hints_of(claim)
        self._random, self._wild = random, wild
        kinds = [self._small, self._small, self._fraction, self._power, self._hinted]
        self._kinds = random.sample(kinds + [self._extreme] * 2 * wild, 2)
        self._repeats = random.choice((0, 0, 0.3, 0.7))
        self._drawn: list[mpq] = []
        self._is_huge = False

    def _chance(self, probability: float) -> bool:
        return self._random.random() < probability

    def _small(self) -> mpq:
        return mpq(self._random.choice((1, 1, 1, 2, 2, 3, 4, 5, 6, 8)))

    def _fraction(self) -> mpq:
        return mpq(self._random.randint(1, 12), self._random.choice((1, 2, 2, 3, 4, 5, 10)))

    def _power(self) -> mpq:
        return mpq(self._random.choice((2, 3, 10))) ** self._random.randint(-3, 3)

    def _extreme(self) -> mpq:
        log_range = self._random.choice((6, 12, 40))
        return self._small() * mpq(10) ** self._random.randint(-log_range, log_range)

    def _hinted(self) -> mpq:
        x = self._random.choice(self._hints.constants or (ONE,))
        nearby = x + 1, 1 / x, 2 * x, x / 2, (x + 1) / 2, x * mpq(101, 100)
        return x if self._chance(0.5) else self._random.choice(nearby)

    def _number(self) -> mpq:
        if not (self._drawn and self._chance(self._repeats)):
            self._drawn.append(self._random.choice(self._kinds)())
            return self._drawn[-1]
        return self._random.choice(self._drawn)

    def _weight(self) -> mpq:
        value = self._number()
        if value >= 1:
            return value
        return 1 + value if self._chance(0.6) else 1 / value

    def _size(self, usual: tuple[int, ...], most: int) -> int:
        """`most` bounds the rare large sizes; in a tame stream only the text suggests those."""
        hinted = [n for n in self._hints.sizes if n <= most * (_HUGE_FACTOR if self._wild else 1)]
        if hinted and self._chance(_HINTED):
            return self._random.choice(hinted)
        if self._wild and self._chance(_LARGE):
            # At most one size is huge, and it comes with plain numbers, to keep the case cheap.
            is_huge = not self._is_huge and self._chance(_HUGE)
            if is_huge:
                self._is_huge, self._kinds = True, [self._small, self._fraction]
            power = self._random.uniform(0.7 if is_huge else 0.4, 1)
            return round(float((most * (_HUGE_FACTOR if is_huge else 1)) ** power))
        return self._random.choice(usual)

    def instance(self) -> Instance:
        if self._claim.over == "numbers":
            return MultisetInstance(values=self.values())
        instance = self._game() if self._claim.has_game else self._multisets()
        return instance._replace(values=self.values())

    def values(self) -> Values:
        plain = (variable for variable in self._claim.declared if not variable.is_of_a_game)
        return tuple(map(self._value, sorted(plain)))

    def _value(self, variable: Variable) -> Value:
        if variable.kind == "multiset":
            return Value(variable, self._multiset(self._element))
        is_real = variable.domain == "reals"
        if self._chance(_ZERO):
            number = ZERO
        elif variable in orders(self._claim) and (self._chance(0.5) or not is_real):
            number = mpq(self._size((1, 1, 2, 2, 3, 3, 4, 5, 6, 8, 12), 64))
        elif self._drawn and self._chance(_NEAR_ANOTHER):
            number = self._random.choice(self._drawn) + self._random.choice((-1, 1))
        elif is_real:
            number = self._number()
        else:
            number = self._weight()
        if is_real and self._chance(_NEGATIVE):
            number = -number
        return Value.of(variable, fitted(self._claim, variable, number))

    def _multiset(self, draw: Callable[[], mpq]) -> tuple[mpq, ...]:
        size = self._size((0, 1, 1, 2, 2, 3, 3, 4, 6), 64)
        values = [draw() for _ in range(min(size, self._random.choice((1, 2, 6, 6))))]
        return tuple(sorted(values + values[-1:] * (size - len(values))))

    def _multisets(self) -> MultisetInstance:
        draw = self._weight if self._chance(0.5) else self._element
        k = self._size((1, 1, 2, 2, 3, 3, 4, 5, 6), 32)
        first = self._multiset(draw)
        has_equal_loads = first and self._chance(_EQUAL_LOADS)
        second = self._regrouped(first) if has_equal_loads else self._multiset(draw)
        b = max(first) if first and self._chance(_B_IS_GREATEST) else draw()
        return MultisetInstance(first, second, k, b)

    def _element(self) -> mpq:
        return ZERO if self._chance(_DEGENERATE) else self._number()

    def _regrouped(self, elements: tuple[mpq, ...]) -> tuple[mpq, ...]:
        """Another multiset with the same load."""
        if self._chance(0.5):
            parts = self._random.randint(1, 4)
            return (sum(elements, ZERO) / parts,) * parts
        cuts = [0, *(i for i in range(1, len(elements)) if self._chance(0.5)), len(elements)]
        return tuple(sum(elements[low:high], ZERO) for low, high in pairwise(cuts))

    def _game(self) -> GameInstance:
        degree = min(self._size((1, 1, 1, 2, 2, 3, 4), 16), MAX_DEGREE)
        resources = self._size((1, 2, 2, 2, 3, 3, 4, 5), 24)
        density = self._random.choice((0, 0, 0.3, 1))
        latencies = [self._latency(degree, density) for _ in range(min(resources, _MOST_DISTINCT))]
        latencies += latencies[-1:] * (resources - len(latencies))
        instance = GameInstance(tuple(latencies), self._players(resources), self._epsilon())
        if self._chance(_DEGENERATE):
            declared = min(degree + self._random.randint(0, 3), MAX_DEGREE)
            instance = instance._replace(degree=declared)
        if self._chance(_DEGENERATE):
            instance = instance._replace(max_weight=self._weight())
        return self._near_a_threshold(instance)

    def _latency(self, degree: int, density: float) -> Latency:
        sure = self._random.choice((0, degree, degree, self._random.randint(0, degree)))
        return tuple(
            self._number() if k == sure or self._chance(density) else ZERO
            for k in range(degree + 1)
        )

    def _players(self, resources: int) -> tuple[Player, ...]:
        count = self._size((1, 1, 2, 2, 2, 3, 3, 4, 5), 16 if self._claim.family == "run" else 48)
        is_common = self._chance(_IF_ASKED if "symmetric" in self._claim.words else _SYMMETRIC)
        common, unweighted = self._options(resources), self._chance(_UNWEIGHTED)
        players = []
        for _ in range(count if count <= _MOST_DISTINCT else self._random.randint(1, 4)):
            options = common if is_common else self._options(resources)
            weight = ONE if unweighted or self._chance(_UNIT_WEIGHT) else self._weight()
            start = self._random.choice(options)
            end = self._random.choice(options) if self._claim.over == "pair" else ()
            players.append(Player.of(weight, options, start, end))
        players += players[-1:] * (count - len(players))
        while self._hints.enumerates and prod(len(p.options) for p in players) > _MOST_PROFILES:
            players.pop()
        return tuple(players)

    def _options(self, resources: int) -> list[Strategy]:
        if resources <= 8 and self._chance(_SINGLETONS):
            return [(resource,) for resource in range(resources)]
        density = self._random.choice((0, 0.2, 0.5, 0.9))
        if "singleton" in self._claim.words and self._chance(_IF_ASKED):
            density = 0
        random = self._random
        return [
            (random.randrange(resources), *(e for e in range(resources) if self._chance(density)))
            for _ in range(random.choice((1, 2, 2, 2, 3, 3, 4)))
        ]

    def _epsilon(self) -> mpq:
        value = self._number()
        small = HALF if value == 1 else min(value, 1 / value)
        return 1 - small if self._chance(_EPS_NEAR_ONE) else small

    def _near_a_threshold(self, instance: GameInstance) -> GameInstance:
        """Often with an ε at which a player is barely willing to move, or exactly content."""
        algorithm = self._claim.algorithm
        limits = thresholds(instance, algorithm) if algorithm else []
        if not limits or (instance.eps < limits[-1] and self._chance(_EPS_KEPT)):
            return instance
        if len(limits) > 1 and self._chance(_EPS_ON_A_THRESHOLD):
            return instance._replace(eps=self._random.choice(limits[:-1]))
        share = self._random.choice((instance.eps, HALF, mpq(9, 10), mpq(999, 1000)))
        return instance._replace(eps=share * self._random.choice(limits))
