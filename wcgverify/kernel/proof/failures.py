"""The start of a proof: the claim is assumed to fail."""

from collections.abc import Mapping
from dataclasses import replace

from wcgverify.kernel.document import (
    Rejected,
    Undecided,
    spend,
)
from wcgverify.kernel.proof.axioms import Theorem
from wcgverify.kernel.proof.formulas import (
    ALWAYS,
    NEVER,
    Formula,
    all_of,
    any_of,
    is_absurd,
    settled,
)
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.multisets import with_atoms
from wcgverify.kernel.proof.polynomials import Atom, Poly
from wcgverify.kernel.proof.texts import conjuncts, mentioned, substitute
from wcgverify.kernel.proof.translation import Degree, outcome, with_counts
from wcgverify.kernel.proof.variables import declared, scope_of, with_variable
from wcgverify.kernel.syntax import GAMELESS, Claim, Node

FALSE = Node("or", "t")


def failures(claim: Claim, degree: Degree, theorems: Mapping[str, Theorem]) -> list[Context]:
    """The claim is false or undefined, in one of these cases of its variables."""
    variables = {x: sort for x, sort in scope_of(claim).items() if x != "v"}
    start = Context(claim.over, degree, variables, theorems)
    for M in (x for x, sort in variables.items() if sort == "m"):
        (start,) = with_variable(start, M, "multisets")
    if claim.over not in GAMELESS:
        start = with_atoms(start, Poly.of(Atom("W")))
    if claim.over in ("move", "step1", "step2"):
        start = replace(start, moves=frozenset({("S", "u", "T")}))
    contexts = _cases(claim, start)
    return [case.assume("claim", _failure_in(case, claim)) for case in contexts]


def _cases(claim: Claim, start: Context) -> list[Context]:
    """Variables come in as they are mentioned. A case is dropped once a hypothesis is false."""
    hypotheses, cases = conjuncts(claim.given), [start]
    waiting = {"v": "players"} | declared(claim)
    for count, text in enumerate((*hypotheses, claim.statement), 1):
        for x in sorted(waiting.keys() & mentioned(text)):
            spend(100 * len(cases))
            cases = [new for case in cases for new in with_variable(case, x, waiting[x])]
            del waiting[x]
        if claim.variables and count <= len(hypotheses):
            unmet = claim._replace(given=Node("and", "t", hypotheses[:count]), statement=FALSE)
            cases = [case for case in cases if _failure_in(case, unmet) != NEVER]
    return cases


def _failure_in(case: Context, claim: Claim) -> Formula:
    formula = _failure(*as_read(claim, case), case.degree)
    return settled(formula) if claim.variables else formula


def as_read(claim: Claim, case: Context) -> tuple[Node, Node]:
    given, statement = (substitute(text, case.meanings) for text in (claim.given, claim.statement))
    return with_counts(given, statement, case.degree)


def _failure(given: Node, statement: Node, degree: Degree) -> Formula:
    undefined, met = outcome(given, None, degree), outcome(given, True, degree)
    if met == NEVER:
        return undefined
    try:
        broken = any_of(outcome(statement, None, degree), outcome(statement, False, degree))
    except Rejected as error:
        if isinstance(error, Undecided) or (isinstance(degree, int) and not is_absurd(met)):
            raise
        broken = ALWAYS  # No rule covers it at this degree, which the hypotheses may exclude.
    return any_of(undefined, all_of(met, broken))
