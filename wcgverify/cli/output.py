"""What `--json` prints, and the exit codes."""

import json
import sys

FOUND_A_FAULT = 1
"""A violation found, a proof not found, or evidence rejected."""
BAD_INPUT = 2
INTERRUPTED = 130


def print_json(document: object) -> None:
    sys.stdout.write(json.dumps(document, indent=2) + "\n")
