"""The verdicts on the lines of a written proof, apart from any verdict on its claim."""

from collections.abc import Callable
from typing import Any

from wcgverify.claims.catalogue import Catalogue
from wcgverify.claims.claim import Claim
from wcgverify.claims.written.lines import WrittenProof
from wcgverify.prover.written.judging import Refuter
from wcgverify.prover.written.library import library_of
from wcgverify.prover.written.results import JudgedProof, LineVerdict


def judge_lines(
    claim: Claim,
    max_degree: int,
    catalogue: Catalogue,
    *,
    proof: WrittenProof,
    refute: Refuter | None,
    on_lines: Callable[[JudgedProof], object] | None = None,
) -> JudgedProof:
    """For a printed proof, or that of a refuted claim: no proof of the claim itself is sought."""
    library = library_of(catalogue, max_degree)
    judge = library.judge(claim, proof, library.name_of(claim), refute)
    judge.run(lambda: on_lines and on_lines(judge.judged()))
    return judge.judged()


def decided(judged: JudgedProof) -> int:
    """The number of lines that are proved or refuted."""
    return sum(line.verdict != "undecided" for line in judged.lines)


def lines_document(written: JudgedProof | None, *, prefix: str = "") -> dict[str, Any]:
    """As `--json` shows them."""
    return {
        f"{prefix}lines": [_line_document(line) for line in written.lines] if written else [],
        f"{prefix}conclusion": written and _conclusion_document(written.ending),
    }


def _line_document(line: LineVerdict) -> dict[str, Any]:
    return {
        "line": line.line,
        "text": line.text,
        "verdict": line.verdict,
        "witness": line.witness,
        "missing": line.missing or None,
        "max_degree": line.max_degree,
        "proved_if": list(line.proved_if),
    }


def _conclusion_document(ending: LineVerdict) -> dict[str, Any]:
    fields = _line_document(ending)
    return {key: fields[key] for key in ("verdict", "missing", "max_degree", "proved_if")}
