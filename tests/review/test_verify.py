"""One of our booklets, honest and altered in each way."""

import base64
import json
import math
import re
import shutil
import zlib
from functools import partial

import numpy as np
import openpyxl
import pytest
from PIL import Image
from pypdf import PdfReader
from pypdf.annotations import FreeText
from pypdf.generic import DictionaryObject, NameObject
from reportlab.lib.utils import ImageReader

import booklet
from booklet.documents.phone.packing import unpacked_sheet
from booklet.inputs.pdf import file as pdf_file
from booklet.pipeline import compute
from booklet.review import page_check, printed_check, verify_booklet
from booklet.review.report import headline
from tests import tampering
from tests.documents.test_workbook import convert, needs_office
from tests.issued import SECTIONS
from tests.making import box, run, space, write_vessel
from tests.tampering import (
    attachments,
    edited,
    faults,
    forged,
    page_with,
    repainted,
    with_attachments,
)

pytestmark = pytest.mark.usefixtures("read_once")


def built(folder, **sections):
    vessel = booklet.load(write_vessel(folder / "source", **SECTIONS | sections))
    booklet.build(vessel, folder / "papers")
    return folder / "papers"


@pytest.fixture(scope="module")
def papers(issued_box):
    shutil.rmtree(issued_box / "source")
    return issued_box / "papers"


@pytest.fixture(scope="module")
def withheld(issued_without_hull):
    return issued_without_hull / "papers"


@pytest.fixture(scope="module", autouse=True)
def calculated_once():
    """The same inputs are calculated and drawn only once, however many copies are altered."""
    known, calculate = {}, compute.compute

    def remembered(vessel, *others):
        key = vessel.sources.fingerprint
        # The first check of each shared booklet starts afresh from what the booklet carries.
        if key not in known or "issued-" in str(known[key].vessel.source):
            known[key] = calculate(vessel, *others)
        return known[key]

    drawings, draw = {}, verify_booklet.drawn

    def drawn_once(result, design):
        if result not in drawings:
            drawings[result] = draw(result, design)
        return drawings[result]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(compute, "compute", remembered)
        patch.setattr(verify_booklet, "drawn", drawn_once)
        yield


@pytest.fixture
def pdf(papers):
    return (papers / "booklet.pdf").read_bytes()


@pytest.fixture
def findings(tmp_path):
    def of(pdf, *others):
        (tmp_path / "booklet.pdf").write_bytes(pdf)
        found = booklet.verify(tmp_path / "booklet.pdf", *others)
        assert (found.verdict == "DOES NOT AGREE") == bool(found.findings)
        return "\n".join(f"{one.side}: {one.where}: {one.message}" for one in faults(found))

    return of


def safe_kg(papers):
    """As the table of bands prints it."""
    row = json.loads((papers / "results.json").read_text())["limits"][2]
    return f"({math.floor(row['kg_safe'] * 1000) / 1000:.3f})".encode()


def test_an_honest_booklet_verifies_with_its_source_deleted(papers, tmp_path):
    outcome = run("verify", papers, "--json", "-o", tmp_path)
    found = json.loads(outcome.stdout)
    assert (outcome.exit_code, found["agrees"], found["findings"]) == (0, True, [])
    assert any("every page" in line for line in found["checked"])
    assert found["not_checked"] and "not approval" in found["disclaimer"]
    assert "AGREES" in PdfReader(tmp_path / "review.pdf").pages[0].extract_text()


def test_it_is_held_to_the_list_of_contents_that_a_strangers_is(withheld, tmp_path):
    """The box has no inclining test, and its file says nothing of compartments or ballast."""
    lacking = [line.rpartition("(")[2] for line in booklet.verify(withheld).missing]
    assert lacking == ["arrangement).", "cross-flooding).", "inclining)."]
    for_us = with_changed_results(
        (withheld / "booklet.pdf").read_bytes(), lambda r: r["contents"].update(authority="us")
    )
    (tmp_path / "us.pdf").write_bytes(for_us)
    assert any(
        "ballast: 46 CFR 170.110" in one for one in booklet.verify(tmp_path / "us.pdf").missing
    )


def test_an_altered_input_is_one_finding_whatever_follows_from_it(pdf, tmp_path):
    carried = attachments(pdf)
    lower = {"vessel.toml": carried["vessel.toml"].replace(b"1.0, 3.0]", b"2.0, 2.2]")}
    (tmp_path / "a.pdf").write_bytes(with_attachments(pdf, carried | lower))
    (finding,) = booklet.verify(tmp_path / "a.pdf").findings
    assert (finding.where, finding.side) == ('Attachment "vessel.toml"', "unsafe")
    assert "limit" in {one.kind for one in finding.consequences}


