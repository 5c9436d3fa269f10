"""Where `resource`, `sum` and `defined` stop. Most false claims stand beside a true twin."""

import pytest

from tests.kernel.test_forged_degrees import case, use
from tests.kernel.test_forged_proofs import rule
from tests.kernel.test_line_values import LEMMAS, SORTS, lemma, start
from wcgverify.kernel import Malformed, recheck
from wcgverify.kernel.document import Rejected
from wcgverify.kernel.proof import check_lemma
from wcgverify.kernel.proof.axioms import AXIOMS
from wcgverify.kernel.proof.citations import cite
from wcgverify.kernel.proof.failures import failures
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import Atom
from wcgverify.kernel.proof.resources import resource, resources
from wcgverify.kernel.proof.translation import values
from wcgverify.kernel.syntax import parse, read_claim

ON_E = rule("resource", name="$e")
LOAD = "load(users(e,S))"


def claim(statement, given="", variables=("e in resources",)):
    return {"over": "profile", "variables": [*variables], "given": given, "statement": statement}


def judged(text, cases, lemmas=()):
    keys = {"claim": text, "lemmas": [*lemmas], "max_degree": 1, "degrees": [cases]}
    return recheck({"format": "wcg-proof/3", **keys})


def forged(text, citations=(), tactic=None, theorems=AXIOMS):
    """The cases at degree 1, as far as the kernel lets the forger get."""
    contexts = failures(read_claim(text, "claim"), 1, theorems)
    return [case(lambda x=x: x, citations, tactic) for x in contexts]


def is_proved(text, citations=(), tactic=None):
    """If the lemmas hold."""
    theorems = AXIOMS | LEMMAS
    body = {"claim": text, "max_degree": 1, "degrees": [forged(text, citations, tactic, theorems)]}
    try:
        return bool(check_lemma({"name": "line", **body}, "line", theorems))
    except Rejected:
        return False


def goal(text, strict=False, degree=1):
    """Of the first case in which the text has a value."""
    cases = values(parse(text, SORTS, "text", "n"), degree)
    p = next(x.above for _, x in cases if x is not None)
    return Goal(start("pair", degree), p, strict)


@pytest.mark.parametrize(
    ("true", "false"),
    [
        (f"size(users(e,S)) + {LOAD} >= 0", f"size(users(e,S)) >= {LOAD}"),
        ("latency(e,2) >= latency(e,1)", "latency(e,2) > latency(e,1)"),
        ("latency(e,1) > 0", "latency(e,0) > 0"),
        ("a(e,0) + a(e,1) > 0", "a(e,1) > 0"),
        (f"total(S) >= {LOAD}*latency(e,{LOAD})", f"total(S) <= {LOAD}*latency(e,{LOAD})"),
        (f"total(S) >= {LOAD}*latency(e,{LOAD})", f"total(S) > {LOAD}*latency(e,{LOAD})"),
        ("latency(e,1) >= a(e,0)", "latency(e,1) >= a(f,0)"),
        ("latency(e,1) >= a(e,0)", "latency(e,1) >= latency(f,1)"),
        (f"load(users(e,switch(S,u,S))) >= {LOAD}", f"load(users(f,S)) >= {LOAD}"),
        (f"load(users(e,switch(S,u,R))) + weight(u) >= {LOAD}", f"load(users(e,R)) + W >= {LOAD}"),
    ],
)
def test_one_resource_says_nothing_of_another_and_may_be_unused(true, false):
    variables = "e, f in resources", "R in profiles"
    for statement, expected in (true, True), (false, False):
        text = claim(statement, variables=variables)
        assert judged(text, forged(text, tactic=ON_E)).accepted == expected


def test_the_cases_say_who_uses_the_resource():
    (context,) = failures(read_claim(claim(f"{LOAD} > 0", "uses(u,e,S)"), "claim"), 1, AXIOMS)
    absent, present, *_ = resource(Goal(context, goal(LOAD).poly, True), "$e")
    assert "-1*uses(u,$e,S)" in map(str, absent.context.facts)
    assert "-1+uses(u,$e,S)" in map(str, present.context.facts)


