"""`wcgverify potential`."""

from typing import Annotated

from typer import Option

from wcgverify.cli import options
from wcgverify.cli.output import print_json


def potential(
    degree: Annotated[int, Option("--degree", metavar="D", help="The bound d on the degree.")],
    max_weight: Annotated[
        str, Option("--max-weight", metavar="W", help="The bound W on the weights, or inf.")
    ],
    out: options.OutFile = None,
    as_json: options.Json = False,
) -> None:
    """Build and certify a better approximate potential."""
    from wcgverify.bounds.potentials import MAX_DEGREE, build_potential
    from wcgverify.bounds.weight_bound import read_weight_bound
    from wcgverify.cli.destinations import Destinations
    from wcgverify.formats.potential_file import potential_from
    from wcgverify.model.numbers import to_fraction, whole
    from wcgverify.report.views.bounds import say_potential

    whole(degree, "--degree", least=1, most=MAX_DEGREE)
    bound = read_weight_bound(max_weight, "--max-weight")
    destinations = Destinations(out)
    document = build_potential(degree, None if bound is None else to_fraction(bound))
    certified = potential_from(document)
    saved = destinations.save_json(out, document)
    if as_json:
        print_json(document)
    else:
        say_potential(certified, saved)
    raise destinations.exit()
