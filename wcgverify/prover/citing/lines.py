"""Plans for a line of a written proof, which should follow from little. The cheapest come first."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from wcgverify.kernel.proof.texts import mentioned
from wcgverify.prover.citing.citations import Citations
from wcgverify.prover.citing.hints import add_hints, has_open_numbers
from wcgverify.prover.citing.plans import Branch, cite_around
from wcgverify.prover.core.methods import Prover
from wcgverify.prover.core.tactics import Tactic


def suits(branch: Branch) -> bool:
    return branch.task.is_line and branch.task.wanted is None


def has_hints(branch: Branch) -> bool:
    return suits(branch) and bool(branch.task.hints)


def is_about_numbers(branch: Branch) -> bool:
    return has_hints(branch) and branch.start.over == "numbers"


def by_hints(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    yield branch.plan(prover, branch.citing_hints, frugal=True)


def by_itself(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    """A hint about numbers may still serve on one resource."""
    yield _as_a_claim(branch).plan(prover, branch.citing, direct=True, frugal=True)


def by_axioms(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    if _has_axioms(branch):
        yield branch.plan(prover, branch.citing_axioms, frugal=True)


def by_products(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    yield branch.plan(prover, branch.citing_hints)
    if _has_axioms(branch):
        yield branch.plan(prover, branch.citing_axioms)


def as_estimates(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    """The hypotheses of a citation are settled only once it has served."""
    yield _as_a_claim(branch).plan(prover, branch.citing_hints, direct=True)


def has_lemmas_to_match(branch: Branch) -> bool:
    return suits(branch) and any(has_open_numbers(x, branch.task) for x in branch.task.hints)


def by_more_instances(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    @cache
    def cite() -> Citations:
        add_hints(citations := branch.citing(), branch.task, widely=True)
        return citations

    yield branch.plan(prover, cite)
    yield _as_a_claim(branch).plan(prover, cite, direct=True)
    yield branch.plan(prover, lambda: cite_around(branch.task, cite(), library=False), direct=True)


def at_length(branch: Branch, prover: Prover) -> Iterator[Tactic]:
    yield _as_a_claim(branch).plan(prover, branch.citing, direct=True)


def _has_axioms(branch: Branch) -> bool:
    words = mentioned(branch.task.parsed.statement)
    return branch.start.over != "numbers" or not words.isdisjoint(("log", "size", "greatest"))


def _as_a_claim(branch: Branch) -> Branch:
    return replace(branch, task=replace(branch.task, is_line=False))
