"""The page's words, and the verdict that follows them."""

import json
import re

import pytest

import booklet
from booklet.documents.words.load_table import case_text
from booklet.documents.words.wording import english
from booklet.load_table.following import permissions
from booklet.load_table.model import Case, Heading, Range
from booklet.model.loading import Loading, UnlistedWeight
from booklet.results.schemas.results_file import results_file
from tests.drawing import result_of, wheelhouse_pages
from tests.load_table.boxes import BOXES, box_vessel, with_table
from tests.making import run, space, tank

PERSONS = {"name": "persons", "mass": 0.08}
ORDINARY = {"Port": 0.5, "Starboard": 0.5, "Crew": 0.3, "Lower": 1.0}


@pytest.fixture(scope="module")
def worked(tmp_path_factory):
    tanks = [
        tank("Port", x=(4.5, 5.5), y=(1, 2), density=0.85),
        tank("Starboard", x=(4.5, 5.5), y=(-2, -1), density=0.85),
        tank("Well", x=(3, 7), y=(-0.9, 0.9), kind="cargo", slack=False),
    ]
    envelope = {"x": [3, 7], "y": [-1.5, 1.5], "kg": [3.1, 4.5]}
    spaces = [
        space("Lower", 2.0, kg=3.3, counted_in=BOXES),
        space("Upper", 8.0, kg=4.0, counted_in=BOXES),
        space("Truck", 0.8, kg=3.4, placed=envelope),
        space("Cabin", 0.48, kg=2.0, counted_in=PERSONS, kind="crew"),
        space("Crew", 0.4, kg=2.0, least=0.2),
    ]
    operation = {
        "list": 1.0,
        "pairs": [["Port", "Starboard"]],
        "deck_load": ["Lower", "Upper"],
        "totals": [{"items": ["Cabin"], "most": "4 persons"}],
    }
    papers = {"method": "instructions", "instructions": ["Stay <in> sight of land"]}
    folder = tmp_path_factory.mktemp("worked")
    sections = {"tanks": tanks, "spaces": spaces, "operation": operation, "papers": papers}
    return with_table(box_vessel(folder, **sections))


@pytest.mark.parametrize(
    ("masses", "others", "reason"),
    [
        ({}, {}, "within"),
        ({"Lower": 2.0, "Upper": 0.5}, {}, "within"),
        ({"Upper": 0.5}, {}, "order"),
        ({"Lower": 2.0, "Upper": 8.0}, {}, "too_much"),
        ({"Well": 3.0}, {}, "slack: Well"),
        ({"Port": 0.6, "Starboard": 0.45}, {}, "pair: Port, Starboard"),
        ({"Cabin": 0.4}, {}, "total: Cabin"),
        ({"Crew": 0.1}, {}, "least: Crew"),
        ({"Truck": 0.8}, {"centres": {"Truck": (5, 0.1, 3.4)}}, "within"),
        ({"Truck": 0.8}, {"centres": {"Truck": (5, 1.5, 3.4)}}, "list"),
        ({"Truck": 0.8}, {"centres": {"Truck": (5, 0, 4.6)}}, "placed: Truck"),
        ({}, {"centres": {"Lower": (5, 0.2, 3.3)}}, "placed: Lower"),
        ({}, {"unlisted": (UnlistedWeight("Anchor", 0.1, (5, 0, 1)),)}, "unlisted"),
    ],
)
def test_the_verdict_names_what_a_loading_breaks(worked, masses, others, reason):
    _, working, table = worked
    (permission,) = permissions(table, working, [Loading("", ORDINARY | masses, **others)])
    assert permission.reason == reason
    assert permission.verdict == ("SAFE" if reason == "within" else "UNSAFE")


def test_one_box_more_than_the_figure_is_refused(worked):
    _, working, table = worked
    most = permissions(table, working, [Loading("", ORDINARY)])[0].most
    assert most / 0.05 == pytest.approx(round(most / 0.05))
    loadings = [
        Loading("", ORDINARY | {"Lower": 2, "Upper": most - 2 + more}) for more in (0, 0.05)
    ]
    assert [one.verdict for one in permissions(table, working, loadings)] == ["SAFE", "UNSAFE"]


def test_the_page_states_every_restriction_in_nine_rules_and_large_figures(worked):
    result = result_of(worked[0])
    (page,) = wheelhouse_pages(result)
    sizes = {}

    def note(text, matrix, _, __, size):
        sizes[text.strip()] = max(sizes.get(text.strip(), 0), size * matrix[0])

    text = " ".join(page.extract_text(visitor_text=note).split())
    for words in (
        "no more than 1° of list",
        "never part full: Well",
        "Keep Port and Starboard level",
        "Lower, then Upper",
        "boxes: no more than 50 kg each",
        "Truck: its centre 3.00 to 7.00 m forward",
        "Cabin: no more than 4 persons",
        "Crew: at least 0.2 t",
        "no icing",
        "In fresh water",
        "Freeboard amidships",
        "IN HARBOUR",
        "AT SEA",
        "Stay <in> sight of land",
    ):
        assert words in text
    rules = text[text.index("KEEP THESE RULES") : text.index("IN HARBOUR")]
    assert re.findall(r" (\d+)\. ", rules) == list("123456789")
    results = json.loads(results_file(result))
    figures = [most for row in results["load_table"]["most"] for most in row if most]
    assert figures
    assert all(sizes[f"{most / 0.05:.0f}"] >= 10 for most in figures)
    assert results["audit"]["methods"]["instructions"]["safe"] > 5


def test_check_gives_the_verdict_and_says_whose_it_is(tmp_path):
    path = box_vessel(tmp_path).source
    (tmp_path / "trip.csv").write_text("item,amount\nFuel,50%\nDeck,11\n")
    assert (
        "UNSAFE by the load table (it allows only"
        in run("check", path, tmp_path / "trip.csv").output
    )
    (check,) = booklet.check(booklet.load(path), [{"Fuel": "50%", "Deck": 1}])
    assert check.load_table.verdict == "SAFE"
    assert 1 < check.load_table.most < 11


@pytest.mark.parametrize(
    ("reading", "depths", "kind", "shares", "expected"),
    [
        ("sounding", (1.0, 1.01), "fuel", (0, 0.65), "up to 65% (65 cm)"),
        ("sounding", (1.0, 1.01), "tanks", (0.5, 1), "half full or more (51 cm)"),
        ("ullage", (1.0, 1.01), "fuel", (0, 0.65), "up to 65% (ullage 36 cm)"),
        ("litres", (1.0, 1.0), "tanks", (0, 0.5), "half full or less (1000 litres)"),
        ("sounding", (1.0, 1.5), "fuel", (0, 0.65), "up to 65%"),
        ("sounding", (1.0, 1.0), "fuel", (0, 1), "up to 100%"),
        ("percent", (1.0, 1.0), "fuel", (0, 0.65), "up to 65%"),
    ],
)
def test_a_tanks_row_gives_the_reading_that_is_inside_its_range(
    tmp_path, reading, depths, kind, shares, expected
):
    tanks = [
        tank(name, y=y, z=(0, depth), reading=reading)
        for name, y, depth in zip("PS", [(0, 1), (-1, 0)], depths, strict=True)
    ]
    items = {item.name: item for item in box_vessel(tmp_path, tanks=tanks).items}
    case = Case(tuple(Range(name, *shares) for name in "PS"))
    assert case_text(english(), Heading(kind, ("P", "S"), (case,)), case, items) == expected
