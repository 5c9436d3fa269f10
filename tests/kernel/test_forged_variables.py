"""Certificates of false claims with declared variables or `if`, each beside a true twin.

The forger fills in the algebra against the kernel as it is, so only the kernel's care stops it.
"""

import json
from contextlib import suppress

import pytest

from tests.kernel.test_forged_degrees import by_induction, case, number_proof, use
from tests.kernel.test_forged_proofs import SHARES
from tests.support import FIXTURES
from wcgverify.kernel import Malformed, recheck
from wcgverify.kernel.document import Rejected
from wcgverify.kernel.proof import failures_above
from wcgverify.kernel.proof.algebra import is_evident
from wcgverify.kernel.proof.axioms import AXIOMS, Theorem
from wcgverify.kernel.proof.citations import cite
from wcgverify.kernel.proof.failures import failures
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import Atom
from wcgverify.kernel.proof.resources import resources
from wcgverify.kernel.proof.translation import values
from wcgverify.kernel.syntax import parse, read_claim, used_definitions


def can_cite(context, citation):
    with suppress(Rejected):
        return bool(cite(context, citation))


def best_case(start, citations):
    """With the citations that the kernel allows, or else with all, so that it names the fault."""
    found = case(lambda: start, [x for x in citations if can_cite(start, x)], SHARES)
    return found | {"citations": list(citations)} if found["proof"] == "evident" else found


def cases(starts, citations):
    try:
        return [best_case(start, citations) for start in starts()]
    except Rejected:
        return [{"citations": [], "proof": "evident"}]


def body(text, plan, known):
    over, variables, given, statement = map(str.strip, text.split("|"))
    declared = [line for line in variables.split(";") if line]
    keys = {"over": over, "variables": declared, "given": given, "statement": statement}
    claim = read_claim(keys, "claim")
    if over == "numbers":
        return {"claim": keys, "proof": number_proof(Theorem(claim), plan, dict(known), cases)}
    higher = cases(lambda: failures_above(claim, 0, dict(known)), plan)
    return {"claim": keys, "max_degree": 6, "degrees": [], "higher_degrees": higher}


def forge(text, plan=(), lemma=None):
    """A text is `over | declarations | given | statement`. A lemma is a text and a plan."""
    known, lemmas = dict(AXIOMS), []
    if lemma:
        lemmas = [{"name": "L", **body(*lemma, known)}]
        known["L"] = Theorem(read_claim(lemmas[0]["claim"], "claim"))
    return {"format": "wcg-proof/3", "lemmas": lemmas, **body(text, plan, known)}


WHOLE = ("numbers | n in naturals | n > 0 | n >= 1", by_induction("n", 0))
NATURAL = ("numbers | n in naturals | | n >= 0", [])
LOAD = ("numbers | M in multisets | | load(M) >= 0", [])
OF_A_GAME = ("game | n in naturals | | n + W >= 1", [])
GUARDED = ("numbers | x in reals | x >= 1 | x > 0", [])

