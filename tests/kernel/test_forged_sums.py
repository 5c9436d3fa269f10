"""Where the rules for sums, quantifiers and potentials stop, and for what reason."""

from contextlib import nullcontext

import pytest

from tests.kernel.test_forged_degrees import case, use
from wcgverify.kernel import Malformed, recheck
from wcgverify.kernel.document import Rejected, Undecided, work_limit
from wcgverify.kernel.proof import _existence, failures_above
from wcgverify.kernel.proof.axioms import AXIOMS
from wcgverify.kernel.proof.binders import put
from wcgverify.kernel.proof.citations import cite
from wcgverify.kernel.proof.failures import failures
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.polynomials import ONE, Atom, Poly
from wcgverify.kernel.proof.ranges import End, Range
from wcgverify.kernel.proof.recurrences import Multiset
from wcgverify.kernel.proof.resources import players, resources
from wcgverify.kernel.proof.shares import Resource
from wcgverify.kernel.proof.texts import counted
from wcgverify.kernel.proof.translation import outcome, values
from wcgverify.kernel.syntax import parse, read_claim

VARIABLES = {"S": "s", "T": "s", "R1": "s", "u": "p", "v": "p", "p1": "p"}
PAIR = read_claim({"over": "pair", "statement": "u == v"}, "claim")


def polynomial(text):
    ((_, value),) = values(parse(text, VARIABLES, "text", "n"), 1)
    return value.above


def goal(text, strict=False):
    """With two different players, two unrelated profiles, and one more of each."""
    context = cite(failures(PAIR, 1, AXIOMS)[1], use("optimal-profile", S="R1"))
    return Goal(cite(context, use("costliest", u="p1")), polynomial(text), strict)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("sum(i in 1/2..2: 1) > 0", "an end of a range is not whole"),
        ("sum(i in 1..5/2: 1) > 0", "an end of a range is not whole"),
        ("sum(i in 1/2..5/2: 1) > 0", "an end of a range is not whole"),
        ("sum(i in 1..W: 1) > 0", "may not be whole"),
        ("sum(i in 1..N/2: 1) > 0", "may not be whole"),
        ("sum(i in 1..N/E: 1) > 0", "may not be whole"),
        ("sum(i in -1..N: i*2^N) > 0", "may start below 0"),
        ("sum(i in 0..N: 1/i) > 0", "have cases"),
        ("sum(i in players: 1/0) > 0", "have cases"),
        ("sum(i in players: floor(weight(i))) > 0", "have cases"),
        ("sum(i in players: min(weight(i), 2)) > 0", "have cases"),
        ("sum(x in {2 - W}: x) > 0", "have cases"),
        ("max(i in 2..N: i) > 0", "may be of no numbers"),
        ("min(i in players: weight(i) - 2) >= 0", "an extreme may be negative"),
        ("all(i in players: 1/(weight(i) - 1) > 0)", "may be undefined"),
        ("any(i in 0..1: 1/(1 - i) > 0)", "may be undefined"),
        ("sum(e in resources: latency(e, 1 - W)) >= 0", "not evidently ≥ 0"),
        ("sum(e in resources: latency(e, load(users(e,S)) - 1)) >= 0", "not evidently ≥ 0"),
        ("sum(e in strategy(u,T): latency(e, load(users(e,S)) - 1)) >= 0", "not evidently ≥ 0"),
        ("sum(e in strategy(u,S): latency(e, size(users(e,S)) - 2)) >= 0", "not evidently ≥ 0"),
        ("sum(e in strategy(u,S): latency(e, load(users(e,S)) - W)) >= 0", "not evidently ≥ 0"),
        (
            "sum(e in strategy(u,S): sum(f in resources: latency(f, load(users(f,S)) - 1))) >= 0",
            "not evidently ≥ 0",
        ),
    ],
)
def test_a_text_that_may_be_undefined_or_negative_is_no_atom(text, reason):
    with pytest.raises(Rejected, match=reason):
        outcome(parse(text, VARIABLES, "text"), False, 1)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("sum(R in profiles: total(R))", "over all profiles"),
        ("sum(i in players: sum(j in players: copy_cost(i,S,j,T)))", "pairs of players"),
        ("sum(i in players: sum(e in resources: latency(e, weight(i))))", "never uses"),
        ("sum(e in resources: a(e,0)*a(e,1))", "not linear in the latencies"),
        ("sum(e in resources: load(users(e,S)))", "not linear in the latencies"),
        ("sum(e in resources: a(e,N))", "may or may not include"),
        ("sum(e in resources: sum(n in 0..N: a(e,n+1)))", "may or may not include"),
        ("sum(e in resources: sum(k in 0..N-1: a(e,k)))", "may or may not include"),
        ("cost(v,S)", "a player is not known"),
        ("total(switch(S,v,T))", "a profile is not known"),
        (
            "sum(e in resources: a(e,1)*max(R in profiles: load(users(e,R))))",
            "a profile is not known",
        ),
        ("sum(i in players: total(switch(S,i,T)))", "takes a weight out"),
        ("sum(e in resources: latency(e, a(e,0)))", "more than its resource"),
        ("sum(i in players: cost(i,S)/best_cost(i,S))", "more than its resource"),
    ],
)
def test_a_sum_has_no_share_unless_one_resource_settles_it(text, reason):
    others = (("X0", ("S",)), ("X1", ("T",)), ("X2", ("S", "T")))
    (x,) = polynomial(text).atoms
    with pytest.raises(Rejected, match=reason):
        Resource(ONE, others, ("u",), (("u", "S"),)).share(x)


