"""Plans for one way in which a claim may fail: what to cite before the search begins."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from wcgverify.kernel.proof.axioms import AXIOMS
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.texts import mentioned, substitute
from wcgverify.kernel.syntax import Claim
from wcgverify.prover.citing.citations import (
    MAX_NESTED_QUANTIFIERS,
    Citations,
    quantifies_over_profiles,
)
from wcgverify.prover.citing.extremes import name_the_best_profiles, name_what_is_attained
from wcgverify.prover.citing.hints import add_hints
from wcgverify.prover.citing.instances import (
    add_geometric_sums,
    add_instances,
    add_logarithms,
    add_roots,
)
from wcgverify.prover.citing.words import words_in_play
from wcgverify.prover.core.library import Citation
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Proof, Tactic
from wcgverify.prover.core.tasks import Task
from wcgverify.prover.refuting.search import Failed


@dataclass(frozen=True)
class Branch:
    """One way for the claim to fail, at one degree or at a variable one."""

    task: Task
    start: Context
    automatic: bool
    """Whether it may cite more than the axioms and its hints."""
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
            statement = substitute(self.task.parsed.statement, self.start.meanings)
            led_by = statement if self.task.hints else None
            case = cite().prove(
                prover,
                direct=direct,
                done=self.done,
                failed=self.failed,
                finish=finish,
                led_by=led_by,
            )
            return Proof(case)

        return attempt

    def citing(self, written: Iterable[Citation] = ()) -> Citations:
        return Citations(self.start, written)

    def citing_axioms(self) -> Citations:
        """And the hints."""
        return cite_around(self.task, self.citing(), library=False)

    def citing_hints(self) -> Citations:
        citations = self.citing()
        add_hints(citations, self.task)
        return citations


def is_automatic(branch: Branch) -> bool:
    return branch.automatic


def suits_roots(branch: Branch) -> bool:
    start = branch.start
    return branch.automatic and start.over == "multiset" and isinstance(start.degree, int)


def is_fresh(branch: Branch) -> bool:
    return not branch.task.hints and not branch.earlier and not suits_roots(branch)


def is_fresh_with_roots(branch: Branch) -> bool:
    return not branch.task.hints and not branch.earlier and suits_roots(branch)


def has_precedent(branch: Branch) -> bool:
    return bool(branch.earlier) and branch.start.over != "multiset"


def has_hints(branch: Branch) -> bool:
    return bool(branch.task.hints) and branch.task.wanted is None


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


def by_hints(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    yield branch.plan(prover, branch.citing_hints)


def is_about_numbers(branch: Branch) -> bool:
    return has_hints(branch) and branch.start.over == "numbers"


def as_estimates(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    """The hypotheses of a citation are settled only once it has served."""
    alone = replace(branch, task=replace(branch.task, hints=()))
    yield alone.plan(prover, branch.citing_hints, direct=True)


def without_hints(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    """Those about numbers may still serve on one resource."""
    return unaided(replace(branch, task=replace(branch.task, hints=())), prover)


def by_hints_and_axioms(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    yield branch.plan(prover, branch.citing_axioms)


def by_axioms(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    yield branch.plan(prover, branch.citing_axioms, direct=True)


def by_standard_lemmas(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    yield branch.plan(prover, lambda: cite_around(branch.task, branch.citing(), library=True))


def by_related_lemmas(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    def cite() -> Citations:
        return cite_around(branch.task, branch.citing(), library=True, generous=True)

    yield branch.plan(prover, cite)


def cite_around(
    task: Task,
    citations: Citations,
    named: Sequence[Claim] = (),
    *,
    library: bool,
    generous: bool = False,
) -> Citations:
    """The hints, and the axioms about the words of the claim, of the hints and of those named.

    With `library`, the lemmas that may be cited unasked too. If `generous`, also about other words.
    """
    start = citations.start
    hinted = [start.theorems[x.name].claim for x in task.hints if x.name in start.theorems]
    words = words_in_play([task.parsed, *hinted, *named], generous)
    name_what_is_attained(citations, start, generous and "N" in words)
    if generous and quantifies_over_profiles(start):
        words |= name_the_best_profiles(citations, mentioned(*task.parsed[1:3]))
    if "log" in mentioned(*task.parsed[1:3]):
        add_logarithms(citations, task.parsed, *hinted[-1:])
    if library:
        add_geometric_sums(citations)
    names = [*AXIOMS, *(task.unasked if library else ())]
    # A lemma may bring a quantifier, whose witness is then one more case for the lemmas.
    for _ in range(1 + MAX_NESTED_QUANTIFIERS):
        before = citations.context.variables
        add_hints(citations, task)
        for name in names:
            add_instances(citations, name, words)
        citations.add_quantifiers()
        if citations.context.variables == before:
            break
    return citations
