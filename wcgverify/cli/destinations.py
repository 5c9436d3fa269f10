"""The files that a command writes: checked before the work, and saved before it prints."""

import tempfile
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from typer import Exit

from wcgverify.cli.output import BAD_INPUT
from wcgverify.formats.saving import has_content, require_writable, write_json
from wcgverify.model.errors import InputError, notify


class Destinations:
    def __init__(
        self,
        *files: Path | None,
        checkpoint: Path | None = None,
        inputs: Iterable[Path | None] = (),
    ) -> None:
        self._unwritten = [path for path in files if path]
        self._has_failed = False
        inputs, places = tuple(inputs), [path for path in (*files, checkpoint) if path]
        for number, path in enumerate(places):
            require_writable(path, inputs=inputs)
            if path.resolve() in [earlier.resolve() for earlier in places[:number]]:
                raise InputError(f"{path}: is named for two outputs; name another file")

    def save(self, path: Path | None, write: Callable[[Path], object]) -> Path | None:
        """Where the result went. If its place fails after all, that is a temporary folder."""
        if path is None:
            return None
        self.note_written(path)
        try:
            write(path)
        except InputError as error:
            self._has_failed = True
            notify(f"error: {error}")
            return _rescued(path.name, write)
        return path

    def note_written(self, path: Path) -> None:
        """The end of the command need not say that the file is an older one."""
        self._unwritten = [other for other in self._unwritten if other != path]

    def save_json(self, path: Path | None, document: Mapping[str, object]) -> Path | None:
        return self.save(path, lambda place: write_json(place, document))

    def discard(self, checkpoint: Path) -> None:
        """Once the result is safe."""
        if not self._has_failed:
            with suppress(OSError):
                checkpoint.unlink()

    def exit(self, code: int = 0) -> Exit:
        """The end of the command. A failed write must not pass for a verdict."""
        for path in filter(has_content, self._unwritten):
            notify(f"Nothing was written to {path}. The file there is older than this run.")
        return Exit(BAD_INPUT if self._has_failed else code)


def checkpoint_beside(out: Path | None) -> Path | None:
    """None beside a device such as /dev/null, or where a second file cannot be made."""
    with suppress(InputError):
        if out and is_plain(out):
            require_writable(beside := out.with_name(out.name + ".checkpoint"))
            return beside
    return None


def is_plain(path: Path) -> bool:
    """Not a device or a pipe, where a second write would not replace the first."""
    require_writable(path)
    return not path.is_symlink() and (path.is_file() or not path.exists())


def _rescued(name: str, write: Callable[[Path], object]) -> Path | None:
    try:
        spare = Path(tempfile.mkdtemp(prefix="wcgverify-")) / name
        write(spare)
    except (InputError, OSError):
        return None
    notify(f"The result is saved in {spare} instead.")
    return spare
