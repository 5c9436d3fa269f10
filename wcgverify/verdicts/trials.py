"""A quick exact test of a claim on the example games and on seeded cases."""

import json
from itertools import chain, islice
from typing import NamedTuple

from wcgverify.claims import work
from wcgverify.claims.case import Case
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge
from wcgverify.claims.reals import PastLimit, Undefined
from wcgverify.formats.witness_file import case_document
from wcgverify.model.errors import quote
from wcgverify.search.engines.bundled import example_cases
from wcgverify.search.engines.sampling import sample_cases

FEW_CASES, MANY_CASES = 40, 300
"""Drawing a case costs more than judging it, so a claim that is proved in full gets few."""
_ALLOWANCE = 100_000
"""The units of work that each case may take freely."""


class Trial(NamedTuple):
    held: int
    """The cases that met the hypotheses and the statement."""
    violation: Case | None = None


def budget() -> work.Series:
    """For all the trials of one claim. It pays for the costliest case that can be judged at all."""
    return work.Series(lambda: _ALLOWANCE, work.MAX_WORK)


def trial(claim: Claim, seed: int, seeded: int, within: work.Series) -> Trial:
    """Raises `Undefined` at a case in which the claim has no value.

    A case that the budget cannot pay for is passed over.
    """
    held = 0
    for case in chain(islice(sample_cases(claim, seed), seeded), example_cases(claim)):
        try:
            with work.series(within):
                status = judge(claim, case).status
        except PastLimit:
            continue
        except Undefined as error:
            raise undefined_in(claim, case, str(error)) from None
        if status == "violated":
            return Trial(held, case)
        held += status == "holds"
    return Trial(held)


def undefined_in(claim: Claim, case: Case, reason: str) -> Undefined:
    variables = json.dumps(case_document(claim, case), ensure_ascii=False)
    return Undefined(
        f"claim {quote(claim.id)} is undefined in this case: {reason}\n  {variables}\n"
        "Exclude such cases in `given`. `wcgverify hunt` shows the smallest one."
    )
