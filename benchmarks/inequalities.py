"""Hunts for false claims with declared variables: `python benchmarks/inequalities.py [ID…]`."""

import argparse
import time
from pathlib import Path

from wcgverify.claims.claim import Claim
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.witness_file import values_document
from wcgverify.search.hunt import hunt

TUNED_ON = Path(__file__).with_name("false_inequalities.toml")
SECONDS = 15


def is_refuted(claim: Claim, seed: int) -> bool:
    began = time.process_time()
    result = hunt(claim, seconds=SECONDS, seed=seed)
    found = result.witness and values_document(claim, result.witness.case)
    tally, seconds = result.tally, time.process_time() - began
    print(f"{claim.id:22} {seconds:5.1f} s {tally.cases:9,} {tally.found_by:10} {found!s:.110}")
    return bool(found)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ids", nargs="*")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--claims", type=Path, default=TUNED_ON)
    options = parser.parse_args()
    entries = load_catalogue([options.claims], with_paper=False).entries
    names = options.ids or list(entries)
    refuted = sum(is_refuted(entries[name].claim, options.seed) for name in names)
    print(f"{refuted} of {len(names)} refuted")


if __name__ == "__main__":
    main()
