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
    proof_file: options.ProofFile = None,
    max_degree: options.MaxDegree = options.DEFAULT_MAX_DEGREE,
    seconds: Annotated[
        float | None,
        Option("--seconds", metavar="T", help="Stop after this time. [default: no limit]"),
    ] = None,
    out: options.OutFile = None,
    explain: options.Explain = False,
    latex: Annotated[
        Path | None, Option("--latex", metavar="FILE", help="Write the proof as LaTeX.")
    ] = None,
    text: Annotated[
        Path | None, Option("--text", metavar="FILE", help="Write the proof as text, for --proof.")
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
    from wcgverify.cli.inputs import chosen_claim, chosen_proof
    from wcgverify.formats.saving import write_text
    from wcgverify.formats.shell import hunt_command
    from wcgverify.formats.witness_file import claim_document, witness_document
    from wcgverify.model.numbers import whole
    from wcgverify.report.documents.proofs.document import explanation_blocks, proof_note
    from wcgverify.report.documents.wording.claim_text import ranges_over
    from wcgverify.report.renderers.latex import document_latex
    from wcgverify.report.renderers.terminal import notice
    from wcgverify.report.typesetting.blocks import plain_lines
    from wcgverify.report.views.lines import lines_progress
    from wcgverify.report.views.prove import partial_document, say_argument, say_attempt
    from wcgverify.report.views.waiting import timed_progress
    from wcgverify.verdicts import proving
    from wcgverify.verdicts.judged_proofs import lines_document
    from wcgverify.verdicts.merit import merit_for_claim
    from wcgverify.verdicts.proof_range import hunt_above, is_bounded, proof_label

    claim, catalogue, named = chosen_claim(
        claim_id, statement, over, given, define, variables, claims, without_paper=without_paper
    )
    proof = chosen_proof(proof_file, claim, catalogue)
    whole(max_degree, "--max-degree", least=1, most=prover.MAX_DEGREE)
    destinations = Destinations(out, latex, text, inputs=[*(claims or ()), proof_file])
    file = EvidenceFile(destinations, out, partial(merit_for_claim, claim))
    deadline, above = time.monotonic() + (seconds or inf), None
    with nullcontext(lambda _: None) if verbose else timed_progress("Proving", seconds) as show:

        def keep(reached: prover.ProofAttempt) -> None:
            assert reached.document
            file.offer(reached.document)
            show(proof_label(claim, reached))

        result = proving.prove(
            claim,
            max_degree=max_degree,
            seconds=seconds,
            catalogue=catalogue,
            proof=proof,
            writes=bool(as_json or explain or latex or text),
            on_proof=keep,
            on_lines=lambda judged: show(lines_progress(judged)),
            on_trace=notice if verbose else None,
        )
        attempt, best = result.attempt, result.best
        saved = file.save(best.document) if best and best.document else None
        seconds_left = deadline - time.monotonic()
        if is_bounded(attempt) and seconds_left > 0 and not result.was_interrupted:
            show(f"{proof_label(claim, attempt)}; hunting at higher degrees")
            above = hunt_above(claim, seconds=seconds_left)
    argument, files = result.argument, []
    explained = explanation_blocks(argument, catalogue) if argument and explain else []
    if argument and latex:
        note = document_latex(proof_note(argument, catalogue, attempt.range))
        files.append(destinations.save(latex, partial(write_text, text=note)))
    if argument and text:
        files.append(destinations.save(text, partial(write_text, text=argument.proof.text)))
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
                "proof_text": argument and argument.proof.text,
                "proved_if": list(result.proved_if),
                **lines_document(result.lines),
                **({"argument": plain_lines(explained) or None} if explain else {}),
                "next": None if attempt else hunt,
                "file": saved and str(saved),
            }
        )
    else:
        say_attempt(claim, result, above, saved, hunt)
        say_argument(result, explained, files, is_given=bool(proof))
    if result.was_interrupted and not attempt:
        raise destinations.exit(INTERRUPTED)
    raise destinations.exit(0 if attempt else FOUND_A_FAULT)
