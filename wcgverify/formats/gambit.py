"""Gambit's strategic form, `.nfg`."""

import re
from collections.abc import Iterable

from wcgverify.landscape.space import Space
from wcgverify.landscape.table import plain_table
from wcgverify.model.game import Game
from wcgverify.model.numbers import exact_text

EXPORT_LIMIT = 25_000_000

# Gambit takes printable ASCII alone, without spaces at the ends or in a row. It does not read a
# backslash back as written.
_AWKWARD = re.compile(r"^ | \Z|(?<= ) |[^ -~]|\\")


def nfg_text(game: Game) -> str:
    """Payoffs are the negated costs, exactly. The first player's strategy varies fastest."""
    space = Space(game)
    space.require("a Gambit table", EXPORT_LIMIT)
    strategies = (
        _labels(" + ".join(game.link_names(option)) for option in options)
        for options in game.strategies
    )
    columns = []
    for costs in plain_table(space).costs:
        payoffs = {cost: exact_text(-space.as_cost(cost)) for cost in set(costs)}
        columns.append(map(payoffs.__getitem__, costs))
    return "\n".join(
        [
            f'NFG 1 R "Weighted congestion game" {_labels(game.players)}',
            "{",
            *strategies,
            "}",
            '"Payoffs are the negated costs."',
            "",
            *map(" ".join, zip(*columns, strict=True)),
            "",
        ]
    )


def _labels(names: Iterable[str]) -> str:
    """Distinct, and with code points in place of the characters that Gambit cannot take."""
    labels = [_AWKWARD.sub(lambda match: f"<U+{ord(match[0]):04X}>", name) for name in names]
    if len(set(labels)) < len(labels):
        labels = [f"{number}: {label}" for number, label in enumerate(labels, start=1)]
    return "{ " + " ".join('"' + label.replace('"', '\\"') + '"' for label in labels) + " }"
