"""Greatest common divisors and repeated factors, by SymPy."""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any

from wcgverify.kernel.document import spend
from wcgverify.kernel.proof.polynomials import ONE, Atom, Poly
from wcgverify.kernel.proof.ranges import evident

_MAX_TERMS = 400


def _in_sympy(polys: list[Poly]) -> tuple[list[Any], Callable[[Any], Poly]]:
    """Polynomials with whole coefficients as SymPy's, and the way back."""
    from sympy import ZZ
    from sympy.polys.rings import ring

    spend(3000 + 100 * sum(p.size for p in polys))
    atoms = sorted(frozenset().union(*(p.atoms for p in polys)))
    polynomials, *_ = ring([f"x{i}" for i in range(len(atoms))], ZZ)

    def back(p: Any) -> Poly:
        powers = ((Counter(dict(zip(atoms, m, strict=True))), c) for m, c in p.items())
        return Poly({tuple(power.elements()): int(c) for power, c in powers})

    there = [{tuple(map(m.count, atoms)): int(c) for m, c in p.terms.items()} for p in polys]
    return [polynomials(terms) for terms in there], back


def common_factor(polys: list[Poly]) -> tuple[Poly, list[Poly]]:
    """The factor, and what is left of each polynomial."""
    if not (polys and all(p.atoms for p in polys)) or sum(p.size for p in polys) > 5 * _MAX_TERMS:
        return ONE, polys
    converted, back = _in_sympy(polys)
    common = reduce(lambda p, q: p.gcd(q), converted)
    return back(common), [back(p.exquo(common)) for p in converted]


@lru_cache(maxsize=4096)
def factorisation(p: Poly) -> tuple[Fraction, list[tuple[Poly, int]]]:
    """A number, and factors with their exponents. A factor of an evident sign is positive."""
    if not p.atoms:
        return Fraction(p.constant), []
    monomial = next(iter(p.terms))
    constant, found = Fraction(p.terms[monomial]) / p.primitive.terms[monomial], []
    if p.size > _MAX_TERMS:
        return constant, [(p.primitive, 1)]
    (converted,), back = _in_sympy([p.primitive])
    unit, factors = converted.factor_list()
    for factor, n in factors:
        sign = -1 if evident(-back(factor), False) else 1
        constant *= sign**n
        found.append((back(factor) * sign, n))
    return constant * int(unit), found


@lru_cache(maxsize=1024)
def square_part(p: Poly) -> tuple[Poly, Poly] | None:
    """(q, r) with p a positive multiple of q²·r, if q can be more than a monomial."""
    if not p.atoms or p.size > _MAX_TERMS or len(p.atoms) > 5:
        return None
    (converted,), back = _in_sympy([p.primitive])
    q = converted.ring.one
    for factor, power in converted.sqf_list()[1]:
        q *= factor ** (power // 2)
    return (back(q), back(converted.exquo(q**2))) if len(q) > 1 else None


def linear_root(p: Poly, x: Atom) -> Poly | None:
    """Where p vanishes, if it is x times a number plus terms without x."""
    rest, *slope = p.powers_of(x)
    if len(slope) != 1 or slope[0].atoms:
        return None
    return rest * (-1 / Fraction(slope[0].constant))
