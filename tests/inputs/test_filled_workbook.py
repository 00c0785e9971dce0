"""A workbook that was only filled in is read. In any other, what was changed is named.

The vessel is the stored box, with half of her fuel and 3 t on deck. Her workbook is both the one
that release 0.1 wrote, and today's.
"""

import io
import random
import re
from dataclasses import replace
from functools import cache
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.xml.constants import SHEET_MAIN_NS
from pytest import approx

import booklet
from booklet.basics.units import METRIC
from booklet.documents.words.wording import english
from booklet.documents.workbook.page import workbook_xlsx
from booklet.inputs.loading_file import read_loading
from booklet.inputs.workbook.alterations import require_as_issued
from booklet.inputs.workbook.contents import read_contents
from booklet.inputs.workbook.filled import is_filled, workbook_entries
from booklet.pipeline.workbook_notes import workbook_notes
from tests.documents.test_workbook import convert, filled, named, needs_office
from tests.drawing import sheets_result
from tests.making import ROOT, run
from tests.test_stored import PAPERS, SOURCE

# By release 0.1: per-tank, in feet and soundings, as GM, with two modes and two bands of trim.
SPANISH = ROOT / "tests" / "released" / "spanish-0.1.xlsx"
MASSES = {"Fuel": 0.85, "Deck": 3.0}


@pytest.fixture(scope="module")
def result():
    return sheets_result(booklet.load(SOURCE / "vessel.toml"))


@pytest.fixture(scope="module")
def todays(result, tmp_path_factory):
    path = tmp_path_factory.mktemp("filled") / "today.xlsx"
    path.write_bytes(workbook_xlsx(result, english()))
    return filled(path, path, {"Fuel": "50", "Deck": "3,0"})


@pytest.fixture(params=["0.1", "today"])
def sound(request, todays):
    return todays if request.param == "today" else PAPERS / "loading-sheet.xlsx"


def changed(path, folder, change):
    book = load_workbook(path)
    change(book)
    book.save(folder / "changed.xlsx")
    return folder / "changed.xlsx"


@cache
def _as_xml(path):
    """Each part of the file as openpyxl saves it, and the part that holds each sheet."""
    book = load_workbook(path)
    book.save(data := io.BytesIO())
    with ZipFile(data) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    return parts, {page.title: page.path.lstrip("/") for page in book}


def _child(parent, tag, place, order):
    """The row or cell at this place. If there is none, it is added where it belongs."""
    if (found := parent.find(f"*[@r='{place}']")) is None:
        found = ElementTree.SubElement(parent, f"{{{SHEET_MAIN_NS}}}{tag}", r=place)
        parent[:] = sorted(parent, key=lambda one: order(one.get("r")))
    return found


def typed_over(path, folder, sheet, place, value):
    """A copy with one cell changed in the XML, which is ten times as quick as `changed`."""
    parts, sheets = _as_xml(path)
    page = ElementTree.fromstring(parts[sheets[sheet]])
    row = _child(page.find("{*}sheetData"), "row", str(coordinate_to_tuple(place)[0]), int)
    cell = _child(row, "c", place, coordinate_to_tuple)
    if not isinstance(value, str):
        kind, content = "n", f"<v>{value}</v>"
    elif value.startswith("="):
        kind, content = "n", f"<f>{value[1:]}</f>"
    else:
        kind, content = "inlineStr", f"<is><t>{value}</t></is>"
    cell.set("t", kind)
    cell[:] = list(ElementTree.fromstring(f'<c xmlns="{SHEET_MAIN_NS}">{content}</c>'))
    with ZipFile(folder / "changed.xlsx", "w") as archive:
        for name, data in (parts | {sheets[sheet]: ElementTree.tostring(page)}).items():
            archive.writestr(name, data)
    return folder / "changed.xlsx"


def refusal(path, result):
    with pytest.raises(booklet.InputError) as error:
        read_loading(path, result.vessel)
        workbook_notes(path, result.vessel, result.worksheet)
    return str(error.value)


def test_a_workbook_that_was_only_filled_in(sound, result, tmp_path):
    def harmless(book):
        book.create_sheet("Sheet1")
        book["Limits"].sheet_state = "visible"
        book.active.column_dimensions["A"].width = 50
        book.active["C9"].number_format = '#,##0.00_ "t";[Red]-0.00'
        book.active["C9"] = 3

    for path in (sound, changed(sound, tmp_path, harmless)):
        assert read_loading(path, result.vessel).masses == approx(MASSES)
        assert "revision" not in str(workbook_notes(path, result.vessel, result.worksheet))


