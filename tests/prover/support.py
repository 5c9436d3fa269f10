"""Claims as lines of text, and a prover that gives up early."""

import re
from contextlib import contextmanager, nullcontext
from unittest.mock import patch

from wcgverify.claims.claim import Claim
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.prover import prove
from wcgverify.prover.assembling import cases, degrees
from wcgverify.prover.written import judging
from wcgverify.prover.written.library import Library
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
def _budgets(at_six, for_every_degree, for_induction, for_a_step):
    with (
        patch.object(cases, "WORK_AT_DEGREE_SIX", at_six),
        patch.object(cases, "WORK_FOR_EVERY_DEGREE", for_every_degree),
        patch.object(degrees, "WORK_FOR_INDUCTION", for_induction),
        patch.object(judging, "WORK_FOR_A_STEP", for_a_step),
    ):
        yield


_USUAL = (
    cases.WORK_AT_DEGREE_SIX,
    cases.WORK_FOR_EVERY_DEGREE,
    degrees.WORK_FOR_INDUCTION,
    judging.WORK_FOR_A_STEP,
)
_settle = Library._settle


def _lemmas_as_usual(library, claim, proof, name, *more):
    """A library remembers a lemma that it failed to prove, and later tests would miss it."""
    is_lemma = name and library._entries[name].expect != "fails"
    with _budgets(*_USUAL) if is_lemma else nullcontext():
        return _settle(library, claim, proof, name, *more)


@contextmanager
def little_work():
    """Each attempt gets this much counted work, so a failure is quick on every machine."""
    for_a_step = {judging.BRIEFLY: LITTLE_WORK // 2, 1: LITTLE_WORK}
    with (
        _budgets(2 * LITTLE_WORK, LITTLE_WORK, LITTLE_WORK, for_a_step),
        patch.object(Library, "_settle", _lemmas_as_usual),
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
