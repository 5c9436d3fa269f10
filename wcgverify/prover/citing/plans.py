"""Plans for one way in which a claim may fail: what to cite before the search begins."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from wcgverify.kernel.proof.axioms import AXIOMS
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.texts import mentioned
from wcgverify.prover.citing.citations import (
    MAX_NESTED_QUANTIFIERS,
    Citations,
    quantifies_over_profiles,
)
from wcgverify.prover.citing.extremes import name_the_best_profiles, name_what_is_attained
from wcgverify.prover.citing.instances import (
    add_geometric_sums,
    add_instances,
    add_logarithms,
    add_roots,
)
from wcgverify.prover.citing.words import words_in_play
from wcgverify.prover.core.library import Citation, Outline, outlines
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Proof, Tactic
from wcgverify.prover.refuting.search import Failed


@dataclass(frozen=True)
class Branch:
    """One way for the claim to fail, at one degree or at a variable one."""

    outline: Outline
    start: Context
    automatic: bool
    """Whether it may cite more than the axioms and its outline."""
    done: frozenset[str] = frozenset()
    """The choices that were split on the way here."""
    earlier: tuple[Citation, ...] = ()
    """What the same branch cited at the degree before."""
    failed: Failed = field(default_factory=dict)

    def plan(
        self,
        prover: Prover,
        cite: Callable[[], Citations],
        *,
        direct: bool = False,
        finish: Tactic | None = None,
    ) -> Tactic:
        """Cite, then search. The document of its proof is a `Case`. See `Search` for the rest."""

        def attempt(_: Goal) -> Proof:
            case = cite().prove(
                prover, direct=direct, done=self.done, failed=self.failed, finish=finish
            )
            return Proof(case)

        return attempt

    def citing(self, written: Iterable[Citation] = ()) -> Citations:
        return Citations(self.start, written)

    def citing_axioms(self) -> Citations:
        """And what the outline cites."""
        return _cite(self.outline, self.start, library=False)


def is_automatic(branch: Branch) -> bool:
    return branch.automatic


def suits_roots(branch: Branch) -> bool:
    start = branch.start
    return branch.automatic and start.over == "multiset" and isinstance(start.degree, int)


def is_fresh(branch: Branch) -> bool:
    return not branch.outline.cites and not branch.earlier and not suits_roots(branch)


def is_fresh_with_roots(branch: Branch) -> bool:
    return not branch.outline.cites and not branch.earlier and suits_roots(branch)


def has_precedent(branch: Branch) -> bool:
    return bool(branch.earlier) and branch.start.over != "multiset"


def has_outline(branch: Branch) -> bool:
    return bool(branch.outline.cites)


def unaided(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    yield branch.plan(prover, branch.citing, direct=True)


def with_roots(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    def cite() -> Citations:
        citations = branch.citing()
        add_roots(citations, branch.start)
        return citations

    yield branch.plan(prover, cite)


def as_before(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    only_axioms = all(citation["cite"] in AXIOMS for citation in branch.earlier)
    yield branch.plan(prover, lambda: branch.citing(branch.earlier), direct=only_axioms)


def by_outline(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    yield branch.plan(prover, branch.citing_axioms)


def by_axioms(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    yield branch.plan(prover, branch.citing_axioms, direct=True)


def by_standard_lemmas(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    yield branch.plan(prover, lambda: _cite(branch.outline, branch.start, library=True))


def by_related_lemmas(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    outline, start = branch.outline, branch.start
    yield branch.plan(prover, lambda: _cite(outline, start, library=True, generous=True))


def _cite(outline: Outline, start: Context, library: bool, generous: bool = False) -> Citations:
    """With `library`, the standard lemmas too. If `generous`, about words that the claim lacks."""
    theorems, citations = start.theorems, Citations(start)
    named = [theorems[citation["cite"]].claim for citation in outline.cites]
    words = words_in_play([outline.parsed, *named], generous)
    for citation in outline.cites:
        if "where" in citation:
            citations.add(citation)
    name_what_is_attained(citations, start, generous and "N" in words)
    if generous and quantifies_over_profiles(start):
        words |= name_the_best_profiles(citations, mentioned(*outline.parsed[1:3]))
    if "log" in words and not outline.cites:
        add_logarithms(citations, outline.parsed)
    if library:
        add_geometric_sums(citations)
    lemmas = [name for name, lemma in outlines().items() if library and lemma.standard]
    names = [*AXIOMS, *lemmas, *(c["cite"] for c in outline.cites if "where" not in c)]
    # A lemma may bring a quantifier, whose witness is then one more case for the lemmas.
    for _ in range(1 + MAX_NESTED_QUANTIFIERS):
        before = citations.context.variables
        for name in names:
            add_instances(citations, name, words)
        citations.add_quantifiers()
        if citations.context.variables == before:
            break
    return citations
