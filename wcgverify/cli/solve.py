"""`wcgverify solve`"""

from wcgverify.cli import options
from wcgverify.cli.output import print_json


def solve(
    game: options.GameFile,
    algorithm: options.Algorithm = options.DEFAULT_ALGORITHM,
    epsilon: options.Epsilon = options.DEFAULT_EPSILON,
    trips: options.Trips = None,
    rescale: options.Rescale = False,
    potential: options.PotentialFile = None,
    trace: options.TraceFile = None,
    as_json: options.Json = False,
) -> None:
    """Run Algorithm 1 or 2 exactly, without an audit."""
    from wcgverify.cli.destinations import Destinations
    from wcgverify.cli.runs import requested_run
    from wcgverify.formats.trace_file import run_document, trace_document

    destinations = Destinations(trace, inputs=(game, trips, potential))
    run = requested_run(game, trips, potential, algorithm, epsilon, rescale=rescale)
    if trace:
        destinations.save_json(trace, trace_document(run))
    if as_json:
        print_json(run_document(run))
    else:
        from wcgverify.report.views.run import say_run

        say_run(run)
    raise destinations.exit()
