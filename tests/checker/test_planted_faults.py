"""Each fault is planted in the engine or in its evidence, and must be caught."""

from copy import deepcopy
from dataclasses import replace

import pytest
from gmpy2 import mpq

from tests.support import FIXTURES, commuters, lone_player, run_of
from wcgverify.checker.audit import audit_run
from wcgverify.dynamics.rule import Move, Rule
from wcgverify.dynamics.run import run_algorithm
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.game_file import game_from
from wcgverify.formats.potential_file import read_potential
from wcgverify.formats.trace_file import trace_document
from wcgverify.formats.witness_file import Witness, witness_document
from wcgverify.kernel import recheck
from wcgverify.model import congestion, psi
from wcgverify.model.state import State

PAPER = load_catalogue()


def wrong_mover(run):
    best = State(run.game, run.game.start).costs(hatted=run.rule.hatted).best_response(0)[1]
    return (Move(0, best),)


def non_best_response(run):
    player = run.moves[0].player
    return (Move(player, run.game.strategies[player][2]),)


@pytest.mark.parametrize("algorithm", [1, 2])
@pytest.mark.parametrize(
    ("plant", "complaint"),
    [
        (wrong_mover, "step 1: 'bike' moves, but 'bus' gains more"),
        (non_best_response, "step 1: the new strategy of 'bus' is not a best response"),
        (lambda run: run.moves[:-1], "the run stops, but"),
        (lambda run: (*run.moves, run.moves[-1]), "has no move"),
    ],
)
def test_a_faulty_run(algorithm, plant, complaint):
    run = run_of(commuters(), algorithm)
    assert audit_run(run, PAPER).passes(strict=False)
    faulty = replace(run, moves=plant(run))
    audit = audit_run(faulty, PAPER)
    assert complaint in audit.faults[0]
    assert not audit.passes(strict=False)
    assert not recheck(trace_document(faulty)).accepted


def test_a_wrong_psi(monkeypatch):
    def elementary(table, element):
        return [table[0], *(table[k] + element * table[k - 1] for k in range(1, len(table)))]

    monkeypatch.setattr(psi, "with_element", elementary)
    monkeypatch.setattr(congestion, "with_element", elementary)
    game = game_from(lone_player("9x^2 + 9", "x^2 + 1", weight=2))
    run = replace(run_of(game, 2), rule=Rule.of(game, 1, mpq(1, 100)))
    audit = audit_run(run, PAPER)
    assert {audit.tallies[name].status for name in ("lemma-2", "lemma-1d")} == {"violated"}
    assert not recheck(trace_document(run)).accepted


def test_a_potential_that_does_not_fall_enough():
    game, certified = commuters(), read_potential(FIXTURES / "potential-1.json")
    halved = tuple(tuple(tuple(a / 2 for a in x) for x in term) for term in certified.terms)
    for potential, status in (certified, "holds"), (replace(certified, terms=halved), "violated"):
        run = run_algorithm(game, Rule.of(game, 2, mpq(1, 100), potential))
        tallies = audit_run(run, PAPER).tallies
        assert tallies["potential-decrement"].status == status
        assert tallies["lemma-8-second"].status == "not-applicable"
        assert recheck(trace_document(run)).accepted == (status == "holds")


def altered(document, path):
    copy = holder = deepcopy(document)
    for key in path[:-1]:
        holder = holder[key]
    old = holder[path[-1]]
    holder[path[-1]] = old + 1 if isinstance(old, int) else str(mpq(old) + mpq(1, 2))
    return copy


@pytest.mark.parametrize(
    "path",
    [
        *(("moves", 1, key) for key in ("cost_before", "cost_after", "potential_before")),
        ("moves", 3, "potential_after"),
        ("factor",),
        ("guarantee",),
        ("epsilon",),
        ("iterations",),
        ("game", "players", 0, "weight"),
        ("game", "resources", "bridge", 2),
    ],
)
def test_an_altered_number_in_a_trace(path):
    trace = trace_document(run_of(commuters(), 2))
    assert recheck(trace).accepted
    assert not recheck(altered(trace, path)).accepted


@pytest.mark.parametrize(
    "path",
    [
        ("left",),
        ("right",),
        ("epsilon",),
        ("game", "players", 0, "weight"),
        ("game", "resources", "b", 0),
    ],
)
def test_an_altered_number_in_a_witness(path):
    tally = audit_run(run_of(lone_player("x", "1", 2), 2, "3/10"), PAPER).tallies["eq-3.10-outer"]
    witness = witness_document(Witness(tally.entry.claim, tally.violation.case, {}))
    assert recheck(witness).accepted
    assert not recheck(altered(witness, path)).accepted
