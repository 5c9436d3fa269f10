"""Reading users' files however they were saved."""

import codecs
import json
import unicodedata
from pathlib import Path

from wcgverify.model.errors import InputError, TooLarge

MAX_BYTES = 1 << 30
_CHUNK = 1 << 20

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
    data = bytearray()
    try:
        with path.open("rb") as file:
            # One read of the limit would reserve that much memory, however short the file.
            while len(data) <= MAX_BYTES and (chunk := file.read(_CHUNK)):
                data += chunk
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


def _encoding(data: bytearray) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, the zero bytes of the first ASCII characters tell.
    return json.detect_encoding(data).removesuffix("-sig")


def same_name(name: str) -> str:
    """One spelling for names that look alike: é may be one code point or two."""
    return unicodedata.normalize("NFC", name)
