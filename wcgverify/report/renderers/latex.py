"""Documents as LaTeX for pdflatex."""

from collections.abc import Iterable

from wcgverify.formats.saving import LATEX_MARK
from wcgverify.report.renderers.latex_text import escape
from wcgverify.report.typesetting.blocks import (
    Badge,
    Block,
    Bullets,
    Code,
    Command,
    Document,
    Formula,
    Inline,
    Line,
    Link,
    Math,
    Paragraph,
    Section,
    Strong,
    Table,
    plain_text,
)

_PREAMBLE = r"""\documentclass[10pt,a4paper]{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage{amsmath,amssymb,array,graphicx,longtable}
\usepackage[margin=24mm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5ex plus 0.3ex}
\raggedright
\setcounter{secnumdepth}{0}
\renewcommand{\arraystretch}{1.2}
\setcounter{LTchunksize}{2000}% One pass then aligns the columns.
% Shrinks a box only if it is wider than the line.
\newcommand{\fit}[1]{\sbox0{#1}\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi}
"""
_HEADINGS = ("section", "subsection", "subsubsection", "paragraph")
_MOST_UNBROKEN_ROWS = 25
_WIDEST_UNWRAPPED = 44
_LINE_IN_CHARACTERS = 100


def document_latex(document: Document) -> str:
    """Its body can be pasted into a paper along with the macro `\\fit`."""
    subtitle = rf"\medskip {escape(document.subtitle)}\par" if document.subtitle else ""
    return (
        f"{LATEX_MARK}\n{_PREAMBLE}\\begin{{document}}\n"
        f"\\begin{{center}}{{\\Large {escape(document.title)}\\par}}\n{subtitle}\\end{{center}}\n\n"
        f"{_blocks(document.blocks, 0)}\n\\end{{document}}\n"
    )


def _blocks(blocks: Iterable[Block], depth: int) -> str:
    return "\n".join(_block(block, depth) + "\n" for block in blocks)


def _block(block: Block, depth: int) -> str:
    match block:
        case Paragraph(line, aside):
            return rf"{{\small {_line(line)}\par}}" if aside else _line(line)
        case Formula(pieces):
            boxes = "\\allowbreak%\n".join(
                rf"\fit{{$\displaystyle {piece.latex}$}}" for piece in pieces
            )
            return f"\\nopagebreak{{\\centering\\lineskip=1ex\\smallskip\n{boxes}\\par\\smallskip}}"
        case Command(text):
            shown = escape(text, breakable=True)
            return rf"\nopagebreak{{\raggedright\small\ttfamily\leftskip=1.5em {shown}\par}}"
        case Bullets(items):
            rows = "\n".join(rf"\item{{}} {_line(item)}" for item in items)
            return f"\\begin{{itemize}}\\itemsep=0pt\n{rows}\n\\end{{itemize}}" if items else ""
        case Table():
            return _table(block)
        case Section(title, inner):
            heading = _HEADINGS[min(depth, len(_HEADINGS) - 1)]
            return f"\\{heading}*{{{_line(title)}}}\n{_blocks(inner, depth + 1)}"
    raise ValueError("figures belong to HTML pages alone")


def _table(table: Table) -> str:
    widths = [
        max(len(plain_text(row[index])) for row in (table.headers, *table.rows))
        for index in range(len(table.headers))
    ]
    wrapped = [index for index in table.wrapping if widths[index] > _WIDEST_UNWRAPPED]
    taken = sum(width + 4 for index, width in enumerate(widths) if index not in wrapped)
    share = max(0.3, 0.96 - taken / _LINE_IN_CHARACTERS) / max(1, len(wrapped))
    paragraph = rf">{{\raggedright\arraybackslash}}p{{{share:.2f}\linewidth}}"
    columns = "".join(paragraph if index in wrapped else "l" for index in range(len(widths)))
    head, *rows = (" & ".join(map(_line, row)) + r" \\" for row in (table.headers, *table.rows))
    body = "\n".join(rows) + "\n\\hline"
    if len(rows) > _MOST_UNBROKEN_ROWS or wrapped:
        return (
            f"{{\\small\\begin{{longtable}}{{@{{}}{columns}@{{}}}}\n"
            f"\\hline\n{head}\n\\hline\n{body}\n\\end{{longtable}}}}"
        )
    roomy = r"\renewcommand{\arraystretch}{1.55}" * (r"\frac" in body)
    return (
        f"{{\\centering\\small{roomy}\\smallskip\\fit{{\\begin{{tabular}}{{@{{}}{columns}@{{}}}}\n"
        f"\\hline\n{head}\n\\hline\n{body}\n\\end{{tabular}}}}\\par\\smallskip}}"
    )


def _line(line: Line) -> str:
    return "".join(map(_inline, line))


def _inline(part: Inline) -> str:
    match part:
        case Math(latex=latex):
            return f"${latex}$"
        case Code(text) | Link(text):
            return rf"\texttt{{{escape(text)}}}"
        case Strong(text):
            return rf"\textbf{{{escape(text)}}}"
        case Badge(text):
            return rf"\textsf{{{escape(text)}}}"
    return escape(part)
