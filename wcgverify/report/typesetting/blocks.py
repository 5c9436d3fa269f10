"""The parts of a document, apart from the medium: the terminal, HTML and LaTeX all render these.

A plain string is always text. Only `Math` holds markup, and no user's text gets into it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

_WIDEST_LEFT = 30
"""In characters."""


@dataclass(frozen=True)
class Math:
    text: str
    """For the terminal."""
    latex: str


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Strong:
    text: str


@dataclass(frozen=True)
class Badge:
    """A verdict, a status or a severity, perhaps with its range."""

    text: str

    @property
    def status(self) -> str:
        return self.text.split()[0]


@dataclass(frozen=True)
class Link:
    """To an anchor (`#name`) or to a file beside the document."""

    text: str
    target: str
    is_code: bool = True


@dataclass(frozen=True)
class Remark:
    """An author's words amid what is checked: in italics, or else in brackets."""

    line: "Line"

    @property
    def text(self) -> str:
        return f"[{plain_text(self.line)}]"


Inline = str | Math | Code | Strong | Badge | Link | Remark
Line = Sequence[Inline]


@dataclass(frozen=True)
class Paragraph:
    line: Line
    aside: bool = False
    """Set smaller, where the medium can."""


@dataclass(frozen=True)
class Formula:
    """Displayed, and broken between its pieces where it is too wide."""

    pieces: Sequence[Math]


@dataclass(frozen=True)
class Row:
    pieces: Sequence[Math]
    reason: Line = ()
    """At its right, or beneath it where there is no room."""


@dataclass(frozen=True)
class Aligned:
    """A chain of comparisons, with its signs one below another. Rows break between their pieces."""

    left: Sequence[Math]
    """The first term. If it is wide, it has a line to itself."""
    rows: Sequence[Row]

    @property
    def is_wide(self) -> bool:
        """For a medium that cannot measure the first term."""
        return len(spaced(self.left)) > _WIDEST_LEFT


@dataclass(frozen=True)
class Indented:
    blocks: Sequence["Block"]


@dataclass(frozen=True)
class Command:
    text: str
    file: Link | None = None
    """The file that it reads, where the medium can link to it."""


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Line]


@dataclass(frozen=True)
class Table:
    headers: Sequence[Line]
    rows: Sequence[Sequence[Line]]
    wrapping: tuple[int, ...] = ()
    """The columns that may be long."""
    right: tuple[int, ...] = ()
    """Those of numbers, which the terminal aligns on the right."""
    shares: tuple[int, ...] = ()
    """Of the width, if its cells hold formulas and prose. A narrow screen shows it row by row."""


@dataclass(frozen=True)
class Figure:
    svg: str
    caption: Line
    small: bool = False
    """One of many, side by side."""


@dataclass(frozen=True)
class Section:
    title: Line
    blocks: Sequence["Block"]
    anchor: str = ""
    folded: bool = False
    """Closed at first, where the medium can."""


Block = Paragraph | Formula | Aligned | Indented | Command | Bullets | Table | Figure | Section


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    blocks: Sequence[Block]


def joined(lines: Sequence[Line], separator: str = ", ", last: str | None = None) -> list[Inline]:
    parts: list[Inline] = []
    for index, line in enumerate(lines):
        if index:
            parts.append(last if last and index == len(lines) - 1 else separator)
        parts += line
    return parts


def plain_text(line: Line) -> str:
    return "".join(part if isinstance(part, str) else part.text for part in line)


def spaced(pieces: Sequence[Math]) -> str:
    return " ".join(piece.text for piece in pieces)


def plain_lines(blocks: Sequence[Block]) -> list[str]:
    """The text of headings, paragraphs, formulas, lists and rows."""
    lines = []
    for block in blocks:
        if isinstance(block, Section):
            lines += [plain_text(block.title), *plain_lines(block.blocks)]
        elif isinstance(block, Table):
            lines += [" | ".join(map(plain_text, row)) for row in (block.headers, *block.rows)]
        elif isinstance(block, Formula):
            lines.append(spaced(block.pieces))
        elif isinstance(block, Aligned):
            for index, row in enumerate(block.rows):
                formula = spaced(row.pieces if index else [*block.left, *row.pieces])
                lines.append(f"{formula}  {plain_text(row.reason)}".rstrip())
        elif isinstance(block, Bullets):
            lines += [f"- {plain_text(item)}" for item in block.items]
        elif isinstance(block, Indented):
            lines += [f"  {line}" for line in plain_lines(block.blocks)]
        elif isinstance(block, Paragraph):
            lines.append(plain_text(block.line))
    return lines
