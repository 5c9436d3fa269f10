"""A written proof for its readers: alone, with the lemmas it cites, or cut to its main step."""

from collections.abc import Iterable

from wcgverify.claims.catalogue import Catalogue, Entry
from wcgverify.claims.claim import Claim
from wcgverify.claims.written.chains import is_same
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.prover.written.results import JudgedProof
from wcgverify.report.documents.proofs.citations import cited_entry, reference, rests_on, title_of
from wcgverify.report.documents.proofs.flow import Flow
from wcgverify.report.documents.proofs.main_step import excerpt
from wcgverify.report.documents.proofs.telling import END_OF_PROOF, Teller, argument_of, routine
from wcgverify.report.documents.wording.claim_text import (
    inline_formula,
    notation_blocks,
    premises_line,
    shown_definitions,
    statement_blocks,
    where_clause,
)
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


def unwritten_blocks(cited: Iterable[str], catalogue: Catalogue) -> list[Block]:
    """For an accepted certificate that has no text."""
    names = joined([[reference(name, catalogue)] for name in cited], last=" and ")
    return [Paragraph([Strong("Proof."), " ", *routine(names), ".", END_OF_PROOF])]


def explanation_blocks(judged: JudgedProof, catalogue: Catalogue) -> list[Block]:
    """The claim, its proof, and the statements of the lemmas that the proof cites."""
    opening, *statement = statement_blocks(judged.claim)
    assert isinstance(opening, Paragraph)
    blocks: list[Block] = [Paragraph([Strong("Claim."), " ", *opening.line]), *statement]
    blocks += proof_blocks(judged, catalogue)
    if cited := _cited_entries(judged, catalogue):
        stated = [judged.claim, *line_claims(judged.claim, judged.proof)]
        items = []
        for entry in cited:
            items.append(_briefly(entry, stated))
            stated.append(entry.claim)
        blocks += [Paragraph([Strong("It cites:")]), Bullets(items)]
    if note := remarks_note([judged.proof]):
        blocks.append(Paragraph(note, aside=True))
    return blocks


def main_step_blocks(judged: JudgedProof, catalogue: Catalogue | None = None) -> list[Block]:
    """Nothing, if the proof has no such step or if that only repeats the claim."""
    main = next((line for line in judged.proof.walk() if line.number == judged.main), None)
    if main is None or main.form not in ("truth", "continued"):
        return []
    is_claim = main.form == "truth" and is_same(main.formula.text, judged.claim.statement)
    if is_claim and not main.reasons:
        return []
    teller = Teller(judged, catalogue or Catalogue())
    for with_its_proof in True, False:
        flow = Flow()
        flow.say([Strong("The main step.")])
        teller.outermost(excerpt(teller, judged.main, with_its_proof=with_its_proof), flow)
        lines = plain_lines(flow.blocks())
        if len(lines) <= _MOST_LINES and sum(map(len, lines)) <= _MOST_CHARACTERS:
            break
    return flow.blocks()


def proof_note(judged: JudgedProof, catalogue: Catalogue, holds: str) -> Document:
    """`holds` says in which range the kernel has accepted the proof."""
    cited = (entry.claim for entry in _cited_entries(judged, catalogue))
    checked = f"{holds} The kernel has checked each line, and each lemma that is cited.".strip()
    notation = notation_blocks([judged.claim, *line_claims(judged.claim, judged.proof), *cited])
    blocks = [*explanation_blocks(judged, catalogue), Paragraph([checked], aside=True)]
    return Document("A proof", "", [*blocks, Section(["Notation"], notation)])


def remarks_note(proofs: Iterable[WrittenProof]) -> Line:
    """A document says this once, if it has such a remark."""
    if not any(line.remark for proof in proofs for line in proof.walk()):
        return []
    return [Remark(["Remarks set like this"]), " only explain, and are not checked."]


def line_claims(claim: Claim, proof: WrittenProof) -> list[Claim]:
    """What its lines say, for a list of notation."""
    return [step.claim for step in argument_of(claim, proof).steps]


def _cited_entries(judged: JudgedProof, catalogue: Catalogue) -> list[Entry]:
    return [entry for name in rests_on(judged) if (entry := cited_entry(name, catalogue))]


def _briefly(entry: Entry, stated: list[Claim]) -> Line:
    """Its statement in running text, with the definitions that are new."""
    claim, known = entry.claim, {x.source.text for x in shown_definitions(stated)}
    new = [x for x in shown_definitions([claim]) if x.source.text not in known]
    statement = [*premises_line(claim), " ", *inline_formula(claim.statement_tree)]
    return [title_of(entry), ". ", *statement, *where_clause(new), "."]
