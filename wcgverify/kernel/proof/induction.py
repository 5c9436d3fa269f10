"""Induction on a variable of a lemma over `numbers`. It works on the lemma's text alone."""

import re
from functools import partial

from wcgverify.kernel.definitions import NAME
from wcgverify.kernel.document import read_text, read_whole, require, show
from wcgverify.kernel.game import MAX_DEGREE
from wcgverify.kernel.proof.axioms import REALS, WHOLES, Theorem
from wcgverify.kernel.proof.texts import mentioned, substitute
from wcgverify.kernel.proof.variables import declared, variables_of
from wcgverify.kernel.syntax import TRUE, Claim, Node, parse


def induction(theorem: Theorem, variable: str, value: object) -> list[Theorem]:
    """The bases, and last the step. `value` is the last base, or the name of the new element.

    The step may cite the theorem with any terms, but not for its own `fixed` variables.
    """
    claim, sorts = theorem.claim, variables_of(theorem.claim)
    x = f"${variable}" if claim.variables else variable
    require(x not in theorem.fixed, f"a second induction on {show(variable)}")
    if x in WHOLES or declared(claim).get(x) == "naturals":
        start = read_whole(value, "from")
        require(0 <= start <= MAX_DEGREE, "an induction starts out of range")
        bases, successor = [str(n) for n in range(start + 1)], f"{variable}+1"
        reached = f"{variable} >= {start}"
    else:
        element = read_text(value, "from")
        require(sorts.get(x) == "m", f"no induction is possible on {show(variable)}")
        claim = _with_element(claim, element)
        bases, successor = ["{}"], f"{variable}+{{{element}}}"
        reached = f"{element} >= 0" if claim.variables else ""

    def at(text: str, also: str) -> Claim:
        read = partial(parse, variables=variables_of(claim), place="induction", has_game=False)
        term = {x: read(text, sort=sorts[x])}
        given = Node("and", "t", (read(also) if also else TRUE, substitute(claim.given, term)))
        return claim._replace(given=given, statement=substitute(claim.statement, term))

    step = Theorem(at(successor, reached), fixed=(*theorem.fixed, x))
    return [*(theorem._replace(claim=at(base, "")) for base in bases), step]


def _with_element(claim: Claim, name: str) -> Claim:
    """The claim with a real variable of this name, which its texts do not mention."""
    if claim.variables:
        is_new = bool(re.fullmatch(NAME, name)) and name not in dict(claim.variables)
        claim = claim._replace(variables=(*claim.variables, (name, "reals")))
    else:
        is_new = name in REALS and name not in mentioned(claim.given, claim.statement)
    require(is_new, f"{show(name)} is not a new name")
    return claim
