"""The longest run of an algorithm, over all starts and all ways to break ties."""

from typing import Any

from wcgverify.dynamics.rule import Rule
from wcgverify.landscape.table import ProfileTable


def longest_run(table: ProfileTable[Any], rule: Rule) -> list[int]:
    """Its profiles, from the first to the last."""
    steps = _allowed_steps(table, rule)
    remaining = [0 if not targets else -1 for targets in steps]
    entered = bytearray(len(steps))
    stack = list(range(len(steps)))
    while stack:
        profile = stack[-1]
        if remaining[profile] >= 0:
            stack.pop()
        elif unknown := [target for target in steps[profile] if remaining[target] < 0]:
            assert not entered[profile], "a potential falls at every step, so no run has a cycle"
            entered[profile] = True
            stack += unknown
        else:
            remaining[profile] = 1 + max(map(remaining.__getitem__, steps[profile]))
    run = [remaining.index(max(remaining))]
    while steps[run[-1]]:
        run.append(max(steps[run[-1]], key=remaining.__getitem__))
    return run


def _allowed_steps(table: ProfileTable[Any], rule: Rule) -> list[list[int]]:
    """For each profile, those that the algorithm may go to next."""
    profiles = range(table.space.count)
    greatest_gain = [0] * len(profiles)
    steps: list[list[int]] = [[]] * len(profiles)
    for costs, lines in zip(table.costs, table.lines, strict=True):
        for line in lines:
            members, best = profiles[line], min(costs[line])
            responses = [profile for profile in members if costs[profile] == best]
            for profile in members:
                gain = rule.gain(1, costs[profile], best)
                if gain > greatest_gain[profile]:
                    greatest_gain[profile], steps[profile] = gain, responses
                elif 0 < gain == greatest_gain[profile]:
                    steps[profile] = steps[profile] + responses
    return steps
