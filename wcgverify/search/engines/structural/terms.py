"""Terms as functions of the latencies, and the linear conditions that keep one high or low.

The unknowns are *shares*, which sum to 1. A term is a number, a row (a linear form in the shares)
or a `Piecewise`. A truth is a term too, positive where it holds: `and` is a minimum, and `or` a
maximum. A minimum is high if all its parts are, and a maximum if one is. Which one is a *choice*,
and the choices together are the structure: who deviates, which profile is the optimum, and so on.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any

import numpy as np

from wcgverify.bounds.lp import Floats
from wcgverify.claims.traversal import Declined

Form = Any
"""A float or a row."""
Quotient = tuple[Form, Form]
"""Its denominator is positive."""
Place = tuple[int, ...]
"""The way from the root of a term down to a part."""

TRUE, FALSE = 1e9, -1e9
"""A condition that is not the aim has about one of these values, so that it outweighs any other."""
NEVER = 3 * FALSE
TIE = 1e-8
_MOST_PIECES = 200  # Of a sum of extremes. Past it, only the piece that is extreme now is kept.
_MOST_NESTED = 250  # Operations, one inside the other: `pieces` recurses through them.
_MOST_ENTRIES, _ENTRIES_PER_PIECE = 40_000_000, 200
"""Of the rows made under one set of choices, and as many as take the time of a piece."""


class NotLinear(Declined):
    """No program can follow this term."""


class TooLong(NotLinear):
    """The frame is too large for the claim's sums."""


@dataclass
class Conditions:
    """Collects the comparisons, greater side first, that hold under one set of choices."""

    shares: Floats
    random: Random
    earlier: dict[Place, int]
    """Choices to keep. Others go to the part that is best now, or by `chance` to any."""
    chance: float = 0
    profiles: list[int] = field(default_factory=list)
    """For choices among all profiles to take in turn, the last one again and again."""
    level: float = 0
    """The aim's margin now."""
    choices: dict[Place, int] = field(default_factory=dict)
    widths: dict[Place, int] = field(default_factory=dict)
    aims: list[tuple[Form, Form]] = field(default_factory=list)
    sides: list[tuple[Form, Form, bool]] = field(default_factory=list)
    """With whether each is strict. A pair of matrices stands for the pairs of their rows."""
    deviations: set[tuple[int, int]] = field(default_factory=set)
    """Those that have been chosen, each as the identities of its two rows."""
    entries: int = 0
    """Made so far, towards `_MOST_ENTRIES`."""

    def make_room(self, pieces: int) -> None:
        """Before so many are made."""
        self.entries += pieces * (len(self.shares) + _ENTRIES_PER_PIECE)
        if self.entries > _MOST_ENTRIES:
            raise TooLong

    @property
    def has_fixed_aim(self) -> bool:
        """Whether the frame alone sets the aim's margin, as it does for a number of steps."""
        return not any(isinstance(form, np.ndarray) for aim in self.aims for form in aim)

    def choose(
        self, place: Place, values: Floats, level: float, *, is_profile: bool = False
    ) -> int:
        """The higher a part's value the better, and `NEVER` rules it out."""
        is_open = values > 2 * FALSE
        if self.earlier.get(place, len(values)) < len(values) and is_open[self.earlier[place]]:
            choice = self.earlier[place]
        elif is_profile and self.profiles:
            choice = self.profiles.pop(0) if self.profiles[1:] else self.profiles[0]
        elif self.chance and self.random.random() < self.chance:
            choice = self.random.choice(np.flatnonzero(is_open).tolist() or [0])
        else:  # A condition that barely holds gives way to a part that has more room.
            choice = int(np.argmax(np.where(values > TRUE / 2, values - TRUE + level, values)))
        self.choices[place], self.widths[place] = choice, len(values)
        return choice


class Piecewise(ABC):
    value: float
    """At the present shares."""

    @abstractmethod
    def pieces(self, sign: int, place: Place, found: Conditions) -> list[Quotient]:
        """While the conditions added to `found` hold, the term is at least the least of these; with
        a negative `sign`, at most the greatest."""


ShareTerm = Any
"""A `Form` or a `Piecewise`."""


