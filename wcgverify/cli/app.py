"""The `wcgverify` command."""

import io
import sys
from typing import Annotated

import typer

from wcgverify.cli.analyze import analyze
from wcgverify.cli.audit import audit
from wcgverify.cli.claims import claims
from wcgverify.cli.convert import convert
from wcgverify.cli.hardest import hardest
from wcgverify.cli.hunt import hunt
from wcgverify.cli.output import BAD_INPUT, INTERRUPTED
from wcgverify.cli.potential import potential
from wcgverify.cli.prove import prove
from wcgverify.cli.recheck import recheck
from wcgverify.cli.reproduce import reproduce
from wcgverify.cli.solve import solve
from wcgverify.model.errors import InputError

app = typer.Typer(
    help="Check claims about weighted congestion games in exact arithmetic.\n\n"
    "Exit 0: nothing wrong. Exit 1: a violation found, a proof not found, or evidence rejected. "
    "Exit 2: bad input.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

for _command in (
    reproduce, claims, solve, audit, hunt, prove, recheck, analyze, potential, hardest, convert,
):  # fmt: skip
    app.command()(_command)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"wcgverify {version('wcgverify')}")
        raise typer.Exit


@app.callback()
def _before_the_command(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


def main() -> None:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            # A terminal without Greek letters gets escapes, not a traceback.
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="wcgverify")
    except InputError as error:
        from wcgverify.report.terminal import notice

        notice(f"error: {error}")
        sys.exit(BAD_INPUT)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
