"""Terms such as (k-1)+1 and 1*x, which arise when terms are put into a lemma, worked out."""

import re
from collections import Counter

_TERM = r"(?:[^\W\d]\w*|\d+)"
_SUM = rf"{_TERM}(?:[+-]{_TERM})+"
_OPEN, _CLOSED = r"(?<=[(,])", r"(?=[),])"
_NESTED = re.compile(rf"{_OPEN}\((?P<inner>{_SUM})\)(?P<rest>(?:[+-]{_TERM})+){_CLOSED}")
_IN_NUMBERS = re.compile(rf"{_OPEN}(?P<inner>\d+)(?P<rest>(?:[+-]\d+)+){_CLOSED}")
_START, _END = r"(?<![\w./^])", r"(?![\w./^(])"
_ONE = re.compile(rf"{_START}(?:1\^{_TERM}{_END}|factorial\([01]\))")
_FACTOR_ONE = re.compile(rf"{_START}1\*|\*1{_END}")
_BRACKETED_NAME = re.compile(rf"(?<![\w\u0302])\(({_TERM})\)")


def tidied(text: str) -> str:
    """Only a sum of names and whole numbers that fills a bracket or an argument is touched."""
    summed = _IN_NUMBERS.sub(_worked_out, _NESTED.sub(_worked_out, text))
    return _FACTOR_ONE.sub("", _ONE.sub("1", _BRACKETED_NAME.sub(r"\1", summed)))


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
