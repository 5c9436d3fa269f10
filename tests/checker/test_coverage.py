"""What an audit tries for declared variables, and what it says of that."""

import pytest

import wcgverify
from tests.support import lone_player, run_cli, saved


def audit(variables, statement, *options):
    return run_cli(
        "audit", "--without-paper", "--variables", variables, "--claim", statement, *options
    )


def tally(*arguments):
    (only,) = audit(*arguments, "--json").json["claims"].values()
    return only


def test_a_value_at_the_edge_of_a_hypothesis_is_tried():
    found = tally("q in reals", "q > 1000*rho", "--over", "move", "--given", "q >= 1000*rho")
    assert found["violation"]["values"] == {"q": "12000/7"}


def test_a_claim_that_holds_says_for_which_values():
    arguments = "n in naturals", "2^n*total(S) >= total(S)", "--over", "profile"
    found = tally(*arguments)
    assert found["status"] == "holds"
    assert found["covered"].startswith("n = 0, 1, …, 8")
    assert "Values tried" in audit(*arguments).out


def test_edges_are_mentioned_only_if_some_were_tried():
    assert "meet" not in tally("x in reals", "0*x < 1")["covered"]
    assert "meet" in tally("x in reals", "x < 100 or x > 99")["covered"]


def test_plain_numbers_are_judged_once_and_leave_a_witness(tmp_path):
    assert tally("n in naturals", "0*n == 0")["checks"] == 64
    assert audit("x in reals", "x^2 >= x", "--out", tmp_path).code == 1
    assert "x = 1/2" in (tmp_path / "audit.html").read_text("utf-8")
    assert run_cli("recheck", tmp_path / "audit-evidence" / "claim.json").code == 0


def test_profiles_are_all_tried_only_in_a_small_game(tmp_path):
    arguments = "P in profiles", "total(P) < 2", "--over", "game"
    small = tally(*arguments, saved(tmp_path / "game.json", lone_player(1, 2)))
    assert small["covered"] == "every profile as P"
    assert small["violation"]["values"] == {"P": [["b"]]}
    assert tally(*arguments)["covered"].startswith("only the run's")


def test_omitted_combinations_are_owned_up_to():
    assert "only the first 243" in tally("p, q, r, s, t, x in reals", "x^2 >= 0")["covered"]


def test_an_undefined_case_is_named_by_its_values():
    result = audit("x in reals", "1/x^2 > 0")
    assert result.code == 2 and '{"x": "0"}' in result.err


@pytest.mark.parametrize(("statement", "status"), [("x^2 >= 0", "holds"), ("x >= 0", "violated")])
def test_the_api_tells_what_was_covered(statement, status):
    game = wcgverify.CongestionGame(**lone_player(1, 2))
    solution = wcgverify.solve(game, algorithm=2, epsilon="1/10")
    claim = wcgverify.Claim(statement, variables=["x in reals"])
    found = wcgverify.audit(solution, [claim]).claims["claim"]
    assert found.status == status and "-1/2, " in found.covered
