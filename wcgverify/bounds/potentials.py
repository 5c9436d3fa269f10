"""Build the approximate potential with the least ρ that can be certified.

Floats propose terms and choose where to cut. Each term is then scaled, and its ρ read off,
from the kernel's exact coefficients.

For each k, a linear program proposes f of degree k+1 and g of degree k+3. Three closed forms
compete with it: the paper's, Rosenthal's for equal weights, and one for unbounded weights. ρ is
exactly 1 for d = 1 and for W = 1. Otherwise it is rounded up to six decimals, unless it is short.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from math import ceil, comb, isqrt
from typing import Any

from wcgverify.bounds.potential_lp import Proposal, assess, propose
from wcgverify.kernel.potential import Grid, TermCoefficients, coefficient_pairs

MAX_DEGREE = 12
_MAX_LP_WEIGHT = 10**9  # Beyond it, the LP gains nothing on unbounded weights.
_REFINEMENTS = 12
_MOST_IDLE_REFINEMENTS = 3
_SHORT_DENOMINATOR = 1000
_MAX_CELLS = 2000
_RHO_STEP = 10**6
_SCALE_STEP = 10**10


@dataclass(frozen=True)
class _Certified:
    term: TermCoefficients
    grid: Grid
    rho: Fraction


def build_potential(degree: int, max_weight: Fraction | None) -> dict[str, Any]:
    """A `wcg-potential/1` document. `max_weight` is None for unbounded weights."""
    rho = Fraction(1)
    parts: list[_Certified] = []
    for k in range(degree, -1, -1):
        parts.insert(0, _best_term(k, max_weight, enough=rho))
        rho = max(rho, parts[0].rho)
    return {
        "format": "wcg-potential/1",
        "degree": degree,
        "max_weight": None if max_weight is None else str(max_weight),
        "rho": str(rho),
        "terms": [
            {"k": k, "load": _texts(part.term[0]), "weight": _texts(part.term[1])}
            for k, part in enumerate(parts)
        ],
        "certificate": [
            {
                "k": k,
                "shift": part.grid.shift,
                "ratio_cuts": _texts(part.grid.ratio_cuts),
                "weight_cuts": _texts(part.grid.weight_cuts),
            }
            for k, part in enumerate(parts)
        ],
    }


def _texts(numbers: tuple[Fraction, ...]) -> list[str]:
    return list(map(str, numbers))


def _best_term(k: int, max_weight: Fraction | None, enough: Fraction) -> _Certified:
    """The first term found with ρ ≤ `enough`, or else the best."""
    found = []
    for term, grid in _candidates(k, max_weight, float(enough)):
        if certified := _certify(k, term, grid):
            if certified.rho <= enough:
                return certified
            found.append(certified)
    return min(found, key=lambda certified: certified.rho)


def _candidates(
    k: int, max_weight: Fraction | None, enough: float
) -> Iterator[tuple[TermCoefficients, Grid]]:
    # The unbounded term is homogeneous: with shift 0, its cuts serve for every weight.
    unit = Grid(Fraction(1), 0, (Fraction(1),), ())
    for term, grid in _refine(partial(assess, k, _unbounded_term(k)), unit, enough):
        yield term, replace(grid, max_weight=max_weight)
    if max_weight is None or max_weight > _MAX_LP_WEIGHT:
        return
    ratio_cuts = tuple(map(Fraction, ("1/4", "1", "4")))
    coarse = Grid(max_weight, 1, ratio_cuts, _weight_cuts(max_weight))
    yield _unweighted_term(k), coarse
    yield from _refine(partial(propose, k), coarse, enough)
    yield _papers_term(k), coarse


def _unbounded_term(k: int) -> TermCoefficients:
    """f = x^(k+1)/(k+1) and g = k·w^(k+1)/(k+1), after Hansknecht, Klimm and Skopalik (2014)."""
    zeros = [Fraction(0)] * (k + 1)
    return (*zeros, Fraction(1, k + 1)), (*zeros, Fraction(k, k + 1))


def _unweighted_term(k: int) -> TermCoefficients:
    """Rosenthal's potential, f(x) = 1^k + … + x^k, with g making it exact at load 0."""
    f = [Fraction(0)] * (k + 2)
    for j in range(k, -1, -1):  # Match the coefficient of x^j in f(x+1) − f(x) = (x+1)^k.
        f[j + 1] = Fraction(comb(k, j) - sum(f[n] * comb(n, j) for n in range(j + 2, k + 2)), j + 1)
    return tuple(f), (*(-value for value in f[:-1]), 1 - f[-1])


