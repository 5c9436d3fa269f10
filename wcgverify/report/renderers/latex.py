"""Documents as LaTeX for pdflatex."""

from collections.abc import Iterable

from wcgverify.formats.saving import LATEX_MARK
from wcgverify.report.renderers.latex_text import escape
from wcgverify.report.typesetting.blocks import (
    Aligned,
    Badge,
    Block,
    Bullets,
    Code,
    Command,
    Document,
    Formula,
    Indented,
    Inline,
    Line,
    Link,
    Math,
    Paragraph,
    Remark,
    Section,
    Strong,
    Table,
    plain_text,
)

_PREAMBLE = r"""\documentclass[10pt,a4paper]{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage{amsmath,amssymb,array,graphicx,longtable}
\usepackage[margin=20mm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5ex plus 0.3ex}
\raggedright
\setcounter{secnumdepth}{0}
\makeatletter
\renewcommand{\section}{\@startsection{section}{1}{0pt}{-2.2ex}{0.4ex}{\large\bfseries}}
\renewcommand{\subsection}{\@startsection{subsection}{2}{0pt}{-1.4ex}{0.1ex}{\bfseries}}
\renewcommand{\subsubsection}{\@startsection{subsubsection}{3}{0pt}{-1.2ex}{0.1ex}{\itshape}}
\def\@listi{\leftmargin=1.5em\topsep=0pt\partopsep=0pt\parsep=0pt}\let\@listI\@listi
\@beginparpenalty=10000 % A list stays with the line that opens it.
\makeatother
\renewcommand{\arraystretch}{1.2}
\setlength{\LTpre}{1ex}\setlength{\LTpost}{1ex}
\setcounter{LTchunksize}{2000}% One pass then aligns the columns.
% Shrinks a box only if it is wider than the line.
\newcommand{\fit}[1]{\sbox0{#1}\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi}
"""
_PROOF_MACROS = r"""% Indents the rest of the group.
\newcommand{\deeper}[1]{\advance\leftskip#1\advance\linewidth-#1\relax}
% Opens a chain with its first term, in pieces and whole. The signs align after it, if it is narrow.
\newcommand{\chain}[2]{\par\nopagebreak\smallskip\parskip=0pt\lineskip=1ex\lineskiplimit=1ex\deeper{2em}%
  \sbox2{$\displaystyle #2$}\ifdim\wd2>0.33\linewidth #1\par\nopagebreak\deeper{1.5em}%
  \else\deeper{\wd2}\leavevmode\llap{\usebox2}\fi}
% One row of a chain, and its reason: at the right, or beneath if there is no room.
\newcommand{\row}[1]{\leavevmode\hangindent=1.5em{\advance\linewidth-1.5em #1}\par}
\newcommand{\reason}[1]{\nobreak\hfill\penalty-5\null\nobreak\hskip1.5em plus 1fill{\small #1}}
"""
_HEADINGS = ("section", "subsection", "subsubsection", "paragraph")
_MOST_UNBROKEN_ROWS = 25
_WIDEST_UNWRAPPED = 44
_LINE_IN_CHARACTERS = 100
_COLUMN_GAP = 0.02
"""Of the line."""


def document_latex(document: Document) -> str:
    """Its body can be pasted into a paper along with the macros of its preamble."""
    body = _blocks(document.blocks, 0)
    macros = _PROOF_MACROS * (r"\chain{" in body or r"\deeper{" in body)
    subtitle = rf"\medskip {escape(document.subtitle)}\par" if document.subtitle else ""
    return (
        f"{LATEX_MARK}\n{_PREAMBLE}{macros}\\begin{{document}}\n"
        f"\\begin{{center}}{{\\Large {escape(document.title)}\\par}}\n{subtitle}\\end{{center}}\n\n"
        f"{body}\n\\end{{document}}\n"
    )


def _blocks(blocks: Iterable[Block], depth: int) -> str:
    return "\n".join(_block(block, depth) + "\n" for block in blocks)


