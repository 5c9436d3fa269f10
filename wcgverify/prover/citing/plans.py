"""Plans for one way in which a claim may fail: what to cite before the search begins."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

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

_ROUTINE = {"switch": "cost-after-switch", "copy_cost": "copy-any", "hcopy_cost": "hcopy-any"}
"""Standard lemmas that only say what a word means, and are cited with the axioms."""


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

    _made: dict[str, Citations] = field(default_factory=dict)

    def plan(
        self,
        prover: Prover,
        cite: Callable[[], Citations],
        *,
        direct: bool = False,
        frugal: bool = False,
        finish: Tactic | None = None,
    ) -> Tactic:
        """Cite, then search. The document of its proof is a `Case`. See `Search` for the rest."""

        def attempt(_: Goal) -> Proof:
            statement = substitute(self.task.parsed.statement, self.start.meanings)
            case = cite().prove(
                prover,
                direct=direct,
                done=self.done,
                failed={} if self.start.over == "numbers" else self.failed,
                finish=finish,
                led_by=statement if self.task.is_line else None,
                frugal=frugal,
            )
            return Proof(case)

        return attempt

    def citing(self, written: Iterable[Citation] = ()) -> Citations:
        return Citations(self.start, written)

    def citing_axioms(self) -> Citations:
        """And the hints. Several plans share them."""
        if "axioms" not in self._made:
            self._made["axioms"] = cite_around(self.task, self.citing(), library=False)
        return self._made["axioms"]

    def citing_hints(self) -> Citations:
        if "hints" not in self._made:
            add_hints(citations := self.citing(), self.task)
            self._made["hints"] = citations
        return self._made["hints"]


def is_automatic(branch: Branch) -> bool:
    return branch.automatic


def suits_roots(branch: Branch) -> bool:
    start = branch.start
    return branch.automatic and start.over == "multiset" and isinstance(start.degree, int)


def is_fresh(branch: Branch) -> bool:
    return not branch.task.is_line and not branch.earlier and not suits_roots(branch)


def is_fresh_with_roots(branch: Branch) -> bool:
    return not branch.task.is_line and not branch.earlier and suits_roots(branch)


def has_precedent(branch: Branch) -> bool:
    return bool(branch.earlier) and branch.start.over != "multiset"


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
    words_of_line = words if task.is_line else words & {"switch"}
    routine = [x for word, x in _ROUTINE.items() if word in words_of_line and x in start.theorems]
    names = [*AXIOMS, *routine, *(task.unasked if library else ())]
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
