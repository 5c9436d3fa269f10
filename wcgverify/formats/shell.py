"""Command lines for people to paste into the shell of this system."""

import re
import shlex
import sys
from collections.abc import Iterable

from wcgverify.claims.claim import Claim


def command_line(words: Iterable[str]) -> str:
    is_windows = sys.platform == "win32"
    return " ".join(map(_for_cmd if is_windows else shlex.quote, words))


def hunt_command(arguments: Iterable[str]) -> str:
    return command_line(["wcgverify", "hunt", *arguments])


def claim_arguments(claim: Claim) -> list[str]:
    """The claim typed out, on one line."""
    given = ["--given", " ".join(claim.given.split())] if claim.given_tree else []
    define = [word for line in claim.define for word in ("--define", " ".join(line.split()))]
    variables = [x for line in claim.variables for x in ("--variables", " ".join(line.split()))]
    statement = ["--claim", " ".join(claim.statement.split())]
    return [*define, "--over", claim.over, *variables, *given, *statement]


def _for_cmd(word: str) -> str:
    """Not `subprocess.list2cmdline`, which leaves `d<W` bare for cmd.exe to redirect."""
    if re.fullmatch(r"[\w+:./\\-]+", word):
        return word
    # Quotes do not stop %NAME% from expanding, and cannot hold a line break.
    parts = re.sub(r"[\r\n]", " ", word).split("%")
    escaped = (re.sub(r'(\\+)(?="|\Z)', r"\1\1", part).replace('"', '""') for part in parts)
    return "^%".join(f'"{part}"' if part else "" for part in escaped) or '""'
