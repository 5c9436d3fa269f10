"""What mathematicians type, and how the language spells it."""

import re
import unicodedata
from collections.abc import Collection

from wcgverify.model.errors import quote

BINDER_HINT = "write sum(x in DOMAIN: …), and likewise min, max, all and any"
_FILTER = "write a filter before the colon, as in sum(x in M if x > 1: x)"
PRODUCT_HINT = "write * for a product"
_IMPLICATION = "write `p implies q` for an implication"
IF_HINT = "write if(p, x, y) for x if p is true, and y if not"
_CONDITIONAL = f"{_IMPLICATION}, or {IF_HINT.removeprefix('write ')}"
_ABSOLUTE = "write abs(x) for an absolute value"
_SUM = "write a sum as in sum(i in players: cost(i,S))"
_FOR_ALL = "u and S already range over every case of the scope; or write all(i in players: …)"
_EXISTS = "write any(i in players: …), or likewise over another domain"
_ROUNDING = "write floor(x) or ceil(x)"
_SQUARE_ROOT = "write sqrt(x) for a square root"
_HYPOTHESIS = "hypotheses go in `given`, or write `p implies q`"
RANGE_HINT = "write a range with two dots, as in sum(j in 1..N: j)"
_NO_SEPARATOR = "write a number without a thousands separator"
_MEMBERSHIP = (
    "`in` belongs in sum(x in DOMAIN: …) and its like; to restrict a number, compare it, "
    "as in 0 < eps < 1 or d == 1 or d == 2"
)
_REMAINDER = "write x - n*floor(x/n) for a remainder"
_HAT = "a hat is the prefix h, as in hphi(S) and hcost(u,S); psi has its hat already"

