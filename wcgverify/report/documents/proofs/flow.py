"""Sentences that run together into paragraphs, between displays and indented blocks."""

from wcgverify.report.typesetting.blocks import (
    Block,
    Indented,
    Inline,
    Line,
    Paragraph,
    Remark,
    Strong,
)


class Flow:
    def __init__(self) -> None:
        self._blocks: list[Block] = []
        self._open: list[Inline] = []

    def say(self, words: Line) -> None:
        if words:
            self._open += [" ", *words] if self._open else words

    def has_said(self, word: str) -> bool:
        """In the paragraph that is open."""
        return word in self._open

    def attach(self, mark: Inline) -> None:
        """Without a space before it."""
        self._open.append(mark)

    def end(self) -> None:
        """What follows starts a paragraph."""
        if self._open:
            self._blocks.append(Paragraph(self._open))
        self._open = []

    def pause(self) -> None:
        """Likewise, unless the paragraph has only a heading and remarks so far."""
        if not all(part == " " or isinstance(part, Strong | Remark) for part in self._open):
            self.end()

    def show(self, block: Block) -> None:
        self.end()
        self._blocks.append(block)

    def nest(self, inner: "Flow") -> None:
        self.show(Indented(inner.blocks()))

    def head(self, heading: Line, inner: "Flow") -> None:
        """A heading that runs into the first paragraph below it. The rest is indented."""
        self.say(heading)
        blocks = inner.blocks()
        if blocks and isinstance(blocks[0], Paragraph):
            self.say(blocks[0].line)
            blocks = blocks[1:]
        self.end()
        self._blocks += [Indented(blocks)] if blocks else []

    def blocks(self) -> list[Block]:
        self.end()
        return self._blocks
