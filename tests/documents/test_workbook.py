"""The workbook, recalculated by IronCalc and by LibreOffice, against `Working` and `check`."""

import random
import re
import subprocess
from dataclasses import replace

import ironcalc
import numpy as np
import pytest
from openpyxl import Workbook, load_workbook
from openpyxl.cell import MergedCell
from pypdf import PdfReader
from pytest import approx

import booklet
from booklet.api.arguments import loading_from
from booklet.basics.units import IMPERIAL, METRIC
from booklet.documents.words.restrictions import cause_text, restriction_text
from booklet.documents.words.wording import english
from booklet.documents.workbook.compiler import STEPS, Compiler
from booklet.documents.workbook.page import workbook_xlsx
from booklet.inputs.loading_file import read_loading
from booklet.inputs.loadings import make_loading
from booklet.inputs.workbook.contents import TYPED, read_contents
from booklet.inputs.workbook.entries import typed_entries
from booklet.model.loading import UnlistedWeight
from booklet.results.convert import in_units
from booklet.worksheet.formulas import greatest, total
from booklet.worksheet.working import Working
from tests.drawing import sheets_result
from tests.making import ROOT, box, make_vessel, needs, space, tank

needs_office = needs("soffice", "libreoffice-calc")

POTS = {"name": "pots", "mass": 0.1}
# The tank is 1 m deep, so its ullage is 20 cm when it is full and 120 cm when it is empty.
PIPE = {"x": 6, "y": -1.5, "top": 1.2}
USUAL = {"Fuel port": "80%", "Fuel stbd": "80%", "Hold": 3}


def named(book, name):
    ((sheet, place),) = book.defined_names[name].destinations
    cells = book[sheet][place]
    return [row[0] for row in cells] if isinstance(cells, tuple) else cells


class Pasted(float):
    """A share that has come with its percent format, in place of the cell's own."""


def filled(blank, path, amounts, mode=None):
    book = load_workbook(blank)
    if mode:
        named(book, "loading_mode").value = mode
    for name, cell in zip(named(book, "item_names"), named(book, "item_amounts"), strict=True):
        if name.value in amounts:
            cell.value = amounts[name.value]
        if isinstance(cell.value, Pasted):
            cell.number_format = "0%"
    book.save(path)
    return path


def convert(paths, kind, folder):
    profile = f"-env:UserInstallation={(folder.parent / 'office').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", folder / kind]
    subprocess.run([*command, *paths], check=True, capture_output=True, timeout=300)
    return [folder / kind / path.with_suffix(f".{kind}").name for path in paths]


class Calculator:
    """A workbook in IronCalc. Until it is filled in, it gives the results that the file stores."""

    def __init__(self, path, locale="en"):
        self.model = ironcalc.load_from_xlsx(str(path), locale, "UTC")
        self.sheets = [sheet["name"] for sheet in self.model.get_worksheets_properties()]
        self.names = {one["name"]: one["formula"] for one in self.model.get_defined_name_list()}

    def places(self, name):
        if name not in self.names:
            return []
        found = re.fullmatch(r"'?(.+?)'?!\$(\w)\$(\d+)(?::\$\w\$(\d+))?", self.names[name])
        rows = range(int(found[3]), int(found[4] or found[3]) + 1)
        return [(self.sheets.index(found[1]), row, ord(found[2]) - 64) for row in rows]

    def column(self, name):
        return [self.model.get_cell_value(*place) for place in self.places(name)]

    def __getitem__(self, name):
        (value,) = self.column(name)
        return value

    def rows(self, title):
        sheet = self.sheets.index(title)
        columns = range(1, 13)
        return [[self.model.get_cell_value(sheet, r, c) for c in columns] for r in range(1, 50)]

    def fill(self, typed):
        """`typed` is by a name and the number of a line in it. Every other line is cleared."""
        for place in (place for name in TYPED for place in self.places(name)):
            self.model.clear_cell_contents(*place)
        usual = {("loading_mode", 0): "Normal", ("loading_water", 0): "Sea water"}
        for (name, line), value in (usual | typed).items():
            kind = {str: "text", bool: "bool"}.get(type(value), "number")
            if name != "loading_mode" or name in self.names:
                getattr(self.model, f"update_cell_with_{kind}")(*self.places(name)[line], value)
        self.model.evaluate()
        return self


