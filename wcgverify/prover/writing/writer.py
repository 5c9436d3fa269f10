"""From a draft to a text of which every line is proved."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from math import inf
from typing import NamedTuple

from wcgverify.claims.claim import Claim
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.claims.written.steps import read_argument
from wcgverify.kernel.document import Rejected, work_limit
from wcgverify.model.errors import InputError
from wcgverify.prover.assembling.document import Proved, cited_in
from wcgverify.prover.terms.trees import NoText
from wcgverify.prover.writing.drafting import draft_of
from wcgverify.prover.writing.passages import Draft, Slot, indented
from wcgverify.prover.written.judging import Judge
from wcgverify.prover.written.library import Library
from wcgverify.prover.written.results import JudgedProof, LineVerdict, as_one_line

MAX_ROUNDS = 4
MAX_LINES = 24
_WORTH_A_LONG_TRY = 20
"""The weight of an inequality about numbers on which the whole proof turns."""
_WORK_FOR_A_DRAFT = 10_000_000


class _Text(NamedTuple):
    lines: list[str]
    slots: list[Slot | None]
    """That of each line."""
    main: int

    @property
    def proof(self) -> WrittenProof:
        return WrittenProof("\n".join(self.lines) + "\n")


def written_out(claim: Claim, proved: Proved, library: Library) -> tuple[JudgedProof, Proved]:
    """A complete proof, and its certificate. At worst that is one line: the claim."""
    name = library.name_of(claim)
    sources = library.sources(name)
    with suppress(Rejected, NoText, InputError, RecursionError):
        if proved.max_degree == inf:
            with work_limit(_WORK_FOR_A_DRAFT):
                draft = draft_of(claim, proved.body, sources)
            if found := _checked(claim, draft, library, name):
                return found
    top = None if proved.max_degree == inf else int(proved.max_degree)
    return as_one_line(claim, top, sources.ids_of(cited_in(proved.body))), proved


def _checked(
    claim: Claim, draft: Draft, library: Library, name: str | None
) -> tuple[JudgedProof, Proved] | None:
    _keep_readable(claim, draft)
    for _ in range(MAX_ROUNDS):
        text = _text(draft)
        if not text.lines:
            return None
        judge = library.judge(claim, text.proof, name)
        judge.run(at_length=False)
        if any(slot and slot[0].weight >= _WORTH_A_LONG_TRY for slot in _failed(judge, text)):
            judge.run()
        failed = _failed(judge, text)
        for slot in {id(slot): slot for slot in failed if slot}.values():
            del slot[0]
        if not any(slot is not None for slot in failed):
            judge.run()
            certified = judge.proved()
            if certified is None or certified.max_degree < inf:
                return None
            judged = _cited_once(judge.judged(is_certified=True))
            return replace(judged, main=text.main or judged.main), certified
        _keep_readable(claim, draft)
    return None


def _cited_once(judged: JudgedProof) -> JudgedProof:
    """A line that names no lemma need not be shown with those of the lines above."""
    named = {(line.number, judged.proof.id_of(reason)) for line, reason in judged.proof.citations()}

    def shown(line: LineVerdict) -> LineVerdict:
        own = {name for number, name in named if number == line.line}
        above = {name for number, name in named if number < line.line} - own
        return replace(line, rests_on=tuple(x for x in line.rests_on if x not in above))

    return replace(judged, lines=tuple(map(shown, judged.lines)))


def _failed(judge: Judge, text: _Text) -> list[Slot | None]:
    lines = judge.judged(is_certified=True).lines
    return [text.slots[x.line - 1] for x in lines if x.verdict != "proved" or x.max_degree]


def _keep_readable(claim: Claim, draft: Draft) -> None:
    """Leave out what has no meaning where it stands, such as a line about a lost name."""
    kept = replace(draft, slots=[], preamble=[])
    for slots, own in (draft.preamble, kept.preamble), (draft.slots, kept.slots):
        for slot in slots:
            own.append(slot)
            while slot and not _is_readable(claim, _text(kept)):
                del slot[0]


def _is_readable(claim: Claim, text: _Text) -> bool:
    try:
        read_argument(claim, text.proof)
    except InputError:
        return False
    return len(text.lines) <= MAX_LINES


def _text(draft: Draft) -> _Text:
    rows = list(_rows(draft))
    weights = [weight for _, _, weight in rows]
    main = weights.index(max(weights)) + 1 if any(weights) else 0
    return _Text([line for line, _, _ in rows], [slot for _, slot, _ in rows], main)


def _rows(draft: Draft) -> Iterator[tuple[str, Slot | None, int]]:
    def passages(slots: list[Slot], depth: int) -> Iterator[tuple[str, Slot | None, int]]:
        for slot in filter(None, slots):
            lines, main, weight = slot[0]
            yield from (
                (x, slot, weight * (i == main)) for i, x in enumerate(indented(lines, depth))
            )

    depth = len(draft.opening)
    yield from passages(draft.preamble, 0)
    yield from ((indented([line], i)[0], None, 0) for i, line in enumerate(draft.opening))
    yield from passages(draft.slots, depth)
    yield from ((line, None, 0) for line in (*indented(draft.ending, depth), *draft.closing))
