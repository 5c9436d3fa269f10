"""`wcgverify prove`."""

from wcgverify.cli import options
from wcgverify.cli.output import FOUND_A_FAULT, print_json


def prove(
    claim_id: options.ClaimId = None,
    statement: options.ClaimText = None,
    over: options.Over = None,
    given: options.Given = None,
    claims: options.ClaimFiles = None,
    without_paper: options.WithoutPaper = False,
    max_degree: options.MaxDegree = options.DEFAULT_MAX_DEGREE,
    out: options.OutFile = None,
    as_json: options.Json = False,
) -> None:
    """Find a proof of a claim that the kernel accepts."""
    from wcgverify import prover
    from wcgverify.cli.destinations import Destinations
    from wcgverify.cli.inputs import chosen_claim
    from wcgverify.formats.shell import hunt_command
    from wcgverify.formats.witness_file import claim_document, witness_document
    from wcgverify.model.numbers import whole
    from wcgverify.report.documents.claim_text import ranges_over
    from wcgverify.report.views.prove import say_attempt
    from wcgverify.verdicts.proof_range import hunt_above, is_bounded

    claim, catalogue, named = chosen_claim(
        claim_id, statement, over, given, claims, without_paper=without_paper
    )
    whole(max_degree, "--max-degree", least=1, most=prover.MAX_DEGREE)
    destinations = Destinations(out, inputs=claims or ())
    attempt = prover.prove(claim, max_degree, catalogue)
    saved = destinations.save_json(out, attempt.document) if attempt.document else None
    above = hunt_above(claim) if is_bounded(attempt) else None
    hunt = hunt_command(named)
    if as_json:
        print_json(
            {
                "claim": claim_document(claim),
                "ranges_over": ranges_over(claim),
                "verdict": "proved" if attempt else "not-proved",
                "max_degree": max_degree,
                "all_degrees": attempt.all_degrees,
                "witness_above": above and above.witness and witness_document(above.witness),
                "range": attempt.range or None,
                "rests_on": list(attempt.rests_on),
                "open_obligation": attempt.open_obligation or None,
                "next": None if attempt else hunt,
                "file": saved and str(saved),
            }
        )
    else:
        say_attempt(claim, attempt, above, saved, hunt)
    raise destinations.exit(0 if attempt else FOUND_A_FAULT)
