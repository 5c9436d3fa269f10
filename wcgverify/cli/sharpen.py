"""`wcgverify sharpen`."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Option

from wcgverify.cli import options
from wcgverify.cli.output import INTERRUPTED, print_json

_PROOFS, _WITNESS = ("proof.json", "other-proof.json"), "witness.json"


def sharpen(
    claim_id: options.ClaimId = None,
    statement: options.ClaimText = None,
    over: options.Over = None,
    given: options.Given = None,
    define: options.Define = None,
    variables: options.Variables = None,
    claims: options.ClaimFiles = None,
    without_paper: options.WithoutPaper = False,
    seconds: options.Budget = options.DEFAULT_BUDGET,
    max_degree: options.MaxDegree = options.DEFAULT_MAX_DEGREE,
    seed: options.Seed = 0,
    out: Annotated[
        Path | None, Option("--out", metavar="DIR", help="Write the proofs and the witness here.")
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Find the best value of the unknown C in a claim.

    It ends with a proof at one value and a counterexample at another, as close as it gets them.
    """
    from wcgverify.cli.destinations import Destinations
    from wcgverify.cli.evidence_file import EvidenceFile
    from wcgverify.cli.inputs import chosen_claim
    from wcgverify.formats.saving import make_folder
    from wcgverify.formats.witness_file import witness_document
    from wcgverify.model.numbers import whole
    from wcgverify.prover import MAX_DEGREE
    from wcgverify.report.views import sharpen as view
    from wcgverify.search.hunt import require_positive
    from wcgverify.verdicts import sharpen as verdicts
    from wcgverify.verdicts.merit import Document, merit_for_unknown
    from wcgverify.verdicts.unknown import OpenClaim, require_unknown, with_unknown

    if statement and variables and not claims:  # A catalogue's definition may hold the C.
        require_unknown([statement, given or "", *(define or [])], variables)
    define = define if statement is None else with_unknown(define or [])
    chosen, catalogue, _ = chosen_claim(
        claim_id, statement, over, given, define, variables, claims, without_paper=without_paper
    )
    claim = OpenClaim(chosen)
    whole(max_degree, "--max-degree", least=1, most=MAX_DEGREE)
    require_positive(seconds=seconds)
    if out:
        make_folder(out)
    paths = {name: out and out / name for name in (*_PROOFS, _WITNESS)}
    destinations = Destinations(*paths.values(), inputs=claims or ())
    files: dict[str, EvidenceFile] = {}

    def evidence(best: verdicts.Sharpened) -> list[tuple[EvidenceFile, Document]]:
        proofs = (proved.attempt.document for proved in view.shown_proofs(best))
        documents = dict(zip(_PROOFS, proofs, strict=False))
        documents[_WITNESS] = witness_document(best.witness) if best.witness else None
        merit = partial(merit_for_unknown, claim, best.direction)  # Known with the first witness.
        for name in documents.keys() - files.keys():
            files[name] = EvidenceFile(destinations, paths[name], merit)
        return [(files[name], document) for name, document in documents.items() if document]

    with view.sharpen_progress(seconds) as show:

        def keep(best: verdicts.Sharpened) -> None:
            # In reverse, so that a proof has its new file before it loses its old one.
            for file, document in reversed(evidence(best)):
                file.offer(document)
            show(best)

        result = verdicts.sharpen(
            claim,
            seconds=seconds,
            max_degree=max_degree,
            seed=seed,
            catalogue=catalogue,
            on_progress=keep,
        )
    saved = [file.save(document) for file, document in evidence(result)]
    if as_json:
        print_json(view.sharpen_document(result, max_degree))
    else:
        view.say_sharpened(result, [path for path in saved if path])
    raise destinations.exit(INTERRUPTED if result.was_interrupted else 0)