def test_typing_over_a_yellow_cell_is_no_alteration(sound, result, tmp_path):
    path = typed_over(sound, tmp_path, "Loading", "C9", 2)
    assert read_loading(path, result.vessel).masses == approx(MASSES | {"Deck": 2})


def test_todays_workbook_and_a_table_have_no_notes(todays, result):
    for path in (todays, SOURCE / "loading.csv"):
        assert workbook_notes(path, result.vessel, result.worksheet) == ()


@needs_office
def test_saving_it_again_is_no_alteration(todays, result, tmp_path):
    spanish = filled(SPANISH, tmp_path / "spanish.xlsx", {"Fuel": 20, "Deck": 2}, "Winter")
    saved, saved_spanish = convert([todays, spanish], "xlsx", tmp_path)
    assert read_loading(saved, result.vessel).masses == approx(MASSES)
    assert workbook_notes(saved, result.vessel, result.worksheet) == ()
    for path in (spanish, saved_spanish):
        entries = workbook_entries(path, METRIC)
        assert [(one.amount, one.unit) for one in entries.lines] == [(20, "in"), (2, "LT")]
        assert entries.mode == "Winter"


def test_excels_spelling_and_a_new_name_for_the_page_are_no_alteration(sound, result, tmp_path):
    """Excel keeps 15 digits, drops .0 and FALSE's brackets, and quotes a title only if it must."""

    def respelt(text):
        text = re.sub(r"(?<![\w$.])\d+\.\d+", lambda found: f"{float(found[0]):.15G}", text)
        return re.sub(r"'?Loading'?!", "'Trip 7'!", text).replace("FALSE()", "FALSE")

    def save_as_excel(book):
        book.active.title = "Trip 7"
        for name in book.defined_names.values():
            name.attr_text = respelt(name.attr_text)
        for cell in (cell for page in book for row in page.iter_rows() for cell in row):
            if cell.data_type == "f":
                cell.value = respelt(cell.value)

    path = changed(sound, tmp_path, save_as_excel)
    assert read_loading(path, result.vessel).masses == approx(MASSES)


@pytest.mark.parametrize(
    ("sheet", "cell", "value"),
    [
        ("Loading", "G9", 6),  # the deck load's height
        ("Loading", "B9", 20),  # its capacity
        ("Loading", "B8", 3),  # a tank's
        ("Loading", "E7", 39),  # the lightship
        ("Loading", "G7", 0.9),
        ("Loading", "H9", 7),  # a figure, over its formula
        ("Loading", "H9", "=E9*G9+10"),
        ("Loading", "A3", "SAFE"),
        ("Loading", "A9", "Fuel"),
        ("Loading", "D9", "kg"),
        ("Loading", "D9", "boxes"),
        ("Loading", "C7", 2),  # amounts outside the yellow cells
        ("Loading", "C11", 2),
        ("Loading", "K9", 2),
        ("Loading", "A20", "Ice, 3 t"),
        ("Items", "D4", 4),  # its LCG
        ("Items", "D4", "=4"),
        ("Items", "J4", "=E4*0.5"),
        ("Items", "B4", "kg"),
        ("Limits", "D3", 1.9),
        ("Limits", "A3", 41.5),
        ("Working", "B15", 44),
    ],
)
def test_an_altered_cell_is_named(sound, result, tmp_path, sheet, cell, value):
    path = typed_over(sound, tmp_path, sheet, cell, value)
    place = cell if sheet == "Loading" else f"{sheet}!{cell}"
    assert re.search(rf"cell {place}\b", refusal(path, result))


def test_any_cell_of_todays_workbook(todays):
    chance = random.Random(1)
    book = read_contents(todays)
    locked = sorted(book.cells.keys() - book.open_cells - set(book.places("as_issued")))
    sheets = {place.sheet for place in locked}
    assert set(book.sheets) - sheets == {"(Trials)", "(As issued)"}
    for sheet in sorted(sheets):
        place = chance.choice([place for place in locked if place.sheet == sheet])
        with pytest.raises(booklet.InputError, match=re.escape(f"{place}:")):
            require_as_issued(replace(book, cells=book.cells | {place: chance.random()}))


