import logging
from concurrent.futures import ThreadPoolExecutor

import highspy
import numpy as np
import pytest

from tests.support import run_cli
from wcgverify.bounds import lp


def solution(least=3, **options):
    solver = lp.Solver(**options)
    solver.minimise(np.ones(2), 0, 9)
    solver.add_rows(np.array([[1.0, 2.0], [2.0, 1.0]]), least, np.inf)
    return solver.solve()


def users_solve(threads):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", threads)
    highs.addVars(1, np.zeros(1), np.ones(1))
    return highs.run()


def test_the_simplex_method_stops_at_its_cap(monkeypatch, caplog):
    assert solution() == pytest.approx([1, 1])
    monkeypatch.setattr(lp, "_MOST_ITERATIONS", 1)
    with caplog.at_level(logging.INFO, "wcgverify"):
        assert solution() is None
    assert "kIterationLimit" in caplog.text


def test_an_infeasible_program_has_no_solution():
    assert solution(least=100) is None


@pytest.mark.parametrize("user_is_first", [True, False])
def test_our_solves_and_the_users_leave_each_other_alone(user_is_first):
    def in_turn():
        if user_is_first:
            assert users_solve(3) == highspy.HighsStatus.kOk
        assert solution() == pytest.approx([1, 1])
        assert users_solve(3) == highspy.HighsStatus.kOk

    with ThreadPoolExecutor(1) as fresh_thread:
        fresh_thread.submit(in_turn).result()


@pytest.mark.parametrize(
    "method", ["setOptionValue", "clearModel", "addVars", "changeColsCost", "addRows", "run"]
)
def test_every_status_is_checked(monkeypatch, method):
    monkeypatch.setattr(highspy.Highs, method, lambda *_: highspy.HighsStatus.kError)
    with pytest.raises(lp.SolverError, match="HiGHS failed to"):
        solution()


@pytest.fixture
def broken_solver(monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda _: highspy.HighsStatus.kError)


@pytest.mark.parametrize(
    "command",
    [
        "potential --degree 2 --max-weight 2",
        "hardest --degree 2 --seconds 60",
        "hunt lemma-5 --engine guided --cases 10000000 --workers 1",
    ],
)
def test_a_broken_solver_is_an_error(broken_solver, in_tmp, command):
    result = run_cli(*command.split())
    assert result.code == 2 and "HiGHS failed to solve" in result.err


def test_a_broken_solver_does_not_cost_a_witness(broken_solver, caplog):
    claim = ["--claim", "total(S) <= phi(S)", "--given", "N >= 3", "--over", "profile"]
    assert run_cli("hunt", *claim, "--cases", 400, "--json").json["witness"]
    assert "may not be small" in caplog.text
