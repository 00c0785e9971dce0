"""The deadweight scale, the page on trim, and the lessons, against closed forms for a box."""

import io
from dataclasses import replace
from math import atan, cos, degrees, radians, sin, tan

import numpy as np
import pytest
from pypdf import PdfReader
from reportlab.lib.units import mm

from booklet.documents.book.context import Book
from booklet.documents.book.deadweight import deadweight_pages
from booklet.documents.book.lessons import lessons_page
from booklet.documents.book.trim import trim_page
from booklet.documents.typesetting.contents import Heading
from booklet.documents.typesetting.pages import frame_size, render
from booklet.documents.typesetting.style import style
from booklet.documents.words.wording import english
from booklet.loading.full import full_checks
from booklet.model.loading import Loading
from booklet.pencil.printed import Zones
from booklet.pipeline.checking import working_of
from booklet.pipeline.printed_methods import printed_of
from booklet.results.convert import in_units
from booklet.results.deadweight import deadweight_scale
from booklet.teaching.examples import find_mishap
from tests.drawing import sheets_result
from tests.making import box, make_vessel, space, tank

# The box is 10 × 4 × 3 m, and displaces 41 t for each metre of draught.
PER_METRE, LIGHTSHIP, DEEPEST, FOOT, LONG_TON = 41.0, 50.0, 2.0, 0.3048, 1.0160469088
LONG_NAME = "<b>Fuel & oil</b> " + "very " * 15 + "long"


def computed(folder, **sections):
    usual = {
        "shape": box(z=(0, 3)),
        "vessel": {"max_draught": DEEPEST},
        "lightship": {"mass": LIGHTSHIP, "kg": 1.1},
    }
    return sheets_result(make_vessel(folder, **usual | sections))


def printed(result, page):
    """The text of a chapter, which must fill no more than one page."""
    style()
    units = result.vessel.printed_units
    book = Book(in_units(result, units), english(units), *frame_size(result.vessel, 16 * mm))
    story = page(book)
    story[0] = Heading(story[0].title, 0)
    (only,) = PdfReader(io.BytesIO(render(story, result.vessel, book.words, "", 16 * mm))).pages
    return " ".join(only.extract_text().split())


@pytest.fixture(scope="module")
def barge(tmp_path_factory):
    return computed(
        tmp_path_factory.mktemp("barge"),
        tanks=[tank("Wide", (4, 6), (-1.5, 1.5), (0, 1.5)), tank("Narrow", (6, 7), (-0.5, 0.5))],
        spaces=[space("Hold", 20.0, kg=1.0), space("Deck", 15.0, lcg=4.0, kg=3.5)],
        openings=[{"name": "Vent", "at": [5, 1, 3]}],
        limits={"trims": [-0.2, 0.3], "trim_bands": [[-0.1, 0.1]]},
    )


def test_the_scales_are_those_of_a_box(barge):
    scale = barge.deadweight
    assert scale.draughts[[0, -1]] == pytest.approx([LIGHTSHIP / PER_METRE, DEEPEST])
    assert scale.deadweights == pytest.approx(PER_METRE * scale.draughts - LIGHTSHIP, abs=1e-6)
    assert scale.fresh_deadweights == pytest.approx(40 * scale.draughts - LIGHTSHIP, abs=1e-6)
    assert scale.depth == pytest.approx(3)
    assert scale.example.fresh_draught == pytest.approx(1.025 * scale.example.draught)


def test_a_dip_inside_a_step_sets_its_moment(barge):
    moments = {50: 20.0, 69.9: 49.85, 70: 29.0, 70.1: 50.15, 82: 68.0}
    rows = tuple(
        replace(barge.paper.rows[0], over=50, up_to=mass, zones={"moment": Zones(moment, moment)})
        for mass, moment in moments.items()
    )
    for step in deadweight_scale(barge.vessel, replace(barge.paper, rows=rows), 3.0).steps:
        dips = step.over < 70 / PER_METRE < step.up_to
        least = 70 * 1.2 - 55 if dips else 1.5 * PER_METRE * step.over - 55
        assert least - 0.1 - 1e-6 <= step.moment <= least + 1e-6


def test_the_scale_is_as_the_marks_read(tmp_path):
    """The marks read from 0.3 m and 0.1 m under the baseline, so their mean is 0.2 m deeper."""
    result = computed(tmp_path, papers={"mark_corrections": [-0.3, -0.1]})
    scale = result.deadweight
    assert scale.deadweights == pytest.approx(PER_METRE * (scale.draughts - 0.2) - LIGHTSHIP)
    assert scale.depth - scale.draughts[-1] == pytest.approx(3 - DEEPEST)
    assert "MAXIMUM DRAUGHT 2.20 m" in printed(result, lambda book: deadweight_pages(book)[0])