# In each text, <<false;true>> marks where the twins differ.
TWINS = {
    "a real taken for ≥ 0": ("numbers | x in <<reals;naturals>> | | x >= 0",),
    "a real taken for ≥ 0 in a game": ("game | x in <<reals;naturals>> | | x*W >= 0",),
    "zero taken for positive": ("numbers | x in reals | x >= 0 | x <<>;>=>> 0",),
    "a negative real taken for 0": ("numbers | x in reals | x < 0 | x <<>=;<= >> 0",),
    "a sign in one option": ("numbers | x in reals | x >= 0 <<or;and>> 1 > 0 | x >= 0",),
    "a sign given after it was needed": (
        "numbers | x in reals | <<1/(x+1) > 0 and x >= 0;x >= 0 and 1/(x+1) > 0>> | x >= 0",
    ),
    "a real taken for whole": ("numbers | x in <<reals;naturals>> | x >= 0 | factorial(x) > 0",),
    "a fraction for a natural": (
        "numbers | | | <<1/2 >= 1;2 >= 1>>",
        [use("L", n="1/2"), use("L", n="2")],
        WHOLE,
    ),
    "a negative for a natural": (
        "numbers | x in reals | | x <<>= 0;>= x>>",
        [use("L", n="0-1")],
        NATURAL,
    ),
    "a negative in a game": (
        "game | | | W >= <<2;1>>",
        [use("L", n="-1")],
        OF_A_GAME,
    ),
    "a negative element": ("numbers | | | <<-1;1>> >= 0", [use("L", M="{-1}")], LOAD),
    "a lemma without its hypothesis": (
        "numbers | y in reals | y >= <<0;1>> | y > 0",
        [use("L", x="y")],
        GUARDED,
    ),
    "a new element that captures a name": (
        "numbers | M in multisets; <<z;y>> in naturals | | load(M) >= 0",
        by_induction("M", "z"),
    ),
    "two players taken for different": ("game | p, q in players | <<;p != q>> | N >= 2",),
    "two players taken for the same": (
        "profile | p in players | <<;p == u>> | weight(p) <= weight(u)",
    ),
    "three players, of whom two may be one": (
        "profile | p in players | u != v and u != p<<; and p != v>> | N >= 3",
    ),
    "an undefined branch": ("numbers | x in reals | | if(x <<>=;> >> 0, x/x, 1) >= 1",),
    "an undefined second branch": ("numbers | n in naturals | | if(n < <<0;1>>, 1, n/n) >= 1",),
    "an undefined condition": ("numbers | n in naturals | | if(1/(n+<<0;1>>) > 0, 1, 1) >= 1",),
    "an undefined truth": ("numbers | n in naturals | | if(n >= <<0;1>>, 1/n > 0, 1 > 0)",),
    "an undefined condition of a truth": (
        "numbers | n in naturals | | if(1/(n+<<0;1>>) > 0, 1 > 0, 1 > 0)",
    ),
    "the other branch": ("game | | | if(W <<>;>=>> 1, 1, 0) >= 1",),
    "an undefined filter": ("game | | | sum(i in players if 1/(weight(i)-<<1;0>>) > 0: 1) >= 0",),
    "an undefined term under a filter": (
        "game | | | sum(i in players if N > 1: 1/(weight(i)-<<1;0>>)) >= 0",
    ),
    "an extreme of nothing": ("game | | | max(i in players<< if N > 1;>>: weight(i)) >= 0",),
    "a floor below 0": ("numbers | x in reals | x < 0 | floor(x) <<>=;< >> 0",),
    "a ceiling below 0": ("numbers | x in reals | x < 0 | ceil(x) <<<=;>= >> x",),
    "the first index": ("profile | | | index(u) >= <<2;1>>",),
    "the last index": ("profile | | | index(u) <<<;<= >> N",),
    "a declared profile taken for a move": (
        "move | R in profiles | | best_cost(u,S) <= cost(u,<<R;T>>)",
        [use("best-cost"), use("best-cost", T="R")],
    ),
    "a declared player taken for the mover": (
        "move | p in players | <<;p == u>> | best_cost(p,S) <= cost(p,T)",
        [use("best-cost"), use("best-cost", u="p")],
    ),
    "a declared player taken for a step's mover": (
        "step2 | p in players | <<;p == u>> | cost(p,T) <= best_cost(p,S)",
        [use("step-2"), use("step-2", u="p")],
    ),
    "a declared profile taken for a run's end": (
        "run2 | R in profiles | | "
        "<<(1-eps)*cost(u,R) <= rho*best_cost(u,R);(1-eps)*cost(u,T) <= rho*best_cost(u,T)>>",
        [use("end-2"), use("end-2", T="R")],
    ),
    "a declared p1 taken for a new name": (
        "profile | p1 in players | | <<cost(p1,S);max_cost(S)>> >= cost(u,S)",
        [use("max-cost"), use("costliest", u="p1")],
    ),
    "a declared R1 taken for a new name": (
        "profile | R1 in profiles | | <<total(R1);optimum>> <= total(S)",
        [use("optimum"), use("optimal-profile", S="R1")],
    ),
    "a declared profile taken for S": ("profile | R in profiles | | total(S) >= cost(u,<<R;S>>)",),
    "two players who may be one on a resource": (
        "profile | p in players | <<;p != u>> | total(S) >= cost(u,S) + cost(p,S)",
    ),
    "a declared resource taken for any": (
        "game | r in resources | | "
        "sum(e in resources<< if e != r;>>: a(e,0)) >= sum(e in resources: a(e,0))",
    ),
    "a use of a declared resource taken for a use of any": (
        "profile | r in resources | | "
        "sum(e in resources if uses(u,<<r;e>>,S): a(e,0)) <= sum(e in strategy(u,S): a(e,0))",
    ),
    "a use in another profile": (
        "pair | | | "
        "sum(e in resources if uses(u,e,<<T;S>>): a(e,0)) <= sum(e in strategy(u,S): a(e,0))",
    ),
    "a mover taken for one who stays": (
        "move | p in players | <<;p != u>> | "
        "sum(e in resources if uses(p,e,T): a(e,0)) <= sum(e in strategy(p,S): a(e,0))",
    ),
    "a filter that drops a player": (
        "profile | p in players | | "
        "sum(i in players if i != p: cost(i,S)) <<;+ cost(p,S)>> >= total(S)",
    ),
    "a filter on weights taken as true": (
        "profile | | | sum(i in players if weight(i) <<>;>=>> 1: cost(i,S)) >= total(S)",
    ),
    "a declared U taken for ones": ("numbers | U in multisets | | psi(2,U) >= <<size(U);0>>",),
    "a declared d taken for the degree": ("multiset | d in naturals | | <<d;k>> >= 1",),
    "a declared W taken for a weight": ("numbers | W in naturals | | W >= <<1;0>>",),
    "a declared n taken for whole": (
        "numbers | n in <<reals;naturals>> | n >= 0 | 2^n > 0 and factorial(n) > 0",
    ),
    "an undefined term for a real": (
        "numbers | n in naturals | | 1/(n+<<0;1>>) > 0",
        [use("L", x="1/n")],
        GUARDED,
    ),
}


