"""What `tomllib` would read badly: LaTeX between double quotes, and keys with many dots."""

import re

from wcgverify.model.errors import InputError

# Strings and comments. One that is never closed is left for `tomllib` to report.
_PIECE = re.compile(
    r'"""(?:[^"\\]++|\\.|"(?!""))*+"{0,5}|"(?:[^"\\\n]++|\\.)*+"?'
    r"|'''(?:[^']++|'(?!''))*+'{0,5}|'[^'\n]*+'?|#[^\n]*+",
    re.DOTALL,
)
_BACKSLASH = re.compile(r"\\(?:u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|[A-Za-z]+\{?|.)", re.DOTALL)
_ESCAPES = {
    "b": "a backspace", "f": "a form feed", "n": "a line break", "r": "a carriage return",
    "t": "a tab",
}  # fmt: skip
# A line break or a tab before a word is often meant, so only these count as LaTeX.
_COMMAND = re.compile(
    r"\\(?:[bfr][A-Za-z]+|[bfnrt][A-Za-z]+\{"
    r"|n(?:abla|atural|e[gq]|earrow|ewline|exists|[gl]eq(?:slant)?|gtr|less|mid|o(?:indent|limits)"
    r"|onumber|orm|ot|otin|otag|prec|sim|subseteq|succ)"
    r"|t(?:an|anh|au|ext(?:bf|it|rm|sc|style|tt)?|frac|herefore|heta|ilde|imes|o|op|riangle\w*))"
)
_FORMULA_KEY = re.compile(r"\b(?:statement|given)\s*=\s*$")
_SHORT_COMMANDS = ("\\ne", "\\ni", "\\nu")


def longest_key(text: str) -> int:
    """At least the number of parts of any dotted key. `tomllib` needs its square in memory."""
    bare = _PIECE.sub("_", text)
    return 1 + max((run[0].count(".") for run in re.finditer(r"\.[\w \t.-]*+", bare)), default=0)


def keeping_latex(text: str) -> tuple[str, str]:
    """The text with the backslashes of LaTeX doubled, and a notice about the first, if any.

    In a claim's formula LaTeX has no meaning, so there it is an error.
    """
    parts, notice, done = [], "", 0
    for piece in _PIECE.finditer(text):
        for escape in _BACKSLASH.finditer(piece[0]) if piece[0][0] == '"' else ():
            if cause := _misreading(escape):
                offset = piece.start() + escape.start()
                if _FORMULA_KEY.search(text[max(piece.start() - 40, 0) : piece.start()]):
                    raise InputError(_advice(text, offset, cause))
                notice = notice or _advice(text, offset, cause) + ". Here the backslash is kept."
                parts += [text[done:offset], "\\"]
                done = offset
    return "".join(parts) + text[done:], notice


def _advice(text: str, offset: int, cause: str) -> str:
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return (
        f"line {line}, column {column}: between double quotes, TOML reads a backslash as an escape "
        f"(\\b, \\f, \\n, \\r, \\t), so {cause}; put the text in single quotes, '…', or double "
        "each backslash"
    )


def _misreading(escape: re.Match[str]) -> str:
    written, letter = escape[0], escape[0][1]
    shown = written[:2] + written[2:30].rstrip("{")
    if letter not in _ESCAPES:
        is_valid = (
            letter in '"\\' or letter.isspace() or re.fullmatch(r"\\[uU][\dA-Fa-f]{4,}", written)
        )
        return "" if is_valid or not letter.isprintable() else f"{shown} cannot stand there"
    is_latex = bool(_COMMAND.fullmatch(written))
    if written in _SHORT_COMMANDS:
        before = escape.string[: escape.start()]
        is_latex = before.count("$") % 2 == 1 or before.endswith(" ")
    return f"{shown} would begin with {_ESCAPES[letter]}" if is_latex else ""
