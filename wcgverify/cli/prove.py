"""`wcgverify prove`."""

import time
from contextlib import nullcontext
from functools import partial
from math import inf
from pathlib import Path
from typing import Annotated

from typer import Option

from wcgverify.cli import options
from wcgverify.cli.output import FOUND_A_FAULT, INTERRUPTED, print_json


def prove(
    claim_id: options.ClaimId = None,
    statement: options.ClaimText = None,
    over: options.Over = None,
    given: options.Given = None,
    define: options.Define = None,
    variables: options.Variables = None,
    claims: options.ClaimFiles = None,
    without_paper: options.WithoutPaper = False,
    max_degree: options.MaxDegree = options.DEFAULT_MAX_DEGREE,
    seconds: Annotated[
        float | None,
        Option("--seconds", metavar="T", help="Stop after this time. [default: no limit]"),
    ] = None,
    out: options.OutFile = None,
    explain: Annotated[bool, Option("--explain", help="Print the argument.")] = False,
    latex: Annotated[
        Path | None, Option("--latex", metavar="FILE", help="Write the argument as LaTeX.")
    ] = None,
    as_json: options.Json = False,
    verbose: Annotated[
        bool, Option("--verbose", help="Show each method that is tried, on standard error.")
    ] = False,
) -> None:
    """Prove a claim for every degree, or else for each up to --max-degree.

    If it stops short of that, it exits 1, and --out keeps a proof of the degrees that it reached.
    """
    from wcgverify import prover
    from wcgverify.cli.destinations import Destinations
    from wcgverify.cli.evidence_file import EvidenceFile
    from wcgverify.cli.inputs import chosen_claim
    from wcgverify.formats.shell import hunt_command
    from wcgverify.formats.witness_file import claim_document, witness_document
    from wcgverify.model.numbers import whole
    from wcgverify.report.documents.wording.claim_text import ranges_over
    from wcgverify.report.renderers.terminal import notice
    from wcgverify.report.typesetting.blocks import plain_lines
    from wcgverify.report.views.prove import partial_document, say_argument, say_attempt
    from wcgverify.report.views.waiting import timed_progress
    from wcgverify.verdicts import proving
    from wcgverify.verdicts.merit import merit_for_claim
    from wcgverify.verdicts.proof_range import hunt_above, is_bounded, proof_label

    claim, catalogue, named = chosen_claim(
        claim_id, statement, over, given, define, variables, claims, without_paper=without_paper
    )
    whole(max_degree, "--max-degree", least=1, most=prover.MAX_DEGREE)
    destinations = Destinations(out, latex, inputs=claims or ())
    file = EvidenceFile(destinations, out, partial(merit_for_claim, claim))
    deadline, above = time.monotonic() + (seconds or inf), None
    with nullcontext(lambda _: None) if verbose else timed_progress("Proving", seconds) as show:

        def keep(proof: prover.ProofAttempt) -> None:
            assert proof.document
            file.offer(proof.document)
            show(proof_label(claim, proof))

        result = proving.prove(
            claim,
            max_degree=max_degree,
            seconds=seconds,
            catalogue=catalogue,
            on_proof=keep,
            on_trace=notice if verbose else None,
        )
        attempt, best = result.attempt, result.best
        saved = file.save(best.document) if best and best.document else None
        seconds_left = deadline - time.monotonic()
        if is_bounded(attempt) and seconds_left > 0 and not result.was_interrupted:
            show(f"{proof_label(claim, attempt)}; hunting at higher degrees")
            above = hunt_above(claim, seconds=seconds_left)
    argument, note = [], None
    if attempt.document and (explain or latex):
        from wcgverify.formats.saving import write_text
        from wcgverify.report.documents.proofs.argument import argument_blocks, proof_note
        from wcgverify.report.renderers.latex import document_latex

        argument = argument_blocks(claim, attempt.document)
        text = document_latex(proof_note(claim, attempt.document, attempt.range, argument))
        note = destinations.save(latex, lambda place: write_text(place, text))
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
                "partial": partial_document(result.partial),
                "interrupted": result.was_interrupted,
                **({"argument": plain_lines(argument) or None} if explain else {}),
                "next": None if attempt else hunt,
                "file": saved and str(saved),
            }
        )
    else:
        say_attempt(claim, result, above, saved, hunt)
        say_argument(argument if explain else [], note)
    if result.was_interrupted and not attempt:
        raise destinations.exit(INTERRUPTED)
    raise destinations.exit(0 if attempt else FOUND_A_FAULT)
