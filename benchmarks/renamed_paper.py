"""No engine knows the paper's ids: under other ids, its claims get the same verdicts.

python -m benchmarks.renamed_paper
"""

import json
import re
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from wcgverify.formats.bundled import PROOFS_CHECKS

_KEPT = ("over", "variables", "given", "statement", "automatic")
_PROOFS = ("proof", "printed_proof")
_ID = re.compile(r"[\w.-]+")


def renamed_copy(
    folder: Path, only: Collection[str] = (), proofs: Collection[str] = _PROOFS
) -> tuple[list[str], dict[str, str]]:
    """The arguments that load the copy, and the new id of each claim. The prose is left out."""
    parts = {x: tomllib.loads(x.read_text("utf-8")) for x in sorted(PROOFS_CHECKS.glob("*.toml"))}
    ids = [claim["id"] for part in parts.values() for claim in part.get("claim", [])]
    new = {name: f"c{n}" for n, name in enumerate(reversed(ids)) if name in (only or ids)}
    arguments = ["--without-paper"]
    for path, part in parts.items():
        tables = [
            _table(claim, new, proofs) for claim in part.get("claim", []) if claim["id"] in new
        ]
        if tables:
            head = _lines({"define": part.get("define", [])})
            (folder / path.name).write_text("\n".join([head, *tables]), encoding="utf-8")
            arguments += ["--claims", str(folder / path.name)]
    return arguments, new


def _table(claim: Mapping[str, Any], new: Mapping[str, str], proofs: Collection[str]) -> str:
    def cited(reasons: re.Match[str]) -> str:
        return _ID.sub(lambda word: new.get(word[0], word[0]), reasons[0])

    keys = {"id": new[claim["id"]], **{key: claim[key] for key in _KEPT if key in claim}}
    # The reasons of a line may run on, after a comma.
    keys |= {x: re.sub(r"\bby\s(,\s*\n|.)*", cited, claim[x]) for x in proofs if x in claim}
    if "witness" in claim:
        keys["witness"] = str((PROOFS_CHECKS / claim["witness"]).resolve())
    return "[[claim]]\n" + _lines(keys)


def _lines(keys: Mapping[str, object]) -> str:
    """These values are the same in JSON and in TOML."""
    return "".join(f"{key} = {json.dumps(x, ensure_ascii=False)}\n" for key, x in keys.items())


def summary(claim: Mapping[str, Any]) -> object:
    """Of a claim in `reproduce --json`: all that must be the same."""
    lines = [[line["verdict"] for line in claim[key]] for key in ("lines", "printed_lines")]
    return claim["verdict"], claim["evidence"].get("all_degrees"), *lines


def _reproduced(*arguments: str) -> dict[str, Any]:
    command = [sys.executable, "-m", "wcgverify", "reproduce", "--json", *arguments]
    began = time.perf_counter()
    output = subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout
    claims: dict[str, Any] = json.loads(output)["claims"]
    print(f"{len(claims)} claims in {time.perf_counter() - began:.1f} s")
    return claims


def main(folder: Path) -> int:
    arguments, new = renamed_copy(folder)
    paper, copy = _reproduced(), _reproduced(*arguments)
    differing = [name for name in paper if summary(paper[name]) != summary(copy[new[name]])]
    for name in differing:
        print(f"{name}: {summary(paper[name])}, but renamed {summary(copy[new[name]])}")
    print(f"{len(paper) - len(differing)} of {len(paper)} have the same verdicts")
    return int(bool(differing))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(scratch)))