def value_of(term: ShareTerm, shares: Floats) -> float:
    if isinstance(term, np.ndarray):
        return float(term @ shares)
    return term if isinstance(term, float) else float(term.value)


def pieces_of(term: ShareTerm, sign: int, place: Place, found: Conditions) -> list[Quotient]:
    if isinstance(term, float | np.ndarray):
        return [] if isinstance(term, float) and sign * term > TRUE / 2 else [(term, 1.0)]
    pieces: list[Quotient] = term.pieces(sign, place, found)
    return pieces


@dataclass
class Extreme(Piecewise):
    direction: int
    """1 for a maximum, and −1 for a minimum."""
    values: Floats
    part: Callable[[int], ShareTerm]
    """Only those are built that a program needs."""
    is_over_profiles: bool = False
    anchor: tuple[Form, float] | None = None
    """One more part with its value, which is not worth choosing, such as a player's staying put."""
    level: float | None = None
    """What a part must reach to serve as well as a condition, if that is not the aim's margin."""
    deviations: Sequence[tuple[Floats, Floats]] = ()
    """If the parts say that a player gains: its costs before and after. None may undo another."""

    def __post_init__(self) -> None:
        pick = max if self.direction > 0 else min
        self.value = pick(self.values.tolist() + ([self.anchor[1]] if self.anchor else []))

    def pieces(self, sign: int, place: Place, found: Conditions) -> list[Quotient]:
        if sign == self.direction:
            level = found.level if self.level is None else self.level
            values = sign * self.values
            for index, (before, after) in enumerate(self.deviations):
                if (id(after), id(before)) in found.deviations:
                    values[index] = NEVER
            chosen = [found.choose(place, values, level, is_profile=self.is_over_profiles)]
            if self.deviations:
                before, after = self.deviations[chosen[0]]
                found.deviations.add((id(before), id(after)))
            pieces = []
        else:
            chosen = list(range(len(self.values)))
            pieces = [(self.anchor[0], 1.0)] if self.anchor else []
        for index in chosen:
            pieces += pieces_of(self.part(index), sign, (*place, index), found)
        return pieces


def extreme(direction: int, parts: Sequence[ShareTerm], shares: Floats, **more: Any) -> ShareTerm:
    if not parts:
        raise NotLinear
    if all(isinstance(part, float) for part in parts):
        return max(parts) if direction > 0 else min(parts)
    if any(isinstance(part, float) and direction * part >= TRUE for part in parts):
        return direction * TRUE
    values = np.array([value_of(part, shares) for part in parts])
    for index, part in enumerate(parts):
        if isinstance(part, float) and direction * part <= FALSE:
            values[index] = direction * NEVER
    return Extreme(direction, values, parts.__getitem__, **more)


def _times(x: Form, y: Form, shares: Floats) -> Form:
    """The product of two rows is replaced by its tangent."""
    if isinstance(x, float):
        return y if x == 1 else x * y
    if isinstance(y, float):
        return x if y == 1 else x * y
    return x * (y @ shares) + y * (x @ shares) - (x @ shares) * (y @ shares)


class Operation(Piecewise):
    def __init__(self, op: str, left: ShareTerm, right: ShareTerm, shares: Floats) -> None:
        self._op, self._parts = op, (left, right)
        inner = [part.depth for part in self._parts if isinstance(part, Operation)]
        self.depth: int = 1 + max(inner, default=0)
        if self.depth > _MOST_NESTED:
            raise TooLong
        self._values = x, y = value_of(left, shares), value_of(right, shares)
        if op == "+":
            self.value = x + y
        else:
            self.value = x * y if op == "*" else x / y

    def pieces(self, sign: int, place: Place, found: Conditions) -> list[Quotient]:
        op, shares = self._op, found.shares
        x, y = (1 if op == "+" or value >= 0 else -1 for value in self._values)
        signs = sign * y, sign * (-x if op == "/" else x)
        lefts, rights = (
            pieces_of(part, signs[index], (*place, index), found)
            for index, part in enumerate(self._parts)
        )
        if len(lefts) * len(rights) > _MOST_PIECES and min(len(lefts), len(rights)) > 1:
            lefts = [
                min(lefts, key=lambda q: signs[0] * value_of(q[0], shares) / value_of(q[1], shares))
            ]
        if op == "/":
            rights = [(y * below, y * above) for above, below in rights]
        found.make_room(len(lefts) * len(rights))
        pieces = [
            (
                _times(a, d, shares) + _times(c, b, shares) if op == "+" else _times(a, c, shares),
                _times(b, d, shares),
            )
            for a, b in lefts
            for c, d in rights
        ]
        if all(isinstance(form, float) for piece in pieces for form in piece):
            return sorted(pieces, key=lambda piece: sign * piece[0] / piece[1])[:1]
        return pieces


