"""The search for values of declared variables, and their shrinking."""

import pytest
from gmpy2 import mpq

from tests.support import run_cli
from wcgverify import kernel
from wcgverify.claims.case import Case
from wcgverify.claims.claim import Claim
from wcgverify.claims.edges import around_edges
from wcgverify.claims.evaluate import judge
from wcgverify.formats.witness_file import values_document, witness_document
from wcgverify.model.errors import InputError
from wcgverify.search.hunt import hunt
from wcgverify.search.shrinking.shrinker import Shrinker, same_violation

FIVE_THIRDS = "y*(x+1) <= 5/3*y^2 + x^2/3"


def refuting_values(claim, cases=500_000, **options):
    witness = hunt(claim, cases=cases, **options).witness
    assert witness and kernel.recheck(witness_document(witness))
    return values_document(claim, witness.case)


def case_at(claim, **values):
    return Case(values={variable: mpq(values[variable.name]) for variable in claim.declared})


@pytest.mark.parametrize(
    ("variables", "given", "statement", "expected"),
    [
        ("x in reals", "", "x^2 > 0", {"x": "0"}),
        ("x in reals", "", "abs(x) == x", {"x": "-1"}),
        ("x, y in reals", "x >= 0 and y >= 0", FIVE_THIRDS, {"x": "0", "y": "1/2"}),
        ("x in reals", "", "(x-70)*(x-71) >= 0", {"x": "141/2"}),
        ("x in reals", "", "(7*x - 22)^2 >= 10^(-30)", {"x": "22/7"}),
        ("x, y in reals", "3*x + 5*y == 1 and y == 2*x", "x > 1", {"x": "1/13", "y": "2/13"}),
        ("n in naturals", "", "n < 123456789", {"n": "123456789"}),
        ("n in naturals", "", "1.01^n <= 1000", {"n": "695"}),
        ("n in naturals", "", "factorial(n) >= (n/2.7)^n", {"n": "612"}),
        ("Q in multisets", "", "size(Q) < 3", {"Q": ["1", "1", "1"]}),
    ],
    ids=["zero", "negative", "fraction", "between", "dip", "pinned", "huge", "order", "far", "set"],
)
def test_the_plainest_counterexample_is_found(variables, given, statement, expected):
    assert refuting_values(Claim(statement, given=given, variables=[variables])) == expected


def test_a_number_beyond_floats_is_reached():
    claim = Claim("log(x) <= 1000 + log(log(x))", given="x >= 3", variables=["x in reals"])
    assert mpq(refuting_values(claim, engine="sampling")["x"]) > 10**400


def test_a_dip_beside_a_tie_is_seen_though_floats_cannot():
    claim = Claim("(x-1)^2*((x-1)^2 - 10^(-40)) >= 0", variables=["x in reals"])
    assert 0 < abs(mpq(refuting_values(claim, engine="sampling")["x"]) - 1) < mpq(1, 10**20)


@pytest.mark.parametrize("engine", ["sampling", "guided", "exhaustive", "hypothesis"])
def test_each_engine_keeps_to_the_domain(engine):
    whole = Claim(FIVE_THIRDS, variables=["x, y in naturals"])
    assert hunt(whole, cases=300, engine=engine).status != "refuted"
    assert refuting_values(Claim(FIVE_THIRDS, variables=["x, y in reals"]), engine=engine)


@pytest.mark.parametrize("over", ["numbers", "multiset"])
def test_the_structural_engine_needs_a_game(over):
    with pytest.raises(InputError, match=f"the scope {over} has none"):
        hunt(Claim("x < 5", over=over, variables=["x in reals"]), cases=5, engine="structural")


@pytest.mark.parametrize(
    ("over", "variables", "given", "statement"),
    [
        ("move", "q in reals", "q >= 1 and cost(u,S) == q*cost(u,T)", "q < 7"),
        ("move", "i in players", "", "cost(i,T) <= 2*cost(i,S) or i == u"),
        ("profile", "P in profiles", "factor(S) == 1", "total(S) <= total(P)"),
        ("profile", "e in resources", "", "size(users(e,S)) >= 1"),
        ("multiset", "t in reals", "t > 0", "psi(k,M+{t*b}) >= psi(k,M+{b})"),
    ],
)
def test_variables_are_hunted_with_those_of_a_scope(over, variables, given, statement):
    claim = Claim(statement, over=over, given=given, variables=[variables])
    assert list(refuting_values(claim, shrinks=False)) == variables.split()[:1]


def test_an_undefined_value_is_no_counterexample():
    result = hunt(Claim("1/(x-3)^2 > 0", variables=["x in reals"]), cases=500)
    assert result.status == "undefined"
    assert list(result.undefined.case.values.values()) == [3]


def test_the_exhaustive_engine_names_its_values():
    declared = "--variables", "x, y in naturals"
    result = run_cli("hunt", *declared, "--claim", FIVE_THIRDS, "--engine", "exhaustive")
    assert "The scope: x in {0, 1, …, 63}; y in {0, 1, …, 63}." in " ".join(result.out.split())


def test_a_smaller_natural_is_not_bought_with_a_long_real():
    claim = Claim("n*r < 10", given="r < 1", variables=["r in reals", "n in naturals"])
    case = case_at(claim, r="987654321/1000000000", n=4321)
    shrunk = Shrinker(claim, case, same_violation(judge(claim, case)), float("inf")).run()
    values = values_document(claim, shrunk.accepted_case())
    assert len(values["r"]) <= 3 and int(values["n"]) <= 20


def test_edges_are_approached_from_both_sides():
    claim = Claim("x > 0", given="7*x >= 3", variables=["x in reals"])
    sizes = {x for case in around_edges(claim, case_at(claim, x=1)) for x in case.values.values()}
    assert {0, mpq(3, 7)} <= sizes
    assert any(0 < mpq(3, 7) - x < mpq(1, 100) for x in sizes)
    assert any(0 < x - mpq(3, 7) < mpq(1, 100) for x in sizes)