class Issued:
    """One vessel's workbook in one system of units and one form."""

    def __init__(self, result, units, form, folder):
        self.vessel = result.vessel
        self.units = units
        self.form = form
        self.workings = {one.vessel.mode.name: Working(one.worksheet) for one in result.by_mode}
        self.shown = in_units(replace(result, paper=replace(result.paper, form=form)), units)
        self.path = folder / f"{form}.xlsx"
        self.path.write_bytes(workbook_xlsx(self.shown, english(units)))
        self.calculator = Calculator(self.path)
        self.lines = {item.name: line for line, item in enumerate(self.vessel.items)}

    def typed(self, loading):
        """As the crew would: readings and counts, with a decimal comma, and nothing for empty."""
        metres = self.units.metres
        figures = {}
        for line, item in enumerate(self.vessel.items):
            mass = loading.mass(item.name)
            if item.gauge or item.counted_in:
                amount = item.scale.gauge.reading(mass / item.capacity)
            else:
                amount = mass / self.units.tonnes
            if mass != item.least:
                figures["item_counts" if item.counted_in else "item_amounts", line] = amount
        names = {}
        for line, weight in enumerate(loading.unlisted):
            names["unlisted_names", line] = weight.name
            figures["unlisted_masses", line] = weight.mass / self.units.tonnes
        centres = {("unlisted", line): one.centre for line, one in enumerate(loading.unlisted)}
        if "Deck" in loading.centres:
            centres["placed", 0] = loading.centres["Deck"]
        for (kind, line), centre in centres.items():
            for axis, arm in zip(("lcg", "tcg", "kg"), centre, strict=True):
                figures[f"{kind}_{axis}", line] = arm / metres
        return {
            **{key: f"{figure:.14f}".replace(".", ",") for key, figure in figures.items()},
            **names,
            ("loading_mode", 0): loading.mode,
            ("loading_water", 0): "Fresh water" if loading.in_fresh_water else "Sea water",
        }

    def in_form(self, result, kg, km):
        """From metres and tonnes."""
        if self.form == "moment":
            light = self.vessel.lightship
            moment = kg * result.displacement - light.mass * light.kg
            return moment / self.units.metres / self.units.tonnes
        return (km - kg if self.form == "gm" else kg) / self.units.metres

    def hold_against_working(self, book, loading):
        working = self.workings[loading.mode]
        (shown,) = (one for one in self.shown.by_mode if one.vessel.mode.name == loading.mode)
        sheet = shown.worksheet
        (now,) = working.results([loading])
        (arrival,) = working.arrivals([loading])
        for prefix, verdict, expected, then in (
            ("", "verdict", now, [loading]),
            ("arrival_", "voyage_verdict", arrival, working.at_stage([loading], 1.0)),
        ):
            own = in_units(expected, self.units)
            why = cause_text(english(self.units), own.cause, sheet.items, sheet.printed_list)
            mode = f" ({loading.mode})" * (len(self.workings) > 1)
            assert book[verdict] == f"{expected.verdict}: {why}{mode}"
            figures = {"sum_mass": own.displacement, "kg_with_list": own.kg_with_list}
            assert book[f"{prefix}is_tabulated"] or expected.verdict == "UNSAFE"
            if own.kg_safe is not None:
                ((km,),) = working.values([working.steps.figures["km"]], then)
                figures |= {
                    "form_value": self.in_form(expected, expected.kg_with_list, km),
                    "form_safe": self.in_form(expected, expected.kg_safe, km),
                    "aft_mark": own.aft_mark,
                    "forward_mark": own.forward_mark,
                    "list_angle": own.list,
                }
                surface = working.sheet.surface
                title = surface.titles[surface.criteria.index(own.governing)]
                assert book[f"{prefix}criterion"] == title
            assert {name: book[prefix + name] for name in figures} == approx(figures, abs=1e-7)
        own = in_units(now, self.units)
        assert (book["total_displacement"], book["total_moment"]) == approx(
            (own.displacement, own.moment)
        )
        assert not [cell for row in book.rows("Loading") for cell in row if str(cell)[:1] == "#"]


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    vessel = make_vessel(
        tmp_path_factory.mktemp("worked"),
        box(z=(0, 2.5)),
        vessel={"max_draught": 1.2},
        tanks=[
            tank("Fuel port", (5, 7), (1, 2), (0, 1), 0.85, reading="litres"),
            tank("Fuel stbd", (5, 7), (-2, -1), (0, 1), 0.85, reading="ullage", pipe=PIPE),
            tank("Ballast", (3, 4), slack=False),
        ],
        spaces=[
            space("Hold", 20, kg=1.2, kg_empty=0.3),
            space("Deck", 10, kg=3.8, placed={"x": [0.5, 9], "y": [-1.5, 1.5], "kg": [2.5, 4]}),
            space("Tier 1", 1, kg=2.8, counted_in=POTS, windage=True, box=_box(2.5, 3.1)),
            space("Tier 2", 1, kg=3.4, counted_in=POTS, on_top_of="Tier 1"),
            space("Crew", 0.5, kg=3, least=0.16, kind="crew"),
        ],
        operation={"list": 1.0, "pairs": [["Fuel port", "Fuel stbd"]]},
        margins={"tolerance": 0.03},
        modes=[
            {
                "name": "Winter",
                "sets": ["imo-fishing"],
                "totals": [{"items": "Tier 2", "most": 0.4}],
            }
        ],
    )
    return sheets_result(vessel)


