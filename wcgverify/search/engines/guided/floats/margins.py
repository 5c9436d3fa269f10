"""Terms in floating point, with their rounding error, and the gaps between them."""

from functools import partial, reduce
from typing import Any, NamedTuple

import numpy as np

from wcgverify.claims.syntax import Node
from wcgverify.model.numbers import log10
from wcgverify.search.engines.guided.floats.domains import Spread, lifted, spreads
from wcgverify.search.engines.guided.floats.games import TIE, UNDERFLOW, Array
from wcgverify.search.engines.guided.floats.words import BY_RESOURCE, WORDS, Cases, Multisets

_PER_TERM = 1_000  # A call of NumPy costs as much as so many numbers.
_TINY = 1e-150
_OPPOSITE_SIGNS = 2_000
"""More than the logarithm of any ratio of floats."""


class Estimate(NamedTuple):
    value: Any
    size: Any
    """What the value would be if nothing cancelled. Its error is about `TIE` times this."""


def evaluate(node: Node, cases: Cases) -> Any:
    """An `Estimate` for a number; otherwise a group, `Profiles`, `Multisets` or truths."""
    if node in cases.known:
        return cases.known[node]
    if cases.outer and node.free.isdisjoint(cases.variables):
        found = evaluate(node, cases.outer)
        found = (
            Estimate(*(lifted(x, cases) for x in found))
            if node.kind == "number"
            else lifted(found, cases)
        )
    else:
        found = _evaluate(node, cases)
        cases.root.work += (_PER_TERM + cases.width) * bool(cases.outer)
    cases.known[node] = found
    return found


def inside(binder: Node, cases: Cases) -> list[Spread]:
    """The cases in which to evaluate the body."""
    variable, domain, _ = binder.args
    parts = domain.args if domain.kind == "domain" else (domain,)
    return spreads(variable.name, domain, [_plain(evaluate(part, cases)) for part in parts], cases)


def _plain(found: Any) -> Any:
    return found.value if isinstance(found, Estimate) else found


def _has_coefficient(node: Node, degree: Node) -> bool:
    """Whether the term is a sum of multiples of coefficients of that degree."""
    if node.name in ("a", "sum"):
        return (
            node.args[1] is degree if node.name == "a" else _has_coefficient(node.args[2], degree)
        )
    factors = {"*": node.args, "/": node.args[:1]}.get(node.op, ())
    return any(_has_coefficient(factor, degree) for factor in factors)


def _over(binder: Node, cases: Cases) -> Estimate:
    (variable, _, body), parts = binder.args, []
    for spread in inside(binder, cases):
        if binder.name == "sum" and _has_coefficient(body, variable):
            spread = spread.with_occurring_degrees()
        term = evaluate(body, spread.cases)
        if binder.name == "sum":
            parts.append(Estimate(spread.total(term.value), spread.total(term.size)))
        else:
            value = spread.extreme(binder.name, term.value, np.nan)
            is_extreme = term.value == lifted(value, spread.cases)
            parts.append(
                Estimate(value, spread.extreme("max", np.where(is_extreme, term.size, 0), 0))
            )
    return reduce(partial(_arithmetic, "+" if binder.name == "sum" else binder.name), parts)


def _evaluate(node: Node, cases: Cases) -> Any:
    if node.value is not None:
        is_ordinary = node.value == 0 or abs(log10(node.value)) < 300
        number = np.float64(node.value if is_ordinary else np.inf if node.value > 1 else 0)
        return Estimate(number, number)
    if node.op == "over":
        return _over(node, cases)
    if node.op == "-" and node.args[0].name == node.args[1].name in BY_RESOURCE:
        return _change(node, cases)
    args = [evaluate(arg, cases) for arg in node.args]
    if node.op == "set":
        values = np.zeros((len(args), cases.width))
        for row, arg in zip(values, args, strict=True):
            row[:] = arg.value
        return Multisets(values, np.where(values < 0, np.nan, 1))
    if node.op == "+" and isinstance(args[0], Multisets):
        return Multisets(*map(np.concatenate, zip(*args, strict=True)))
    if node.name in cases.variables:
        found = cases.variables[node.name]
    elif node.name in WORDS:
        found = WORDS[node.name](cases, *map(_plain, args))
    else:
        return _arithmetic(node.name or node.op, *args)
    return Estimate(found, np.abs(found)) if node.kind == "number" else found


def _change(node: Node, cases: Cases) -> Estimate:
    """Such as phi(S) − phi(T): resources that are left alone cancel without error."""
    parts, hatted = BY_RESOURCE[node.args[0].name]
    first, second = (evaluate(side.args[0], cases).costs(hatted=hatted) for side in node.args)
    before, after = getattr(first, parts), getattr(second, parts)
    is_changed = (first.use != second.use).any(0)
    return Estimate((before - after).sum(0), ((before + after) * is_changed).sum(0))


def _arithmetic(op: str, *args: Estimate) -> Estimate:
    x, y = args[0], args[-1]
    if op in ("+", "-"):
        return Estimate(x.value + y.value if op == "+" else x.value - y.value, x.size + y.size)
    if op == "neg":
        return Estimate(-x.value, x.size)
    if op == "*":
        size = np.maximum(np.abs(x.value) * y.size, np.abs(y.value) * x.size)
        return Estimate(x.value * y.value, size)
    if op == "/":
        value = x.value / y.value
        return Estimate(value, np.maximum(x.size, np.abs(value) * y.size) / np.abs(y.value))
    if op in ("min", "max"):
        value = reduce(np.minimum if op == "min" else np.maximum, (arg.value for arg in args))
        return Estimate(value, sum(np.where(arg.value == value, arg.size, 0) for arg in args))
    blur = x.size / np.maximum(np.abs(x.value), _TINY)
    if op == "log":
        value = np.log(x.value)
        return Estimate(value, np.abs(value) + blur)
    exponent = 1 / y.value if op == "root" else y.value
    value = x.value**exponent
    value = np.where((np.abs(value) < UNDERFLOW) & (x.value != 0), np.nan, value)
    return Estimate(value, np.abs(value) * np.maximum(1, np.abs(exponent) * blur / 8))


def gap(left: Estimate, right: Estimate, *, as_ratio: bool) -> Array:
    """How far `left` is above `right`, free of scale; 0 if rounding hides the difference."""
    difference, size = left.value - right.value, left.size + right.size
    excess = np.maximum(np.abs(difference) - TIE * size, 0)
    share = excess / (size + 1e-300)
    if as_ratio:
        smaller = np.minimum(np.abs(left.value), np.abs(right.value))
        is_alike = np.sign(left.value) * np.sign(right.value) > 0
        unlike = np.where(excess == 0, 0, _OPPOSITE_SIGNS + share)
        share = np.where(is_alike, np.log1p(excess / smaller), unlike)
    return np.copysign(share, difference)
