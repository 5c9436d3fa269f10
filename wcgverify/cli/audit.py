"""`wcgverify audit`"""

from typing import Annotated

from typer import Option

from wcgverify.cli import options
from wcgverify.cli.output import FOUND_A_FAULT, print_json


def audit(
    game: options.OptionalGameFile = None,
    algorithm: options.Algorithm = options.DEFAULT_ALGORITHM,
    epsilon: options.Epsilon = options.DEFAULT_EPSILON,
    trips: options.Trips = None,
    rescale: options.Rescale = False,
    potential: options.PotentialFile = None,
    claim: options.ClaimText = None,
    over: options.Over = None,
    given: options.Given = None,
    define: options.Define = None,
    variables: options.Variables = None,
    claims: options.ClaimFiles = None,
    without_paper: options.WithoutPaper = False,
    strict: Annotated[bool, Option("--strict", help="Exit 1 on known errata too.")] = False,
    in_full: Annotated[bool, Option("--all", help="Show a row for every claim.")] = False,
    trace: options.TraceFile = None,
    out: options.OutFolder = None,
    as_json: options.Json = False,
) -> None:
    """Run an algorithm and check every iteration against the claims."""
    from wcgverify.checker.audit import audit_run
    from wcgverify.checker.summary import audit_document
    from wcgverify.cli.destinations import Destinations
    from wcgverify.cli.inputs import TypedClaim, chosen_catalogue
    from wcgverify.cli.runs import requested_run
    from wcgverify.formats.bundled import DEFAULT_EXAMPLE
    from wcgverify.formats.trace_file import trace_document
    from wcgverify.report.renderers.terminal import notice, progress
    from wcgverify.report.views.run import say_audit

    typed = TypedClaim(claim, over, given, define, variables)
    catalogue = chosen_catalogue(claims, without_paper=without_paper, typed=typed)
    if game is None:
        game = DEFAULT_EXAMPLE
        notice(f"No game was given, so this is the bundled example {game.name}.")
    if out:
        from wcgverify.report import folders

        folders.prepare(out, folders.AUDIT)
    destinations = Destinations(trace, inputs=(game, trips, potential, *(claims or ())))
    run = requested_run(game, trips, potential, algorithm, epsilon, rescale=rescale)
    if trace:
        destinations.save_json(trace, trace_document(run))
    with progress("Steps audited", len(run.moves)) as line:
        result = audit_run(run, catalogue, line.advance)
    saved = destinations.save(
        out, lambda place: folders.write_audit(result, catalogue, game.name, place)
    )
    if as_json:
        print_json(audit_document(result))
    else:
        say_audit(result, catalogue, in_full=in_full)
    if saved:
        notice(f"Wrote {saved / 'audit.html'}")
    raise destinations.exit(0 if result.passes(strict=strict) else FOUND_A_FAULT)
