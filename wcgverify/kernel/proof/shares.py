"""One resource with the latency x^k, and what it adds to each sum over resources."""

from dataclasses import dataclass, replace
from math import prod
from typing import Any

from wcgverify.kernel.document import require
from wcgverify.kernel.proof.binders import atoms_within, free, put, summed
from wcgverify.kernel.proof.formulas import Quotient
from wcgverify.kernel.proof.polynomials import ONE, ZERO, Atom, Poly
from wcgverify.kernel.proof.ranges import Box, evident
from wcgverify.kernel.proof.recurrences import Multiset, is_unit, power, psi
from wcgverify.kernel.syntax import HATTED

SUMS = {"cost", "copy_cost", "total", "phi", "coefficient_sum"}
SUMS |= {"hcost", "hcopy_cost", "htotal", "hphi"}
"""Words that are Σ_e Σ_k a_{e,k}·share."""
MAXIMA = {"max_latency", "hmax_latency", "peak_latency"}
"""Words that are max_e Σ_k a_{e,k}·share."""
_PLAIN = {f"h{word}": word for word in HATTED}
"""The plain word of each hatted one."""

Seat = tuple[str, str]
"""A player, and a profile in which it uses the resource."""


def coefficient_in(x: Atom, e: str | None = None) -> Atom | None:
    """If x is linear in the latencies, the atom that makes it so. Of resource e alone, if given."""
    if x.word != "sum":
        is_own = x.word in ("a", "latency") and x.args[0] == e
        return x if is_own or (e is None and x.word in SUMS) else None
    variable, _, term = x.args
    if variable.word == "#resource" and e is not None:
        return None
    inner = variable if variable.word == "#resource" else e
    found = [z for y in next(iter(term.above.terms)) if (z := coefficient_in(y, inner))]
    return found[0] if len(found) == 1 else None


