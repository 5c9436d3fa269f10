"""How each word of the claim language is typeset, and what the symbol means."""

import re
import unicodedata
from collections.abc import Collection
from itertools import count
from typing import NamedTuple

from wcgverify.kernel.definitions import LATER_WORDS


class Symbol(NamedTuple):
    pattern: str
    """LaTeX, with #1, #2, … for the arguments and #0 for all of them. @j is an index of its own."""
    meaning: str = ""
    """For a report's list of notation. Empty where every reader knows it."""
    is_open: bool = False
    """It ends in a Σ, min or max with an index, which would take in a factor that follows."""
    is_base: bool = True
    """An exponent or a factorial sign after it is read as applied to all of it."""

    def fill(self, arguments: list[str], taken: Collection[str] = ()) -> str:
        """Its indices keep clear of the `taken` letters."""

        def index(match: re.Match[str]) -> str:
            candidates = (primed(match[1], primes) for primes in count())
            return next(letter for letter in candidates if letter not in taken)

        choices = [", ".join(arguments), *arguments]
        pattern = re.sub(r"@(\w)", index, self.pattern)
        return re.sub(r"#(\d)", lambda match: choices[int(match[1])], pattern)


def primed(latex: str, primes: int) -> str:
    """No user's name has a prime."""
    return "{" + latex + "'" * primes + "}" if primes else latex


_PLAIN = {
    "cost": Symbol("<c>_{#1}(#2)", "the cost of a player in a profile"),
    "total": Symbol("<C>(#1)", "the sum of all players' costs"),
    "phi": Symbol(r"<\Phi>(#1)", "the potential (2.7) of arXiv:2208.11309, as printed"),
    "max_cost": Symbol(r"\max_{@i} <c>_{@i}(#1)", is_open=True),
    "best_cost": Symbol(r"<c>_{#1}^{\text{best}}(#2)", "the cost of a player's best response"),
    "worst_cost": Symbol(r"<c>_{#1}^{\text{worst}}(#2)", "the cost of a player's worst response"),
    "copy_cost": Symbol(
        "<c>_{#1}(s_{#3}(#4), {#2}_{-#1})", "a player's cost if it took another player's strategy"
    ),
    "factor": Symbol(r"<\alpha>(#1)", "the least α for which a profile is an α-equilibrium"),
    "max_latency": Symbol(r"\max_{@e} <c>_{@e}(#1)", is_open=True),
    "least_latency": Symbol(r"\min_{@e \in s_{#1}(#2)} <c>_{@e}(#2)", is_open=True),
    "worst_latency": Symbol(
        r"<\ell>_{#1}^{\text{worst}}(#2)", "the largest latency that any response would meet"
    ),
    "c_max": Symbol(r"<c>_{\max}", "the largest cost of any player in any profile"),
    "phi_min": Symbol(r"<\Phi>_{\min}", "the least potential of any profile"),
}


def _greek(letter: str) -> str:
    name = unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    return "\\" + (name.title() if letter.isupper() else name.replace("epsilon", "varepsilon"))


_SMALL_GREEK = {letter: _greek(letter) for letter in "αβγδεζηθικλμνξπρστυφχψω"}


def name_latex(name: str, font: str) -> str:
    """Any name that a user may choose, in the letters that every LaTeX has."""
    if len(name) == 1 and name.isascii() and name.isalpha() and font == "mathit":
        return name
    if font == "mathit" and re.fullmatch(r"[A-Za-z][0-9]+", name):
        return f"{name[0]}_{{{name[1:]}}}"
    if name in _SMALL_GREEK:  # These have one font only.
        return _SMALL_GREEK[name]
    return rf"\{font}{{{''.join(map(_letter, name))}}}"


def _letter(letter: str) -> str:
    if letter.isascii():
        return r"\_" if letter == "_" else letter
    if letter in _SMALL_GREEK or letter in "ΓΔΘΛΞΠΣΦΨΩ":
        return "{" + _greek(letter) + "}"
    return f"[U{ord(letter):04X}]"


def definition_symbol(name: str, arguments: int) -> Symbol:
    """A definition without a symbol of its own goes by its name, in a font that no symbol has.

    One with the name of a later word is a user's, and never gets that word's symbol.
    """
    if name in NOTATION and name not in LATER_WORDS:
        return NOTATION[name]
    letters = name_latex(name, "mathsf")
    alike = letters + "(#1)" if arguments else letters
    if any(symbol.pattern == alike for symbol in NOTATION.values()):
        letters = primed(letters, 1)
    return Symbol(letters + "(#0)" if arguments else letters)


def _with_letter(symbol: Symbol, replacement: str, meaning: str) -> Symbol:
    return symbol._replace(pattern=re.sub("<(.*?)>", replacement, symbol.pattern), meaning=meaning)


