"""The simplex method on a cone, in exact arithmetic.

The coefficients here span hundreds of orders of magnitude and the claims are tight, so a
floating-point solver would not do.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from gmpy2 import mpq

from wcgverify.kernel.document import spend

Row = TypeVar("Row", bound=Hashable)
_Line = dict[int, mpq]


@dataclass(frozen=True)
class Ray:
    """Weights ≥ 0 of the columns whose sum is nowhere positive, and which gains something."""

    weights: dict[int, mpq]


@dataclass(frozen=True)
class Model(Generic[Row]):
    """Values ≥ 0 of the rows at which every column is ≥ 0, and every strict one is positive."""

    values: dict[Row, mpq]


def solve(
    columns: Sequence[Mapping[Row, mpq]], strict: Sequence[bool], positive: set[Row]
) -> Ray | Model[Row]:
    """Farkas's alternative. A ray gains by a strict column, or by a negative sum in `positive`."""
    rows = list(dict.fromkeys(row for column in columns for row in column))
    # Slacks come first, so that Bland's rule prefers them.
    first, number = len(rows), {row: i for i, row in enumerate(rows)}
    lines: dict[int, _Line] = {i: {} for i in range(first)}
    gain: _Line = {first + j: mpq(1) for j, is_strict in enumerate(strict) if is_strict}
    for j, column in enumerate(columns):
        for row, c in column.items():
            lines[number[row]][first + j] = -c
    for row in rows:
        if row in positive:
            _add(gain, lines[number[row]], mpq(1))
    # Each line gives a basic variable in terms of the others.
    while (entering := min((j for j, c in gain.items() if c > 0), default=None)) is not None:
        spend(len(lines) // 4 + len(gain) // 4)
        leaving = min((i for i, line in lines.items() if line.get(entering, 0) < 0), default=None)
        if leaving is None:
            ray = {i: line[entering] for i, line in lines.items() if entering in line}
            return Ray({j - first: c for j, c in (ray | {entering: mpq(1)}).items() if j >= first})
        line = lines.pop(leaving)
        pivot = line.pop(entering)
        solved = {j: -c / pivot for j, c in line.items()} | {leaving: 1 / pivot}
        for other in (gain, *lines.values()):
            if entering in other:
                _add(other, solved, other.pop(entering))
        lines[entering] = solved
    return Model({row: (row in positive) - gain.get(i, mpq(0)) for row, i in number.items()})


def _add(line: _Line, other: _Line, factor: mpq) -> None:
    spend(len(other))
    for j, c in other.items():
        if total := line.get(j, 0) + factor * c:
            line[j] = total
        else:
            del line[j]
