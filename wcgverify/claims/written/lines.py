"""The text of a proof, as lines and blocks. What the lines claim is settled in `steps`."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

from wcgverify.claims.definitions import Line as Definition
from wcgverify.claims.syntax import Source
from wcgverify.kernel.definitions import NAME
from wcgverify.model.errors import InputError, TooLarge, quote

MAX_LINES = 400
MAX_LENGTH = 100_000
MAX_DEPTH = 12
HYPOTHESIS = "hypothesis"
"""What a line cites to use the hypothesis of an induction at other terms."""

Form = Literal[
    "comment", "truth", "continued", "goal", "take", "let", "case", "for", "each step", "induction"
]

_RELATION = re.compile(r"<=|>=|==|!=|[<>=≤≥≠]")
_AFTER_AN_OPERAND = r"(?<=[\w)}])\s+"
_KEYWORDS: dict[Form, str] = {
    "each step": r"for\s+(each|every)\s+step\s*(?=:)",
    "induction": r"induction\s+on\s+",
    "take": rf"take\s+(?={NAME}\s*(,|in\b|with\b|$))",
    "for": rf"for\s+((all|each|every)\s+(?={NAME}\s*(,|in\b)))?(?={NAME}\s*(,|in\b|:))",
    "let": rf"let\s+(?={NAME})(?!(and|or|implies)\b)",
    "case": r"case\s+(?![<>=!≤≥≠*/^+]|(and|or|implies)\b)",
    "goal": r"(?=by\s+(?!(and|or|implies)\b)[^\s<>=!≤≥≠*/^+(-])",
}
"""A keyword is known by what follows it, so a user's definition may still have its name."""
_INDUCTION = re.compile(rf"\s*({NAME})(?:\s+from\s+([0-9]{{1,2}})|\s+adding\s+({NAME}))?\s*")
_OPENS_A_BLOCK = ("case", "for", "each step", "induction")
_TAB = 4


class Span(NamedTuple):
    """A part of a line."""

    text: str = ""
    column: int = 0


class Reason(NamedTuple):
    """What follows `by`: an id, and the terms that it sets."""

    name: Span
    terms: tuple[tuple[str, Span], ...] = ()


class Induction(NamedTuple):
    variable: str
    start: int | None = None
    """On a natural: the last base."""
    element: str = ""
    """On a multiset: the name of the element that joins it."""


class Declaration(NamedTuple):
    names: tuple[Span, ...]
    domain: Span


@dataclass(frozen=True, eq=False)
class Line:
    number: int
    text: str
    """Without its indentation and its comment."""
    form: Form
    indent: int = 0
    formula: Span = field(default_factory=Span)
    """The truth, the continuation with its relation, the condition, or the definition."""
    declared: tuple[Declaration, ...] = ()
    reasons: tuple[Reason, ...] = ()
    inductions: tuple[Induction, ...] = ()
    remark: str = ""
    """Its comment."""
    block: tuple["Line", ...] = ()

    @property
    def has_verdict(self) -> bool:
        return self.form not in ("comment", "let")

    def walk(self) -> Iterator["Line"]:
        yield self
        for line in self.block:
            yield from line.walk()


@dataclass(frozen=True)
class WrittenProof:
    text: str
    place: str = field(default="proof", compare=False)
    """For errors: its file, or its file and its claim."""
    definitions: tuple[Definition, ...] = ()
    """Those that it may use, beside the claim's."""
    first_line: int = field(default=0, compare=False)
    """Where it starts in a catalogue's file, if that is known."""
    renamed: Mapping[str, str] = field(default_factory=dict, hash=False)
    """The ids under which some of the claims that it cites are now known."""

    @cached_property
    def lines(self) -> tuple[Line, ...]:
        """Those that stand in no block."""
        if len(self.text) > MAX_LENGTH or self.text.count("\n") > 10 * MAX_LINES:
            raise TooLarge(f"{self.place}: longer than {MAX_LENGTH:,} characters")
        flat = [_Reader(self, *line).read() for line in _joined(self.text)]
        if sum(line.form != "comment" for line in flat) > MAX_LINES:
            raise TooLarge(f"{self.place}: more than {MAX_LINES} lines")
        if all(line.form == "comment" for line in flat):
            raise InputError(f"{self.place}: the proof has no line")
        return _nested(self, flat, 0)

    def walk(self) -> Iterator[Line]:
        return (line for outer in self.lines for line in outer.walk())

    def citations(self) -> Iterator[tuple[Line, Reason]]:
        """Of claims and lemmas."""
        reasons = ((line, reason) for line in self.walk() for reason in line.reasons)
        return (found for found in reasons if found[1].name.text != HYPOTHESIS)

    def id_of(self, reason: Reason) -> str:
        return self.renamed.get(reason.name.text, reason.name.text)

    def where(self, number: int) -> str:
        in_file = f" (line {self.first_line + number - 1} of the file)" if self.first_line else ""
        return f"{self.place}, line {number}{in_file}"

    def error(self, line: Line, column: int, cause: str) -> InputError:
        return Source(" " * line.indent + line.text, self.where(line.number)).error(column, cause)


