"""The proof of one claim: for every degree at once if possible, or else degree by degree."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from wcgverify.kernel.document import Rejected, Undecided, work_limit
from wcgverify.kernel.proof import degree_atom, failures_above
from wcgverify.kernel.proof.failures import as_read, failures
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.translation import Degree, outcome
from wcgverify.prover.assembling.cases import Memory, NoProof, prove_case, work_at
from wcgverify.prover.core.library import Case, Outline, theorems
from wcgverify.prover.core.tactics import Stuck
from wcgverify.prover.core.tracing import announce
from wcgverify.prover.lemmas import LemmaProof, by_any_plan, inductions
from wcgverify.prover.strategy import PROVER
from wcgverify.prover.terms.display import case_conditions
from wcgverify.prover.terms.text import unmarked

FEW_DEGREES = 3
"""If some degrees must be taken one by one, the proof tries to do with fewer than this many."""

WORK_FOR_INDUCTION = 4_000_000

Body = dict[str, Any]
"""As in a proof file: `claim`, and `proof` or else `max_degree`, `degrees` and `higher_degrees`."""
Memories = defaultdict[str, Memory]
"""One for each case of the variables."""


def prove_body(
    outline: Outline,
    max_degree: int,
    automatic: bool,
    on_degree: Callable[[Body], object] = lambda _: None,
) -> tuple[Body, str]:
    """The body, and if it is bounded, the obligation that stayed open at higher degrees."""
    if outline.claim.over == "numbers":
        return {"claim": outline.claim.document(), "proof": prove_numbers(outline, automatic)}, ""
    head = {"claim": outline.claim.document(), "max_degree": max_degree}
    with suppress(NoProof):
        return head | {"degrees": [], "higher_degrees": prove_above(0, outline, automatic)}, ""
    degrees: list[list[Case]] = []
    for cases in each_degree(outline, max_degree, automatic):
        degrees.append(cases)
        on_degree(head | {"max_degree": len(degrees), "degrees": degrees})
    try:
        top, higher = max_degree, prove_above(max_degree, outline, automatic)
    except NoProof as error:
        return head | {"degrees": degrees}, str(error)
    for fewer in range(1, min(FEW_DEGREES, max_degree)):
        with suppress(NoProof):
            top, higher = fewer, prove_above(fewer, outline, automatic)
            break
    return head | {"degrees": degrees[:top], "higher_degrees": higher}, ""


def prove_numbers(outline: Outline, automatic: bool) -> LemmaProof:
    """There are no degrees. Induction comes first, where a variable calls for it."""
    with suppress(Stuck, Rejected, RecursionError), work_limit(WORK_FOR_INDUCTION):
        if automatic and (plans := list(inductions(outline.parsed))):
            announce(lambda: "By induction")
            return by_any_plan(PROVER, outline.parsed, plans)
    starts = partial(failures, outline.parsed, 0, theorems())
    return _prove_cases(outline, 0, starts, "For numbers", defaultdict(dict), automatic)


def prove_degrees(outline: Outline, max_degree: int, automatic: bool) -> list[list[Case]]:
    return list(each_degree(outline, max_degree, automatic))


def each_degree(outline: Outline, max_degree: int, automatic: bool) -> Iterator[list[Case]]:
    memories: Memories = defaultdict(dict)
    for degree in range(1, max_degree + 1):
        place = f"At {degree_atom(outline.claim.over)} = {degree}"
        starts = partial(failures, outline.parsed, degree, theorems())
        yield _prove_cases(outline, degree, starts, place, memories, automatic)


def prove_above(degree: int, outline: Outline, automatic: bool) -> list[Case]:
    d = degree_atom(outline.claim.over)
    starts = partial(failures_above, outline.parsed, degree, theorems())
    return _prove_cases(outline, d, starts, f"For {d} > {degree}", defaultdict(dict), automatic)


def _prove_cases(
    outline: Outline,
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
            cases.append(prove_case(outline, start, memories[label], automatic))
        except NoProof as error:
            raise NoProof(f"{here}: {_uncovered(outline, start) or error}") from None
    return cases


def _uncovered(outline: Outline, start: Context) -> str:
    """Why the kernel cannot translate the statement, if it cannot."""
    try:
        outcome(as_read(outline.parsed, start)[1], False, start.degree)
    except Rejected as error:
        return str(error)
    return ""
