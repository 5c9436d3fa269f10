"""The bound W as users give it."""

from gmpy2 import mpq

from wcgverify.model.errors import InputError, TooLarge
from wcgverify.model.numbers import brief, rational

MAX_DIGITS = 100


def read_weight_bound(text: str, place: str) -> mpq | None:
    """None for unbounded weights."""
    if text.strip().lower() in ("inf", "infinity", "∞"):
        return None
    bound = rational(text, place)
    if bound < 1:
        raise InputError(f"{place}: expected a number ≥ 1, or inf; found {brief(bound)}")
    if bound.numerator > 10**MAX_DIGITS:
        raise TooLarge(
            f"{place}: {brief(bound)} has more than {MAX_DIGITS} digits; round it, or give inf"
        )
    return bound
