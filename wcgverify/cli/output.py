"""What `--json` prints, and the exit codes."""

import json
import sys

FOUND_A_FAULT = 1
"""A violation found, a proof not found, or evidence rejected."""
BAD_INPUT = 2
"""Also a failed write, or exhausted memory."""
INTERRUPTED = 130
SIGNALLED = 128
"""A shell adds the number of the signal that ended a program."""
CLOSED_PIPE = 141
"""What a shell reports of any program whose reader has gone."""


def print_json(document: object) -> None:
    sys.stdout.write(json.dumps(document, indent=2) + "\n")
