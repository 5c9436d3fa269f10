import highspy
import numpy as np

from wcgverify.bounds import lp


def status():
    solver = lp.new_solver(np.ones(2), np.zeros(2), 9)
    lp.add_rows(solver, np.array([[1.0, 2.0], [2.0, 1.0]]), 3, np.inf)
    solver.run()
    return solver.getModelStatus()


def test_the_simplex_method_stops_at_its_cap(monkeypatch):
    assert status() == highspy.HighsModelStatus.kOptimal
    monkeypatch.setattr(lp, "_MOST_ITERATIONS", 1)
    assert status() == highspy.HighsModelStatus.kIterationLimit
