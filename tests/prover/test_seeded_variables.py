"""Seeded claims with declared variables, `if`, filters and `uses`. No false one may be proved.

The two sides of a claim differ in one subterm, and it is kept only if it is true or nearly so.
For many more: `python -m tests.prover.test_seeded_variables COUNT SEED`.
"""

import random
import re
import sys
from collections import Counter
from functools import cache
from itertools import product

import pytest
from gmpy2 import mpq

from wcgverify.claims.case import Case, Setting
from wcgverify.claims.cases import cases_in
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge
from wcgverify.claims.reals import Undefined
from wcgverify.claims.values import assignments, every_element, plain_grid
from wcgverify.formats.game_file import game_from
from wcgverify.prover import prove

# Each <name> is drawn from its lines. Deep in a term, only the first of them are.
RULES = """
number:    x | y | n | 0 | 1 | 2 | 1/2
number:    (<number> + <number>) | (<number> - <number>) | <number>*<number> | 1/(n + <number>)
number:    if(<test>, <number>, <number>) | max(<number>, <number>) | abs(<number>)
number:    floor(<number>) | ceil(<number>) | (<number>)^2 | (<number>)^n
number:    sum(j in 1..n if <element> <sign> <number>: <element>) | sum(j in 0..2: <element>)
number:    sum(j in M if <element> <sign> <number>: <element>) | size(M) | load(M)
element:   j | 1 | n | j^2 | x*j
test:      <number> <sign> <number>
test:      (<test> or <test>) | (<test> and <test>) | (not <test>)
sign:      < | <= | == | != | >= | >
game:      cost(<player>,<profile>) | total(<profile>) | weight(<player>) | index(<player>) | N | x
game:      (<game> + <game>) | 2*<game> | if(<fact>, <game>, <game>) | phi(<profile>)
game:      sum(e in <resources> if <used>: <share>) | sum(e in <resources>: <share>)
game:      sum(e in <resources>: if(<used>, <share>, <share>))
game:      sum(i in players if <chosen>: <part>) | sum(i in players: <part>)
game:      sum(e in resources: a(e,1)*sum(i in players if uses(i,e,<profile>): weight(i)))
game:      sum(i in players if <chosen>: sum(e in resources if uses(i,e,<profile>): <share>))
share:     a(e,0) | a(e,1) | latency(e, load(users(e,<profile>))) | a(e,1)*size(users(e,<profile>))
share:     weight(<player>)*<share> | 1
resources: resources | strategy(<player>,<profile>)
used:      uses(<player>,e,<profile>) | e == r | size(users(e,<profile>)) <sign> 1
used:      (not <used>) | (<used> and <used>) | (<used> or <used>)
part:      cost(i,<profile>) | weight(i) | 1 | index(i) | cost(i, switch(S,i,<profile>))
chosen:    i != <player> | i == <player> | weight(i) <sign> weight(<player>) | uses(i,r,<profile>)
chosen:    index(i) <sign> index(<player>) | (not <chosen>) | (<chosen> and <chosen>)
fact:      u == p | u != p | p != q | W <= 1 | N <sign> 2 | x <sign> 0 | uses(<player>,r,<profile>)
fact:      all(i in players if <chosen>: <part> <sign> <game>) | any(i in players: <chosen>)
player:    u | p | p | q
profile:   S | S | T | R
profile:   switch(S,<player>,T)
"""
DOMAINS = {"x": "reals", "y": "reals", "n": "naturals", "M": "multisets"}
DOMAINS |= {"p": "players", "q": "players", "R": "profiles", "r": "resources"}
SCOPES = ("numbers", "numbers", "numbers", "profile", "profile", "move", "pair", "step2", "run2")
DEPTH = 2
# Linear, since the proofs are asked for from degree 1: latencies, weights, everyone's strategies.
GAMES = [
    (([0, 1], [3]), (1,), ("a", "b", "ab")),
    (([0, 2], [0, 1]), (1, 1), ("a", "b")),
    (([9, 1], [0, 1]), ("3/2", 5), ("ab", "b")),
    (([0, 1], [1]), (2, 1, 1), ("a", "b")),
]


