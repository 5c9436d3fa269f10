"""A diagram of the results that a mistake reaches, along the paper's own arguments."""

from collections import Counter
from collections.abc import Iterator, Mapping
from graphlib import TopologicalSorter
from html import escape
from statistics import mean
from textwrap import wrap

from wcgverify.report.documents.wording.naming import place_link
from wcgverify.report.typesetting.blocks import Figure
from wcgverify.report.typesetting.text import visible
from wcgverify.verdicts.overview import Mistake, Overview
from wcgverify.verdicts.reproduce import Verdict

_BOX_WIDTH, _BOX_HEIGHT, _COLUMN, _ROW = 164, 58, 174, 82
_LETTERS_IN_A_LINE = 24
_RED, _GREEN, _AMBER = ("#82071e", "#ffdcd9"), ("#0f5323", "#d2f4d9"), ("#633c01", "#fff1b8")
_GREY = "#424a53", "#eaeef2"
"""Each is an ink and a fill."""
_ARROW = "#6e7781"

_Graph = Mapping[str, list[str]]
_Spot = tuple[int, int]


def reach_figure(mistake: Mistake, overview: Overview) -> list[Figure]:
    """Empty if no argument is known to use what fails."""
    failing = [v.entry.claim.id for failure in mistake.failures for v in failure.refuted]
    reached = {
        *failing,
        *(x for name in failing for x in overview.dependencies.printed_supports(name)),
    }
    verdicts = {name: v for name, v in overview.verdicts.items() if name in reached}
    uses = {name: [x for x in v.entry.uses if x in reached] for name, v in verdicts.items()}
    if not any(uses.values()):
        return []
    spots = _layout(uses)
    parts = [_arrow(spots[used], spots[name]) for name in uses for used in uses[name]]
    for name, verdict in verdicts.items():
        parts += _box(verdict, spots[name], *_fate(verdict, name in failing, overview))
    width = max(x for x, _ in spots.values()) + _BOX_WIDTH + 2
    height = max(y for _, y in spots.values()) + _BOX_HEIGHT + 2
    svg = (
        f'<svg role="img" viewBox="-1 -1 {width} {height}" font-family="sans-serif" '
        f'font-size="12" text-anchor="middle" style="max-width:{width}px;min-width:'
        f'{width * 2 // 3}px">\n' + "\n".join(parts) + "\n</svg>"
    )
    return [Figure(svg, ["An arrow leads from a statement to one whose printed proof uses it."])]


def _fate(verdict: Verdict, fails_here: bool, overview: Overview) -> tuple[str, tuple[str, str]]:
    if verdict.name != "refuted":
        return (
            (f"{verdict.label} all the same", _GREEN) if verdict.stands else (verdict.label, _AMBER)
        )
    repair = overview.repair_of(verdict)
    severity = overview.severity_of(verdict)
    mended = f"; repair {repair.label}" if repair and severity != "reading" else ""
    if fails_here and severity in (None, "error"):
        return f"fails{mended}", _RED
    if fails_here:
        return f"{severity}{mended}", _AMBER
    number = overview.number_of(verdict)
    return (f"see erratum {number}" if number else verdict.label), _GREY


def _layout(uses: _Graph) -> dict[str, _Spot]:
    """Each box lies below all that it uses, in the free column nearest to theirs."""
    rows: dict[str, int] = {}
    for name in TopologicalSorter(uses).static_order():
        rows[name] = max((rows[used] + 1 for used in uses[name]), default=0)
    counts, columns = Counter(rows.values()), dict[str, int]()
    width = max(counts.values())
    for row in range(len(counts)):
        names = [name for name in uses if rows[name] == row]
        wishes = {x: mean([columns[y] for y in uses[x]] or [(width - 1) / 2]) for x in names}
        first_free = 0
        for index, name in enumerate(sorted(names, key=wishes.__getitem__)):
            # With several boxes to come, it moves left to leave them room.
            last_free = width - (len(names) - index)
            columns[name] = min(max(round(wishes[name]), first_free), last_free)
            first_free = columns[name] + 1
    return {name: (columns[name] * _COLUMN, rows[name] * _ROW) for name in uses}


def _arrow(start: _Spot, end: _Spot) -> str:
    x1, y1 = start[0] + _BOX_WIDTH // 2, start[1] + _BOX_HEIGHT
    x2, y2 = end[0] + _BOX_WIDTH // 2, end[1]
    return (
        f'<path d="M{x1} {y1}C{x1} {y1 + 12} {x2} {y2 - 22} {x2} {y2 - 6}" fill="none" '
        f'stroke="{_ARROW}"/><path d="M{x2} {y2}l-4 -7h8z" fill="{_ARROW}"/>'
    )


def _box(verdict: Verdict, spot: _Spot, fate: str, colours: tuple[str, str]) -> Iterator[str]:
    (x, y), (ink, fill), name = spot, colours, visible(place_link(verdict.entry).text)
    lines = wrap(name, _LETTERS_IN_A_LINE, max_lines=2, placeholder="…")
    yield f'<g fill="{ink}"><title>{escape(name)}</title>'
    yield (
        f'<rect x="{x}" y="{y}" width="{_BOX_WIDTH}" height="{_BOX_HEIGHT}" rx="6" '
        f'fill="{fill}" stroke="{ink}" stroke-width=".6"/>'
    )
    middle, top = x + _BOX_WIDTH // 2, y + 32 - 7 * len(lines)
    for index, line in enumerate(lines):
        yield f'<text x="{middle}" y="{top + 14 * index}">{escape(line)}</text>'
    bottom = top + 14 * len(lines) + 2
    yield f'<text x="{middle}" y="{bottom}" font-size="11" font-style="italic">{fate}</text></g>'
