"""`analyze` on a terminal."""

from itertools import islice

from gmpy2 import mpq

from wcgverify.analysis.longest_run import LongestRun, StepBound
from wcgverify.analysis.summary import Analysis
from wcgverify.claims.reals import Real
from wcgverify.landscape.landscape import Deviation, Landscape
from wcgverify.model.game import Game, Profile
from wcgverify.model.numbers import brief
from wcgverify.model.state import State
from wcgverify.report.documents.examples.game_tables import declared_note, strategy_text
from wcgverify.report.renderers.terminal import say, say_table
from wcgverify.report.typesetting.numerals import with_decimal
from wcgverify.report.typesetting.text import counted

_ROWS = 12
_LONGEST_PROFILE = 300


def say_analysis(analysis: Analysis) -> None:
    landscape = analysis.landscape
    _say_summary(analysis)
    _say_profiles(landscape)
    if analysis.improvement_cycle:
        _say_cycle("An improvement cycle", landscape.game, analysis.improvement_cycle)
    if cycle := analysis.potential_cycle:
        factor = brief(landscape.best_potential_factor)
        title = f"No potential has ρ below {factor}, which is Σc / Σc' along this cycle"
        _say_cycle(title, landscape.game, cycle)
    if analysis.runs and analysis.rescaled:
        say()
        say("A weight is below 1, so the algorithms run on the rescaled game, as with --rescale.")
    for run in analysis.runs or ():
        _say_run(landscape.game, run, analysis.epsilon)
    if analysis.not_computed:
        say()
    for reason in dict.fromkeys(analysis.not_computed.values()):
        say(f"Not computed: {reason}.", "yellow")


def factor_text(value: Real) -> str:
    """To 7 digits, since a certified ρ has six decimals."""
    return with_decimal(value, 7).text


def _say_summary(analysis: Analysis) -> None:
    landscape, game = analysis.landscape, analysis.landscape.game
    say(
        f"{counted(len(game.players), 'player')}, {counted(len(game.resources), 'resource')}, "
        f"d = {game.degree}, weights from {brief(min(game.weights))} to {brief(max(game.weights))}",
        "bold",
    )
    if note := declared_note(game):
        say(f"Here {note}.")
    anarchy, stability = (
        "none, as there is no equilibrium" if price is None else factor_text(price)
        for price in (landscape.price_of_anarchy, landscape.price_of_stability)
    )
    potential = cycle = "not computed"
    if analysis.potential_cycle is not None:
        potential = factor_text(landscape.best_potential_factor)
    if analysis.improvement_cycle is not None:
        steps = len(analysis.improvement_cycle)
        cycle = counted(steps, "step") if steps else "none"
    rows: list[tuple[str, ...]] = [
        ("Profiles", f"{landscape.profiles:,}"),
        ("Pure equilibria", f"{landscape.equilibria:,}"),
        ("Best approximation factor", factor_text(landscape.best_factor)),
        ("Optimum", factor_text(landscape.optimum)),
        ("Price of anarchy", anarchy),
        ("Price of stability", stability),
        ("Improvement cycle", cycle),
        ("Best potential factor", potential),
    ]
    say_table(("", ""), rows, indent=2)


def _say_profiles(landscape: Landscape) -> None:
    game = landscape.game
    named = [("equilibrium", S) for S in islice(landscape.equilibrium_profiles(), _ROWS)]
    named = named or [("best factor", landscape.best_profile)]
    rows: list[tuple[str, ...]] = [
        (name, brief(State(game, profile).plain.total), _profile(game, profile))
        for name, profile in [("optimum", landscape.optimal_profile), *named]
    ]
    say()
    say_table(("", "Total cost", "Profile"), rows, right=(1,), indent=2)
    _say_rest(landscape.equilibria, "equilibrium", "equilibria")


def _say_cycle(title: str, game: Game, cycle: list[Deviation]) -> None:
    say()
    say(title, "bold")
    say(f"From {_profile(game, cycle[0].profile)}", indent=2)
    rows: list[tuple[str, ...]] = [
        (
            game.players[step.player],
            strategy_text(game, step.strategy),
            brief(step.cost_before),
            brief(step.cost_after),
        )
        for step in cycle[:_ROWS]
    ]
    say_table(("Player", "Takes", "Cost c", "Cost c'"), rows, right=(2, 3), indent=2)
    _say_rest(len(cycle), "step", "steps")


def _say_rest(total: int, noun: str, plural: str) -> None:
    if total > _ROWS:
        say(
            f"… and {counted(total - _ROWS, f'more {noun}', f'more {plural}')}: see --json.",
            indent=2,
        )


def _say_run(game: Game, run: LongestRun, epsilon: mpq) -> None:
    say()
    say(
        f"Algorithm {run.algorithm} at ε = {brief(epsilon)} takes at most "
        f"{counted(len(run.moves), 'step')}, over all starts and ties",
        "bold",
    )
    if run.moves:
        say(f"A longest run starts from {_profile(game, run.start)}", indent=2)
    if run.bounds:
        headers = ("Claim", "Its bound", "In that run" if run.moves else "In a run", "")
        say_table(headers, list(map(_bound_row, run.bounds)), right=(1,), indent=2)


def _bound_row(bound: StepBound) -> tuple[str, ...]:
    value = "" if bound.bound is None else factor_text(bound.bound)
    note = "known erratum" if bound.is_known_erratum else ""
    return bound.entry.claim.id, value, bound.status, note


def _profile(game: Game, profile: Profile) -> str:
    choices = zip(game.players, profile, strict=True)
    text = "  ".join(f"{name}:{strategy_text(game, strategy)}" for name, strategy in choices)
    return text if len(text) <= _LONGEST_PROFILE else text[:_LONGEST_PROFILE] + "…"
