"""Whatever the prover writes, it proves again line by line.

python -m benchmarks.round_trip [--show]

The claims are the examples, the paper's claims that have no written proof, and those of the tests.
"""

import sys
from collections.abc import Iterator
from typing import NamedTuple

from tests.prover import test_automatic, test_every_degree, test_other_papers, test_variables
from tests.prover.support import version
from wcgverify.claims.claim import Claim
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.formats.bundled import EXAMPLES
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.prover import prove
from wcgverify.report.documents.proofs.document import explanation_blocks
from wcgverify.report.typesetting.blocks import plain_lines

MAX_DEGREE = 2


class Trip(NamedTuple):
    text: str
    is_proved_again: bool
    explained_in: int
    """Lines of `--explain`."""


def claims() -> Iterator[Claim]:
    entries = load_catalogue([EXAMPLES / "classics.toml"]).entries.values()
    yield from (x.claim for x in entries if x.expect == "holds" and not x.proof)
    yield from (version(line, 0) for line in (*test_automatic.PAIRS, *test_variables.PAIRS))
    yield from map(test_every_degree.claim_of, test_every_degree.TRUE)
    yield from (test_other_papers.claim_of(*texts) for texts in test_other_papers.OF_THE_KIND)


def round_trip(claim: Claim) -> Trip:
    catalogue = load_catalogue()
    argument = prove(claim, MAX_DEGREE, catalogue, writes=True).argument
    if argument is None:
        return Trip("", False, 0)
    again = prove(claim, MAX_DEGREE, catalogue, proof=WrittenProof(argument.proof.text))
    is_proved = bool(again and again.written and again.written.is_complete)
    explanation = "\n".join(plain_lines(explanation_blocks(argument, catalogue)))
    return Trip(argument.proof.text, is_proved, len(explanation.splitlines()))


def main() -> None:
    trips = []
    for claim in claims():
        trips.append(trip := round_trip(claim))
        if "--show" in sys.argv or not trip.is_proved_again:
            verdict = "proved again" if trip.is_proved_again else "NOT PROVED AGAIN"
            print(f"{claim.over} | {claim.given} | {claim.statement}: {verdict}\n{trip.text}")
    print(f"{sum(trip.is_proved_again for trip in trips)} of {len(trips)} are proved again.")
    print(f"The longest explanation has {max(trip.explained_in for trip in trips)} lines.")


if __name__ == "__main__":
    main()