_NAMES = {
    "ε": "eps", "ϵ": "eps", "epsilon": "eps", "varepsilon": "eps", "ρ": "rho", "ϱ": "rho",
    "μ": "mu", "µ": "mu", "ϖ": "varpi", "Φ": "phi", "φ": "phi", "ϕ": "phi", "varphi": "phi",
    "potential": "phi", "Ψ": "psi", "ψ": "psi", "hpsi": "psi",
    "ĉ": "hcost", "Ĉ": "htotal", "ln": "log",
    "L": "load", "c": "cost", "C": "total", "sc": "total", "social_cost": "total",
    "total_cost": "total", "len": "size", "fact": "factorial", "degree": "d", "opt": "optimum",
    "poa": "price_of_anarchy", "pos": "price_of_stability", "w_max": "W",
}  # fmt: skip
_WORDS = {
    ".*\u0302.*": _HAT,
    "fabs": _ABSOLUTE,
    "(sum|Σ)(_.*)?": _SUM,
    "when|whenever|where|provided|assuming|suppose": _HYPOTHESIS,
    "O|o|Θ|Ω|theta|omega": "there is no O(·); state the bound with an explicit constant",
    "mod": _REMAINDER,
    "(prod|product|Π)(_.*)?": "there are no general products",
    "cbrt": "write root(x, 3) for a cube root",
    "pow|power": "write x^y for a power",
    "exp": "there is no exponential; take logarithms, as in log(y) <= x for y <= exp(x)",
    "e": "there is no constant e; sum(e in resources: …) names a resource, and E counts them",
    "lg|log_?[0-9]*": "log is the natural logarithm; write log(x)/log(2) for base 2, and so on",
    "ceiling|round|int": _ROUNDING,
    "binom|binomial|choose|comb": "write factorial(n)/(factorial(k)*factorial(n-k)) for a binomial",
    "pi|π|sin|cos|tan|gcd": "the language does not have it",
    "sup|inf|infty|infinity|oo": "there is no infinity; write min or max for an extreme",
    "if|then": _CONDITIONAL,
    "else|otherwise|elif|ite|cases|piecewise": IF_HINT,
    "indicator|iverson": "write if(p, 1, 0) for an indicator",
    "iff": "state each direction of an equivalence as a claim of its own",
    "forall|all|every|each": _FOR_ALL,
    "exists|any": _EXISTS,
    "true|false": "a truth is a comparison, such as 1 > 0; `symmetric` stands alone",
    "w|w_?[uvi]": "write weight(u) for a player's weight, and W for their upper bound",
    "c_[uvi]": "write cost(u,S) for a player's cost",
    "c_e": "write latency(e,x), inside a form such as sum(e in resources: …)",
    r"(psi|Ψ)_?([kd0-9]+|)": "write psi(k, M)",
}
# Each is tried at the sign that was not expected.
_SIGNS = {
    r"(?<=!=)=|!(?!=)": "write factorial(n) for n!, and `not` for negation",
    r"(?<=<=)>|(?<=<-)>|[⇔↔⟺]": _WORDS["iff"],
    r"(?<==)>": f"write >= for at least; {_IMPLICATION}",
    "[⇒⟹]": _IMPLICATION,
    r"if\b": _CONDITIONAL,
    r"\?.*:": IF_HINT,
    r"(?<==)<|(?<=< )=|[⩽≦]": "write <=",
    r"(?<=> )=|[⩾≧]": "write >=",
    r"(?<=<)>|(?<=/)=|~=": "write != for not equal",
    r"[&∧]": "write `and`",
    r"(?<=[\w)])\|\||(?<=[\w)] )\|\||∨": "write `or`",
    r"\|\s*(players|resources)\s*\|": "N and E count players and resources",
    r"\|.*\|": f"{_ABSOLUTE}, size(M) for the size of a multiset, and `or` between truths",
    r"[¬~]": "write `not`",
    "√": _SQUARE_ROOT,
    "∑": _SUM,
    "∀": _FOR_ALL,
    "∃": _EXISTS,
    "[⌈⌊]": _ROUNDING,
    "∞": "there is no infinity",
    "∪": "write + for a union of multisets",
    "[–—‐‑]": "write - for a minus sign",
    "[⋅∙∗]": PRODUCT_HINT,
    "[÷⁄]": "write / for a quotient",
    r"(?<![\w)])\[[^],]*\]": "only round parentheses group",
    r"^['‘`]|[\"“”„«»]": "leave out the quotation marks",
    "(?<=[ST])['′’]": "there are no primes; the profile after a move is T",
    r"\.\s*$": "leave out the final full stop",
    r"[,;]\s*$": "leave out the final punctuation",
    "#|//": "a claim has no comments",
    r"%\s*[\w(]": _REMAINDER,
    r"\$": "this is plain text, not LaTeX: leave out the $",
}
_RELATION = "[<>=≤≥≠]"
_BINDER = r"\b(sum|min|max|all|any)\s*[({]"
# The text before the unexpected sign ends with the first pattern, and the second starts at it.
# These are tried before `_SIGNS`.
_IN_CONTEXT = {
    ("", r"\.\.\.|…|,\s*(\.\.|…)"): RANGE_HINT,
    (r"\bin\s*", r"\[[^],]*,"): RANGE_HINT,
    (r"\bin\s*\{[^}]*", r"\.\."): "write a range without braces, as in sum(j in 1..N: j)",
    (rf"{_BINDER}\s*\w+\s*", "∈"): "write `in`",
    (r"\(\s*\w+(\s*,\s*\w+)+\s*", r"in\b"): "a sum or a quantifier binds one name; nest them",
    (rf"{_BINDER}\s*\w+\s*=[^:]*", r"\.\.|:"): BINDER_HINT,
    (rf"{_BINDER}\s*\w+\s+in\b[^:]*", rf"[,|][^:]*{_RELATION}[^:]*:"): _FILTER,
    (rf"{_BINDER}\s*\w+\s+in\b[^:]*:[^()]*", r"if\b"): _FILTER,
    (rf"{_BINDER}\s*\w+\s+in\b[^:]*", "[,;)]"): BINDER_HINT,
    (f"{_BINDER}.*", r"[:|]\s*\w+\s+in\b"): BINDER_HINT,
    ("", r"(not\s+)?in\b|[∈∉]"): _MEMBERSHIP,
    (r"\b(min|max)\s*", r"[{[]"): "write the arguments in round parentheses, as in max(d,W)",
    (r"\bif\s+", r"[\w.{]"): _CONDITIONAL,
    (r"\bE\s*", r"\["): "there are no expectations; E is the number of resources",
    (r"\w", r"\[[^],]*(,[^]]*)?\]"): "only round parentheses hold arguments or group",
    (r"\w\([^()]*", ";"): "separate arguments with commas",
    (r"\d\s+", r"\d{3}(?!\d)"): _NO_SEPARATOR,
    (r"\d", r"['’.]\d{3}(?!\d)|_\d{3}"): _NO_SEPARATOR,
    (r"\d", r",\d+(?!\w)"): "write a decimal point, and no thousands separator",
    (f"{_RELATION}.*", f"[,;].*{_RELATION}"): "join conditions with `and`",
    (f"{_RELATION}[^|]*", rf"\|[^|]*{_RELATION}[^|]*$"): "write `or`",
    (f"({_RELATION}|symmetric|singleton).*", r"(?<=-)>|→"): _IMPLICATION,
    (r"\d\s*", r"%(?!\s*[\w(])"): "write a percentage as a fraction, such as 5/100",
}
_LATEX = {
    "le|leq|leqslant": "write <=", "ge|geq|geqslant": "write >=", "ne|neq": "write !=",
    "lt": "write <", "gt": "write >", "cdot|times": "write *", "[dt]?frac": "write (a)/(b)",
    "land|wedge": "write `and`", "lor|vee": "write `or`", "neg|lnot": "write `not`",
    "left|right|[Bb]igg?[lr]?": "leave it out", "Rightarrow|to": _IMPLICATION,
    "hat|widehat": _HAT,
    "rho|mu|varpi|min|max|log|in|implies": "leave out the backslash", "sqrt": _SQUARE_ROOT,
    "[lr](floor|ceil)": _ROUNDING,
    "(var)?epsilon": "write eps", "Phi|(var)?phi": "write phi", "[Pp]si": "write psi",
}  # fmt: skip
_FACTORS = {"d", "W", "N", "A", "k", "b", "eps", "rho", "mu", "varpi", "phi"}
_SUPERSCRIPTS = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹ⁿᵈᵏ⁺⁻]+")
_CONTEXT = 200
"""How many characters before a sign are looked at."""


