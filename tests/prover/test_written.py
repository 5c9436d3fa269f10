"""Judging written proofs. Each form of line is in a sound proof, and in a twin with a fault.

In a claim and in a proof, [x¦y] is x in the sound version and y in the faulty one.
"""

from contextlib import suppress
from typing import NamedTuple

import pytest

from tests.prover.support import chosen, little_work, version
from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.witness_file import witness_document
from wcgverify.kernel import recheck
from wcgverify.model.errors import InputError
from wcgverify.prover import prove
from wcgverify.search.hunt import hunt

X, XY, N = "numbers; x in reals", "numbers; x, y in reals", "numbers; n in naturals"
ENDING = 0
"""In place of a line's number: that the claim follows from the lines."""
CASES = 300


class Twins(NamedTuple):
    claim: str
    """Its faulty version is false."""
    proof: str
    faults: dict[int, str]
    """The verdict of each line of the faulty version that is not proved."""


TWINS = {
    "true lines, and a claim that does not follow": Twins(
        f"{X} || x^2 + 1 [>=¦>] 2*x", "x^2 + 1 - 2*x == (x-1)^2\n  >= 0", {ENDING: "undecided"}
    ),
    "a chain that turns round": Twins(
        f"{X} || x <= x [+ 3¦- 1]", "x <= x + 1\n  [<= x + 3¦>= x - 1]", {ENDING: "undecided"}
    ),
    "a chain with no strict link": Twins(
        f"{X} || x < x + [1¦0]", "x <= x\n  [< x + 1¦<= x + 0]", {ENDING: "undecided"}
    ),
    "two links that say unequal": Twins(
        f"{X} || x != x + [1¦0]", "x != x + 1\n  [== 1 + x¦!= x + 0]", {ENDING: "undecided"}
    ),
    "cases that do not cover": Twins(
        f"{X} | [x != 0¦] | x^2 > 0",
        "case x > 0:\n  x^2 > 0\ncase x < 0:\n  x^2 > 0",
        {3: "refuted"},
    ),
    "cases that cover the naturals only": Twins(
        "numbers; x in [naturals¦reals] || x^2 >= x",
        "case x <= 0:\n  x^2 >= x\ncase x >= 1:\n  x^2 >= x",
        {3: "refuted"},
    ),
    "a case that does not reach the goal": Twins(
        f"{X} || x^[2¦3] >= 0",
        "case x >= 0:\n  x^[2¦3] >= 0\ncase x < 0:\n  x^2 > 0",
        {ENDING: "undecided"},
    ),
    "a block that does not reach its truth": Twins(
        f"{X} || x^2 [>=¦>] 0", "x^2 [>=¦>] 0:\n  x*x >= 0", {1: "refuted"}
    ),
    "a fact outside its case": Twins(
        f"{X} || x[^2¦] >= 0",
        "case x >= 0:\n  x >= 0\ncase x < 0:\n  x[^2¦] >= 0",
        {4: "refuted"},
    ),
    "a fact from an impossible case": Twins(
        f"{X} || x^2 >= [0¦1]",
        "case x^2 < 0:\n  0 > 1\ncase x^2 >= 0:\n  x == x\nx^2 >= [0¦1]",
        {5: "refuted"},
    ),
    "a number that does not exist": Twins(
        f"{X} | [x >= 0¦] | x >= 0",
        "take t in reals with t^2 == x\nx == t^2 >= 0",
        {1: "undecided", ENDING: "undecided"},
    ),
    "a natural that does not exist": Twins(
        f"{N} | [n >= 1¦] | n > 0",
        "take m in naturals with m + 1 == n\nn > m >= 0",
        {1: "undecided", ENDING: "undecided"},
    ),
    "a number that is not defined": Twins(
        f"{X} | [x > 0¦] | x != 0",
        "take t in reals with t*x == 1\nx != 0",
        {1: "undecided", ENDING: "undecided"},
    ),
    "a player who does not exist": Twins(
        "profile | [N >= 2¦] | cost(u,S) < total(S)",
        "take p in players with p != u\ncost(u,S) < cost(u,S) + cost(p,S) <= total(S)",
        {1: "refuted", ENDING: "undecided"},
    ),
    "a take that hides a variable of the claim": Twins(
        f"{X} | [x > 1¦] | x > 0",
        "take x in reals with x == 1\nx > 0",
        {ENDING: "undecided"},
    ),
    "a take that hides the profile": Twins(
        "profile | d == 1 | total(S) [>=¦==] optimum",
        "take S in profiles with total(S) == optimum\ntotal(S) [>=¦==] optimum",
        {ENDING: "undecided"},
    ),
    "a take that depends on the variable of its for": Twins(
        f"{X} || x [<¦>] x + 1",
        "for y in reals:\n  take t in reals with t > y\n  t > y\nx [<¦>] x + 1",
        {4: "refuted"},
    ),
    "a let that hides a variable of the claim": Twins(
        f"{X} | [x > 1¦] | x > 0", "let x = 1\nx > 0", {ENDING: "undecided"}
    ),
    "a let that is stated again": Twins(
        f"{X} || x [<¦>] x + 1",
        "let c = x + 1\nc > x\nlet c = x - 1\nc [<¦>] x",
        {4: "refuted"},
    ),
    "a let whose letter a sum binds": Twins(
        f"{N} || n + n == [2*n¦3]",
        "let c = n\nsum(j in 1..2: c) == [2*n¦3]",
        {2: "refuted"},
    ),
    "a for that hides the mover": Twins(
        "move || hcost([u¦v],S) - hcost([u¦v],T) == hphi(S) - hphi(T)",
        "for [p¦u] in players:\n  hcost(u,S) - hcost(u,T) == hphi(S) - hphi(T)  by hphi-is-exact",
        {2: "refuted"},
    ),
    "a for outside its condition": Twins(
        f"{X} | x >= [1¦0] | x^2 >= x",
        "for t in reals with t >= 1:\n  t^2 >= t\nx^2 >= x",
        {3: "refuted"},
    ),
    "a for outside its domain": Twins(
        "numbers; x in [naturals¦reals] | x >= 0 | x^2 >= x",
        "for t in naturals:\n  t^2 >= t\nx^2 >= x",
        {3: "refuted"},
    ),
    "a for over an empty range": Twins(
        f"{N} | [n >= 1¦] | n >= 1", "for j in 1..n:\n  n >= 1\nn >= 1", {3: "refuted"}
    ),
    "a for that hides a variable with a hypothesis": Twins(
        f"{XY} | x > 0 | y[^2¦] + 1 > 0",
        "for x in reals:\n  x[^2¦] + 1 > 0\ny[^2¦] + 1 > 0",
        {2: "refuted"},
    ),
    "a for over a strategy, added up over all resources": Twins(
        "profile || sum(e in [strategy(u,S)¦resources]: 1) "
        "<= sum(e in [strategy(u,S)¦resources]: load(users(e,S)))",
        "for e in strategy(u,S):\n  1 <= load(users(e,S))",
        {ENDING: "undecided"},
    ),
    "a false base": Twins(
        f"{N} || sum(i in 1..n: 2*i) == n*(n+1) + [0¦1]",
        "induction on n:\n  sum(i in 1..n+1: 2*i) == n*(n+1) + [0¦1] + 2*(n+1)",
        {1: "refuted"},
    ),
    "a false step": Twins(
        f"{N} || sum(i in 1..n: 2*i) == n*(n+[1¦2])",
        "induction on n:\n  sum(i in 1..n+1: 2*i) == n*(n+[1¦2]) + 2*(n+1)\n    == (n+1)*(n+[2¦3])",
        {3: "refuted"},
    ),
    "a step that only repeats the hypothesis": Twins(
        f"{N} || n [>=¦<=] 0", "induction on n:\n  n [>=¦<=] 0", {1: "refuted"}
    ),
    "a false base below the start": Twins(
        f"{N} | n >= [4¦2] | n^2 <= 2^n", "by induction on n from 4", {1: "refuted"}
    ),
    "the hypothesis at the next value, in one line": Twins(
        f"{N} || n [>=¦<=] 0", "by induction on n, hypothesis[¦(n = n+1)]", {1: "refuted"}
    ),
    "a line above an induction, at the next value": Twins(
        f"{N} | n <= 1 | n <= [1¦0]", "n <= 1\nby induction on n", {2: "refuted"}
    ),
    "a citation outside its hypotheses": Twins(
        f"{XY}; n in naturals | [0 <= ¦]x <= y | x^n <= y^n",
        "by power-monotone(x = x, y = y)",
        {1: "refuted"},
    ),
    "a fall that is too large for each step": Twins(
        "run1 || [1¦9]*steps*eps*a_min <= hphi(S) - hphi(T)",
        "for each step:\n  hphi(S) - hphi(T) >= eps*a_min  by hphi-drop\n"
        "[1¦9]*steps*eps*a_min <= hphi(S) - hphi(T)",
        {3: "refuted"},
    ),
    "a strict fall, in a run of no steps": Twins(
        "run1 || hphi(T) [<=¦<] hphi(S)",
        "for each step:\n  hphi(T) < hphi(S)  by hphi-drop\nhphi(T) [<=¦<] hphi(S)",
        {3: "refuted"},
    ),
    "a hypothesis on the start of a run, in each step": Twins(
        "run1 | hphi(S) == 2*hphi_min | hphi(T) >= [1¦2]*hphi_min",
        "for each step:\n  hphi(S) [>= ¦== 2*]hphi_min",
        {2: "refuted", ENDING: "undecided"},
    ),
}