@pytest.mark.parametrize(
    ("text", "strict", "seat", "reason"),
    [
        ("cost(u,S)", False, 1, "out of range"),
        ("cost(u,S)", True, -1, "out of range"),
        ("cost(u,S)", True, 1, "out of range"),
        ("sum(e in resources: latency(e, weight(u)))", True, 0, "out of range"),
        ("W", False, 0, "not linear in the words"),
        ("0", False, 0, "not linear in the words"),
        ("total(S) - 1", False, 0, "not linear in the words"),
        ("total(S)*total(T)", False, 0, "not linear in the words"),
        ("peak_latency(2) - max_latency(S) - max_latency(T)", False, 0, "not on one side"),
        ("max_latency(S)", True, 0, "not on one side"),
        ("total(S) + total(T) - total(R1)", False, 0, "more than two profiles"),
        ("cost(u,S) - cost(p1,S)", False, 0, "not known to differ"),
    ],
)
def test_the_rule_for_resources_refuses(text, strict, seat, reason):
    with pytest.raises(Rejected, match=reason):
        resources(goal(text, strict), seat)


@pytest.mark.parametrize("load", ["2 - W", "1/W"])
def test_a_peak_is_taken_only_at_a_polynomial_that_is_not_negative(load):
    ((_, x),) = values(parse(load, {}, "load", "n"), 1)
    with pytest.raises(Rejected, match="a load may be negative"):
        resources(goal("0")._replace(poly=Poly.of(Atom("peak_latency", x))), 0)


def test_a_player_without_a_profile_takes_no_seat():
    goals = resources(goal("sum(e in resources: latency(e, weight(u)))"), 0)
    assert [str(x.poly) for x in goals] == ["1", "weight(u)"]


def test_unit_weights_must_be_evident():
    with pytest.raises(Rejected, match="a weight may be above 1"):
        resources(goal("total(S)"), 0, unit=True)


def test_a_variable_order_is_chosen_once():
    start = Goal(failures_above(PAIR, 0, AXIOMS)[0], polynomial("total(S)"), False)
    with pytest.raises(Rejected, match="chosen already"):
        resources(start._replace(context=resources(start, 0)[0].context), 0)


@pytest.mark.parametrize(
    ("text", "name", "reason"),
    [("total(S) - 1", "p2", "not linear"), ("total(S)", "p1", "not a new name")],
)
def test_the_rule_for_players_refuses(text, name, reason):
    with pytest.raises(Rejected, match=reason):
        players(goal(text), name)


def test_only_sums_of_a_multiset_are_unfolded():
    with pytest.raises(Rejected, match="no rule covers least"):
        put(Atom("least", "M"), {"M": Multiset(("X0", "X1"))})


@pytest.mark.parametrize("order", ["2000*k", "k - 1"])
def test_an_order_that_a_share_fixes_is_neither_huge_nor_negative(order):
    """The second needs a range that no game meets, which two cuts can leave."""
    start = goal(f"sum(e in resources: sum(k in N..E: a(e,k)*factorial({order})))")
    context = start.context.with_range(Atom("N"), Range(End(-ONE), End(ONE - 1)))
    with pytest.raises(Rejected, match="an order is out of range"):
        resources(start._replace(context=context), 0)


