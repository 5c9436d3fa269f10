"""Terms and open goals as text."""

from collections.abc import Mapping

from wcgverify.kernel.document import show
from wcgverify.kernel.proof.formulas import Fact
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.proof.multisets import atoms_of
from wcgverify.kernel.proof.polynomials import ZERO, Monomial, Number, Poly
from wcgverify.kernel.syntax import Node

_MAX_TERMS = 16
_MAX_HYPOTHESES = 4


def node_text(node: Node, renamed: Mapping[str, str]) -> str:
    """Claim text that parses to the same value."""
    args = [node_text(arg, renamed) for arg in node.args]
    if node.op == "number":
        return f"({show(node.number)})" if node.number.denominator > 1 else show(node.number)
    if node.signs:
        rest = "".join(sign + arg for sign, arg in zip(node.signs, args[1:], strict=True))
        return f"({args[0]}{rest})"
    if node.op in ("union", "{}"):
        return "+".join(args) if node.op == "union" else f"{{{','.join(args)}}}"
    if node.op == "-":
        return f"(-{args[0]})"
    return f"{node.op}({','.join(args)})" if args else renamed.get(node.op, node.op)


def inequality_text(p: Poly, strict: bool) -> str:
    """A logarithm shows as one term, not as its two parts."""
    p = p.substitute({x: ZERO for x in p.atoms if x.word == "log-"})
    sides = [{m: c * s for m, c in p.terms.items() if c * s > 0} for s in (1, -1)]
    return f"{_sum(sides[0])} {'>' if strict else '>='} {_sum(sides[1])}".replace("log+", "log")


def _sum(terms: dict[Monomial, Number]) -> str:
    texts = [_term(monomial, c) for monomial, c in sorted(terms.items())]
    more = [f"{len(texts) - _MAX_TERMS} more terms"] if len(texts) > _MAX_TERMS + 1 else []
    return " + ".join(texts[:_MAX_TERMS] + more if more else texts) or "0"


def _term(monomial: Monomial, c: Number) -> str:
    powers = [f"{x}^{n}" if (n := monomial.count(x)) > 1 else x for x in dict.fromkeys(monomial)]
    return "*".join(powers if c == 1 and powers else [show(c), *powers])


def share_text(goal: Goal) -> str:
    """A goal about one resource."""
    others = [*goal.context.multisets][-1]
    text = f"on a resource with the latency {goal.case}: {inequality_text(goal.poly, goal.strict)}"
    if atoms_of(goal.poly, others):
        text += f", where {others} holds the weights of its other users"
    return text + _legend([goal.poly])


def failure_text(facts: list[Fact]) -> str:
    """The facts that could not be brought to a contradiction; the statement's comes first."""
    if not facts:
        return "0 > 0, which is all that is left of the statement at this degree"
    (p, strict), *rest = facts
    others = list(dict.fromkeys(_hypothesis(fact, rest) for fact in rest))
    more = ["more"] if len(others) > _MAX_HYPOTHESES else []
    given = ", given " + " and ".join(others[:_MAX_HYPOTHESES] + more) if others else ""
    return inequality_text(-p, not strict) + given + _legend([fact.poly for fact in facts])


def _hypothesis(fact: Fact, facts: list[Fact]) -> str:
    if fact.poly.atoms == {"symmetric"}:
        return "symmetric" if fact.strict else "not symmetric"
    if not fact.strict and Fact(-fact.poly, False) in facts:
        sides = inequality_text(*fact).split(" >= ")
        return " == ".join(sorted(sides))
    return inequality_text(*fact)


def _legend(polys: list[Poly]) -> str:
    is_needed = any(x.word == "monomials" for p in polys for x in p.atoms)
    return "; monomials(j,M) is psi(j,M)/j!" if is_needed else ""
