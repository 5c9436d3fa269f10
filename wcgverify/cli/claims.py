"""`wcgverify claims`"""

from typing import Annotated, Any

from typer import Option

from wcgverify.cli import options
from wcgverify.cli.output import print_json


def claims(
    claim_id: options.ClaimId = None,
    claims: options.ClaimFiles = None,
    without_paper: options.WithoutPaper = False,
    standard: Annotated[
        bool, Option("--standard", help="List the standard lemmas, which any proof may cite.")
    ] = False,
    as_json: options.Json = False,
) -> None:
    """List the claims, or explain one and what rests on it."""
    from wcgverify.cli.inputs import chosen_catalogue
    from wcgverify.formats.catalogue_file import load_standard
    from wcgverify.formats.witness_file import claim_document
    from wcgverify.report.views.claims import say_catalogue, say_entry, say_standard
    from wcgverify.verdicts.dependencies import Dependencies

    lemmas = load_standard()
    catalogue = lemmas if standard else chosen_catalogue(claims, without_paper=without_paper)
    if claim_id in lemmas.entries and claim_id not in catalogue.entries:
        catalogue = lemmas
    entries = catalogue.entries if claim_id is None else {claim_id: catalogue.entry(claim_id)}
    dependencies = Dependencies(catalogue)
    if as_json:
        listing: dict[str, Any] = {
            name: {
                **claim_document(entry.claim),
                **{
                    key: getattr(entry, key)
                    for key in ("place", "says", "expect", "repair", "cause")
                },
                "proof": entry.proof and entry.proof.text,
                "printed_proof": entry.printed_proof and entry.printed_proof.text,
                "rests_on": dependencies.rests_on(name),
                "supports": dependencies.supports(name),
                "printed_rests_on": dependencies.printed_rests_on(name),
                "printed_supports": dependencies.printed_supports(name),
            }
            for name, entry in entries.items()
        }
        print_json({"claims": listing})
    elif claim_id is not None:
        say_entry(entries[claim_id], catalogue, dependencies)
    elif standard:
        say_standard(catalogue)
    else:
        say_catalogue(catalogue)