def _papers_term(k: int) -> TermCoefficients:
    return (*[Fraction(0)] * k, Fraction(1, 2), Fraction(1, k + 1)), ()


def _weight_cuts(max_weight: Fraction) -> tuple[Fraction, ...]:
    return tuple(Fraction(4**n) for n in range(1, 6) if 4**n < max_weight)


def _refine(
    proposer: Callable[[Grid], Proposal | None], grid: Grid, enough: float
) -> Iterator[tuple[TermCoefficients, Grid]]:
    """Halve the tight cells for as long as that pays; yield the best proposal, if any."""
    best: tuple[Proposal, Grid] | None = None
    idle = 0
    for _ in range(_REFINEMENTS):
        proposal = proposer(grid)
        if proposal is None:
            break
        if best is None or proposal.rho < best[0].rho - 0.1 / _RHO_STEP:
            best, idle = (proposal, grid), 0
        else:
            idle += 1
        grid = _split(grid, proposal.tight_cells)
        cells = len(grid.ratio_cuts) * len(grid.weight_cuts)
        is_spent = idle == _MOST_IDLE_REFINEMENTS or cells > _MAX_CELLS
        if proposal.rho <= enough - 1 / _RHO_STEP or is_spent:
            break
    if best:
        yield best[0].term, best[1]


def _split(grid: Grid, cells: frozenset[tuple[int, int]]) -> Grid:
    ratios, weights = grid.regions()[0][1], grid.weight_ends()
    ratio_cuts = {_middle(*ratios[i : i + 2]) for i, _ in cells if i >= 0}
    weight_cuts = {_middle(*weights[j : j + 2]) for _, j in cells if grid.max_weight != 1}
    return replace(
        grid,
        ratio_cuts=tuple(sorted(ratio_cuts.union(grid.ratio_cuts))),
        weight_cuts=tuple(sorted(weight_cuts.union(grid.weight_cuts))),
    )


def _middle(low: Fraction | None, high: Fraction | None) -> Fraction:
    """A short rational well inside the interval: near its geometric mean, if it is long."""
    assert low is not None
    if high is None:
        return 4 * low
    if low and high >= 4 * low:
        return low * isqrt(high // low)
    return ((low + high) / 2).limit_denominator(ceil(4 / (high - low)))


def _certify(k: int, term: TermCoefficients, grid: Grid) -> _Certified | None:
    """Scale the term so that its increase is at least the cost, and find its exact ρ."""
    least, greatest = (1, 0), (0, 1)
    for increase, cost in coefficient_pairs(k, term, grid):
        if increase <= 0 or cost <= 0:
            return None
        if increase * least[1] < least[0] * cost:
            least = increase, cost
        if increase * greatest[1] > greatest[0] * cost:
            greatest = increase, cost
    scale = _round_up(1 / Fraction(*least), _SCALE_STEP)
    f, g = (tuple(scale * coefficient for coefficient in part) for part in term)
    return _Certified((f, g), grid, _round_up(scale * Fraction(*greatest), _RHO_STEP))


def _round_up(value: Fraction, steps: int) -> Fraction:
    """The value itself if it is short, such as 4/3, or else the next multiple of 1/steps."""
    return (
        value if value.denominator <= _SHORT_DENOMINATOR else Fraction(ceil(value * steps), steps)
    )
