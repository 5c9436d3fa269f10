"""Sums, quantifiers and definitions mean the same in the engine and in the kernel."""

import pickle
from itertools import islice

import pytest
from gmpy2 import mpq
from hypothesis import given, settings

from tests.support import ROOT, game_documents
from wcgverify.claims.case import Setting
from wcgverify.claims.cases import cases_in
from wcgverify.claims.claim import Claim
from wcgverify.claims.definitions import formulas
from wcgverify.claims.evaluate import judge
from wcgverify.claims.reals import PastLimit, Undefined
from wcgverify.claims.vocabulary import WORDS
from wcgverify.formats.game_file import game_from
from wcgverify.formats.witness_file import case_document, claim_document
from wcgverify.kernel import Malformed, _claim_text, reference
from wcgverify.kernel.definitions import LIBRARY
from wcgverify.kernel.syntax import read_claim
from wcgverify.model.errors import InputError

GAME = {
    "resources": {"x": [1, 2], "y": [0, 0, 3], "free": [0]},
    "players": [
        {"weight": 1, "strategies": [["x", "free"], ["y"]]},
        {"weight": 2, "strategies": [["x"], ["y"]]},
    ],
}
*_, CASE, _, _, _ = cases_in(Claim("d > 0", over="pair"), Setting(game_from(GAME)), mpq(1, 2))
"""Both players are on y in S, and on x in T."""


def in_kernel(claim, case=CASE):
    return reference.evaluate({"claim": claim_document(claim), **case_document(claim, case)})


@pytest.mark.parametrize(
    "texts",
    [
        ["sum(j in 1..4: j) == 10 and sum(j in 3..2: j) == 0 == sum(j in -d..d: j)"],
        ["sum(j in 1..2: sum(j in j..3: j)) == 11 and sum(x in {2, 2, .5}: x) == 4.5"],
        ["sum(e in resources: 1) == 2 and sum(e in strategy(u,T): 1) == 1 and singleton"],
        ["sum(R in profiles: 1) == profiles == 4 and sum(j in profiles..4: j) == 4"],
        ["sum(e in resources: a(e,1) + 10*a(e,2) + a(e,1e9)) == 32"],
        ["min(e in resources: latency(e,-2)) == -3 and max(e in resources: latency(e,2)) == 12"],
        ["max(e in resources: load(users(e,S))) == 3"],
        ["min(e in resources: size(users(e,S))) == 0"],
        ["cost(u, switch(S,u,T)) == 3 and deviation(S,T) == 13"],
        ["all(i in players: any(j in players: i != j)) and not any(i in players: weight(i) > 2)"],
        ["all(e in strategy(u,S): all(f in strategy(u,T): e != f))"],
        ["all(j in 1..0: j > 5) and not any(j in 1..0: j < 5)"],
        ["floor(-1/2) == -1 and ceil(-1/2) == 0 and floor(3) == ceil(3) == abs(-3) == sqrt(9)"],
        ["floor(sqrt(200)) == 14 and ceil(-sqrt(200)) == -14 and floor(log(3)) == 1"],
        ["floor(sqrt(2)^2) == 2 == ceil(log(4)/log(2)) and abs(-sqrt(2)) == sqrt(2)"],
        ["sum(j in 1..2: sqrt(2*j^2)) == 3*sqrt(2) and min(j in 2..3: sqrt(j)) == sqrt(2)"],
        ["(d < 0 implies 1/(d-d) > 0) and not (d > 0 implies d < 0)"],
        ["d < 0 implies d < 0 implies d < 0"],
        ["not (d > 0 or d < 0 implies d < 0)"],
        ["golden^2 == golden + 1", "golden = (1 + sqrt(5))/2"],
        ["sum(j in 1..3: f(j)) == 18", "f(x) = sum(j in 0..2: x)"],
        ["f(f(2)) == 6", "f(x) = sum(j in 1..x: j)"],
        ["g(T) == total(S) != total(T)", "f = total(S)", "g(S) = f"],
        ["all(S in profiles: f == 81)", "f = total(S)"],
        ["f(T,S) == total(T) - total(S)", "f(S,T) = total(S) - total(T)"],
        ["size(both({1},{2})) == both(1,1)", "both(x,y) = x + y"],
        ["holds(nash(T) or d > 0)", "nash(S) = factor(S) == 1", "holds(p) = p"],
        ["cost(me, back(S)) == cost(u,T)", "me = u", "back(R) = T"],
        ["Φ(2) == 4", "Φ(λ) = λ^2"],
    ],
    ids=lambda texts: texts[0][:40],
)  # fmt: skip
def test_a_statement_is_true_and_its_negation_false(texts):
    for text, is_true in (texts[0], True), (f"not ({texts[0]})", False):
        claim = Claim(text, over="pair", define=texts[1:])
        assert judge(claim, CASE).status == ("holds" if is_true else "violated")
        assert in_kernel(claim) is is_true


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("min(j in 1..d-2: j) > 0", Undefined),
        ("sum(j in 1..d/4: j) > 0", Undefined),
        ("sum(e in resources: a(e,-d) + 1) > 0", Undefined),
        ("sum(e in resources: a(e,d/(d+1)) + 1) > 0", Undefined),
        ("any(j in 0..1: 1/(1-j) > 0)", Undefined),
        ("sum(j in 1..1e30*d: j) > 0", PastLimit),
        ("sum(i in 1..600*d: sum(j in 1..600*d: i*j)) > 0", PastLimit),
    ],
)
def test_some_terms_have_no_value(text, error):
    claim = Claim(text, over="pair")
    with pytest.raises(error):
        judge(claim, CASE)
    assert in_kernel(claim) is None


