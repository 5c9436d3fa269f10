"""Certificates of false claims with a variable degree, each beside a true claim with the same plan.

A small forger fills in the algebra against the kernel as it is. That it gets the true twin accepted
shows that only the kernel's care stops the false one.
"""

import json
import random
from contextlib import suppress
from itertools import combinations, product

import pytest

from tests.kernel.test_forged_proofs import NO_CASE, SHARES, clash, rule
from wcgverify.kernel import Malformed, recheck
from wcgverify.kernel.document import Rejected, require
from wcgverify.kernel.proof import check, failures_above
from wcgverify.kernel.proof.axioms import AXIOMS, SCOPES, Theorem
from wcgverify.kernel.proof.citations import cite
from wcgverify.kernel.proof.failures import failures
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.induction import induction
from wcgverify.kernel.proof.polynomials import ONE, ZERO, Poly
from wcgverify.kernel.syntax import read_claim


def combinations_of(context, tactic):
    """Proofs of 0 > 0: a sum of a few facts, the last perhaps times x, and minus that sum."""
    scales = [ONE, *(Poly.of(x) for x in context.atoms if x == "x")]
    subsets = (facts for size in (1, 2, 3) for facts in combinations(context.facts, size))
    for (*others, last), scale in product(subsets, scales):
        terms = [*([(p, "known")] for p in others), [(last, "known"), (scale, "evident")]]
        rest = -sum(others, last * scale)
        for why in ["evident", *([tactic] if tactic and not others else [])]:
            whole = [*terms, [(rest, why)]]
            for turned in (whole[i:] + whole[:i] for i in range(len(whole))):
                written = [[p.write() for p, _ in term] for term in turned]
                yield rule("products", [why for term in turned for _, why in term], terms=written)


def refutation(context, tactic, done=()):
    for proof in combinations_of(context, tactic):
        with suppress(Rejected):
            check(Goal(context, ZERO, True), proof)
            return proof
    label = next((label for label in context.choices if label not in done), None)
    require(label, "the forger is stuck")
    options = (context.assume(label, option) for option in context.choices[label].options)
    return rule("split", [refutation(x, tactic, (*done, label)) for x in options], choice=label)


def case(start, citations, tactic=None):
    try:
        context = start()
        for citation in citations:
            context = cite(context, citation)
        return {"citations": list(citations), "proof": refutation(context, tactic)}
    except Rejected:
        return {"citations": list(citations), "proof": "evident"}


def use(name, **where):
    return {"cite": name, "where": where}


def by_induction(variable, start, base=(), step=()):
    return {"variable": variable, "start": start, "base": base, "step": step}


def one_case(starts, citations):
    return case(lambda: starts()[0], citations)


def number_proof(theorem, plan, known, close=one_case):
    """A plan is a list of citations, or an induction with a plan for its bases and its step."""
    if not isinstance(plan, dict):
        return close(lambda: failures(theorem.claim, 0, known), plan)
    variable, proofs = plan["variable"], []
    with suppress(Rejected):
        *bases, step = induction(theorem, variable, plan["start"])
        hypothesis = {f"hypothesis-{variable}": theorem._replace(fixed=step.fixed)}
        proofs = [number_proof(base, plan["base"], known, close) for base in bases]
        proofs.append(number_proof(step, plan["step"], known | hypothesis, close))
    return {"induction": variable, "from": plan["start"], "proofs": proofs}


def forge(*parts):
    """Each part is (text, plan, options). The last is the claim, unless it is over `numbers`."""
    if parts[-1][0].startswith("numbers"):
        parts = (*parts, ("game || 1 >= 1", [], {}))
    known, bodies = dict(AXIOMS), []
    for i, (text, plan, options) in enumerate(parts):
        keys = dict(
            zip(("over", "given", "statement"), map(str.strip, text.split("|")), strict=True)
        )
        claim, name = read_claim(keys, "claim", SCOPES), options.get("name", f"L{i}")
        body = {"name": name, "claim": keys}
        if claim.over == "numbers":
            body["proof"] = number_proof(Theorem(claim), plan, known)
        else:
            body |= degrees(claim, plan, dict(known), **options)
        known[name] = Theorem(claim, options.get("bounded", float("inf")))
        bodies.append(body)
    del bodies[-1]["name"]
    return {"format": "wcg-proof/2", "lemmas": bodies[:-1], **bodies[-1]}


