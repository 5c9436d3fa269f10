"""Every word has the same value in the engine and in the kernel."""

from itertools import islice

import pytest
from gmpy2 import mpq
from hypothesis import given, settings

from tests.support import game_documents
from wcgverify.claims.case import Reading, Setting
from wcgverify.claims.cases import cases_in
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import judge
from wcgverify.claims.reals import Undefined
from wcgverify.claims.terms import term
from wcgverify.claims.vocabulary import FUNCTIONS, WORDS
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.formats.game_file import game_from
from wcgverify.formats.witness_file import Witness, case_from, witness_document
from wcgverify.kernel import recheck, reference
from wcgverify.report.typesetting.notation import NOTATION
from wcgverify.search.engines.sampling import sample_cases


def sample_call(name):
    samples = {"player": iter("vu"), "profile": iter("ST"), "number": iter("1")}
    arguments = ",".join(next(samples[kind]) for kind in WORDS[name].takes)
    return f"{name}({arguments})" if arguments else name


CALLS = [
    sample_call(name)
    for name, word in WORDS.items()
    if word.gives == "number" and "move" in word.scopes and name not in FUNCTIONS
    if "resource" not in word.takes
]


@settings(max_examples=25)
@given(game_documents(max_players=3))
def test_the_kernel_confirms_the_value_of_every_word(document):
    setting = Setting(game_from(document))
    for call in CALLS:
        claim = Claim(f"{call} < 0", over="move")
        *_, case = islice(cases_in(claim, setting, mpq(1, 10)), 23)
        try:
            term(claim.statement_tree.args[0])(Reading(case))
        except Undefined:
            continue
        assert recheck(witness_document(Witness(claim, case, {}))).accepted, call


@pytest.mark.parametrize("entry", load_catalogue().entries.values(), ids=lambda e: e.claim.id)
def test_both_judge_the_catalogue_alike(entry):
    claim = Claim(entry.claim.statement, over=entry.claim.over)
    for case in islice(sample_cases(entry.claim, 1), 12):
        document = witness_document(Witness(claim, case, {}))
        status = judge(claim, case).status
        assert reference.evaluate(document) == {"holds": True, "violated": False}[status]
        assert recheck(document).accepted == (status == "violated")
        assert judge(claim, case_from(document)).status == status


def test_every_word_can_be_typeset():
    assert NOTATION.keys() >= WORDS.keys()
