"""The form of a method, and the prover that is handed to it. `strategy.py` lists the methods."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

from wcgverify.kernel.document import work_left
from wcgverify.kernel.proof.algebra import is_evident
from wcgverify.kernel.proof.goals import Goal
from wcgverify.kernel.syntax import Node
from wcgverify.prover.core.tactics import Proof, Tactic, first, taking_turns, within
from wcgverify.prover.core.tasks import Hint
from wcgverify.prover.core.tracing import traced

Subject = TypeVar("Subject")

MAX_ELEMENTS = 3
"""How many elements may be taken out of multisets, by `peel` and `induction` together."""


@dataclass(frozen=True)
class Method(Generic[Subject]):
    """One line of the strategy. Its subject is a goal, or a goal with what a search knows of it."""

    name: str
    """As `prove --verbose` prints it."""
    suits: Callable[[Subject], bool]
    attempts: Callable[[Subject, "Prover"], Iterable[Tactic]]
    """The tactics to try in turn. Each returns a proof, or raises `Stuck`."""
    share: float = 1
    """The budget of each attempt, as a share of the work at hand."""


def once(tactic: Callable[[Goal, "Prover"], Proof]) -> Callable[[Any, "Prover"], list[Tactic]]:
    """The attempts of a method that has just one."""
    return lambda _, prover: [lambda goal: tactic(goal, prover)]


def always(_: object) -> bool:
    return True


@dataclass(frozen=True)
class Prover:
    """What a method calls to have a smaller goal proved, so that it need not import its caller."""

    contradictions: Sequence[Method[Any]]
    inequalities: Sequence[Method[Goal]]
    algebra: Sequence[Method[Goal]]
    new_lemma: Callable[["Prover", Mapping[str, str], Node, Node], str | None]
    """From domains, hypotheses and a statement, to the name of a lemma that it has proved."""
    cited_lemma: Callable[[Goal, "Prover"], Proof]
    """Shows the share of one resource by one of `lemmas`."""
    elements: int = MAX_ELEMENTS
    """How many more may be taken out of multisets."""
    nesting: int = 0
    """How many made-up lemmas wait for the present goal."""
    lemmas: Sequence[Hint] = ()
    """Those that the author cites, and that may serve on one resource."""

    def show(self, goal: Goal) -> Proof:
        """Prove any one inequality."""
        if is_evident(goal):
            return Proof("evident")
        return first(goal, self.tactics(self.inequalities, goal))

    def show_by_algebra(self, goal: Goal) -> Proof:
        """Prove an inequality from the ranges of its atoms alone, and cite nothing."""
        if is_evident(goal):
            return Proof("evident")
        return taking_turns(goal, list(self.tactics(self.algebra, goal)))

    def tactics(self, methods: Sequence[Method[Subject]], subject: Subject) -> Iterator[Tactic]:
        """Lazily, so that whether a method suits may depend on how the earlier ones failed."""
        for method in methods:
            if method.suits(subject):
                for tactic in method.attempts(subject, self):
                    yield partial(_on_budget, method, tactic)


def _on_budget(method: Method[Any], tactic: Tactic, goal: Goal) -> Proof:
    if method.share < 1:
        tactic = partial(within, work_left() * method.share, tactic)
    return traced(method.name, tactic, goal)
