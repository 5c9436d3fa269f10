"""A reproduction arranged for readers: what stands, and what fails for which cause."""

from dataclasses import dataclass
from typing import Any

from wcgverify.claims.catalogue import Cause
from wcgverify.formats.witness_file import claim_document
from wcgverify.verdicts.reproduce import Reproduction, Verdict


@dataclass(frozen=True)
class Failure:
    """The refutations that have one cause."""

    cause: Cause | None
    refuted: list[Verdict]
    repairs: list[Verdict]


class Overview:
    def __init__(self, reproduction: Reproduction) -> None:
        verdicts = self._verdicts = reproduction.verdicts
        repairs = {v.entry.repair for v in verdicts.values() if v.name == "refuted"}
        self.repairs = [v for name, v in verdicts.items() if name in repairs]
        # A repair that fails is one more erratum.
        self.originals = [
            v for name, v in verdicts.items() if name not in repairs or not v.is_supported
        ]
        self.standing = [v for v in self.originals if v.stands]
        self.open = [v for v in self.originals if not v.stands and v.name != "refuted"]
        self.main = [v for v in verdicts.values() if v.entry.main]

        groups: dict[tuple[str | None, str], list[Verdict]] = {}
        for name, verdict in verdicts.items():
            if verdict.name == "refuted":
                cause = verdict.entry.cause
                groups.setdefault((cause, "" if cause else name), []).append(verdict)
        self.failures = [
            Failure(
                reproduction.catalogue.causes.get(cause or ""),
                refuted,
                [repair for verdict in refuted if (repair := self.repair_of(verdict))],
            )
            for (cause, _), refuted in groups.items()
        ]
        # The errata that touch a main result come first, then the most far-reaching.
        self.failures.sort(
            key=lambda f: (not any(v.entry.main for v in f.refuted), -len(f.refuted))
        )

    def repair_of(self, verdict: Verdict) -> Verdict | None:
        return self._verdicts.get(verdict.entry.repair or "") if verdict.name == "refuted" else None


def reproduction_document(reproduction: Reproduction) -> dict[str, Any]:
    """As `--json` shows it."""
    return {
        "max_degree": reproduction.max_degree,
        "seed": reproduction.seed,
        "unexpected": reproduction.unexpected,
        "claims": {name: _verdict_document(v) for name, v in reproduction.verdicts.items()},
    }


def _verdict_document(verdict: Verdict) -> dict[str, Any]:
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
        "repair": entry.repair,
    }
