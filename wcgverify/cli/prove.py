"""`wcgverify prove`."""

from typer import Exit

from wcgverify.cli import options
from wcgverify.cli.output import FOUND_A_FAULT, print_json


def prove(
    claim_id: options.ClaimId = None,
    statement: options.ClaimText = None,
    over: options.Over = None,
    given: options.Given = None,
    claims: options.ClaimFiles = None,
    max_degree: options.MaxDegree = options.DEFAULT_MAX_DEGREE,
    out: options.OutFile = None,
    as_json: options.Json = False,
) -> None:
    """Find a proof of a claim that the kernel accepts."""
    from wcgverify import prover
    from wcgverify.cli.inputs import chosen_claim
    from wcgverify.formats.files import require_writable, write_json
    from wcgverify.formats.witness_file import claim_document
    from wcgverify.model.numbers import whole
    from wcgverify.report.proof_view import next_command, say_attempt

    claim, catalogue = chosen_claim(claim_id, statement, over, given, claims)
    whole(max_degree, "--max-degree", least=1, most=prover.MAX_DEGREE)
    if out:
        require_writable(out, inputs=tuple(claims or ()))
    attempt = prover.prove(claim, max_degree, catalogue)
    saved = out if attempt.document else None
    if out and attempt.document:
        write_json(out, attempt.document)
    hunt = next_command(claim, claim_id, claims or [])
    if as_json:
        print_json(
            {
                "claim": claim_document(claim),
                "verdict": "proved" if attempt else "not-proved",
                "max_degree": max_degree,
                "range": attempt.range or None,
                "rests_on": list(attempt.rests_on),
                "open_obligation": attempt.open_obligation or None,
                "next": None if attempt else hunt,
                "file": saved and str(saved),
            }
        )
    else:
        say_attempt(claim, attempt, saved, hunt)
    if not attempt:
        raise Exit(FOUND_A_FAULT)
