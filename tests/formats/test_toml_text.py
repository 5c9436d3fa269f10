import tomllib

import pytest

from tests.support import CASES, run_cli
from wcgverify.formats.documents import read_document
from wcgverify.model.errors import InputError, TooLarge


def read(folder, text):
    (folder / "file.toml").write_text(text, encoding="utf-8")
    return read_document(folder / "file.toml")


@pytest.mark.parametrize(
    ("name", "place", "code"),
    [
        ("latex-in-text.toml", "line 5, column 10", 0),
        ("latex-in-claim.toml", "line 4, column 18", 2),
    ],
)
def test_latex_in_a_catalogue_is_told_to_use_single_quotes(name, place, code):
    result = run_cli("claims", "--claims", CASES / name)
    message = " ".join(result.err.split())
    assert result.code == code and place in message and "single quotes" in message


@pytest.mark.parametrize(
    "latex",
    [
        r"\beta", r"\frac12", r"a \neq b", r"$x\ne y$", r"the \nu of", r"2\times 3", r"\theta",
        r"\textsf{a}", r"\epsilon", r"\{1\}", r"\underline{x}", r"see \ref{a}", r"a\nb \to c",
    ],
)  # fmt: skip
@pytest.mark.parametrize("quotes", ['"', '"""'])
def test_latex_is_kept_in_prose_and_refused_in_a_formula(tmp_path, caplog, latex, quotes):
    with pytest.raises(InputError, match="single quotes"):
        read(tmp_path, f"statement = {quotes}{latex}{quotes}")
    kept = read(tmp_path, f"says = {quotes}{latex}{quotes}")
    assert kept == {"says": latex.replace(r"a\nb", "a\nb")} and "single quotes" in caplog.text
    assert read(tmp_path, f"says = '{latex}'") == {"says": latex}


@pytest.mark.parametrize(
    "text",
    [
        r'a = "one\ntwo\tthree\r\nfour"',
        r'a = "N > 1 and\nu != v"',
        r'a = "\\rho \"x\" \u00e9cole \U0001F697"',
        'a = """one \\\n  two "quoted" """""',
        r'a = 1 # "\rho"',
        "a = '''it's \"\\rho\"'''",
        f'a = "{"x." * 500}" # {"." * 500}\nb = [{"0.5, " * 500}]',
    ],
    ids=range(7),
)
def test_true_escapes_and_harmless_dots_stay(tmp_path, text):
    assert read(tmp_path, text) == tomllib.loads(text)


@pytest.mark.parametrize("line", ["{} = 1", "[{}]", "x = {{ {} = 1 }}"])
@pytest.mark.parametrize("part", ["a", ' "a b" ', "'#'"])
def test_a_deeply_dotted_key_never_reaches_the_parser(tmp_path, monkeypatch, line, part):
    monkeypatch.delattr(tomllib, "loads")
    with pytest.raises(TooLarge, match="dotted key"):
        read(tmp_path, line.format(".".join([part] * 20_000)))
