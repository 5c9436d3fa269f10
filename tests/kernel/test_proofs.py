"""Altered and forged proofs."""

import json
from copy import deepcopy
from fractions import Fraction
from functools import cache

import pytest

from tests.support import FIXTURES
from wcgverify.claims.claim import Claim
from wcgverify.kernel import Malformed, recheck
from wcgverify.kernel.document import Rejected
from wcgverify.kernel.proof import RULES, check
from wcgverify.kernel.proof.axioms import AXIOMS, Theorem
from wcgverify.kernel.proof.citations import cite
from wcgverify.kernel.proof.failures import failures
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.translation import values
from wcgverify.kernel.syntax import parse, read_claim
from wcgverify.prover.assembling.degrees import prove_degrees
from wcgverify.prover.assembling.document import cited_in
from wcgverify.prover.core.tasks import Text
from wcgverify.prover.written.library import standard_library

REPAIRED = "rho*(phi(S)-phi(T)) >= cost(u,S) - rho*cost(u,T)"
NEEDS_CUTS = "W^2 - 3*W + 2.26 > 0"


@cache
def _proof(statement, over):
    """In the first version of the format, so for two degrees one by one, as are its lemmas."""
    library, lemmas = standard_library(), {}

    def body(claim, sources):
        task = sources.task(Text.of(claim))
        degrees = prove_degrees(task, 2, automatic=True)
        for name in cited_in(degrees):
            if name not in AXIOMS and name not in lemmas:
                earlier = library.sources(name)
                lemmas[name] = {"name": name, **body(sources.entries[name].claim, earlier)}
        return {"claim": task.claim.document(), "max_degree": 2, "degrees": degrees}

    claim = Claim(statement, over=over)
    whole = body(claim, library.sources(library.name_of(claim)))
    return {"format": "wcg-proof/1", **whole, "lemmas": list(lemmas.values())}


def proof(statement=REPAIRED, over="move"):
    return deepcopy(_proof(statement, over))


def steps(value, rule):
    if isinstance(value, dict) and value.get("rule") == rule:
        yield value
    if isinstance(value, dict | list):
        for part in value.values() if isinstance(value, dict) else value:
            yield from steps(part, rule)


def rejection(document):
    judgement = recheck(document)
    assert not judgement.accepted
    return judgement.reason


def test_the_stored_proof_is_accepted_with_its_range():
    judgement = recheck(json.loads((FIXTURES / "proof-1.json").read_text()))
    assert (judgement.accepted, judgement.kind) == (True, "proof")
    assert judgement.reason.endswith("and d ≤ 2.")


def test_every_altered_coefficient_is_rejected():
    document, altered = proof(), 0
    for poly in (p for step in steps(document, "products") for term in step["terms"] for p in term):
        for monomial, c in poly.items():
            poly[monomial] = str(Fraction(c) + Fraction(1, 1000))
            assert "miss the goal" in rejection(document)
            poly[monomial], altered = c, altered + 1
    assert altered == 20
    assert recheck(document)


def test_a_dropped_case_is_rejected():
    document = proof()
    next(steps(document, "resources"))["proofs"].pop()
    assert "leaves 8 goals, not 7" in rejection(document)
    document = proof("cost(v,S) <= total(S)", "profile")
    document["degrees"][1].pop()
    assert "cases of the variables" in rejection(document)


def test_a_dropped_or_borrowed_degree_is_rejected():
    document = proof()
    assert "1 proofs for 2 degrees" in rejection(document | {"degrees": document["degrees"][:1]})
    assert "at degree 2" in rejection(document | {"degrees": document["degrees"][:1] * 2})
    assert "2 proofs for 3 degrees" in rejection(document | {"max_degree": 3})


def test_a_gap_in_a_subdivision_is_rejected():
    document = proof(NEEDS_CUTS, "game")
    cut = next(steps(document, "cut"))
    whole = cut["proofs"]
    cut["proofs"] = whole[:1]
    assert "leaves 2 goals, not 1" in rejection(document)
    cut |= {"proofs": ["evident", "evident"], "at": {"1": "1/2"}}
    assert "evident is not" in rejection(document)


