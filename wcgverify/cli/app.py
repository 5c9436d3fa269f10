"""The `wcgverify` command."""

import gc
import os
import sys
from typing import Annotated

import typer

from wcgverify.cli.analyze import analyze
from wcgverify.cli.audit import audit
from wcgverify.cli.check import check
from wcgverify.cli.claims import claims
from wcgverify.cli.convert import convert
from wcgverify.cli.hardest import hardest
from wcgverify.cli.hunt import hunt
from wcgverify.cli.output import BAD_INPUT, CLOSED_PIPE, INTERRUPTED, SIGNALLED
from wcgverify.cli.potential import potential
from wcgverify.cli.prove import prove
from wcgverify.cli.recheck import recheck
from wcgverify.cli.reproduce import reproduce
from wcgverify.cli.sharpen import sharpen
from wcgverify.cli.signals import interrupted_by_signals
from wcgverify.cli.solve import solve
from wcgverify.cli.streams import guard_streams, output_failure, showing_notices
from wcgverify.model.errors import InputError

app = typer.Typer(
    help="Check claims about weighted congestion games in exact arithmetic.\n\n"
    "Exit 0: nothing wrong. Exit 1: a violation found, a proof not found, or evidence rejected. "
    "Exit 2: bad input, a failed write or no memory left.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

for _command in (
    reproduce, claims, solve, audit, check, sharpen, hunt, prove, recheck, analyze, potential,
    hardest, convert,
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
    # OpenBLAS reserves memory for a thread on every core, and exits 1 if it gets none.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Exact arithmetic makes many short-lived objects and hardly a cycle.
    gc.set_threshold(300_000)
    guard_streams()
    with showing_notices():
        with interrupted_by_signals() as signals:
            code = _run()
        if signals and code == INTERRUPTED:
            code = SIGNALLED + signals[0]
        failure = output_failure()
        if isinstance(failure, BrokenPipeError):
            code = CLOSED_PIPE
        elif failure:
            code = _fail(f"standard output cannot be written: {failure.strerror}")
    sys.exit(code)


def _run() -> int | str | None:
    try:
        app(prog_name="wcgverify")
    except SystemExit as stop:
        return stop.code
    except KeyboardInterrupt:
        return INTERRUPTED
    except InputError as error:
        cause = str(error)
    except MemoryError:
        cause = "out of memory"
    except (OSError, ImportError) as error:  # Short of memory, a library fails to load.
        cause = f"the system lacks memory, or something else that is needed: {error}"
    else:
        return 0
    # Out here the exception is gone, and with it the memory that its frames held.
    return _fail(cause)


def _fail(cause: str) -> int:
    from wcgverify.report.renderers.terminal import notice

    notice(f"error: {cause}")
    return BAD_INPUT