def _box(bottom, top):
    return {"x": [4, 6], "y": [-1, 1], "z": [bottom, top]}


@pytest.fixture(scope="module")
def metric(result, tmp_path_factory):
    return Issued(result, METRIC, "kg", tmp_path_factory.mktemp("metric"))


@pytest.fixture(scope="module")
def in_feet(result, tmp_path_factory):
    """The vessel file is still in metres."""
    return Issued(result, IMPERIAL, "moment", tmp_path_factory.mktemp("feet"))


def loading(vessel, changes, mode="Normal", **others):
    return replace(loading_from(vessel, USUAL | changes, "loading"), mode=mode, **others)


def winch(tcg):
    return UnlistedWeight("Net", 0.2, (8.0, 0.3, 2.6)), UnlistedWeight(
        "Winch", 0.8, (3.0, tcg, 2.7)
    )


# The reason beyond an edge, two figures either side of it, and the loading for such a figure.
EDGES = [
    ("slack", 100, 90, lambda x: {"Ballast": f"{x}%"}),
    ("pair", 80, 60, lambda x: {"Fuel stbd": f"{x}%", "Deck": {"amount": 0.2, "tcg": -1}}),
    ("least", 0.3, 0.1, lambda x: {"Crew": x}),
    ("tier", 1, 0.5, lambda x: {"Tier 1": x, "Tier 2": 0.2}),
    ("total", 0.1, 0.9, lambda x: {"Tier 1": 1, "Tier 2": x, "mode": "Winter"}),
    ("placed", 3, 4.5, lambda x: {"Deck": {"amount": 0.5, "kg": x}}),
    ("list", 0, -1.9, lambda x: {"unlisted": winch(x)}),
    ("trim", 5, 0.5, lambda x: {"unlisted": (UnlistedWeight("Stone", 8, (x, 0, 0.5)),)}),
    ("too_heavy", 10, 20, lambda x: {"Hold": x, "Ballast": "100%", "in_fresh_water": True}),
    ("tolerance", 0, 9, lambda x: {"Deck": {"amount": x, "kg": 3.5}, "mode": "Winter"}),
    ("too_high", 0, 9, lambda x: {"Deck": x, "Tier 1": 0.5}),
]


