"""`--seconds`, on a clock that moves only when it is read: the same on every machine."""

import time
from contextlib import nullcontext

import pytest
from gmpy2 import mpq

from tests.support import run_cli
from wcgverify.model.long_work import OutOfTime, time_limit
from wcgverify.model.psi import Multiset
from wcgverify.report.views import hunt as hunt_view
from wcgverify.report.views import sharpen as sharpen_view
from wcgverify.search import hunt as search
from wcgverify.search.judging import examiner
from wcgverify.verdicts.prover_process import ProverProcess

TICK = 0.001
"""Each term of a sum reads the clock, so a thousand terms take a second."""


class Clock:
    def __init__(self):
        self.now = 0.0

    def read(self):
        self.now += TICK
        return self.now


@pytest.fixture
def clock(monkeypatch):
    clock = Clock()
    monkeypatch.setattr(time, "monotonic", clock.read)
    for view in hunt_view, sharpen_view:  # The thread of a progress line would read it too.
        monkeypatch.setattr(view, "timed_progress", lambda *_: nullcontext(lambda _: None))
    return clock


def hunt(statement, seconds):
    arguments = "--over", "game", "--claim", statement, "--workers", 1
    return run_cli("hunt", *arguments, "--seconds", seconds, "--json")


def sharpen(statement, seconds):
    return run_cli("sharpen", "--over", "game", "--claim", statement, "--seconds", seconds)


def test_a_hunt_stops_within_a_case_and_does_not_call_that_a_search(clock):
    result = hunt("sum(j in 1..10000: j*W) >= 1", 2)
    assert (result.code, result.json["status"], result.json["cases"]) == (2, "undecided", 0)
    assert "the time ran out before any case was tried" in result.err
    assert clock.now < 2.1


@pytest.mark.parametrize(
    "statement",
    [
        "sum(j in 1..500: j*W) >= 1",
        "any(S in profiles: factor(S) <= d+eps and total(S) <= (d+1)/(d+eps)*optimum)",
    ],
)
def test_the_bundled_games_leave_time_for_a_search(clock, statement):
    result = hunt(statement, 3)
    assert (result.code, result.json["status"], result.err) == (0, "not-refuted", "")
    assert result.json["engines"]["sampling"] > 0
    assert clock.now < 3.1


@pytest.mark.parametrize(("kernel_seconds", "is_shrunk"), [(0, True), (20, False)])
def test_a_find_that_took_the_kernel_all_the_time_is_not_shrunk(
    clock, monkeypatch, kernel_seconds, is_shrunk
):
    is_accepted, smallest, shrunk = examiner.is_accepted, search.Smallest, []

    def slowly(*arguments):
        clock.now += kernel_seconds
        return is_accepted(*arguments)

    monkeypatch.setattr(examiner, "is_accepted", slowly)
    monkeypatch.setattr(search, "Smallest", lambda *x: shrunk.append(x) or smallest(*x))
    assert hunt("N < 1", 10).json["status"] == "refuted"
    assert bool(shrunk) == is_shrunk


def test_sharpen_ends_on_time_with_what_it_has(clock, monkeypatch):
    monkeypatch.setattr(ProverProcess, "begin", lambda *_: None)
    result = sharpen("sum(j in 1..200: j*W) >= C", 10)
    assert result.code == 0 and "refuted at C = " in result.out
    assert clock.now < 12


@pytest.mark.parametrize("terms", [500, 10_000])
def test_sharpen_says_when_it_lacked_the_time_to_begin(clock, terms):
    result = sharpen(f"sum(j in 1..{terms}: j*W) >= C", 2)
    assert result.code == 2 and "give more --seconds" in result.err
    assert clock.now < 2.1


def test_prove_stops_a_prover_that_has_no_answer(monkeypatch):
    monkeypatch.setattr(ProverProcess, "answer", lambda *_: None)
    result = run_cli("prove", "--over", "game", "--claim", "N >= 1", "--seconds", 0.01)
    assert result.code == 1 and "stopped before it had an answer" in result.out


def test_psi_of_a_long_multiset_stops_on_time_and_keeps_no_half_table(clock):
    ones = Multiset((mpq(1),) * 200)
    with pytest.raises(OutOfTime), time_limit(20 * TICK):
        ones.psi(50)
    assert ones.psi(2) == 200 * 201