def degrees(claim, plan, known, first=0, bounded=0, tactic=None):
    starts = [lambda d=d: failures(claim, d, known)[0] for d in range(1, (first or bounded) + 1)]
    body = {"degrees": [[case(start, plan, tactic)] for start in starts]}
    if bounded:
        return body | {"max_degree": bounded}
    higher = [case(lambda: failures_above(claim, first, known)[0], plan, tactic)]
    return body | {"max_degree": 6, "higher_degrees": higher}


def part(text, plan=(), **options):
    return text, plan, options


def twins(text, plan=(), after=(), **options):
    """`text` has a place <<false;true>>."""
    head, _, rest = text.partition("<<")
    middle, _, tail = rest.partition(">>")
    return [(*after, part(head + x + tail, plan, **options)) for x in middle.split(";")]


def plans(false, true, *after):
    return [(*after, false), (*after, true)]


HN, HM = use("hypothesis-n"), use("hypothesis-M")
ABOVE_ONE = part("numbers | x >= 1 | x^n >= 1", by_induction("n", 0, step=[HN]))
NOT_NEGATIVE = part("numbers || x >= 0")
WHOLE = part("numbers || n >= 0")
NO_ELEMENT = part("numbers || load(M) >= 0")
SMALL_D, SMALL_K = part("game || d <= 2", bounded=2), part("multiset || k <= 2", bounded=2)
PEEL = rule("peel", multiset="M")


def at_resource(proof):
    """For a word of one player: x^0 and x^j, each unused and used."""
    return rule("resources", ["evident"] * 3 + [proof], strict_seat=0)


def citing(citation, proof):
    return rule("cite", [proof], lemma=citation)


