"""What one proof may cite. A lemma is taken for granted first, and proved once it has served."""

from collections import ChainMap
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from math import inf

from wcgverify.claims.catalogue import Entry
from wcgverify.kernel.document import work_limit
from wcgverify.kernel.proof.axioms import AXIOMS, Theorem
from wcgverify.prover.assembling.cases import NoProof
from wcgverify.prover.assembling.degrees import Body, prove_body
from wcgverify.prover.assembling.document import Proved, cited_in
from wcgverify.prover.core.library import Lemma, made_up
from wcgverify.prover.core.tasks import Task, Text
from wcgverify.prover.core.tracing import listening


@dataclass(frozen=True)
class Sources:
    """Theorems go by their names in a certificate, which are their ids unless those are taken."""

    theorems: Mapping[str, Theorem]
    unasked: tuple[str, ...]
    names: Mapping[str, str]
    """For each id."""
    entries: Mapping[str, Entry]
    """For each name."""
    proved: Callable[[str], Proved | None]
    makes_lemmas: bool = True

    def task(self, claim: Text, own: Mapping[str, Theorem] | None = None) -> Task:
        theorems = ChainMap(dict(own), self.theorems) if own else self.theorems  # type: ignore[arg-type]
        return Task(claim, theorems, self.unasked, makes_lemmas=self.makes_lemmas)

    def ids_of(self, names: Iterable[str]) -> tuple[str, ...]:
        """Of those that are claims or standard lemmas."""
        return tuple(self.entries[name].claim.id for name in names if name in self.entries)

    def lemmas_under(self, body: Body, own: Iterable[str] = ()) -> dict[str, Lemma]:
        """All that it cites, directly or not, but for the axioms and its `own` steps."""
        lemmas: dict[str, Lemma] = {}
        for name in cited_in(body):
            if name in made_up:
                lemmas |= {**self.lemmas_under(made_up[name]), name: made_up[name]}
            elif name not in AXIOMS and name not in own:
                with listening(None):  # It is not what the user asks about.
                    proved = self.proved(name)
                if proved is None:
                    raise NoProof(f"The lemma {name} is not proved")
                lemmas |= proved.as_lemmas(name)
        return lemmas

    def prove(
        self, task: Task, max_degree: int, on_degree: Callable[[Body], object] = lambda _: None
    ) -> tuple[Body, str]:
        """As `prove_body`. It starts afresh without any lemma that it chose but cannot prove."""
        while True:
            body, beyond = prove_body(task, max_degree, True, on_degree)
            chosen = {*task.unasked}.intersection(cited_in(body)) - {x.name for x in task.hints}
            if not (failed := {name for name in chosen if not self._holds_in_full(name)}):
                return body, beyond
            task = replace(task, unasked=tuple(x for x in task.unasked if x not in failed))

    def _holds_in_full(self, name: str) -> bool:
        with listening(None), work_limit(inf):
            proved = self.proved(name)
        return proved is not None and proved.max_degree == inf
