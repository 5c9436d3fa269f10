"""Adding up the instances of a theorem: over the steps of a run, or over a domain."""

from fractions import Fraction

from wcgverify.kernel.document import require
from wcgverify.kernel.proof.texts import conjuncts, mentioned, substitute
from wcgverify.kernel.syntax import Node

INDEX = "#0"
"""The variable of the sum. No parsed text binds it, so nothing is captured."""
_WEAKENED = {"<": "<=", "<=": "<=", "==": "==", ">=": ">=", ">": ">="}


def over_steps(given: Node, statement: Node) -> Node:
    """From F(S) − F(T) ≥ c for every step, F(S) − F(T) ≥ steps·c for a run."""
    message = "a claim about steps is not of the form F(S) - F(T) >= c"
    require(statement.signs in ((">=",), (">",)), message)
    drop, c = statement.args
    require(drop.signs == ("-",), message)
    before, after = drop.args
    require(substitute(before, {"S": Node("T", "s")}) == after, message)
    require(mentioned(before).isdisjoint("Tuv") and mentioned(given, c).isdisjoint("STuv"), message)
    return Node(
        "compare", "t", (drop, Node("product", "n", (Node("steps", "n"), c), ("*",))), (">=",)
    )


def over_domain(index: Node, domain: Node, given: Node, statement: Node) -> tuple[Node, Node]:
    """From A(x) ≤ B(x) if H(x), the same of their sums over the x in the domain that meet H.

    The hypotheses that do not mention x stay hypotheses. The sum may be empty, so < becomes ≤.
    """
    is_comparison = statement.op == "compare" and statement.args[0].sort == "n"
    sign = _WEAKENED.get(statement.signs[0]) if len(statement.signs) == 1 else None
    require(is_comparison and sign, "only one comparison of numbers can be added up")
    hypotheses = [x for x in conjuncts(given) if x != _membership(index, domain)]
    kept = Node("and", "t", tuple(x for x in hypotheses if INDEX not in mentioned(x)))
    condition = Node("and", "t", tuple(x for x in hypotheses if INDEX in mentioned(x)))

    def total(side: Node) -> Node:
        term = Node("if", "n", (condition, side, Node("number", "n", number=Fraction(0))))
        return Node("over", "n", (index, domain, term), ("sum",))

    return kept, Node("compare", "t", tuple(map(total, statement.args)), (str(sign),))


def _membership(index: Node, domain: Node) -> Node | None:
    """What is true of every element of the domain, and so need not be asked again."""
    if domain.op == "..":
        return Node("compare", "t", (domain.args[0], index, domain.args[1]), ("<=", "<="))
    if domain.op == "strategy":
        return Node("uses", "t", (domain.args[0], index, domain.args[1]))
    return None
