"""Dense linear programs on HiGHS."""

from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_MOST_ITERATIONS = 50_000


def new_solver(objective: Floats, lower: Floats, upper: float) -> Any:
    """A silent solver that minimises `objective` over variables within these bounds."""
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("presolve", "off")
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("primal_feasibility_tolerance", 1e-9)
    # Without presolve, HiGHS can cycle for ever on a badly scaled program.
    solver.setOptionValue("simplex_iteration_limit", _MOST_ITERATIONS)
    size = len(objective)
    solver.addVars(size, lower, np.full(size, upper))
    solver.changeColsCost(size, np.arange(size, dtype=np.int32), objective)
    return solver


def add_rows(solver: Any, rows: Floats, lower: float, upper: float) -> None:
    """Require lower ≤ rows·variables ≤ upper."""
    count, size = rows.shape
    solver.addRows(
        count,
        np.full(count, float(lower)),
        np.full(count, float(upper)),
        rows.size,
        np.arange(count, dtype=np.int32) * size,
        np.tile(np.arange(size, dtype=np.int32), count),
        rows.ravel(),
    )
