"""The values of declared numbers and multisets, in a form that is easy to compare and to edit."""

from collections.abc import Callable
from typing import Any, NamedTuple

from gmpy2 import mpq

from wcgverify.claims.case import Case
from wcgverify.claims.variables import Variable
from wcgverify.model.psi import Multiset


class Value(NamedTuple):
    variable: Variable
    magnitudes: tuple[mpq, ...]
    """The elements of a multiset, or the one absolute value of a number."""
    is_negative: bool = False

    @classmethod
    def of(cls, variable: Variable, value: Any) -> "Value":
        """From what a `Case` holds."""
        if variable.kind == "multiset":
            return cls(variable, tuple(sorted(value.elements)))
        return cls(variable, (abs(value),), value < 0)

    @property
    def in_a_case(self) -> Any:
        if self.variable.kind == "multiset":
            return Multiset(self.magnitudes)
        return -self.magnitudes[0] if self.is_negative else self.magnitudes[0]

    @property
    def is_valid(self) -> bool:
        if self.variable.domain == "naturals":
            return bool(self.in_a_case >= 0 and self.in_a_case.denominator == 1)
        return all(x >= 0 for x in self.magnitudes)

    def changed(self, change: Callable[[mpq], mpq]) -> "Value":
        return self._replace(magnitudes=tuple(map(change, self.magnitudes)))


Values = tuple[Value, ...]


def values_of(case: Case) -> Values:
    """Players, profiles and resources are left open."""
    plain = sorted(variable for variable in case.values if not variable.is_of_a_game)
    return tuple(Value.of(variable, case.values[variable]) for variable in plain)


def in_a_case(values: Values) -> dict[Variable, Any]:
    return {value.variable: value.in_a_case for value in values}


def magnitudes_in(values: Values, domain: str) -> list[mpq]:
    return [x for value in values if value.variable.domain == domain for x in value.magnitudes]
