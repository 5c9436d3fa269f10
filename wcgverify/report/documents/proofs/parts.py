"""The pieces of an argument, and how they join into paragraphs."""

from collections.abc import Iterable, Iterator

from wcgverify.report.documents.proofs.algebra import math
from wcgverify.report.typesetting.blocks import (
    Block,
    Formula,
    Inline,
    Math,
    Paragraph,
    Table,
    joined,
)

_LONGEST_UNBROKEN, _LONGEST = 90, 700
"""In characters."""

Part = Inline | Formula | Table | None
"""A piece of running text, a display, or None for the end of a paragraph."""


def paragraphs(parts: Iterable[Part]) -> list[Block]:
    blocks: list[Block] = []
    line: list[Inline] = []
    for part in (*parts, None):
        if part is None or isinstance(part, Formula | Table):
            blocks += [Paragraph(line)] * bool(line) + ([part] if part else [])
            line = []
        elif part != "":
            line.append(part.lstrip() if isinstance(part, str) and not line else part)
    return blocks


def inline(text: str) -> list[Inline]:
    pieces = math(text)
    if len(text) <= _LONGEST_UNBROKEN:
        return [Math(" ".join(x.text for x in pieces), " ".join(x.latex for x in pieces))]
    return joined([[piece] for piece in pieces], " ")


def display(text: str) -> Iterator[Part]:
    if 0 < len(text) <= _LONGEST_UNBROKEN:
        yield from (" ", *inline(text), ".")
    elif text and len(text) <= _LONGEST:
        yield Formula(math(text))
    else:
        yield " a statement that is not printed here."
