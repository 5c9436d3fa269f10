"""Printed mathematics read back into the claim language, as a mathematician would read it.

A quantifier takes in all that follows it. A Σ, min or max with an index takes in the factors that
follow it. A letter means its innermost binder. Nothing here is shared with the typesetter.
"""

import re

TOKEN = re.compile(
    r"\\(?:text|mathsf|mathit|begin|end)\{\w+\}|\\\\|\\[a-zA-Z]+|\\[{},]|\{(?:\w|\\[a-z]+)'+\}|[\d.]+|\S"
)
RELATIONS = {"<": "<", ">": ">", r"\le": "<=", r"\ge": ">=", "=": "==", r"\ne": "!="}
LEVELS = [
    {r"\Rightarrow": "implies"},
    {r"\text{or}": "or"},
    {r"\text{and}": "and"},
    RELATIONS,
    {"+": "+", "-": "-", r"\cup": "+"},
    {r"\cdot": "*", r"\,": "*", "/": "/"},
]
COMPARISON, SUM, PRODUCT = 3, 4, 5
LETTERS = {r"\rho": "rho", r"\varepsilon": "eps"}
WORDS = {"L": "load", "C": "total", r"\log": "log", r"\min": "min", r"\max": "max"}


def read_latex(latex):
    reader = Reader(latex)
    text = reader.formula()
    assert reader.tokens == [""], latex
    return text


def read_definition(latex):
    head, _, body = re.split(r"(\{\}=|\{\}\\;\\text\{means\})", latex, maxsplit=1)
    reader = Reader(head + " " + body)
    name = Reader.spelling(reader.take())
    parameters = []
    if "(" in head:
        while reader.take() != ")":
            parameters.append(reader.bind(reader.take()))
    return name + f"({','.join(parameters)})" * bool(parameters) + " = " + reader.formula()


class Reader:
    def __init__(self, latex):
        latex = re.sub(r"\\left(?=[(|])|\\right(?=[)|])|\\;|\{\}", " ", latex)
        self.tokens = ["", *reversed(TOKEN.findall(latex))]
        self.bound, self.count = {}, 0

    def take(self):
        return self.tokens.pop()

    def skip(self, token):
        return self.tokens[-1] == token and bool(self.take())

    def expect(self, *tokens):
        for token in tokens:
            assert self.skip(token), (token, self.tokens[::-1])

    def until(self, closer, level=0):
        text = self.formula(level)
        self.expect(closer)
        return text

    def group(self):
        self.expect("{")
        return self.until("}")

    def listed(self, closer):
        items = [self.formula()]
        while self.skip(","):
            items.append(self.formula())
        self.expect(closer)
        return ",".join(items)

    def bind(self, letter):
        self.count += 1
        self.bound = {**self.bound, letter: f"z{self.count}"}
        return self.bound[letter]

    @staticmethod
    def spelling(token):
        if token.endswith("'}"):
            return "own_" + token.strip("{}'\\")
        return LETTERS.get(token) or re.sub(r"\\\w+\{(\w+)\}", r"\1", token)

    def formula(self, level=0):
        if level == len(LEVELS):
            return self.factor()
        if level == COMPARISON and self.skip(r"\text{not}"):
            return f"(not {self.formula(level)})"
        is_negative = level == SUM and self.skip("-")
        text = "-" * is_negative + self.formula(level + 1)
        while self.tokens[-1] in LEVELS[level]:
            text += f" {LEVELS[level][self.take()]} {self.formula(level + 1)}"
        return f"({text})" if " " in text or is_negative else text

    def factor(self):
        text = self.atom()
        if self.skip("!"):
            return f"factorial({text})"
        return f"({text}^{self.group()})" if self.skip("^") else text

    def atom(self):
        token = self.take()
        if token in (r"\forall", r"\exists") or (
            token in (r"\sum", r"\min", r"\max") and self.tokens[-1] == "_"
        ):
            outer = self.bound
            text = self.quantified(token) if token[1] in "fe" else self.indexed(token[1:])
            self.bound = outer
            return text
        if token == "(":
            return self.until(")")
        if token == "|":
            inner = self.until("|")
            return f"size({inner})" if inner.startswith("users") else f"abs({inner})"
        if token == r"\begin{cases}":
            return self.cases()
        if token == r"\frac":
            return f"({self.group()}/{self.group()})"
        if token == r"\sqrt":
            return f"sqrt({self.group()})"
        if token == r"\{":
            return "{" + self.listed(r"\}").replace(",ldots,", "..") + "}"
        if self.skip(r"\in"):
            self.expect("s", "_")
            player = self.group()
            self.expect("(")
            return f"uses({player},{self.bound[token]},{self.until(')')})"
        if self.skip("_"):
            return self.subscripted(token)
        if self.skip("("):
            return f"{WORDS.get(token) or self.spelling(token)}({self.listed(')')})"
        return self.bound.get(token) or self.spelling(token).lstrip("\\")

    def cases(self):
        first = self.until("&")
        self.expect(r"\text{if}")
        condition, second = self.until("\\\\"), self.until("&")
        self.expect(r"\text{otherwise}", r"\end{cases}")
        assert self.tokens[-1] not in ("+", "-", r"\cdot", r"\,", "^"), "it would join the last row"
        return f"if({condition},{first},{second})"

    def subscripted(self, letter):
        self.expect("{")
        index = self.listed("}")
        if letter in "wa":
            return f"{'weight' if letter == 'w' else 'a'}({index})"
        self.expect("(")
        word = {"U": "users", "s": "strategy", "c": "c"}[letter]
        argument = self.until(")")
        if word == "c":  # Of a player in a profile, or of a resource at a load.
            word = "latency" if index in self.resources else "cost"
        return f"{word}({index},{argument})"

    resources = frozenset()

    def ranging(self, letter, domain):
        """The variable is in force in its own limits too, so a capture there shows."""
        name = self.bind(letter)
        domain = domain()
        if ".." in domain and domain.startswith("{"):
            domain = domain[1:-1]
        if domain.startswith(("resources", "strategy")):
            self.resources |= {name}
        return f"{name} in {domain}"

    def with_filter(self, ranges, closer):
        if self.skip(r"\text{with}"):
            ranges += f" if {self.formula()}"
        self.expect(closer)
        return ranges

    def quantified(self, sign):
        letter = self.take()
        self.expect(r"\in")
        ranges = self.with_filter(self.ranging(letter, lambda: self.formula(SUM)), ":")
        return f"{'all' if sign[1] == 'f' else 'any'}({ranges}: {self.formula()})"

    def indexed(self, word):
        self.expect("_", "{")
        letter, sign = self.take(), self.take()
        domains = {
            r"\in": self.formula,
            r"\ge": lambda: self.until("}") + "..d",
            "=": lambda: self.until("}") + ".." * self.skip("^") + self.group(),
            "}": lambda: "players" if "i" in letter else "resources",
        }
        ranges = self.ranging(letter, domains[sign])
        if sign == r"\in":
            ranges = self.with_filter(ranges, "}")
        return f"{word}({ranges}: {self.formula(PRODUCT)})"