def twin(text, which):
    head, _, rest = text.partition("<<")
    middle, _, tail = rest.rpartition(">>")
    return head + middle.split(";")[which] + tail


@pytest.mark.parametrize("name", TWINS)
def test_only_the_true_twin_is_accepted(name):
    text, *rest = TWINS[name]
    assert not recheck(forge(twin(text, 0), *rest))
    assert recheck(forge(twin(text, 1), *rest))


def test_a_hypothesis_of_induction_is_known_at_its_own_value_alone():
    plan = by_induction("n", 0, step=[use("hypothesis-n", n="n+1")])
    assert "not known there" in recheck(forge("numbers | n in naturals | | n <= 0", plan)).reason
    plan = by_induction("n", 0, step=[use("hypothesis-n")])
    assert recheck(forge("numbers | n in naturals | | 2^n >= 1", plan))


def test_there_is_no_induction_on_a_real():
    document = forge("numbers | n in naturals | | n >= 0", by_induction("n", 0))
    document["claim"]["variables"] = ["n in reals"]
    document["proof"]["from"] = "z"
    assert "no induction is possible" in recheck(document).reason


def test_a_new_element_must_be_a_name():
    document = forge("numbers | M in multisets | | load(M) <= 0", by_induction("M", "0"))
    assert "not a new name" in recheck(document).reason


def test_two_choices_of_a_player_are_not_one_player():
    assert not recheck(forge("profile | | | if(N > 1, u, v) == if(N > 2, u, v)"))


def test_a_move_is_not_made_by_a_player_without_a_name():
    citation = use("best-response", u="if(N > 0, u, u)", T="R1")
    document = forge("profile | | | 1 > 2", [citation])
    assert "without a name" in recheck(document).reason


def test_only_an_indicator_is_taken_by_cases():
    document = forge("profile | | | cost(u,S) >= 1", [use("either", of="cost(u,S)")])
    assert "not an indicator" in recheck(document).reason


