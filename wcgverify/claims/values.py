"""Lists of values for declared variables, and the cases that they make."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, combinations_with_replacement, count, islice, product
from math import gcd
from typing import Any

from gmpy2 import mpq

from wcgverify.claims.case import Case
from wcgverify.claims.variables import Variable
from wcgverify.model.numbers import brief
from wcgverify.model.psi import Multiset
from wcgverify.model.state import State

Choices = Callable[[Variable, Case], Iterable[Any]]
"""The values to try for a variable, in a case in which those before it are set."""

_FEWEST_VALUES, _MOST_VALUES = 3, 64  # Of one variable in a grid.
_ELEMENTS = tuple(map(mpq, ("1", "2", "1/2", "0")))  # Of a plain multiset.


def assignments(case: Case, variables: Sequence[Variable], choices: Choices) -> Iterator[Case]:
    """The case with each combination of values."""
    if not variables:
        yield case
        return
    first, *others = variables
    for value in choices(first, case):
        yield from assignments(case.with_values({first: value}), others, choices)


def every_element(variable: Variable, case: Case) -> Iterable[Any]:
    """All players or resources, or all profiles of a game with listed strategies."""
    game = case.game
    if variable.kind == "profile":
        return (State(game, profile) for profile in product(*game.strategies))
    return range(len(game.players if variable.kind == "player" else game.resources))


def plain_grid(variables: Sequence[Variable], points: int) -> dict[Variable, list[Any]]:
    """The simplest values of each number and multiset, for about so many combinations."""
    plain = [variable for variable in variables if not variable.is_of_a_game]
    each = _FEWEST_VALUES
    while each < _MOST_VALUES and (each + 1) ** len(plain) <= points:
        each += 1
    return {variable: list(islice(_PLAIN[variable.domain](), each)) for variable in plain}


def numbers_text(numbers: Iterable[mpq]) -> str:
    """In rising order. The first naturals read 0, 1, …, 63."""
    rising = sorted(numbers)
    if len(rising) > 4 and rising == list(range(len(rising))):
        return f"0, 1, …, {rising[-1]}"
    return ", ".join(map(brief, rising))


def _plain_reals() -> Iterator[mpq]:
    """0, 1, −1, 2, −2, 1/2, −1/2, 3, …, by the larger of numerator and denominator."""
    yield mpq(0)
    for larger in count(1):
        for smaller in range(1, larger + 1):
            if gcd(larger, smaller) == 1:
                for x in dict.fromkeys((mpq(larger, smaller), mpq(smaller, larger))):
                    yield from (x, -x)


def _plain_multisets() -> Iterator[Multiset]:
    by_size = (combinations_with_replacement(_ELEMENTS, size) for size in count())
    return map(Multiset, chain.from_iterable(by_size))


_PLAIN: dict[str, Callable[[], Iterator[Any]]] = {
    "reals": _plain_reals,
    "naturals": lambda: map(mpq, count()),
    "multisets": _plain_multisets,
}