@cache
def options_of(name, is_deep):
    lines = [line.partition(":")[2] for line in RULES.splitlines() if line.startswith(f"{name}:")]
    return [
        option.strip() for line in lines[: 1 if is_deep else None] for option in line.split("|")
    ]


def grown(name, depth, rng):
    """A tree: its name, its depth, and its texts with the subtrees between them."""
    pieces = re.split(r"<(\w+)>", rng.choice(options_of(name, depth >= DEPTH)))
    return name, depth, [grown(x, depth + 1, rng) if i % 2 else x for i, x in enumerate(pieces)]


def varied(tree, rng):
    name, depth, pieces = tree
    if len(pieces) == 1 or rng.random() < 0.2:
        return grown(name, depth, rng)
    i = rng.randrange(1, len(pieces), 2)
    return name, depth, [*pieces[:i], varied(pieces[i], rng), *pieces[i + 1 :]]


def written(tree):
    return "".join(written(x) if i % 2 else x for i, x in enumerate(tree[2]))


def any_claim(over, rng):
    term, test = ("number", "test") if over == "numbers" else ("game", "fact")
    left = grown(term, 0, rng)
    sign = rng.choice(("<=", "<=", ">=", ">=", "==", "<"))
    while (right := varied(left, rng)) == left:
        pass
    statement = f"{written(left)} {sign} {written(right)}"
    given = " and ".join(written(grown(test, DEPTH - 1, rng)) for _ in range(rng.randrange(3)))
    if over == "profile":
        statement, given = statement.replace("T", "S"), given.replace("T", "S")
    names = re.findall(r"\w+", f"{given} {statement}")
    variables = [f"{x} in {domain}" for x, domain in DOMAINS.items() if x in names]
    return Claim(statement, over=over, given=given, variables=variables)


@cache
def settings():
    found = []
    for latencies, weights, strategies in GAMES:
        players = [{"weight": w, "strategies": list(map(list, strategies))} for w in weights]
        resources = dict(zip("ab", latencies, strict=True))
        found.append(Setting(game_from({"resources": resources, "players": players})))
    return found


def small_cases(claim):
    grid = plain_grid(claim.declared, 3 if claim.has_game else 600)

    def choices(variable, case):
        return every_element(variable, case) if variable.is_of_a_game else grid[variable]

    starts = [Case()]
    if claim.has_game:
        starts = (case for game in settings() for case in cases_in(claim, game, mpq(1, 100)))
    return (case for start in starts for case in assignments(start, claim.declared, choices))


def status(claim, case):
    """A proof rules out an undefined value as well."""
    try:
        return judge(claim, case).status
    except Undefined:
        return "violated"


@cache
def drawn(seed):
    """A claim that holds in most small cases, and whether it fails in one."""
    rng = random.Random(seed)
    over = rng.choice(SCOPES)
    while True:
        claim = any_claim(over, rng)
        counts = Counter(status(claim, case) for case in small_cases(claim))
        if counts["holds"] > 2 * counts["violated"]:
            return claim, counts["violated"] > 0


@cache
def outcome(seed):
    """Whether the claim is false, and whether it is proved."""
    claim, is_false = drawn(seed)
    return is_false, bool(prove(claim, 1))


SEEDS = range(48, 70)  # A stretch on which the prover is quick.


@pytest.mark.parametrize("seed", SEEDS)
def test_no_false_claim_is_proved(seed):
    assert outcome(seed) != (True, True), drawn(seed)[0]


def test_the_sample_has_false_claims_and_proved_ones():
    counts = Counter(map(outcome, SEEDS))
    assert counts[True, False] >= 5
    assert counts[False, True] >= 5


def main(count, first):
    counts = Counter(map(outcome, range(first, first + count)))
    for false, proved in product((True, False), repeat=2):
        print(f"false: {false}, proved: {proved}: {counts[false, proved]}")
    wrong = [drawn(seed)[0] for seed in range(first, first + count) if all(outcome(seed))]
    return "\n".join(map(repr, wrong)) or 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
