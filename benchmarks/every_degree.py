"""Seeded claims, many false only above degree 6. No false one may be proved for every degree.

python -m benchmarks.every_degree [--count 300] [--seed 0] [--max-degree 6]

A claim is false if the kernel evaluates it so, exactly, in one of the cases below. The others count
as true: the families are such that a false member fails in one of those cases.
"""

import argparse
import random
import re
import sys
import time
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product, zip_longest
from typing import NamedTuple

from wcgverify.claims.claim import Claim
from wcgverify.kernel.game import read_game
from wcgverify.kernel.semantics import Case
from wcgverify.kernel.syntax import read_claim
from wcgverify.prover import prove

DEGREES = (*range(1, 13), 16, 24, 40, 100)
LOW_DEGREE = 6
# Each <a|b|c> is drawn. Most families have members on both sides of a sharp constant.
FAMILIES = """
game     | rho <= <7|8|12|30|90|d|d+1|d+2|2*W|2*W+1|3*W>
game     | <2|3|4>^d >= <1|2|3>*d + <0|1>
game     | <2|3|4>^d <= <100|800|5000>*d^<1|2|3>
game     | factorial(d) <= <3|4|5|7|d|(d+1)|(2*d)>^<d|(d+1)>
game     | <1|2|6>*factorial(d+<0|1|2>) >= <2|3>^<d|(d-1)>
game     | (<1|2|3>+W)^d <= <2^d|3^d|4^d|5^d|800|5000|20000>*W^d
game     | (W+<1|2>)^d >= W^d + <1|d|2*d|d^2/6|d^2/7|d*(d-1)/5>*W^(d-1)
game     | W^<d|(d+1)|(d-1)> <= <W|(W+1)|N*W>^<7|9|(d+1)|(2*d)>
game     | (1+1/d)^d <= <2.53|2.55|2.6|2.65|2.7|d+1|2^d>
game     | (1-eps)^d >= 1 - <6|7|10|d|(d+1)|2*d>*eps
game     | mu <= <720|1000|5040|factorial(d)|factorial(d+1)|d^d>*varpi
game     | factorial(d+<1|2|3>) <= <8|72|90|(d+3)|(d+3)^2|(d+3)^3>*factorial(d)
game     | <1|2|3>*W^d + <1|5>*N^d <= <5*(W+N)^d|5*(W*N)^d|5*(W+N)^7>
game     | <2|3>^d + <3|4>^d <= <5^d|7^d|2*4^d|1000*d^2>
profile  | total(S) <= <7|8|20|d|(d+1)|(d+2)|2*d>*phi(S)
profile  | htotal(S) <= <7|8|12|(d+1)|(d+3)|2*d>*hphi(S)
profile  | hcost(u,S) <= <720|5040|4^d|factorial(d)|factorial(d+1)|2*factorial(d)>*cost(u,S)
profile  | htotal(S) <= <720|10000|3^d|factorial(d)|factorial(d+1)>*total(S)
multiset | psi(k,M) <= <720|5040|3^k|5^k|factorial(k)|factorial(k+1)|k^k>*load(M)^k
multiset | psi(k+1,M) <= <7|8|15|k|(k+1)|(k+2)|2*k>*load(M)*psi(k,M)
multiset | (load(M)+b)^k <= <32|64|500|2^k|2^(k-1)|3^k>*(load(M)^k + b^k)
multiset | psi(k,M+{b}) >= psi(k,M) + <1|k|factorial(k)|k^2/6|2^(k-1)>*b^k
multiset | psi(k,M+{b}) <= psi(k,M) + <6|7|11|k|(k+1)|2*k>*b*psi(k-1,M+{b})
multiset | psi(k,{b,b}) <= <7|8|30|(k+1)|2*k|2^k>*psi(k,{b})
""".strip().splitlines()


class Result(NamedTuple):
    claim: Claim
    false_from: int | None
    is_proved: bool

    @property
    def kind(self):
        if self.false_from is None:
            return "true"
        return f"false {'only above' if self.false_from > LOW_DEGREE else 'by'} degree {LOW_DEGREE}"


def members(family):
    over, template = (part.strip() for part in family.split(" | ", 1))
    pieces = re.split(r"<([^ <>=]+)>", template)
    options = [piece.split("|") if i % 2 else [piece] for i, piece in enumerate(pieces)]
    return [Claim("".join(chosen), over=over) for chosen in product(*options)]


def draw(count, seed):
    """Different claims, from each family in turn."""
    rng = random.Random(seed)
    shuffled = [rng.sample(claims, len(claims)) for claims in map(members, FAMILIES)]
    return [claim for row in zip_longest(*shuffled) for claim in row if claim][:count]


@cache
def cases(is_game, degree):
    if not is_game:
        multisets = [[], [1], [1, 1], [Fraction(1, 3), 5]]
        return [
            Case({"k": Fraction(degree), "M": list(map(Fraction, M)), "b": Fraction(b)}, None)
            for M, b in product(multisets, (0, 1, 9))
        ]
    found = []
    for weights, order in product(([1], [2], [10**4], [1] * 40), (0, degree)):
        players = [{"weight": w, "strategies": [["e"]]} for w in weights]
        resources = {"e": [0] * order + [1]}
        game = read_game({"resources": resources, "players": players, "degree": degree})
        for eps in (Fraction(1, 1000), Fraction(1, 2)):
            found.append(Case({"eps": eps, "S": ((0,),) * len(weights), "u": 0}, game))
    return found


def first_failure(claim):
    """The least of DEGREES at which there is a counterexample."""
    statement = read_claim({"over": claim.over, "statement": claim.statement}, "claim").statement
    for degree in DEGREES:
        if not all(case.holds(statement) for case in cases(claim.over != "multiset", degree)):
            return degree
    return None


def judge(claim, max_degree):
    return Result(claim, first_failure(claim), prove(claim, max_degree).all_degrees)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--max-degree", type=int, default=LOW_DEGREE)
    arguments, drawn, proved = parser.parse_args(), Counter(), Counter()
    for claim in draw(arguments.count, arguments.seed):
        began = time.process_time()
        result = judge(claim, arguments.max_degree)
        drawn[result.kind] += 1
        proved[result.kind] += result.is_proved
        verdict = "proved" if result.is_proved else "not proved"
        seconds = time.process_time() - began
        print(f"{seconds:5.1f} s  {result.kind:26}{verdict:12}{claim.statement}", flush=True)
    for kind in sorted(drawn):
        print(f"{kind}: {proved[kind]} of {drawn[kind]} proved for every degree")
    return int(proved.total() > proved["true"])


if __name__ == "__main__":
    sys.exit(main())