def test_the_same_inputs_give_the_same_bytes_and_one_fingerprint(papers, pdf, tmp_path):
    again = built(tmp_path / "elsewhere")
    for path in papers.iterdir():
        assert path.read_bytes() == (again / path.name).read_bytes(), path.name
    carried = attachments(pdf)
    for name in ("vessel.toml", "hull.stl"):
        assert carried[name] == (again.parent / "source" / name).read_bytes()
    assert carried["results.json"] == (papers / "results.json").read_bytes()
    code = json.loads(carried["manifest.json"])["fingerprint"]
    for name in ("booklet.pdf", "wheelhouse.pdf"):
        assert all(code in page.extract_text() for page in PdfReader(papers / name).pages)
    sheet = openpyxl.load_workbook(papers / "loading-sheet.xlsx").active
    assert any(code in str(cell) for row in sheet.values for cell in row)


def test_saving_it_again_is_no_alteration(pdf, findings):
    assert findings(repainted(pdf, 3, lambda drawing: b"q\n" + drawing + b"\nQ")) == ""


def test_an_altered_figure_is_named(papers, pdf, findings):
    figure = safe_kg(papers)
    index = page_with(pdf, figure, after=12)
    found = findings(repainted(pdf, index, lambda page: page.replace(figure, b"(9.876)", 1)))
    assert f'page {index + 1}: "{figure[1:-1].decode()}" has been altered to "9.876"' in found


def test_a_figure_that_is_painted_over_is_named(pdf, findings):
    def draw(canvas):
        canvas.setFillGray(1)
        canvas.rect(200, 500, 40, 12, stroke=0, fill=1)
        canvas.setFillGray(0)
        canvas.drawString(200, 502, "4.321")

    found = findings(tampering.overlaid(pdf, 5, draw))
    assert 'page 6: Something added (mark drawn into the page), which reads "4.321"' in found
    assert len(found.splitlines()) == 1


def test_a_chart_that_is_moved_or_replaced_is_named(pdf, findings):
    index = page_with(pdf, b"Small squares")

    def raised(drawing):
        line = list(re.finditer(rb"([\d.]+) l\s", drawing))[40]
        return drawing[: line.start()] + b"%.2f l " % (float(line[1]) + 9) + drawing[line.end() :]

    assert f"page {index + 1}: A chart or drawing has been altered" in findings(
        repainted(pdf, index, raised)
    )
    picture = ImageReader(Image.new("RGB", (8, 8), "white"))
    pasted = tampering.overlaid(
        pdf, index, lambda canvas: canvas.drawImage(picture, 60, 400, 450, 300)
    )
    assert re.search(f"page {index + 1}: .* lies over a chart or drawing", findings(pasted))


def test_pages_from_another_booklet_are_named(pdf, withheld, findings):
    other = (withheld / "booklet.pdf").read_bytes()
    code = json.loads(attachments(other)["manifest.json"])["fingerprint"]
    found = findings(tampering.with_page(pdf, 7, other, 7))
    assert f"page 8: From another booklet, whose inputs are {code}" in found
    assert len(found.splitlines()) == 1


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (lambda w: w.remove_page(9), "page 10 cannot be found"),
        (lambda w: w.insert_blank_page(index=4), "page 5: It is not one of the pages issued"),
        (lambda w: (w.add_page(w.pages[2]), w.remove_page(2)), "it was issued as page 3"),
        (
            lambda w: w.pages[4].cropbox.__setitem__(1, w.pages[4].cropbox[2]),
            "page 5: It has been cropped",
        ),
        (
            lambda w: w.add_annotation(4, FreeText(text="3.9", rect=(9, 9, 90, 90))),
            '(typed note), which reads "3.9"',
        ),
        (
            lambda w: w.root_object.update({NameObject("/AA"): DictionaryObject()}),
            "It holds a script",
        ),
        (lambda w: w.add_attachment("extra.txt", b"x"), '"extra.txt": It was not there'),
    ],
)
def test_other_changes_to_the_pages_are_named(pdf, findings, edit, expected):
    assert expected in findings(edited(pdf, edit))


