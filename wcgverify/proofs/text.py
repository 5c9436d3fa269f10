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
    if any(x.word == "monomials" for x in goal.poly.atoms):
        text += f" and monomials(j,{others}) is psi(j,{others})/j!"
    return text


def failure_text(facts: list[Fact]) -> str:
    """The facts that could not be brought to a contradiction; the statement's comes first."""
    if not facts:
        return "the statement is false or undefined whatever the other values are"
    text = inequality_text(-facts[0].poly, not facts[0].strict)
    others = [inequality_text(*fact) for fact in facts[1:]]
    hypotheses = " and ".join(others[:_MAX_HYPOTHESES] + ["more"] * (len(others) > _MAX_HYPOTHESES))
    return f"{text}, given {hypotheses}" if hypotheses else text
