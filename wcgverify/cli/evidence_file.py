"""A file of evidence: saved when it is found, and replaced only by what is at least as good."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from wcgverify import kernel
from wcgverify.cli.destinations import Destinations, is_plain
from wcgverify.formats.documents import read_document
from wcgverify.formats.saving import has_content, set_aside, write_json
from wcgverify.model.errors import InputError, notify
from wcgverify.verdicts.merit import Document, Merit, is_as_good

_DAMAGE = (ValueError, LookupError, TypeError, AttributeError, AssertionError)
"""What reading the merit of any file at all may raise. `InputError` is among them."""


class EvidenceFile:
    """A run offers ever better evidence. What an earlier run left in the file may be better yet."""

    def __init__(
        self,
        destinations: Destinations,
        path: Path | None,
        merit: Callable[[Document], Merit | None],
    ) -> None:
        self._destinations, self._path, self._merit = destinations, path, merit
        self._written: Document | None = None

    def offer(self, document: Document) -> None:
        """During the work, in case it is killed. Only the save at the end reports a failure."""
        if self._path is None or document == self._written:
            return
        with suppress(InputError):
            if is_plain(self._path) and not self._would_lose_older(document):
                self._write(self._path, document)
                self._destinations.note_written(self._path)

    def save(self, document: Document) -> Path | None:
        """At the end. Returns where the document went."""
        if self._path and self._would_lose_older(document) and self._older_is_as_good(document):
            notify(f"{self._path} holds better evidence from an earlier run, and stays as it is.")
            self._destinations.note_written(self._path)
            return None
        self.make_way_for(document)
        return self._destinations.save(self._path, lambda place: self._write(place, document))

    def make_way_for(self, document: Document) -> None:
        """Move older evidence aside if it shows anything that the document does not."""
        if self._path and self._would_lose_older(document):
            with suppress(InputError):
                kept = set_aside(self._path.resolve() if self._path.is_symlink() else self._path)
                notify(f"{self._path} held evidence that shows more, which is kept as {kept}")

    def _write(self, place: Path, document: Document) -> None:
        write_json(place, document, replaces=self._written)
        self._written = document

    def _would_lose_older(self, document: Document) -> bool:
        if self._written is not None or self._older_merit is None:
            return False
        merit = self._merit(document)
        is_better = merit is not None and is_as_good(merit, self._older_merit)
        return not is_better and self._older_is_sound

    def _older_is_as_good(self, document: Document) -> bool:
        merit, older = self._merit(document), self._older_merit
        return merit is not None and older is not None and is_as_good(older, merit)

    @cached_property
    def _older(self) -> Document | None:
        with suppress(InputError, OSError):
            if self._path and has_content(self._path):
                document: Document = read_document(self._path)
                return document
        return None

    @cached_property
    def _older_merit(self) -> Merit | None:
        with suppress(*_DAMAGE):
            return self._merit(self._older) if self._older else None
        return None

    @cached_property
    def _older_is_sound(self) -> bool:
        """A game claims nothing: its merit was computed. Other files have to pass the kernel."""
        assert self._older
        with suppress(kernel.Malformed):
            return "claim" not in self._older or bool(kernel.recheck(self._older))
        return False
