"""How well `wcgverify hunt` finds counterexamples.

python -m benchmarks.hunt false   The claims of false_claims.toml, beside plain Hypothesis
python -m benchmarks.hunt seeds   lemma-8-outer with ten seeds
python -m benchmarks.hunt flat    The first four claims of flat_claims.toml, with ten seeds
python -m benchmarks.hunt sharp   `sharpen` on three known constants
python -m benchmarks.hunt true    Every claim of the paper that is expected to hold

No hunt here starts from the bundled games.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from itertools import repeat
from pathlib import Path

from hypothesis import HealthCheck, Phase, given, seed, settings

from wcgverify import kernel
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.search.engines.strategies import instances
from wcgverify.search.judging.examiner import Examiner, Found, OutOfBudget

FALSE_CLAIMS = Path(__file__).with_name("false_claims.toml")
FLAT_CLAIMS = Path(__file__).with_name("flat_claims.toml")
KNOWN_CONSTANTS = [
    ("game", "d == 1 and W == 1", "price_of_anarchy <= C"),
    ("game", "d == 1", "price_of_anarchy <= C"),
    ("move", "d == 2 and W <= 2", "C*(phi(S)-phi(T)) >= cost(u,S) - C*cost(u,T)"),
]


def hunt(*arguments):
    return run("hunt", *arguments, "--without-bundled")


def run(*arguments):
    """The command's JSON, with the time of the whole command."""
    began = time.monotonic()
    command = [sys.executable, "-m", "wcgverify", *map(str, arguments), "--json"]
    finished = subprocess.run(command, capture_output=True, text=True, check=False)
    if not finished.stdout:
        sys.exit(finished.stderr)
    result = json.loads(finished.stdout)
    assert not result["witness"] or kernel.recheck(result["witness"])
    return result | {"seconds": time.monotonic() - began}


def size(witness):
    if "game" not in witness:
        return f"{len(witness.get('M', ()))} elements, k = {witness.get('k', 1)}"
    game = witness["game"]
    degree = game.get("degree") or max(2, *map(len, game["resources"].values())) - 1
    return f"N = {len(game['players'])}, E = {len(game['resources'])}, d = {degree}"


def plain_hypothesis(claim, seconds):
    """Hypothesis's own generator on the public strategies. The time to a find, or None."""
    began = time.monotonic()
    examiner, finds = Examiner(claim, deadline=began + seconds), []

    class Stop(BaseException):
        """Hypothesis lets it through without a replay."""

    @seed(0)
    @settings(
        max_examples=10**9,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(instances(claim))
    def holds(instance):
        try:
            examiner.examine_instance(instance)
        except Found:
            finds.append(time.monotonic() - began)
            raise Stop from None
        except OutOfBudget:
            raise Stop from None

    try:
        holds()
    except Stop:
        return finds[0] if finds else None
    return None


def false_claims(options):
    entries = load_catalogue([FALSE_CLAIMS], with_paper=False).entries
    claims = [entries[name].claim for name in options.ids or entries]
    limits = ["--seconds", options.seconds or 40, "--workers", options.workers or 2]
    results = [hunt(claim.id, "--claims", FALSE_CLAIMS, *limits) for claim in claims]
    with ProcessPoolExecutor(options.workers or 2) as pool:
        baseline = list(pool.map(plain_hypothesis, claims, repeat(options.seconds or 40)))
    print("| Claim | Scope | Hypothesis | Portfolio | Witness |\n|---|---|---|---|---|")
    for claim, result, seconds in zip(claims, results, baseline, strict=True):
        witness = result["witness"]
        found = f"{result['seconds']:.1f} s | {size(witness)}" if witness else "– | "
        plain = "–" if seconds is None else f"{seconds:.1f} s"
        print(f"| `{claim.id}` | {claim.over} | {plain} | {found} |")
    refuted = sum(bool(result["witness"]) for result in results)
    print(
        f"\nOf {len(claims)}: portfolio {refuted}, Hypothesis {len(claims) - baseline.count(None)}"
    )


def seeds(options, names=("lemma-8-outer",), flags=()):
    limits = ["--seconds", options.seconds or 40, "--workers", options.workers or 2]
    for name in options.ids or names:
        for number in range(1, 11):
            result = hunt(name, *flags, "--seed", number, *limits)
            found = size(result["witness"]) if result["witness"] else "nothing"
            print(f"{name}, seed {number}: {found}, {result['seconds']:.1f} s", flush=True)


def flat_claims(options):
    names = list(load_catalogue([FLAT_CLAIMS], with_paper=False).entries)
    seeds(options, names[:4], ["--claims", FLAT_CLAIMS])


def known_constants(options):
    for over, hypotheses, statement in KNOWN_CONSTANTS:
        claim = ["--over", over, "--given", hypotheses, "--claim", statement]
        result = run("sharpen", *claim, "--seconds", options.seconds or 60)
        refuted, proved = result["refuted_at"], result["proved_at"]
        gap = f"{float(Fraction(proved) / Fraction(refuted) - 1):.4%}" if proved else "open"
        print(
            f"{statement}, given {hypotheses}: refuted at {refuted}, proved at {proved}, "
            f"gap {gap}{', exact' * result['exact']}, {result['seconds']:.1f} s",
            flush=True,
        )


def true_claims(options):
    entries = load_catalogue().entries
    limits = ["--seconds", options.seconds or 60, "--workers", options.workers or 2]
    for name in options.ids or [name for name in entries if entries[name].expect == "holds"]:
        before = os.times().children_user
        result = hunt(name, *limits)
        print(
            f"{name}: {result['status']}, {result['cases']:,} cases, judged {result['judged']}, "
            f"{result['seconds']:.1f} s, {os.times().children_user - before:.0f} s of CPU",
            json.dumps(result["witness"]) if result["witness"] else "",
            flush=True,
        )


if __name__ == "__main__":
    jobs = {
        "false": false_claims,
        "seeds": seeds,
        "flat": flat_claims,
        "sharp": known_constants,
        "true": true_claims,
    }
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("job", choices=jobs)
    parser.add_argument("ids", nargs="*", help="only these claims")
    parser.add_argument("--seconds", type=float)
    parser.add_argument("--workers", type=int)
    chosen = parser.parse_args()
    jobs[chosen.job](chosen)
