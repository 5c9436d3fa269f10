"""Checks labelled inequalities: `python -m benchmarks.inequalities [--claims FILE] [ID…]`."""

import argparse
import os
import time
from collections import Counter
from pathlib import Path

from wcgverify.claims.catalogue import Entry
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.prover.written.library import DEFAULT_MAX_DEGREE
from wcgverify.verdicts.check import check

CLAIMS = Path(__file__).with_name("inequalities.toml")
SECONDS = 15
RIGHT_VERDICTS = {"holds": "proved", "fails": "refuted"}


def cpu_seconds() -> float:
    """With those of the prover's process, once it has ended."""
    times = os.times()
    return times.user + times.system + times.children_user + times.children_system


def outcome(entry: Entry, seed: int) -> str:
    cpu_began, wall_began = cpu_seconds(), time.monotonic()
    limits = {"seconds": SECONDS, "max_degree": DEFAULT_MAX_DEGREE}
    verdict = check(entry.claim, catalogue=load_catalogue(), seed=seed, **limits).verdict
    cpu, wall = cpu_seconds() - cpu_began, time.monotonic() - wall_began
    times = f"{cpu:5.1f} s CPU {wall:5.1f} s wall"
    print(f"{entry.claim.id:24} {entry.expect} {verdict:9} {times}", flush=True)
    if verdict not in RIGHT_VERDICTS.values():
        return "undecided"
    return "right" if verdict == RIGHT_VERDICTS[entry.expect] else "wrong"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ids", nargs="*")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--claims", type=Path, default=CLAIMS)
    options = parser.parse_args()
    entries = load_catalogue([options.claims], with_paper=False).entries
    names = options.ids or list(entries)
    if unlabelled := [name for name in names if entries[name].expect is None]:
        parser.error(f"{unlabelled[0]} has no `expect`")
    counts = Counter(outcome(entries[name], options.seed) for name in names)
    print(f"{len(names) - counts['undecided']} of {len(names)} decided, {counts['wrong']} wrong")


if __name__ == "__main__":
    main()
