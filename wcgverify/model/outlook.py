"""What a player with listed strategies sees, and how the others' moves change it."""

from collections.abc import Iterable
from dataclasses import dataclass

from wcgverify.model.congestion import Congestion
from wcgverify.model.game import Game, Profile
from wcgverify.model.numbers import horner

Situation = tuple[Profile, list[Congestion]]


@dataclass(slots=True)
class Outlook:
    """A step copies hundreds of these, so the latency of each link is not kept."""

    prices: list[int]
    best_price: int
    worst_price: int
    worst_latency: int


def outlook_of(game: Game, situation: Situation, player: int) -> Outlook:
    (profile, links), weight = situation, game.integers.weights[player]
    met = {link: links[link].latency_with(weight) for link in game.usable[player]}
    for link in profile[player]:
        met[link] = links[link].latency
    prices = [sum(map(met.__getitem__, option)) for option in game.strategies[player]]
    return Outlook(prices, min(prices), max(prices), max(met.values()))


def _worst_latency(game: Game, situation: Situation, player: int, at_least: int) -> int:
    """Most links are ruled out by what the heaviest player would meet, which they remember."""
    (profile, links), units = situation, game.integers
    weight, heaviest, worst = units.weights[player], units.heaviest, at_least
    for link in game.usable[player]:
        here = links[link]
        if here.latency_with(heaviest) > worst:
            is_on = link in profile[player]
            worst = max(worst, here.latency if is_on else horner(here.on_joining, weight))
    return worst


def revise(
    outlooks: dict[int, Outlook], game: Game, old: Situation, new: Situation, changed: Iterable[int]
) -> None:
    """Bring everybody's outlook up to date. Each is replaced, since other profiles share it."""
    weights, (old_profile, old_links), (profile, links) = game.integers.weights, old, new
    for link in changed:
        polynomials = (side[link].on_joining[::-1] for side in (old_links, links))
        leading, *lower = zip(*polynomials, strict=True)
        for player, places in game.potential_users[link].items():
            # Horner's rule, for the latency before and now. A player on the link adds no weight.
            weight, (before, now) = weights[player], leading
            for a, b in lower:
                before, now = before * weight + a, now * weight + b
            if link in old_profile[player]:
                before = old_links[link].latency
            if link in profile[player]:
                now = links[link].latency
            known = outlooks[player]
            prices, best, worst = known.prices.copy(), known.best_price, known.worst_price
            # An extreme is sought afresh only if the changed value was it, or passes it.
            for place in places:
                was = prices[place]
                prices[place] = price = was + now - before
                if was == best or price < best:
                    best = min(prices)
                if was == worst or price > worst:
                    worst = max(prices)
            highest = max(known.worst_latency, now)
            if before == highest > now:
                highest = _worst_latency(game, new, player, now)
            outlooks[player] = Outlook(prices, best, worst, highest)