@pytest.mark.parametrize(
    "text",
    ["sum(i in 1..N: (i^100)^100)", f"sum(i in 1..1000: {'W+' * 4000}W)"],
    ids=["closed form", "listed terms"],
)
def test_work_on_a_sum_is_counted_before_it_is_done(text):
    with pytest.raises(Undecided), work_limit(3_000_000):
        polynomial(text)


@pytest.mark.parametrize(
    ("citation", "reason"),
    [
        (use("best-response", S="switch(S,u,T)", T="R2"), "without a name"),
        (use("best-cost"), "not of a move"),
        (use("best-cost", T="switch(S,v,T)"), "not of a move"),
        (use("best-cost", T="switch(T,u,S)"), "not of a move"),
        (use("for-every", of="W", at="u"), "does not range over"),
    ],
)
def test_a_citation_is_refused(citation, reason):
    with pytest.raises(Rejected, match=reason):
        cite(goal("0").context, citation)


def is_proved(given, statement, citation, lemmas=(), degree=1):
    """By the forger, which gets as far as the kernel lets it."""
    text = {"over": "profile", "given": given, "statement": statement}
    claim = read_claim(text, "claim")
    known = AXIOMS | {x["name"]: _existence(x["potential"]) for x in lemmas}

    def at(d):
        (context,) = failures(claim, d, known)
        binders = [x for x in context.atoms if x.word in ("min", "max", "all")]
        where = citation["where"] | ({"of": str(binders[0])} if binders else {})
        return [case(lambda: context, [citation | {"where": where}])]

    degrees = [at(d) for d in range(1, degree + 1)]
    keys = {"claim": text, "lemmas": list(lemmas), "max_degree": degree, "degrees": degrees}
    return recheck({"format": "wcg-proof/2", **keys}).accepted


MOST, LEAST = "max(i in players: weight(i))", "min(i in players: weight(i))"
ALL, ANY = "all(i in players: weight(i) >= 2)", "any(i in players: weight(i) >= 2)"


@pytest.mark.parametrize(
    ("name", "at", "given", "true", "false"),
    [
        ("for-every", "u", "", f"weight(u) <= {MOST}", f"weight(u) >= {MOST}"),
        ("for-every", "u", "", f"weight(u) <= {MOST}", f"weight(u) < {MOST}"),
        ("for-every", "u", "", f"weight(u) >= {LEAST}", f"weight(u) <= {LEAST}"),
        ("for-every", "u", ALL, "weight(u) >= 2", "weight(u) > 2"),
        ("for-every", "u", "weight(u) >= 2", ANY, ALL),
        ("for-every", "u", "weight(u) >= 2", ANY, f"not {ALL}"),
        ("for-some", "p1", "", f"{MOST} <= W", f"{MOST} < W"),
        ("for-some", "p1", "", f"{LEAST} >= 1", f"{LEAST} > 1"),
        ("for-some", "p1", "", ALL.replace(">= 2", ">= 1"), ALL.replace(">= 2", "> 1")),
        ("for-some", "p1", ANY, "W >= 2", "W > 2"),
    ],
)
def test_a_quantifier_says_no_more_than_it_means(name, at, given, true, false):
    assert is_proved(given, true, use(name, at=at))
    assert not is_proved(given, false, use(name, at=at))


@pytest.mark.parametrize(
    ("given", "false"), [("", f"{MOST} <= weight(u)"), ("weight(u) >= 2", ALL)]
)
@pytest.mark.parametrize("at", ["u", "p1"])
def test_a_witness_is_not_a_player_who_has_a_name(given, false, at):
    assert not is_proved(given, false, use("for-some", at=at))


def rosenthal(degree, **changes):
    """The exact potential of unit weights, as a lemma."""
    loads = [[0, 1], [0, "1/2", "1/2"], [0, "1/6", "1/2", "1/3"]][: degree + 1]
    grid = {"shift": 0, "ratio_cuts": [], "weight_cuts": []}
    potential = {"format": "wcg-potential/1", "degree": degree, "max_weight": 1, "rho": 1}
    potential["terms"] = [{"k": k, "load": f, "weight": [0]} for k, f in enumerate(loads)]
    potential["certificate"] = [{"k": k, **grid} for k in range(degree + 1)]
    return {"name": "potential", "potential": potential | changes}


@pytest.mark.parametrize(
    ("given", "statement", "lemma", "expected"),
    [
        ("W <= 1", "best_factor <= 1", rosenthal(2), True),
        ("W <= 2", "best_factor <= 1", rosenthal(2), False),
        ("W <= 1", "best_factor < 1", rosenthal(2), False),
        ("W <= 1", "best_factor <= 1", rosenthal(1), False),
        ("W <= 1", "best_factor <= 1", rosenthal(2, rho=2), False),
    ],
)
def test_a_potential_speaks_of_its_own_degrees_weights_and_factor(
    given, statement, lemma, expected
):
    assert is_proved(given, statement, use("potential"), [lemma], degree=2) == expected


