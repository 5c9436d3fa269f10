"""`wcgverify prove`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from wcgverify.cli import options
from wcgverify.cli.output import FOUND_A_FAULT, print_json


def prove(
    claim_id: options.ClaimId = None,
    statement: options.ClaimText = None,
    over: options.Over = None,
    given: options.Given = None,
    define: options.Define = None,
    claims: options.ClaimFiles = None,
    without_paper: options.WithoutPaper = False,
    max_degree: options.MaxDegree = options.DEFAULT_MAX_DEGREE,
    out: options.OutFile = None,
    explain: Annotated[bool, Option("--explain", help="Print the argument.")] = False,
    latex: Annotated[
        Path | None, Option("--latex", metavar="FILE", help="Write the argument as LaTeX.")
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Prove a claim for every degree, or else for each up to --max-degree."""
    from wcgverify import prover
    from wcgverify.cli.destinations import Destinations
    from wcgverify.cli.inputs import chosen_claim
    from wcgverify.formats.shell import hunt_command
    from wcgverify.formats.witness_file import claim_document, witness_document
    from wcgverify.model.numbers import whole
    from wcgverify.report.documents.claim_text import ranges_over
    from wcgverify.report.typesetting.blocks import plain_lines
    from wcgverify.report.views.prove import say_argument, say_attempt
    from wcgverify.verdicts.proof_range import hunt_above, is_bounded

    claim, catalogue, named = chosen_claim(
        claim_id, statement, over, given, define, claims, without_paper=without_paper
    )
    whole(max_degree, "--max-degree", least=1, most=prover.MAX_DEGREE)
    destinations = Destinations(out, latex, inputs=claims or ())
    attempt = prover.prove(claim, max_degree, catalogue)
    saved = destinations.save_json(out, attempt.document) if attempt.document else None
    argument, note = [], None
    if attempt.document and (explain or latex):
        from wcgverify.formats.saving import write_text
        from wcgverify.report.documents.argument import argument_blocks, proof_note
        from wcgverify.report.renderers.latex import document_latex

        argument = argument_blocks(claim, attempt.document)
        text = document_latex(proof_note(claim, attempt.document, attempt.range, argument))
        note = destinations.save(latex, lambda place: write_text(place, text))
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
                "open_above": attempt.beyond or None,
                **({"argument": plain_lines(argument) or None} if explain else {}),
                "next": None if attempt else hunt,
                "file": saved and str(saved),
            }
        )
    else:
        say_attempt(claim, attempt, above, saved, hunt)
        say_argument(argument if explain else [], note)
    raise destinations.exit(0 if attempt else FOUND_A_FAULT)
