"""The game of a worked example, and what the players do in it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, repeat

from gmpy2 import mpq

from wcgverify.claims.case import Case
from wcgverify.claims.claim import Claim
from wcgverify.dynamics.rule import Rule
from wcgverify.model.errors import TooLarge
from wcgverify.model.game import Game, Strategy
from wcgverify.model.numbers import brief
from wcgverify.model.state import State
from wcgverify.report.typesetting.blocks import (
    Block,
    Code,
    Inline,
    Line,
    Math,
    Paragraph,
    Table,
    joined,
)
from wcgverify.report.typesetting.numerals import equation, latency, number
from wcgverify.report.typesetting.text import counted

_MOST_ROWS = 24
_MOST_EQUILIBRIA = 10_000
"""Past so many, finding the best or the worst again would hold up the report."""
_PRICES = {
    "price_of_stability": ("A best equilibrium", min),
    "price_of_anarchy": ("A worst equilibrium", max),
}


def strategy_text(game: Game, strategy: Strategy) -> str:
    return "{" + ", ".join(game.link_names(strategy)) + "}"


def declared_note(game: Game) -> str:
    """Such a d or W raises ρ and the other constants, unseen in the latencies and weights."""
    least = replace(game, declared_degree=None, declared_max_weight=None)
    bounds = ("d", game.degree, least.degree), ("W", game.max_weight, least.max_weight)
    return "; ".join(
        f"{name} = {brief(bound)} is declared, larger than the {brief(needed)} that the game needs"
        for name, bound, needed in bounds
        if bound > needed
    )


def game_blocks(claim: Claim, case: Case) -> Iterator[Block]:
    game = case.game
    constants = [
        equation(Math("d", "d"), mpq(game.degree)),
        equation(Math("W", "W"), game.max_weight),
    ]
    if case.eps is not None and claim.reads_epsilon:
        constants.append(equation(Math("eps", r"\varepsilon"), case.eps))
    if claim.algorithm == 2 and "rho" not in claim.words:
        constants.append(equation(Math("rho", r"\rho"), game.rho))
    size = f"{counted(len(game.players), 'player')} and {counted(len(game.resources), 'resource')}"
    listed = joined([[constant] for constant in constants], last=" and ")
    yield Paragraph([f"Take this game of {size}, with ", *listed, "."])
    if note := declared_note(game):
        yield Paragraph([f"Here {note}."])
    states = _states(claim, case)
    yield _resource_table(game, states, hatted=claim.reads_hats)
    yield _player_table(game, states)


def _states(claim: Claim, case: Case) -> dict[str, State]:
    names = {"game": "", "profile": "S"}.get(claim.family, "ST")
    return {name: getattr(case, name) for name in names if getattr(case, name)}


def _shortened(rows: list[list[Line]], noun: str) -> list[list[Line]]:
    if len(rows) <= _MOST_ROWS:
        return rows
    rest: list[Line] = [[f"and {len(rows) - _MOST_ROWS + 1:,} more {noun}"]]
    return [*rows[: _MOST_ROWS - 1], rest + [[]] * (len(rows[0]) - 1)]


def _resource_table(game: Game, states: dict[str, State], *, hatted: bool) -> Table:
    headers: list[Line] = [["Resource"], ["Latency"]]
    rows: list[list[Line]] = [
        [[Code(name)], [latency(coefficients)]]
        for name, coefficients in zip(game.links, chain(game.latencies, repeat(())), strict=False)
    ]
    unit = game.integers.latency_unit
    for name, state in states.items():
        headers += [["Load in ", Math(name, name)], [Math(f"c_e({name})", f"c_e({name})")]]
        if hatted:
            headers.append([Math(f"ĉ_e({name})", rf"\hat{{c}}_e({name})")])
        for link, row in enumerate(rows):
            row.append([number(sum(state.weights_on(link), mpq(0)))])
            sides = (state.plain, state.hatted) if hatted else (state.plain,)
            row += [[number(mpq(costs.links[link].latency, unit))] for costs in sides]
    return Table(headers, _shortened(rows, "resources"))


def _alike(game: Game, states: list[State]) -> dict[int, list[int]]:
    """Players that nothing here tells apart, under the first of them."""
    groups: dict[object, list[int]] = {}
    for player, weight in enumerate(game.weights):
        options = game.network.trips[player] if game.network else game.strategies[player]
        key = (weight, options, *(state.profile[player] for state in states))
        groups.setdefault(key, []).append(player)
    return {group[0]: group for group in groups.values()}


def _group_name(game: Game, group: list[int]) -> Line:
    if len(group) > 3:
        return [Code(game.players[group[0]]), f" and {len(group) - 1:,} alike"]
    return joined([[Code(game.players[player])] for player in group])


def _options(game: Game, player: int) -> Line:
    if game.network:
        source, target = (game.network.nodes[node] for node in game.network.trips[player])
        return ["paths from ", Code(source), " to ", Code(target)]
    return joined([[Code(strategy_text(game, option))] for option in game.strategies[player]], " ")


def _player_table(game: Game, states: dict[str, State]) -> Table:
    headers: list[Line] = [["Player"], ["Weight"], ["Strategies"]]
    headers += [["In ", Math(name, name)] for name in states]
    rows: list[list[Line]] = [
        [
            _group_name(game, group),
            [number(game.weights[player])],
            _options(game, player),
            *([Code(strategy_text(game, state.profile[player]))] for state in states.values()),
        ]
        for player, group in _alike(game, list(states.values())).items()
    ]
    return Table(headers, _shortened(rows, "kinds of player"), wrapping=(2,))


def extreme_blocks(claim: Claim, case: Case) -> Iterator[Block]:
    """The profiles behind a price of anarchy or of stability, and behind the optimum."""
    if not case.setting or claim.words.isdisjoint({"optimum", *_PRICES}):
        return
    game, landscape = case.game, case.setting.landscape
    try:
        states = {"An optimum": State(game, landscape.optimal_profile)}
        if claim.words & _PRICES.keys() and 0 < landscape.equilibria <= _MOST_EQUILIBRIA:
            equilibria = [State(game, profile) for profile in landscape.equilibrium_profiles()]
            for word, (title, extreme) in _PRICES.items():
                if word in claim.words:
                    states[title] = extreme(equilibria, key=lambda state: state.plain.total)
    except TooLarge:
        return
    rows: list[list[Line]] = [
        [
            _group_name(game, group),
            *([Code(strategy_text(game, state.profile[player]))] for state in states.values()),
        ]
        for player, group in _alike(game, list(states.values())).items()
    ]
    totals: list[Line] = [[number(state.plain.total)] for state in states.values()]
    headers: list[Line] = [["Player"], *([title] for title in states)]
    yield Table(headers, [*_shortened(rows, "kinds of player"), [["Total cost"], *totals]])


def play_blocks(claim: Claim, case: Case) -> Iterator[Block]:
    """Who `u` and `v` are, and why the algorithm may take this step or this run."""
    game = case.game
    names = claim.bound_players
    if names and len(game.players) > 1:
        roles: list[Line] = [
            [Math(name, name), " is ", Code(game.players[getattr(case, name)])] for name in names
        ]
        yield Paragraph(["Here ", *joined(roles, " and "), "."])
    if claim.algorithm is None or case.eps is None or case.S is None:
        return
    rule = Rule.of(game, claim.algorithm, case.eps)
    if claim.family == "step":
        yield from _step_blocks(rule, case.S, case.u)
    else:
        yield _run_paragraph(rule, case)


def _step_blocks(rule: Rule, state: State, mover: int) -> Iterator[Block]:
    game, costs = state.game, state.costs(hatted=rule.hatted)
    c, rho = (Math("ĉ", r"\hat{c}"), Math("", "")) if rule.hatted else (Math("c", "c"), _RHO)
    has_move = Math(
        f"(1-eps)*{c.text} > {rho.text}{c.text}'",
        rf"(1-\varepsilon){c.latex} > {rho.latex}{c.latex}'",
    )
    gain = Math(f"{c.text} - {rho.text}{c.text}'", f"{c.latex} - {rho.latex}{c.latex}'")
    yield Paragraph(
        [
            f"Algorithm {rule.algorithm} may take this step: ",
            Code(game.players[mover]),
            " takes a best response, and no player with a move gains more.",
        ]
    )
    rows: list[list[Line]] = []
    for player, group in _alike(game, [state]).items():
        now, best = costs.cost(player), costs.best_cost(player)
        moves = (1 - rule.epsilon) * now > rule.rho * best
        margin: Inline = number(now - rule.rho * best) if moves else "–"
        answer = "yes" if moves else "no"
        rows.append([_group_name(game, group), [number(now)], [number(best)], [answer], [margin]])
    best_response = Math(f"{c.text}'", f"{c.latex}'")
    headers: list[Line] = [["Player"], ["Cost ", c], ["Best ", best_response], [has_move], [gain]]
    yield Table(headers, _shortened(rows, "kinds of player"))


_RHO = Math("rho*", r"\rho ")


def _run_paragraph(rule: Rule, case: Case) -> Paragraph:
    game, start, end = case.game, Math("S", "S"), Math("T", "T")
    opening = f"Algorithm {rule.algorithm} "
    if not case.moves:
        return Paragraph([opening + "stops at once in ", start, ": no player has a move."])
    moves: list[Line] = [
        [Code(game.players[player]), " to ", Code(strategy_text(game, strategy))]
        for player, strategy in case.moves[:_MOST_ROWS]
    ]
    more = ", …" if len(case.moves) > _MOST_ROWS else ""
    length = counted(len(case.moves), "step")
    return Paragraph(
        [
            opening + "may run from ",
            start,
            " to ",
            end,
            f" in {length}: ",
            *joined(moves),
            more,
            ".",
        ]
    )