def either_side(issued, reason, inside, outside, changes):
    """Two loadings a hair apart, of which only the second has this reason."""
    chance = random.Random(reason)
    fuel = f"{chance.uniform(78, 82)}%"
    drawn = {"Hold": chance.uniform(2, 4), "Fuel port": fuel, "Fuel stbd": fuel}

    def at(figure):
        own = drawn | changes(figure)
        others = {key: own.pop(key) for key in ("mode", "unlisted", "in_fresh_water") if key in own}
        return loading(issued.vessel, own, **others)

    for _ in range(3):
        figures = np.linspace(inside, outside, 41).tolist()
        loadings = list(map(at, figures))
        reasons = [one.reason for one in issued.workings[loadings[0].mode].causes(loadings)]
        first = reasons.index(reason)
        assert first > 0
        inside, outside = figures[first - 1 : first + 1]
    return loadings[first - 1 : first + 1]


@pytest.mark.parametrize("edge", EDGES, ids=lambda edge: edge[0])
def test_it_agrees_with_the_sheet_either_side_of_each_edge(metric, in_feet, edge):
    for issued in (metric, in_feet):
        for one in either_side(issued, *edge):
            issued.hold_against_working(issued.calculator.fill(issued.typed(one)), one)


def test_a_vessel_from_an_old_books_tables_by_gm(tmp_path):
    """It is in feet, soundings and gallons."""
    vessel = booklet.load(ROOT / "samples" / "old-book")
    result = sheets_result(replace(vessel, modes=vessel.modes[:1]))
    issued = Issued(result, IMPERIAL, "gm", tmp_path)
    usual = replace(result.conditions[0].loading, mode=vessel.mode.name)
    for one in (usual, usual.with_masses({item.name: item.capacity for item in vessel.items})):
        issued.hold_against_working(issued.calculator.fill(issued.typed(one)), one)


def test_a_loading_that_is_safe_now_but_not_on_arrival(metric):
    working = metric.workings["Normal"]
    # The fuel in one tank holds the deck load upright, until it is burnt.
    deck = {"amount": 1, "tcg": -1.0}
    one = loading(metric.vessel, {"Fuel port": "90%", "Deck": deck})
    assert working.verdicts([one]) + working.verdicts([one], True) == ["SAFE", "UNSAFE"]
    book = metric.calculator.fill(metric.typed(one))
    metric.hold_against_working(book, one)
    page = book.rows("Loading")
    assert page[3][0].startswith("For the rest of the voyage — UNSAFE: it breaks this rule: Keep")
    # A tenth of 2,000 litres, and of a tank 100 cm deep.
    assert [row[10] for row in page[7:9]] == ["200 litres", "110 cm ullage"]
    assert {row[9] for row in page[7:15]} == {"none"}


def test_the_room_is_in_the_crews_units_and_can_be_loaded(in_feet):
    vessel = in_feet.vessel
    working = in_feet.workings["Normal"]
    loadings = [loading(vessel, {"Deck": deck / 20, "Tier 1": "1 pot"}) for deck in range(1, 180)]
    rooms = working.rooms(loadings)
    one, room = next(pair for pair in zip(loadings, rooms, strict=True) if pair[1]["Tier 1"] < 0.6)
    book = in_feet.calculator.fill(in_feet.typed(one))
    assert book.column("item_room_masses") == approx([x / IMPERIAL.tonnes for x in room.values()])
    said = {row[0]: row[9] for row in book.rows("Loading")[7:15]}
    pots = int(room["Tier 1"] / 0.1)
    assert pots > 0 and said["Tier 1"] == f"+{pots} pots" and said["Tier 2"] == "none"
    assert said["Deck"] == f"+{int(100 * room['Deck'] / IMPERIAL.tonnes) / 100:g} LT"
    assert said["Fuel stbd"] == said["Ballast"] == "may be filled"
    for more, verdict in ((pots, "SAFE"), (pots + 1, "CAUTION")):
        typed = in_feet.typed(one) | {("item_counts", 5): str(1 + more)}
        assert book.fill(typed)["voyage_verdict"].startswith(verdict)