TWINS = {
    "0^0 is 1": twins("numbers || 0^<<n;(n+1)>> <= 0"),
    "0^(d-1) is 1 at d = 1": twins("game || 0^<<(d-1);(d+1)>> <= 0"),
    "a power of zero": twins("game || <<(W-1);W>>^d > 0"),
    "a power of a fraction that may be zero": twins("game || (<<(W-1);W>>/N)^d > 0"),
    "an order that may be zero does not unfold": twins("numbers | x <= 0 | x^<<n;(n+1)>> <= x*x^n"),
    "an order that falls does not unfold": twins("numbers | n <= 1 | 0^(1<<-;+>>n) <= 0"),
    "a factorial of -1": twins("numbers || factorial(n<<-1;>>) > 0"),
    "a factorial of d-2": twins("game || factorial(d-<<2;1>>) > 0"),
    "psi of order -1": twins("multiset || psi(k-<<2;1>>,M) >= 0"),
    "psi of nothing at order 0": twins("numbers || psi(n<<;+1>>,{}) <= 0"),
    "psi of something": twins("multiset || psi(k,<<M;{}>>) <= 0"),
    "psi may be zero": twins("multiset || psi(k,M) + <<0;1>> > 0"),
    "psi of a negative element": twins("multiset || psi(k,{b<<-;+>>1}) >= 0"),
    "a root of order 0": twins("numbers || root(x,n<<;+1>>) >= 0"),
    "a root of a negative number": twins("game || root(W-<<2;1>>,d) >= 0"),
    "a root of a positive number": twins("game || root(<<2;0>>,d) <= 0"),
    "a negative base": twins("game || (<<-1;2>>)^d >= 0"),
    "a base of either sign": twins("game || (W-<<2;1>>)^d >= 0"),
    "a negative base among the hypotheses": twins("game | (<<-2;2>>)^d < 0 | 0 > 1"),
    "zero to a negative order": twins("game || <<0;2>>^(-d) >= 0"),
    "zero to an order of either sign": twins("game || 0*0^(d-<<2;1>>) >= 0"),
    "a negative order is no positive one": twins("game || 2^(-d)<<-2^d;*2^d-1>> == 0"),
    "half an order": twins("game || factorial(<<d/2;2*d>>) > 0"),
    "a real order": twins("game || factorial(<<W;N>>) > 0"),
    "a quotient of whole numbers": twins("game || factorial(d<</;*>>N) > 0"),
    "an uncovered statement": twins("game | d <= <<1;0>> | 2^W < 0"),
    "an uncovered hypothesis": twins("game | factorial(<<W;d>>) > 0 | 1 > 0"),
    "bases with one numerator": twins("game || (W/N)^d == (W/<<E;N>>)^d"),
    "a power in a base": twins("game || (W^2)^d == (W<<*2;*W>>)^d"),
    "a power of a power": twins("game || (W^d)^N == <<W^(d^2);(W^d)^N>>"),
    "two elements or their sum": twins("multiset || psi(k,{b,1}) == psi(k,{<<b+1;1,b>>})"),
    "a multiset twice": twins("multiset || psi(k,M2+M) == psi(k,M+<<M+;>>M2)"),
    "a cited negative real": twins("game || W-<<2;1>> >= 0", [use("L0", x="W-2")], [NOT_NEGATIVE]),
    "a cited negative whole": twins("game || d-<<2;1>> >= 0", [use("L0", n="d-2")], [WHOLE]),
    "a cited negative element": twins(
        "game || W-<<2;1>> >= 0", [use("L0", M="{W-2}")], [NO_ELEMENT]
    ),
    "a cited negative b": twins(
        "game || W-<<2;1>> >= 0", [use("L0", b="W-2")], [part("numbers || b >= 0")]
    ),
    "a cited k of zero": twins(
        "game || d-<<2;1>> >= 0", [use("L0", k="d-1")], [part("multiset || k >= 1")]
    ),
    "a cited undefined term": plans(
        part("game || W > 1", [use("L0", x="W", n="0*d/(W-1)")]),
        part("game || W^d >= 1", [use("L0", x="W", n="d")]),
        ABOVE_ONE,
    ),
    "a cited undefined base": plans(
        part("game || W > 1", [use("L0", x="1+1/(W-1)", n="d")]),
        part("game || (1+1/W)^d >= 1", [use("L0", x="1+1/W", n="d")]),
        ABOVE_ONE,
    ),
    "a cited negative order": plans(
        part("game || 1/2^d >= 1", [use("L0", x="2", n="-d")]),
        part("game || 2^d >= 1", [use("L0", x="2", n="d")]),
        ABOVE_ONE,
    ),
    "a cited order that is not whole": plans(
        part("game || eps^2 >= eps", [use("L0", n="eps")]),
        part("game || d^2 >= d", [use("L0", n="d")]),
        part("numbers || n^2 >= n", by_induction("n", 0)),
    ),
    "a cited hypothesis that fails": plans(
        part("game || eps^d >= 1", [use("L0", x="eps", n="d")]),
        part("game || W^d >= 1", [use("L0", x="W", n="d")]),
        ABOVE_ONE,
    ),
    "a bounded lemma at a variable d": plans(
        part("game || d <= 2", [use("L0")]), part("game || d <= 2", [use("L0")], bounded=2), SMALL_D
    ),
    "a bounded lemma at a variable k": plans(
        part("multiset || k <= 2", [use("L0")]), part("game || 1 > 0", [use("L0", k="2")]), SMALL_K
    ),
    "a bounded lemma at a sum": plans(
        part("numbers || 0 > 1", [use("L0", k="2+1")]),
        part("numbers || 1 > 0", [use("L0", k="2")]),
        SMALL_K,
    ),
    "a bounded lemma above its range": plans(
        part("numbers || 0 > 1", [use("L0", k="3")]),
        part("numbers || 1 > 0", [use("L0", k="1")]),
        SMALL_K,
    ),
    "a game among numbers": plans(
        part("numbers || 0 > 1", [use("L0")]),
        part("game || d >= 1", [use("L0")]),
        part("game || d >= 1"),
    ),
    "the first higher degree": twins("game || d > <<3;2>> or d < 3", first=2),
    "max_degree skips no degree": twins("game || d >= <<7;1>>"),
    "a degree taken singly": twins("game || d >= <<2;1>>", first=1),
    "higher degrees have no end": twins("game || <<1000-d;d>> >= 0", first=2),
    "a false base": twins("numbers || n >= <<1;0>>", by_induction("n", 0, step=[HN])),
    "a false first base": twins("numbers || n >= <<1;0>>", by_induction("n", 2, step=[HN])),
    "a false last base": twins("numbers || n != <<2;-1>>", by_induction("n", 2, step=[HN])),
    "a false first step": twins("numbers || n != <<3;-1>>", by_induction("n", 2, step=[HN])),
    "a start below zero": plans(
        part("numbers || n >= 1", by_induction("n", -1)),
        part("numbers || n >= 0", by_induction("n", 0)),
    ),
    "a step from its own conclusion": plans(
        part("numbers || n <= 0", by_induction("n", 0, step=[use("hypothesis-n", n="n+1")])),
        ABOVE_ONE,
    ),
    "a hypothesis at another variable": plans(
        part(
            "numbers || n*m <= 0", by_induction("n", 0, step=[use("hypothesis-n", n="m", m="n+1")])
        ),
        part(
            "numbers | x >= 1 | x^n >= 1", by_induction("n", 0, step=[use("hypothesis-n", n="n")])
        ),
    ),
    "a hypothesis in the base": plans(
        part("numbers || 0 > 1", by_induction("n", 0, [HN], [HN])), ABOVE_ONE
    ),
    "a hypothesis after its lemma": plans(
        part("numbers || x^n >= 1", [HN]),
        part("numbers | x >= 1 | x^n >= 1", [use("L0")]),
        ABOVE_ONE,
    ),
    "a lemma that cites itself": plans(part("numbers || 0 > 1", [use("L0")]), ABOVE_ONE),
    "a lemma named like a hypothesis": twins(
        "numbers | x >= 1 | x^n >= <<2;1>>",
        by_induction("n", 0, [HN], [HN]),
        [part(*ABOVE_ONE[:2], name="hypothesis-n")],
    ),
    "hypotheses that skip the base": twins(
        "numbers | n >= 1 | n >= <<2;1>>", by_induction("n", 0, step=[HN])
    ),
    "hypotheses move with the variable": twins(
        "numbers | n == 1 | n <= <<0;1>>", by_induction("n", 0, step=[HN])
    ),
    "an induction on a real": plans(
        part("numbers || x^2 >= x", by_induction("x", "z")),
        part("numbers || n^2 >= n", by_induction("n", 0)),
    ),
    "a second induction on n": plans(
        part("numbers || n <= 1", by_induction("n", 0, step=by_induction("n", 0, step=[HN]))),
        part("numbers || n >= 0", by_induction("n", 0, step=by_induction("m", 0, step=[HN]))),
    ),
    "an inner hypothesis at a later outer value": plans(
        *(
            part(
                text,
                by_induction("n", 0, step=by_induction("m", 0, step=[use("hypothesis-m", n=n)])),
            )
            for text, n in [("numbers || n*m <= 0", "2*n+1"), ("numbers || n*m >= 0", "n")]
        )
    ),
    "an outer hypothesis frees the inner variable only": plans(
        *(
            part(
                text,
                by_induction("n", 0, step=by_induction("m", 0, step=[use("hypothesis-n", **x)])),
            )
            for text, x in [
                ("numbers || n*m <= 0", {"n": "n+1", "m": "m+1"}),
                ("numbers || n*m >= 0", {"m": "m+1"}),
            ]
        )
    ),
    "a larger multiset": plans(
        part(
            "numbers || load(M) <= 0", by_induction("M", "z", step=[use("hypothesis-M", M="M+{z}")])
        ),
        part("numbers || load(M) >= 0", by_induction("M", "z", step=[HM])),
    ),
    "an element that is taken": plans(
        part("numbers || load(M) <= z*size(M)", by_induction("M", "z", step=[HM])),
        part("numbers || load(M) + z >= 0", by_induction("M", "y", step=[HM])),
    ),
    "an element that the hypotheses bound": plans(
        part("numbers | z <= 0 | load(M) <= 0", by_induction("M", "z", step=[HM])),
        part("numbers | z <= 0 | load(M) >= z", by_induction("M", "y", step=[HM])),
    ),
    **{
        f"the element {element}": plans(
            part(f"numbers || {statement}", by_induction("M", element, step=[HM])),
            part("numbers || load(M) >= 0", by_induction("M", "b", step=[HM])),
        )
        for element, statement in [
            ("0", "load(M) <= 0"),
            ("", "size(M) <= 0"),
            ("z+1", "load(M) >= size(M)"),
        ]
    },
    **{
        f"{tactic['rule']} beside psi": twins(
            "multiset || <<load(M)-psi(k,M);load(M)+psi(k,M)>> >= 0", tactic=tactic
        )
        for tactic in (
            PEEL,
            rule("induction", multiset="M"),
            rule("symmetric-basis", multiset="M", shift={}),
        )
    },
    "induction beside a power of the load": twins(
        "multiset || load(M)<<-;+>>load(M)^k >= 0", tactic=rule("induction", multiset="M")
    ),
    "the order 0 has a share": twins(
        "profile || 2*coefficient_sum(u,S,<<1;0>>) >= coefficient_sum(u,S,0)", tactic=SHARES
    ),
    "the order j has a share": twins(
        "profile || coefficient_sum(u,S,0) >= <<2;1>>*coefficient_sum(u,S,1)", tactic=SHARES
    ),
    "j may be 1": twins(
        "profile || 2*coefficient_sum(u,S,<<2;0>>) >= coefficient_sum(u,S,1)", tactic=SHARES
    ),
    "j may be 2": plans(
        part("profile || coefficient_sum(u,S,2) <= 0", tactic=SHARES),
        part("profile || coefficient_sum(u,S,2) <= 0", tactic=SHARES, bounded=1),
    ),
    "a sum from a variable order": twins(
        "profile || coefficient_sum(u,S,N<<;+1>>) <= 0", tactic=SHARES, bounded=1
    ),
    "j may be d": twins("profile || total(S) <= <<d;(d+1)>>*phi(S)", tactic=SHARES),
    "j before a resource": plans(
        part("game || 0 > 1", [use("L0", n="-j")]), part("game || 1 > 0", [use("L0", n="d")]), WHOLE
    ),
    "the others may be nobody": plans(
        *(
            part(
                f"profile || {text}",
                tactic=at_resource(citing(use("some-elements", M="X0", k="j"), "evident")),
            )
            for text in ("cost(u,S) >= 2*coefficient_sum(u,S,1)", "cost(u,S) >= 0")
        )
    ),
    "a strict share at j": twins("profile || <<hcost(u,S) - ;>>cost(u,S) > 0", tactic=SHARES),
}


