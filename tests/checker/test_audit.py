from collections import Counter
from dataclasses import replace
from itertools import product

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.random_games import random_game
from tests.support import EPSILONS, commuters, game_documents, lone_player, run_of
from wcgverify.checker.audit import audit_run
from wcgverify.checker.promises import decays, step_bounds
from wcgverify.claims.case import Case, Setting
from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge
from wcgverify.claims.reals import Undefined
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.model.state import State

PAPER = load_catalogue()


def tally_of(run, statement, over, given=""):
    catalogue = Catalogue().with_claim(Claim(statement, over=over, given=given))
    return audit_run(run, catalogue).tallies["claim"]


def sides(tally):
    return tally.violation.comparison.left, tally.violation.comparison.right


def test_the_missing_rho_is_a_known_erratum():
    audit = audit_run(run_of(lone_player("x", "1", weight=2), 2, "3/10"), PAPER)
    assert sides(audit.tallies["eq-2.7"]) == (1, mpq(4, 3))
    assert audit.tallies["eq-3.10-outer"].is_known_erratum
    assert audit.tallies["eq-2.7-repaired"].status == "holds"
    assert audit.passes(strict=False) and not audit.passes(strict=True)


def test_the_stray_hat():
    tallies = audit_run(run_of(lone_player("2x^4", "1"), 2, "1/4"), PAPER).tallies
    assert sides(tallies["lemma-9-second"]) == (mpq(4, 7), mpq(3, 5))
    assert sides(tallies["lemma-9-outer"]) == (mpq(2, 5), mpq(3, 5))


def test_a_logarithm_of_one_is_exactly_zero():
    tallies = audit_run(run_of(lone_player("1", "1/4"), 1, "1/2"), PAPER).tallies
    assert sides(tallies["theorem-4"]) == (1, 0)


@settings(max_examples=30)
@given(game_documents(), st.sampled_from([1, 2]), EPSILONS)
def test_no_true_claim_is_violated_or_left_open(document, algorithm, epsilon):
    audit = audit_run(run_of(document, algorithm, epsilon), PAPER)
    assert audit.passes(strict=False)
    assert not any(tally.undecided for tally in audit.tallies.values())


def test_unmet_hypotheses_never_count_as_holding():
    tallies = audit_run(run_of(random_game(20), 1), PAPER).tallies
    for name in "lemma-6", "lemma-8-second", "linear-games-coincide":
        assert (tallies[name].status, tallies[name].checks) == ("not-applicable", 0)
    assert tally_of(run_of(lone_player(1, 2), 1), "1 > 0", "step1").status == "not-applicable"


@pytest.mark.parametrize(
    ("over", "given", "statement"),
    [
        ("move", "", "cost(u,S) - cost(u,T) >= eps*cost(v,S)"),
        ("move", "", "0 < 2*cost(v,S) <= cost(u,S) + 3"),
        ("move", "v != u", "cost(v,T) <= 2*cost(v,S)*weight(u)"),
        ("move", "cost(v,S) > best_cost(v,S)", "cost(u,S) >= cost(v,S) - best_cost(v,S)/weight(v)"),
        ("move", "", "(cost(v,S) - cost(u,T))^2 >= 1"),
        ("move", "", "cost(v,S) != 3"),
        ("move", "", "cost(v,S) < 4 or cost(v,S) > 9"),
        ("move", "", "cost(u,S)/cost(v,S) + cost(v,S) >= 5"),
        ("move", "", "log(cost(v,S)) <= cost(u,S)"),
        ("profile", "", "hcost(u,S) <= 2*cost(u,S)"),
        ("profile", "weight(u) > 1", "cost(u,S) <= total(S)/2"),
        ("profile", "weight(u) <= weight(v)", "best_cost(u,S) <= 3*cost(v,S)"),
    ],
)
@settings(max_examples=40)
@given(document=game_documents(max_players=6))
def test_shortcuts_equal_one_evaluation_for_each_player(over, given, statement, document):
    run, claim = run_of(document, 1), Claim(statement, over=over, given=given)
    setting, everyone = Setting(run.game), range(len(run.game.players))
    if over == "move":
        frames = [(s, t, [m.player]) for s, m, t in run.replay()]
    else:
        states = [State(run.game, run.game.start), *(t for _, _, t in run.replay())]
        frames = [(state, None, everyone) for state in states]
    outcomes = [
        (step, judge(claim, Case(setting, run.rule.epsilon, s, t, u, v)))
        for step, (s, t, us) in enumerate(frames, start=over == "move")
        for u, v in product(us, everyone if "v" in claim.scope_variables else [0])
    ]
    counts = Counter(outcome.status for _, outcome in outcomes)
    tally = tally_of(run, statement, over, given)
    assert tally.checks == counts["holds"] + counts["violated"]
    assert tally.violated_steps == {step for step, x in outcomes if x.status == "violated"}
    if tally.status == "holds":
        assert tally.tightest.slack == min(x.telling.slack for _, x in outcomes if x.telling)


@pytest.mark.parametrize(
    ("statement", "status"),
    [("c_max > 1", "holds"), ("c_max < 1", "undecided"), ("equilibria >= 0", "undecided")],
)
def test_a_one_sided_bound_confirms_but_never_refutes(statement, status):
    assert tally_of(run_of(random_game(40), 2), statement, "game").status == status


def test_an_undefined_value_is_reported_with_its_case():
    with pytest.raises(Undefined, match=r"at step 1, with u = 'bus'.*zero, for v = 'bus'"):
        tally_of(run_of(commuters(), 2), "1/(weight(u) - weight(v)) != 0", "step2")


def test_promises_are_read_from_the_form_of_the_claims():
    audit = audit_run(run_of(commuters(), 1), PAPER)
    assert decays(audit)["eq-3.7"] == (mpq(1, 100 * 6 * 18), True)
    assert decays(audit)["eq-3.5-floor"] == (mpq(1, 100), False)
    assert {"theorem-2", "theorem-4-repaired"} <= step_bounds(audit).keys()
    assert "theorem-6" not in step_bounds(audit)


def test_a_run_that_stops_early_meets_no_claim_about_runs():
    run = run_of(commuters(), 2)
    audit = audit_run(replace(run, moves=run.moves[:1]), PAPER)
    assert audit.tallies["algorithm-2-output"].status == "not-applicable"