@dataclass(frozen=True)
class Resource:
    k: Poly
    others: tuple[tuple[str, tuple[str, ...]], ...]
    """Multisets of the weights of the users without a name, each with its profiles."""
    players: tuple[str, ...]
    seats: tuple[Seat, ...]
    box: Box = frozenset()
    stranger: str | None = None
    """The variable of a sum over players, while it stands for one of the others."""

    def share(self, x: Atom, e: str | None = None) -> Quotient:
        """Of a word, or of an atom that has a coefficient. `e` is this resource's variable."""
        if x.word == "sum":
            return self._of_sum(x, e)
        if x.word == "a":
            return Quotient.of(self._is_between(x.args[1], x.args[1], e))
        if x.word in ("latency", "peak_latency"):
            load = self.value(x.args[-1], e)
            is_signed = not self.k.atoms or evident(load.above, False, self.box)
            require(is_signed, "no rule covers this latency at a variable degree")
            return power(load, self.k)
        if x.word == "coefficient_sum":
            is_counted = self._is_between(x.args[2], self.k, e)
            return Quotient.of(is_counted and self._uses(*x.args[:2]))
        return self._of_word(_PLAIN.get(x.word, x.word), x.word in _PLAIN, *x.args)

    def _of_word(self, name: str, hatted: bool, *args: str) -> Quotient:
        k = self.k

        def latency(M: Multiset) -> Quotient:
            return psi(k, M) if hatted else power(psi(ONE, M), k)

        if name in ("cost", "copy_cost"):
            v, S = args[:2]
            if not self._uses(*args[-2:]):
                return Quotient(ZERO)
            joining = Multiset((), () if self._uses(v, S) else (self._weight(v),))
            return self._weight(v) * latency(Multiset.union(self._users(S), joining))
        M = self._users(args[0])
        x = psi(ONE, M)
        if name != "phi":
            return latency(M) * x if name == "total" else latency(M)
        over_next, half = Quotient(ONE, (k + 1,)), Quotient(ONE, (ONE + 1,))
        if hatted:
            return psi(k + 1, M) * over_next
        return power(x, k + 1) * over_next + power(x, k) * half if k.terms else x

    def _of_sum(self, x: Atom, e: str | None) -> Quotient:
        variable, domain, term = x.args
        if variable.word == "#resource":
            is_there = domain == "resources" or self._uses(*domain.args)
            return _without(variable, self.of_term(term, variable)) if is_there else Quotient(ZERO)
        if domain == "players":
            return self._of_players(variable, term, e)
        require(domain != "all_profiles", "no rule covers a sum over all profiles")
        coefficient = coefficient_in(x, e)
        if coefficient and coefficient.word == "a" and coefficient.args[1] == Poly.of(variable):
            if not (
                isinstance(domain, Atom) and self._is_between(domain.args[0], domain.args[1], e)
            ):
                return Quotient(ZERO)
            return self.of_term(put(term, {variable: Quotient(self.k)}), e)
        return summed(variable, self.value(domain, e), self.of_term(term, e))

    def _of_players(self, variable: Atom, term: Quotient, e: str | None) -> Quotient:
        """The named players one by one, and the others by their weights."""
        require(self.stranger is None, "no rule covers a sum over pairs of players")
        total = sum(
            (self.of_term(put(term, {variable: u}), e) for u in self.players), Quotient(ZERO)
        )
        w = Atom("#element", *variable.args)
        for name, profiles in (*self.others, ("", ())):
            seats = (*self.seats, *((variable, S) for S in profiles))
            share = replace(self, seats=seats, stranger=variable).of_term(term, e)
            share = _without(variable, put(share, {Atom("weight", variable): Quotient.of(w)}))
            require(name or not share.above.terms, "a player adds to a resource that it never uses")
            total += summed(w, Multiset((name,)), share)
        return total

    def of_term(self, term: Quotient, e: str | None) -> Quotient:
        total = Quotient(ZERO)
        for monomial, c in term.above.terms.items():
            linear = [x for x in monomial if coefficient_in(x, e)]
            require(len(linear) == 1, "a term of a sum is not linear in the latencies")
            if (share := self.share(linear[0], e)).above.terms:
                rest = prod((Poly.of(x) for x in monomial if x != linear[0]), start=Poly.of(c))
                total += share * self.value(Quotient(rest, term.factors), e)
        return total

    def value(self, value: Any, e: str | None) -> Any:
        """With what is known here of this resource's users, and of who is who."""
        values: dict[str, Any] = {}
        for x in atoms_within(value):
            if x.word == "users" and x.args[0] == e:
                values[x] = self._users(x.args[1])
            elif x.word == "uses" and x.args[1] == e:
                values[x] = Quotient.of(int(self._uses(x.args[0], x.args[2])))
            elif x.word == "differ" and {*x.args} <= {*self.players, self.stranger}:
                values[x] = Quotient.of(int(x.args[0] != x.args[1]))
        if is_unit(self.others[0][0]):
            values |= {Atom("weight", u): Quotient(ONE) for u in (*self.players, self.stranger)}
        return put(value, values)

    def _is_between(self, low: Poly, high: Poly, e: str | None) -> bool:
        gaps = self.k - self.value(low, e).above, self.value(high, e).above - self.k
        is_inside = all(evident(gap, False, self.box) for gap in gaps)
        is_outside = any(evident(-gap, True, self.box) for gap in gaps)
        require(is_inside or is_outside, "a sum may or may not include this order")
        return is_inside

    def _uses(self, u: str, profile: str) -> bool:
        require(u in (*self.players, self.stranger), "a player is not known here")
        if isinstance(profile, Atom):
            S, mover, T = self._switch(profile)
            return self._uses(u, T if u == mover else S)
        return (u, profile) in self.seats

    def _switch(self, profile: Atom) -> tuple[str, ...]:
        is_known = profile.word == "switch" and profile.args[1] in (*self.players, self.stranger)
        require(is_known, "a profile is not known here")
        return profile.args

    def _weight(self, u: str) -> Quotient:
        return Quotient(ONE) if is_unit(self.others[0][0]) else Quotient.of(Atom("weight", u))

    def _users(self, profile: str) -> Multiset:
        start = profile
        while isinstance(start, Atom):
            start = self._switch(start)[0]
        users = [u for u in self.players if self._uses(u, profile)]
        if (i := self.stranger) and self._uses(i, profile) != self._uses(i, start):
            require(self._uses(i, profile), "no rule takes a weight out of a multiset")
            users.append(i)
        names = tuple(name for name, profiles in self.others if start in profiles)
        return Multiset(names, tuple(map(self._weight, users)))


def _without(variable: Atom, share: Quotient) -> Quotient:
    require(variable not in free(share), "a share depends on more than its resource")
    return share
