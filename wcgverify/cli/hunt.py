"""`wcgverify hunt`."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from wcgverify.cli import options
from wcgverify.cli.output import BAD_INPUT, FOUND_A_FAULT, INTERRUPTED, print_json
from wcgverify.model.errors import InputError

if TYPE_CHECKING:
    from wcgverify.cli.destinations import Destinations
    from wcgverify.cli.evidence_file import EvidenceFile
    from wcgverify.search.engines.exhaustive import Scope
    from wcgverify.search.hunt import HuntResult

_Seconds = Annotated[
    float | None,
    Option("--seconds", metavar="T", help="Stop after this time. [default: 60, without --cases]"),
]
_Cases = Annotated[
    int | None,
    Option(
        "--cases",
        metavar="N",
        min=1,
        help="Stop after this many cases. A seed then gives one result for any number of workers.",
    ),
]
_Engine = Annotated[
    str | None,
    Option(
        "--engine",
        metavar="NAME",
        help="guided, structural, sampling, exhaustive, hypothesis, or portfolio, which takes "
        "them in turn. [default: portfolio]",
    ),
]
_Tightest = Annotated[
    bool, Option("--tightest", help="If the claim holds, show the case that comes closest.")
]
_WithoutBundled = Annotated[
    bool, Option("--without-bundled", help="Do not start from the bundled games and witnesses.")
]
_Checkpoint = Annotated[
    Path | None,
    Option(
        "--checkpoint",
        metavar="FILE",
        help="Save progress here, and resume from it. By default one is kept beside --out until "
        "the hunt ends.",
    ),
]
_Scheduler = Annotated[
    str | None, Option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
]
_Latex = Annotated[
    Path | None, Option("--latex", metavar="FILE", help="Write the worked example as LaTeX.")
]


def _most(name: str, default: int, whose: str = "") -> Any:
    meaning = f"Search exhaustively, with the {name}{whose} limited to N. [default: {default}]"
    return Option(f"--max-{name}", metavar="N", help=meaning)


def _grid(name: str, default: str, besides: str = "") -> Any:
    meaning = f"Search exhaustively, with these {name}{besides}. [default: {default}]"
    return Option(f"--{name}", metavar="LIST", help=meaning)


def hunt(
    claim_id: options.ClaimId = None,
    claim: options.ClaimText = None,
    over: options.Over = None,
    given: options.Given = None,
    define: options.Define = None,
    variables: options.Variables = None,
    claims: options.ClaimFiles = None,
    without_paper: options.WithoutPaper = False,
    seconds: _Seconds = None,
    cases: _Cases = None,
    seed: options.Seed = 0,
    out: options.OutFile = None,
    latex: _Latex = None,
    tightest: _Tightest = False,
    engine: _Engine = None,
    without_bundled: _WithoutBundled = False,
    workers: options.Workers = None,
    scheduler: _Scheduler = None,
    checkpoint: _Checkpoint = None,
    max_players: Annotated[int | None, _most("players", 2)] = None,
    max_resources: Annotated[int | None, _most("resources", 2)] = None,
    max_strategies: Annotated[int | None, _most("strategies", 3, " of a player")] = None,
    max_degree: Annotated[int | None, _most("degree", 2)] = None,
    weights: Annotated[str | None, _grid("weights", "1,2")] = None,
    coefficients: Annotated[str | None, _grid("coefficients", "1,2", " and 0")] = None,
    epsilons: Annotated[str | None, _grid("epsilons", "1/10,1/2")] = None,
    as_json: options.Json = False,
) -> None:
    """Find a counterexample to a claim, and shrink it.

    Exit 1 with a counterexample, and 0 without. Exit 2 if no case met the hypotheses, or if the
    claim has no value in some case.
    """
    from wcgverify.cli.destinations import Destinations, checkpoint_beside
    from wcgverify.cli.evidence_file import EvidenceFile
    from wcgverify.cli.inputs import chosen_claim
    from wcgverify.formats.witness_file import witness_document
    from wcgverify.report.views import hunt as hunt_view
    from wcgverify.search import hunt as search
    from wcgverify.search.campaign.pools import available_cores
    from wcgverify.verdicts.merit import merit_for_claim

    chosen, catalogue, named = chosen_claim(
        claim_id, claim, over, given, define, variables, claims, without_paper=without_paper
    )
    sizes = {
        "players": max_players,
        "resources": max_resources,
        "strategies": max_strategies,
        "degree": max_degree,
    }
    grids = {"weights": weights, "coefficients": coefficients, "epsilons": epsilons}
    scope, scope_flags = _scope(sizes, grids)
    if scope_flags and engine not in (None, "exhaustive"):
        raise InputError(f"{scope_flags[0]} bounds the exhaustive engine; leave out --engine")
    kept = checkpoint or checkpoint_beside(out)
    destinations = Destinations(out, latex, checkpoint=kept, inputs=claims or ())
    file = EvidenceFile(destinations, out, partial(merit_for_claim, chosen))
    with hunt_view.hunt_progress(
        seconds if seconds or cases else search.DEFAULT_SECONDS, cases
    ) as show:
        result = search.hunt(
            chosen,
            seconds=seconds,
            cases=cases,
            seed=seed,
            workers=workers or available_cores(),
            engine=engine or ("exhaustive" if scope_flags else "portfolio"),
            tightest=tightest,
            scope=scope,
            with_bundled=not without_bundled,
            stored=catalogue.entry(claim_id).witness if claim_id else None,
            checkpoint=kept,
            replaces_other_hunt=checkpoint is None,
            scheduler=scheduler,
            arguments=[*named, *scope_flags],
            on_progress=show,
            on_find=lambda witness: file.offer(witness_document(witness)),
        )
    saved = _save(result, destinations, file, out, latex)
    if kept and not (checkpoint or result.was_interrupted):
        destinations.discard(kept)
    if as_json:
        print_json(hunt_view.hunt_document(result))
    else:
        hunt_view.say_hunt(result, saved)
    hunt_view.notice_of_outcome(result, kept if kept and kept.is_file() else None)
    raise destinations.exit(_exit_code(result))


def _scope(sizes: dict[str, int | None], grids: dict[str, str | None]) -> tuple["Scope", list[str]]:
    """The scope, and the flags that set it."""
    from wcgverify.model.numbers import rational
    from wcgverify.search.engines.exhaustive import Scope

    bounds: dict[str, Any] = {name: size for name, size in sizes.items() if size is not None}
    flags = [word for name, size in bounds.items() for word in (f"--max-{name}", str(size))]
    for name, text in grids.items():
        if text is not None:
            bounds[name] = tuple(rational(x, f"--{name}") for x in text.split(","))
            flags += [f"--{name}", text]
    return Scope(**bounds), flags


def _save(
    result: "HuntResult",
    destinations: "Destinations",
    file: "EvidenceFile",
    out: Path | None,
    latex: Path | None,
) -> list[Path]:
    """The witness; or else the closest case's game, which starts at its profile."""
    from wcgverify.formats.game_file import game_document
    from wcgverify.formats.saving import write_text
    from wcgverify.formats.witness_file import witness_document
    from wcgverify.report.documents.examples.example import example_document
    from wcgverify.report.renderers.latex import document_latex

    shown, saved = result.witness or result.closest, []
    if out and result.witness:
        saved.append(file.save(witness_document(result.witness)))
    elif out and shown and shown.case.setting:
        game, state = shown.case.game, shown.case.S
        started = replace(game, start=state.profile) if state else game
        saved.append(destinations.save_json(out, game_document(started, with_start=True)))
    if latex and shown:
        text = document_latex(example_document(result.claim, shown.case))
        saved.append(destinations.save(latex, lambda place: write_text(place, text)))
    return [path for path in saved if path]


def _exit_code(result: "HuntResult") -> int:
    if result.witness:
        return FOUND_A_FAULT
    if result.was_interrupted:
        return INTERRUPTED
    return 0 if result.status == "not-refuted" else BAD_INPUT