def test_the_chart_is_the_limit_at_the_same_trim(metric):
    """Each point is held against a loading that is brought to its displacement and that trim."""
    working = metric.workings["Normal"]
    one = loading(metric.vessel, {"Deck": {"amount": 2, "lcg": 3.5}, "Tier 1": "10 pots"})
    book = metric.calculator.fill(metric.typed(one))
    (now,) = working.results([one])
    chart = book.rows("Chart")
    points = [row[:3] for row in chart[2:20]]
    assert approx([now.displacement, now.kg_safe, now.kg_safe + 0.03]) in points
    assert chart[1][4:6] == approx([now.displacement, now.kg_with_list])
    assert chart[2][4:6] == approx([book["arrival_sum_mass"], book["arrival_kg_with_list"]])
    deeper = [point for point in points if point[0] > now.displacement + 1][::3]
    assert len(deeper) > 2
    for mass, safe, _ in deeper:
        extra = [UnlistedWeight("", mass - now.displacement, (x / 20, 0, 1)) for x in range(200)]
        tried = working.results([replace(one, unlisted=(weight,)) for weight in extra])
        nearest = min(tried, key=lambda found: abs((found.trim or 9) - now.trim))
        assert safe == approx(nearest.kg_safe, abs=0.003)


def test_it_states_the_rules_of_the_mode_chosen(metric):
    always = {"Keep her upright: no more than 1° of list", english().plain("workbook.stowage")}
    for mode, working in metric.workings.items():
        stated = metric.calculator.fill({("loading_mode", 0): mode}).column("rules_in_force")
        stated = {rule for line in stated for rule in line.split("  ·  ") if rule}
        sheet = working.sheet
        rules = {restriction_text(english(), one, sheet.items) for one in sheet.restrictions}
        assert stated == rules | always
        assert ("Tier 2: no more than 0.4 t" in stated) == (mode == "Winter")


def saved(book, typed, path):
    """`book` is openpyxl's, and is left as it was."""
    cells = {}
    for name, line in typed:
        found = named(book, name)
        cells[name, line] = found[line] if isinstance(found, list) else found
    before = {key: (cell.value, cell.data_type) for key, cell in cells.items()}
    for key, cell in cells.items():
        cell.value = typed[key]
    book.save(path)
    for key, cell in cells.items():
        cell.value, cell.data_type = before[key]
    return path


@pytest.fixture(scope="module")
def opened(in_feet):
    return load_workbook(in_feet.path)


@needs_office
def test_libreoffice_and_check_agree_with_the_sheet(in_feet, opened, tmp_path):
    vessel = in_feet.vessel
    edges = {edge[0]: edge for edge in EDGES}
    loadings = [
        *either_side(in_feet, *edges["tolerance"]),
        either_side(in_feet, *edges["list"])[0],
        either_side(in_feet, *edges["too_heavy"])[1],
    ]
    typed = [*map(in_feet.typed, loadings), {("unlisted_masses", 0): "1", ("item_counts", 5): "½"}]
    paths = [saved(opened, one, tmp_path / f"{n}.xlsx") for n, one in enumerate(typed)]
    *paths, faulty = convert(paths, "xlsx", tmp_path)
    for one, path in zip(loadings, paths, strict=True):
        book = Calculator(path)
        in_feet.hold_against_working(book, one)
        working = in_feet.workings[one.mode]
        rooms = [room / IMPERIAL.tonnes for room in working.rooms([one])[0].values()]
        assert book.column("item_room_masses") == approx(rooms)
    for one, path in list(zip(loadings, paths, strict=True))[1:]:
        read = read_loading(path, vessel)
        assert (read.mode, read.in_fresh_water) == (one.mode, one.in_fresh_water)
        assert read.masses == approx(one.masses)
        found, expected = in_feet.workings[one.mode].results([read, one])
        assert found.cause == expected.cause
        for figure in ("kg", "lcg", "side_moment"):
            assert getattr(found, figure) == approx(getattr(expected, figure))
    book = Calculator(faulty)
    assert book["verdict"].startswith("NO VERDICT")
    assert list(filter(None, book.column("amount_faults"))) == ["Not a number", "Incomplete"]