def test_letters_that_are_redrawn_are_found(pdf, findings):
    def edit(writer):
        fonts = [font.get_object() for font in writer.pages[0]["/Resources"]["/Font"].values()]
        shapes = next(font for font in fonts if "/FontDescriptor" in font)["/FontDescriptor"][
            "/FontFile2"
        ]
        data = shapes.get_data()
        shapes[NameObject("/Filter")] = NameObject("/FlateDecode")
        shapes.set_data(data[:-40] + bytes(40))

    assert "Its type has been replaced" in findings(edited(pdf, edit))


def test_an_altered_input_is_found_even_with_the_manifest_made_to_match(pdf, findings):
    carried = attachments(pdf)
    lower = {"vessel.toml": carried["vessel.toml"].replace(b"1.0, 3.0]", b"2.0, 2.2]")}
    assert '"vessel.toml": It has been altered' in findings(with_attachments(pdf, carried | lower))
    assert "unsafe: Limit at 41.0 t: A limit is given, but" in findings(forged(pdf, lower))


def test_altered_results_are_found_even_with_the_manifest_made_to_match(pdf, findings):
    with_results = partial(with_changed_results, pdf)
    higher = with_results(lambda r: r["limits"][0].update(kg_safe=r["limits"][0]["kg_safe"] + 0.01))
    assert "unsafe: Limit at 25.0 t: The safe KG" in findings(higher)
    wetter = with_results(lambda r: r["tanks"][0]["table"][3].update(volume=9.0))
    assert "tanks[0].table[3].volume: It is 9, and should be 0.4" in findings(wetter)
    assert "cannot be calculated again" in findings(with_results(lambda r: r.pop("limits")))


@pytest.mark.parametrize("edition", [{}, {"edition": "earlier", "program_version": "0.0.1"}])
def test_a_figure_altered_in_the_carried_copy_too_is_found(papers, pdf, findings, edition):
    figure = safe_kg(papers)
    copy, index = attachments(pdf)["issued-booklet.pdf"], page_with(pdf, figure, after=12)
    pdf, copy = (
        repainted(one, index, lambda p: p.replace(figure, b"(9.876)")) for one in (pdf, copy)
    )
    found = findings(forged(pdf, {"issued-booklet.pdf": copy}, **edition))
    assert ("No page prints the limit at" if edition else 'altered to "9.876"') in found


def test_another_release_is_judged_on_its_figures_and_not_its_layout(papers, pdf, tmp_path):
    def shrunk(pdf):
        return edited(
            pdf, lambda w: [page.add_transformation((0.9, 0, 0, 0.9, 9, 9)) for page in w.pages]
        )

    copy = {"issued-booklet.pdf": shrunk(attachments(pdf)["issued-booklet.pdf"])}
    (tmp_path / "old.pdf").write_bytes(forged(shrunk(pdf), copy, edition="earlier"))
    found = booklet.verify(tmp_path / "old.pdf", papers / "wheelhouse.pdf")
    assert found.findings == ()
    assert any("another release" in line for line in found.not_checked)


def test_a_booklet_without_its_attachments_fails_and_other_files_are_unusable(
    papers, pdf, tmp_path
):
    for name, data, status, words in (
        ("bare.pdf", with_attachments(pdf, {}), 1, "attachments have been removed"),
        ("page.pdf", (papers / "wheelhouse.pdf").read_bytes(), 2, "name its booklet.pdf too"),
        ("text.pdf", b"Not a PDF", 2, "not a booklet"),
        ("cut.pdf", pdf[:2000], 2, "damaged"),
        ("later.pdf", forged(pdf, format=99), 2, "Upgrade the program"),
    ):
        (tmp_path / name).write_bytes(data)
        outcome = run("verify", tmp_path / name)
        assert outcome.exit_code == status and words in outcome.output, name


def test_a_wheelhouse_page_is_held_against_its_booklet(papers, pdf, withheld, findings, tmp_path):
    assert "wheelhouse.pdf, pages 1 to 3: From another booklet" in findings(
        pdf, withheld / "wheelhouse.pdf"
    )
    page = (papers / "wheelhouse.pdf").read_bytes()
    deepest = json.loads((papers / "results.json").read_text())["printed"]["max_draught"]
    draught = f"{deepest:.2f} m"
    (tmp_path / "page.pdf").write_bytes(
        repainted(page, 1, lambda p: p.replace(draught.encode(), b"1.40 m"))
    )
    assert f'"{draught}" has been altered to "1.40 m"' in findings(pdf, tmp_path / "page.pdf")


