"""The account of a search. It is plain data, so that it can travel and be saved."""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any

from gmpy2 import mpq

CaseDocument = dict[str, Any]
"""A case as `formats.witness_file.case_document` writes it."""


@dataclass
class Tally:
    cases: int = 0
    """All that were tried. Most are only screened in floating point."""
    judged: int = 0
    """Those that were judged exactly. The next three count among these."""
    met: int = 0
    """The hypotheses were met, and the statement was decided."""
    undecided: int = 0
    undefined: int = 0
    by_engine: dict[str, int] = field(default_factory=dict)
    largest: dict[str, int] = field(default_factory=dict)
    """The largest sizes among the cases that `met` counts."""
    find: CaseDocument | None = None
    """The first violation that the kernel accepted."""
    found_by: str = ""
    found_in_turn: bool = True
    """False if earlier shards were unfinished, so that `cases` may not suffice to find it again."""
    first_undefined: CaseDocument | None = None
    closest: CaseDocument | None = None
    """The case that came nearest to a violation, if that is asked for."""
    closest_slack: str = ""
    reached: dict[str, dict[str, int]] = field(default_factory=dict)
    """`largest`, by engine."""
    first_limit: str = ""
    """The first that left a case undecided."""

    @property
    def is_met_in_bundled(self) -> bool:
        """Whether the hypotheses were met in a bundled game, which `met` does not count."""
        return bool(self.reached.get("bundled"))

    def uncounted(self) -> "Tally":
        """What was found, without the cases: the bundled games take nothing from a budget."""
        return replace(
            self, cases=0, judged=0, met=0, undecided=0, undefined=0, by_engine={}, largest={}
        )

    def joined(self, later: "Tally") -> "Tally":
        is_closer = later.closest is not None and (
            self.closest is None or mpq(later.closest_slack) < mpq(self.closest_slack)
        )
        closer, finder = later if is_closer else self, later if self.find is None else self
        return Tally(
            self.cases + later.cases,
            self.judged + later.judged,
            self.met + later.met,
            self.undecided + later.undecided,
            self.undefined + later.undefined,
            dict(Counter(self.by_engine) + Counter(later.by_engine)),
            dict(Counter(self.largest) | Counter(later.largest)),
            finder.find,
            finder.found_by,
            finder.found_in_turn,
            later.first_undefined if self.first_undefined is None else self.first_undefined,
            closer.closest,
            closer.closest_slack,
            {
                engine: dict(Counter(self.reached.get(engine)) | Counter(later.reached.get(engine)))
                for engine in self.reached | later.reached
            },
            self.first_limit or later.first_limit,
        )