DOUBLING = ["f0(x) = x + x", *(f"f{n + 1}(x) = f{n}(f{n}(x))" for n in range(30))]
HIDDEN_WORK = ["first(x,y) = x", "f0(x) = x"]
HIDDEN_WORK += [f"f{n + 1}(x) = first(f{n}(x+1), f{n}(x+2))" for n in range(30)]


@pytest.mark.parametrize(
    ("text", "define", "message"),
    [
        ("f(1) > 0", ["f(x) = f(x-1)"], "definition 1, column 8: 'f' is recursive"),
        ("f > 0", ["f = g", "g = f"], "definition 1, column 5: unknown word 'g'; a definition"),
        ("f > 0", ["f = 1", "f = 2"], "definition 2, column 1: 'f' is defined twice"),
        ("f(1,1) > 0", ["f(x,x) = x"], "definition 1, column 5: 'x' is repeated"),
        ("f(S) > 0", ["f(x) = total(x) + x"], "column 19: expected a number, found a profile"),
        ("f(u) > 0", ["f(x) = total(x)"], "statement, column 3: expected a profile, found a pl"),
        ("f(u,u) > 0", ["f(x,y) = x + y"], "column 1: in 'f', definition 1, column 10: expected"),
        ("f(1,2) > 0", ["f(x) = x + 1"], r"'f' takes \(anything\)"),
        ("rho > 0", ["rho = 2"], "definition 1, column 1: the name 'rho' hides a word"),
        ("abs > 0", ["abs = 2"], "hides a word"),
        ("eps > 0", ["eps = 2"], "hides a word"),
        ("f(1) > 0", ["f(d) = d"], "definition 1, column 3: the name 'd' hides a word"),
        ("sum(N in 1..2: N) > 0", [], "statement, column 5: the name 'N' hides a word"),
        ("sum(f in 1..2: 1) > f", ["f = 1"], "hides a word"),
        ("sum(2 in 1..2: 1) > 0", [], "column 5: expected one name"),
        ("f > 0", ["f == 1"], "definition 1, column 3: a definition reads NAME ="),
        ("f > 0", ["f() = 1"], "a definition reads"),
        ("f > 0", [""], "a definition reads"),
        ("f > 0", ["f = "], "found the end of the text"),
        ("f > 0", ["f = T"], "column 5: 'T' has no meaning over profile"),
        ("sum(j in 1..2: j) > j", [], "column 21: unknown word 'j'"),
        ("sum(j in d: j) > 0", [], "column 10: expected a domain"),
        ("sum(j in 1..u: j) > 0", [], "column 13: expected a number, found a player"),
        ("sum(j in 1..2, j) > 0", [], "expected ':' after the domain"),
        ("sum(j in 1..2: j > 0) > 0", [], "expected a number, found a truth"),
        ("all(j in 1..2: j)", [], "expected a comparison"),
        ("sum(i in players: i) > 0", [], "expected a number, found a player"),
        ("all(e in resources: e < e)", [], "expected a number, found a resource"),
        ("size(players) > 0", [], "'players' is a domain"),
        ("f(players) > 0", ["f(x) = 1"], "'players' is a domain"),
        ("d > 0 implies d", [], "expected a comparison"),
        ("sum(d) > 0", [], r"write sum\(x in DOMAIN"),
        ("".join(["sum(j in 1..d: "] * 11) + "1" + ")" * 11 + " > 0", [], "limit of 10 levels"),
        ("f30(d) > 0", DOUBLING, "expand past the limit"),
        ("f30(d) > 0", HIDDEN_WORK, "expand past the limit"),
        ("f150 > 0", ["f0 = 1", *(f"f{n + 1} = f{n}" for n in range(150))], "nest"),
        ("f0 > 0", [f"f{n} = 1" for n in range(201)], "more than 200 definitions"),
        ("f > 0", ["f = 1" + " " * 10_000], "longer than"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_bad_input_is_refused_with_its_place_and_by_the_kernel(text, define, message):
    with pytest.raises(InputError, match=message):
        Claim(text, over="profile", define=define)
    with pytest.raises(Malformed):
        read_claim({"over": "profile", "statement": text, "define": define}, "claim")


@pytest.mark.parametrize(
    ("text", "define", "message"),
    [
        ("min(j in 1..0: j*d) > 0", [], "column 1: min over an empty domain"),
        ("max(x in {}: x) > 0", [], "column 1: max over an empty domain"),
        ("sum(i in 1..9999: sum(j in 1..9999: d)) > 0", [], "limit of 1,000,000 terms"),
        ("f(0) > d", ["f(x) = 1/x"], "division by zero"),
        ("d > 0", ["unused(S) = total(S) + S"], "expected a number, found a profile"),
        ("d > 0", "f = 1", "expected a list of texts"),
    ],
)
def test_what_can_be_seen_in_the_text_is_refused_at_once(text, define, message):
    with pytest.raises(InputError, match=message):
        Claim(text, over="game", define=define)


@pytest.mark.parametrize(
    ("text", "define", "message"),
    [
        ("log(j in 1..2: j) > 0", [], "unexpected 'j'"),
        ("sum[j in 1..2: j) > 0", [], r"expected '\('"),
        ("sum(j in 1..2 j) > 0", [], "expected ':'"),
        ("0 < sum(j in 1..2: j", [], r"expected '\)'"),
        ("sum(j in 1..2: j > 0)", [], "the body of sum is of the wrong sort"),
        ("sum(S in profiles + 1: 1) > 0", [], "expected a domain"),
        ("f+" * 30 + "f > 0", ["f = 1" + " " * 9_000], "expand past the limit"),
        ("f(f(f(f(f(1))))) > 0", ["f(x) = " + "+".join("x" * 12)], "expand past the limit"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_the_kernel_names_the_cause(text, define, message):
    with pytest.raises(Malformed, match=message):
        read_claim({"over": "game", "statement": text, "define": define}, "claim")


def test_a_claim_keeps_the_definitions_that_it_uses():
    claim = Claim("h > 0", over="game", define=["f = 1", "g = 2", "h = sqrt(f)"])
    assert claim.define == ("f = 1", "h = sqrt(f)")
    assert claim != Claim("h > 0", over="game", define=["f = 2", "h = sqrt(f)"])
    copy = pickle.loads(pickle.dumps(claim))
    assert copy == claim and [x.name for x in copy.definitions] == ["sqrt", "f", "h"]


def own_copy(found):
    """That the word equals its line of words.txt, under another name."""
    samples = {"u": "v", "S": "S", "e": "e", "x": "W/3", "n": "1", "M": "users(e,S) + {W}"}
    arguments = ",".join(samples[parameter.label] for parameter in found.head.args)
    call = found.name + f"({arguments})" * bool(arguments)
    same = f"{call} == my_{call}"
    if found.body.kind == "truth":
        same = f"({call} implies my_{call}) and (my_{call} implies {call})"
    text = f"all(e in resources: {same})"
    return Claim(text, over="profile", define=[f"my_{found.source.text}"])


FAST = [own_copy(found) for name, found in formulas().items() if name in WORDS]


@settings(max_examples=15)
@given(game_documents(max_players=3))
def test_every_fast_word_equals_its_definition(document):
    setting = Setting(game_from({**document, "degree": 4, "max_weight": 6}))
    for claim in FAST:
        *_, case = islice(cases_in(claim, setting, mpq(1, 2)), 11)
        assert judge(claim, case).status == "holds", claim.statement
        assert in_kernel(claim, case) is True, claim.statement


def test_the_manual_prints_every_formula():
    manual = (ROOT / "docs" / "claim-language.md").read_text("utf-8").splitlines()
    assert [line for line in LIBRARY if line not in manual] == []


@pytest.mark.parametrize(
    ("define", "ending"),
    [(["c = 1"], "W >= c, where c = 1"), (["z = 1"], "W >= c"), ([], "W >= c"), (7, "W >= c")],
)
def test_a_judgement_spells_out_the_definitions_that_it_uses(define, ending):
    claim = {"over": "game", "statement": "W >= c", "define": define}
    assert _claim_text(claim).endswith(ending)