@pytest.mark.parametrize("other", ["uses(u,f,S)", "load(users(f,S)) > 0", "size(M) > 0"])
def test_the_cases_say_nothing_of_other_users(other):
    text = claim("latency(e,1) > 0", other, ["e, f in resources", "M in multisets"])
    (context,) = failures(read_claim(text, "claim"), 1, AXIOMS)
    assert len(resource(Goal(context, goal("latency(e,1)").poly, True), "$e")) == 2


@pytest.mark.parametrize(
    ("text", "name", "reason"),
    [
        ("latency(e,1)", "e", "no resource named"),
        ("latency(e,1)", "e1", "no resource named"),
        ("W", "u", "no resource named"),
        ("latency(e,1) - 1", "$e", "not linear"),
        ("latency(e,1)^2", "$e", "not linear"),
        ("latency(e,1) - max_latency(S)", "$e", "not linear"),
        ("latency(e,1) - total(S)*total(T)", "$e", "not linear"),
        ("latency(e, 1/(W-1))", "$e", "may be undefined"),
        ("a(e,N)", "$e", "may or may not include"),
        ("max(R in profiles: load(users(e,R)))", "$e", "a profile is not known"),
        ("sum(i in players if uses(i,e,S): 1)", "$e", "a player is not known"),
        ("least(users(e,S))", "$e", "no rule covers least"),
    ],
)
def test_the_rule_for_one_resource_refuses(text, name, reason):
    with pytest.raises(Rejected, match=reason):
        resource(goal(text), name)


@pytest.mark.parametrize("first", [lambda g: resource(g, "$e"), lambda g: resources(g, 0)])
def test_a_variable_order_belongs_to_one_resource(first):
    context = first(goal("total(S)", degree=Atom("d")))[0].context
    with pytest.raises(Rejected, match="chosen already"):
        resource(goal("latency(f,1)", degree=Atom("d"))._replace(context=context), "$f")


ONE = "size(users(e,S)) + 1 - size(users(e,switch(S,u,S)))"
WRITTEN_ONE = "1+size(users($e,S))-1*size(users($e,switch(S,u,S)))"


@pytest.mark.parametrize(
    ("term", "atom"),
    [
        (f"(2-W)^({ONE})", f"power(2-1*W,{WRITTEN_ONE})"),
        (f"psi({ONE}, {{2-W}})", f"psi({WRITTEN_ONE},{{2-1*W}})"),
    ],
)
def test_an_atom_from_a_case_that_does_not_apply_is_not_unfolded(term, atom):
    """The atom is not negative, and would unfold to 2 - W, which is."""
    negative = rule("resource", ["known"] * 4, name="$e")
    proof = rule("products", [negative, "evident"], terms=[[{atom: -1}], [{atom: 1}]])
    cases = [{"citations": [use("log-order", x=term, y="1")], "proof": proof}]
    assert "may be undefined" in judged(claim("a(e,0) < 0", "W > 2"), cases).reason


def test_a_denominator_that_may_be_negative_is_not_cleared():
    atom, rise = "latency($e,(1)/(2-1*W))", {"a($e,1)": 1, "a($e,0)": -1}
    terms = [[rise], [{"a($e,1)": -1, "a($e,0)": 1, atom: -1}], [{atom: 1}]]
    cleared = rule("resource", ["evident", "known"], name="$e")
    proof = rule("products", ["known", cleared, "evident"], terms=terms)
    citation = use("log-order", x="latency(e, max(1/(2-W), 0))", y="1")
    cases = [{"citations": [citation], "proof": proof}]
    assert "may be undefined" in judged(claim("a(e,0) >= a(e,1)", "W >= 3"), cases).reason


def test_nor_is_such_an_atom_unfolded_inside_a_maximum():
    peak = "peak_latency((2-W)^sum(x in {1}: if(u != v, 1, 0)))"
    with pytest.raises(Rejected, match="may be undefined"):
        resources(goal(f"{peak} + max_latency(switch(switch(S,u,S),v,S))"), 0)