def insert_a_row(book):
    """As a spreadsheet program does it, with the names following."""
    book.active.insert_rows(9)
    book.active["A9"], book.active["C9"] = "Ice", 2
    for name, cells in (("item_names", "$A$8:$A$10"), ("item_amounts", "$C$8:$C$10")):
        book.defined_names[name] = DefinedName(name, attr_text=f"Loading!{cells}")


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (insert_a_row, "inserted or deleted: the amounts are now in C8:C10, and not in C8:C9"),
        (lambda book: book.active.insert_rows(9), "cell A9: it holds nothing"),
        (lambda book: book.active.delete_rows(8), "cell [A-I]8"),
        (lambda book: setattr(book.active.row_dimensions[9], "hidden", True), "row 9 is hidden"),
        (lambda book: setattr(book.active.column_dimensions["I"], "hidden", True), "column I is"),
        (lambda book: book.copy_worksheet(book.active), 'the sheet "Loading Copy" was added'),
        (lambda book: book.remove(book["Limits"]), '"Limits" is missing'),
        (lambda book: book.defined_names.pop("table_km"), 'the name "table_km"'),
    ],
)
def test_a_change_of_its_rows_or_sheets_is_named(sound, result, tmp_path, change, said):
    assert re.search(said, refusal(changed(sound, tmp_path, change), result))


@pytest.mark.parametrize("number_format", ["0%", '0 "kg"', "0,", "d-mmm"])
def test_a_number_that_its_format_shows_as_something_else(sound, result, tmp_path, number_format):
    def formatted(book):
        book.active["C9"] = 3
        book.active["C9"].number_format = number_format

    assert "cell C9" in refusal(changed(sound, tmp_path, formatted), result)


def test_todays_workbook_without_its_record(todays, result, tmp_path):
    def spoil(book):
        named(book, "as_issued")[0].value = "gone"

    assert "(As issued)" in refusal(changed(todays, tmp_path, spoil), result)
    unnamed = changed(todays, tmp_path, lambda book: book.defined_names.pop("as_issued"))
    assert "altered" in refusal(unnamed, result)


def revised(result, name="Stored box", **deck):
    """As if her file had been edited."""
    vessel, sheet = result.vessel, result.worksheet
    sources = replace(vessel.sources, files={**vessel.sources.files, "new": b""})
    items = (sheet.items[0], replace(sheet.items[1], **deck))
    return replace(
        result,
        vessel=replace(vessel, name=name, sources=sources),
        worksheet=replace(sheet, items=items),
    )


def test_a_workbook_for_another_vessel_or_revision(sound, result):
    for other, cell in ((revised(result, "Sister"), "A1"), (revised(result, kg=3.5), "[AG]9")):
        assert re.search(f"cell {cell}: .* another vessel or revision", refusal(sound, other))
    alike = revised(result)
    assert "another revision" in workbook_notes(sound, alike.vessel, alike.worksheet)[0]


def test_limits_that_have_since_been_corrected_are_noted(todays, result):
    surface = result.worksheet.surface
    limits = surface.kg_max - 0.01
    limits.flat[5] -= 0.2
    corrected = replace(result.worksheet, surface=replace(surface, kg_max=limits))
    (note,) = workbook_notes(todays, result.vessel, corrected)
    issued = surface.kg_max.flat[5]
    found = re.search(
        r"cell \(Tables\)!(B\d+): the limiting KG is (\S+), where hers is (\S+)\.", note
    )
    assert (found[2], found[3]) == (f"{issued:.3f}", f"{issued - 0.21:.3f}")
    assert load_workbook(todays)["(Tables)"][found[1]].value == approx(issued)


def test_the_limits_of_the_first_release_are_noted(result):
    *_, note = workbook_notes(PAPERS / "loading-sheet.xlsx", result.vessel, result.worksheet)
    assert "release 0.1's" in note and "Build her papers" in note


def test_a_spare_line_alone_is_someones_work(result, tmp_path):
    blank = tmp_path / "blank.xlsx"
    blank.write_bytes(workbook_xlsx(result, english()))
    assert not is_filled(blank)
    assert is_filled(
        changed(
            blank, tmp_path, lambda book: setattr(named(book, "unlisted_names")[0], "value", "1")
        )
    )


def test_water_that_is_not_on_the_list(todays, result, tmp_path):
    def brackish(book):
        named(book, "loading_water").value = "Brackish"

    assert "choose Sea water or Fresh water" in refusal(changed(todays, tmp_path, brackish), result)


def test_the_command_gives_no_verdict_on_an_altered_workbook(tmp_path):
    path = typed_over(PAPERS / "loading-sheet.xlsx", tmp_path, "Loading", "G9", 6)
    done = run("check", SOURCE, path)
    assert done.exit_code == 2 and "cell G9: it holds 6" in done.stderr and not done.stdout


def test_check_holds_a_workbook_against_the_vessel(result, tmp_path):
    path = typed_over(PAPERS / "loading-sheet.xlsx", tmp_path, "Items", "D4", "=4")
    with pytest.raises(booklet.InputError, match="cell Items!D4: the LCG"):
        booklet.check(result.vessel, [{}, path])
