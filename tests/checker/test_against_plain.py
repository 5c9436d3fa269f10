"""What an audit carries from step to step, against fresh costs and one evaluation a player."""

import random
from collections import Counter

import pytest

from tests.dynamics.test_screens import SCALES, latencies, nearly, network
from tests.support import commuters, run_of
from wcgverify.checker import audit, records
from wcgverify.checker.audit import audit_run
from wcgverify.claims.case import Case, Setting
from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge, position
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.game_file import game_from
from wcgverify.model.state import State

OWN = [
    ("", "cost(v,T) <= cost(v,S)"),
    ("", "hbest_cost(v,T) < best_cost(v,S) + max_cost(T)"),
    ("", "weight(v)*hleast_latency(v,T) < htotal(S)/9"),
    ("", "cost(u,T) - cost(u,S) <= best_cost(v,T) - cost(v,S)"),
    ("", "worst_latency(v,S)/worst_latency(v,T) <= factor(S)"),
    ("", "coefficient_sum(v,T,0) <= coefficient_sum(v,S,0)"),
    ("", "copy_cost(v,S,u,T) >= best_cost(v,S)"),
    ("v != u", "cost(v,T) <= 2*cost(v,S)*weight(u)"),
    ("cost(v,S) > best_cost(v,S)", "cost(u,S) >= cost(v,S) - best_cost(v,S) > 0"),
    ("cost(v,T) != cost(v,S)", "worst_cost(v,T) <= 3*hmax_cost(S)"),
    ("weight(v) > 1", "sum(e in strategy(v,S): a(e,2)*load(users(e,T))) <= cost(v,S)"),
    ("", "cost(v, switch(S,u,T)) <= cost(v,S)"),
    ("index(v) > index(u)", "cost(v,T)/index(v) <= cost(v,S)"),
    ("", "all(e in strategy(u,T): uses(v,e,T) implies uses(v,e,S))"),
    ("", "sum(e in strategy(v,S) if uses(u,e,T): a(e,1)) <= cost(v,S) - cost(v,T)"),
    ("", "max(i in players if i != v: cost(i,T)) >= cost(v,S)"),
    ("", "if(v == u, cost(v,S), 2*cost(v,T)) >= cost(v,T) + 0*total(S)"),
    ("", "if(cost(v,S) > cost(v,T), cost(v,S), 0) <= cost(v,T)"),
    ("", "if(weight(v) > 1, cost(v,T) <= cost(v,S), cost(v,S) <= total(T))"),
    ("", "cost(v, if(weight(v) > 1, S, T)) <= cost(if(total(S) > total(T), u, v), S)"),
]
CATALOGUE = load_catalogue()
for number, (given, statement) in enumerate(OWN):
    CATALOGUE = CATALOGUE.with_claim(Claim(statement, over="move", given=given, id=f"own{number}"))


def sparse(seed, scales):
    """A move leaves most players alone."""
    draw, names = random.Random(seed), [f"e{n}" for n in range(16)]
    players = [
        {
            "weight": str(nearly(draw, 1, 1, 2)),
            "strategies": [[names[n // 3]], draw.sample(names, 1), draw.sample(names, 2)],
        }
        for n in range(9)
    ]
    return {"resources": latencies(draw, names, scales), "players": players}


def plain_outcomes(run, claim, states):
    setting, everyone = Setting(run.game, (states[0], states[-1])), range(len(run.game.players))
    us, vs = (everyone if name in claim.free_players else [0] for name in "uv")
    frames = [(step, state, None, us) for step, state in enumerate(states)]
    if claim.family != "profile":
        frames = [(n + 1, *states[n : n + 2], [move.player]) for n, move in enumerate(run.moves)]
    return [
        (step, judge(claim, Case(setting, run.rule.epsilon, before, after, u, v)))
        for step, before, after, movers in frames
        for u in movers
        for v in vs
    ]


@pytest.mark.parametrize("algorithm", [1, 2])
@pytest.mark.parametrize(
    ("kind", "scale"), [*((sparse, scale) for scale in SCALES), (network, "ordinary")]
)
def test_the_audit_equals_plain_evaluation(kind, scale, algorithm):
    run = run_of(kind(list(SCALES).index(scale), SCALES[scale][:2]), algorithm)
    assert len(run.moves) > 1
    profiles = [run.game.start, *(after.profile for _, _, after in run.replay())]
    states = [State(run.game, profile) for profile in profiles]
    result = audit_run(run, CATALOGUE)
    assert not result.faults
    for name, tally in result.tallies.items():
        claim = tally.entry.claim
        if tally.excluded or claim.family not in ("profile", "move", "step"):
            continue
        outcomes = plain_outcomes(run, claim, states)
        counts = Counter(outcome.status for _, outcome in outcomes)
        assert tally.checks == len(outcomes) - counts["not-applicable"], name
        assert tally.undecided == bool(counts["undecided"]), name
        assert tally.violated_steps == {n for n, x in outcomes if x.status == "violated"}, name
        if tally.status == "holds":
            tightest = min((x.telling.slack, step) for step, x in outcomes if x.telling)
            assert (tally.closest.slack, tally.closest.step) == tightest, name


def test_the_work_of_a_step_does_not_grow_with_the_bystanders(monkeypatch):
    calls = []
    for module in audit, records:
        monkeypatch.setattr(module, "judge", lambda *x: calls.append(x) or judge(*x))

    def evaluations_after_the_first_step(bystanders):
        document = sparse(0, (1, 1))
        document["resources"]["aside"] = ["0", "1"]
        document["players"] += [{"weight": 1, "strategies": [["aside"]]}] * bystanders
        counts = []
        audit_run(
            run_of(game_from(document), 2), load_catalogue(), lambda: counts.append(len(calls))
        )
        return counts[-1] - counts[0]

    assert 0 < evaluations_after_the_first_step(10) == evaluations_after_the_first_step(40)


def test_one_text_under_two_ids_is_evaluated_once_and_reported_twice(monkeypatch):
    calls, catalogue = [], Catalogue()
    monkeypatch.setattr(audit, "judge", lambda *x: calls.append(x) or judge(*x))
    for name in "first", "second":
        catalogue = catalogue.with_claim(Claim("0 < phi(S) < phi(T)", over="move", id=name))
    run = run_of(commuters(), 2)
    for name, tally in audit_run(run, catalogue).tallies.items():
        assert (tally.entry.claim.id, tally.checks) == (name, len(run.moves))
        assert position(tally.entry.claim, tally.violation.comparison) == 1
    assert len(calls) == len(run.moves)