@pytest.mark.parametrize(
    "changes",
    [
        {"statement": "phi(S)-phi(T) >= cost(u,S) - rho*cost(u,T)"},
        {"statement": REPAIRED.replace(">=", ">")},
        {"statement": REPAIRED + " and W > 1"},
        {"statement": REPAIRED + " + 0/(W-2)"},
        {"statement": "1 <= rho"},
        {"given": "1/(W-2) > 0"},
        {"over": "run2"},
    ],
)
def test_another_claim_put_in_is_rejected(changes):
    document = proof()
    document["claim"] |= changes
    assert "not proved at degree 1" in rejection(document)


def test_a_citation_that_has_lost_its_meaning_is_false_and_not_malformed():
    document = proof("best_cost(u,S) >= hbest_cost(u,S)/factorial(d)", "profile")
    other = {"over": "game", "statement": "rho <= 1"}
    assert "no meaning here" in rejection(document | {"claim": other})
    del document["degrees"][0][0]["citations"][0]
    assert "no meaning here" in rejection(document)


@pytest.mark.parametrize("seat", [-1, 1])
def test_an_altered_seat_is_rejected_where_no_seat_is_needed(seat):
    document = proof()
    next(steps(document, "resources"))["strict_seat"] = seat
    assert "out of range" in rejection(document)


def test_lemmas_are_checked_and_must_come_first_and_reach_far_enough():
    def fresh():
        return proof("phi(S) - phi(T) >= eps/varpi * cost(v,S)", "step2")

    document = fresh()
    document["lemmas"][0]["claim"]["statement"] = "1 > 2"
    assert rejection(document).startswith("the lemma")
    document = fresh()
    document["lemmas"][0]["degrees"][0][0]["citations"] = [{"cite": document["lemmas"][1]["name"]}]
    assert "nor an earlier lemma" in rejection(document)
    document = fresh()
    document["lemmas"][-1] |= {"max_degree": 1, "degrees": document["lemmas"][-1]["degrees"][:1]}
    assert "out of range" in rejection(document)
    document = fresh()
    document["lemmas"][0]["name"] = "step-2"
    with pytest.raises(Malformed, match="is taken"):
        recheck(document)


def test_a_lemma_cannot_cite_itself():
    case = {"citations": [{"cite": "magic"}], "proof": "known"}
    body = {"claim": {"over": "game", "statement": "W > 1"}, "max_degree": 1, "degrees": [[case]]}
    document = {"format": "wcg-proof/1", **body, "lemmas": [{"name": "magic", **body}]}
    assert "nor an earlier lemma" in rejection(document)


def start(over, statement="0 > 1", degree=2):
    return failures(read_claim({"over": over, "statement": statement}, "claim"), degree, LEMMAS)[-1]


def lemma(over, statement, given=""):
    return Theorem(read_claim({"over": over, "statement": statement, "given": given}, "claim"), 2)


LEMMAS = AXIOMS | {
    "sums": lemma("multiset", "psi(k,M) >= 0"),
    "of-the-mover": lemma("step1", "hcost(u,S) - hcost(u,T) >= 1"),
    "varying": lemma("step1", "hphi(S) - hphi(T) >= hphi(S)"),
    "unmatched": lemma("step1", "hphi(S) - phi(T) >= 1"),
    "conditional": lemma("step1", "hphi(S) - hphi(T) >= 1", given="hphi(S) > 9"),
}


@pytest.mark.parametrize(
    ("over", "name", "where", "reason"),
    [
        ("move", "step-2", {}, "does not apply"),
        ("step1", "step-2", {}, "does not apply"),
        ("step2", "step-2", {"S": "T", "T": "S"}, "does not apply"),
        ("step2", "step-2", {"u": "v"}, "does not apply"),
        ("run1", "end-1", {"T": "S"}, "does not apply"),
        ("run1", "best-cost", {}, "not of a move"),
        ("move", "best-cost", {"u": "v"}, "not of a move"),
        ("profile", "costliest", {"u": "u"}, "not a new name"),
        ("profile", "costliest", {}, "not a new name"),
        ("profile", "best-response", {"S": "R1", "T": "R1"}, "two variables"),
        ("profile", "max-cost", {"eps": "1"}, "does not matter"),
        ("multiset", "sums", {"k": "3"}, "out of range"),
        ("multiset", "sums", {"k": "k+1"}, "out of range"),
        ("multiset", "equilibria", {}, "no game"),
        *(
            ("run1", name, {}, "not of the form")
            for name in ("of-the-mover", "varying", "unmatched", "conditional", "step-1")
        ),
    ],
)
def test_a_citation_outside_its_scope_is_rejected(over, name, where, reason):
    context = start(over, "b > 0" if over == "multiset" else "u == v")
    with pytest.raises(Rejected, match=reason):
        cite(context, {"cite": name, "where": where})


