"""The formats `wcg-witness/1`, `/2` and `/3`: one case that breaks a claim."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from wcgverify.claims.case import Case, Setting
from wcgverify.claims.claim import Claim
from wcgverify.claims.evaluate import Comparison, judge, position, simplified
from wcgverify.claims.reals import Enclosure, Real
from wcgverify.claims.variables import Variable
from wcgverify.dynamics.rule import Move
from wcgverify.formats.game_file import (
    game_document,
    game_from,
    move_document,
    profile_document,
    read_choice,
    read_profile,
)
from wcgverify.formats.names import look_up, numbered
from wcgverify.model.numbers import exact_text, log10, rational
from wcgverify.model.psi import Multiset
from wcgverify.model.state import State

_SHOWN_DIGITS = 12


@dataclass(frozen=True)
class Witness:
    claim: Claim
    case: Case
    found: Mapping[str, Any]
    """`method`, and where there is one the `command` that finds it again."""

    @property
    def comparison(self) -> Comparison | None:
        """The one that decides the violation."""
        telling = judge(self.claim, self.case).telling
        return telling and simplified(telling, self.case)


def claim_document(claim: Claim) -> dict[str, Any]:
    texts = {"id": claim.id, "over": claim.over, "given": claim.given, "statement": claim.statement}
    lists = {"variables": claim.variables, "define": claim.define}
    return texts | {key: list(lines) for key, lines in lists.items() if lines}


def claim_from(fields: Mapping[str, Any]) -> Claim:
    """The inverse of `claim_document`."""
    return Claim(
        fields.get("statement", ""),
        over=fields.get("over", ""),
        given=fields.get("given") or "",
        define=fields.get("define") or (),
        variables=fields.get("variables") or (),
        id=fields.get("id") or "claim",
    )


def real_document(value: Real) -> str | dict[str, str]:
    """An enclosure is widened to short decimals."""
    if not isinstance(value, Enclosure):
        return exact_text(value)
    if value.lower == value.upper:
        return exact_text(value.lower)
    size = max(abs(value.lower), abs(value.upper))
    exponent = int(log10(size)) - _SHOWN_DIGITS
    unit = mpq(10) ** exponent
    return {
        "lower": f"{exact_text(value.lower // unit - 1)}e{exponent}",
        "upper": f"{exact_text(value.upper // unit + 2)}e{exponent}",
    }


def case_document(claim: Claim, case: Case) -> dict[str, Any]:
    """The variables that the claim's scope or text needs."""
    document = _game_variables(claim, case) if claim.has_game else _multiset_variables(claim, case)
    if claim.declared:
        document["values"] = values_document(claim, case)
    return document


def values_document(claim: Claim, case: Case) -> dict[str, Any]:
    """Of the variables that the claim declares."""
    return {variable.name: value_document(variable, case) for variable in claim.declared}


def value_document(variable: Variable, case: Case) -> object:
    value = case.values[variable]
    match variable.kind:
        case "multiset":
            return list(map(exact_text, value.elements))
        case "player":
            return case.game.players[value]
        case "resource":
            return case.game.resources[value]
        case "profile":
            return profile_document(case.game, value.profile)
    return exact_text(value)


def _value_from(variable: Variable, value: Any, case: Case) -> object:
    place = f"values.{variable.name}"
    match variable.kind:
        case "multiset":
            return Multiset(tuple(rational(x, place) for x in value))
        case "player":
            return look_up(value, numbered(case.game.players, "players"), place, "player")
        case "resource":
            return look_up(value, numbered(case.game.resources, "resources"), place, "resource")
        case "profile":
            return State(case.game, read_profile(value, case.game, place))
    return rational(value, place)


def _game_variables(claim: Claim, case: Case) -> dict[str, Any]:
    game = case.game
    document: dict[str, Any] = {"game": game_document(game)}
    if claim.reads_epsilon and case.eps is not None:
        document["epsilon"] = exact_text(case.eps)
    if claim.family != "game" and case.S:
        document["profile"] = profile_document(game, case.S.profile)
    if claim.family not in ("game", "profile") and case.T:
        document["next_profile"] = profile_document(game, case.T.profile)
    document |= {name: game.players[getattr(case, name)] for name in claim.bound_players}
    if claim.family == "run":
        document["moves"] = [move_document(game, *move) for move in case.moves]
        document["steps"] = len(case.moves)
    return document


def _multiset_variables(claim: Claim, case: Case) -> dict[str, Any]:
    document: dict[str, Any] = {}
    for name, multiset in ("M", case.M), ("M2", case.M2):
        if name in claim.scope_variables and multiset is not None:
            document[name] = list(map(exact_text, multiset.elements))
    if "k" in claim.scope_variables:
        document["k"] = case.k
    if "b" in claim.scope_variables and case.b is not None:
        document["b"] = exact_text(case.b)
    return document


def _version(claim: Claim) -> int:
    """The oldest that can hold the claim, so that earlier releases read all that they can."""
    if claim.has_own_variables or claim.has_later_forms:
        return 3
    return 2 if claim.has_general_forms else 1


def witness_document(witness: Witness) -> dict[str, Any]:
    shown = witness.comparison
    number = shown and position(witness.claim, shown)
    shown = None if number is None else shown
    return {
        "format": f"wcg-witness/{_version(witness.claim)}",
        "claim": claim_document(witness.claim),
        **case_document(witness.claim, witness.case),
        "comparison": number,
        "left": shown and real_document(shown.left),
        "right": shown and real_document(shown.right),
        "found": dict(witness.found),
    }


def witness_from(document: Mapping[str, Any]) -> Witness:
    """Of a document that the kernel has accepted."""
    claim, found = claim_from(document["claim"]), document.get("found")
    case = case_from(document, claim.declared)
    return Witness(claim, case, found if isinstance(found, Mapping) else {})


def case_from(document: Mapping[str, Any], declared: Sequence[Variable] = ()) -> Case:
    """The inverse of `case_document`, for a claim that declares these variables."""
    case = _scope_variables_from(document)
    return case.with_values({x: _value_from(x, document["values"][x.name], case) for x in declared})


def _scope_variables_from(document: Mapping[str, Any]) -> Case:
    document = {key: value for key, value in document.items() if value is not None}
    case = Case(k=int(rational(document.get("k", 1), "k")))
    for key, name in ("b", "b"), ("epsilon", "eps"):
        if key in document:
            setattr(case, name, rational(document[key], key))
    for key in document.keys() & {"M", "M2"}:
        setattr(case, key, Multiset(tuple(rational(x, key) for x in document[key])))
    if "game" not in document:
        return case
    game = game_from(document["game"])
    case.setting = Setting(game)
    players, links = numbered(game.players, "players"), numbered(game.links, "resources")
    for key, name in ("profile", "S"), ("next_profile", "T"):
        if key in document:
            setattr(case, name, State(game, read_profile(document[key], game, key)))
    for key in document.keys() & {"u", "v"}:
        setattr(case, key, look_up(document[key], players, key, "player"))
    for move in document.get("moves", ()):
        player = look_up(move["player"], players, "moves", "player")
        case.moves += (Move(player, read_choice(move["strategy"], game, player, links, "moves")),)
    return case
