"""The `wcgverify` command."""

import io
import sys
from typing import Annotated

import typer

from wcgverify.cli.output import BAD_INPUT, INTERRUPTED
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

import importlib  # noqa: E402

_COMMANDS = "reproduce claims solve audit hunt prove recheck analyze potential hardest convert"
for _name in _COMMANDS.split():
    try:
        app.command()(getattr(importlib.import_module(f"wcgverify.cli.{_name}"), _name))
    except ModuleNotFoundError:
        continue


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
