"""The kernel's judgement of a file, in the terminal."""

from pathlib import Path

from wcgverify.claims.catalogue import Catalogue
from wcgverify.formats.evidence import Judged
from wcgverify.model.errors import quote
from wcgverify.report.terminal import STYLES, one_line, say, say_verbatim


def say_judged(path: Path, judged: Judged, catalogue: Catalogue) -> None:
    judgement, fields = judged.judgement, judged.claim_fields
    status = "accepted" if judgement.accepted else "rejected"
    say_verbatim(f"{path}: {judgement.kind} {status}", f"bold {STYLES[status]}")
    if fields:
        given = f", given {fields['given']}" if fields.get("given") else ""
        say(one_line(f"Over {fields.get('over')}{given}: {fields.get('statement')}"), indent=2)
    say(f"The kernel finds: {judgement.reason}", indent=2)
    entry = catalogue.entries.get(str(fields.get("id")))
    if entry and not judged.is_about(entry.claim):
        say(
            f"The file calls this claim {quote(entry.claim.id)}, but the catalogue's text under "
            "that id is different. The judgement is about the text above alone.",
            "yellow",
            indent=2,
        )
