"""Whatever a user writes stays text, and a long list stays readable."""

import io
import json
import math
import re
from dataclasses import replace

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

import booklet
from booklet.cli.running import spinner
from booklet.documents.design import design_for
from booklet.documents.wheelhouse import wheelhouse_pdf
from booklet.documents.words.wording import english
from booklet.documents.workbook.page import workbook_xlsx
from tests.drawing import unaudited_result
from tests.making import box, make_vessel, run, space, tank, toml, write_vessel

ODD = "<b>&lt;$x$${y}{x}[red][/z]%s\\Ж船鱼한"
UNPRINTABLE = "\x1b\x07\x9b\ufffe\u202e"


def write_keys(path, **keys):
    path.write_text("\n".join(f"{key} = {toml(value)}" for key, value in keys.items()), "utf-8")


def text_of(pdf):
    return ["".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


@pytest.fixture(scope="module")
def odd(tmp_path_factory):
    """Every text that a user can give, each with its own key in it."""
    folder, keys = tmp_path_factory.mktemp("odd"), set()

    def odd(key):
        keys.add(key)
        return f"={key}{ODD}{UNPRINTABLE}"

    either = [{"title": odd("part"), "measure": "gm", "at_least": least} for least in (0.3, 0.4)]
    criterion = {"name": "gm", "title": odd("criterion"), "clause": odd("clause"), "either": either}
    about = {key: odd(key) for key in ("title", "source", "scope")}
    write_keys(folder / "own.toml", format=1, name="own", **about, criteria=[criterion])
    write_keys(
        folder / "test.toml",
        date=odd("tested"),
        place=odd("place"),
        draught_aft=0.62,
        draught_forward=0.62,
        pendulums=[3.0],
        shifts=[{"moment": moment, "deflections": [0.08 * moment]} for moment in (1, 2, -1, -2)],
        deductions=[{"name": odd("deduction"), "mass": 0.4, "lcg": 5, "kg": 3}],
    )
    path = write_vessel(
        folder,
        box(z=(0, 3)),
        vessel={"name": odd("vessel"), "identity": odd("identity") + "ก ع"},
        lightship=dict.fromkeys(("mass", "lcg", "kg"))
        | {"inclining": "test.toml", "basis": odd("basis")},
        modifications=[{"name": odd("mast"), "date": odd("day"), "mass": 0.1, "lcg": 5, "kg": 1}],
        tanks=[tank(odd("tank"), reading="sounding")],
        spaces=[space(odd("space"), 4)],
        openings=[{"name": odd("vent"), "at": [5, 1, 3.2]}],
        rules={"name": odd("usual"), "sets": ["own.toml"]},
        modes=[{"name": odd("mode"), "sets": ["own.toml"]}],
        conditions=[{"name": odd("condition"), "load": {odd("space"): 1}}],
        papers={key: odd(key) for key in ("keep_closed", "instructions", "issued_by", "date")},
    )
    return run("build", path, "-o", folder), folder, keys


def test_every_text_is_printed_as_written(odd):
    _, folder, keys = odd
    for name in ("wheelhouse.pdf", "booklet.pdf"):
        whole = "".join(text_of((folder / name).read_bytes()))
        assert whole.count("[/z]") == whole.count(ODD[: ODD.index("%")]) > 0
    assert [key for key in keys if f"={key}{ODD}" not in whole] == []


def test_no_text_becomes_a_formula(odd):
    book = load_workbook(odd[1] / "loading-sheet.xlsx")
    cells = [c for page in book for row in page.iter_rows() for c in row if ODD in str(c.value)]
    assert len(cells) > 6 and {cell.data_type for cell in cells} == {"s"}


def test_the_terminal_is_told_nothing_and_the_architect_is_warned(odd):
    assert f"=condition{ODD}" in odd[0].stdout
    assert not set(UNPRINTABLE) & set(odd[0].output)
    for warning in ("check a print: 船鱼한.", "boxes: ก."):
        assert warning in odd[0].stderr
    assert "ع" not in odd[0].stderr


def test_an_error_spells_out_control_characters_and_stays_short(tmp_path):
    path = write_vessel(tmp_path, **{"vessel": {"\x1b[2J" + "x" * 100_000: 1}})
    done = run("limits", path)
    assert "\\x1b[2J" in done.stderr and "\x1b" not in done.stderr
    assert len(done.stderr) < 2100 and "Choose from" in done.stderr


def test_the_spinner_takes_no_markup(monkeypatch):
    monkeypatch.setattr("sys.stderr", screen := io.StringIO())
    screen.isatty = lambda: True
    monkeypatch.setenv("TERM", "xterm")
    with spinner() as progress:
        progress("[/z] [red]")
    assert "[/z] [red]" in screen.getvalue()


@pytest.fixture(scope="module")
def forty(tmp_path_factory):
    tanks = [
        tank(f"Tank {n + 1} end", x=(1 + 0.2 * n, 1.15 + 0.2 * n), z=(0, 2)) for n in range(40)
    ]
    folder = tmp_path_factory.mktemp("forty")
    # Each tank is too great a share of this lightship to go without a line of its own.
    sections = {"lightship": {"mass": 10.0}, "papers": {"method": "tables"}}
    vessel = make_vessel(folder, box(z=(0, 3)), tanks=tanks, **sections)
    return unaudited_result(vessel)


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    vessel = make_vessel(tmp_path_factory.mktemp("plain"), box(z=(0, 3)), spaces=[space()])
    return unaudited_result(vessel)


def smallest_type(pdf):
    sizes = []

    def note(text, page_matrix, text_matrix, _, size):
        if "end" in text:
            sizes.append(size * math.hypot(*page_matrix[:2]) * math.hypot(*text_matrix[:2]))

    for page in PdfReader(io.BytesIO(pdf)).pages:
        page.extract_text(visitor_text=note)
    return min(sizes)


def test_forty_tanks_run_on_under_their_headings(forty):
    pdf = wheelhouse_pdf(forty, english())
    sheets = text_of(pdf)[1 + bool(forty.load_table) :]
    assert len(sheets) > 1 and smallest_type(pdf) > 6
    assert all("LOADINGSHEET" in page for page in sheets)
    assert all("Moment" in page for page in sheets if re.search(r"Tank\d+end", page))
    assert re.findall(r"Tank(\d+)end", "".join(sheets)) == [str(n + 1) for n in range(40)]


def test_forty_tanks_print_from_the_workbook_on_two_pages(forty):
    page = load_workbook(io.BytesIO(workbook_xlsx(forty, english()))).active
    assert (page.page_setup.fitToHeight, page.print_title_rows) == (0, "$1:$6")
    assert len(page.row_breaks.brk) == 1


@pytest.mark.parametrize("has_load_table", [True, False])
def test_the_longest_instructions_run_on_in_place_of_shrinking(plain, has_load_table):
    longest = tuple(f"Rule {n} {'the end ' * 48}" for n in range(20))
    vessel = replace(plain.vessel, papers=replace(plain.vessel.papers, instructions=longest))
    table = plain.load_table if has_load_table else None
    pdf = wheelhouse_pdf(replace(plain, vessel=vessel, load_table=table), english())
    assert smallest_type(pdf) > 6
    assert re.findall(r"Rule(\d+)theend", "".join(text_of(pdf))) == list(map(str, range(20)))


@pytest.mark.parametrize("key", ["logo", "templates"])
def test_a_missing_logo_or_template_stops_only_the_papers(tmp_path, key):
    path = write_vessel(tmp_path, papers={key: "elsewhere"})
    assert json.loads(run("hydrostatics", path, "--json").stdout)
    with pytest.raises(booklet.InputError, match="elsewhere"):
        design_for(booklet.load(path))
