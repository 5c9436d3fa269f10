"""Plots as inline SVG. They take base-10 logarithms, since exact values can overflow a float."""

import io
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from math import ceil, floor, log10
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from wcgverify.report.typesetting.text import visible

_BLUE, _RED, _GREY, _ORANGE = "#0550ae", "#cf222e", "#8c959f", "#bf5700"
_MOST_MARKERS = 40
_LONGEST_LABEL = 32
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@contextmanager
def _axes(width: float, height: float) -> Iterator[Axes]:
    settings: Any = {
        "svg.fonttype": "none",
        "svg.hashsalt": "wcgverify",
        "text.parse_math": False,
        "text.usetex": False,
        "font.size": 10,
        "axes.spines.top": False,
        "axes.spines.right": False,
    }
    with rc_context(settings), warnings.catch_warnings():
        # The browser draws the letters, so it does not matter which ones Matplotlib's font has.
        warnings.filterwarnings("ignore", "Glyph")
        yield Figure((width, height), layout="constrained").subplots()


def _svg(axes: Axes) -> str:
    figure, buffer = axes.get_figure(), io.StringIO()
    assert isinstance(figure, Figure)
    figure.savefig(
        buffer, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type"))
    )
    svg = buffer.getvalue()
    svg = re.sub(r' xmlns(:xlink)?="[^"]*"', "", svg[svg.index("<svg") :], count=2)
    return re.sub(r'<g id="\w+">', "<g>", svg).replace("<svg", '<svg role="img"', 1)


def _label(text: str) -> str:
    text = visible(text)
    return text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"


def _power_of_ten(exponent: float, _: object = None) -> str:
    if -3 <= exponent <= 4:
        return f"{10**exponent:,.4g}" if exponent < 3 else f"{10**exponent:,.0f}"
    whole = floor(exponent + 1e-9)
    power = "10" + str(whole).translate(_SUPERSCRIPTS)
    return power if exponent - whole < 1e-9 else f"{10 ** (exponent - whole):.3g}·{power}"


def _log_scale(axis: Axis, values: Sequence[float], ticks: int) -> None:
    """Whole powers of ten where the values span enough of them, and round values otherwise."""
    low, high = min(values), max(values)
    axis.set_major_formatter(FuncFormatter(_power_of_ten))
    if floor(high) - ceil(low) >= 1:
        axis.set_major_locator(MaxNLocator(ticks, integer=True))
        return
    base = floor(low)
    if high - low < 1e-4:
        axis.set_ticks([low])
        return
    round_values = MaxNLocator(ticks, steps=[1, 2, 5]).tick_values(
        10 ** (low - base), 10 ** (high - base)
    )
    candidates = [base + log10(x) for x in round_values if x > 0]
    margin = (high - low) / 20
    inside = [tick for tick in candidates if low - margin <= tick <= high + margin]
    axis.set_ticks(inside if len(inside) > 1 else candidates)


def _steps_axis(axes: Axes, ticks: int) -> None:
    axes.xaxis.set_major_locator(MaxNLocator(ticks, integer=True, min_n_ticks=1))
    axes.grid(axis="y", color="#e3e8ee")


def fall_plot(actual: Mapping[int, float], guaranteed: Mapping[int, float]) -> str:
    """Each maps a step to the logarithm of a fall."""
    with _axes(5.8, 3.2) as axes:
        has_markers = len(actual) <= _MOST_MARKERS
        for label, falls, colour, line, marker in (
            ("fall in this run", actual, _BLUE, "-", "o"),
            ("guaranteed fall", guaranteed, _ORANGE, "--", "s"),
        ):
            if falls:
                style = line + marker * has_markers
                axes.plot(list(falls), list(falls.values()), style, color=colour, ms=4, label=label)
        axes.set(xlabel="step", ylabel="fall of the potential (log scale)")
        if values := [*actual.values(), *guaranteed.values()]:
            axes.legend(loc="lower left", bbox_to_anchor=(0, 1), frameon=False, ncols=2)
            _log_scale(axes.yaxis, values, 6)
        _steps_axis(axes, 8)
        return _svg(axes)


def slack_plot(
    length: int, slacks: Mapping[int, float], equal: Sequence[int], violated: Sequence[int]
) -> str:
    """Steps of equality and of violation are marked along the bottom."""
    with _axes(3.1, 1.6) as axes:
        marker = "o" if len(slacks) <= _MOST_MARKERS else None
        axes.plot(list(slacks), list(slacks.values()), color=_BLUE, marker=marker, markersize=3)
        for steps, colour, shape in (equal, _GREY, "|"), (violated, _RED, "x"):
            along = axes.get_xaxis_transform()
            axes.plot(
                steps, [0.06] * len(steps), shape, color=colour, transform=along, markersize=5
            )
        if slacks:
            _log_scale(axes.yaxis, list(slacks.values()), 3)
        else:
            axes.set_yticks([])
        _steps_axis(axes, 4)
        axes.set_xlim(-0.04 * length, 1.04 * length)
        return _svg(axes)


def bounds_plot(taken: float, bounds: Mapping[str, float]) -> str:
    with _axes(5.8, 0.9 + 0.3 * (len(bounds) + 1)) as axes:
        values = [taken, *bounds.values()]
        rows, left = range(len(values)), floor(min(0, *values)) - 0.5
        colours = [_BLUE] + [_GREY] * len(bounds)
        axes.barh(rows, [value - left for value in values], 0.6, left, color=colours)
        axes.set_yticks(rows, ["this run", *map(_label, bounds)])
        axes.invert_yaxis()
        axes.set(xlabel="steps (log scale)")
        _log_scale(axes.xaxis, [left, 1, *values], 6)
        return _svg(axes)
