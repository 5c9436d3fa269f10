"""`wcgverify reproduce`"""

from functools import partial

from wcgverify.cli import options
from wcgverify.cli.output import FOUND_A_FAULT, print_json


def reproduce(
    claims: options.ClaimFiles = None,
    without_paper: options.WithoutPaper = False,
    max_degree: options.MaxDegree = options.DEFAULT_MAX_DEGREE,
    seed: options.Seed = 0,
    workers: options.Workers = None,
    out: options.OutFolder = None,
    as_json: options.Json = False,
) -> None:
    """Give every claim a verdict, and each failure its repair."""
    from wcgverify.cli.destinations import Destinations
    from wcgverify.cli.evidence_file import EvidenceFile
    from wcgverify.cli.inputs import chosen_catalogue
    from wcgverify.model.numbers import whole
    from wcgverify.prover import MAX_DEGREE
    from wcgverify.report import folders
    from wcgverify.report.documents.referee.report import evidence_name
    from wcgverify.report.renderers.terminal import notice, progress
    from wcgverify.report.views.claims import say_reproduction
    from wcgverify.search.campaign.pools import available_cores
    from wcgverify.verdicts import overview
    from wcgverify.verdicts import reproduce as verdicts
    from wcgverify.verdicts.merit import merit_for_claim

    whole(max_degree, "--max-degree", least=1, most=MAX_DEGREE)
    catalogue = chosen_catalogue(claims, without_paper=without_paper)
    if out:
        folders.prepare(out, folders.REPRODUCTION)
    destinations = Destinations()
    files: dict[str, EvidenceFile] = {}

    def keep(verdict: verdicts.Verdict) -> None:
        if out and verdict.evidence:
            claim, path = verdict.entry.claim, out / evidence_name(verdict)
            file = EvidenceFile(destinations, path, partial(merit_for_claim, claim))
            files.setdefault(claim.id, file).offer(verdict.evidence)

    try:
        with progress("Claims judged", len(catalogue.entries)) as line:
            result = verdicts.reproduce(
                catalogue,
                max_degree=max_degree,
                seed=seed,
                notify=notice,
                on_claim=line.advance,
                on_verdict=keep,
                workers=workers or available_cores(),
                writes=out is not None,
            )
    except KeyboardInterrupt:
        if out and files:
            notice(f"Interrupted. The evidence found so far is in {out / 'evidence'}.")
        raise
    for name, verdict in result.verdicts.items():
        if name in files and verdict.evidence:  # The report must link to its own evidence.
            files[name].make_way_for(verdict.evidence)
    saved = destinations.save(out, lambda place: folders.write_reproduction(result, place))
    if as_json:
        print_json(overview.reproduction_document(result))
    else:
        say_reproduction(result)
    if saved:
        notice(f"Wrote {saved / 'index.html'}, {saved / 'errata.tex'} and {saved / 'proofs.tex'}")
    elif not (out or as_json):
        notice(
            "\nAdd --out DIR for the worked examples, an errata note, the proofs and the evidence."
        )
    raise destinations.exit(FOUND_A_FAULT if result.unexpected else 0)