@needs_office
def test_it_prints_on_one_page(metric, tmp_path):
    (page,) = PdfReader(convert([metric.path], "pdf", tmp_path)[0]).pages
    assert "NO VERDICT YET" in page.extract_text()


def test_a_script_for_the_first_release_still_gives_a_weight(metric, tmp_path):
    """The cells that it leaves alone must stay blank when openpyxl saves them."""
    path = filled(metric.path, tmp_path / "script.xlsx", {"Tier 1": 0.7, "Hold": 3})
    book = Calculator(path)
    book.model.evaluate()
    assert book["verdict"].startswith("SAFE") and book["total_displacement"] == approx(28.86)
    assert read_loading(path, metric.vessel).masses == approx(
        {"Tier 1": 0.7, "Hold": 3, "Crew": 0.16}
    )
    assert book["sum_moment"] - book["sum_slack"] == approx(book["solid_kg"] * 28.86)
    rows = book.column("table_displacement")[int(book["table_row"]) - 1 :]
    assert rows[0] + book["table_share"] * (rows[1] - rows[0]) == approx(28.86)
    assert not [row for row in book.rows("Working") if str(row[1])[:1] == "#"]


def test_only_the_yellow_cells_are_unlocked_and_each_figure_is_validated(in_feet, opened):
    page = opened.active
    cells = [cell for row in page.iter_rows() for cell in row if not isinstance(cell, MergedCell)]
    unlocked = {cell.coordinate for cell in cells if not cell.protection.locked}
    assert unlocked == {one.coordinate for one in cells if one.fill.fgColor.rgb.endswith("FFF6BF")}
    # The mode and the water, 8 amounts, 2 counts, one centre, and three spare lines.
    assert len(unlocked) == 2 + 8 + 2 + 3 + 3 * 5
    assert {page[place].number_format for place in unlocked} == {"@"}
    validated = {str(rule.sqref) for rule in page.data_validations.dataValidation}
    assert unlocked - validated == {cell.coordinate for cell in named(opened, "unlisted_names")}
    assert all(sheet.protection.sheet for sheet in opened)
    assert [sheet for sheet in opened if sheet.sheet_state == "visible"] == [page]
    assert len(page._charts) == 1


def test_a_viewer_that_does_not_calculate_shows_no_verdict(metric):
    rows = list(load_workbook(metric.path, data_only=True, read_only=True).active.values)
    assert "does not calculate" in rows[1][0] and not any(rows[2]) and not any(rows[3])


# None is volatile, and Excel has each of them on phones and the web.
PORTABLE = """ABS AND ATAN CHOOSE DEGREES FIND IF IFERROR INDEX INT ISERROR ISLOGICAL ISNUMBER
    ISTEXT LEFT LEN MATCH MAX MEDIAN MID MIN N NOT OR ROUND ROW SUBSTITUTE SUM SUMPRODUCT TRIM
    VALUE"""


def test_its_formulas_run_everywhere(opened):
    cells = (cell for page in opened for row in page.iter_rows() for cell in row)
    rules = [rule.formula1 for rule in opened.active.data_validations.dataValidation]
    assert max(map(len, rules)) <= 255, "Excel's limit for a rule"
    formulas = [cell.value for cell in cells if cell.data_type == "f"]
    assert max(map(len, formulas)) <= 8192, "Excel's limit for a formula"
    every = "\n".join([*formulas, *rules])
    assert set(re.findall(r"([\w.]+)\(", every)) <= set(PORTABLE.split())
    assert not re.search(r"\):|:[A-Z]+\(", every), "a range that is worked out"


