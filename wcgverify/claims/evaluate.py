"""The truth of a claim in one case."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from wcgverify.claims.case import Case, Reading
from wcgverify.claims.claim import Claim
from wcgverify.claims.comparison import Comparison as Comparison
from wcgverify.claims.comparison import tightest
from wcgverify.claims.reals import Enclosure, Undefined
from wcgverify.claims.syntax import Node
from wcgverify.claims.terms import STAYS_OPEN, term, truth

Status = Literal["holds", "violated", "not-applicable", "undecided"]


@dataclass(slots=True)
class Outcome:
    status: Status
    comparisons: tuple[Comparison, ...] = ()
    """Of the statement, in the order they were evaluated. Of very many, only the telling ones."""
    limit: str = ""
    """That which left it undecided, if it is known."""

    @property
    def telling(self) -> Comparison | None:
        """The comparison that decided a violation; otherwise the tightest, inequalities first."""
        if len(self.comparisons) < 2 or self.status != "holds":
            return self.comparisons[-1] if self.comparisons else None
        return tightest(self.comparisons)


def judge(claim: Claim, case: Case, *, allow_bounds: bool = True) -> Outcome:
    """Raises `Undefined` if the claim has no value in the case."""
    reading = Reading(case, allow_bounds=allow_bounds)
    try:
        outcome = _judge(claim, reading)
        if not reading.used_bounds or outcome.status in ("holds", "not-applicable"):
            return outcome
    except Undefined:
        if not reading.used_bounds:
            raise
    # A one-sided bound may confirm a claim, but never refute it.
    return _judge(claim, Reading(case, allow_bounds=False))


def _judge(claim: Claim, reading: Reading) -> Outcome:
    if claim.given_tree:
        applies = truth(claim.given_tree, reading, [])
        if not applies:
            return Outcome("undecided" if applies is None else "not-applicable")
    return judge_statement(claim, reading)


def judge_statement(claim: Claim, reading: Reading) -> Outcome:
    """Where the hypotheses are known to be met."""
    comparisons: list[Comparison] = []
    holds = truth(claim.statement_tree, reading, comparisons)
    if holds is not None:
        return Outcome("holds" if holds else "violated", tuple(comparisons))
    is_open = any(x.truth is None for x in comparisons) and not reading.used_bounds
    return Outcome("undecided", tuple(comparisons), STAYS_OPEN if is_open else "")


def simplified(comparison: Comparison, case: Case) -> Comparison:
    """For display: with a rational in place of each enclosure that algebra can resolve."""
    sides = [comparison.left, comparison.right]
    for index, node in enumerate(comparison.nodes):
        if isinstance(sides[index], Enclosure) and "log" not in node.words():
            from wcgverify.claims.algebra import rational_value

            reading = Reading(case, allow_bounds=False, bound=dict(comparison.bound))
            value = rational_value(node, reading, term)
            if value is not None:
                sides[index] = value
    return replace(comparison, left=sides[0], right=sides[1])


def position(claim: Claim, comparison: Comparison) -> int | None:
    """The comparison's place among the statement's signs between numbers, in reading order.

    Those under `all`, `any` and `if` have none.
    """
    signs, wanted = list(_signs(claim.statement_tree)), (comparison.chain, comparison.link)
    return signs.index(wanted) if wanted in signs else None


def _signs(node: Node) -> Iterator[tuple[Node, int]]:
    if node.op == "compare" and node.args[0].kind == "number":
        yield from ((node, link) for link in range(len(node.relations)))
    elif node.op in ("and", "or", "not"):
        for arg in node.args:
            yield from _signs(arg)