NOTATION: dict[str, Symbol] = {
    **{name: Symbol(name) for name in ("M", "k", "b", "S", "T", "u", "v")},
    "M2": Symbol("M_{2}"),
    "eps": Symbol(r"\varepsilon"),
    "steps": Symbol(r"\text{steps}", "the number of iterations of a run"),
    "factorial": Symbol("#1!", is_base=False),
    "min": Symbol(r"\min\left(#0\right)"),
    "max": Symbol(r"\max\left(#0\right)"),
    "log": Symbol(r"\log\left(#1\right)", is_base=False),
    "root": Symbol(r"\sqrt[{#2}]{#1}", is_base=False),
    "psi": Symbol(r"\hat{\Psi}_{#1}(#2)", "k! times the sum of all monomials of degree k"),
    "load": Symbol("L(#1)", "the sum of a multiset"),
    "size": Symbol("|#1|"),
    "floor": Symbol(r"\left\lfloor #1 \right\rfloor"),
    "ceil": Symbol(r"\left\lceil #1 \right\rceil"),
    "abs": Symbol(r"\left|#1\right|"),
    "sqrt": Symbol(r"\sqrt{#1}", is_base=False),
    "least": Symbol(r"\min(#1)"),
    "greatest": Symbol(r"\max(#1)"),
    "N": Symbol("N", "the number of players"),
    "E": Symbol("E", "the number of resources"),
    "d": Symbol("d", "the bound on the latencies' degree"),
    "W": Symbol("W", "the bound on the weights, which are at least 1"),
    "A": Symbol("A", "the largest ratio of two positive coefficients"),
    "a_min": Symbol(r"a_{\min}", "the least positive coefficient"),
    "a_max": Symbol(r"a_{\max}", "the largest coefficient"),
    "rho": Symbol(r"\rho", "the factor of the approximate potential in arXiv:2208.11309"),
    "mu": Symbol(r"\mu", "the constant of Lemma 7 in arXiv:2208.11309"),
    "varpi": Symbol(r"\varpi", "μ/d!"),
    "symmetric": Symbol(r"\text{symmetric}", "all players have the same strategies"),
    "peak_latency": Symbol(r"\max_{@e} c_{@e}(#1)", is_open=True),
    "singleton": Symbol(r"\text{singleton}", "every strategy is one resource"),
    "a": Symbol("a_{#1,#2}", "the coefficient of degree k in a resource's latency"),
    "latency": Symbol("c_{#1}(#2)", "a resource's latency at the load k"),
    "users": Symbol("U_{#1}(#2)", "the multiset of the weights on a resource"),
    "strategy": Symbol("s_{#1}(#2)", "the resources that a player uses"),
    "uses": Symbol(r"#2 \in s_{#1}(#3)", "a player uses a resource in a profile"),
    "index": Symbol(r"\text{index}(#1)", "a player's place in the game, from 1 to N"),
    "switch": Symbol("(s_{#2}(#3), {#1}_{-#2})", "S, with the strategy that u has in T"),
    "weight": Symbol("w_{#1}"),
    "coefficient_sum": Symbol(r"\sum_{@e \in s_{#1}(#2)} \sum_{@j \ge #3} a_{@e,@j}", is_open=True),
    "max_coefficient_sum": Symbol(
        r"\max_{@s \in \Sigma_{#1}} \sum_{@e \in @s} \sum_{@j} a_{@e,@j}", is_open=True
    ),
    "profiles": Symbol(r"\text{profiles}", "the number of profiles"),
    "equilibria": Symbol(r"\text{equilibria}", "the number of pure equilibria"),
    "best_factor": Symbol(r"\alpha_{\min}", "the best approximation factor of any profile"),
    "optimum": Symbol(r"C_{\min}", "the least total cost"),
    "price_of_anarchy": Symbol(r"\text{PoA}", "the price of anarchy"),
    "price_of_stability": Symbol(r"\text{PoS}", "the price of stability"),
    "best_potential_factor": Symbol(r"\rho_{\min}", "the least ρ of any approximate potential"),
    **{
        f"worst_steps{n}": Symbol(rf"\tau_{n}", f"the most steps that Algorithm {n} can take")
        for n in (1, 2)
    },
    **{name: _with_letter(symbol, r"\1", symbol.meaning) for name, symbol in _PLAIN.items()},
    **{"h" + name: _with_letter(symbol, r"\\hat{\1}", "") for name, symbol in _PLAIN.items()},
}


def symbol_of(name: str) -> Symbol:
    """A proof has variables of its own, such as x or p1."""
    return NOTATION.get(name) or Symbol(re.sub(r"(\d+)", r"_{\1}", name))
