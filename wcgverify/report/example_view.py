"""Documents' blocks, and so worked examples, in the terminal."""

from collections.abc import Iterable

from wcgverify.report.document import (
    Badge,
    Block,
    Bullets,
    Formula,
    Inline,
    Paragraph,
    Section,
    Strong,
    Table,
    plain_text,
)
from wcgverify.report.example import Example
from wcgverify.report.terminal import STYLES, say, say_styled, say_table


def say_example(example: Example, indent: int = 0) -> None:
    say_blocks(example.blocks, indent)


def say_blocks(blocks: Iterable[Block], indent: int = 0) -> None:
    previous = None
    for block in blocks:
        if previous and (isinstance(previous, Table) or isinstance(block, Table | Section)):
            say()
        previous = block
        match block:
            case Paragraph(line):
                say_styled(map(_styled, line), indent)
            case Formula(pieces):
                say(" ".join(piece.text for piece in pieces), "bold", indent + 4)
            case Bullets(items):
                for item in items:
                    say_styled(map(_styled, item), indent, bullet="- ")
            case Table(headers, rows):
                cells = [tuple(map(plain_text, row)) for row in rows]
                say_table(tuple(map(plain_text, headers)), cells, indent=indent or 2)
            case Section(title, inner):
                say(plain_text(title), "bold underline", indent)
                say_blocks(inner, indent + 2)


def _styled(part: Inline) -> tuple[str, str]:
    style = STYLES[part.status] if isinstance(part, Badge) else "bold" * isinstance(part, Strong)
    return plain_text([part]), style
