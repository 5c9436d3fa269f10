"""The variables of a claim, and the cases into which their values fall.

No atom is negative. So a real x is the atom real(x), or else minus the positive atom minus(x).
"""

from dataclasses import replace

from wcgverify.kernel import syntax
from wcgverify.kernel.proof.axioms import SCOPES
from wcgverify.kernel.proof.formulas import all_of, fact
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.multisets import counts, with_atoms
from wcgverify.kernel.proof.polynomials import Atom, Poly
from wcgverify.kernel.proof.ranges import End, Range
from wcgverify.kernel.syntax import SORT_IN, Claim, Node, sorts_of


def declared(claim: Claim) -> dict[str, str]:
    """The domain of each variable that the claim declares, by its op."""
    return {f"${name}": domain for name, domain in claim.variables}


def scope_of(claim: Claim) -> dict[str, str]:
    """The sort of each variable that the claim has without declaring it."""
    scopes = syntax.SCOPES if claim.variables else SCOPES
    return sorts_of(scopes.get(claim.over, ("x", "y")))


def variables_of(claim: Claim) -> dict[str, str]:
    return scope_of(claim) | {x: SORT_IN[domain] for x, domain in declared(claim).items()}


def with_variable(context: Context, x: str, domain: str) -> list[Context]:
    """One context for each case of a new variable. Every value in its domain falls under one."""
    named = replace(context, variables=context.variables | {x: SORT_IN[domain]})
    if domain == "naturals":
        return [_meaning(named, x, Node(Atom("natural", x), "n"))]
    if domain == "reals":
        negative = Node("-", "n", (Node(Atom("minus", x), "n"),))
        return [_meaning(named, x, Node(Atom("real", x), "n")), _meaning(named, x, negative)]
    if domain == "multisets":
        ends = [Poly.of(Atom(word, x)) for word in ("least", "greatest")]
        named = replace(named, multisets=named.multisets | {x: Range(*map(End, ends))})
        return [with_atoms(named, *ends, *counts(x))]
    if domain == "players":
        earlier = [y for y, sort in context.variables.items() if sort == "p"]
        differs = [fact(Poly.of(Atom("differ", *sorted((x, y)))), True) for y in earlier]
        enough = fact(Poly.of(Atom("N")) - len(earlier) - 1)
        same = [_meaning(context, x, Node(y, "p")) for y in earlier]
        return [*same, named.assume("players", all_of(*differs, enough))]
    return [named]


def _meaning(context: Context, x: str, term: Node) -> Context:
    return replace(context, meanings=context.meanings | {x: term})
