"""The kernel's judgement of a file, in the terminal."""

from pathlib import Path

from wcgverify.kernel import Judgement
from wcgverify.report.renderers.terminal import STYLES, say, say_verbatim


def say_judgement(path: Path, judgement: Judgement) -> None:
    status = "accepted" if judgement.accepted else "rejected"
    say_verbatim(f"{path}: {judgement.kind} {status}", f"bold {STYLES[status]}")
    if judgement.claim:
        say(judgement.claim, indent=2)
    say(f"The kernel finds: {judgement.reason}", indent=2)
    for warning in judgement.warnings:
        say(warning, "yellow", indent=2)
