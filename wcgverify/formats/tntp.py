"""The two text files of a network in *Transportation Networks for Research*."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import dropwhile
from pathlib import Path
from typing import NamedTuple

from gmpy2 import mpq

from wcgverify.formats.files import read_text
from wcgverify.model.errors import InputError, quote
from wcgverify.model.game import MAX_DEGREE
from wcgverify.model.numbers import brief, rational, trimmed, whole

_LARGEST_NODE = 10**15
_TAG = re.compile(r"<([^<>]*)>(.*)")
_ORIGIN = re.compile(r"origin\s*:?\s*(?![a-z])([^\s:;]+)", re.IGNORECASE)
_DEMAND = re.compile(r"\d\s*:\s*[\d.]+\s*;")
_COLUMNS = ("init node", "term node", "capacity", "length", "free flow time", "B", "power")


class Link(NamedTuple):
    tail: int
    head: int
    latency: tuple[mpq, ...]
    """Empty for a connector of zero cost."""


class Trip(NamedTuple):
    origin: int
    destination: int
    demand: mpq
    place: str


@dataclass(frozen=True)
class Table:
    path: Path
    tags: dict[str, str]
    rows: list[tuple[int, str]]
    """With their line numbers, and without comments."""

    def whole_tag(self, name: str) -> int | None:
        words = self.tags.get(name, "").replace(";", " ").split()
        if not words:
            return None
        return whole(words[0], f"{self.path}, <{name}>", least=0, most=_LARGEST_NODE)


def read_table(path: Path) -> Table:
    # Only comments can hold letters beyond ASCII, so their code page does not matter.
    lines = [
        line.partition("~")[0].strip() for line in read_text(path, names_matter=False).split("\n")
    ]
    tags: dict[str, str] = {}
    rows: list[tuple[int, str]] = []
    for number, line in enumerate(lines, start=1):
        if tag := _TAG.match(line):
            name, value = " ".join(tag[1].upper().split()), tag[2].strip()
            if name == "FIRST THRU NODE" and tags.get(name, value) != value:
                raise InputError(f"{path}, line {number}: <{name}> is given twice")
            tags[name] = value
        elif line.strip("; \t"):
            rows.append((number, line))
    return Table(path, tags, list(dropwhile(lambda row: _is_remark(row[1]), rows)))


def _is_remark(line: str) -> bool:
    """Before the data: a title, a note or column names, as opposed to a row with a typo."""
    if line[0].isdigit() or _ORIGIN.match(line) or _DEMAND.search(line):
        return False
    return sum(word[0].isdigit() for word in line.split()) < len(_COLUMNS) - 2


def links_of(table: Table) -> list[Link]:
    rows = table.rows
    if rows and _ORIGIN.match(rows[0][1]):
        raise InputError(f"{table.path}: this is a trips file; give the network file first")
    links: list[Link] = []
    for line, text in rows:
        for row in filter(str.strip, _rows_on(text)):
            links.append(_link(row.split(), f"{table.path}, line {line} (link {len(links) + 1})"))
    if not links:
        raise InputError(f"{table.path}: the file has no links")
    return links


def _rows_on(line: str) -> list[str]:
    """A `;` ends a row, unless semicolons are all that separates the columns."""
    parts = line.split(";")
    return [" ".join(parts)] if all(len(part.split()) <= 1 for part in parts) else parts


def _link(fields: list[str], place: str) -> Link:
    if len(fields) < len(_COLUMNS):
        raise InputError(
            f"{place}: expected {len(_COLUMNS)} columns ({', '.join(_COLUMNS)}), "
            f"found {len(fields)}"
        )
    values = {}
    for column, field in zip(_COLUMNS[2:], fields[2:], strict=False):
        if column != "length":
            values[column] = rational(field, f"{place}, {column}")
            if values[column] < 0:
                raise InputError(f"{place}, {column}: must not be negative, found {quote(field)}")
    capacity, time, b, power = values.values()
    if capacity == 0:
        raise InputError(f"{place}: the capacity is zero, and the latency divides by it")
    if power.denominator != 1:
        raise InputError(
            f"{place}: the power {fields[6][:20]} is fractional, so the latency is not a polynomial"
        )
    degree = whole(power, f"{place}, power", least=0, most=MAX_DEGREE)
    latency = [time] + [mpq(0)] * degree
    latency[degree] += time * b / capacity**degree
    tail, head = (_node(fields[i], f"{place}, {_COLUMNS[i]}") for i in (0, 1))
    return Link(tail, head, trimmed(latency))


def _node(field: str, place: str) -> int:
    return whole(field, place, least=0, most=_LARGEST_NODE)


def trips_of(table: Table) -> Iterator[Trip]:
    """Those with a positive demand, in file order."""
    origin = None
    seen: dict[tuple[int, int], int] = {}
    for line, text in table.rows:
        place = f"{table.path}, line {line}"
        if header := _ORIGIN.match(text):
            origin, text = _node(header[1], f"{place}, origin"), text[header.end() :].lstrip(": ")
        for entry in re.sub(r" ?: ?", ":", " ".join(text.replace(";", " ").split())).split():
            target, colon, amount = entry.partition(":")
            if origin is None:
                raise InputError(f"{place}: expected `Origin N` first, found {quote(entry)}")
            if not colon:
                raise InputError(f"{place}: expected `destination : demand`, found {quote(entry)}")
            pair = origin, _node(target, f"{place}, destination")
            where = f"{place}, pair {pair[0]}-{pair[1]}"
            demand = rational(amount, where)
            if demand < 0:
                raise InputError(f"{where}: the demand {brief(demand)} is negative")
            if demand and pair in seen:
                raise InputError(f"{where}: the pair has a demand on line {seen[pair]} already")
            if demand:
                seen[pair] = line
                yield Trip(*pair, demand, where)