def _joined(text: str) -> Iterator[tuple[int, str, str]]:
    """The number, the text and the comment of each line, with those that merely continue it."""
    number, whole, remarks = 0, "", list[str]()
    for at, physical in enumerate(text.replace("\r\n", "\n").split("\n"), 1):
        code, mark, remark = re.sub(r"[^\S\t]", " ", physical).expandtabs(_TAB).partition("#")
        if whole and code.strip() and _continues(whole, code):
            whole += " " + code.strip()
            remarks.append(remark)
            continue
        if whole:
            yield number, whole, " ".join(remarks).strip()
        number, whole, remarks = at, code.rstrip(), [remark]
        if mark and not whole:
            yield at, code, remark.strip()
    if whole:
        yield number, whole, " ".join(remarks).strip()


def _continues(line: str, following: str) -> bool:
    is_deeper = _indent(following) > _indent(line)
    if line.count("(") > line.count(")"):
        return is_deeper or following.strip().startswith(")")
    if _RELATION.match(following.strip()):
        return not line.endswith(":") and _is_a_bare_term(line)
    return is_deeper and not line.endswith(":")


def _is_a_bare_term(line: str) -> bool:
    """Such as the first term of a chain, on a line of its own."""
    while (outer := re.sub(r"\([^()]*\)", "", line)) != line:
        line = outer
    return not _RELATION.search(line)


def _indent(text: str) -> int:
    return len(text) - len(text.lstrip())


def _nested(proof: WrittenProof, flat: Sequence[Line], depth: int) -> tuple[Line, ...]:
    """Each line that ends in a colon takes the deeper lines after it."""
    lines: list[Line] = []
    indent = next(line.indent for line in flat if line.form != "comment")
    position = 0
    while position < len(flat):
        line, position = flat[position], position + 1
        is_free = line.form == "comment" or (line.form == "continued" and line.indent > indent)
        if line.indent != indent and not is_free:
            raise proof.error(line, line.indent, "its indentation matches that of no line above")
        if line.text.endswith(":"):
            inside = _block_after(line, flat[position:])
            if all(other.form == "comment" for other in inside):
                raise proof.error(line, line.indent, "expected an indented block below this line")
            if depth == MAX_DEPTH:
                raise proof.error(line, line.indent, f"blocks are nested over {MAX_DEPTH} deep")
            line = replace(line, block=_nested(proof, inside, depth + 1))
            position += len(inside)
        lines.append(line)
    return tuple(lines)


def _block_after(line: Line, rest: Sequence[Line]) -> Sequence[Line]:
    """A comment at its end belongs to it only if it is indented too."""
    end = 0
    for position, other in enumerate(rest, 1):
        if other.indent > line.indent:
            end = position
        elif other.form != "comment":
            break
    return rest[:end]


