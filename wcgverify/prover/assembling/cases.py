"""One case of a claim: ways to fill its context with citations, tried from the leanest."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from wcgverify.kernel.document import Rejected, Undecided, work_limit
from wcgverify.kernel.proof.algebra import split
from wcgverify.kernel.proof.axioms import AXIOMS
from wcgverify.kernel.proof.citations import cite
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import ZERO
from wcgverify.kernel.proof.texts import mentioned
from wcgverify.kernel.proof.translation import Degree
from wcgverify.prover.assembling.obligations import Failure, obligation_text
from wcgverify.prover.citing.citations import (
    MAX_NESTED_QUANTIFIERS,
    Citations,
    exception_to_all,
    quantifies_over_profiles,
    with_citations_inside,
    words_in_play,
)
from wcgverify.prover.core.library import Case, Citation, Outline, outlines
from wcgverify.prover.core.tactics import Stuck, Tactic
from wcgverify.prover.games.comparison import by_comparison
from wcgverify.prover.games.each_player import against_each_player, has_sums_over_players
from wcgverify.prover.games.potentials import potential_citation
from wcgverify.prover.games.prices import by_deviation, citations_for_prices
from wcgverify.prover.refuting.search import Failed

WORK_AT_DEGREE_SIX = 5_000_000
"""For one attempt at one degree, in the kernel's units. It stays below the kernel's own limit."""
WORK_FOR_EVERY_DEGREE = 3_000_000
MAX_WORK = 90_000_000
COMPARISON_SHARE = 4
"""A price that is bounded to three digits takes many cuts."""
TRIMMING_WORK = 150_000
MAX_BRANCHES = 12
"""Beyond so many ways for a claim to fail, they share their citations."""


class Attempt(NamedTuple):
    cite: Callable[[], Citations]
    direct: bool
    """Whether to try `show`, or linear programs alone."""
    share_of_work: float = 1
    finish: Tactic | None = None


class NoProof(Exception):
    """Its text is the obligation that stayed open."""


def work_at(degree: Degree) -> float:
    if not isinstance(degree, int):
        return WORK_FOR_EVERY_DEGREE
    return min(MAX_WORK, WORK_AT_DEGREE_SIX * max(0.5, (degree / 6) ** 3))


Memory = dict[tuple[int, ...], list[Citation]]
"""What each way for the claim to fail needed at the degree before."""


def prove_case(outline: Outline, start: Context, memory: Memory, automatic: bool) -> Case:
    """Each way for the claim to fail, such as each link of a chain, gets citations of its own."""

    def branch(goal: Goal, path: tuple[int, ...], done: frozenset[str], room: int) -> Case:
        if exception := exception_to_all(goal.context, done):
            x, citation = exception
            named = goal._replace(context=cite(goal.context, citation))
            inside = with_citations_inside(branch(named, path, done | {x}, room))
            return {"citations": [citation], "proof": inside}
        choices = goal.context.choices
        label = next((name for name in choices if name not in done), None)
        if label is None or len(choices[label].options) > room:
            case = _prove_branch(outline, goal.context, done, memory.get(path, []), automatic)
            memory[path] = case["citations"]
            return case
        goals = split(goal, label)
        share = room // max(1, len(goals))
        cases = (branch(g, (*path, i), done | {label}, share) for i, g in enumerate(goals))
        proofs = list(map(with_citations_inside, cases))
        return {"citations": [], "proof": {"rule": "split", "choice": label, "proofs": proofs}}

    return branch(Goal(start, ZERO, True), (), frozenset(), MAX_BRANCHES)


def _prove_branch(
    outline: Outline, start: Context, done: frozenset[str], earlier: list[Citation], automatic: bool
) -> Case:
    failures, reason = [], "the search used up its allowance of work"
    failed: Failed = {}
    for make, direct, share, finish in _attempts(outline, start, earlier, automatic):
        try:
            with work_limit(share * work_at(start.degree)):
                citations = make()
                case = citations.prove(direct=direct, done=done, failed=failed, finish=finish)
            return _leanest(case, start, done) if automatic and not earlier else case
        except Stuck as stuck:
            failures.append(Failure(stuck, citations.context))
        except (Undecided, RecursionError):
            continue
        except Rejected as error:
            reason = str(error)
    raise NoProof(obligation_text(failures, start) if failures else reason)


def _leanest(case: Case, start: Context, done: frozenset[str]) -> Case:
    """A linear program takes any facts that serve. A reader wants no more than are needed."""
    for citation in reversed(case["citations"]):
        if citation in case["citations"]:
            with suppress(Stuck, Undecided), work_limit(TRIMMING_WORK):
                fewer = (other for other in case["citations"] if other != citation)
                case = Citations(start, fewer).prove(direct=False, done=done)
    return case


def _attempts(
    outline: Outline, start: Context, earlier: list[Citation], automatic: bool
) -> Iterator[Attempt]:
    """Ways to fill the context, from the leanest."""

    def only(written: list[Citation]) -> Citations:
        return Citations(start, written)

    def with_roots() -> Citations:
        citations = only([])
        citations.add_roots(start)
        return citations

    # Expanding Ψ̂ can be dear, so roots get their turn before it is tried in full.
    is_concrete = isinstance(start.degree, int)
    tries_roots = automatic and start.over == "multiset" and is_concrete
    if not outline.cites and not earlier:
        yield Attempt(lambda: only([]), True, 0.1 if tries_roots else 1)
    if tries_roots:
        yield Attempt(with_roots, False, 0.2)
    if has_sums_over_players(start):
        yield Attempt(lambda: only([]), False, finish=against_each_player)
    for citations in citations_for_prices(start) if automatic and is_concrete else ():
        yield Attempt(partial(_as_they_are, citations), False, COMPARISON_SHARE, by_deviation)
    if earlier and start.over != "multiset":
        yield Attempt(lambda: only(earlier), all(c["cite"] in AXIOMS for c in earlier))
    if outline.cites:
        yield Attempt(lambda: _cite(outline, start, library=False), False)
    yield Attempt(lambda: _cite(outline, start, library=False), True)
    if automatic:
        yield Attempt(lambda: _cite(outline, start, library=True), False, 0.3)
        yield Attempt(lambda: _cite(outline, start, library=True, generous=True), False)
    if automatic and (potential := potential_citation(start)):
        yield Attempt(lambda: only([potential]), False)
    if automatic and start.over != "multiset":
        compare = partial(by_comparison, sources=start.facts)
        yield Attempt(lambda: _cite(outline, start, library=False), False, finish=compare)


def _as_they_are(citations: Citations) -> Citations:
    return citations


def _cite(outline: Outline, start: Context, library: bool, generous: bool = False) -> Citations:
    """With `library`, the standard lemmas too. If `generous`, about words that the claim lacks."""
    theorems, citations = start.theorems, Citations(start)
    named = [theorems[citation["cite"]].claim for citation in outline.cites]
    words = words_in_play([outline.parsed, *named], generous)
    for citation in outline.cites:
        if "where" in citation:
            citations.add(citation)
    citations.name_what_is_attained(start, generous and "N" in words)
    if generous and quantifies_over_profiles(start):
        words |= citations.name_the_best_profiles(mentioned(*outline.parsed[1:]))
    if "log" in words and not outline.cites:
        citations.add_logarithms(outline.parsed)
    lemmas = [name for name, lemma in outlines().items() if library and lemma.standard]
    names = [*AXIOMS, *lemmas, *(c["cite"] for c in outline.cites if "where" not in c)]
    # A lemma may bring a quantifier, whose witness is then one more case for the lemmas.
    for _ in range(1 + MAX_NESTED_QUANTIFIERS):
        before = citations.context.variables
        for name in names:
            citations.add_instances(name, words)
        citations.add_quantifiers()
        if citations.context.variables == before:
            break
    return citations
