"""The examples in the docs run, and print what the docs show."""

import doctest
import re
import shlex
import shutil

import pytest

from tests.support import ROOT, run_cli
from wcgverify.formats.bundled import DEFAULT_EXAMPLE

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?:Save this as `([^`]+)`:\n\n)?```(\w+)\n(.*?)```", re.DOTALL)


def pages_with(language):
    chosen = [page for page in PAGES if f"```{language}\n" in page.read_text("utf-8")]
    return pytest.mark.parametrize("page", chosen, ids=lambda page: page.name)


def assert_prints(command, expected):
    program, *arguments = shlex.split(re.sub(r"--seconds \d+", "--seconds 1", command))
    assert program == "wcgverify"
    result = run_cli(*arguments)
    assert result.code != 2, result.err
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    matches = doctest.OutputChecker().check_output(expected, result.out, flags)
    assert matches or not expected.strip(), f"{command} printed:\n{result.out}"


@pages_with("console")
def test_commands(page, in_tmp):
    if page.name != "tutorial.md":
        shutil.copy(DEFAULT_EXAMPLE, "game.json")
    for name, language, body in BLOCK.findall(page.read_text("utf-8")):
        if name:
            (in_tmp / name).write_text(body, encoding="utf-8")
        elif language == "console":
            for session in re.split(r"^\$ ", body.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
                assert_prints(*session.split("\n", 1))


@pages_with("pycon")
def test_python(page, in_tmp):
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert attempted and not failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", x.lower()).replace(" ", "-") for x in headings]
            assert anchor in slugs, f"{target}#{anchor}"
