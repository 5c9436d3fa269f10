"""Writing our files without losing anybody else's. Every output goes through here.

A file of the kind being written is replaced, and keeps its mode. Any other that is not empty is
moved aside first.
"""

import json
import os
import re
import secrets
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from wcgverify.model.errors import InputError, notify

LATEX_MARK = "% Written by wcgverify. Remove this line to keep it from overwriting your edits."

# How each of our files that is not JSON begins, in this and every earlier version.
_OPENINGS = {
    "LaTeX note": re.escape(LATEX_MARK),
    "report page": r"\s*<!DOCTYPE html>\n(<.*\n){4}<meta http-equiv=\"Content-Security-Policy\" "
    r"content=\"default-src 'none'; style-src 'unsafe-inline'; img-src data:\">\n<link rel=\"icon",
    "Gambit table": 'NFG 1 R "Weighted congestion game"',
}
_OPENING_LENGTH = 1024
_LONGEST_NAME = 200
"""In bytes. With a suffix, it stays within the 255 that file systems allow."""


def write_json(
    path: Path, document: Mapping[str, object], *, replaces: Mapping[str, object] | None = None
) -> None:
    """`replaces` is what this run wrote there before. It may be of another kind."""
    kinds = {_kind_by_format(document), _kind_by_format(replaces or {})}
    _write(path, json_text(document) + "\n", kinds)


def write_text(path: Path, text: str) -> None:
    _write(path, text, {_kind_by_opening(text)})


def _write(path: Path, text: str, replaced_kinds: set[str | None]) -> None:
    """Atomically: a reader, or a crash, sees the old file or the new one."""
    data = text.encode("utf-8", "backslashreplace")
    require_writable(path)
    with _as_input_error(path):
        if _is_stream(path):
            path.write_bytes(data)
            return
        target = path.resolve()
        with _draft_for(target) as draft:
            draft.write_bytes(data)
            if has_content(target) and _kind_of(target) not in replaced_kinds - {None}:
                kept = set_aside(target if path.is_symlink() else path)
                notify(f"{path} held something else, which is kept as {kept}")
            draft.replace(target)


def _kind_by_format(document: Mapping[str, object]) -> str | None:
    """Whatever its version."""
    return str(document.get("format", "")).partition("/")[0] or None


def _kind_by_opening(text: str) -> str | None:
    return next((kind for kind, opening in _OPENINGS.items() if re.match(opening, text)), None)


def _kind_of(path: Path) -> str | None:
    """The `format` of a JSON file, or a key of `_OPENINGS`. None if it is not ours."""
    try:
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            opening = file.read(_OPENING_LENGTH)
            if opening.lstrip().startswith("{") and '"wcg-' in opening:
                return _kind_by_format(json.loads(opening + file.read(), parse_int=str))
    except (OSError, ValueError, RecursionError):
        return None
    return _kind_by_opening(opening)


def has_content(path: Path) -> bool:
    return path.is_file() and path.stat().st_size > 0


def set_aside(path: Path) -> Path:
    """Move a file to a name beside it that is free."""
    name = os.fsencode(path.name)[:_LONGEST_NAME].decode(errors="ignore")
    endings = (".kept" if n == 1 else f".kept-{n}" for n in count(1))
    names = (path.with_name(name + ending) for ending in endings)
    with _as_input_error(path):
        return path.rename(next(free for free in names if not os.path.lexists(free)))


def require_writable(path: Path, *, inputs: Iterable[Path | None] = ()) -> None:
    """Fail before long work, not after it."""
    with _as_input_error(path):
        if path.is_dir():
            raise InputError(f"{path}: is a folder; name a file")
        if path.exists() and any(p and p.exists() and path.samefile(p) for p in inputs):
            raise InputError(f"{path}: is also an input; name another file")
        if not path.parent.is_dir():
            raise InputError(f"{path}: the folder {path.parent} does not exist")
        if path.exists() and not os.access(path, os.W_OK):
            raise InputError(f"{path}: cannot be written: permission denied")
        if not _is_stream(path):
            # Permissions do not tell of a full disk, nor of a folder that takes no new files.
            with _draft_for(path.resolve()) as draft:
                draft.write_bytes(b"\n")


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be made a folder: {error.strerror}") from None
    with _as_input_error(path), _draft_for(path / "any"):
        pass


def _is_stream(path: Path) -> bool:
    """A device or a pipe, which must not be replaced."""
    return path.exists() and not path.is_file()


@contextmanager
def _draft_for(target: Path) -> Iterator[Path]:
    """An empty file beside the target. It has the target's mode before it has any content."""
    draft = target.with_name(f".{secrets.token_hex(6)}.tmp")
    draft.touch(exist_ok=False)
    try:
        if target.is_file():
            shutil.copymode(target, draft)
        yield draft
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def _as_input_error(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    except RuntimeError:  # Python before 3.13 reports a loop of links so.
        raise InputError(f"{path}: cannot be written: its links form a loop") from None


def json_text(document: object, indent: str = "") -> str:
    """Readable JSON: what fits on a line stays on one."""
    flat = json.dumps(document, ensure_ascii=False, default=str)  # A Decimal stays exact as text.
    if len(indent) + len(flat) <= 88 or not document:
        return flat
    inner = indent + "  "
    if isinstance(document, dict):
        rows = [
            f"{inner}{json.dumps(str(key), ensure_ascii=False)}: {json_text(value, inner)}"
            for key, value in document.items()
        ]
        return "{\n" + ",\n".join(rows) + f"\n{indent}}}"
    if isinstance(document, list | tuple) and isinstance(document[0], dict | list | tuple):
        return "[\n" + ",\n".join(inner + json_text(x, inner) for x in document) + f"\n{indent}]"
    return flat
