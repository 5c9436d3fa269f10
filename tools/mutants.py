"""Remove each check of the kernel in turn. Exit 1 if no test notices some removal.

mutmut has a fixed set of operators, none of which drops a conjunct or a `raise`. Cosmic Ray takes
new operators, but edits the source in place and starts the whole test command for each mutant.
Here the kernel is rewritten once, in memory. Each test runs as it is. Then, quickest first, it runs
in a forked process without each check that fired in it, unless another test has noticed that one.
Random tests are left out: they are slow, and what they notice changes with their strategies.
"""

import argparse
import ast
import os
import resource
import signal
import sys
import time
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from operator import itemgetter
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import pytest
from _pytest.runner import runtestprotocol

from tools.removals import SWITCHES, Definitions, Removal, Rewriter

ROOT = Path(__file__).resolve().parent.parent
KERNEL = ROOT / "wcgverify" / "kernel"
HARMLESS = Path(__file__).with_name("harmless_removals.toml")
TESTS = ["tests/kernel", "tests/bounds/test_potential_kernel.py"]
_MEMORY = 4 << 30


class Switches:
    """What the rewritten kernel calls. A check *fires* when its removal would change something."""

    def __init__(self) -> None:
        self.removed: int | None = None
        self.fired: set[int] = set()

    def forced(self, number: int, value: object, instead: bool) -> object:
        if bool(value) == instead:
            return value
        self.fired.add(number)
        return instead if number == self.removed else value

    def dropped(self, number: int, goals: list[object]) -> list[object]:
        self.fired.add(number)
        return [] if number == self.removed else goals

    @contextmanager
    def skipped(self, number: int) -> Iterator[None]:
        try:
            yield
        except Exception:
            self.fired.add(number)
            if number != self.removed:
                raise


class Importer:
    """Serves the rewritten files, and leaves those on disk and their bytecode alone."""

    def __init__(self, trees: dict[Path, ast.Module], switches: Switches) -> None:
        class Loader(SourceFileLoader):
            def get_code(self, fullname: str) -> CodeType:
                return compile(trees[Path(self.path).resolve()], self.path, "exec")

            def exec_module(self, module: ModuleType) -> None:
                setattr(module, SWITCHES, switches)
                super().exec_module(module)

        self._trees, self._loader = trees, Loader

    def find_spec(self, name: str, path: Any, target: object = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name.startswith("wcgverify.kernel") else None
        if spec and spec.origin and Path(spec.origin).resolve() in self._trees:
            spec.loader = self._loader(name, spec.origin)
        return spec


class Trial:
    """A pytest plugin."""

    def __init__(self, switches: Switches, count: int, is_verbose: bool) -> None:
        self._switches, self._is_verbose = switches, is_verbose
        self.unnoticed = set(range(count))

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        if session.testsfailed:
            pytest.exit("the tests cannot be collected", 2)
        for seconds, fired, test in sorted(map(self._observe, session.items), key=itemgetter(0)):
            tried, patience = fired & self.unnoticed, 2 + 4 * seconds
            noticed = {
                number for number in tried if not self._passes_without(number, test, patience)
            }
            # A test that cannot run twice would seem to notice everything.
            if noticed and self._passes_without(None, test, patience):
                self.unnoticed -= noticed
            if tried and self._is_verbose:
                print(
                    f"{len(noticed)} of {len(tried)} noticed in {seconds:.2f} s: {test.nodeid:.80}"
                )
        return True

    def _observe(self, test: pytest.Item) -> tuple[float, set[int], pytest.Item]:
        self._switches.fired, start = set(), time.process_time()
        if not _passes(test):
            pytest.exit(f"{test.nodeid} fails with every check in place", 2)
        return time.process_time() - start, self._switches.fired, test

    def _passes_without(self, number: int | None, test: pytest.Item, seconds: float) -> bool:
        if child := os.fork():
            return os.waitpid(child, 0)[1] == 0
        try:
            # Without its limits, the kernel may run on for ever or take all memory.
            signal.setitimer(signal.ITIMER_PROF, seconds)
            resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY, _MEMORY))
            self._switches.removed = number
            os._exit(0 if _passes(test) else 1)
        finally:
            os._exit(1)


def _passes(test: pytest.Item) -> bool:
    for name, module in list(sys.modules.items()):
        for value in vars(module).values() if name.startswith("wcgverify.kernel") else ():
            getattr(value, "cache_clear", lambda: None)()
    return not any(report.failed for report in runtestprotocol(test, log=False))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="kernel files or folders; default: all")
    parser.add_argument("--tests", nargs="+", default=TESTS, help=f"default: {' '.join(TESTS)}")
    parser.add_argument("--verbose", action="store_true", help="print a line for each test")
    arguments = parser.parse_args()
    trees = {path: ast.parse(path.read_bytes()) for path in sorted(KERNEL.rglob("*.py"))}
    definitions, chosen = Definitions(list(trees.values())), set()
    for file in arguments.files or [KERNEL]:
        inside = {path for path in trees if path.is_relative_to(file.resolve())}
        chosen |= inside or parser.error(f"{file} is no part of the kernel")
    harmless = tomllib.loads(HARMLESS.read_text(encoding="utf-8"))
    removals: list[Removal] = []
    excused: list[Removal] = []

    def number(removal: Removal) -> int | None:
        if removal.name in harmless.get(removal.path.relative_to(KERNEL).as_posix(), ()):
            excused.append(removal)
            return None
        removals.append(removal)
        return len(removals) - 1

    rewritten = {path: Rewriter(path, definitions, number).visit(trees[path]) for path in chosen}
    switches = Switches()
    sys.meta_path.insert(0, Importer(rewritten, switches))
    trial = Trial(switches, len(removals), arguments.verbose)
    options = [
        "-qq",
        "-s",
        "--tb=no",
        "--no-summary",
        "-p",
        "no:cacheprovider",
        "-m",
        "not hypothesis",
    ]
    if pytest.main([*options, *arguments.tests], plugins=[trial]):
        return 2
    for path, line, name in sorted(removals[number] for number in trial.unnoticed):
        print(f"{path.relative_to(ROOT)}:{line}: {name}")
    print(
        f"{len(trial.unnoticed)} of {len(removals)} removals went unnoticed. "
        f"{len(excused)} more are listed as harmless in {HARMLESS.relative_to(ROOT)}."
    )
    return 1 if trial.unnoticed else 0


if __name__ == "__main__":
    sys.exit(main())