def cell_named(book, name):
    ((sheet, cells),) = book.defined_names[name].destinations
    return book[sheet][cells.replace("$", "").split(":")[0]]


def test_a_workbook_may_be_filled_in_but_not_overwritten(papers, pdf, withheld, findings, tmp_path):
    book, path = openpyxl.load_workbook(papers / "loading-sheet.xlsx"), tmp_path / "sheet.xlsx"
    cell_named(book, "item_amounts").value = 50
    book.save(path)
    assert findings(pdf, path) == ""
    verdict, limit = (
        cell_named(book, "verdict"),
        next(c for c in book["Limits"][3] if c.data_type == "n"),
    )
    verdict.value, limit.value = "SAFE", limit.value + 0.1
    book.defined_names["total_moment"].attr_text = book.defined_names[
        "total_displacement"
    ].attr_text
    book.save(path)
    found = findings(pdf, path).splitlines()
    assert len(found) == 3
    assert (
        f'cell {verdict.coordinate}: The formula "=outcome" has been overwritten with "SAFE"'
        in found[0]
    )
    assert f'sheet "Limits", cell {limit.coordinate}' in found[1] and "total_moment" in found[2]
    assert "not this booklet's workbook" in findings(pdf, withheld / "loading-sheet.xlsx")


def with_higher_limits(page):
    (packed,) = re.findall(r'id="sheet-data"[^>]*>([^<]*)', page)
    sheet = unpacked_sheet(packed)
    (limits,) = (table for table in sheet["tables"] if table["name"] == "kg_max")
    limits["by_mode"][0][0] += 0.01
    deflated = zlib.compress(json.dumps(sheet).encode(), wbits=-zlib.MAX_WBITS)
    return page.replace(packed, base64.b64encode(deflated).decode())


def test_any_change_to_a_phone_page_is_found(papers, pdf, withheld, findings, tmp_path):
    page = (papers / "loading.html").read_text(encoding="utf-8")
    path = tmp_path / "sent.html"
    path.write_bytes(page.replace("\n", "\r\n").encode())
    assert findings(pdf, path) == ""
    for part, altered in (
        ("limits and formulas: They differ at tables", with_higher_limits(page)),
        ("loads and messages", page.replace('"capacity":8.0', '"capacity":8.00001')),
        ("script", page.replace('"use strict";', '"use strict"; Math.min = Math.max;')),
        ("style", page.replace("<style>", "<style>header{display:none}")),
        ("wording", page.replace("</h1>", " (approved)</h1>")),
        ("wording", page + "<script>alert(1)</script>"),
    ):
        path.write_text(altered, encoding="utf-8")
        (found,) = findings(pdf, path).splitlines()
        assert f"sent.html, its {part}" in found
    assert "not this booklet's page" in findings(pdf, withheld / "loading.html")


def test_a_phone_page_is_found_in_its_folder_and_a_forged_copy_does_not_save_it(
    papers, pdf, tmp_path
):
    page = with_higher_limits((papers / "loading.html").read_text(encoding="utf-8")).encode()
    (tmp_path / "loading.html").write_bytes(page)
    for edition in ({}, {"edition": "earlier"}):
        (tmp_path / "booklet.pdf").write_bytes(
            forged(pdf, {"issued-loading.html": page}, **edition)
        )
        (found,) = booklet.verify(tmp_path).findings
        assert found.where == "loading.html, its limits and formulas"


@needs_office
def test_a_workbook_saved_by_libreoffice_still_agrees(withheld, tmp_path):
    (saved,) = convert([withheld / "loading-sheet.xlsx"], "xlsx", tmp_path)
    assert booklet.verify(withheld / "booklet.pdf", saved).findings == ()


def test_a_withheld_hull_is_not_in_the_booklet_which_verifies_from_tables(withheld, findings):
    pdf = (withheld / "booklet.pdf").read_bytes()
    assert not any(b"vertex" in data for data in attachments(pdf).values())
    found = booklet.verify(withheld / "booklet.pdf")
    assert found.agrees and "master loads were not checked" in headline(found)
    assert any('"hull.stl" was withheld' in line for line in found.not_checked)
    assert all(abs(row.claimed - row.recomputed) < 0.005 for row in found.limits)
    results = json.loads(attachments(pdf)["results.json"])
    results["limits"][0]["kg_limit"] += 0.6
    assert "unsafe: Limit at 25.0 t" in findings(
        forged(pdf, {"results.json": json.dumps(results).encode()})
    )
    whole = booklet.verify(withheld / "booklet.pdf", withheld.parent / "source" / "hull.stl")
    assert whole.agrees and not any("withheld" in line for line in whole.not_checked)