def test_a_load_in_a_sum_needs_no_sign_of_its_own():
    others = f"sum(r in strategy(u,S): latency(r, {LOAD.replace('(e', '(r')} - 1))"
    assert resource(goal(f"{others} + latency(e,1)"), "$e")


def added(name, domain, **where):
    return use(name, **where) | {"sum": {"x": domain}}


def defined(name, **where):
    return use(name, **where) | {"defined": True}


IF_ABOVE = "sum(n in 1..N if n > W: {})"
COUNTED = "sum(n in 1..load(users(e,S)): 1) == size(users(e,S))"


@pytest.mark.parametrize(
    ("citation", "true", "false"),
    [
        (
            added("above", "1..N", y="W"),
            claim(f"{IF_ABOVE.format('n')} >= {IF_ABOVE.format('W')}"),
            claim(f"{IF_ABOVE.format('n')} > {IF_ABOVE.format('W')}"),
        ),
        (
            added("above", "1..N", y="W"),
            claim(f"{IF_ABOVE.format('n')} >= {IF_ABOVE.format('W')}"),
            claim("sum(n in 1..N: n) >= N*W"),
        ),
        (
            added("between", "1..E", y="E"),
            claim("sum(n in 1..E: n) <= E^2"),
            claim("sum(n in 1..E: n) < E^2"),
        ),
        (
            added("light", "players", y="W"),
            claim("sum(i in players: weight(i)) == N", "W <= 1"),
            claim("sum(i in players: weight(i)) == N"),
        ),
        (
            added("used", "strategy(u,S)", y="1"),
            claim("sum(r in strategy(u,S): size(users(r,S)) - 1) >= 0"),
            claim("sum(r in resources: size(users(r,S)) - 1) >= 0"),
        ),
        (
            use("counted", x="e", y="1"),
            claim(COUNTED, "W <= 1"),
            claim(f"{LOAD} == size(users(e,S))"),
        ),
    ],
)
def test_a_citation_says_no_more_than_its_instances(citation, true, false):
    assert is_proved(true, [citation])
    assert not is_proved(false, [citation])


@pytest.mark.parametrize(
    ("citation", "false"),
    [
        (added("between", "1..N", y="E"), "sum(n in 1..N: n) <= N*E"),
        (added("used", "resources", y="1"), "sum(r in resources: size(users(r,S)) - 1) >= 0"),
        (
            added("used", "strategy(v,S)", y="2"),
            "sum(r in strategy(v,S): size(users(r,S)) - 2) >= 0",
        ),
        (added("whole", "{1/2}", y="0"), "N < 0"),
        (defined("whole", x="1/2", y="0"), "N < 0"),
        (defined("inverse", x="1", y="W - 1"), "W > 1"),
    ],
)
def test_a_hypothesis_is_dropped_only_if_the_domain_says_it(citation, false):
    assert not is_proved(claim(false), [citation])


def test_a_lemma_has_a_value_only_if_the_citation_says_so():
    theorems = {"root": lemma("numbers", ["x in reals"], "x^3 > 0", "sqrt(x) > 0")}
    context = start("pair", 1, theorems=theorems)
    plain, sure = (cite(context, f("root", x="W - 2")) for f in (use, defined))
    counts = [len(choice.options) for x in (plain, sure) for choice in x.choices.values()]
    assert counts[-1] == counts[len(plain.choices) - 1] - 1


REFUSING = LEMMAS | {
    "hypothesis": LEMMAS["whole"]._replace(fixed=("$x",)),
    "bounded": LEMMAS["light"]._replace(max_degree=1),
    "chain": lemma("numbers", ["x in reals"], "", "x <= x <= x"),
    "unequal": lemma("numbers", ["x in reals"], "", "x != x + 1"),
    "both": lemma("numbers", ["x in reals"], "", "x <= x and x >= x"),
    "same": lemma("game", ["x in players"], "", "x == x"),
    "word": lemma("game", ["x in players"], "weight(x) > W", "symmetric"),
    "letters": lemma("numbers", [], "", "x >= 0"),
    "drop": lemma("step1", [], "", "hphi(S) - hphi(T) >= 0"),
}


