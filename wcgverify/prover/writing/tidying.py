"""Sums such as (k-1)+1, which arise when terms are put into a lemma, worked out."""

import re
from collections import Counter

_TERM = r"(?:[^\W\d]\w*|\d+)"
_SUM = rf"{_TERM}(?:[+-]{_TERM})+"
_OPEN, _CLOSED = r"(?<=[(,])", r"(?=[),])"
_NESTED = re.compile(rf"{_OPEN}\((?P<inner>{_SUM})\)(?P<rest>(?:[+-]{_TERM})+){_CLOSED}")
_BRACKETED_NAME = re.compile(rf"(?<![\w\u0302])\(({_TERM})\)")


def tidied(text: str) -> str:
    """Only a sum of names and whole numbers that fills a bracket or an argument is touched."""
    return _BRACKETED_NAME.sub(r"\1", _NESTED.sub(_worked_out, text))


def _worked_out(match: re.Match[str]) -> str:
    counts: Counter[str] = Counter()
    number = 0
    for sign, term in re.findall(rf"([+-]?)({_TERM})", match["inner"] + match["rest"]):
        if term.isdigit():
            number += int(sign + term)
        else:
            counts[term] += int(sign + "1")
    terms = [{1: f"+{x}", -1: f"-{x}"}.get(n, f"{n:+}*{x}") for x, n in counts.items() if n]
    return "".join([*terms, f"{number:+}" if number or not terms else ""]).removeprefix("+")
