"""`wcgverify recheck`"""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit

from wcgverify.cli import options
from wcgverify.cli.output import BAD_INPUT, FOUND_A_FAULT, print_json


def recheck(
    files: Annotated[list[Path], Argument(metavar="FILE...", help="Evidence files.")],
    claims: options.ClaimFiles = None,
    without_paper: options.WithoutPaper = False,
    as_json: options.Json = False,
) -> None:
    """Let the kernel judge witnesses, traces, proofs and potentials."""
    from wcgverify.formats.catalogue_file import load_catalogue
    from wcgverify.formats.evidence import judge_file
    from wcgverify.model.errors import InputError
    from wcgverify.report.renderers.terminal import notice
    from wcgverify.report.views.recheck import say_judgement
    from wcgverify.verdicts.cautions import with_warnings

    catalogue = load_catalogue(claims or (), with_paper=not without_paper)
    results: list[dict[str, Any]] = []
    for path in files:
        try:
            judged = judge_file(path)
        except InputError as error:
            notice(f"error: {error}")
            results.append({"file": str(path), "status": "malformed", "reason": str(error)})
            continue
        judgement = with_warnings(judged, catalogue)
        status = "accepted" if judgement.accepted else "rejected"
        results.append(
            {
                "file": str(path),
                "status": status,
                "kind": judgement.kind,
                "reason": judgement.reason,
                "claim": dict(judged.claim_fields) or None,
                "warnings": list(judgement.warnings),
            }
        )
        if not as_json:
            say_judgement(path, judgement)
    if as_json:
        print_json({"files": results})
    statuses = {result["status"] for result in results}
    if "malformed" in statuses:
        raise Exit(BAD_INPUT)
    raise Exit(FOUND_A_FAULT if "rejected" in statuses else 0)
