"""From an outline to a whole proof file, degree by degree and lemma by lemma."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, lru_cache
from typing import Any, NamedTuple

from wcgverify.formats.witness_file import claim_document
from wcgverify.kernel.document import Rejected, Undecided, work_limit
from wcgverify.kernel.proof.axioms import AXIOMS, Theorem
from wcgverify.kernel.proof.citations import failures
from wcgverify.kernel.proof.formulas import Fact
from wcgverify.kernel.proof.goals import Context, Goal
from wcgverify.kernel.proof.polynomials import ZERO
from wcgverify.prover.citing import Citations, words_in_play
from wcgverify.prover.columns import has_unknowns
from wcgverify.prover.library import Citation, Outline, outlines
from wcgverify.prover.refutation import Search
from wcgverify.prover.tactics import Stuck
from wcgverify.prover.text import failure_text, share_text

FORMAT = "wcg-proof/1"
WORK_AT_DEGREE_SIX = 5_000_000
"""For one attempt at one degree, in the kernel's units. It stays below the kernel's own limit."""
MAX_WORK = 90_000_000

Case = dict[str, Any]
"""As in a proof file: `citations` and `proof`."""


class Attempt(NamedTuple):
    cite: Callable[[], Citations]
    direct: bool
    """Whether to try `show`, or linear programs alone."""
    share_of_work: float = 1


class NoProof(Exception):
    """Its text is the obligation that stayed open."""


@cache
def _theorems() -> Mapping[str, Theorem]:
    """Lemmas are taken for granted here. Those that a proof ends up citing are proved after it."""
    return AXIOMS | {name: Theorem(outline.parsed) for name, outline in outlines().items()}


def proof_document(outline: Outline, max_degree: int, automatic: bool) -> dict[str, Any]:
    degrees = prove_degrees(outline, max_degree, automatic)
    lemmas: dict[str, list[list[Case]]] = {}
    _gather(degrees, max_degree, lemmas)
    return {
        "format": FORMAT,
        "claim": claim_document(outline.claim),
        "max_degree": max_degree,
        "lemmas": [
            {
                "name": name,
                "claim": claim_document(outlines()[name].claim),
                "max_degree": max_degree,
                "degrees": proof,
            }
            for name, proof in lemmas.items()
        ],
        "degrees": degrees,
    }


def _gather(degrees: list[list[Case]], top: int, lemmas: dict[str, list[list[Case]]]) -> None:
    """Add the lemmas that a proof cites, each after those that it cites in turn."""
    for name in (c["cite"] for cases in degrees for case in cases for c in case["citations"]):
        if name not in AXIOMS and name not in lemmas:
            try:
                proof = lemma_degrees(name, top)
            except NoProof as error:
                raise NoProof(f"In the lemma {name}. {error}") from None
            _gather(proof, top, lemmas)
            lemmas[name] = proof


@lru_cache(maxsize=256)
def lemma_degrees(name: str, max_degree: int) -> list[list[Case]]:
    return prove_degrees(outlines()[name], max_degree, automatic=False)


def prove_degrees(outline: Outline, max_degree: int, automatic: bool) -> list[list[Case]]:
    degrees: list[list[Case]] = []
    for degree in range(1, max_degree + 1):
        place = f"At {'k' if outline.claim.over == 'multiset' else 'd'} = {degree}"
        try:
            with work_limit(_work(degree)):
                starts = failures(outline.parsed, degree)
        except (Undecided, RecursionError):
            raise NoProof(f"{place}: the claim is too large to expand") from None
        except Rejected as error:
            raise NoProof(f"{place}: {error}") from None
        cases = []
        for i, start in enumerate(starts):
            earlier = degrees[-1][i]["citations"] if degrees else []
            try:
                cases.append(_prove_case(outline, start, earlier, automatic))
            except NoProof as error:
                players = ("", " with v = u", " with v ≠ u")[len(starts) + i - 1]
                raise NoProof(f"{place}{players}: {error}") from None
        degrees.append(cases)
    return degrees


def _work(degree: int) -> float:
    return min(MAX_WORK, WORK_AT_DEGREE_SIX * max(0.5, (degree / 6) ** 3))


def _prove_case(outline: Outline, start: Context, earlier: list[Citation], automatic: bool) -> Case:
    reasons = []
    for make, direct, share in _attempts(outline, start, earlier, automatic):
        try:
            with work_limit(share * _work(start.degree)):
                citations = make()
                search = Search(frozenset(citations.context.facts.keys() - start.facts), direct)
                proof = search(Goal(citations.context, ZERO, True))
            return {"citations": citations.needed_for(proof.uses), "proof": proof.document}
        except Stuck as stuck:
            reasons.append(_open_obligation(stuck, start))
        except (Undecided, RecursionError):
            continue
        except Rejected as error:
            reasons.append(str(error))
    raise NoProof(reasons[0] if reasons else "the search used up its allowance of work")


def _open_obligation(stuck: Stuck, start: Context) -> str:
    """One resource tells the most, unless the claim has hypotheses that span them all."""
    facts = [Fact(*item) for item in (stuck.claim_facts or start.facts).items()][::-1]
    facts = [f for f in facts if not any(x.word == "differ" for x in f.poly.atoms)]
    spans = start.over[-1] in "12" or sum(has_unknowns(f.poly) for f in facts) > 1
    return share_text(stuck.goal) if stuck.goal.case and not spans else failure_text(facts)


def _attempts(
    outline: Outline, start: Context, earlier: list[Citation], automatic: bool
) -> Iterator[Attempt]:
    """Ways to fill the context, from the leanest."""

    def only(written: list[Citation]) -> Citations:
        citations = Citations(start, _theorems())
        for citation in written:
            citations.add(citation)
        return citations

    def with_roots() -> Citations:
        citations = only([])
        citations.add_roots(start)
        return citations

    # Expanding Ψ̂ can be dear, so roots get their turn before it is tried in full.
    tries_roots = automatic and start.over == "multiset"
    if not outline.cites and not earlier:
        yield Attempt(lambda: only([]), True, 0.1 if tries_roots else 1)
    if tries_roots:
        yield Attempt(with_roots, False, 0.2)
    if earlier and start.over != "multiset":
        yield Attempt(lambda: only(earlier), all(c["cite"] in AXIOMS for c in earlier))
    if outline.cites:
        yield Attempt(lambda: _cite(outline, start, library=False), False)
    yield Attempt(lambda: _cite(outline, start, library=False), True)
    if automatic:
        yield Attempt(lambda: _cite(outline, start, library=True), False)


def _cite(outline: Outline, start: Context, library: bool) -> Citations:
    theorems, citations = _theorems(), Citations(start, _theorems())
    named = [theorems[citation["cite"]].claim for citation in outline.cites]
    words = words_in_play([outline.parsed, *named], generous=library)
    for citation in outline.cites:
        if "where" in citation:
            citations.add_written(citation)
    citations.name_what_is_attained(start, generous=library and "N" in words)
    if "log" in words and not outline.cites:
        citations.add_logarithms(outline.parsed)
    lemmas = [name for name, lemma in outlines().items() if library and lemma.standard]
    for name in [*AXIOMS, *lemmas, *(c["cite"] for c in outline.cites if "where" not in c)]:
        citations.add_instances(name, words)
    return citations