@pytest.mark.parametrize(
    ("changes", "reason"), [({"max_weight": None}, "not shown"), ({"rho": "1e5000"}, "too long")]
)
def test_a_potential_is_checked_before_it_is_cited(changes, reason):
    claim = {"over": "game", "statement": "best_factor <= 1"}
    keys = {"claim": claim, "max_degree": 1, "degrees": []}
    lemmas = [rosenthal(2, **changes)]
    assert reason in recheck({"format": "wcg-proof/2", "lemmas": lemmas, **keys}).reason


def test_the_first_version_of_the_format_has_no_potentials():
    keys = {"claim": {"over": "game", "statement": "W >= 1"}, "max_degree": 1, "degrees": []}
    with pytest.raises(Malformed, match="potential"):
        recheck({"format": "wcg-proof/1", "lemmas": [rosenthal(1)], **keys})


def test_a_strict_goal_stays_strict_for_one_player():
    (local,) = players(goal("sum(i in players: weight(i)^2 - weight(i))", strict=True), "p2")
    assert local.strict


@pytest.mark.parametrize(
    "text", ["sum(e in resources: a(e,0))", "min(i in players: weight(i))", "cost(u,S)"]
)
def test_only_a_sum_over_the_players_has_a_term_for_each(text):
    with pytest.raises(Rejected, match="not linear"):
        players(goal(text), "p2")


def test_a_word_inside_a_sum_over_resources_is_no_coefficient():
    with pytest.raises(Rejected, match="not linear"):
        resources(goal("sum(e in resources: coefficient_sum(u,S,size(users(e,S))))"), 0)


def test_two_unrelated_profiles_need_no_named_player():
    assert len(resources(goal("total(S) - total(T)"), 0)) == 2


UP_TO_LOAD = "sum(e in resources: sum(j in 1..load(users(e,S)): 1)) >= 0"


@pytest.mark.parametrize(
    ("given", "statement", "is_whole"),
    [
        ("W == 1", UP_TO_LOAD, True),
        (f"d == 1 and 2*W <= 2 and {UP_TO_LOAD}", "N >= 1", True),
        (f"{UP_TO_LOAD} and W == 1", "N >= 1", False),
        ("W <= 2", UP_TO_LOAD, False),
        ("W == 1 or d == 1", UP_TO_LOAD, False),
        ("not W <= 1", UP_TO_LOAD, False),
        ("W == 1", UP_TO_LOAD.replace("users(e,S)", "users(e,S) + {1/2}"), False),
        ("W == 1", UP_TO_LOAD.replace("load(users(e,S))", "sum(w in {1/2}: w)"), False),
    ],
)
def test_a_load_is_whole_only_after_the_hypothesis_that_weights_are_1(given, statement, is_whole):
    claim = read_claim({"over": "profile", "given": given, "statement": statement}, "claim")
    with nullcontext() if is_whole else pytest.raises(Rejected, match="whole"):
        assert failures(claim, 1, AXIOMS)


def test_the_users_of_a_resource_in_two_profiles_are_no_more_than_the_other_players():
    (first, *_) = resources(goal("total(S) - cost(u,T)"), 0)
    sizes = [Atom("size", name) for name in first.context.multisets]
    room = Poly.of(Atom("N")) - 1 - sizes[0] - sizes[1] - sizes[2]
    assert len(sizes) == 3 and room in first.context.facts


@pytest.mark.parametrize("load", ["load(users(e,S))", "sum(w in users(e,S): w)"])
def test_a_load_outside_a_range_stays_as_it_is_written(load):
    text = parse(f"sum(e in resources: {load})", VARIABLES, "text", "n")
    assert counted(text) == text


def test_a_share_at_a_variable_degree_needs_a_load_that_is_evidently_not_negative():
    text = "sum(i in players: sum(e in strategy(i,S): latency(e, load(users(e,S)) - 1)))"
    (x,) = polynomial(text).atoms
    others = (("X0", ("S",)),)
    assert Resource(ONE, others, (), ()).share(x)
    with pytest.raises(Rejected, match="at a variable degree"):
        Resource(Poly.of(Atom("j")), others, (), ()).share(x)
