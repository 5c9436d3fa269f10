"""Reports on disk, with their evidence beside them."""

from pathlib import Path

from wcgverify.checker.audit import Audit
from wcgverify.formats.files import make_folder, write_json, write_text
from wcgverify.formats.trace_file import trace_document
from wcgverify.formats.witness_file import Witness, witness_document
from wcgverify.kernel import recheck
from wcgverify.report.findings import slug
from wcgverify.report.html import document_html
from wcgverify.report.latex import document_latex, require_replaceable
from wcgverify.report.referee import evidence_name, referee_report
from wcgverify.verdicts.reproduce import Reproduction

_NOTE = "errata.tex"


def prepare_reproduction(folder: Path) -> None:
    """Fail before the long work, not after it."""
    make_folder(folder)
    require_replaceable(folder / _NOTE)


def write_reproduction(reproduction: Reproduction, folder: Path) -> list[Path]:
    make_folder(folder / "evidence")
    for verdict in reproduction.verdicts.values():
        if verdict.evidence:
            write_json(folder / evidence_name(verdict), verdict.evidence)
    report, page, note = referee_report(reproduction), folder / "index.html", folder / _NOTE
    write_text(page, document_html(report))
    write_text(note, document_latex(report))
    return [page, note]


def write_audit(audit: Audit, game_name: str, folder: Path) -> Path:
    from wcgverify.report.audit_page import audit_page  # It loads Matplotlib.

    make_folder(folder / "audit-evidence")
    trace, witnesses = "trace.json", {}
    write_json(folder / trace, trace_document(audit.run))
    for name, tally in audit.tallies.items():
        if tally.violation and not (audit.run.rule.potential and tally.entry.claim.algorithm):
            witness = Witness(tally.entry.claim, tally.violation.case, {"method": "audit of a run"})
            document = witness_document(witness)
            if recheck(document).accepted:
                witnesses[name] = f"audit-evidence/{slug(name)}.json"
                write_json(folder / witnesses[name], document)
    page = folder / "audit.html"
    write_text(page, document_html(audit_page(audit, game_name, trace, witnesses)))
    return page
