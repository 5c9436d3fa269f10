"""What a player with listed strategies sees, and how the others' moves change it."""

from collections.abc import Iterable
from dataclasses import dataclass

from wcgverify.model.congestion import Congestion
from wcgverify.model.game import Game, Profile


@dataclass(slots=True)
class Outlook:
    latencies: dict[int, int]
    """What the player would meet on each link of its strategies."""
    prices: list[int]
    best_price: int
    worst_price: int
    worst_latency: int


def outlook_of(game: Game, profile: Profile, links: list[Congestion], player: int) -> Outlook:
    weight = game.integers.weights[player]
    met = {link: links[link].latency_with(weight) for link in game.usable[player]}
    for link in profile[player]:
        met[link] = links[link].latency
    prices = [sum(map(met.__getitem__, option)) for option in game.strategies[player]]
    return Outlook(met, prices, min(prices), max(prices), max(met.values()))


def revise(
    outlooks: dict[int, Outlook],
    game: Game,
    profile: Profile,
    links: list[Congestion],
    changed: Iterable[int],
) -> None:
    """Bring everybody's outlook up to date. Each is replaced, since other profiles share it."""
    weights = game.integers.weights
    for link in changed:
        latency, (leading, *lower) = links[link].latency, links[link].on_joining[::-1]
        for player, places in game.potential_users[link].items():
            if link in profile[player]:
                now = latency
            else:
                now, weight = leading, weights[player]
                for coefficient in lower:
                    now = now * weight + coefficient
            old = outlooks[player]
            met, prices, before = old.latencies.copy(), old.prices.copy(), old.latencies[link]
            best, worst, highest = old.best_price, old.worst_price, old.worst_latency
            # An extreme is sought afresh only if the changed value was it, or passes it.
            for place in places:
                was = prices[place]
                prices[place] = price = was + now - before
                if was == best or price < best:
                    best = min(prices)
                if was == worst or price > worst:
                    worst = max(prices)
            met[link] = now
            if before == highest or now > highest:
                highest = max(met.values())
            outlooks[player] = Outlook(met, prices, best, worst, highest)
