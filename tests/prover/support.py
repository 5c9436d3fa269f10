"""Claims as lines of text, and a prover that gives up early."""

import re
from contextlib import contextmanager
from unittest.mock import patch

from wcgverify.claims.claim import Claim
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.prover import prove
from wcgverify.prover.assembling import cases, degrees
from wcgverify.prover.written import judging
from wcgverify.report.documents.proofs.document import explanation_blocks
from wcgverify.report.typesetting.blocks import plain_lines

LITTLE_WORK = 400_000


def chosen(text, which):
    """[x¦y] is x in version 0 and y in version 1."""
    return re.sub(r"\[(.*?)¦(.*?)\]", lambda match: match[which + 1], text)


def version(line, which):
    """A line is `scope | hypotheses | statement`, with choices as in `chosen`.

    The scope may go on with declarations, each after a semicolon.
    """
    scope, given, statement = map(str.strip, chosen(line, which).split("|"))
    over, *variables = scope.split(";")
    return Claim(statement, over=over, given=given, variables=variables)


@contextmanager
def little_work():
    """Each attempt gets this much counted work, so a failure is quick on every machine."""
    with (
        patch.object(cases, "WORK_AT_DEGREE_SIX", 2 * LITTLE_WORK),
        patch.object(cases, "WORK_FOR_EVERY_DEGREE", LITTLE_WORK),
        patch.dict(judging.WORK_FOR_A_STEP, {judging.BRIEFLY: LITTLE_WORK // 2, 1: LITTLE_WORK}),
        patch.object(degrees, "WORK_FOR_INDUCTION", LITTLE_WORK),
    ):
        yield


def told(attempt):
    """What `--explain` prints of a proof that was found with `writes`, on one line."""
    return " ".join(plain_lines(explanation_blocks(attempt.argument, load_catalogue())))


def prove_twins(line, every_degree=False, writes=False):
    """The false twin gets the allowance of work that was enough for the true one."""
    with little_work():
        true = prove(version(line, 0), 2, writes=writes)
        if true.all_degrees if every_degree else true:
            return true, prove(version(line, 1), 2)
    return prove(version(line, 0), 2, writes=writes), prove(version(line, 1), 2)
