"""The rows of a TNTP network as cells. Tabs may mark an empty cell, or merely align the columns."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from wcgverify.model.errors import InputError

COLUMNS = ("init node", "term node", "capacity", "length", "free flow time", "B", "power")
_STANDARD_WIDTH = 10


class Row(NamedTuple):
    place: str
    text: str

    @property
    def cells(self) -> list[str]:
        """With an empty cell wherever two tabs have nothing between them."""
        return [cell for part in self.text.strip().split("\t") for cell in part.split() or [""]]

    @property
    def gaps(self) -> list[int]:
        """The length of the white space before each of the words that a link needs."""
        return [len(gap) for gap in re.findall(r"(\s*)\S+", self.text)[: len(COLUMNS)]]


def rows_on(line: str) -> list[str]:
    """A `;` ends a row, unless semicolons are all that separates the columns."""
    parts = line.split(";")
    if all(len(part.split()) <= 1 for part in parts):
        parts = ["\t".join(part.strip() for part in parts)]
    return list(filter(str.strip, parts))


def cells_of(
    rows: Sequence[Row], named_columns: int, notify: Callable[[str], object]
) -> Iterator[list[str]]:
    """The header, or the rows without a gap, tell how many columns there are."""
    unbroken = [row for row in rows if all(row.cells)]
    widest = max((len(row.cells) for row in unbroken), default=0)
    width = max(widest, named_columns) or _STANDARD_WIDTH
    full = max((len(row.text.split()) for row in rows), default=0)
    usual_gaps = [row.gaps for row in rows if len(row.text.split()) == full]
    widest_gaps = list(map(max, zip(*usual_gaps, strict=True)))
    short: list[Row] = []
    for row in rows:
        words, cells = row.text.split(), row.cells
        if len(words) < len(cells) == width:
            yield cells
            continue
        if len(words) < full:
            is_doubtful = any(map(int.__gt__, row.gaps, widest_gaps))
            short.append(row)
        else:
            is_evenly_spaced = len(set(row.gaps[1:])) == 1
            is_complete = len(words) >= (widest or width)
            is_doubtful = not (is_complete or is_evenly_spaced or all(cells[: len(COLUMNS)]))
        if is_doubtful:
            raise InputError(
                f"{row.place}: a cell seems to be empty, and the columns after it cannot be told "
                "apart; put a number in every cell"
            )
        yield words
    if short:
        others = f", as do {len(short) - 1:,} more rows" if len(short) > 1 else ""
        notify(
            f"{short[0].place} has fewer than the {full} columns of other rows{others}. "
            "The missing ones are taken to be the last: check that no other was left out."
        )
