"""Documents' blocks, and so worked examples, in the terminal."""

from collections.abc import Iterable

from wcgverify.report.document import (
    Block,
    Bullets,
    Command,
    Formula,
    Paragraph,
    Section,
    Table,
    plain_text,
)
from wcgverify.report.example import Example
from wcgverify.report.terminal import say, say_table, say_verbatim


def say_example(example: Example, indent: int = 0) -> None:
    say_blocks(example.blocks, indent)


def say_blocks(blocks: Iterable[Block], indent: int = 0) -> None:
    after_table = False
    for block in blocks:
        if after_table or isinstance(block, Table | Section):
            say()
        after_table = isinstance(block, Table)
        match block:
            case Paragraph(line):
                say(plain_text(line), indent=indent)
            case Formula(pieces):
                say(" ".join(piece.text for piece in pieces), "bold", indent + 4)
            case Command(text):
                say_verbatim(text, indent=indent + 2)
            case Bullets(items):
                for item in items:
                    say("- " + plain_text(item), indent=indent + 2)
            case Table(headers, rows):
                cells = [tuple(map(plain_text, row)) for row in rows]
                say_table(tuple(map(plain_text, headers)), cells, indent=indent + 2)
            case Section(title, inner):
                say(plain_text(title), "bold", indent)
                say_blocks(inner, indent)
