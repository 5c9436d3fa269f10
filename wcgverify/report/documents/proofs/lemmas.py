"""The lemmas that a report's proofs cite from outside its catalogue, each with its own proof."""

from collections.abc import Iterable, Mapping
from typing import Any

from wcgverify.claims.catalogue import Catalogue, Entry
from wcgverify.formats.catalogue_file import load_standard
from wcgverify.prover import ProofAttempt
from wcgverify.prover.assembling.document import cited_in
from wcgverify.prover.written.results import JudgedProof, LineVerdict
from wcgverify.report.documents.proofs.citations import lemma_anchor, rests_on, title_of
from wcgverify.report.documents.proofs.document import proof_blocks, unwritten_blocks
from wcgverify.report.documents.wording.claim_text import statement_blocks
from wcgverify.report.typesetting.blocks import Block, Code, Line, Section


class Lemmas:
    """What is said of them is read from the accepted certificates."""

    def __init__(self, attempts: Iterable[ProofAttempt], catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._outside = {**load_standard().entries, **catalogue.displaced}
        self._bodies: dict[str, Mapping[str, Any]] = {}
        pending: list[str] = []
        for attempt in attempts:
            assert attempt.document
            self._bodies |= {lemma["name"]: lemma for lemma in attempt.document["lemmas"]}
            pending += rests_on(attempt.argument) if attempt.argument else self.cited_by(attempt)
        reached: set[str] = set()
        while pending:
            name = pending.pop()
            if name in self._outside and name not in reached:
                reached.add(name)
                pending += self._cited(self._bodies.get(name))
        self.entries = {name: x for name, x in self._outside.items() if name in reached}

    def cited_by(self, attempt: ProofAttempt) -> list[str]:
        return self._cited(attempt.document)

    def _cited(self, body: Mapping[str, Any] | None) -> list[str]:
        """The ids that it cites itself, or through its lines and the prover's nameless lemmas."""
        found, pending = [], cited_in(body)
        for name in pending:
            if name in self._outside or name in self._catalogue.entries:
                found.append(name)
            else:
                pending += [x for x in cited_in(self._bodies.get(name)) if x not in pending]
        return found

    def sections(self, *, folded: bool) -> list[Block]:
        sections: list[Block] = []
        for name, entry in self.entries.items():
            proof = self._proof(name, entry)
            if folded and entry.proof and proof:
                proof = [Section(["The proof"], proof, folded=True)]
            by_id: Line = [" (", Code(name), ")"] if entry.place else []
            blocks = [*statement_blocks(entry.claim), *proof]
            sections.append(Section([title_of(entry), *by_id], blocks, lemma_anchor(name)))
        return sections

    def _proof(self, name: str, entry: Entry) -> list[Block]:
        if name not in self._bodies:
            return []
        cited = self._cited(self._bodies[name])
        own = Catalogue(displaced=self._catalogue.displaced)
        catalogue = self._catalogue if name in own.displaced else own
        if entry.proof is None:
            return unwritten_blocks(cited, catalogue)
        lines, is_one_line = [], sum(line.has_verdict for line in entry.proof.walk()) == 1
        for line in entry.proof.walk():
            named = (entry.proof.id_of(reason) for reason in line.reasons)
            needed = tuple(cited if is_one_line else (x for x in named if x in cited))
            lines.append(LineVerdict(line.number, line.text, "proved", rests_on=needed))
        unnamed = tuple(x for x in cited if x not in entry.cites and not is_one_line)
        ending = LineVerdict(0, "", "proved", rests_on=unnamed)
        return proof_blocks(JudgedProof(entry.claim, entry.proof, tuple(lines), ending), catalogue)
