"""Check a `wcg-potential/1` document.

For each k, Φ_k(M) = f(L(M)) + Σ g(w). Adding a weight w to a load x raises Φ_k by
f(x+w) − f(x) + g(w). The claim is that f(0) = 0, and that this increase lies between the
cost w·(x+w)^k and ρ times that cost, for every w in [1, W] and every x in {0} or [1, ∞).

Then Φ_k is 0 on the empty multiset and never negative, and Φ = Σ_e Σ_k a_{e,k}·Φ_k(U_e) meets
Definition 3: a mover takes at least c from Φ as it leaves, and adds at most ρ·c' as it joins.

Write x = shift + r·w with r ≥ 0. On a cell of (r, w), the increase and the cost are sums over one
basis of nonnegative functions, so it is enough to compare them coefficient by coefficient.
The certificate only says where to cut. The kernel adds the ends, so cells always cover the range.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import comb, lcm
from operator import mul

from wcgverify.kernel.document import (
    Malformed,
    bits,
    read_format,
    read_list,
    read_number,
    read_numbers,
    read_object,
    read_whole,
    require,
    show,
    spend,
)

TermCoefficients = tuple[tuple[Fraction, ...], tuple[Fraction, ...]]
"""The coefficients of f and of g, lowest degree first."""
Polynomial = dict[tuple[int, int], Fraction]
"""(i, j) → the coefficient of r^i·w^j."""
Ends = list[Fraction | None]
"""The ends of consecutive intervals. None is infinity."""


@dataclass(frozen=True)
class Potential:
    """A checked ρ-approximate potential. `max_weight` is None if weights are unbounded."""

    degree: int
    max_weight: Fraction | None
    rho: Fraction
    terms: tuple[TermCoefficients, ...]


@dataclass(frozen=True)
class Grid:
    """Cells that cover all loads and weights."""

    max_weight: Fraction | None
    shift: int
    ratio_cuts: tuple[Fraction, ...]
    weight_cuts: tuple[Fraction, ...]

    def regions(self) -> list[tuple[int, Ends]]:
        """The shift and the ends of r: for all loads from `shift` up, and for the load 0."""
        zero = Fraction(0)
        return [(self.shift, _ends(zero, self.ratio_cuts, None)), (0, [zero, zero])]

    def weight_ends(self) -> Ends:
        return _ends(Fraction(1), self.weight_cuts, self.max_weight)


def check_potential(document: object) -> Potential:
    """The potential that the document certifies. Raises `Malformed` or `Rejected` otherwise."""
    keys = ("format", "degree", "max_weight", "rho", "terms", "certificate")
    fields = read_object(document, "potential", keys)
    read_format(fields["format"], "format", ["potential"])
    degree, rho = read_whole(fields["degree"], "degree"), read_number(fields["rho"], "rho")
    bound = fields["max_weight"]
    max_weight = None if bound is None else read_number(bound, "max_weight")
    if degree < 1:
        raise Malformed("degree", f"expected at least 1, got {show(degree)}")
    if max_weight is not None and max_weight < 1:
        raise Malformed("max_weight", f"expected at least 1, got {show(max_weight)}")
    terms = [
        _read_term(entry, f"terms[{i}]")
        for i, entry in enumerate(read_list(fields["terms"], "terms"))
    ]
    grids = [
        _read_grid(entry, f"certificate[{i}]", max_weight)
        for i, entry in enumerate(read_list(fields["certificate"], "certificate"))
    ]
    for name, entries in ("terms", terms), ("certificate", grids):
        require(
            len(entries) == degree + 1 and all(k == i for i, (k, _) in enumerate(entries)),
            f"{name} must have one entry for each k from 0 to {show(degree)}, in order",
        )
    for (k, term), (_, grid) in zip(terms, grids, strict=True):
        _check_term(k, term, grid, rho)
    return Potential(degree, max_weight, rho, tuple(term for _, term in terms))


def _check_term(k: int, term: TermCoefficients, grid: Grid, rho: Fraction) -> None:
    require(not any(term[0][:1]), f"for k = {k}, f(0) is not 0")
    spend(_work(k, term, grid, rho))
    too_little = f"for k = {k}, the increase is not shown to be at least the cost"
    too_much = f"for k = {k}, the increase is not shown to be at most {show(rho)} times the cost"
    for increase, cost in coefficient_pairs(k, term, grid):
        require(cost <= increase, too_little)
        require(increase * rho.denominator <= cost * rho.numerator, too_much)


def coefficient_pairs(k: int, term: TermCoefficients, grid: Grid) -> Iterator[tuple[int, int]]:
    """Matching Bernstein coefficients of the increase and the cost, in every cell."""
    for shift, ratio_ends in grid.regions():
        increase, cost = _integer_tables(increase_and_cost(k, term, shift))
        rows, columns = len(cost), len(cost[0])
        along_ratio = [bernstein_matrix(*ends, rows - 1) for ends in pairwise(ratio_ends)]
        for ends in pairwise(grid.weight_ends()):
            along_weight = bernstein_matrix(*ends, columns - 1)
            increase_here, cost_here = _apply(along_weight, increase), _apply(along_weight, cost)
            for matrix in along_ratio:
                for pair in zip(
                    _apply(matrix, increase_here), _apply(matrix, cost_here), strict=True
                ):
                    yield from zip(*pair, strict=True)


def increase_and_cost(k: int, term: TermCoefficients, shift: int) -> tuple[Polynomial, Polynomial]:
    """f(x+w) − f(x) + g(w) and w·(x+w)^k, at x = shift + r·w."""
    f, g = term
    increase: Polynomial = {(0, j): coefficient for j, coefficient in enumerate(g)}
    for n, coefficient in enumerate(f):
        for (i, j), count in _joined_power(n, shift).items():
            if i < j:  # The monomials with i = j are those of x^n.
                increase[i, j] = increase.get((i, j), 0) + coefficient * count
    cost = {(i, j + 1): count for (i, j), count in _joined_power(k, shift).items()}
    return increase, cost


def bernstein_matrix(low: Fraction | None, high: Fraction | None, degree: int) -> list[list[int]]:
    """Row i holds the coefficient of t^i in (a + c·t)^n·(b + d·t)^(degree−n), for each power n.

    As t runs over [0, ∞], (a + c·t)/(b + d·t) runs from low = a/b to high = c/d, where ∞ is 1/0.
    """
    (a, b), (c, d) = ((1, 0) if end is None else end.as_integer_ratio() for end in (low, high))
    columns = []
    for n in range(degree + 1):
        product = [1]
        for constant, slope in [(a, c)] * n + [(b, d)] * (degree - n):
            product = [slope * p + constant * q for p, q in pairwise([0, *product, 0])]
        columns.append(product)
    return [list(row) for row in zip(*columns, strict=True)]


def _joined_power(n: int, shift: int) -> Polynomial:
    """(x + w)^n = (shift + (r+1)·w)^n."""
    return {
        (i, j): Fraction(comb(n, j) * shift ** (n - j) * comb(j, i))
        for j in range(n + 1)
        for i in range(j + 1)
    }


def _integer_tables(polynomials: Sequence[Polynomial]) -> list[list[list[int]]]:
    """The polynomials times one positive number, as tables of one shape."""
    scale = lcm(*(value.denominator for p in polynomials for value in p.values()))
    rows = 1 + max(i for p in polynomials for i, _ in p)
    columns = 1 + max(j for p in polynomials for _, j in p)
    return [
        [[int(p.get((i, j), 0) * scale) for j in range(columns)] for i in range(rows)]
        for p in polynomials
    ]


def _apply(matrix: list[list[int]], table: list[list[int]]) -> list[list[int]]:
    """The matrix times the transposed table, so that a second call acts on the other variable."""
    return [[sum(map(mul, row, line)) for line in table] for row in matrix]


def _ends(low: Fraction, cuts: Sequence[Fraction], high: Fraction | None) -> Ends:
    return [low, *sorted(cut for cut in cuts if low < cut and (high is None or cut < high)), high]


def _work(k: int, term: TermCoefficients, grid: Grid, rho: Fraction) -> int:
    numbers, size = [*term[0], *term[1], rho], max(k + 2, *map(len, term))
    ends = [*grid.ratio_cuts, *grid.weight_cuts, grid.max_weight or 1]
    length = sum(map(bits, {number.denominator for number in numbers})) + max(map(bits, numbers))
    length += size * max(map(bits, ends))
    cells = (len(grid.ratio_cuts) + 4) * (len(grid.weight_cuts) + 4)
    return cells * size**3 * (1 + length // 5000) ** 2 // 3


def _read_term(value: object, place: str) -> tuple[int, TermCoefficients]:
    fields = read_object(value, place, ("k", "load", "weight"))
    f, g = (read_numbers(fields[key], f"{place}.{key}") for key in ("load", "weight"))
    return read_whole(fields["k"], f"{place}.k"), (f, g)


def _read_grid(value: object, place: str, max_weight: Fraction | None) -> tuple[int, Grid]:
    fields = read_object(value, place, ("k", "shift", "ratio_cuts", "weight_cuts"))
    shift = read_whole(fields["shift"], f"{place}.shift")
    require(shift in (0, 1), f"{place}.shift must be 0 or 1, so that no load is left out")
    ratio_cuts = read_numbers(fields["ratio_cuts"], f"{place}.ratio_cuts")
    weight_cuts = read_numbers(fields["weight_cuts"], f"{place}.weight_cuts")
    return read_whole(fields["k"], f"{place}.k"), Grid(max_weight, shift, ratio_cuts, weight_cuts)