def test_a_formula_too_long_for_one_cell_is_split(tmp_path):
    book = Workbook()
    book.active["A1"] = 2
    compiler = Compiler(book, "1")
    two = compiler.read("Sheet!A1")
    terms = [two * count - (count - two) for count in range(1, 901)]
    cells = [compiler.cell(formula) for formula in (total(terms), greatest(*terms))]
    formulas = [formula for _, formula in book[STEPS].values]
    assert max(map(len, formulas)) <= 8192 and max(one.count(",") for one in formulas) < 255
    book.save(tmp_path / "long.xlsx")
    model = Calculator(tmp_path / "long.xlsx").model
    model.evaluate()
    found = [model.get_cell_value(2, int(cell.partition("!B")[2]), 2) for cell in cells]
    assert found == [900 * 901 / 2 + 2 * 900, 902]


def amount(item, value, name="item_amounts"):
    items = ("Fuel port", "Fuel stbd", "Ballast", "Hold", "Deck", "Tier 1", "Tier 2", "Crew")
    return {(name, items.index(item)): value}


def spare(*values):
    keys = ("names", "masses", "lcg", "tcg", "kg")
    return {(f"unlisted_{key}", 1): one for key, one in zip(keys, values, strict=True) if one}


# What is typed; and the tonnes that it adds to the crew's least, or what the Check column says.
AMOUNTS = [
    (amount("Deck", "1"), 1.0),
    (amount("Deck", " 0,5 "), 0.5),
    (amount("Deck", ".5"), 0.5),
    (amount("Deck", "1,250"), 1.25),
    (amount("Deck", 1.25), 1.25),
    (amount("Deck", 0.4321), 0.4321),
    (amount("Crew", 0.2), 0.04),
    (amount("Tier 1", 1), 1.0),
    (amount("Tier 1", "7", "item_counts"), 0.7),
    (amount("Tier 1", 1, "item_counts"), 0.1),
    (amount("Fuel port", "0.125"), 0.125 * 0.00085),
    (amount("Fuel stbd", "20"), 1.7),
    (amount("Fuel stbd", "95"), 1.7 / 4),
    (amount("Ballast", "12,500"), 0.25),
    (spare("=Winch", "0,4", "3", "-0.2", "2.500"), 0.4),
    (amount("Deck", "100%"), "Omit the %"),
    (amount("Ballast", "50 %"), "Omit the %"),
    (amount("Deck", Pasted(1)), "A %? Type it again"),
    (amount("Deck", Pasted(0.85)), "A %? Type it again"),
    (amount("Ballast", Pasted(0.5)), "A %? Type it again"),
    (amount("Fuel port", "1.500"), "Thousands?"),
    (amount("Fuel port", "1,500"), "Thousands?"),
    (amount("Fuel port", "1.500,5"), "Not a number"),
    (amount("Fuel port", "1 500"), "Not a number"),
    *((amount("Deck", text), "Not a number") for text in ("1/2", "1e0", "2 t", ",", "#N/A", " ")),
    (amount("Deck", True), "Not a number"),
    (amount("Deck", "-1"), "Negative"),
    (amount("Deck", "10,01"), "Too much"),
    (amount("Fuel stbd", "121"), "Too much"),
    (amount("Fuel stbd", "0"), "Too much"),
    (amount("Tier 1", "11", "item_counts"), "Too much"),
    (amount("Tier 1", "0.7") | amount("Tier 1", "7", "item_counts"), "Weight OR count"),
    ({("placed_tcg", 0): "1"}, "Incomplete"),
    (amount("Deck", "1") | {("placed_tcg", 0): "port"}, "Not a number"),
    (spare("Winch", "0.4", "3", None, "2.5"), "Incomplete"),
    (spare(None, "0.4", "3", "0", "2.5"), "Incomplete"),
    (spare("Winch", None, None, None, None), "Incomplete"),
    (spare("Winch", "1.500", "3", "0", "2.5"), "Thousands?"),
    (spare("Winch", "0.4", "3", "0", "-2.5"), "Negative"),
    (spare(" deck", "0.4", "3", "0", "2.5"), "Listed above"),
]


