"""The formulas and the declarations of single lines, for running text and for displays."""

from collections.abc import Sequence

from wcgverify.claims.syntax import Node
from wcgverify.claims.variables import Variable
from wcgverify.claims.written.names import Declared
from wcgverify.claims.written.steps import Reading
from wcgverify.report.documents.wording.claim_text import NOUNS, hypotheses_line
from wcgverify.report.typesetting import typeset
from wcgverify.report.typesetting.blocks import Aligned, Inline, Line, Math, Row, joined, spaced
from wcgverify.report.typesetting.names import as_written

_LONGEST_INLINE, _LONGEST_ROW = 56, 90
"""In characters."""


def letter(name: str) -> Math:
    return typeset.term(Variable(name, "reals").node)


def is_short(pieces: Sequence[Math]) -> bool:
    """Whether it can stand in running text."""
    return len(spaced(pieces)) <= _LONGEST_INLINE and not any(r"\sum" in x.latex for x in pieces)


def display(tree: Node) -> Aligned:
    """Of one line. It ends a sentence."""
    if as_written(tree).op != "compare":
        return with_stop(Aligned([], [Row(typeset.pieces(tree))]))
    first, *others = typeset.sides(tree)
    whole = [piece for side in (first, *others) for piece in side]
    if len(spaced(whole)) <= _LONGEST_ROW:
        return with_stop(Aligned([], [Row(whole)]))
    return with_stop(Aligned(first, [Row(side) for side in others]))


def chain(links: Sequence[tuple[Node, Line]]) -> Aligned:
    """Of several lines, each with its reason. Each starts with the last term of the one above."""
    rows = [
        Row([piece for side in typeset.sides(tree)[1:] for piece in side], reason)
        for tree, reason in links
    ]
    return with_stop(Aligned(typeset.sides(links[0][0])[0], rows))


def with_stop(shown: Aligned) -> Aligned:
    *rows, row = shown.rows
    *pieces, last = row.pieces
    stopped = Row([*pieces, Math(f"{last.text}.", rf"{last.latex}\,.")], row.reason)
    return Aligned(shown.left, [*rows, stopped])


def taken(reading: Reading) -> list[Inline]:
    """Such as: Take a profile S with …"""
    items: list[Line] = []
    for part in reading.declared:
        noun = NOUNS[part.variables[0].domain]
        items.append([f"{noun}s " if part.variables[1:] else f"a {noun} ", *_variables(part)])
    return ["Take ", *joined(items, last=" and "), *_condition(reading)]


def quantified(reading: Reading) -> list[Inline]:
    """Such as "For every player i", or "For all natural k and real x, w with …"."""
    is_single = len(reading.declared) == len(reading.declared[0].variables) == 1
    items: list[Line] = []
    for part in reading.declared:
        domain = part.variables[0].domain
        is_singular = is_single or domain in ("reals", "naturals")
        items.append([NOUNS[domain] if is_singular else domain, " ", *_variables(part)])
    opening = "For every " if is_single else "For all "
    return [opening, *joined(items, last=" and "), *_condition(reading)]


def _variables(part: Declared) -> Line:
    names = joined([[typeset.term(variable.node)] for variable in part.variables])
    return [*names, " in ", typeset.term(part.tree)] if part.tree else names


def _condition(reading: Reading) -> Line:
    return [" with ", *hypotheses_line(reading.tree)] if reading.tree else []
