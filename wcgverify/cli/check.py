"""`wcgverify check`."""

from functools import partial

from wcgverify.cli import options
from wcgverify.cli.output import FOUND_A_FAULT, INTERRUPTED, print_json


def check(
    claim_id: options.ClaimId = None,
    statement: options.ClaimText = None,
    over: options.Over = None,
    given: options.Given = None,
    define: options.Define = None,
    variables: options.Variables = None,
    claims: options.ClaimFiles = None,
    without_paper: options.WithoutPaper = False,
    proof_file: options.ProofFile = None,
    seconds: options.Budget = options.DEFAULT_BUDGET,
    max_degree: options.MaxDegree = options.DEFAULT_MAX_DEGREE,
    seed: options.Seed = 0,
    out: options.OutFile = None,
    explain: options.Explain = False,
    as_json: options.Json = False,
) -> None:
    """Hunt for a counterexample and for a proof at once.

    Exit 0 only if the claim is proved.
    """
    from wcgverify.cli.destinations import Destinations
    from wcgverify.cli.evidence_file import EvidenceFile
    from wcgverify.cli.inputs import chosen_claim, chosen_proof
    from wcgverify.formats.shell import hunt_command
    from wcgverify.model.numbers import whole
    from wcgverify.prover import MAX_DEGREE
    from wcgverify.report.typesetting.blocks import plain_lines
    from wcgverify.report.views import check as view
    from wcgverify.search.campaign.pools import available_cores
    from wcgverify.verdicts import check as verdicts
    from wcgverify.verdicts.merit import merit_for_claim

    claim, catalogue, named = chosen_claim(
        claim_id, statement, over, given, define, variables, claims, without_paper=without_paper
    )
    proof = chosen_proof(proof_file, claim, catalogue)
    whole(max_degree, "--max-degree", least=1, most=MAX_DEGREE)
    destinations = Destinations(out, inputs=[*(claims or ()), proof_file])
    file = EvidenceFile(destinations, out, partial(merit_for_claim, claim))
    with view.check_progress(claim, seconds) as show:
        result = verdicts.check(
            claim,
            seconds=seconds,
            max_degree=max_degree,
            seed=seed,
            workers=max(1, available_cores() - 1),
            catalogue=catalogue,
            proof=proof,
            arguments=named,
            on_progress=show,
            on_evidence=file.offer,
        )
    kept = result.partial.document if result.partial else result.evidence
    saved = file.save(kept) if kept else None
    explained = view.explanation(result, catalogue) if explain else []
    if as_json:
        argument = {"argument": plain_lines(explained) or None} if explain else {}
        print_json(view.check_document(result, max_degree, saved) | argument)
    else:
        view.say_check(result, saved, hunt_command(named), explained, is_given=bool(proof))
    if result.proving.was_interrupted and not result.evidence:
        raise destinations.exit(INTERRUPTED)
    raise destinations.exit(0 if result.proof else FOUND_A_FAULT)