def sign_hint(text: str, offset: int) -> str:
    """For a sign that the grammar does not allow at `offset`, or ""."""
    if command := re.compile(r"\\([A-Za-z]*)").match(text, offset):
        advice = _advice(_LATEX, command[1]) or _advice(_WORDS, command[1])
        return "this is plain text, not LaTeX" + (advice and f": for {command[0]}, {advice}")
    before = text[max(0, offset - _CONTEXT) : offset]
    for (lead, sign), hint in _IN_CONTEXT.items():
        if re.compile(sign).match(text, offset) and re.search(rf"(?:{lead})\Z", before):
            return hint
    return next((hint for sign, hint in _SIGNS.items() if re.compile(sign).match(text, offset)), "")


def notation_hint(text: str, start: int, end: int, known: Collection[str]) -> str:
    """For the unknown word between these offsets, if it is common notation, or ""."""
    word = text[start:end]
    if power := _SUPERSCRIPTS.search(word):
        raised = _SUPERSCRIPTS.match(text, start + power.start()) or power
        exponent = unicodedata.normalize("NFKC", raised[0]).replace("−", "-")[:30]
        exponent = exponent if re.fullmatch(r"-?\w+", exponent) else f"({exponent})"
        base = word[: power.start()]
        return f"write a power with ^, as in {base if base in known else 'x'}^{exponent}"
    before = text[max(0, start - _CONTEXT) : start]
    is_in_binder = before.count("(") > before.count(")") and re.search(_BINDER, before)
    if is_in_binder and word == "for":
        return BINDER_HINT
    if is_in_binder and word in ("where", "when", "with", "such"):
        return f"{BINDER_HINT}; {_FILTER}"
    if before.endswith("d/") and word.startswith("d"):
        return ""  # A derivative, and no product.
    if word.lower() == "for":
        if re.match(r"\s+(all|every|each|any)\b", text[end:]):
            return _FOR_ALL
        return _EXISTS if re.match(r"\s+some\b", text[end:]) else _HYPOTHESIS
    return _word_hint(word, known)


def _word_hint(word: str, known: Collection[str]) -> str:
    plain = unicodedata.normalize("NFKC", word)
    if name := _name(word, known) or _name(plain, known):
        return f"did you mean {quote(name)}?"
    if word.lower() in ("and", "or", "not", "implies", "in"):
        return f"write `{word.lower()}` in lower case"
    if "⁄" in plain:
        return "write a fraction with /"
    if advice := _advice(_WORDS, plain) or _advice(_WORDS, plain.lower()):
        return advice
    if re.fullmatch("[^_]+_", word) or "SUBSCRIPT" in unicodedata.name(word[-1], ""):
        return (
            "subscripts are written without braces, as in a_min, or as arguments, as in cost(u,S)"
        )
    factors = [_NAMES.get(letter, letter) for letter in word]
    if len(word) <= 3 and set(factors) <= _FACTORS:
        return f"write {'*'.join(factors)} for a product"
    return ""


def _name(word: str, known: Collection[str]) -> str | None:
    if word in known:
        return word
    return _NAMES.get(word) or (_NAMES.get(word.lower()) if len(word) > 1 else None)


def _advice(table: dict[str, str], word: str) -> str:
    return next((hint for words, hint in table.items() if re.fullmatch(words, word)), "")
