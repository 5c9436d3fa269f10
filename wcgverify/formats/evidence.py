"""Evidence files on their way to the kernel."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from wcgverify.claims.claim import Claim
from wcgverify.formats.documents import read_document
from wcgverify.formats.game_file import FORMAT as GAME_FORMAT
from wcgverify.kernel import Judgement, Malformed, recheck
from wcgverify.kernel.syntax import used_definitions
from wcgverify.model.errors import InputError


@dataclass(frozen=True)
class Judged:
    document: Mapping[str, Any]
    judgement: Judgement

    @property
    def claim_fields(self) -> Mapping[str, Any]:
        """Of a witness or a proof, without the definitions that it does not use."""
        fields = self.document.get("claim")
        if not isinstance(fields, Mapping):
            return {}
        # The kernel may have rejected a proof before it came to read the claim.
        texts: dict[str, Any] = {key: str(x or "") for key, x in fields.items() if key != "define"}
        if isinstance(fields.get("variables"), list):
            texts["variables"] = list(map(str, fields["variables"]))
        lines = fields.get("define")
        if not isinstance(lines, list):
            return texts
        judged = texts.get("given", ""), texts.get("statement", "")
        return {**texts, "define": used_definitions(judged, list(map(str, lines)))}

    def is_about(self, claim: Claim) -> bool:
        """By the text alone, spacing aside. An id is only a label."""
        fields = self.claim_fields
        has_lines_alike = all(
            sorted(map(str.split, fields.get(key) or ())) == sorted(map(str.split, lines))
            for key, lines in (("define", claim.define), ("variables", claim.variables))
        )
        return has_lines_alike and all(
            fields.get(key, "").split() == getattr(claim, key).split()
            for key in ("over", "given", "statement")
        )


def judge_file(path: Path) -> Judged:
    document = read_document(path)
    if isinstance(document, Mapping) and document.get("format", GAME_FORMAT) == GAME_FORMAT:
        raise InputError(
            f"{path}: not evidence: its `format` names no witness, trace, proof or potential"
        )
    try:
        return Judged(document, recheck(document))
    except Malformed as error:
        raise InputError(f"{path}: {error}") from None
