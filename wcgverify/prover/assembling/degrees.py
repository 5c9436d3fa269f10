"""The proof of one claim: for every degree at once if possible, or else degree by degree."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from wcgverify.kernel.document import Rejected, Undecided, part_of_work, work_limit
from wcgverify.kernel.proof import degree_atom, failures_above
from wcgverify.kernel.proof.failures import as_read, failures
from wcgverify.kernel.proof.formulas import Fact
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.polynomials import Poly
from wcgverify.kernel.proof.ranges import End, Range, evident
from wcgverify.kernel.proof.texts import conjuncts, mentioned
from wcgverify.kernel.proof.translation import Degree, outcome
from wcgverify.kernel.syntax import Claim
from wcgverify.prover.assembling.cases import Memory, NoProof, prove_case, prover_for, work_at
from wcgverify.prover.core.library import Case
from wcgverify.prover.core.tactics import Stuck
from wcgverify.prover.core.tasks import Task
from wcgverify.prover.core.tracing import announce
from wcgverify.prover.lemmas import LemmaProof, by_any_plan, inductions
from wcgverify.prover.terms.display import case_conditions
from wcgverify.prover.terms.text import unmarked

FEW_DEGREES = 3
"""If some degrees must be taken one by one, the proof tries to do with fewer than this many."""

WORK_FOR_INDUCTION = 4_000_000
WORK_FOR_ASKED_INDUCTION = 30_000_000

Body = dict[str, Any]
"""As in a proof file: `claim`, and `proof` or else `max_degree`, `degrees` and `higher_degrees`."""
Memories = defaultdict[str, Memory]
"""One for each case of the variables."""


def prove_body(
    task: Task,
    max_degree: int,
    automatic: bool,
    on_degree: Callable[[Body], object] = lambda _: None,
) -> tuple[Body, str]:
    """The body, and if it is bounded, the obligation that stayed open at higher degrees."""
    if task.claim.over == "numbers":
        return {"claim": task.claim.document(), "proof": prove_numbers(task, automatic)}, ""
    head = {"claim": task.claim.document(), "max_degree": max_degree}
    if top := highest_degree(task.parsed, FEW_DEGREES):
        try:
            degrees = prove_degrees(task, top, automatic)
            higher = prove_above(top, task, automatic)
            return head | {"degrees": degrees, "higher_degrees": higher}, ""
        except NoProof:
            if task.is_line:
                raise
    try:
        return head | {"degrees": [], "higher_degrees": prove_above(0, task, automatic)}, ""
    except NoProof:
        if task.effort < 1:
            raise
    degrees = []
    for cases in each_degree(task, max_degree, automatic):
        degrees.append(cases)
        on_degree(head | {"max_degree": len(degrees), "degrees": degrees})
    try:
        top, higher = max_degree, prove_above(max_degree, task, automatic)
    except NoProof as error:
        return head | {"degrees": degrees}, str(error)
    for fewer in range(1, min(FEW_DEGREES, max_degree)):
        with suppress(NoProof):
            top, higher = fewer, prove_above(fewer, task, automatic)
            break
    return head | {"degrees": degrees[:top], "higher_degrees": higher}, ""


def highest_degree(claim: Claim, most: int) -> int | None:
    """That which a hypothesis such as `d <= 2` leaves, if it is at most this."""
    d = degree_atom(claim.over)
    bounds = (x for x in conjuncts(claim.given) if mentioned(x) == {d, "compare", "number"})
    met = [fact for bound in bounds for fact in outcome(bound, True, d) if isinstance(fact, Fact)]
    for top in range(1, most + 1):
        above = frozenset({(d, Range(End(Poly.of(top + 1))))})
        if any(evident(-p, not strict, above) for p, strict in met):
            return top
    return None


def prove_numbers(task: Task, automatic: bool) -> LemmaProof:
    """There are no degrees. Induction comes first, unless the author has said what to cite."""
    starts = partial(failures, task.parsed, 0, task.theorems)
    directly = partial(_prove_cases, task, 0, starts, "For numbers", defaultdict(dict), automatic)
    if task.hints and not task.inductions:
        try:
            return directly()
        except NoProof:
            if automatic and not task.wanted and (proof := _by_induction(task)):
                return proof
            raise
    return ((automatic or task.inductions) and _by_induction(task)) or directly()


def _by_induction(task: Task) -> LemmaProof | None:
    work = task.effort * (WORK_FOR_ASKED_INDUCTION if task.inductions else WORK_FOR_INDUCTION)
    with suppress(Stuck, Rejected, RecursionError), part_of_work(work):
        if plans := [list(task.inductions)] if task.inductions else list(inductions(task.parsed)):
            announce(lambda: "By induction")
            return by_any_plan(prover_for(task), task, plans)
    return None


def prove_degrees(task: Task, max_degree: int, automatic: bool) -> list[list[Case]]:
    return list(each_degree(task, max_degree, automatic))


def each_degree(task: Task, max_degree: int, automatic: bool) -> Iterator[list[Case]]:
    memories: Memories = defaultdict(dict)
    for degree in range(1, max_degree + 1):
        place = f"At {degree_atom(task.claim.over)} = {degree}"
        starts = partial(failures, task.parsed, degree, task.theorems)
        yield _prove_cases(task, degree, starts, place, memories, automatic)


def prove_above(degree: int, task: Task, automatic: bool) -> list[Case]:
    d = degree_atom(task.claim.over)
    starts = partial(failures_above, task.parsed, degree, task.theorems)
    return _prove_cases(task, d, starts, f"For {d} > {degree}", defaultdict(dict), automatic)


def _prove_cases(
    task: Task,
    degree: Degree,
    make_starts: Callable[[], list[Context]],
    place: str,
    memories: Memories,
    automatic: bool,
) -> list[Case]:
    """Those of the variables: which players are the same, and which reals are negative."""
    try:
        with work_limit(work_at(degree)):
            starts = make_starts()
    except (Undecided, RecursionError):
        raise NoProof(f"{place}: the claim is too large to expand") from None
    except Rejected as error:
        raise NoProof(f"{place}: {error}") from None
    cases = []
    for start, conditions in zip(starts, case_conditions(starts), strict=True):
        label = unmarked(", ".join(conditions))
        label = label.replace("==", "=").replace("!=", "≠").replace(">=", "≥")
        here = f"{place} with {label}" if label else place
        announce(partial(str, here))
        try:
            cases.append(prove_case(task, start, memories[label], automatic))
        except Undecided:
            raise NoProof(f"{here}: the search used up its allowance of work") from None
        except NoProof as error:
            raise NoProof(f"{here}: {_uncovered(task, start) or error}") from None
    return cases


def _uncovered(task: Task, start: Context) -> str:
    """Why the kernel cannot translate the statement, if it cannot."""
    try:
        outcome(as_read(task.parsed, start)[1], False, start.degree)
    except Rejected as error:
        return str(error)
    return ""
