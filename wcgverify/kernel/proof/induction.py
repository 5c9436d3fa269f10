"""Induction on a variable of a lemma over `numbers`. It works on the lemma's text alone."""

from wcgverify.kernel.document import read_text, read_whole, require, show
from wcgverify.kernel.game import MAX_DEGREE
from wcgverify.kernel.proof.axioms import REALS, SCOPES, WHOLES, Theorem
from wcgverify.kernel.proof.texts import mentioned, substitute
from wcgverify.kernel.syntax import TRUE, Claim, Node, parse, sorts_of


def induction(theorem: Theorem, variable: str, value: object) -> list[Theorem]:
    """The bases, and last the step. `value` is the last base, or the name of the new element.

    The step may cite the theorem with any terms, but not for its own `fixed` variables.
    """
    require(variable not in theorem.fixed, f"a second induction on {show(variable)}")
    claim, sorts = theorem.claim, sorts_of(SCOPES["numbers"])
    if variable in WHOLES:
        start = read_whole(value, "from")
        require(0 <= start <= MAX_DEGREE, "an induction starts out of range")
        bases, successor = [str(n) for n in range(start + 1)], f"{variable}+1"
        reached = parse(f"{variable} >= {start}", sorts, "from")
    else:
        element = read_text(value, "from")
        require(sorts.get(variable) == "m", f"no induction is possible on {show(variable)}")
        is_new = element in REALS and element not in mentioned(claim.given, claim.statement)
        require(is_new, f"{show(element)} is not a new name")
        bases, successor, reached = ["{}"], f"{variable}+{{{element}}}", TRUE

    def at(text: str, also: Node) -> Claim:
        term = {variable: parse(text, sorts, "induction", sorts[variable])}
        given = Node("and", "t", (also, substitute(claim.given, term)))
        return Claim(claim.over, given, substitute(claim.statement, term))

    step = Theorem(at(successor, reached), fixed=(*theorem.fixed, variable))
    return [*(theorem._replace(claim=at(base, TRUE)) for base in bases), step]
