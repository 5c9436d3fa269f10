"""Arguments and flags that mean the same in every command.

Commands import their engines when they run, so that `--help` answers at once.
"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

Json = Annotated[bool, Option("--json", help="Print one JSON document instead of text.")]
OutFile = Annotated[Path | None, Option("--out", metavar="FILE", help="Save the result here.")]
OutFolder = Annotated[
    Path | None, Option("--out", metavar="DIR", help="Write the report and its evidence here.")
]
Seed = Annotated[int, Option("--seed", metavar="N", help="Seed of the random choices.")]
MaxDegree = Annotated[
    int,
    Option(
        "--max-degree",
        metavar="D",
        min=1,
        help="Failing a proof for every degree, prove each up to this (at most 30).",
    ),
]
DEFAULT_MAX_DEGREE = 6
Budget = Annotated[float, Option("--seconds", metavar="T", help="Stop after this time.")]
DEFAULT_BUDGET = 60

ClaimId = Annotated[str | None, Argument(metavar="ID", help="A claim's id.", show_default=False)]
ClaimText = Annotated[
    str | None, Option("--claim", metavar="TEXT", help="The statement of a claim of your own.")
]
Over = Annotated[
    str | None,
    Option(
        "--over",
        metavar="SCOPE",
        help="Its scope: numbers, multiset, game, profile, move, pair, step1, step2, run1 or run2.",
    ),
]
Given = Annotated[str | None, Option("--given", metavar="TEXT", help="Its hypotheses.")]
Define = Annotated[
    list[str] | None,
    Option(
        "--define",
        metavar="TEXT",
        help="A definition for it, such as 'nash(S) = factor(S) == 1'. May be repeated.",
    ),
]
Variables = Annotated[
    list[str] | None,
    Option(
        "--variables",
        metavar="TEXT",
        help="Variables of its own, such as 'x, y in reals'. May be repeated.",
    ),
]
ClaimFiles = Annotated[
    list[Path] | None,
    Option("--claims", metavar="FILE", help="Add a catalogue of your own. May be repeated."),
]
ProofFile = Annotated[
    Path | None, Option("--proof", metavar="FILE", help="A written proof, to judge line by line.")
]
Explain = Annotated[bool, Option("--explain", help="Print the whole proof.")]
WithoutPaper = Annotated[
    bool, Option("--without-paper", help="Leave out the bundled paper's claims.")
]

_GAME_HELP = "A game file (JSON or TOML), or a TNTP network."
GameFile = Annotated[Path, Argument(metavar="GAME", help=_GAME_HELP, show_default=False)]
OptionalGameFile = Annotated[
    Path | None,
    Argument(metavar="GAME", help=_GAME_HELP + " By default an example.", show_default=False),
]
Trips = Annotated[
    Path | None,
    Option("--trips", metavar="FILE", help="TNTP demand. By default the _trips file beside _net."),
]
Algorithm = Annotated[
    int, Option("--algorithm", metavar="1|2", min=1, max=2, help="Which of the paper's algorithms.")
]
DEFAULT_ALGORITHM = 2
Epsilon = Annotated[str, Option("--epsilon", metavar="E", help="ε, between 0 and 1.")]
DEFAULT_EPSILON = "1/100"
Workers = Annotated[
    int | None,
    Option("--workers", metavar="N", min=1, max=1024, help="Processes. [default: all cores]"),
]
Rescale = Annotated[
    bool, Option("--rescale", help="Change units exactly so that the lightest player weighs 1.")
]
PotentialFile = Annotated[
    Path | None,
    Option("--potential", metavar="FILE", help="Run Algorithm 2 with this certified potential."),
]
TraceFile = Annotated[
    Path | None, Option("--trace", metavar="FILE", help="Save the run for `recheck`.")
]