def goal(over, term, strict=False):
    context = start(over, f"{term} > 0")
    ((_, value),) = values(parse(term, context.variables, "term", "n"), 2)
    return Goal(context, value.above, strict)


def step(rule, **parameters):
    return {"rule": rule, "proofs": "evident", **parameters}


_SHARES = step("resources", strict_seat=0)
FORGERIES = [
    (goal("game", "W - 1", True), "evident", "evident is not"),
    (goal("game", "1 - eps - eps^2"), "evident", "evident is not"),
    (goal("profile", "cost(u,S) - 1"), "evident", "evident is not"),
    (goal("game", "-W")._replace(strict=True), "known", "known is not"),
    (goal("game", "(W-2)^2", True), step("square", of={"W": 1, "1": -2}), "not that square"),
    (goal("game", "W - 1", True), step("products", terms=[[{"W": 1, "1": -1}]]), "evident is not"),
    (goal("game", "W"), step("products", terms=[[{"z": 1}]]), "not among the atoms"),
    (goal("game", "W"), step("contradiction"), "evident is not"),
    (goal("game", "W - 2"), step("cite", lemma={"cite": "equilibria"}), "evident is not"),
    (goal("game", "W"), step("split", choice="none"), "no choice"),
    (goal("game", "(W-1)*(W-2)"), step("cut", atom="W", at={"1": 1}), "evident is not"),
    (goal("game", "N - W"), step("cut", atom="W", at={"N": 1}), "later atom"),
    (goal("game", "W - 2"), step("bound", atom="W", by={"W": 1, "1": -2}, strict=False), "is not"),
    (goal("game", "W"), step("bound", atom="W", by={"W^2": 1}, strict=False), "not linear"),
    (goal("move", "cost(u,S)*cost(u,T)"), _SHARES, "not linear"),
    (goal("move", "cost(u,S) - 1"), _SHARES, "not linear"),
    (goal("move", "hcost(u,S) - cost(u,S)", True), _SHARES, "evident is not"),
    (goal("run1", "phi(S) - phi(T)"), _SHARES, "evident is not"),
    (goal("move", "total(S)"), step("unit-resources", strict_seat=0), "may be above 1"),
    (goal("move", "total(S)"), step("resource", name="u"), "no resource named"),
    (goal("pair", "total(S) - total(T)"), step("players", name="p1"), "evident is not"),
    (goal("profile", "total(S) - cost(u,S)"), step("players", name="p1"), "not linear"),
    (goal("profile", "total(S)"), step("players", name="u"), "not a new name"),
    (goal("move", "2*peak_latency(N*W) - max_latency(S) - max_latency(T)"), _SHARES, "one side"),
    (
        goal("multiset", "psi(2,M) - load(M)"),
        step("symmetric-basis", multiset="M", shift={"1": 1}),
        "too large",
    ),
    (
        goal("multiset", "psi(2,M) - load(M)"),
        step("symmetric-basis", multiset="M", shift={}),
        "evident is not",
    ),
    (goal("multiset", "load(M)", True), step("induction", multiset="M"), "evident is not"),
    (goal("multiset", "1 - load(M)"), step("induction", multiset="M"), "evident is not"),
    (goal("multiset", "size(M) - 1"), step("peel", multiset="M"), "evident is not"),
]


@pytest.mark.parametrize(("false_goal", "forgery", "reason"), FORGERIES)
def test_a_rule_refuses_a_forgery(false_goal, forgery, reason):
    with pytest.raises(Rejected, match=reason):
        check(false_goal, forgery)


def test_every_rule_has_a_forgery():
    assert {forgery["rule"] for _, forgery, _ in FORGERIES if "rule" in forgery} == set(RULES)
