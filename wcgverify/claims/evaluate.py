"""The truth of a claim in one case."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from gmpy2 import mpq

from wcgverify.claims.case import Case, Reading
from wcgverify.claims.claim import Claim
from wcgverify.claims.reals import (
    Enclosure,
    PastLimit,
    Real,
    Undefined,
    Unknown,
    decide,
    ends,
    middle,
    relative_gap,
)
from wcgverify.claims.syntax import Node
from wcgverify.claims.terms import each, term

Status = Literal["holds", "violated", "not-applicable", "undecided"]

_BITS = (80, 400, 8_000)


@dataclass(slots=True)
class Comparison:
    """One comparison sign between two numbers, with the values on its sides."""

    chain: Node
    link: int
    left: Real
    right: Real
    truth: bool | None
    bound: Mapping[str, Any] = field(default_factory=dict)
    """Under `all` or `any`: the values of their variables."""

    @property
    def relation(self) -> str:
        return self.chain.relations[self.link]

    @property
    def nodes(self) -> tuple[Node, Node]:
        return self.chain.args[self.link], self.chain.args[self.link + 1]

    @property
    def slack(self) -> mpq:
        """The gap between the sides relative to the larger: 0 at equality, 1 if the smaller is 0.

        Of enclosures, the least gap that they guarantee.
        """
        left, right = self.left, self.right
        if not isinstance(left, Enclosure) and not isinstance(right, Enclosure):
            return relative_gap(left, right) if left < right else relative_gap(right, left)
        smaller, larger = sorted((self.left, self.right), key=middle)
        return relative_gap(ends(smaller)[1], ends(larger)[0])


@dataclass(slots=True)
class Outcome:
    status: Status
    comparisons: tuple[Comparison, ...] = ()
    """Of the statement, in the order they were evaluated."""

    @property
    def telling(self) -> Comparison | None:
        """The comparison that decided a violation; otherwise the tightest, inequalities first."""
        if len(self.comparisons) < 2 or self.status != "holds":
            return self.comparisons[-1] if self.comparisons else None
        return min(self.comparisons, key=lambda c: (not c.truth, c.relation == "==", c.slack))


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
    status: Status = "undecided" if holds is None else "holds" if holds else "violated"
    return Outcome(status, tuple(comparisons))


def truth(node: Node, reading: Reading, comparisons: list[Comparison]) -> bool | None:
    """None if undecided. The comparisons of numbers met on the way are appended."""
    if node.op == "compare":
        for link in range(len(node.relations)):
            holds = _link_truth(node, link, reading, comparisons)
            if not holds:
                return holds
        return True
    try:
        if node.op == "word":
            return bool(term(node)(reading))
        if node.op == "over":
            return _quantified(node, reading, comparisons)
    except Unknown:
        return None
    first = truth(node.args[0], reading, comparisons)
    if first is None:
        return None
    if node.op == "not":
        return not first
    return truth(node.args[1], reading, comparisons) if first == (node.op == "and") else first


def _quantified(node: Node, reading: Reading, comparisons: list[Comparison]) -> bool | None:
    """Every element is judged, so that their order never decides whether a value is undefined."""
    variable, domain, body = node.args
    first: dict[bool | None, list[Comparison]] = {}
    everything: list[Comparison] = []
    for _ in each(variable, domain, reading):
        met: list[Comparison] = []
        first.setdefault(truth(body, reading, met), met)
        everything += met
    decisive = node.name == "any"
    comparisons += first.get(decisive, everything)
    return None if None in first else (decisive in first) == decisive


def _link_truth(
    chain: Node, link: int, reading: Reading, comparisons: list[Comparison]
) -> bool | None:
    sides, relation = chain.compiled.get("sides"), chain.relations[link]
    if sides is None:
        sides = chain.compiled["sides"] = list(map(term, chain.args))
    if chain.args[0].kind != "number":
        return bool((sides[link](reading) == sides[link + 1](reading)) == (relation == "=="))
    comparison = None
    for reading.bits in _BITS:
        try:
            left, right = sides[link](reading), sides[link + 1](reading)
        except Unknown:
            continue
        except PastLimit:
            if reading.bits == _BITS[0]:
                raise
            break  # Only the finer enclosure is too large.
        holds = decide(left, relation, right)
        if holds is None and reading.bits == _BITS[1] and not reading.used_bounds:
            from wcgverify.claims.algebra import are_equal

            if are_equal(chain.args[link], chain.args[link + 1], reading):
                holds = relation in ("==", "<=", ">=")
        comparison = Comparison(chain, link, left, right, holds, dict(reading.bound))
        if holds is not None:
            break
    if comparison is None:
        return None
    comparisons.append(comparison)
    return comparison.truth


def simplified(comparison: Comparison, case: Case) -> Comparison:
    """For display: with a rational in place of each enclosure that algebra can resolve."""
    sides = [comparison.left, comparison.right]
    for index, node in enumerate(comparison.nodes):
        if isinstance(sides[index], Enclosure) and "log" not in node.words():
            from wcgverify.claims.algebra import rational_value

            value = rational_value(
                node, Reading(case, allow_bounds=False, bound=dict(comparison.bound))
            )
            if value is not None:
                sides[index] = value
    return replace(comparison, left=sides[0], right=sides[1])


def position(claim: Claim, comparison: Comparison) -> int | None:
    """The comparison's place among the statement's signs between numbers, in reading order.

    Those under `all` and `any` have none.
    """
    signs, wanted = list(_signs(claim.statement_tree)), (comparison.chain, comparison.link)
    return signs.index(wanted) if wanted in signs else None


def _signs(node: Node) -> Iterator[tuple[Node, int]]:
    if node.op == "compare" and node.args[0].kind == "number":
        yield from ((node, link) for link in range(len(node.relations)))
    elif node.op in ("and", "or", "not"):
        for arg in node.args:
            yield from _signs(arg)