def with_changed_results(pdf, change):
    results = json.loads(attachments(pdf)["results.json"])
    change(results)
    return forged(pdf, {"results.json": json.dumps(results).encode()})


def test_a_condition_that_her_tables_cannot_judge_is_not_passed_over(withheld, findings, tmp_path):
    pdf = (withheld / "booklet.pdf").read_bytes()
    sunk = with_changed_results(pdf, lambda r: r["conditions"][0]["full"].update(floating=None))
    assert 'unsafe: Condition "Loaded": It is said to pass' in findings(sunk)
    heavy = with_changed_results(pdf, lambda r: r["conditions"][0]["full"].update(displacement=90))
    (tmp_path / "heavy.pdf").write_bytes(heavy)
    found = booklet.verify(tmp_path / "heavy.pdf")
    assert 'Condition "Loaded", which lies outside her tables.' in found.unsettled


def test_what_tables_can_miss_is_no_margin_on_a_criterion(withheld, findings, tmp_path):
    pdf = (withheld / "booklet.pdf").read_bytes()
    results = json.loads(attachments(pdf)["results.json"])
    rows = [(row["displacement"], row["kg_limit"]) for row in results["limits"]]
    full = results["conditions"][0]["full"]
    limit = np.interp(full["displacement"], *zip(*rows, strict=True))
    # Her liquids put G over the limit, by less than the tolerance on KG.
    full["floating"]["free_surface_correction"] = 1.007 * limit - full["floating"]["kg"]
    (tmp_path / "high.pdf").write_bytes(forged(pdf, {"results.json": json.dumps(results).encode()}))
    found = booklet.verify(tmp_path / "high.pdf")
    assert found.verdict == "NOT CHECKED" and "narrowly fails" in found.unsettled[0]

    def short_of_area(results):
        results["conditions"][0]["full"]["criteria"]["imo-general/area_0_30"]["attained"] = 0.0549

    def failing(results):
        results["conditions"][0]["full"]["passes"] = False

    assert "its own figures fail" in findings(with_changed_results(pdf, short_of_area))
    assert "itself says that it fails" in findings(with_changed_results(pdf, failing))


def test_rules_that_need_her_damping_are_left_to_her_hull(tmp_path, findings):
    rules = {"sets": ["strathclyde"], "inputs": {"wave_factor": 0}}
    limits = {"trims": [-0.05, 0.05], "displacements": [26, 29]}
    papers = built(tmp_path, rules=rules, limits=limits, papers={"withhold_hull": True})
    found = booklet.verify(papers)
    assert (found.findings, found.verdict) == ((), "NOT CHECKED")
    assert "under strathclyde, which needs her hull" in found.not_checked[0]
    higher = with_changed_results(
        (papers / "booklet.pdf").read_bytes(),
        lambda r: r["printed"]["bands"][0]["zones"]["kg"].update(safe=3.0),
    )
    assert "No page prints the master's limit" in findings(higher)
    assert any("load table and the loading sheets" in line for line in found.not_checked)


@pytest.mark.parametrize(
    ("figure", "printed", "is_right"),
    [(2e-8, "0.001", True), (1.2, "1.201", False), (1.2, "1.199", False), (1234, "1240", True)],
)
def test_a_printed_figure_may_be_rounded_either_way_and_no_further(figure, printed, is_right):
    assert printed_check._holds(printed_check._tokens(printed), [figure]) == is_right


def test_a_yards_own_wording_is_pointed_out(withheld, tmp_path):
    def with_templates(results):
        results["inputs"]["stated"]["papers"]["templates"] = "yard"

    pdf = (withheld / "booklet.pdf").read_bytes()
    for data, is_noted in ((pdf, False), (with_changed_results(pdf, with_templates), True)):
        (tmp_path / "booklet.pdf").write_bytes(data)
        notes = booklet.verify(tmp_path / "booklet.pdf").notes
        assert any("own templates" in note for note in notes) == is_noted


def test_a_booklet_reads_and_writes_nothing_outside_itself(pdf, findings, tmp_path):
    carried, outside = attachments(pdf), tmp_path / "outside.stl"
    outside.write_bytes(carried["hull.stl"])
    for name in (outside.as_posix(), "../outside.stl"):
        toml = carried["vessel.toml"].replace(b"hull.stl", name.encode())
        assert "there is no such file" in findings(forged(pdf, {"vessel.toml": toml}))
    assert "It was not there" in findings(with_attachments(pdf, carried | {"../../new.txt": b"x"}))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["booklet.pdf", "outside.stl"]


