"""The text of a proof as lines and blocks, before any formula is read."""

import pytest

from wcgverify.claims.written.lines import (
    MAX_DEPTH,
    MAX_LENGTH,
    MAX_LINES,
    Induction,
    WrittenProof,
)
from wcgverify.model.errors import InputError, TooLarge

CASES = "case x >= 0:\n    x <= 2*x  # Twice.\n      <= 3*x\n\ncase x < 0:\n    by mine\n"


def shape(text):
    return [(line.number, line.form, line.formula.text) for line in WrittenProof(text).walk()]


def nested(depth):
    return "".join(" " * level + "x > 0:\n" for level in range(depth)) + " " * depth + "x > 0"


def test_lines_keep_their_numbers_and_their_blocks():
    first, second = WrittenProof(CASES).lines
    assert [(x.number, x.form, x.remark) for x in first.block] == [
        (2, "truth", "Twice."),
        (3, "continued", ""),
    ]
    assert [(x.number, x.form) for x in second.walk()] == [(5, "case"), (6, "goal")]


@pytest.mark.parametrize(
    ("old", "new"),
    [("\n", "\r\n"), ("\n    ", "\n\t"), ("\n", "  \n"), (" ", "\N{NO-BREAK SPACE}")],
)
def test_an_editors_line_ends_and_spaces_change_nothing(old, new):
    assert shape(CASES.replace(old, new)) == shape(CASES)


def test_a_proof_may_be_indented_as_a_whole():
    assert shape("    " + CASES.replace("\n", "\n    ")) == shape(CASES)


@pytest.mark.parametrize(
    ("text", "whole"),
    [
        ("x <= y +\n    z", "x <= y + z"),
        ("x <= y  # Why.\n    + z", "x <= y + z"),
        ("x <= y\n    by mine", "x <= y by mine"),
        ("x <= max(y,\n    z\n)", "x <= max(y, z )"),
        ("sum(i in 1..n:\n    i) >= 0", "sum(i in 1..n: i) >= 0"),
        ("x + y\n    <= z", "x + y <= z"),
        ("x + y\n<= z", "x + y <= z"),
        ("if(x < y, x, y)\n    ≤ y", "if(x < y, x, y) ≤ y"),
    ],
)
def test_a_line_goes_on_below(text, whole):
    assert [(x.number, x.text) for x in WrittenProof(text).lines] == [(1, whole)]


def test_a_chain_whose_first_term_stands_alone_has_one_line_for_each_link():
    assert shape("x\n  <= y\n  < z") == [(1, "truth", "x <= y"), (3, "continued", "< z")]


def test_a_comment_belongs_to_the_block_that_it_is_indented_in():
    lines = WrittenProof("x > 0:\n# Within.\n  x > 1\n  # Last.\n# After.\nx > 2").lines
    assert [[x.number for x in line.walk()] for line in lines] == [[1, 2, 3, 4], [5], [6]]


def test_reasons_with_terms_and_inductions():
    text = "x > 0  by eq-2.7, mine(x = max(y, 1), M = {1, 2}), induction on M adding z and n from 2"
    (line,) = WrittenProof(text).lines
    assert [(x.name.text, {k: v.text for k, v in x.terms}) for x in line.reasons] == [
        ("eq-2.7", {}),
        ("mine", {"x": "max(y, 1)", "M": "{1, 2}"}),
    ]
    assert line.inductions == (Induction("M", element="z"), Induction("n", 2))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("case x > 0\nx > 0", "expected ':'"),
        ("for y in reals\ny == y", "expected ':'"),
        ("case x > 0:\n    # Nothing.\nx > 0", "expected an indented block"),
        ("x > 0:", "expected an indented block"),
        ("take y in reals:\n    y == y", "takes no block"),
        ("let y = 1 by mine", "takes no `by`"),
        ("take y in reals with", "expected a condition"),
        ("take y with y > 0", "expected `in` and a domain"),
        ("take y, 2 in reals", "expected NAMES in DOMAIN"),
        ("x > 0 by", "expected the id"),
        ("x > 0 by mine,", "expected the id"),
        ("by mine(x = 1", "expected ')'"),
        ("by mine(x = 1, y)", "expected VARIABLE = TERM"),
        ("by mine(x = 1, x = 2)", "'x' is set twice"),
        ("by induction on n to 3", "expected `induction on n`"),
    ],
)
def test_an_error_names_its_line(text, cause):
    with pytest.raises(InputError) as raised:
        shape(f"# First.\r\n\nx == x\n{text}")
    assert str(raised.value).startswith("proof, line 4") and cause in str(raised.value)


def test_an_indentation_must_match_one_above():
    with pytest.raises(InputError, match=r"line 3.*indentation matches that of no line"):
        shape("x > 0:\n    x > 1\n  x > 2")


def test_an_error_in_a_catalogue_names_the_line_of_the_file_too():
    proof = WrittenProof("x > 0\ncase x > 1", "mine.toml, claim 'a'", first_line=10)
    with pytest.raises(InputError, match=r"mine.toml, claim 'a', line 2 \(line 11 of the file\)"):
        list(proof.walk())


@pytest.mark.parametrize("text", ["", " \n\t\n", "# Clear."])
def test_a_proof_needs_a_line(text):
    with pytest.raises(InputError, match="has no line"):
        shape(text)


def test_the_limit_on_lines_does_not_count_comments():
    assert len(shape("# Why.\nx > 0\n" * MAX_LINES)) == 2 * MAX_LINES
    with pytest.raises(TooLarge, match=f"more than {MAX_LINES} lines"):
        shape("x > 0\n" * (MAX_LINES + 1))


def test_the_limit_on_length():
    assert shape("x > 0 #".ljust(MAX_LENGTH, "."))
    with pytest.raises(TooLarge, match="longer than"):
        shape("x > 0 #".ljust(MAX_LENGTH + 1, "."))


def test_the_limit_on_depth():
    assert len(shape(nested(MAX_DEPTH))) == MAX_DEPTH + 1
    with pytest.raises(InputError, match=f"line {MAX_DEPTH + 1}.*nested over {MAX_DEPTH} deep"):
        shape(nested(MAX_DEPTH + 1))
