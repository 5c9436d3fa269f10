"""The kernel's inequalities as a user is shown them. Long ones are abridged."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from wcgverify.kernel.document import show
from wcgverify.kernel.proof.formulas import Fact
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.polynomials import ZERO, Atom, Monomial, Number, Poly
from wcgverify.prover.terms.atoms import FLAGS
from wcgverify.prover.terms.text import node_text, unmarked
from wcgverify.prover.terms.trees import Writer, positive_and_negative

_MAX_TERMS = 16
_READER = Writer(for_reading=True)


def inequality_text(p: Poly, strict: bool) -> str:
    return _comparison_text(p, ">" if strict else ">=")


def hypothesis_text(fact: Fact, others: list[Fact]) -> str:
    """A fact and its opposite are both shown as the same equation."""
    if all(x.word in FLAGS for x in fact.poly.atoms):
        return unmarked(node_text(_READER.fact(*fact)))
    if not fact.strict and Fact(-fact.poly, False) in others:
        return min(_comparison_text(p, "==") for p in (fact.poly, -fact.poly))
    return inequality_text(*fact)


def case_conditions(cases: Sequence[Context]) -> list[list[str]]:
    """What sets each case of the variables apart from the others, such as `v != u` and `x < 0`."""
    described = [list(_conditions(case)) for case in cases]
    common = set.intersection(*map(set, described)) if described else set()
    return [[part for part in parts if part not in common] for parts in described]


def _conditions(case: Context) -> Iterator[str]:
    for x, term in case.meanings.items():
        sign = "<" if term.op == "-" else ">="
        yield f"{x} == {term.op}" if term.sort == "p" else f"{x} {sign} 0"
    players = [x for x, sort in case.variables.items() if sort == "p"]
    yield from (f"{y} != {x}" for x, y in combinations(players, 2))


def atom_text(x: Atom, exponent: int = 1) -> str:
    if x.word == "monomials":  # Shorter than its definition, which a legend gives.
        return unmarked(f"{x}^{exponent}" if exponent > 1 else x)
    return unmarked(node_text(_READER.value(Poly.of(x) ** exponent)))


def _comparison_text(p: Poly, sign: str) -> str:
    """A logarithm shows as one term, not as its two parts."""
    logarithms = {x: Poly.of(Atom("log", *x.args)) for x in p.atoms if x.word == "log+"}
    p = p.substitute(logarithms | {x: ZERO for x in p.atoms if x.word == "log-"})
    left, right = map(_sum_text, positive_and_negative(p))
    return f"{left} {sign} {right}"


def _sum_text(p: Poly) -> str:
    texts = [_term_text(monomial, c) for monomial, c in sorted(p.terms.items())]
    if len(texts) > _MAX_TERMS + 1:
        texts[_MAX_TERMS:] = [f"{len(texts) - _MAX_TERMS} more terms"]
    return " + ".join(texts) or "0"


def _term_text(monomial: Monomial, c: Number) -> str:
    powers = [atom_text(x, monomial.count(x)) for x in dict.fromkeys(monomial)]
    return "*".join(powers if c == 1 and powers else [show(c), *powers])
