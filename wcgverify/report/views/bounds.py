"""`potential` and `hardest` on a terminal."""

from pathlib import Path

from gmpy2 import mpq

from wcgverify.formats.shell import command_line
from wcgverify.model.game import Game, papers_rho
from wcgverify.model.numbers import brief, decimal_text
from wcgverify.model.potential import Potential
from wcgverify.report.renderers.terminal import say, say_command, say_table
from wcgverify.report.typesetting.text import counted
from wcgverify.report.views.analyze import factor_text


def say_potential(potential: Potential, out: Path | None) -> None:
    degree, bound = len(potential.terms) - 1, potential.max_weight
    weights = "any weights ≥ 1" if bound is None else f"weights in [1, {brief(bound)}]"
    say(f"ρ = {factor_text(potential.rho)}", "bold")
    say(f"Certified for every game of degree at most {degree} with {weights}.")
    papers = papers_rho(degree, bound)
    say(f"The paper's ρ {'tends to' if bound is None else 'is'} {factor_text(papers)}.")
    say()
    say("Φ_k(M) = f(L(M)) + Σ g(w), with coefficients rounded for display:")
    rows: list[tuple[str, ...]] = [
        (str(k), _polynomial(f, "x"), _polynomial(g, "w"))
        for k, (f, g) in enumerate(potential.terms)
    ]
    say_table(("k", "f(x)", "g(w)"), rows, indent=2)
    _say_next("recheck", out, "the potential and its certificate")


def say_hardest(game: Game, best_factor: mpq, out: Path | None) -> None:
    say(f"Best factor {factor_text(best_factor)}", "bold")
    if best_factor > 1:
        say(
            "No profile of this game is closer to equilibrium, by exact enumeration. So no "
            f"algorithm and no potential does better for d = {game.degree} and "
            f"W = {decimal_text(game.max_weight, 8)}. A harder game may exist."
        )
    else:
        say("Found no game without a pure equilibrium.")
    say()
    say(f"{counted(len(game.players), 'player')}, with numbers rounded for display:")
    players: list[tuple[str, ...]] = [
        (name, decimal_text(weight), *(", ".join(game.link_names(option)) for option in options))
        for name, weight, options in zip(game.players, game.weights, game.strategies, strict=True)
    ]
    say_table(("Player", "Weight", "One strategy", "The other"), players, indent=2)
    say()
    latencies = [_polynomial(latency, "x") for latency in game.latencies]
    say_table(("Resource", "Latency"), list(zip(game.resources, latencies, strict=True)), indent=2)
    _say_next("analyze", out, "the game")


def _say_next(command: str, out: Path | None, result: str) -> None:
    say()
    if out is None:
        say(f"Add --out FILE to save {result}.")
    else:
        say_command(f"Saved {result}. Check with:", command_line(["wcgverify", command, str(out)]))


def _polynomial(coefficients: tuple[mpq, ...], variable: str) -> str:
    text = ""
    for power, coefficient in reversed(list(enumerate(coefficients))):
        if coefficient:
            size = decimal_text(abs(coefficient), 4)
            monomial = variable if power == 1 else f"{variable}^{power}"
            term = size if power == 0 else monomial if size == "1" else f"{size}·{monomial}"
            text += f" {'−' if coefficient < 0 else '+'} {term}"
    return text.removeprefix(" +").strip() or "0"
