"""A written proof for its readers: alone, with the lemmas it cites, or cut to its main step."""

from collections.abc import Iterable

from wcgverify.claims.catalogue import Catalogue, Entry
from wcgverify.claims.claim import Claim
from wcgverify.claims.written.chains import is_same
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.claims.written.steps import read_argument
from wcgverify.prover.written.results import JudgedProof
from wcgverify.report.documents.proofs.citations import cited_entry, title_of
from wcgverify.report.documents.proofs.flow import Flow
from wcgverify.report.documents.proofs.main_step import excerpt
from wcgverify.report.documents.proofs.telling import Teller
from wcgverify.report.documents.wording.claim_text import (
    inline_formula,
    notation_blocks,
    premises_line,
    shown_definitions,
    statement_blocks,
)
from wcgverify.report.typesetting import typeset
from wcgverify.report.typesetting.blocks import (
    Block,
    Bullets,
    Document,
    Line,
    Paragraph,
    Remark,
    Section,
    Strong,
    joined,
    plain_lines,
)

_MOST_LINES, _MOST_CHARACTERS = 7, 450
"""Of a main step that is shown with its proof."""


def proof_blocks(judged: JudgedProof, catalogue: Catalogue | None = None) -> list[Block]:
    """Without the catalogue, its claims are cited by their ids."""
    flow = Flow()
    Teller(judged, catalogue or Catalogue()).whole(flow)
    return flow.blocks()


def explanation_blocks(judged: JudgedProof, catalogue: Catalogue) -> list[Block]:
    """The claim, its proof, and the statements of the lemmas that the proof cites."""
    opening, *statement = statement_blocks(judged.claim)
    assert isinstance(opening, Paragraph)
    blocks: list[Block] = [Paragraph([Strong("Claim."), " ", *opening.line]), *statement]
    blocks += [*proof_blocks(judged, catalogue), *remarks_note([judged.proof])]
    if cited := _cited_entries(judged, catalogue):
        stated = [judged.claim]
        items = []
        for entry in cited:
            items.append(_briefly(entry, stated))
            stated.append(entry.claim)
        blocks += [Paragraph([Strong("It cites:")]), Bullets(items)]
    return blocks


def main_step_blocks(judged: JudgedProof, catalogue: Catalogue | None = None) -> list[Block]:
    """Nothing, if the proof has no such step or if that only repeats the claim."""
    main = next((line for line in judged.proof.walk() if line.number == judged.main), None)
    if main is None or main.form not in ("truth", "continued"):
        return []
    if main.form == "truth" and is_same(main.formula.text, judged.claim.statement):
        return []
    teller = Teller(judged, catalogue or Catalogue())
    for with_its_proof in True, False:
        flow = Flow()
        flow.say([Strong("The main step.")])
        teller.block(excerpt(teller, judged.main, with_its_proof=with_its_proof), flow)
        lines = plain_lines(flow.blocks())
        if len(lines) <= _MOST_LINES and sum(map(len, lines)) <= _MOST_CHARACTERS:
            break
    return flow.blocks()


def proof_note(judged: JudgedProof, catalogue: Catalogue, holds: str) -> Document:
    """`holds` says in which range the kernel has accepted the proof."""
    cited = (entry.claim for entry in _cited_entries(judged, catalogue))
    checked = f"{holds} The kernel has checked each line, and each lemma that is cited.".strip()
    notation = notation_blocks([judged.claim, *line_claims(judged), *cited])
    blocks = [*explanation_blocks(judged, catalogue), Paragraph([checked], aside=True)]
    return Document("A proof", "", [*blocks, Section(["Notation"], notation)])


def remarks_note(proofs: Iterable[WrittenProof]) -> list[Block]:
    """A document says this once, if it has such a remark."""
    if not any(line.remark for proof in proofs for line in proof.walk()):
        return []
    line: Line = [
        Remark(["Remarks set like this"]),
        " are the author's words, and are not checked.",
    ]
    return [Paragraph(line, aside=True)]


def line_claims(judged: JudgedProof) -> list[Claim]:
    """What its lines say, for a list of notation."""
    return [step.claim for step in read_argument(judged.claim, judged.proof).steps]


def _cited_entries(judged: JudgedProof, catalogue: Catalogue) -> list[Entry]:
    names = dict.fromkeys(name for x in (*judged.lines, judged.ending) for name in x.rests_on)
    return [entry for name in names if (entry := cited_entry(name, catalogue))]


def _briefly(entry: Entry, stated: list[Claim]) -> Line:
    """Its statement in running text, with the definitions that are new."""
    claim, known = entry.claim, {x.source.text for x in shown_definitions(stated)}
    new = [x for x in shown_definitions([claim]) if x.source.text not in known]
    meanings = joined([typeset.inline(typeset.definition(x.head, x.body)) for x in new], "; ")
    where: Line = [", where ", *meanings] if new else []
    statement = [*premises_line(claim), " ", *inline_formula(claim.statement_tree)]
    return [title_of(entry), ". ", *statement, *where, "."]