class _Reader:
    """Of one line."""

    def __init__(self, proof: WrittenProof, number: int, text: str, remark: str) -> None:
        self._proof = proof
        self._line = Line(number, text.strip(), "comment", _indent(text), remark=remark)

    def _error(self, column: int, cause: str) -> InputError:
        return self._proof.error(self._line, column, cause)

    def read(self) -> Line:
        line = self._line
        if not line.text:
            return line
        form, rest = self._form()
        has_colon = line.text.endswith(":")
        end = line.indent + len(line.text)
        if form in _OPENS_A_BLOCK and not has_colon:
            raise self._error(end, "expected ':' at the end of the line, and a block below")
        if has_colon and form in ("take", "let", "goal"):
            raise self._error(end - 1, "this line takes no block")
        rest = _stripped(rest._replace(text=rest.text.removesuffix(":")))
        line = replace(line, form=form)
        if form == "induction":
            return replace(line, inductions=(self._induction(rest),))
        if form == "goal":
            return self._with_reasons(line, _stripped(Span(rest.text[2:], rest.column + 2)))
        rest, reasons = _cut(rest, _AFTER_AN_OPERAND + r"by\b")
        if reasons and form in ("let", "for", "each step"):
            raise self._error(reasons.column, "this line claims nothing, so it takes no `by`")
        if reasons:
            line = self._with_reasons(line, reasons)
        if form in ("take", "for"):
            declared, condition = _cut(rest, _AFTER_AN_OPERAND + r"(with|if)\b")
            if condition and not condition.text:
                raise self._error(condition.column, "expected a condition")
            line = replace(line, declared=tuple(self._declarations(declared)))
            rest = condition or Span()
        return replace(line, formula=rest)

    def _form(self) -> tuple[Form, Span]:
        text, indent = self._line.text, self._line.indent
        for form, pattern in _KEYWORDS.items():
            if match := re.match(pattern, text):
                return form, Span(text[match.end() :], indent + match.end())
        return "continued" if _RELATION.match(text) else "truth", Span(text, indent)

    def _declarations(self, span: Span) -> Iterator[Declaration]:
        """Such as: n in naturals, x, y in reals."""
        names: list[Span] = []
        for part in _listed(span):
            name, domain = _cut(part, r"\s+in\b")
            if not re.fullmatch(NAME, name.text):
                raise self._error(name.column, "expected NAMES in DOMAIN, such as `x, y in reals`")
            names.append(name)
            if domain:
                yield Declaration(tuple(names), domain)
                names = []
        if names:
            raise self._error(span.column + len(span.text), "expected `in` and a domain")

    def _induction(self, span: Span) -> Induction:
        match = _INDUCTION.fullmatch(span.text)
        if not match:
            forms = "`induction on n`, `… on n from 2` or `… on M adding z`"
            raise self._error(span.column, f"expected {forms}")
        return Induction(match[1], int(match[2]) if match[2] else None, match[3] or "")

    def _with_reasons(self, line: Line, span: Span) -> Line:
        reasons: list[Reason] = []
        inductions: list[Induction] = []
        for part in _listed(span):
            if match := re.match(_KEYWORDS["induction"], part.text):
                rest = Span(part.text[match.end() :], part.column + match.end())
                inductions += map(self._induction, _listed(rest, r"\s+and\s+"))
            else:
                reasons.append(self._reason(part))
        return replace(line, reasons=tuple(reasons), inductions=tuple(inductions))

    def _reason(self, span: Span) -> Reason:
        if not span.text:
            raise self._error(span.column, "expected the id of a claim or of a standard lemma")
        opening = re.search(rf"\(\s*{NAME}\s*=(?!=)", span.text)
        if not opening:
            return Reason(span)
        if not span.text.endswith(")"):
            raise self._error(span.column + len(span.text), "expected ')' after the terms")
        start = opening.start() + 1
        terms: dict[str, Span] = {}
        for part in _listed(Span(span.text[start:-1], span.column + start)):
            variable, term = _cut(part, "=")
            if not term or not term.text or not re.fullmatch(NAME, variable.text):
                raise self._error(part.column, "expected VARIABLE = TERM")
            if variable.text in terms:
                raise self._error(part.column, f"{quote(variable.text)} is set twice")
            terms[variable.text] = term
        return Reason(_stripped(Span(span.text[: start - 1], span.column)), tuple(terms.items()))


def _stripped(span: Span) -> Span:
    return Span(span.text.strip(), span.column + _indent(span.text))


def _cut(span: Span, separator: str) -> tuple[Span, Span | None]:
    """At the first separator that stands in no parentheses or braces."""
    for match in re.finditer(separator, span.text):
        before = span.text[: match.start()]
        if sum(map(before.count, "({")) == sum(map(before.count, ")}")):
            after = Span(span.text[match.end() :], span.column + match.end())
            return _stripped(Span(before, span.column)), _stripped(after)
    return span, None


def _listed(span: Span, separator: str = ",") -> Iterator[Span]:
    rest: Span | None = span
    while rest:
        part, rest = _cut(rest, separator)
        yield part
