"""Finds the checks in the kernel's source, and puts each behind a switch.

A check is any of these:
- a `raise`, or a call that stands alone as a statement and may raise, such as `require`;
- a conjunct of any `and`, and a link of a chained comparison;
- a disjunct of a condition under which a function raises or returns False;
- an argument for `strict` or `open`, and a goal in the list that a rule returns.
"""

import ast
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

SWITCHES = "__switches__"
_STRICTNESS = ("strict", "open")
# The value that claims more, or asks for less. Any other callee is tried with both.
_UNSOUND = {"Goal": (False,), "evident": (False,)}
_UNSOUND |= dict.fromkeys(("Fact", "fact", "guard", "End"), (True,))
_NO_CHECKS = {"spend", "__init__"}
"""Calls of these are not removed. `spend` bounds the time of a judgement, and decides nothing."""


class Removal(NamedTuple):
    path: Path
    line: int
    name: str
    """The function and the change. It stays the same as lines move."""


class Definitions:
    """The kernel's functions and records, by their bare names."""

    def __init__(self, trees: list[ast.Module]) -> None:
        self.parameters: dict[str, list[str]] = {}
        self.raising: set[str] = set()
        callees: dict[str, set[str]] = {}
        for node in (node for tree in trees for node in ast.walk(tree)):
            if isinstance(node, ast.ClassDef):
                fields = (x.target for x in node.body if isinstance(x, ast.AnnAssign))
                self.parameters[node.name] = list(map(ast.unparse, fields))
            elif isinstance(node, ast.FunctionDef) and node.name not in _NO_CHECKS:
                self.parameters[node.name] = [x.arg for x in node.args.args if x.arg != "self"]
                callees.setdefault(node.name, set()).update(map(_callee, ast.walk(node)))
                if any(isinstance(x, ast.Raise) for x in ast.walk(node)):
                    self.raising.add(node.name)
        while more := {f for f in callees.keys() - self.raising if callees[f] & self.raising}:
            self.raising |= more


class Rewriter(ast.NodeTransformer):
    """`number` registers a removal, or returns None to leave the check as it is."""

    def __init__(
        self, path: Path, definitions: Definitions, number: Callable[[Removal], int | None]
    ) -> None:
        self._path, self._definitions, self._number = path, definitions, number
        self._function: ast.FunctionDef | None = None
        self._texts: dict[ast.AST, str] = {}
        """Of each node, before any switch is put into it."""

    def _switch(self, method: str, node: ast.AST, change: str, *args: ast.expr) -> ast.expr | None:
        if self._function is None:
            return None
        text = self._texts.get(node) or ast.unparse(node)
        name = f"{self._function.name}: {change.format(text)}"
        number = self._number(Removal(self._path, getattr(node, "lineno", 0), name))
        if number is None:
            return None
        switch = ast.Attribute(ast.Name(SWITCHES, ast.Load()), method, ast.Load())
        return ast.copy_location(ast.Call(switch, [ast.Constant(number), *args], []), node)

    def _forced(self, node: ast.expr, value: bool) -> ast.expr:
        change = f"`{{}}` taken as {value}"
        return self._switch("forced", node, change, node, ast.Constant(value)) or node

    def _skippable(self, node: ast.stmt) -> ast.stmt:
        switch = self._switch("skipped", node, "without `{}`")
        return ast.copy_location(ast.With([ast.withitem(switch)], [node]), node) if switch else node

    def visit_Module(self, node: ast.Module) -> ast.AST:
        self._texts = {part: ast.unparse(part) for part in ast.walk(node)}
        return ast.fix_missing_locations(self.generic_visit(node))

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        outer, self._function = self._function, node
        self.generic_visit(node)
        self._function = outer
        return node

    def visit_Raise(self, node: ast.Raise) -> ast.AST:
        return self._skippable(node)

    def visit_Expr(self, node: ast.Expr) -> ast.AST:
        is_check = _callee(node.value) in self._definitions.raising
        self.generic_visit(node)
        return self._skippable(node) if is_check else node

    def visit_BoolOp(self, node: ast.BoolOp) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.op, ast.And):
            node.values = [self._forced(value, True) for value in node.values]
        return node

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        if len(node.ops) == 1:
            return self.generic_visit(node)
        sides = pairwise([node.left, *node.comparators])
        links = [
            self._forced(ast.copy_location(ast.Compare(left, [op], [right]), node), True)
            for (left, right), op in zip(sides, node.ops, strict=True)
        ]
        chain = ast.copy_location(ast.BoolOp(ast.And(), links), node)
        self._texts[chain] = self._texts[node]
        return chain

    def visit_If(self, node: ast.If) -> ast.AST:
        last = node.body[-1]
        says_no = ast.unparse(last) == "return False"
        self.generic_visit(node)
        if says_no or isinstance(last, ast.Raise):
            if isinstance(node.test, ast.BoolOp) and isinstance(node.test.op, ast.Or):
                node.test.values = [self._forced(value, False) for value in node.test.values]
            elif says_no:
                node.test = self._forced(node.test, False)
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        parameters = self._definitions.parameters.get(_callee(node), [])
        for position, parameter in enumerate(parameters[: len(node.args)]):
            if parameter in _STRICTNESS and not isinstance(node.args[position], ast.Starred):
                node.args[position] = self._strictness(node, node.args[position])
        for keyword in node.keywords:
            if keyword.arg in _STRICTNESS and parameters:
                keyword.value = self._strictness(node, keyword.value)
        return node

    def _strictness(self, call: ast.Call, argument: ast.expr) -> ast.expr:
        forced = argument
        for value in _UNSOUND.get(_callee(call), (True, False)):
            if not (isinstance(argument, ast.Constant) and argument.value is value):
                change = f"strictness {value} in `{{}}`"
                forced = self._switch("forced", call, change, forced, ast.Constant(value)) or forced
        return forced

    def visit_Return(self, node: ast.Return) -> ast.AST:
        self.generic_visit(node)
        returns = self._function and self._function.returns
        if returns and ast.unparse(returns) == "list[Goal]" and isinstance(node.value, ast.List):
            node.value.elts = list(map(self._droppable, node.value.elts))
        return node

    def _droppable(self, goal: ast.expr) -> ast.expr:
        goals = ast.List([goal], ast.Load())
        switch = self._switch("dropped", goal, "without the goal `{}`", goals)
        return ast.Starred(switch, ast.Load()) if switch else goal


def _callee(node: ast.AST) -> str:
    function = node.func if isinstance(node, ast.Call) else None
    return str(getattr(function, "id", getattr(function, "attr", "")))
