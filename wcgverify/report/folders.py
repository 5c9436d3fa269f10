"""Reports on disk, with their evidence beside them."""

from collections.abc import Mapping
from pathlib import Path

from wcgverify.checker.audit import Audit
from wcgverify.claims.catalogue import Catalogue
from wcgverify.formats.saving import make_folder, require_writable, write_json, write_text
from wcgverify.formats.trace_file import trace_document
from wcgverify.formats.witness_file import Witness, witness_document
from wcgverify.kernel import recheck
from wcgverify.model.errors import notify
from wcgverify.report.documents.referee.report import evidence_name, line_evidence, referee_report
from wcgverify.report.documents.wording.naming import slug
from wcgverify.report.renderers.html import document_html
from wcgverify.report.renderers.latex import document_latex
from wcgverify.verdicts.reproduce import Reproduction

REPRODUCTION = "evidence", "index.html", "errata.tex", "proofs.tex"
AUDIT = "audit-evidence", "audit.html", "trace.json"


def prepare(folder: Path, contents: tuple[str, ...]) -> list[Path]:
    """The paths of a report's evidence folder and of its files, once all can be written."""
    evidence, *files = (folder / name for name in contents)
    make_folder(folder)
    for path in files:
        require_writable(path)
    make_folder(evidence)
    return [evidence, *files]


def write_reproduction(reproduction: Reproduction, folder: Path) -> None:
    evidence, page, note, proofs = prepare(folder, REPRODUCTION)
    verdicts = reproduction.verdicts.values()
    documents = {evidence_name(v): v.evidence for v in verdicts if v.evidence}
    for verdict in verdicts:
        documents |= line_evidence(verdict)
    _write_evidence(evidence, {folder / name: document for name, document in documents.items()})
    report = referee_report(reproduction)
    write_text(page, document_html(report.page))
    write_text(note, document_latex(report.errata))
    write_text(proofs, document_latex(report.proofs))


def write_audit(audit: Audit, catalogue: Catalogue, game_name: str, folder: Path) -> None:
    from wcgverify.report.documents.audits.audit_page import audit_page  # It loads Matplotlib.

    evidence, page, trace = prepare(folder, AUDIT)
    write_json(trace, trace_document(audit.run))
    links, witnesses = {}, {}
    for name, tally in audit.tallies.items():
        if tally.violation and not (audit.run.rule.potential and tally.entry.claim.algorithm):
            witness = Witness(tally.entry.claim, tally.violation.case, {"method": "audit of a run"})
            document = witness_document(witness)
            if recheck(document).accepted:
                links[name] = f"{evidence.name}/{slug(name)}.json"
                witnesses[folder / links[name]] = document
    _write_evidence(evidence, witnesses)
    write_text(page, document_html(audit_page(audit, catalogue, game_name, trace.name, links)))


def _write_evidence(folder: Path, documents: Mapping[Path, Mapping[str, object]]) -> None:
    for path, document in documents.items():
        write_json(path, document)
    if older := sorted(path.name for path in folder.glob("*.json") if path not in documents):
        notify(f"{folder} also holds older files, not part of this report: {', '.join(older)}")