@pytest.mark.parametrize("name", TWINS)
def test_the_false_twin_is_rejected_and_the_true_one_accepted(name):
    false, true = (recheck(forge(*parts)) for parts in TWINS[name])
    assert not false
    assert len(TWINS[name][0]) == 1 or "the lemma 'L0'" not in false.reason
    assert true, true.reason


def sound():
    return forge(ABOVE_ONE, part("game || W^d >= 1", [use("L0", x="W", n="d")], first=1))


def changed(document, path, value):
    """A copy with another value at the path, or without that key if the value is `...`."""
    place = copy = json.loads(json.dumps(document))
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    if value is ...:
        del place[path[-1]]
    return copy


INDUCTION = ("lemmas", 0, "proof")


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (("format",), "wcg-proof/1", "unknown key 'higher_degrees'"),
        (("format",), "wcg-proof/4", "newer"),
        (("claim", "over"), "reals", "unknown scope"),
        (("higher_degrees",), None, "expected a list"),
        (("lemmas", 0, "name"), "total", "is taken"),
        (("lemmas", 0, "claim", "over"), "game", "unknown scope"),
        (("lemmas", 0, "claim", "statement"), "d >= 1", "unexpected 'd'"),
        (("lemmas", 0, "degrees"), [], "unknown key"),
        ((*INDUCTION, "from"), "1/2", "whole number"),
        ((*INDUCTION, "induction"), ["n"], "expected a string"),
        ((*INDUCTION, "proofs"), "evident", "expected a list"),
    ],
)
def test_a_malformed_second_version(path, value, message):
    with pytest.raises(Malformed, match=message):
        recheck(changed(sound(), path, value))


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        (("higher_degrees",), [], "do not match"),
        (("higher_degrees",), ..., "1 proofs for 6 degrees"),
        ((*INDUCTION, "from"), 10**4, "out of range"),
        ((*INDUCTION, "from"), -1, "out of range"),
        ((*INDUCTION, "proofs", 1), ..., "each base and the step"),
        (("claim", "statement"), "(((1/W)^1000)^1000)^1000 > 0", "more work"),
        (("claim", "statement"), "log(" * 18 + "W" + ")" * 18 + " > 0", "too long"),
    ],
    ids=range(7),
)
def test_an_incomplete_or_huge_proof_is_rejected(path, value, reason):
    judgement = recheck(changed(sound(), path, value))
    assert not judgement and reason in judgement.reason