def _block(block: Block, depth: int) -> str:
    match block:
        case Paragraph(line, aside):
            return rf"{{\small {_line(line)}\par}}" if aside else _line(line)
        case Formula(pieces):
            boxes = _boxes(pieces)
            return f"\\nopagebreak{{\\centering\\lineskip=1ex\\smallskip\n{boxes}\\par\\smallskip}}"
        case Aligned():
            return _aligned(block)
        case Indented(inner):
            return f"\\nopagebreak{{\\deeper{{1.5em}}\n{_blocks(inner, depth)}\\par}}"
        case Command(text):
            shown = escape(text, breakable=True)
            return rf"\nopagebreak{{\raggedright\small\ttfamily\leftskip=1.5em {shown}\par}}"
        case Bullets(items):
            rows = "\n".join(rf"\item{{}} {_line(item)}" for item in items)
            return (
                f"\\begin{{itemize}}\\itemsep=0pt\\parskip=0pt\n{rows}\n\\end{{itemize}}"
                if items
                else ""
            )
        case Table(shares=shares) if shares:
            return _table_of_formulas(block)
        case Table():
            return _table(block)
        case Section(title, inner):
            heading = _HEADINGS[min(depth, len(_HEADINGS) - 1)]
            return f"\\{heading}*{{{_line(title)}}}\n{_blocks(inner, depth + 1)}"
    raise ValueError("figures belong to HTML pages alone")


def _boxes(pieces: Iterable[Math]) -> str:
    return "\\allowbreak%\n".join(rf"\fit{{$\displaystyle {piece.latex}$}}" for piece in pieces)


def _aligned(chain: Aligned) -> str:
    left = " ".join(piece.latex for piece in chain.left)
    rows = []
    for row in chain.rows:
        reason = rf"\reason{{{_line(row.reason)}}}" if row.reason else ""
        rows.append(rf"\row{{{_boxes(row.pieces)}{reason}}}")
    body = "\\nopagebreak[3]\n".join(rows)
    return f"{{\\chain{{{_boxes(chain.left)}}}{{{left}}}%\n{body}\\smallskip}}"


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


def _table_of_formulas(table: Table) -> str:
    """Each column has its share of the line, and a formula breaks between its pieces."""
    free = 1 - _COLUMN_GAP * (len(table.shares) - 1)
    columns = "".join(
        rf">{{\raggedright\arraybackslash}}p{{{free * share / sum(table.shares):.3f}\linewidth}}"
        for share in table.shares
    )

    def cell(line: Line) -> str:
        return "".join(_roomy(x) if isinstance(x, Math) else _inline(x) for x in line)

    head, *rows = (" & ".join(map(cell, row)) for row in (table.headers, *table.rows))
    body = "".join(f"{row} \\tabularnewline\\hline\n" for row in rows)
    return (
        f"{{\\small\\setlength{{\\tabcolsep}}{{4pt}}\\begin{{longtable}}{{@{{}}{columns}@{{}}}}\n"
        f"\\hline\n{head} \\\\\n\\hline\n\\endhead\n{body}\\end{{longtable}}}}"
    )


def _roomy(math: Math) -> str:
    """In display style, with air above and below."""
    box = rf"\fboxsep=2pt\fboxrule=0pt\kern-2pt\fbox{{$\displaystyle {math.latex}$}}\kern-2pt"
    return rf"{_joint(math.latex)}\fit{{{box}}}"


def _joint(latex: str) -> str:
    """A piece that goes on with a sign brings its own space."""
    return r"\unskip\allowbreak" * latex.startswith("{}")


def _line(line: Line) -> str:
    return "".join(map(_inline, line))


def _inline(part: Inline) -> str:
    match part:
        case Math(latex=latex):
            return _joint(latex) + f"${latex}$"
        case Link(text, is_code=False):
            return escape(text)
        case Code(text) | Link(text):
            return rf"\texttt{{{escape(text)}}}"
        case Strong(text):
            return rf"\textbf{{{escape(text)}}}"
        case Remark(line):
            return rf"\textit{{{_line(line)}}}"
        case Badge(text):
            return rf"\textsf{{{escape(text)}}}"
    return escape(part)