def test_what_is_typed_is_read_as_check_reads_it_or_gives_no_verdict(metric):
    vessel = metric.vessel
    blank = read_contents(metric.path)

    def read(typed):
        cells = {blank.places(name)[line]: value for (name, line), value in typed.items()}
        formats = {at: "0%" if isinstance(one, Pasted) else "@" for at, one in cells.items()}
        contents = replace(blank, cells=blank.cells | cells, formats=formats)
        return make_loading("", typed_entries(contents, METRIC), vessel.items, METRIC)

    for typed, expected in AMOUNTS:
        book = metric.calculator.fill(typed)
        said = [row[11] for row in book.rows("Loading")[7:23] if row[11] and row[11] != "Check"]
        if isinstance(expected, str):
            assert book["verdict"].startswith("NO VERDICT") and said == [expected], typed
            with pytest.raises(booklet.InputError, match=r"cell [A-I]\d"):
                read(typed)
        else:
            assert not book["verdict"].startswith("NO VERDICT") and not said, typed
            assert book["total_displacement"] == approx(25.16 + expected, abs=1e-9)
            (found,) = metric.workings["Normal"].results([read(typed)])
            assert found.displacement == approx(25.16 + expected, abs=1e-9)


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({}, "type the amounts"),
        (amount("Hold", "3") | {("loading_mode", 0): "Summer"}, "choose her mode"),
        (amount("Hold", "3") | {("loading_water", 0): "Brackish"}, "choose the water"),
    ],
)
def test_no_verdict_until_it_is_filled_in(metric, typed, said):
    book = metric.calculator.fill(typed)
    assert book["verdict"].startswith(f"NO VERDICT YET: {said}")
    assert book["voyage_verdict"] == book["verdict"]
    assert not any(row[9] for row in book.rows("Loading")[7:15])


@pytest.mark.parametrize("locale", ["en", "de"])
def test_a_percentage_typed_where_the_text_format_is_ignored(metric, locale):
    """IronCalc stores 100% as 1 whatever the cell's format."""
    book = Calculator(metric.path, locale)

    def verdict_for(keys):
        book.model.set_user_input(*book.places("item_amounts")[4], keys)
        book.model.evaluate()
        return book["verdict"].split(":")[0]

    assert verdict_for("9") == "UNSAFE"
    assert {verdict_for(f"{percent}%") for percent in (90, 100)} == {"NO VERDICT"}
    assert [verdict_for(keys) for keys in ("'1", "'1,5", "'1.5")] == ["SAFE"] * 3


def test_the_rules_for_typing_take_either_decimal_mark(opened, tmp_path):
    """Each rule is put in a cell of its own, beside what it is to judge."""
    rules = {str(rule.sqref): rule for rule in opened.active.data_validations.dataValidation}
    ballast, _, deck = (rules[cell.coordinate] for cell in named(opened, "item_amounts")[2:5])
    side = rules[named(opened, "unlisted_tcg")[0].coordinate]
    cases = [(deck, text, True) for text in ("0", "1", "2.5", "2,5", "9.8", 2.5)]
    cases += [(deck, text, False) for text in ("100%", "10,5", "-1", "half")]
    cases += [(ballast, "0", True), (ballast, "62,5", True), (ballast, "0.5", False)]
    cases += [(side, "-1,5", True), (side, "port", False)]
    book = Workbook()
    for row, (rule, text, _) in enumerate(cases, start=1):
        formula = rule.formula1.replace(str(rule.sqref), f"A{row}")
        book.active.append([text, f"=IFERROR({formula},FALSE)"])
    book.save(tmp_path / "rules.xlsx")
    judged = Calculator(tmp_path / "rules.xlsx")
    judged.model.evaluate()
    assert [row[1] for row in judged.rows("Sheet")[: len(cases)]] == [one[2] for one in cases]
