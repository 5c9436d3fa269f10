"""From an outline to a whole proof file: for every degree if possible, and lemma by lemma."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any

from wcgverify.kernel.document import Rejected, Undecided, work_limit
from wcgverify.kernel.proof import degree_atom, failures_above
from wcgverify.kernel.proof.axioms import AXIOMS
from wcgverify.kernel.proof.citations import QUANTIFIERS, as_read, failures
from wcgverify.kernel.proof.goals import Context
from wcgverify.kernel.proof.translation import Degree, outcome
from wcgverify.prover.cases import Memory, NoProof, prove_case, work_at
from wcgverify.prover.lemmas import Lemma, number_lemma
from wcgverify.prover.library import Case, Outline, made_up, outlines, theorems
from wcgverify.prover.tactics import Stuck

FORMAT = "wcg-proof/2"
DEFAULT_MAX_DEGREE = 6
_UNNAMED = ("hypothesis-", *QUANTIFIERS)
FEW_DEGREES = 3
"""If some degrees must be taken one by one, the proof tries to do with fewer than this many."""

Body = dict[str, Any]
"""As in a proof file: `claim`, `max_degree`, `degrees`, and perhaps `higher_degrees`."""


def proof_document(body: Body) -> Body:
    """The file: the body, with the lemmas that it cites."""
    lemmas: dict[str, Lemma] = {}
    _gather(body, lemmas)
    head = {key: body[key] for key in ("claim", "max_degree")}
    return {"format": FORMAT, **head, "lemmas": list(lemmas.values()), **body}


def prove_body(
    outline: Outline,
    max_degree: int,
    automatic: bool,
    on_degree: Callable[[Body], object] = lambda _: None,
) -> tuple[Body, str]:
    """The body, and if it is bounded, the obligation that stayed open at higher degrees."""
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


def prove_degrees(outline: Outline, max_degree: int, automatic: bool) -> list[list[Case]]:
    return list(each_degree(outline, max_degree, automatic))


def each_degree(outline: Outline, max_degree: int, automatic: bool) -> Iterator[list[Case]]:
    memories = Memory(), Memory()
    for degree in range(1, max_degree + 1):
        place = f"At {degree_atom(outline.claim.over)} = {degree}"
        starts = partial(failures, outline.parsed, degree, theorems())
        yield _prove_cases(outline, degree, starts, place, memories, automatic)


def prove_above(degree: int, outline: Outline, automatic: bool) -> list[Case]:
    d = degree_atom(outline.claim.over)
    starts = partial(failures_above, outline.parsed, degree, theorems())
    return _prove_cases(outline, d, starts, f"For {d} > {degree}", ({}, {}), automatic)


def _prove_cases(
    outline: Outline,
    degree: Degree,
    make_starts: Callable[[], list[Context]],
    place: str,
    memories: tuple[Memory, Memory],
    automatic: bool,
) -> list[Case]:
    """The case v = u and, if the claim mentions v, the case v ≠ u."""
    try:
        with work_limit(work_at(degree)):
            starts = make_starts()
    except (Undecided, RecursionError):
        raise NoProof(f"{place}: the claim is too large to expand") from None
    except Rejected as error:
        raise NoProof(f"{place}: {error}") from None
    cases = []
    for i, start in enumerate(starts):
        try:
            cases.append(prove_case(outline, start, memories[i], automatic))
        except NoProof as error:
            players = ("", " with v = u", " with v ≠ u")[len(starts) + i - 1]
            raise NoProof(f"{place}{players}: {_uncovered(outline, degree) or error}") from None
    return cases


def _uncovered(outline: Outline, degree: Degree) -> str:
    """Why the kernel cannot translate the statement, if it cannot."""
    try:
        outcome(as_read(*outline.parsed[1:], degree)[1], False, degree)
    except Rejected as error:
        return str(error)
    return ""


def cited_in(proof: object) -> Iterator[str]:
    """The names of the axioms and lemmas that any part of a proof cites."""
    if isinstance(proof, dict):
        if isinstance(name := proof.get("cite"), str) and not name.startswith(_UNNAMED):
            yield name
        for key in ("degrees", "higher_degrees", "citations", "proof", "lemma", "proofs"):
            yield from cited_in(proof.get(key))
    elif isinstance(proof, list):
        for part in proof:
            yield from cited_in(part)


def _gather(proof: Body, lemmas: dict[str, Lemma]) -> None:
    """Add the lemmas that a proof cites, each after those that it cites in turn."""
    for name in cited_in(proof):
        if name not in AXIOMS and name not in lemmas:
            lemma = proved_lemma(name)
            _gather(lemma, lemmas)
            lemmas[name] = lemma


@lru_cache(maxsize=512)
def proved_lemma(name: str) -> Lemma:
    """For every degree: a bundled lemma is cited without a thought of its range."""
    try:
        if name in made_up:
            return made_up[name]
        if theorems()[name].claim.over == "numbers":
            return number_lemma(name)
        body, obligation = prove_body(outlines()[name], DEFAULT_MAX_DEGREE, automatic=False)
    except (NoProof, Stuck, Undecided) as error:
        body, obligation = {}, str(error) or "Its outline leads to no proof"
    if obligation:
        raise NoProof(f"In the lemma {name}. {obligation}")
    return {"name": name, **body}
