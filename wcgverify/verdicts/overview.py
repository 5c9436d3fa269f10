"""A reproduction arranged for readers: what stands, and what fails for which cause."""

from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from wcgverify.claims.catalogue import SEVERITIES, Catalogue, Cause, Note
from wcgverify.formats.witness_file import claim_document
from wcgverify.verdicts.dependencies import Dependencies
from wcgverify.verdicts.judged_proofs import lines_document
from wcgverify.verdicts.reproduce import Reproduction, Verdict

_GRAVITY = ["error", None, *list(SEVERITIES)[1:]]
"""What nobody has rated may be an error."""
_VISIBLE_MARGIN = mpq(1, 20)


@dataclass(frozen=True)
class Failure:
    """The refutations that have one cause."""

    cause: Cause | None
    refuted: list[Verdict]

    @property
    def severity(self) -> str | None:
        return self.cause.severity if self.cause else None

    @property
    def example(self) -> Verdict:
        """The one that the catalogue names, or else the first that fails by a visible margin."""
        name = self.cause and self.cause.example
        return max(self.refuted, key=lambda v: (v.entry.claim.id == name, _fails_visibly(v)))

    @property
    def shown(self) -> list[Verdict]:
        """For the table of errata: each formula once, unless the catalogue sums them up."""
        if self.cause and (self.cause.example or self.cause.printed):
            return [self.example]
        distinct: dict[object, Verdict] = {}
        for verdict in self.refuted:
            claim = verdict.entry.claim
            distinct.setdefault(("".join(claim.statement.split()), claim.declared), verdict)
        return list(distinct.values())


def _fails_visibly(verdict: Verdict) -> bool:
    comparison = verdict.witness and verdict.witness.comparison
    return not comparison or comparison.slack >= _VISIBLE_MARGIN


@dataclass(frozen=True)
class Mistake:
    number: int
    failures: list[Failure]
    """That of its own cause, then those that follow from it."""

    @property
    def severity(self) -> str | None:
        return _gravest(self.failures)


def _gravest(failures: list[Failure]) -> str | None:
    rated = [failure.severity for failure in failures if failure.severity]
    return min(rated, key=_GRAVITY.index, default=None)


class Overview:
    def __init__(self, reproduction: Reproduction) -> None:
        self.catalogue, self.verdicts = reproduction.catalogue, reproduction.verdicts
        self.unexpected = reproduction.unexpected
        self.dependencies = Dependencies(self.catalogue)
        ours = _ours(self.verdicts)
        self.ours = [v for name, v in self.verdicts.items() if name in ours]
        """Repairs and additions. They count neither for the paper nor against it."""
        self.originals = [v for name, v in self.verdicts.items() if name not in ours]
        self.standing = [v for v in self.originals if v.stands]
        self.open = [v for v in self.originals if not v.stands and v.name != "refuted"]
        self.mistakes = _mistakes(self.originals, self.catalogue)

        told = {name for note in self.notes("survives") for name in note.rests_on}
        self.main = [
            v
            for v in self.originals
            if v.entry.main and told.isdisjoint((v.entry.claim.id, v.entry.repair))
        ]
        """Those of which no note tells."""
        self.gains = [v for v in self.ours if v.entry.main]
        self.unsettled = [v for v in self.verdicts.values() if not v.stands and not v.witness]

    def repair_of(self, verdict: Verdict) -> Verdict | None:
        return self.verdicts.get(verdict.entry.repair or "") if verdict.name == "refuted" else None

    def severity_of(self, verdict: Verdict) -> str | None:
        return _severity(verdict, self.catalogue)

    def number_of(self, verdict: Verdict) -> int | None:
        """That of the mistake for which it fails."""
        found = (x for x in self.mistakes for f in x.failures for v in f.refuted if v is verdict)
        return next((mistake.number for mistake in found), None)

    def chain_of(self, failure: Failure) -> list[Verdict]:
        return [self.verdicts[name] for name in failure.cause.chain] if failure.cause else []

    def notes(self, kind: str) -> list[Note]:
        """Those that the verdicts bear out. A summary was not written for a surprise."""
        if kind == "survives" and self.unexpected:
            return []
        notes = (note for note in self.catalogue.notes if note.kind == kind)
        return [note for note in notes if all(self.verdicts[x].stands for x in note.rests_on)]


def _ours(verdicts: dict[str, Verdict]) -> set[str]:
    """What is marked as added, and each repair that is not itself a result of the paper."""
    refuted = {name: v.entry for name, v in verdicts.items() if v.name == "refuted"}
    repairs = {entry.repair for entry in refuted.values()}
    ours = {name for name, v in verdicts.items() if v.entry.added}
    for name in refuted.keys() - repairs:
        while name in refuted and (repair := refuted[name].repair) and repair not in ours:
            if verdicts[repair].entry.main or verdicts[repair].entry.cause:
                break
            ours.add(name := repair)
    return ours


def _mistakes(originals: list[Verdict], catalogue: Catalogue) -> list[Mistake]:
    """The gravest first, and otherwise in the order of the catalogue's causes."""
    groups: dict[tuple[str | None, str], list[Failure]] = {}
    refuted = [verdict for verdict in originals if verdict.name == "refuted"]
    for name, cause in sorted(catalogue.causes.items(), key=lambda item: bool(item[1].part_of)):
        if caused := [verdict for verdict in refuted if verdict.entry.cause == name]:
            groups.setdefault((cause.part_of or name, ""), []).append(Failure(cause, caused))
    for verdict in refuted:
        if verdict.entry.cause is None:
            groups[None, verdict.entry.claim.id] = [Failure(None, [verdict])]
    ordered = sorted(groups.values(), key=lambda failures: _GRAVITY.index(_gravest(failures)))
    return [Mistake(number, failures) for number, failures in enumerate(ordered, start=1)]


def _severity(verdict: Verdict, catalogue: Catalogue) -> str | None:
    cause = catalogue.cause_of(verdict.entry)
    return cause.severity if cause and verdict.name == "refuted" else None


def reproduction_document(reproduction: Reproduction) -> dict[str, Any]:
    """As `--json` shows it."""
    return {
        "max_degree": reproduction.max_degree,
        "seed": reproduction.seed,
        "unexpected": reproduction.unexpected,
        "claims": {
            name: _verdict_document(v, reproduction.catalogue)
            for name, v in reproduction.verdicts.items()
        },
    }


def _verdict_document(verdict: Verdict, catalogue: Catalogue) -> dict[str, Any]:
    entry = verdict.entry
    evidence: dict[str, Any]
    if verdict.name == "refuted":
        evidence = {"witness": verdict.evidence, "reason": verdict.reason}
    elif verdict.name == "undecided":
        evidence = {"reason": verdict.reason}
    else:
        evidence = {"cases": verdict.cases}
        if verdict.proof:
            evidence |= {"range": verdict.proof.range, "rests_on": list(verdict.proof.rests_on)}
            evidence |= {"all_degrees": verdict.proof.all_degrees, "above": verdict.reason or None}
    return {
        "verdict": verdict.name,
        "evidence": evidence,
        "claim": claim_document(entry.claim),
        "expect": entry.expect,
        "cause": entry.cause,
        "severity": _severity(verdict, catalogue),
        "repair": entry.repair,
        "proved_if": list(verdict.proved_if),
        **lines_document(verdict.written),
        **lines_document(verdict.printed, prefix="printed_"),
    }
