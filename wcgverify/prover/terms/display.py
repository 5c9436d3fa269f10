"""The kernel's inequalities as a user is shown them. Long ones are abridged."""

from wcgverify.kernel.document import show
from wcgverify.kernel.proof.polynomials import ZERO, Atom, Monomial, Number, Poly
from wcgverify.prover.terms.atoms import SYMBOLIC
from wcgverify.prover.terms.text import NoText, value_text

_MAX_TERMS = 16


def inequality_text(p: Poly, strict: bool) -> str:
    """A logarithm shows as one term, not as its two parts."""
    p = p.substitute({x: ZERO for x in p.atoms if x.word == "log-"})
    parts = [{m: c * s for m, c in p.terms.items() if c * s > 0} for s in (1, -1)]
    return f"{_sum(parts[0])} {'>' if strict else '>='} {_sum(parts[1])}".replace("log+", "log")


def _sum(terms: dict[Monomial, Number]) -> str:
    texts = [_term(monomial, c) for monomial, c in sorted(terms.items())]
    more = [f"{len(texts) - _MAX_TERMS} more terms"] if len(texts) > _MAX_TERMS + 1 else []
    return " + ".join(texts[:_MAX_TERMS] + more if more else texts) or "0"


def _term(monomial: Monomial, c: Number) -> str:
    powers = [_power(x, monomial.count(x)) for x in dict.fromkeys(monomial)]
    return "*".join(powers if c == 1 and powers else [show(c), *powers])


def _power(x: Atom, n: int) -> str:
    try:
        if x.word in SYMBOLIC or "#" in x:
            return value_text(Poly.of(x) ** n)
    except NoText:
        if "#" in x:
            return "[1 if a quantifier holds]"
    return x + f"^{n}" * (n > 1)