def test_a_declared_number_is_not_translated_before_it_has_a_sign():
    with pytest.raises(Rejected, match="no sign"):
        values(parse("x", {"$x": "n"}, "term", "n"), 0)


SAMPLE = FIXTURES / "proof-3.json"


def test_the_sample_is_accepted_but_not_over_the_reals():
    document = json.loads(SAMPLE.read_text("utf-8"))
    assert "all values of its variables" in recheck(document).reason
    document["claim"]["variables"] = ["x, y in reals"]
    assert not recheck(document)


def test_a_dropped_case_of_a_sign_is_rejected():
    document = forge("numbers | x in reals | | x*x >= 0")
    assert recheck(document)
    document["proof"].pop()
    assert "cases of the variables" in recheck(document).reason


def test_a_claim_over_numbers_has_no_degrees_and_no_other_is_proved_without():
    document = forge("game | | | 1 > 0")
    document["claim"]["over"] = "numbers"
    assert "no degrees" in recheck(document).reason
    document = forge("numbers | | | 1 > 0")
    document["claim"]["over"] = "game"
    with pytest.raises(Malformed, match="unknown scope"):
        recheck(document)


def test_the_fixed_letters_of_released_lemmas_are_not_those_of_a_claim():
    document = forge("numbers | | | 1 > 0")
    document["claim"]["statement"] = "x >= 0"
    with pytest.raises(Malformed, match="unexpected 'x'"):
        recheck(document)


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (["x"], "expected NAMES"),
        (["x in integers"], "expected NAMES"),
        (["p in players"], "expected NAMES"),
        (["x, x in reals"], "declared twice"),
        (["x in reals", "x in naturals"], "declared twice"),
    ],
)
def test_a_bad_declaration_is_malformed(lines, cause):
    document = forge("numbers | x in reals | | 1 > 0")
    assert recheck(document)
    document["claim"]["variables"] = lines
    with pytest.raises(Malformed, match=cause):
        recheck(document)


def test_a_statement_needs_no_rule_where_the_hypotheses_may_exclude_the_case():
    def start(given, degree):
        claim = read_claim({"over": "game", "given": given, "statement": "2^W >= 3"}, "claim")
        return failures(claim, degree, AXIOMS)

    assert start("W < 1", 1)
    assert start("d <= 1", Atom("d"))
    with pytest.raises(Rejected, match="no rule covers"):
        start("W > 1", 1)


def test_a_blank_definition_is_not_among_those_used():
    assert used_definitions(["f(1) > 0"], [" ", "f(x) = x"]) == ["f(x) = x"]


def test_the_first_version_has_no_claim_over_numbers():
    with pytest.raises(Malformed):
        recheck(forge("numbers | | | 1 > 0") | {"format": "wcg-proof/1"})


@pytest.mark.parametrize("term", ["load(users({},S))", "if(uses(u,{},S), 1, 0)"])
def test_a_declared_resource_is_not_the_one_that_the_rule_takes(term):
    def shares_are_evident(resource):
        left = f"sum(r in resources: latency(r, {term.format(resource)}))"
        right = f"sum(r in resources: latency(r, {term.format('r')} + 1/2))"
        keys = {"variables": ["e in resources"], "statement": f"{left} <= {right}"}
        (start,) = failures(read_claim({"over": "profile", **keys}, "claim"), 1, {})
        (opposite,) = start.facts
        return all(map(is_evident, resources(Goal(start, -opposite, False), 0)))

    assert shares_are_evident("r") and not shares_are_evident("e")


def test_a_choice_between_players_in_a_sum_is_not_blended():
    assert recheck(forge("profile | | | sum(i in players: weight(if(N > 0, i, u))) >= 0"))


def test_a_term_of_a_sum_has_one_case_even_if_every_guard_holds():
    with pytest.raises(Rejected, match="terms have cases"):
        values(parse("sum(i in players: (-1)^N)", {}, "term", "n"), 1)