def test_the_first_version_has_no_lemma_over_numbers():
    bounded = forge(ABOVE_ONE, part("game || 1 > 0", bounded=1))
    assert recheck(bounded)
    with pytest.raises(Malformed, match="unknown key 'proof'"):
        recheck(bounded | {"format": "wcg-proof/1"})


def paths(value, path=()):
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    return [x for key in keys for x in [(*path, key), *paths(value[key], (*path, key))]]


def test_no_damage_gets_a_false_claim_accepted_or_raises_anything_else():
    rng, document = random.Random(0), sound()
    document["claim"]["statement"] = "W^d >= 1 and d <= 6"
    junk = [
        ...,
        None,
        True,
        -1,
        0,
        1.5,
        "",
        "n",
        "M",
        "j",
        "known",
        "evident",
        [],
        [[]],
        {},
        NO_CASE,
    ]
    for path in rng.sample(paths(document), 40):
        for value in rng.sample(junk, 3):
            with suppress(Malformed):
                judgement = recheck(changed(document, path, value))
                assert not judgement, (path, value)


def every_degree(over, statement, proof):
    claim, higher = {"over": over, "statement": statement}, [{"citations": [], "proof": proof}]
    head = {"format": "wcg-proof/2", "lemmas": [], "claim": claim}
    return head | {"max_degree": 6, "degrees": [], "higher_degrees": higher}


