"""The one line of a proof that matters, with all that gives it a meaning."""

from collections.abc import Sequence
from dataclasses import replace

from wcgverify.claims.written.lines import Line
from wcgverify.report.documents.proofs.telling import Teller


def excerpt(teller: Teller, number: int, *, with_its_proof: bool) -> list[Line]:
    """That line in the blocks that hold it, after the `take` and `let` lines that it needs."""
    argument = teller.argument
    main = next(line for line in argument.proof.walk() if line.number == number)
    shown = list(main.walk()) if with_its_proof else [main]
    chain = _continuation(argument.proof.lines, main) if with_its_proof else []
    read: set[str] = set()
    for step in argument.steps:
        if step.line in (*shown, *chain) and step.role == "line":
            read |= step.setting.names_read(*step.setting.hypotheses, step.statement)

    def is_needed(line: Line) -> bool:
        reading = teller.readings[line.number]
        if reading.definition:
            return reading.definition.name in read
        return any(x.name in read for part in reading.declared for x in part.variables)

    def cut(lines: Sequence[Line]) -> list[Line]:
        holder = next(line for line in lines if main in line.walk())
        above = lines[: lines.index(holder)]
        kept = [x for x in above if x.form in ("take", "let") and is_needed(x)]
        if holder is main:
            return [*kept, main if with_its_proof else replace(main, block=()), *chain]
        if holder.form in ("truth", "continued"):  # What it helps to show is no hypothesis of it.
            return [*kept, *cut(holder.block)]
        return [*kept, replace(holder, block=tuple(cut(holder.block)))]

    return _without_comments(cut(argument.proof.lines))


def _continuation(lines: Sequence[Line], main: Line) -> list[Line]:
    """The lines that go on with its chain."""
    holder = next(line for line in lines if main in line.walk())
    if holder is not main:
        return _continuation(holder.block, main)
    chain = []
    for line in lines[lines.index(main) + 1 :]:
        if line.form != "continued" or line.block:
            break
        chain.append(line)
    return chain


def _without_comments(lines: Sequence[Line]) -> list[Line]:
    return [
        replace(line, remark="", block=tuple(_without_comments(line.block)))
        for line in lines
        if line.form != "comment"
    ]