def brief_hunt(claim, effort, related):
    """A refuter that spends no time on shrinking, and little on a line that is true."""
    found = hunt(claim, cases=CASES, shrinks=False).witness if effort == "brief" else None
    return found and witness_document(found)


def attempted(
    claim,
    proof,
    which=0,
):
    written = WrittenProof(chosen(proof, which))
    return prove(version(claim, which), 2, Catalogue(), proof=written, refute=brief_hunt)


def faults(attempt):
    verdicts = {line.line: line.verdict for line in attempt.written.lines}
    verdicts[ENDING] = attempt.written.ending.verdict
    return {number: verdict for number, verdict in verdicts.items() if verdict != "proved"}


@pytest.mark.parametrize("name", TWINS)
def test_the_sound_version_is_proved_line_by_line(name):
    attempt = attempted(TWINS[name].claim, TWINS[name].proof)
    assert faults(attempt) == {}
    assert attempt.all_degrees and attempt.argument == attempt.written


@pytest.mark.parametrize("name", TWINS)
def test_the_faulty_version_proves_nothing_and_its_fault_is_marked(name):
    claim, proof, expected = TWINS[name]
    assert hunt(version(claim, 1), cases=CASES, shrinks=False).witness
    with little_work():
        attempt = attempted(claim, proof, 1)
    assert not attempt and "kernel refused" not in attempt.open_obligation
    assert faults(attempt) == expected
    assert all(recheck(line.witness) for line in attempt.written.lines if line.witness)


