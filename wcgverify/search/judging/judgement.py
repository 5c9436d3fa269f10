"""What the kernel says of a case, and how near a case comes to a violation."""

from gmpy2 import mpq

from wcgverify import kernel
from wcgverify.claims.case import Case
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import Outcome, judge
from wcgverify.claims.reals import PastLimit, Undefined
from wcgverify.formats.witness_file import Witness, witness_document


def outcome_of(claim: Claim, case: Case) -> Outcome | None:
    """None if the claim has no value in the case. A value past a limit leaves it undecided."""
    try:
        return judge(claim, case)
    except PastLimit as error:
        return Outcome("undecided", limit=str(error))
    except Undefined:
        return None


def is_accepted(claim: Claim, case: Case) -> bool:
    """Whether the kernel accepts the case as a witness."""
    try:
        return bool(kernel.recheck(witness_document(Witness(claim, case, {}))))
    except (kernel.Malformed, PastLimit):  # A number is longer than a file may hold.
        return False


def slack_of(outcome: Outcome) -> mpq | None:
    """How near a claim that holds came to failing, if numbers decided that."""
    telling = outcome.telling
    return telling.slack if telling and telling.truth else None
