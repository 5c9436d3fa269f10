import pytest

from tests.support import FIXTURES
from wcgverify.formats.catalogue_file import load_catalogue
from wcgverify.model.errors import InputError

TEXT = (FIXTURES / "claims-1.toml").read_text()


def load(folder, text, encoding="utf-8"):
    (folder / "mine.toml").write_bytes(text.encode(encoding))
    return load_catalogue([folder / "mine.toml"])


def test_the_papers_catalogue_is_complete():
    entries = load_catalogue().entries
    for name, entry in entries.items():
        assert entry.place and entry.says and entry.expect, name
        if entry.expect == "fails":
            assert entry.cause and entry.witness and entries[entry.repair].expect == "holds", name


def test_two_files_of_users_cannot_share_an_id(tmp_path):
    (path := tmp_path / "mine.toml").write_text("[[claim]]\nid='a'\nover='game'\nstatement='N > 0'")
    with pytest.raises(InputError, match="'a' is taken by"):
        load_catalogue([path, path])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_however_it_was_saved(tmp_path, encoding):
    assert load(tmp_path, TEXT.replace("\n", "\r\n"), encoding) == load(tmp_path, TEXT)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("given =", "givne =", "claim 'too-tight': unknown key 'givne'; did you mean 'given'?"),
        ("<= cost(u,S)", "<= cots(u,S)", "claim 'too-tight', statement, column 15: unknown word"),
        ('"N >= 1"', '"N >="', "claim 'too-tight', given, column 5"),
        ('id = "loosened"', 'id = "too-tight"', "the id is used twice"),
        ('repair = "loosened"', 'repair = "loosend"', "did you mean 'loosened'?"),
        ('cause = "hats"', 'cause = "caps"', "no [[cause]] has the id 'caps'"),
        ('"fails"', '"maybe"', "expected 'holds' or 'fails'"),
        ("main = true", 'main = "yes"', "expected true or false"),
        ("main = true", "main = true\nmain = false", "a key is repeated (at line 15"),
        ("wcg-claims/1", "wcg-claims/2", "'wcg-claims/2' is not a version"),
    ],
)
def test_bad_catalogues(tmp_path, old, new, message):
    with pytest.raises(InputError) as caught:
        load(tmp_path, TEXT.replace(old, new))
    assert "mine.toml" in str(caught.value) and message in str(caught.value)


def test_a_cause_may_have_an_id_that_the_paper_has(tmp_path):
    paper = load_catalogue()
    name = paper.entry("eq-2.7").cause
    path = tmp_path / "mine.toml"
    path.write_text(
        f'[[cause]]\nid = "{name}"\nsummary = "Mine."\n'
        f'[[claim]]\nid = "mine"\nover = "game"\nstatement = "d > 1"\ncause = "{name}"\n'
    )
    both = load_catalogue([path])
    assert both.cause_of(both.entry("mine")).summary == "Mine."
    assert both.cause_of(both.entry("eq-2.7")) == paper.causes[name]
    assert both.mistake_of(both.entry("lemma-8-outer")) == f"paper-{name}"
    with pytest.raises(InputError, match=r"cause id .* is used twice"):
        load_catalogue([path, path])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("", "", "paper: the key 'define' belongs at the top of the file"),
        ("[paper]\ntitle", "[[note]]\nsays", "note 1: the key 'define' belongs at the top"),
        ("[paper]\ntitle", "[[cause]]\nid", "cause 't': the key 'define' belongs at the top"),
        ("define =", "defnie =", "paper: unknown key 'defnie'"),
        ("[paper]\n", "", "catalogue: the key 'title' belongs under [paper]"),
        ("over =", "severity = 'gap'\nover =", "the key 'severity' belongs under [[cause]]"),
    ],
)
def test_a_stray_key_is_named_before_the_formula_that_misses_it(tmp_path, old, new, message):
    text = (FIXTURES.parent / "cases" / "define-below-paper.toml").read_text()
    with pytest.raises(InputError) as caught:
        load(tmp_path, text.replace(old, new))
    assert message in str(caught.value)