@pytest.mark.parametrize(
    ("citation", "reason"),
    [
        (use("above", y="1") | {"sum": {}}, "over one variable"),
        (use("above") | {"sum": {"x": "1..N", "y": "1..N"}}, "over one variable"),
        (added("above", "1..N: 0) + sum(n in 1..N", y="1"), "over no domain"),
        (added("above", "N", y="1"), "no meaning here"),
        (added("above", "1..N", y="_"), "no meaning here"),
        (added("above", "1..N", y="#0"), "no meaning here"),
        (added("above", "1..N", x="1", y="1"), "does not matter"),
        (added("above", "players", y="1"), "not declared in that domain"),
        (added("letters", "1..N"), "not declared in that domain"),
        (use("factor") | {"sum": {"u": "players"}}, "not declared in that domain"),
        (added("above", "1..W", y="1"), "may not be whole"),
        (added("above", "{sqrt(2)}", y="1"), "irrational|have cases"),
        (added("whole", "users(e,S)", y="1"), "variable exponent or order"),
        (added("hypothesis", "1..N", y="1"), "induction is not added up"),
        (defined("hypothesis", x="1", y="1"), "not known there"),
        (added("bounded", "players", y="1"), "out of range"),
        (added("chain", "1..N"), "only one comparison"),
        (added("unequal", "1..N"), "only one comparison"),
        (added("both", "1..N"), "only one comparison"),
        (added("same", "players"), "only one comparison"),
        (added("word", "players"), "only one comparison"),
        (defined("log-product", x="0", y="1"), "an axiom may be undefined"),
        (defined("above", x="1/(W-1)", y="1"), "a term may be undefined"),
        (added("above", "1..N", y="1") | {"defined": True}, "added up may be undefined"),
        (defined("drop"), "added up may be undefined"),
    ],
)
def test_a_citation_is_refused(citation, reason):
    with pytest.raises(Rejected, match=reason):
        cite(start("run1", 2, theorems=AXIOMS | REFUSING), citation)


@pytest.mark.parametrize("value", [False, None, 1, "true", [], {"x": 1}, {"x": ["players"]}])
@pytest.mark.parametrize("key", ["sum", "defined"])
def test_a_malformed_citation(key, value):
    with pytest.raises(Malformed):
        cite(start("pair", 1), {"cite": "equilibria", key: value})


MOST, ALL = "max(r in resources: a(r,0))", "all(r in resources: a(r,0) > 1)"


@pytest.mark.parametrize(
    ("name", "at", "given", "statement", "expected"),
    [
        ("for-every", "e1", "", f"a(e1,0) <= {MOST}", True),
        ("for-every", "e1", "", f"a(e1,0) >= {MOST}", False),
        ("for-every", "e1", ALL, "a(e1,0) > 1", True),
        ("for-every", "e1", f"not {ALL}", "a(e1,0) <= 1", False),
        ("for-some", "e1", "", ALL.replace("> 1", ">= 0"), True),
        ("for-some", "e1", "", f"a(e1,0) >= {MOST}", False),
        ("for-some", "$e1", "", f"a(e1,0) >= {MOST}", False),
        ("for-every", "e1", "", f"a(e1,0) <= {MOST.replace('resources', 'strategy(u,S)')}", False),
    ],
)
def test_a_quantifier_over_resources(name, at, given, statement, expected):
    """The claim declares e1 itself, and that is not the new name e1."""
    text = claim(statement, given, ["e1 in resources"])
    (context,) = failures(read_claim(text, "claim"), 1, AXIOMS)
    (binder,) = (x for x in context.atoms if x.word in ("max", "all"))
    assert is_proved(text, [use(name, of=str(binder), at=at)]) == expected
