"""Chains, nested blocks and remarks in each medium."""

from tests.report.renderers.test_pages import NAMES, compiled
from wcgverify.report.renderers.html import document_html
from wcgverify.report.renderers.latex import document_latex
from wcgverify.report.renderers.terminal import say_blocks
from wcgverify.report.typesetting.blocks import (
    Aligned,
    Document,
    Indented,
    Math,
    Paragraph,
    Remark,
    Row,
)

X, BELOW = Math("x", "x"), Math("<= y", r"{}\le y")
WIDE = Math("+ " + "*".join("z" * 200), "{}+ " + r"\,".join("z" * 200))


def shown(capsys, *blocks):
    say_blocks(blocks)
    return capsys.readouterr().out.splitlines()


def test_signs_and_reasons_each_share_a_column(capsys):
    rows = [Row([BELOW, Math("+ 1", "{}+ 1")], ["by A"]), Row([BELOW], ["by B"])]
    assert shown(capsys, Indented([Aligned([X], rows)])) == [
        "      x <= y + 1    by A",
        "        <= y        by B",
    ]


def test_a_wide_chain_wraps_with_its_reason_beneath(capsys):
    lines = shown(capsys, Aligned([WIDE], [Row([BELOW, WIDE], ["by A"])]))
    assert max(map(len, lines)) <= 100 and lines[-1].strip() == "by A"


def test_a_short_formula_is_not_broken_in_running_text(capsys):
    assert shown(capsys, Paragraph(["word " * 19, X, " ", BELOW]))[1] == "x <= y"


def test_deep_and_wide_blocks_fit_the_paper_and_remarks_stay_text(tmp_path):
    remark = Remark([" ".join(NAMES)])
    block = Aligned([WIDE, WIDE], [Row([BELOW, WIDE], [remark] * 3), Row([BELOW])])
    for _ in range(12):
        block = Indented([Paragraph([remark]), block])
    document = Document("Deep", "", [block])
    (tmp_path / "deep.tex").write_text(document_latex(document), "utf-8")
    assert r"\input{x}" in compiled(tmp_path / "deep.tex")
    assert "<script>" not in document_html(document)
