"""The terminal. Nothing printed here is read as markup, so users' text stays text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby
from typing import TYPE_CHECKING

from rich.console import Console
from rich.table import Table as Grid
from rich.text import Text

from wcgverify.report.typesetting.blocks import (
    Aligned,
    Badge,
    Block,
    Bullets,
    Formula,
    Indented,
    Inline,
    Line,
    Math,
    Paragraph,
    Section,
    Strong,
    Table,
    plain_text,
    spaced,
)
from wcgverify.report.typesetting.text import visible

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

STYLES = {
    "holds": "green", "proved": "green", "accepted": "green",
    "tested": "blue", "violated": "red", "refuted": "red", "rejected": "red",
    "undecided": "yellow", "not-applicable": "dim",
    "error": "red", "gap": "yellow", "slip": "cyan", "reading": "dim",
}  # fmt: skip

_WIDTH_IN_A_PIPE = 100
_LONGEST_UNBROKEN = 50
"""Of a formula in running text."""
_HARD_SPACE = "\u2800"
"""It is blank, and Rich does not break a line there, as it does at a no-break space."""
_GAP = 4
"""Between a formula and its reason."""


def console(*, stderr: bool = False) -> Console:
    made = Console(stderr=stderr, markup=False, highlight=False, emoji=False)
    if not made.is_terminal:
        made.width = _WIDTH_IN_A_PIPE
    return made


def say(text: str = "", style: str = "", indent: int = 0) -> None:
    """One paragraph, wrapped between words."""
    say_styled([(text, style)], indent)


def say_styled(parts: Iterable[tuple[str, str]], indent: int = 0, bullet: str = "") -> None:
    out, text = console(), Text.assemble(*((visible(part), style) for part, style in parts))
    for line in text.wrap(out, max(20, out.width - indent - len(bullet))):
        line.rstrip()
        line.plain = line.plain.replace(_HARD_SPACE, " ")
        out.print(Text(" " * indent + bullet) + line, soft_wrap=True)
        bullet = " " * len(bullet)


def say_verbatim(text: str, style: str = "", indent: int = 0) -> None:
    """One line that is never wrapped, such as a command to copy."""
    console().print(Text(" " * indent + visible(text), style), soft_wrap=True)


def say_command(lead: str, command: str, style: str = "") -> None:
    say(lead, style)
    say_verbatim(command, indent=2)


def notice(text: str) -> None:
    """On standard error, where it does not disturb `--json`."""
    for line in text.split("\n"):
        console(stderr=True).print(Text(visible(line)), soft_wrap=True)


def say_table(
    headers: tuple[str, ...],
    rows: Sequence[tuple[str, ...]],
    *,
    right: tuple[int, ...] = (),
    indent: int = 0,
    spaced: bool = False,
) -> None:
    """`right` are the columns of numbers. Empty headers are left out."""
    table = Grid(box=None, pad_edge=False, show_header=any(headers), header_style="bold")
    table.padding = (0, 1, int(spaced), 1)
    for index, header in enumerate(headers):
        widest = max((len(word) for row in rows for word in row[index].split()), default=0)
        table.add_column(
            header,
            justify="right" if index in right else "left",
            overflow="fold",
            min_width=min(widest, 32),
        )
    for row in rows:
        table.add_row(*(Text(visible(cell), STYLES.get(cell, "")) for cell in row))
    out = console()
    with out.capture() as captured:
        out.print(table, width=max(20, out.width - indent), crop=False)
    lines = captured.get().splitlines()
    out.file.write("".join((" " * indent + line).rstrip() + "\n" for line in lines))


def say_blocks(blocks: Iterable[Block], indent: int = 0) -> None:
    previous = None
    for block in blocks:
        if previous and (isinstance(previous, Table) or isinstance(block, Table | Section)):
            say()
        previous = block
        match block:
            case Paragraph(line):
                say_styled(map(_styled, _with_whole_formulas(line)), indent)
            case Formula(pieces):
                say(spaced(pieces), "bold", indent + 4)
            case Aligned():
                _say_aligned(block, indent + 4)
            case Indented(inner):
                say_blocks(inner, indent + 2)
            case Bullets(items):
                for item in items:
                    say_styled(map(_styled, item), indent, bullet="- ")
            case Table(headers, rows):
                cells = [tuple(map(plain_text, row)) for row in rows]
                say_table(
                    tuple(map(plain_text, headers)),
                    cells,
                    right=block.right,
                    indent=indent or 2,
                    spaced=len(block.shares) > 3,
                )
            case Section(title, inner):
                say(plain_text(title), "bold underline", indent)
                say_blocks(inner, indent + 2)


def _say_aligned(chain: Aligned, indent: int) -> None:
    """The reasons share a column, which the widest rows do not push out of the window."""
    lead = spaced(chain.left) + " " * bool(chain.left)
    if chain.is_wide:
        say(lead, "bold", indent)
        lead = "  "
    room = console().width - indent - len(lead)
    rows = [(spaced(row.pieces), plain_text(row.reason)) for row in chain.rows]
    ends = [len(formula) + _GAP for formula, _ in rows]
    longest = max(len(reason) for _, reason in rows)
    column = max((end for end in ends if end + longest <= room), default=0)
    for formula, reason in rows:
        padded = (formula + " " * _GAP).ljust(column)
        is_beside = len(padded + reason) <= room
        parts = [(padded, "bold"), (reason, "")] if is_beside else [(formula, "bold")]
        say_styled(parts, indent, bullet=lead)
        lead = " " * len(lead)
        if reason and not is_beside:
            say(reason, indent=indent + len(lead) + _GAP)


def _with_whole_formulas(line: Line) -> Iterator[Inline]:
    """A short formula stays on one line, and so does each short piece of a long one."""
    longest = min(_LONGEST_UNBROKEN, console().width // 2)
    for is_math, group in groupby(line, lambda part: isinstance(part, Math) or part == " "):
        parts = list(group)
        if is_math and len(plain_text(parts)) <= longest:
            yield _unbroken(plain_text(parts))
            continue
        for part in parts:
            is_short = isinstance(part, Math) and len(part.text) <= longest
            yield _unbroken(plain_text([part])) if is_short else part


def _unbroken(text: str) -> str:
    return re.sub(r"(?<=\S) (?=\S)", _HARD_SPACE, text)


def _styled(part: Inline) -> tuple[str, str]:
    style = STYLES[part.status] if isinstance(part, Badge) else "bold" * isinstance(part, Strong)
    return plain_text([part]), style


class ProgressLine:
    """A live bar on a terminal; in a log, a line every few seconds."""

    _SECONDS_BETWEEN_LINES = 5

    def __init__(self, display: "Progress", task: "TaskID", *, promptly: bool) -> None:
        self._display, self._task = display, task
        self._last_line = display.get_time() - promptly * (self._SECONDS_BETWEEN_LINES - 1)

    def advance(self, amount: float = 1, *, detail: str | None = None) -> None:
        self._display.advance(self._task, amount)
        if detail is not None:
            self._display.update(self._task, detail=visible(detail))
        now = self._display.get_time()
        task, is_due = self._display.tasks[0], now - self._last_line >= self._SECONDS_BETWEEN_LINES
        if self._display.disable and is_due and not task.finished:
            self._last_line = now
            total = f" of {task.total:,.0f}" if task.total else ""
            notice(f"{task.description}: {task.completed:,.0f}{total} {task.fields['detail']}")


@contextmanager
def progress(
    description: str, total: float | None, detail: str = "", *, promptly: bool = False
) -> Iterator[ProgressLine]:
    """With `promptly`, a log gets its first line after one second."""
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    errors = console(stderr=True)
    count = "{task.completed:,.0f}" + (" of {task.total:,.0f}" if total else "")
    display = Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TextColumn(count + " {task.fields[detail]}", markup=False),
        TimeElapsedColumn(),
        console=errors,
        transient=True,
        redirect_stdout=False,
        disable=not errors.is_terminal,
    )
    task = display.add_task(visible(description), total=total, detail=detail)
    if not display.disable:
        display.start()
    try:
        yield ProgressLine(display, task, promptly=promptly)
    finally:
        if not display.disable:
            display.stop()
