"""Each erratum names the line of the printed proof that fails."""

import pytest

from tests.support import run_cli

CATALOGUE = """
[[cause]]
id = "first"
summary = "The first cause."
[[cause]]
id = "second"
summary = "The second cause."
[[cause]]
id = "remark"
summary = "A remark."

[[claim]]
id = "a"
place = "Lemma 1"
variables = ["x in reals"]
statement = "x^2 >= 1"
cause = "first"

[[claim]]
id = "b"
place = "Lemma 2"
variables = ["x in reals"]
statement = "x^2 >= 3"
cause = "second"
printed_proof = '''
# <script> \\input{x}
x^2 + 5 >= 6  by a
x^4 >= 9
'''

[[claim]]
id = "c"
place = "Lemma 3"
variables = ["n in naturals"]
statement = "2^n >= n + 1"
proof = "by bernoulli(x = 1, y = 2)"
printed_proof = '''
take m in naturals with m == n
2^m >= n + 7
'''

[[claim]]
id = "r"
variables = ["x in reals"]
statement = "x > 0"
cause = "remark"
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lines")
    (folder / "own.toml").write_text(CATALOGUE, "utf-8")
    result = run_cli(
        "reproduce", "--claims", folder / "own.toml", "--without-paper", "--out", folder
    )
    assert result.code == 0, result.err
    return folder


@pytest.fixture
def errata(folder):
    return (folder / "errata.tex").read_text("utf-8").replace("{}", "")


def between(text, start, end):
    return text.split(start)[1].split(end)[0]


def test_a_line_goes_with_the_refuted_claim_that_it_cites(errata):
    first = between(errata, "The first cause.", "The second cause.")
    assert "In the printed proof of Lemma 2, line 2, $x^{2} + 5$" in first
    assert "line 3" not in first


def test_any_other_line_goes_with_its_own_claim(errata):
    second = between(errata, "The second cause.", "A remark.")
    assert "In the printed proof of Lemma 2, line 3, $x^{4}$" in second and "line 2" not in second


def test_a_cause_without_a_false_line_says_nothing_of_lines(errata):
    assert "printed proof" not in between(errata, "A remark.", "Other false lines")


def test_a_false_line_without_a_cause_is_reported(errata):
    others = errata.split("Other false lines")[1]
    assert "In the printed proof of Lemma 3, line 2," in others and "$m$ as in that proof" in others


def test_the_page_shows_the_transcription_and_its_witnesses_can_be_rechecked(folder):
    page = (folder / "index.html").read_text("utf-8")
    assert "<code>x^4 &gt;= 9</code>" in page and "<script>" not in page
    names = ["b_printed_line_2.json", "b_printed_line_3.json", "c_printed_line_2.json"]
    assert all(f'href="evidence/{name}"' in page for name in names)
    assert run_cli("recheck", *(folder / "evidence" / name for name in names)).code == 0


def test_the_proofs_state_the_standard_lemmas_that_they_cite_and_no_others(folder):
    claims, lemmas = (folder / "proofs.tex").read_text("utf-8").split("Standard lemmas")
    assert "This follows from" in claims and "bernoulli" in lemmas and "induction" in lemmas
    assert "geometric" not in lemmas
    assert 'id="lemma-bernoulli"' in (folder / "index.html").read_text("utf-8")