def test_what_a_booklet_unpacks_to_is_limited(pdf, tmp_path):
    packer = zlib.compressobj(1)
    packed = b"".join(packer.compress(bytes(2**24)) for _ in range(17)) + packer.flush()

    def edit(writer):
        stream = writer.add_attachment("large.stl", packed).pdf_object["/EF"]["/F"]
        stream[NameObject("/Filter")] = NameObject("/FlateDecode")

    (tmp_path / "booklet.pdf").write_bytes(edited(pdf, edit))
    outcome = run("verify", tmp_path / "booklet.pdf")
    assert outcome.exit_code == 2 and "256 MB" in outcome.output


def test_a_fault_of_ours_is_not_blamed_on_the_file(withheld, monkeypatch):
    def broken(*_, **__):
        raise TypeError("ours")

    for module, name in ((page_check, "_paired"), (pdf_file, "apply_configuration")):
        with monkeypatch.context() as patch, pytest.raises(TypeError, match="ours"):
            patch.setattr(module, name, broken)
            booklet.verify(withheld / "booklet.pdf")


def test_a_review_never_takes_the_place_of_a_paper(papers, pdf):
    outcome = run("verify", papers, "-o", papers / "booklet.pdf")
    assert outcome.exit_code == 2 and (papers / "booklet.pdf").read_bytes() == pdf


def test_conditions_are_found_again_as_they_were_stowed(tmp_path):
    """Each would differ, or fail, in sea water or with the loads in their usual places."""
    stack = space(
        "Boxes",
        capacity=4.0,
        kg=3.5,
        box={"x": [0, 10], "y": [-1, 1], "z": [3, 9.5]},
        placed={"kg": [3.0, 3.5]},
    )
    load = {"Fuel": "50%", "Anchor": {"amount": 1.5, "lcg": 5.0, "kg": 0.2}}
    papers = built(
        tmp_path,
        shape=box(y=(-2.5, 2.5), z=(0, 3)),
        spaces=[stack],
        openings=[{"name": "Vent", "at": [5.0, 0.5, 3.0]}],
        windage={"profile": [[0, 0], [10, 0], [10, 3], [0, 3]]},
        rules={"sets": ["uscg-170.170"], "inputs": {"route": "exposed"}},
        operation={"totals": [{"items": ["Fuel", "Boxes"], "most": 5.0}]},
        conditions=[
            {"name": "Bare", "water": "fresh", "load": load},
            {"name": "Low", "load": {"Boxes": {"amount": 2.0, "kg": 3.0}}},
        ],
        papers={"withhold_hull": True},
    )
    results = json.loads((papers / "results.json").read_text())
    bare = results["conditions"][0]["full"]
    # No loading gets under the limit for the whole stack, yet the papers are written.
    assert bare["passes"] and bare["floating"]["kg"] > max(r["kg_limit"] for r in results["limits"])
    for others in ([], [tmp_path / "source" / "hull.stl"]):
        found = booklet.verify(papers / "booklet.pdf", *others)
        (finding,) = found.findings
        assert finding.where == 'Condition "Low"' and "itself says" in finding.message
        assert not found.unsettled


def test_the_masters_figures_of_another_edition_are_held_against_todays(pdf, tmp_path):
    def verified(change):
        results = json.loads(attachments(pdf)["results.json"])
        change(results)
        changed = forged(pdf, {"results.json": json.dumps(results).encode()}, edition="other")
        (tmp_path / "booklet.pdf").write_bytes(changed)
        return booklet.verify(tmp_path / "booklet.pdf")

    def raised(results):
        results["printed"]["bands"][1]["zones"]["moment"]["safe"] += 0.2
        results["load_table"]["most"][0][0] += 0.2

    def lightened(results):
        results["printed"]["items"][1]["kg"] -= 0.1
        results["load_table"]["fresh_water_deduction"] = -1.0

    places = [one.where for one in faults(verified(raised)) if one.side == "unsafe"]
    assert any(place.startswith("The master's table, up to") for place in places)
    assert "The load table, row 1, column 1" in places
    found = verified(lightened)
    assert not found.agrees and sum("draws up otherwise" in one for one in found.unsettled) == 2
