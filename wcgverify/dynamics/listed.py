"""Best responses among listed strategies, kept up to date as players move.

Every strategy of every player has a slot that holds its exact price. A move changes a few
resources, and so only the slots that contain them. A heap holds an upper bound on each player's
gain, which is made exact only when it reaches the top.
"""

from collections.abc import Iterator
from heapq import heapify, heappop, heappush
from itertools import accumulate, chain, repeat
from operator import add, mul, sub

from wcgverify.dynamics.rule import Move, Rule
from wcgverify.model.congestion import congestion_of
from wcgverify.model.game import Game, Profile


class ListedResponses:
    def __init__(self, game: Game, rule: Rule, start: Profile) -> None:
        self._gain = rule.gain
        self._weights = game.integers.weights
        self._resources = congestion_of(game, start, hatted=rule.hatted)

        self._strategies = [option for options in game.strategies for option in options]
        self._owners = [player for player, options in enumerate(game.strategies) for _ in options]
        self._first_slots = [0, *accumulate(map(len, game.strategies))]
        self._current = [
            first + options.index(strategy)
            for first, options, strategy in zip(
                self._first_slots, game.strategies, start, strict=False
            )
        ]

        # A resource's slots are kept in two groups. Its users meet its latency as it is;
        # every other player would meet it with its own weight added.
        self._inside: list[dict[int, int]] = [{} for _ in game.links]
        self._outside: list[dict[int, int]] = [{} for _ in game.links]
        for slot, player in enumerate(self._owners):
            own, weight = start[player], self._weights[player]
            for resource in self._strategies[slot]:
                (self._inside if resource in own else self._outside)[resource][slot] = weight

        self._prices = [0] * len(self._strategies)
        for resource, congestion in enumerate(self._resources):
            for slot, latency in self._amounts(resource, congestion.on_joining):
                self._prices[slot] += latency
        self._floors = [min(self._prices_of(player)) for player in range(len(start))]
        self._bounds = [self._bound(player) for player in range(len(start))]
        self._rebuild_heap()

    def greatest_gain(self) -> Move | None:
        heap = self._heap
        while heap:
            negated, player = heap[0]
            if -negated != self._bounds[player]:
                heappop(heap)
                continue
            prices = self._prices_of(player)
            least = min(prices)
            if least == self._floors[player]:
                slot = self._first_slots[player] + prices.index(least)
                return Move(player, self._strategies[slot])
            self._floors[player] = least
            self._revise(player)
        return None

    def apply(self, move: Move) -> None:
        player, new = move
        old, weight = self._strategies[self._current[player]], self._weights[player]
        slots = range(self._first_slots[player], self._first_slots[player + 1])
        # The mover's own prices stay as they are, so its slots sit out the updates.
        touched = {player}
        for resource in set(old).symmetric_difference(new):
            own_slots = [slot for slot in slots if resource in self._strategies[slot]]
            leaving = resource in old
            source, destination = self._inside[resource], self._outside[resource]
            if not leaving:
                source, destination = destination, source
            for slot in own_slots:
                del source[slot]
            self._change_load(resource, weight, touched, leaving=leaving)
            destination.update(dict.fromkeys(own_slots, weight))
        self._current[player] = self._strategies.index(new, slots.start, slots.stop)
        for other in touched:
            self._revise(other)
        if len(self._heap) > 4 * len(self._bounds):
            self._rebuild_heap()

    def _change_load(self, resource: int, weight: int, touched: set[int], *, leaving: bool) -> None:
        before = self._resources[resource]
        after = self._resources[resource] = (
            before.left(weight) if leaving else before.joined(weight)
        )
        change = list(map(sub, after.on_joining, before.on_joining))
        while len(change) > 1 and not change[-1]:
            change.pop()
        prices, owners, floors = self._prices, self._owners, self._floors
        touched.update([owners[slot] for slot in self._inside[resource]])
        if not leaving:
            # Dearer options leave the floors valid.
            for slot, amount in self._amounts(resource, change):
                prices[slot] += amount
            return
        for slot, amount in self._amounts(resource, change):
            prices[slot] = price = prices[slot] + amount
            owner = owners[slot]
            if price < floors[owner]:
                floors[owner] = price
                touched.add(owner)

    def _amounts(self, resource: int, polynomial: list[int]) -> Iterator[tuple[int, int]]:
        """Each slot that includes the resource, with the polynomial's value at the added weight."""
        outside = self._outside[resource]
        # Horner's rule on all slots at once: this is the hot loop.
        amounts: Iterator[int] = repeat(polynomial[-1])
        for coefficient in polynomial[-2::-1]:
            amounts = map(add, map(mul, amounts, outside.values()), repeat(coefficient))
        inside = zip(self._inside[resource], repeat(polynomial[0]))
        return chain(inside, zip(outside, amounts, strict=False))

    def _prices_of(self, player: int) -> list[int]:
        return self._prices[self._first_slots[player] : self._first_slots[player + 1]]

    def _bound(self, player: int) -> int:
        price = self._prices[self._current[player]]
        return self._gain(self._weights[player], price, self._floors[player])

    def _revise(self, player: int) -> None:
        bound = self._bound(player)
        if bound != self._bounds[player]:
            self._bounds[player] = bound
            if bound:
                heappush(self._heap, (-bound, player))

    def _rebuild_heap(self) -> None:
        """Drop outdated entries, so that memory does not grow with the length of the run."""
        self._heap = [(-bound, player) for player, bound in enumerate(self._bounds) if bound]
        heapify(self._heap)
