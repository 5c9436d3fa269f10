"""JSON and TOML with exact numbers, and checks of their shape that name the place."""

import json
import re
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any

from wcgverify.formats.files import read_text
from wcgverify.formats.toml_text import keeping_latex, longest_key
from wcgverify.model.errors import InputError, TooLarge, notify, quote, suggestion
from wcgverify.model.numbers import describe

MAX_NESTING = 100

_LONGEST_INT = 4_000
_PASTED = (
    (re.compile(r"[“”‘’]"), "use straight double quotes"),
    (re.compile(r"[\u00a0\u200b\u2009\u202f]"), "replace the invisible character there by a space"),
)
_FRACTION = (re.compile(r"/\s*\d"), 'write a fraction in quotes, as in "3/2"')
_TOML_HINTS = (*_PASTED, _FRACTION)
_JSON_HINTS = (
    *_TOML_HINTS,
    (re.compile(r"\\"), "JSON reads a backslash as an escape, so double it"),
    (re.compile(r"'"), "JSON needs double quotes"),
    (re.compile(r"//|/\*|#"), "JSON has no comments"),
    (re.compile(r",?\s*[}\]]"), "check for a comma before a closing bracket"),
)


def read_document(path: Path) -> Any:
    """TOML if the name says so, or if it says nothing and the text is not JSON's."""
    text = read_text(path)
    if not text.strip():
        raise InputError(f"{path}: the file is empty")
    if text.lstrip().startswith("```"):
        raise InputError(f"{path}: remove the ``` lines of Markdown around the text")
    suffix = path.suffix.lower()
    is_toml = suffix == ".toml" or (suffix != ".json" and not text.lstrip().startswith("{"))
    try:
        document = _toml(text, path) if is_toml else _json(text)
        _check_tree(document)
    except RecursionError:
        raise TooLarge(f"{path}: nested more than {MAX_NESTING} levels deep") from None
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None
    return document


class _Repeated(dict[str, Any]):
    """An object in which `key` stands twice. It is reported once its place is known."""

    key = ""


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            repeated = _Repeated()
            repeated.key = key
            return repeated
        found[key] = value
    return found


def _decimal(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:
        raise TooLarge(f"the exponent of {quote(text)} is past the limit") from None


def _json(text: str) -> Any:
    try:
        return json.loads(
            text,
            object_pairs_hook=_object,
            parse_float=_decimal,
            parse_constant=Decimal,
            parse_int=lambda digits: int(digits) if len(digits) < _LONGEST_INT else Decimal(digits),
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}"
            + _hint(text[error.pos :], _JSON_HINTS)
        ) from None


def _hint(rest: str, hints: Iterable[tuple[re.Pattern[str], str]]) -> str:
    return next((f"; {hint}" for pattern, hint in hints if pattern.match(rest)), "")


def _toml(text: str, path: Path) -> Any:
    if longest_key(text) > MAX_NESTING:
        raise TooLarge(f"a dotted key is nested more than {MAX_NESTING} levels deep")
    text, notice = keeping_latex(text)
    if notice:
        notify(f"{path}: {notice}")
    try:
        return tomllib.loads(text, parse_float=_decimal)
    except tomllib.TOMLDecodeError as error:
        cause = str(error).replace("Cannot overwrite a value", "a key is repeated")
        if at := re.search(r"line (\d+), column (\d+)", cause):
            cause += _hint(text.split("\n")[int(at[1]) - 1][int(at[2]) - 1 :], _TOML_HINTS)
        raise InputError(f"not valid TOML: {cause}") from None
    except InputError:
        raise
    except ValueError:
        raise TooLarge("TOML takes a whole number this long only in quotes") from None


def _check_tree(document: Any) -> None:
    pending = [(document, "", 1)]
    while pending:
        value, place, depth = pending.pop()
        if depth > MAX_NESTING:
            raise TooLarge(f"nested more than {MAX_NESTING} levels deep")
        if isinstance(value, _Repeated):
            where = f"{place.lstrip('.')}: " if place else ""
            raise InputError(f"{where}the key {quote(value.key)} is repeated")
        if isinstance(value, dict):
            inner = ((f".{key[:40]}", item) for key, item in value.items())
        else:
            items = value if isinstance(value, list) else ()
            inner = ((f"[{index}]", item) for index, item in enumerate(items))
        pending += [(x, place + step, depth + 1) for step, x in inner if isinstance(x, dict | list)]


def mapping(value: object, place: str) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{place}: expected an object, found {describe(value)}")
    return value


def record(
    value: object, place: str, required: Iterable[str], optional: Iterable[str] = ()
) -> Mapping[str, Any]:
    found, needed = mapping(value, place), list(required)
    known = [*needed, *optional]
    for key in found:
        if key not in known:
            hint = suggestion(str(key), known) or f"; the keys are {', '.join(known)}"
            raise InputError(f"{place}: unknown key {quote(str(key))}{hint}")
    for key in needed:
        if key not in found:
            raise InputError(f"{place}: the key {quote(key)} is missing")
    return found


def sequence(value: object, place: str) -> Sequence[Any]:
    if not isinstance(value, list | tuple):
        raise InputError(f"{place}: expected a list, found {describe(value)}")
    return value


def text(value: object, place: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{place}: expected text in quotes, found {describe(value)}")
    return value


def require_format(document: Mapping[str, Any], expected: str) -> None:
    """An absent tag means `expected`."""
    found = text(document.get("format", expected), "format")
    if found == expected:
        return
    if found.partition("/")[0] == expected.partition("/")[0]:
        raise InputError(
            f"format: {quote(found)} is not a version that this wcgverify reads; "
            f"it reads {expected}, and a newer file needs a newer wcgverify"
        )
    raise InputError(f"format: expected {expected}, found {quote(found)}")