AGAIN = rule("contradiction", [clash("cost(u,S)", "evident", SHARES)])


@pytest.mark.parametrize(
    ("over", "statement", "proof", "reason"),
    [
        ("game", "W^(d+1e9) > 0", "evident", "nested too deeply"),
        ("game", "(((1/W)^1000)^1000)^1000 > 0", "evident", "more work"),
        (
            "profile",
            "cost(u,S) <= 0",
            clash("cost(u,S)", why_not=rule("resources", [AGAIN] * 4, strict_seat=0)),
            "already",
        ),
    ],
    ids=range(3),
)
def test_what_no_rule_covers_is_rejected(over, statement, proof, reason):
    judgement = recheck(every_degree(over, statement, proof))
    assert not judgement and reason in judgement.reason


@pytest.mark.parametrize(
    ("statement", "reason"),
    [("2^W >= 0", "variable exponent"), ("size({log(2)}) >= 1", "may be irrational")],
)
def test_a_word_without_a_rule_is_no_atom(statement, reason):
    assert reason in recheck(forge(part(f"game || {statement}", bounded=1))).reason


def test_no_variable_is_inducted_on_twice():
    plan = by_induction("n", 0, step=by_induction("n", 0))
    assert "a second induction" in recheck(forge(part("numbers || n >= 0", plan))).reason


def test_an_order_without_a_constant_term_stays_in_the_name_of_its_atom():
    assert recheck(every_degree("game", "W^d > 0", clash("power(W,d)", "evident")))
