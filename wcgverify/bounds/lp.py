"""Dense linear programs. This is the only module that speaks to HiGHS."""

import logging
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from wcgverify.model.errors import InputError

Floats = NDArray[np.float64]

_MOST_ITERATIONS = 50_000
"""Without presolve, HiGHS can cycle for ever on a badly scaled program."""


class SolverError(InputError):
    """HiGHS itself does not work here, as opposed to one program being too hard for it."""


def _require(status: Any, action: str) -> None:
    if status == highspy.HighsStatus.kError:
        raise SolverError(f"the LP solver HiGHS failed to {action}; try another version of highspy")


class Solver:
    """Silent, and on one thread so that a seed repeats. `options` are those of HiGHS."""

    def __init__(self, **options: float) -> None:
        self._highs = highspy.Highs()
        usual = {
            "output_flag": False,
            "presolve": "off",
            "threads": 1,
            "simplex_iteration_limit": _MOST_ITERATIONS,
        }
        for name, value in (usual | options).items():
            _require(self._highs.setOptionValue(name, value), f"set its option {name}")

    def minimise(self, objective: Floats, lower: Floats | float, upper: float) -> None:
        """Begin a new program, over variables within these bounds."""
        highs, size = self._highs, len(objective)
        _require(highs.clearModel(), "begin a program")
        _require(highs.addVars(size, np.full(size, lower), np.full(size, upper)), "add variables")
        columns = np.arange(size, dtype=np.int32)
        _require(highs.changeColsCost(size, columns, objective), "take an objective")

    def add_rows(self, rows: Floats, lower: float, upper: float) -> None:
        """Require lower ≤ rows·variables ≤ upper."""
        count, size = rows.shape
        status = self._highs.addRows(
            count,
            np.full(count, float(lower)),
            np.full(count, float(upper)),
            rows.size,
            np.arange(count, dtype=np.int32) * size,
            np.tile(np.arange(size, dtype=np.int32), count),
            rows.ravel(),
        )
        _require(status, "add constraints")

    def solve(self) -> Floats | None:
        """An optimum; None if there is none, or if this program is too ill-conditioned."""
        status = self._run()
        if status == highspy.HighsModelStatus.kOptimal:
            return np.array(self._highs.getSolution().col_value)
        if status != highspy.HighsModelStatus.kInfeasible:
            _require_working()
            logging.getLogger("wcgverify").info("HiGHS gave up on a program: %s", status.name)
        return None

    def _run(self) -> Any:
        # Each calling thread has one pool of HiGHS threads, sized by its first solve, and HiGHS
        # refuses any other size. So we neither inherit the user's pool nor leave ours behind.
        highspy.Highs.resetGlobalScheduler(False)
        try:
            has_failed = self._highs.run() == highspy.HighsStatus.kError
        finally:
            highspy.Highs.resetGlobalScheduler(False)
        return highspy.HighsModelStatus.kSolveError if has_failed else self._highs.getModelStatus()


def _require_working() -> None:
    """HiGHS reports its own faults as it does numerical trouble. A trivial program tells which."""
    trivial = Solver()
    trivial.minimise(np.ones(1), 0, 1)
    if trivial._run() != highspy.HighsModelStatus.kOptimal:
        _require(highspy.HighsStatus.kError, "solve even a trivial program")
