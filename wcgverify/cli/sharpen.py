"""`wcgverify sharpen`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from wcgverify.cli import options
from wcgverify.cli.output import INTERRUPTED, print_json


def sharpen(
    claim_id: options.ClaimId = None,
    statement: options.ClaimText = None,
    over: options.Over = None,
    given: options.Given = None,
    define: options.Define = None,
    claims: options.ClaimFiles = None,
    without_paper: options.WithoutPaper = False,
    seconds: options.Budget = options.DEFAULT_BUDGET,
    max_degree: options.MaxDegree = options.DEFAULT_MAX_DEGREE,
    seed: options.Seed = 0,
    out: Annotated[
        Path | None, Option("--out", metavar="DIR", help="Write proof.json and witness.json here.")
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Find the best value of the unknown C in a claim.

    It ends with a proof at one value and a counterexample at another, as close as it gets them.
    """
    from wcgverify.cli.destinations import Destinations
    from wcgverify.cli.inputs import chosen_claim
    from wcgverify.formats.saving import make_folder
    from wcgverify.formats.witness_file import witness_document
    from wcgverify.model.numbers import whole
    from wcgverify.prover import MAX_DEGREE
    from wcgverify.report.views import sharpen as view
    from wcgverify.search.hunt import require_positive
    from wcgverify.verdicts import sharpen as verdicts
    from wcgverify.verdicts.unknown import OpenClaim, with_unknown

    define = define if statement is None else with_unknown(define or [])
    chosen, catalogue, _ = chosen_claim(
        claim_id, statement, over, given, define, claims, without_paper=without_paper
    )
    claim = OpenClaim(chosen)
    whole(max_degree, "--max-degree", least=1, most=MAX_DEGREE)
    require_positive(seconds=seconds)
    if out:
        make_folder(out)
    files = [out and out / name for name in ("proof.json", "witness.json")]
    destinations = Destinations(*files, inputs=claims or ())
    with view.sharpen_progress(seconds) as show:
        result = verdicts.sharpen(
            claim,
            seconds=seconds,
            max_degree=max_degree,
            seed=seed,
            catalogue=catalogue,
            on_progress=show,
        )
    documents = (
        result.proof.document if result.proof else None,
        witness_document(result.witness) if result.witness else None,
    )
    saved = [destinations.save_json(f, x) for f, x in zip(files, documents, strict=True) if x]
    if as_json:
        print_json(view.sharpen_document(result, max_degree))
    else:
        view.say_sharpened(result, [path for path in saved if path])
    raise destinations.exit(INTERRUPTED if result.was_interrupted else 0)
