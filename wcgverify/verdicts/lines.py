"""Counterexamples to the lines of a written proof."""

import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice
from random import Random
from typing import Any

from wcgverify.claims.case import Case
from wcgverify.claims.catalogue import Entry
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge
from wcgverify.formats.evidence import judge_file
from wcgverify.formats.witness_file import Witness, case_from, witness_document
from wcgverify.kernel import recheck
from wcgverify.model.errors import InputError
from wcgverify.prover.written.judging import Effort
from wcgverify.search.engines.sampling import with_drawn_values
from wcgverify.search.hunt import hunt
from wcgverify.search.instances.instance import instance_of, scope_cases_of
from wcgverify.search.shrinking.smallest import Smallest

_CASES = 600_000
_SECONDS: dict[Effort, float] = {"brief": 3, "long": 8}
_SECONDS_TO_SHRINK = 0.5
_CASES_OF_A_WITNESS = 60
_DRAWS = 4
"""Of the line's own variables, in each case of a stored witness."""


@dataclass(frozen=True)
class LineHunt:
    """The prover's `Refuter`."""

    seed: int = 0

    def __call__(
        self, claim: Claim, effort: Effort, related: Sequence[Entry]
    ) -> Mapping[str, Any] | None:
        if effort == "stored":
            return self._from_stored(claim, related)
        seed = self.seed + (effort == "long")
        result = hunt(claim, cases=_CASES, seconds=_SECONDS[effort], seed=seed, shrinks=False)
        if result.was_interrupted:
            raise KeyboardInterrupt
        return self._shrunk(result.witness) if result.witness else None

    def _from_stored(self, claim: Claim, related: Sequence[Entry]) -> Mapping[str, Any] | None:
        """What refutes a claim breaks some line of its proof, and of one that cites it."""
        for entry in related:
            for case in _stored_cases(claim, entry):
                with suppress(InputError):  # The line has no value there.
                    if judge(claim, case).status == "violated":
                        found = {"method": f"from the witness of {entry.claim.id}"}
                        if recheck(document := witness_document(Witness(claim, case, found))):
                            return document
        return None

    def _shrunk(self, witness: Witness) -> Mapping[str, Any]:
        smallest = Smallest(witness.claim, witness.case, time.monotonic() + _SECONDS_TO_SHRINK)
        smallest.run(self.seed)
        return witness_document(Witness(witness.claim, smallest.case, witness.found))


def _stored_cases(claim: Claim, entry: Entry) -> Iterator[Case]:
    if entry.witness is None or entry.claim.has_game != claim.has_game:
        return
    try:
        judged = judge_file(entry.witness)
    except InputError:
        return
    if judged.judgement and judged.judgement.kind == "witness" and judged.is_about(entry.claim):
        stored, random = case_from(judged.document, entry.claim.declared), Random(0)
        is_alike = (
            entry.claim.over == claim.over and claim.scope_variables <= entry.claim.scope_variables
        )
        others = scope_cases_of(claim, instance_of(stored)) if claim.over != "numbers" else ()
        for case in islice(chain([stored] * is_alike, others), _CASES_OF_A_WITNESS):
            for _ in range(_DRAWS if claim.declared else 1):
                yield with_drawn_values(claim, case, random)
