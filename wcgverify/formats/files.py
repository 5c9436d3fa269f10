"""Reading users' files however they were saved, and writing ours without losing theirs."""

import codecs
import json
import os
import secrets
import unicodedata
from pathlib import Path

from wcgverify.model.errors import InputError, TooLarge

MAX_BYTES = 1 << 30

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path, *, names_matter: bool = True) -> str:
    """With "\\n" for every line end.

    A legacy code page cannot be told from another, so it is refused unless no name is read from the
    file.
    """
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise TooLarge(f"{path}: larger than {MAX_BYTES:,} bytes")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding, "strict" if names_matter else "replace")
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"{path}, line {line}: the byte {data[error.start]:#04x} is not {encoding.upper()} "
            "text; save the file as UTF-8"
        ) from None
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Some editors end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, the zero bytes of the first ASCII characters tell.
    return json.detect_encoding(data).removesuffix("-sig")


def same_name(name: str) -> str:
    """One spelling for names that look alike: é may be one code point or two."""
    return unicodedata.normalize("NFC", name)


def require_writable(path: Path, *, inputs: tuple[Path | None, ...] = ()) -> None:
    """Fail before long work, not after it."""
    try:
        if path.is_dir():
            raise InputError(f"{path}: is a folder; name a file")
        if path.exists() and any(p and p.exists() and path.samefile(p) for p in inputs):
            raise InputError(f"{path}: is also an input; name another file")
        if not path.parent.is_dir():
            raise InputError(f"{path}: the folder {path.parent} does not exist")
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(f"{path}: cannot be written: permission denied")


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be made a folder: {error.strerror}") from None
    if not os.access(path, os.W_OK):
        raise InputError(f"{path}: cannot be written: permission denied")


def write_text(path: Path, text: str) -> None:
    """Atomically: a reader, or a crash, sees the old file or the new one."""
    data = text.encode("utf-8", "backslashreplace")
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # A device or a pipe must not be replaced.
            return
        target = path.resolve()
        draft = target.with_name(f".{secrets.token_hex(6)}.tmp")
        try:
            draft.write_bytes(data)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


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


def write_json(path: Path, document: object) -> None:
    write_text(path, json_text(document) + "\n")
