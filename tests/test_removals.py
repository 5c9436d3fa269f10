"""`make mutants` finds each kind of check by itself."""

import ast
from pathlib import Path

from tools.removals import Definitions, Rewriter

SOURCE = """
class Goal:
    poly: int
    strict: bool

def require(condition):
    if condition is None or not condition:
        raise ValueError

def rule(goal, x) -> list[Goal]:
    print(x)
    require(0 < x < 9 and goal.poly)
    return [Goal(x, goal.strict)]
"""


def test_every_kind_of_check_is_found():
    tree, found = ast.parse(SOURCE), []
    Rewriter(Path("rules.py"), Definitions([tree]), found.append).visit(tree)
    assert {removal.name for removal in found} == {
        "require: without `raise ValueError`",
        "require: `condition is None` taken as False",
        "require: `not condition` taken as False",
        "rule: without `require(0 < x < 9 and goal.poly)`",
        "rule: `0 < x < 9` taken as True",
        "rule: `0 < x` taken as True",
        "rule: `x < 9` taken as True",
        "rule: `goal.poly` taken as True",
        "rule: strictness False in `Goal(x, goal.strict)`",
        "rule: without the goal `Goal(x, goal.strict)`",
    }
