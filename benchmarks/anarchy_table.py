"""The prices of anarchy of docs/bounds.md. The kernel checks each bound before it is printed.

python -m benchmarks.anarchy_table [--seconds T] [--degrees D ...]
"""

import argparse
from math import ceil, floor

import wcgverify
from benchmarks.bounds_table import PLACES, decimal

WEIGHTS = {"1": " and W == 1", "2": " and W <= 2", "∞": ""}


def row(degree: int, bound: str, seconds: float) -> str:
    given = f"d == {degree}{WEIGHTS[bound]} and equilibria >= 1"
    found = wcgverify.sharpen("price_of_anarchy <= C", over="game", given=given, seconds=seconds)
    for evidence in filter(None, (found.witness, found.certificate)):
        if not wcgverify.recheck(evidence):
            raise SystemExit(f"the kernel rejects a bound for {given}")
    lower = decimal(floor(found.refuted_at * 10**PLACES))
    upper = decimal(ceil(found.proved_at * 10**PLACES)) if found.certificate else "–"
    exactly = found.proved_at if found.exact else ""
    return f"| d = {degree} | W = {bound} | {lower} | {upper} | {exactly} |"


def main() -> None:
    parser = argparse.ArgumentParser(description="Print the certified prices of anarchy.")
    parser.add_argument("--seconds", type=float, default=60, help="for each row")
    parser.add_argument("--degrees", type=int, nargs="+", default=[1, 2, 3])
    options = parser.parse_args()
    print("| Degree | Weights | Refuted at | Proved at | Exactly |\n|---|---|---|---|---|")
    for degree in options.degrees:
        for bound in WEIGHTS:
            print(row(degree, bound, options.seconds), flush=True)


if __name__ == "__main__":
    main()
