import json
import shutil
import subprocess

import pytest
from playwright.sync_api import sync_playwright

from tests.support import HOSTILE_NAMES, ROOT, run_cli, saved
from wcgverify.claims.catalogue import NOTE_KINDS
from wcgverify.formats.catalogue_file import load_catalogue

pytestmark = pytest.mark.xdist_group("reports")

QUIET = [
    "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync",
]  # fmt: skip
NAMES = [*HOSTILE_NAMES, "Zoë 道 ~^#{|}"]


@pytest.fixture(scope="module")
def paper(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    result = run_cli("reproduce", "--out", folder, "--json")
    assert run_cli("audit", "--out", folder).code == 0
    return folder, result


@pytest.fixture(scope="module")
def hostile(tmp_path_factory):
    """Users' text in every place that takes it."""
    folder = tmp_path_factory.mktemp("hostile")
    players = [{"name": x, "weight": 2, "strategies": [NAMES[:1], [x]]} for x in NAMES[1:]]
    game = {"resources": dict.fromkeys(NAMES, "x^2"), "players": players}
    game_file = saved(folder / "<script>.json", game)
    text = json.dumps(" ".join(NAMES), ensure_ascii=False)
    more = ("place", "printed", "should_read", "consequence")
    tables = [f"[paper]\ntitle = {text}\n[[cause]]\nid = 'c'\nsummary = {text}\nrepair = {text}"]
    tables += [f"{key} = {text}" for key in more]
    for kind in NOTE_KINDS:
        tables.append(f"[[note]]\nkind = '{kind}'\nplace = {text}\nsays = {text}")
    for name in NAMES:
        fields = f"id = {json.dumps(name, ensure_ascii=False)}\nplace = {text}\nsays = {text}"
        tables.append(f"[[claim]]\n{fields}\nover = 'run1'\nstatement = 'steps <= 2'\ncause = 'c'")
        tables += [f"uses = {json.dumps(NAMES[0])}"] * (name != NAMES[0])
    claims = folder / "claims.toml"
    claims.write_text("\n".join(tables), encoding="utf-8")
    own = ["--claims", claims, "--without-paper", "--out", folder]
    audit = run_cli("audit", game_file, "--algorithm", 1, *own)
    witness = sorted((folder / "audit-evidence").iterdir())[0].relative_to(folder)
    with_witness = f"cause = 'c'\nwitness = '{witness}'"
    claims.write_text(claims.read_text("utf-8").replace("cause = 'c'", with_witness), "utf-8")
    return folder, audit, run_cli("reproduce", *own)


@pytest.fixture(scope="module")
def browser():
    if not shutil.which("chromium"):
        pytest.skip("chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)


def opened(browser, path, width=1100):
    page, requests, errors = browser.new_page(viewport={"width": width, "height": 800}), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: errors.append(message.text))
    page.on("pageerror", errors.append)
    page.goto(path.as_uri())
    page.eval_on_selector_all("details", "all => all.forEach(x => x.open = true)")
    assert (requests, errors) == ([path.as_uri()], [])
    return page


def compiled(note):
    if not (shutil.which("pdflatex") and shutil.which("pdftotext")):
        pytest.skip("pdflatex and pdftotext are not on the PATH")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", note.name]
    result = subprocess.run(command, cwd=note.parent, capture_output=True, check=False)
    assert result.returncode == 0, result.stdout[-1500:]
    assert b"Overfull \\hbox" not in result.stdout
    return subprocess.check_output(["pdftotext", note.with_suffix(".pdf"), "-"]).decode()


def test_reproduce_agrees_with_the_catalogue(paper):
    _, result = paper
    assert (result.code, result.json["unexpected"]) == (0, [])
    assert "is not used" not in result.err
    for name, entry in load_catalogue().entries.items():
        verdict = result.json["claims"][name]["verdict"]
        assert verdict == {"holds": "proved", "fails": "refuted"}[entry.expect], name


def test_every_true_claim_is_proved_as_written_and_for_every_degree(paper):
    entries, claims = load_catalogue().entries, paper[1].json["claims"]
    true = {name for name, entry in entries.items() if entry.expect == "holds"}
    for name in true:
        found, proof = claims[name], entries[name].proof
        assert found["evidence"]["all_degrees"], name
        assert true.issuperset(found["evidence"]["rests_on"])
        if proof:
            assert {x["verdict"] for x in (*found["lines"], found["conclusion"])} == {"proved"}


def test_the_printed_proofs_are_decided_line_by_line(paper):
    claims = paper[1].json["claims"].values()
    verdicts = [line["verdict"] for found in claims for line in found["printed_lines"]]
    assert len(verdicts) >= 60
    assert verdicts.count("undecided") <= 3
    assert verdicts.count("refuted") == 18


def test_the_evidence_beside_the_report_is_accepted(paper):
    folder, _ = paper
    names = ("eq-2.7", "lemma-8-rate", "theorem-3", "appendix-a1-chain", "lemma-2")
    files = [folder / "evidence" / f"{name}.json" for name in names]
    assert run_cli("recheck", *files, folder / "trace.json").code == 0


@pytest.mark.parametrize("width", [1100, 380])
@pytest.mark.parametrize("name", ["index.html", "audit.html"])
def test_pages_load_offline_fit_the_window_and_link_to_what_exists(browser, paper, name, width):
    folder, _ = paper
    page = opened(browser, folder / name, width)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.locator("math").count() > 10 and not page.locator("merror").count()
    assert "\\" not in page.inner_text("main")
    anchors = set(page.eval_on_selector_all("[id]", "all => all.map(x => '#' + x.id)"))
    for target in page.eval_on_selector_all("a", "all => all.map(a => a.getAttribute('href'))"):
        assert target in anchors or (folder / target).is_file(), target


def test_the_errata_note_is_short_and_opens_with_what_survives(paper):
    pages = compiled(paper[0] / "errata.tex").split("\f")[:-1]
    first, everything = (" ".join(text.split()) for text in (pages[0], "".join(pages)))
    assert len(pages) <= 5
    assert first.index("The main results survive") < first.index("Should read")
    assert "7 mistakes: 1 error, 3 gaps and 3 slips" in first and "refuted" not in first
    assert "Of 58 claims, 38 stand" in first
    assert all(x in everything for x in ("by a language model", "Dijkstra", "neither proof nor"))
    assert everything.count("In the printed proof of") >= 6
    assert "`" not in everything and "[U+" not in everything


def test_each_refutation_of_the_paper_has_a_severity(paper):
    claims = paper[1].json["claims"]
    assert all(bool(x["severity"]) == (x["verdict"] == "refuted") for x in claims.values())
    names = "eq-2.7", "theorem-4", "lemma-9-second", "efficiency-comparison"
    assert [claims[name]["severity"] for name in names] == ["error", "gap", "slip", "reading"]


def test_the_repaired_argument_follows_the_papers_own_route(paper):
    claims, chain = paper[1].json["claims"], load_catalogue().causes["missing-rho"].chain
    assert all(claims[name]["evidence"]["all_degrees"] for name in chain)
    for theorem, lemma in ("theorem-5", "lemma-8"), ("theorem-6", "lemma-9"):
        route = {"eq-2.7-repaired", f"{lemma}-outer-scaled", f"{lemma}-rate-scaled", "lemma-5"}
        assert route <= set(claims[f"{theorem}-scaled"]["evidence"]["rests_on"])
        assert route | {"phi-lower"} <= set(claims[f"{theorem}-direct"]["evidence"]["rests_on"])
        assert chain.index("phi-lower") < chain.index(f"{theorem}-direct")


def test_the_page_and_the_note_list_every_misprint(paper):
    slips = [note for note in load_catalogue().notes if note.kind == "slip"]
    page, note = ((paper[0] / name).read_text("utf-8") for name in ("index.html", "errata.tex"))
    assert all(slip.place in page for slip in slips)
    assert note.split("Slips that no")[1].split("What is open")[0].count(r"\item{}") == len(slips)
    assert "Algorithm 1, line 4" in page and "Proof of Lemma 6, first line" in page


def test_a_matter_of_reading_is_no_violation_and_has_no_repair(paper):
    audit = (paper[0] / "audit.html").read_text("utf-8")
    violations, readings = audit.split('id="violations"')[1].split('id="matters"')
    assert "eq-2.7" in violations and "efficiency-comparison" not in violations
    assert "efficiency-comparison" in readings and "Repair:" not in readings
    assert "Its looser reading is" in (paper[0] / "index.html").read_text("utf-8")


def test_the_readmes_picture_is_the_first_diagram_of_the_page(paper):
    picture = (ROOT / "docs" / "reach.svg").read_text("utf-8").strip()
    picture = picture.replace(' xmlns="http://www.w3.org/2000/svg"', "")
    assert picture in (paper[0] / "index.html").read_text("utf-8")


@pytest.mark.parametrize("name", ["index.html", "audit.html"])
def test_a_header_stays_above_its_column_in_a_narrow_window(browser, paper, name):
    page = opened(browser, paper[0] / name, 500)
    offsets = page.eval_on_selector_all(
        "table:not(.formulas)",
        """tables => tables.flatMap(table => [...table.rows[0].cells].map(
            (header, index) => header.offsetLeft - table.rows[1].cells[index].offsetLeft))""",
    )
    assert offsets and not any(offsets)


def test_the_proofs_compile(paper):
    text = compiled(paper[0] / "proofs.tex")
    assert all(name in text for name in ("bernoulli", "lemma-1c", "theorem-6-repaired"))
    assert "[U+" not in text and " ".join(text.split()).count("are not checked") == 1


def test_one_proof_compiles_as_a_note_and_a_failure_writes_none(in_tmp):
    assert run_cli("prove", "eq-2.7", "--explain", "--latex", "p.tex").code == 1
    assert not (in_tmp / "p.tex").exists()
    assert run_cli("prove", "lemma-3", "--latex", "p.tex").code == 0
    text = compiled(in_tmp / "p.tex")
    assert "The claim follows" in text and "[U+" not in text


def test_a_witness_compiles_as_a_latex_example(in_tmp):
    assert run_cli("hunt", "eq-2.7", "--workers", 1, "--latex", "example.tex").code == 1
    assert "The claim needs" in compiled(in_tmp / "example.tex")


@pytest.mark.parametrize("name", ["index.html", "audit.html"])
def test_names_stay_text_in_html(browser, hostile, name):
    page = opened(browser, hostile[0] / name)
    assert not page.locator("script").count()
    assert all(text in page.inner_text("main") for text in NAMES)


def test_names_stay_text_in_plots(browser, hostile):
    labels = opened(browser, hostile[0] / "audit.html").locator("svg text").all_text_contents()
    assert set(NAMES) <= set(labels)


def test_names_stay_text_in_latex(hostile):
    text = " ".join(compiled(hostile[0] / "errata.tex").split())
    assert all(name in text for name in ("<script>", "& 100%", r"\input{x}", "[red]", "$x$"))
    assert 'say "hi"' in text and "[U+9053]" in text


def test_names_stay_text_in_the_terminal(hostile):
    _, audit, reproduce = hostile
    assert (audit.code, reproduce.code) == (1, 0) and "is not used" not in reproduce.err
    for result in audit, reproduce:
        assert all(name in " ".join(result.out.split()) for name in NAMES)
