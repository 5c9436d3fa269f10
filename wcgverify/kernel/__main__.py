"""python -m wcgverify.kernel FILE...: exit 0 if all are accepted, 1 if false, 2 if malformed."""

import json
import os
import sys
from decimal import Decimal
from pathlib import Path

from wcgverify.kernel import Malformed, recheck
from wcgverify.kernel.document import show


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    table: dict[str, object] = {}
    for key, value in pairs:
        if key in table:
            raise Malformed("evidence", f"the key {show(key)} is repeated")
        table[key] = value
    return table


def _judge(name: str) -> tuple[int, str]:
    try:
        content = Path(name).read_bytes()
        document = json.loads(
            content, parse_int=Decimal, parse_float=Decimal, object_pairs_hook=_without_repeats
        )
        judgement = recheck(document)
    except (OSError, ValueError, ArithmeticError, RecursionError) as error:
        return 2, f"malformed: {error}"
    except MemoryError:
        return 2, "not judged: out of memory"
    outcome = "accepted" if judgement.accepted else "rejected"
    about = f" The claim: {judgement.claim!r}" if judgement.claim else ""
    return int(not judgement.accepted), f"{judgement.kind} {outcome}: {judgement.reason}{about}"


def main(names: list[str]) -> int:
    if not names or names[0] in ("-h", "--help"):
        print(f"usage: {__doc__}", file=sys.stdout if names else sys.stderr)
        return 0 if names else 2
    worst = 0
    for name in names:
        code, line = _judge(name)
        stream = sys.stderr if code == 2 else sys.stdout
        text = f"{name if name.isprintable() else repr(name)}: {line}"
        encoding = stream.encoding or "utf-8"
        print(text.encode(encoding, "backslashreplace").decode(encoding), file=stream)
        worst = max(worst, code)
    return worst


if __name__ == "__main__":
    try:
        status = main(sys.argv[1:])
        print(end="", flush=True)
    except OSError as failure:  # A closed pipe or a full disk is no verdict.
        os._exit(141 if isinstance(failure, BrokenPipeError) else 2)
    sys.exit(status)
