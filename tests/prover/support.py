"""Claims as lines of text, and a prover that gives up early."""

import re
from contextlib import contextmanager
from unittest.mock import patch

from wcgverify.claims.claim import Claim
from wcgverify.prover import prove
from wcgverify.prover.assembling import cases, degrees

LITTLE_WORK = 400_000


def version(line, which):
    """A line is `scope | hypotheses | statement`, in which [x¦y] is x in version 0 and y in 1.

    The scope may go on with declarations, each after a semicolon.
    """
    text = re.sub(r"\[(.*?)¦(.*?)\]", lambda match: match[which + 1], line)
    scope, given, statement = map(str.strip, text.split("|"))
    over, *variables = scope.split(";")
    return Claim(statement, over=over, given=given, variables=variables)


@contextmanager
def little_work():
    """Each attempt gets this much counted work, so a failure is quick on every machine."""
    with (
        patch.object(cases, "WORK_AT_DEGREE_SIX", 2 * LITTLE_WORK),
        patch.object(cases, "WORK_FOR_EVERY_DEGREE", LITTLE_WORK),
        patch.object(degrees, "WORK_FOR_INDUCTION", LITTLE_WORK),
    ):
        yield


def prove_twins(line, every_degree=False):
    """The false twin gets the allowance of work that was enough for the true one."""
    with little_work():
        true = prove(version(line, 0), 2)
        if true.all_degrees if every_degree else true:
            return true, prove(version(line, 1), 2)
    return prove(version(line, 0), 2), prove(version(line, 1), 2)
