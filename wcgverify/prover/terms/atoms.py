"""What kind of quantity an atom of the kernel stands for."""

from collections.abc import Iterator
from functools import lru_cache

from wcgverify.kernel.proof.formulas import Quotient
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.polynomials import Atom, Poly
from wcgverify.kernel.proof.recurrences import Multiset
from wcgverify.kernel.proof.shares import MAXIMA, coefficient_in

ORDERS = {"d", "k", "j", "natural"}
"""The whole variables that may stand for a degree."""
REALS = {"real", "minus"}
"""A declared real that is not negative, and the opposite of one that is."""
DECLARED = {*REALS, "natural"}
PARAMETERS = {"W", "N", "E", "A", "eps", "weight", *ORDERS, *REALS}
SYMBOLIC = {"power", "factorial", "psi"}
"""Atoms of a variable order."""
OF_MULTISETS = {"size", "load", "monomials"}
FLAGS = {"all", "differ", "symmetric", "singleton", "uses", "if"}
"""Atoms that are 1 if something is true, and 0 if not."""


def chosen_multisets(context: Context) -> list[str]:
    """Those that rules have brought in, such as the other users of a resource, in their order."""
    return [M for M in context.multisets if M not in ("M", "M2") and not M.startswith("$")]


def has_declared_number(p: Poly) -> bool:
    return any(x.word in DECLARED for x in p.atoms)


def is_order(name: str) -> bool:
    return isinstance(name, Atom) and name.word in ORDERS


def is_symbolic(p: Poly) -> bool:
    return any(x.word in SYMBOLIC for x in p.atoms)


def resource_words(p: Poly) -> set[Atom]:
    """The sums over resources in p, or if it has none, the maxima over resources."""
    sums = {x for x in p.atoms if coefficient_in(x)}
    return sums or {x for x in p.atoms if x.word in MAXIMA}


def variable_roots(p: Poly) -> list[Atom]:
    return sorted(x for x in p.atoms if x.word == "root" and x.args[1].atoms)


def symbolic_atoms(p: Poly) -> frozenset[Atom]:
    return frozenset(x for x in p.atoms if x.word in SYMBOLIC)


def order_in(x: Atom) -> Poly:
    """Of a symbolic atom."""
    order: Poly = x.args[1] if x.word == "power" else x.args[0]
    return order


@lru_cache(maxsize=20_000)
def innermost(x: Atom) -> frozenset[Atom]:
    """The atoms whose values settle that of x. Ψ̂ of a multiset variable shows as its load."""
    return frozenset(_within(*x.args) if x.word in SYMBOLIC else [x])


def innermost_of(p: Poly) -> frozenset[Atom]:
    return frozenset().union(*map(innermost, p.atoms))


def _within(*values: Poly | Quotient | Multiset) -> Iterator[Atom]:
    for value in values:
        if isinstance(value, Poly):
            yield from innermost_of(value)
        elif isinstance(value, Quotient):
            yield from _within(value.above, *value.factors)
        else:
            yield from (Atom("load", name) for name in value.names)
            yield from _within(*value.elements)


@lru_cache(maxsize=20_000)
def is_parameter(x: Atom) -> bool:
    """Linear programs take polynomials in these as multipliers, and all else as unknowns."""
    return all(y.word in PARAMETERS for y in innermost(x))