def test_the_levers_are_wall_sided(tmp_path):
    # At half her depth, neither her deck nor her bilge reaches the water before 36.9°.
    lessons = computed(tmp_path, vessel={"max_draught": 1.5}).lessons
    heel, bm = radians(30), 4**2 / 12 / 1.5
    for lever in lessons.levers:
        gz = sin(heel) * (0.75 + bm - lever.kg + bm / 2 * tan(heel) ** 2)
        assert lever.gz == pytest.approx(gz, abs=1e-4)
        assert lever.section.centre[0] - lever.gravity[0] == pytest.approx(gz, abs=1e-4)
        assert lever.section.waterline == pytest.approx(1.5 * cos(heel), abs=1e-4)
    assert lessons.levers[0].gz > 0 > lessons.levers[1].gz
    assert lessons.deck_edge.section.heel == pytest.approx(degrees(atan(0.75)), abs=0.01)
    assert lessons.flooding is None
    assert lessons.slack_tank is None


def test_the_worst_tank_and_its_cost(barge):
    slack = barge.lessons.slack_tank
    assert (slack.name, slack.percent) == ("Wide", 50)
    assert slack.free_surface_correction == pytest.approx(2 * 3**3 / 12 / (LIGHTSHIP + 4.5))
    assert "raising G by 8.3 cm" in printed(barge, lessons_page)


def test_the_deck_edge_and_the_opening_are_drawn_at_the_water(barge):
    deck, flooding = barge.lessons.deck_edge, barge.lessons.flooding
    assert deck.section.heel == pytest.approx(degrees(atan(1 / 2)), abs=0.01)
    # The dry part is a triangle of 4 m², with 3 m of the deck for one side.
    assert flooding.section.heel == pytest.approx(degrees(atan(8 / 9)), abs=0.01)
    assert flooding.opening == "Vent"
    for one in (deck, flooding):
        assert one.at[1] == pytest.approx(one.section.waterline, abs=2e-3)


def test_the_exercises(barge):
    safe, failing = barge.exercises
    assert (safe.pencil.verdict, failing.pencil.verdict) == ("SAFE", "UNSAFE")
    assert full_checks(barge.vessel, [safe.loading])[0].passes
    text = printed(barge, lessons_page)
    for exercise in barge.exercises:
        hold, deck, wide = (line.amount for line in exercise.pencil.lines)
        assert wide % 5 == hold % 1 == deck % 1 == 0
        mass = LIGHTSHIP + 0.09 * wide + exercise.loading.mass("Narrow") + hold + deck
        marks = exercise.pencil.marks
        assert (marks.aft + marks.forward) / 2 == pytest.approx(mass / PER_METRE, abs=0.006)
        assert f"A is {exercise.pencil.now.total.mass:.1f} t" in text


def test_the_cure_stows_deck_load_below_and_lands_none(barge):
    sheet = printed_of(barge.vessel, working_of(barge.vessel, lambda _: None))
    with_room_below = Loading("", {"Wide": 0.9, "Narrow": 0.1, "Hold": 0.0, "Deck": 0.0})
    mishap = find_mishap([with_room_below], sheet)
    failing = mishap.failing
    cured = mishap.cured
    assert [one.reason for one in sheet.fill_in([failing, cured])] == ["too_high", "within"]
    assert cured.mass("Deck") < failing.mass("Deck")
    assert sum(cured.masses.values()) == pytest.approx(sum(failing.masses.values()))
    assert cured.mass("Wide") == failing.mass("Wide")


def test_the_page_on_trim_gives_the_stated_range(barge):
    assert "between 0.20 m by the head and 0.30 m by the stern" in printed(barge, trim_page)
    assert trim_page(Book(replace(barge, knows_trim=False), english(), 500, 700)) == []


def test_feet_and_letter_paper_with_many_long_names(tmp_path):
    tanks = [
        tank(f"{LONG_NAME} {n}", (n / 4, n / 4 + 0.2), (-0.5, 0.5), (0, 0.5)) for n in range(12)
    ]
    result = computed(
        tmp_path,
        tanks=tanks,
        spaces=[space("Hold", 35.0, kg=1.0), space("Deck", 25.0, kg=3.5)],
        openings=[{"name": LONG_NAME, "at": [5, 1, 3]}],
        papers={"units": "imperial", "page": "Letter"},
    )
    scale = result.deadweight
    tonnes = PER_METRE * scale.draughts * FOOT - LIGHTSHIP
    assert scale.deadweights == pytest.approx(tonnes / LONG_TON, abs=0.01)
    shown = in_units(result, result.vessel.printed_units).lessons.slack_tank
    assert np.hypot(*np.ptp(shown.frozen_surface, axis=0)) == pytest.approx(1 / FOOT, abs=1e-3)
    assert shown.around.waterline == pytest.approx(DEEPEST * cos(radians(20)) / FOOT, abs=0.01)
    assert "MAXIMUM DRAUGHT 6.56 ft" in printed(result, lambda book: deadweight_pages(book)[0])
    assert "<b>Fuel & oil</b>" in printed(result, lessons_page)
    assert "every trim between the solid lines" in printed(result, trim_page)


def test_nothing_to_load_in_fresh_water(tmp_path):
    result = computed(tmp_path, vessel={"max_draught": DEEPEST, "water_density": 1.0})
    assert result.deadweight.fresh_deadweights is None
    assert "salt water," not in printed(result, lambda book: deadweight_pages(book)[0])
    assert "Trim = aft mark" in printed(result, trim_page)
    text = printed(result, lessons_page)
    assert "no tanks" in text
    assert "no other loading" in text