def combined(op: str, left: ShareTerm, right: ShareTerm, shares: Floats) -> ShareTerm:
    """`op` is `+`, `*` or `/`."""
    if isinstance(left, float | np.ndarray) and isinstance(right, float | np.ndarray):
        if op == "+":
            return left + right
        if isinstance(right, float):
            return left * (right if op == "*" else 1 / right)
        if op == "*" and isinstance(left, float):
            return left * right
    return Operation(op, left, right, shares)


def margin(greater: Any, lesser: Any) -> Any:
    """In [−1, 1], and rising with the ratio of the two."""
    return (greater - lesser) / (abs(greater) + abs(lesser) + 1e-300)


class Comparison(Piecewise):
    def __init__(
        self, sides: tuple[ShareTerm, ShareTerm], is_strict: bool, is_aim: bool, value: float
    ):
        self._sides, self._is_strict, self._is_aim = sides, is_strict, is_aim
        self.value = value

    def pieces(self, sign: int, place: Place, found: Conditions) -> list[Quotient]:
        greater, lesser = self._sides[::sign]
        highs = pieces_of(greater, 1, (*place, 0), found)
        for c, d in pieces_of(lesser, -1, (*place, 1), found):
            found.make_room(len(highs))
            for a, b in highs:
                pair = _times(a, d, found.shares), _times(c, b, found.shares)
                if self._is_aim:
                    found.aims.append(pair)
                else:
                    found.sides.append((*pair, self._is_strict == (sign > 0)))
        return []


class AllAtLeast(Piecewise):
    """Many comparisons of rows at once, none of them the aim."""

    def __init__(self, pairs: list[tuple[Floats, Floats]], shares: Floats) -> None:
        self._greater, self._lesser = map(np.array, zip(*pairs, strict=True))
        self._gaps = margin(self._greater @ shares, self._lesser @ shares) + TIE
        self.value = self._gaps.min() + (TRUE if self._gaps.min() > 0 else FALSE)

    def pieces(self, sign: int, place: Place, found: Conditions) -> list[Quotient]:
        if sign > 0:
            found.sides.append((self._greater, self._lesser, False))
        else:
            broken = found.choose(place, -self._gaps, 0)
            found.sides.append((self._lesser[broken], self._greater[broken], True))
        return []


def compared(
    greater: ShareTerm, lesser: ShareTerm, shares: Floats, *, is_strict: bool, is_aim: bool = False
) -> ShareTerm:
    """The aim has its margin for a value. Any other comparison is about `TRUE` or `FALSE`."""
    if _is_settled(greater, lesser, is_strict=is_strict):
        return TRUE
    if _is_settled(lesser, greater, is_strict=not is_strict) and not (
        is_aim and isinstance(greater, float) and isinstance(lesser, float)
    ):
        return FALSE
    gap = margin(value_of(greater, shares), value_of(lesser, shares))
    gap += -TIE if is_strict else TIE
    value = gap if is_aim else gap + (TRUE if gap > 0 else FALSE)
    return Comparison((greater, lesser), is_strict, is_aim, value)


def _is_settled(greater: ShareTerm, lesser: ShareTerm, *, is_strict: bool) -> bool:
    """Whether the comparison holds whatever the shares."""
    if isinstance(greater, Extreme) and greater.anchor and greater.direction > 0:
        greater = greater.anchor[0]
    if isinstance(lesser, Extreme) and lesser.anchor and lesser.direction < 0:
        lesser = lesser.anchor[0]
    if isinstance(greater, float) and isinstance(lesser, float):
        return bool(margin(greater, lesser) > (TIE if is_strict else -TIE))
    return greater is lesser and not is_strict
