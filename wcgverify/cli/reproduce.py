"""`wcgverify reproduce`"""

from typer import Exit

from wcgverify.cli import options
from wcgverify.cli.output import FOUND_A_FAULT, print_json


def reproduce(
    claims: options.ClaimFiles = None,
    without_paper: options.WithoutPaper = False,
    max_degree: options.MaxDegree = options.DEFAULT_MAX_DEGREE,
    seed: options.Seed = 0,
    out: options.OutFolder = None,
    as_json: options.Json = False,
) -> None:
    """Give every claim a verdict, and each failure its repair."""
    from wcgverify.cli.inputs import chosen_catalogue
    from wcgverify.model.numbers import whole
    from wcgverify.prover import MAX_DEGREE
    from wcgverify.report.claims_view import say_reproduction
    from wcgverify.report.folders import prepare_reproduction, write_reproduction
    from wcgverify.report.terminal import notice, progress
    from wcgverify.verdicts import overview
    from wcgverify.verdicts import reproduce as verdicts

    whole(max_degree, "--max-degree", least=1, most=MAX_DEGREE)
    catalogue = chosen_catalogue(claims, without_paper=without_paper)
    if out:
        prepare_reproduction(out)
    with progress("Claims judged", len(catalogue.entries)) as line:
        result = verdicts.reproduce(
            catalogue, max_degree=max_degree, seed=seed, notify=notice, on_claim=line.advance
        )
    if as_json:
        print_json(overview.reproduction_document(result))
    else:
        say_reproduction(result)
    if out:
        notice("Wrote " + " and ".join(map(str, write_reproduction(result, out))))
    elif not as_json:
        notice("\nAdd --out DIR for the worked examples, an errata note and the evidence.")
    if result.unexpected:
        raise Exit(FOUND_A_FAULT)
