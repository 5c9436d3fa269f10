"""The two text files of a network in *Transportation Networks for Research*."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import dropwhile
from pathlib import Path
from typing import NamedTuple

from gmpy2 import mpq

from wcgverify.formats.files import read_text
from wcgverify.formats.game_file import Notify
from wcgverify.formats.tntp_columns import COLUMNS, Row, cells_of, rows_on
from wcgverify.model.errors import InputError, quote
from wcgverify.model.game import MAX_DEGREE
from wcgverify.model.numbers import brief, decimal_text, rational, whole

_LARGEST_NODE = 10**15
_PLAIN_NODE = re.compile(r"[0-9]{1,15}")
_TAG = re.compile(r"<([^<>]*)>(.*)")
_ORIGIN = re.compile(r"origin\s*:?\s*(?![a-z])([^\s:;]+)", re.IGNORECASE)
_DEMAND = re.compile(r"\d\s*:\s*[\d.]+\s*;")
_TOLL_COLUMN = 8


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
class TntpTable:
    path: Path
    tags: dict[str, str]
    rows: list[tuple[int, str]]
    """With their line numbers, and without comments."""
    header: str
    """The line that names the columns, if there is one, in lower case."""

    @property
    def column_names(self) -> list[str]:
        """Names may hold spaces, so only tabs or semicolons tell them apart."""
        names = list(filter(str.strip, re.split("[\t;]", self.header)))
        return names if len(names) >= len(COLUMNS) else []

    def whole_tag(self, name: str) -> int | None:
        words = self.tags.get(name, "").replace(";", " ").split()
        if not words:
            return None
        return whole(words[0], f"{self.path}, <{name}>", least=0, most=_LARGEST_NODE)


def read_table(path: Path) -> TntpTable:
    # Only comments can hold letters beyond ASCII, so their code page does not matter.
    lines = read_text(path, names_matter=False).split("\n")
    tags: dict[str, str] = {}
    rows: list[tuple[int, str]] = []
    for number, commented in enumerate(lines, start=1):
        line = commented.partition("~")[0].rstrip()
        if tag := _TAG.match(line.lstrip()):
            name, value = " ".join(tag[1].upper().split()), tag[2].strip()
            if name == "FIRST THRU NODE" and tags.get(name, value) != value:
                raise InputError(f"{path}, line {number}: <{name}> is given twice")
            tags[name] = value
        elif line.strip("; \t"):
            rows.append((number, line))
    rows = list(dropwhile(lambda row: _is_remark(row[1].lstrip()), rows))
    above = (line.lower().rpartition("~")[2] for line in lines[: rows[0][0] - 1 if rows else 0])
    headers = [line for line in above if "capacity" in line and "power" in line]
    return TntpTable(path, tags, rows, headers[-1] if headers else "")


def _is_remark(line: str) -> bool:
    """Before the data: a title, a note or column names, as opposed to a row with a typo."""
    if line[0].isdigit() or _ORIGIN.match(line) or _DEMAND.search(line):
        return False
    return sum(word[0].isdigit() for word in line.split()) < len(COLUMNS) - 2


def links_of(table: TntpTable, notify: Notify) -> list[Link]:
    if table.rows and _ORIGIN.match(table.rows[0][1].strip()):
        raise InputError(f"{table.path}: this is a trips file; give the network file first")
    texts = [(line, text) for line, whole_line in table.rows for text in rows_on(whole_line)]
    rows = [
        Row(f"{table.path}, line {line} (link {number})", text)
        for number, (line, text) in enumerate(texts, start=1)
    ]
    if not rows:
        raise InputError(f"{table.path}: the file has no links")
    cells = list(cells_of(rows, len(table.column_names), notify))
    links = [_link(fields, row.place) for fields, row in zip(cells, rows, strict=True)]
    if _has_other_costs(table, cells):
        notify(
            f"{table.path}: tolls and distances are ignored; a link costs its travel time alone."
        )
    return links


def _has_other_costs(table: TntpTable, cells: list[list[str]]) -> bool:
    """Every file has lengths, but they are a cost only under a <DISTANCE FACTOR>."""
    amounts = [table.tags.get(f"{name} FACTOR", "") for name in ("TOLL", "DISTANCE")]
    if table.column_names:
        columns = [n for n, name in enumerate(table.column_names) if "toll" in name]
    else:
        columns = [_TOLL_COLUMN] if "toll" in table.header or not table.header else []
    amounts += [row[n] for row in cells for n in columns if n < len(row)]
    return any(re.match(r"[-+0.]*[1-9]", amount) for amount in amounts)


def _link(fields: list[str], place: str) -> Link:
    if len(fields) < len(COLUMNS):
        raise InputError(
            f"{place}: expected {len(COLUMNS)} columns ({', '.join(COLUMNS)}), found {len(fields)}"
        )
    cells = dict(zip(COLUMNS, fields, strict=False))

    def value(column: str) -> mpq:
        if not cells[column]:
            raise InputError(f"{place}, {column}: the cell is empty")
        number = rational(cells[column], f"{place}, {column}")
        if number < 0:
            raise InputError(
                f"{place}, {column}: must not be negative, found {quote(cells[column])}"
            )
        return number

    tail, head = (_node(value(column), f"{place}, {column}") for column in COLUMNS[:2])
    return Link(tail, head, _latency(value, place))


def _latency(value: Callable[[str], mpq], place: str) -> tuple[mpq, ...]:
    """t0·(1 + B·(x/capacity)^power). A cell that cannot affect it is not read."""
    if not (time := value("free flow time")):
        return ()
    if not (b := value("B")):
        return (time,)
    if not (power := value("power")):
        return (time * (1 + b),)
    if power.denominator != 1:
        raise InputError(
            f"{place}: the power {decimal_text(power, 15)} is fractional, "
            "so the latency is not a polynomial"
        )
    degree = whole(power, f"{place}, power", least=1, most=MAX_DEGREE)
    if not (capacity := value("capacity")):
        raise InputError(f"{place}: the capacity is zero, and the latency divides by it")
    return (time, *[mpq(0)] * (degree - 1), time * b / capacity**degree)


def _node(field: str | mpq, place: str) -> int:
    if isinstance(field, str) and _PLAIN_NODE.fullmatch(field):
        return int(field)
    return whole(field, place, least=0, most=_LARGEST_NODE)


def trips_of(table: TntpTable) -> Iterator[Trip]:
    """Those with a positive demand, in file order."""
    origin = None
    seen: dict[tuple[int, int], int] = {}
    for line, text in table.rows:
        place = f"{table.path}, line {line}"
        if header := _ORIGIN.match(text := text.lstrip()):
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
