"""Many small linear programs, whose entries may span many orders of magnitude."""

import numpy as np

from wcgverify.search.guided.batch import Array

_BALANCING_ROUNDS = 4
_LARGEST_UNKNOWN = 1e9
_OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "presolve": "off",
    "threads": 1,
    "small_matrix_value": 1e-12,
    # The simplex method can cycle on an ill-conditioned program. Others take under 100 iterations.
    "simplex_iteration_limit": 1_000,
    # Only a backstop, for the whole batch: a limit on time would not repeat with the seed.
    "time_limit": 10.0,
}


def least_ratios(forms: Array) -> Array:
    """For each matrix, an x ≥ 0 that minimises row 0 where row 1 is positive and fixed, and the
    other rows are at most 0. Zeros if none is found."""
    import highspy

    balanced, units = _balanced(forms)
    count, height, width = forms.shape
    solver = highspy.Highs()
    for option, value in _OPTIONS.items():
        solver.setOptionValue(option, value)
    program = highspy.HighsLp()
    program.num_col_, program.num_row_ = width, height - 1
    program.col_lower_, program.col_upper_ = np.zeros(width), np.full(width, _LARGEST_UNKNOWN)
    program.row_lower_ = np.array([1.0] + [-np.inf] * (height - 2))
    program.row_upper_ = np.array([1.0] + [0.0] * (height - 2))
    program.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    program.a_matrix_.start_ = list(range(0, height * width, width))
    program.a_matrix_.index_ = list(range(width)) * (height - 1)
    solutions = np.zeros((count, width))
    for number in np.flatnonzero(np.isfinite(balanced).all((1, 2))):
        program.col_cost_ = balanced[number, 0]
        program.a_matrix_.value_ = balanced[number, 1:].ravel().tolist()
        solver.passModel(program)
        solver.run()
        if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            solutions[number] = solver.getSolution().col_value
    return np.where(solutions > 0, solutions * units, 0)


def _balanced(forms: Array) -> tuple[Array, Array]:
    """With rows and columns scaled to entries near 1, and the unit of each unknown."""
    is_entry = forms != 0
    sizes = np.log(np.abs(np.where(is_entry, forms, 1)))
    rows = columns = np.zeros((len(forms), 1, 1))
    for _ in range(_BALANCING_ROUNDS):
        columns = _middle(sizes - rows, is_entry, axis=1)
        rows = _middle(sizes - columns, is_entry, axis=2)
    return np.clip(forms * np.exp(-rows - columns), -1e12, 1e12), np.exp(-columns[:, 0])


def _middle(sizes: Array, is_entry: Array, axis: int) -> Array:
    high = sizes.max(axis, where=is_entry, initial=-1e4, keepdims=True)
    return (high + sizes.min(axis, where=is_entry, initial=1e4, keepdims=True)) / 2