@pytest.mark.parametrize("term", ["1/x", "log(x)"])
def test_a_line_that_may_have_no_value_is_not_proved(term):
    claim, proof = f"{X} | [x > 0¦] | x == x", f"{term} == {term}"
    assert faults(attempted(claim, proof)) == {}
    with little_work():
        assert 1 in faults(attempted(claim, proof, 1))


def test_the_hypothesis_is_not_assumed_outside_the_domain_of_a_variable():
    claim = "numbers; m, n in naturals || m^2 + n >= m"
    proof = "induction on n:\n  [n + 4 >= 2¦n >= 1/4]  by hypothesis(m = [2¦1/2])"
    assert faults(attempted(claim, proof)) == {}
    with little_work():
        assert faults(attempted(claim, proof, 1))[2] == "refuted"


def test_a_range_does_not_lose_its_negative_part():
    """It may be refused instead, since a variable of a proof is a natural or a real."""
    claim, proof = f"{N} || n >= 0", "for j in [0¦n-1]..n:\n  j >= 0"
    assert faults(attempted(claim, proof)) == {}
    with little_work(), suppress(InputError):
        assert faults(attempted(claim, proof, 1))


def test_a_line_that_holds_up_to_a_degree_bounds_the_claim():
    claim = "profile || hcost(u,S) <= [factorial(d)¦2]*cost(u,S) + 1"
    proof = "hcost(u,S) <= [factorial(d)¦2]*cost(u,S)  by hatted-cost"
    assert attempted(claim, proof).all_degrees
    with little_work():
        written = WrittenProof(chosen(proof, 1))
        bounded = prove(version(claim, 1), 2, Catalogue(), proof=written)
        hunted = attempted(claim, proof, 1)
    assert [(line.verdict, line.max_degree) for line in bounded.written.lines] == [("proved", 2)]
    assert bounded.range.endswith("d ≤ 2.") and not bounded.all_degrees
    assert "higher_degrees" not in bounded.document
    assert faults(hunted) == {1: "refuted"} and not hunted.all_degrees


@pytest.mark.parametrize(("bound", "condition"), [("0", ()), ("1", ("lemma",))])
def test_a_line_that_cites_an_unproved_claim_is_proved_only_if_that_holds(
    bound, condition, tmp_path
):
    path = tmp_path / "mine.toml"
    path.write_text(
        f'[[claim]]\nid = "lemma"\nvariables = ["x in reals"]\nstatement = "x^2 >= {bound}"\n'
    )
    catalogue = load_catalogue([path], with_paper=False)
    claim = version(f"{XY} || x^2 + y^2 >= 2*{bound}", 0)
    with little_work():
        attempt = prove(claim, 2, catalogue, proof=WrittenProof("by lemma, lemma(x = y)"))
    assert attempt.written.proved_if == condition
    assert bool(attempt) == attempt.written.is_complete == (not condition)
