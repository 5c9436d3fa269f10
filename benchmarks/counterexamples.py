"""Find a witness for each claim that the catalogue expects to fail, and write the index.

python -m benchmarks.counterexamples [ID ...]

Only a claim that is named, or has no witness yet, is hunted. Of several seeds, the smallest witness
is kept.
"""

import json
import sys

from wcgverify.claims.reals import real_text
from wcgverify.formats.bundled import COUNTEREXAMPLES
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.saving import write_json
from wcgverify.formats.witness_file import witness_document, witness_from
from wcgverify.search.campaign.pools import available_cores
from wcgverify.search.hunt import hunt
from wcgverify.search.instances.instance import instance_of
from wcgverify.search.shrinking.shrinker import rank_of

SEEDS = 4
CASES = 30_000_000

INTRODUCTION = """\
# Counterexamples

One witness for each claim of the catalogue that is false as printed. `wcgverify recheck FILE` has
the kernel judge one. Its command finds a witness and prints it as a worked example, without reading
this folder. It is the stored one, unless `found` in the file says that a model constructed that,
for a wider margin. *Left* and *right* are the two sides of the comparison that fails.

`python -m benchmarks.counterexamples` hunts the witnesses that are missing, and writes this page.

| Claim | Size | Left | Right | Command |
|---|---|---|---|---|
"""


def smallest_witness(claim):
    results = (
        hunt(claim, cases=CASES, seed=seed, workers=available_cores(), arguments=[claim.id])
        for seed in range(SEEDS)
    )
    witnesses = [result.witness for result in results if result.witness]
    if not witnesses:
        sys.exit(f"{claim.id}: no witness found")
    return min(witnesses, key=lambda witness: rank_of(instance_of(witness.case)))


def index_row(path):
    witness = witness_from(json.loads(path.read_text("utf-8")))
    case, comparison = witness.case, witness.comparison
    if case.setting:
        game = case.game
        size = f"N = {len(game.players)}, E = {len(game.resources)}, d = {game.degree}"
    else:
        size = f"k = {case.k}"
    sides = [real_text(comparison.left), real_text(comparison.right)]
    cells = [f"[{path.stem}]({path.name})", size, *sides, f"`{witness.found['command']}`"]
    return f"| {' | '.join(cells)} |\n"


def main(ids):
    catalogue = load_catalogue()
    false = [name for name, entry in catalogue.entries.items() if entry.expect == "fails"]
    for name in ids or [x for x in false if not catalogue.entry(x).witness]:
        path = COUNTEREXAMPLES / f"{name}.json"
        write_json(path, witness_document(smallest_witness(catalogue.entry(name).claim)))
        print(index_row(path), end="", flush=True)
    paths = [COUNTEREXAMPLES / f"{name}.json" for name in false]
    rows = [index_row(path) for path in paths if path.exists()]
    (COUNTEREXAMPLES / "README.md").write_text(INTRODUCTION + "".join(rows), encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
