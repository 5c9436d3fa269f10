"""Finding proofs. The kernel derives the goals and judges the result; nothing here is trusted.

`strategy.py` lists the methods in the order in which they are tried, and docs/architecture.md has a
map of the folders. Work is counted and not timed.
"""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, replace
from math import inf
from typing import Any

from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.kernel import recheck
from wcgverify.kernel.proof import proved_range
from wcgverify.model.numbers import whole
from wcgverify.prover.assembling.cases import NoProof
from wcgverify.prover.assembling.degrees import (
    FEW_DEGREES,
    prove_above,
    prove_degrees,
    prove_numbers,
)
from wcgverify.prover.assembling.document import Proved, proof_document
from wcgverify.prover.core.tasks import Text
from wcgverify.prover.core.tracing import listening
from wcgverify.prover.written.judging import Refuter
from wcgverify.prover.written.library import Library, library_of, standard_library
from wcgverify.prover.written.results import JudgedProof

MAX_DEGREE = 30


@dataclass(frozen=True)
class ProofAttempt:
    """A proof that the kernel has accepted, or the obligation that stayed open."""

    document: dict[str, Any] | None = None
    range: str = ""
    rests_on: tuple[str, ...] = ()
    """The ids of the catalogue's claims that are proved in the document as lemmas."""
    open_obligation: str = ""
    all_degrees: bool = False
    beyond: str = ""
    """Of a bounded proof: the obligation that stayed open at higher degrees."""
    written: JudgedProof | None = None
    """The proof that was given, or that the catalogue has for this text, line by line."""
    argument: JudgedProof | None = None
    """A complete proof of which the document is the certificate: that one, or the prover's own."""

    def __bool__(self) -> bool:
        return self.document is not None


def prove(
    claim: Claim,
    max_degree: int = 6,
    catalogue: Catalogue | None = None,
    *,
    proof: WrittenProof | None = None,
    refute: Refuter | None = None,
    writes: bool = False,
    on_progress: Callable[[ProofAttempt], object] | None = None,
    on_lines: Callable[[JudgedProof], object] | None = None,
) -> ProofAttempt:
    """For every degree, or else for each up to `max_degree`. A failure refutes nothing.

    If a written proof falls short, the claim is tried without it. `refute` hunts against its lines.
    With `writes`, whatever the prover finds by itself is put in writing.

    `on_progress` gets each proof that the kernel has accepted on the way: for more and more
    degrees, and before it is put in writing. `on_lines` gets the verdicts on the lines so far.
    """
    max_degree = whole(max_degree, "max_degree", least=1, most=MAX_DEGREE)
    catalogue = load_catalogue() if catalogue is None else catalogue
    library = library_of(catalogue, max_degree)

    def report(proved: Proved) -> None:
        if on_progress and (attempt := _judged(claim, proved, max_degree, library)):
            on_progress(attempt)

    outcome = library.settle(claim, proof, refute, on_lines, report if on_progress else None)
    written = outcome.written
    if outcome.proved is None:
        return ProofAttempt(open_obligation=outcome.obligation, written=written)
    attempt = _judged(claim, outcome.proved, max_degree, library)
    if written and written.is_complete:
        if not attempt:
            return replace(attempt, written=written.undecided(attempt.open_obligation))
        return replace(attempt, written=written, argument=written)
    attempt = replace(attempt, written=written)
    if not (attempt and writes):
        return attempt
    if on_progress:
        on_progress(attempt)
    return _in_writing(claim, attempt, outcome.proved, max_degree, library)


def _in_writing(
    claim: Claim, attempt: ProofAttempt, proved: Proved, max_degree: int, library: Library
) -> ProofAttempt:
    """The certificate gives way to that of the text, so that the kernel checks every line."""
    from wcgverify.prover.writing.writer import written_out  # It loads SymPy.

    with listening(None):
        argument, certified = written_out(claim, proved, library)
    again = _judged(claim, certified, max_degree, library)
    if not again:
        return attempt
    return replace(again, beyond=attempt.beyond, written=attempt.written, argument=argument)


def _judged(claim: Claim, proved: Proved, max_degree: int, library: Library) -> ProofAttempt:
    document = deepcopy(proof_document(proved, claim.has_later_forms))
    top = proved.max_degree
    if "higher_degrees" in document:
        document["max_degree"] = max_degree
    if no_degree_applies(claim, top, automatic=False):
        limit = f" with {claim.degree_word} ≤ {top}" * (top < inf)
        return ProofAttempt(open_obligation=f"No case{limit} meets the hypotheses")
    judgement = recheck(document)
    if not judgement:
        return ProofAttempt(open_obligation=f"The kernel refused the proof: {judgement.reason}")
    subject = "Within its hypotheses, it" if claim.given_tree else "It"
    sentence = f"{subject} holds {proved_range(claim.over, top, bool(claim.variables))}."
    rests_on = library.ids_of(proved.lemmas)
    return ProofAttempt(document, sentence, rests_on, all_degrees=top == inf, beyond=proved.beyond)


def no_degree_applies(claim: Claim, max_degree: float, *, automatic: bool = True) -> bool:
    """Whether the hypotheses are shown to be impossible at each degree up to `max_degree`."""
    if not claim.given_tree:
        return False
    absurd = standard_library().sources().task(Text.of(claim)._replace(statement="0 > 1"))
    try:
        with listening(None):
            if claim.over == "numbers":
                return prove_numbers(absurd, automatic) is not None
            prove_degrees(absurd, FEW_DEGREES if max_degree == inf else int(max_degree), automatic)
            if max_degree == inf:
                prove_above(FEW_DEGREES, absurd, automatic)
    except NoProof:
        return False
    return True
