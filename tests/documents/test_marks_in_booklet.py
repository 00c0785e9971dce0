"""The booklet gives the master each figure as the marks and the sounding pipes read."""

import re
from types import SimpleNamespace

import pytest

from booklet.basics.arrays import floats
from booklet.basics.units import IMPERIAL
from booklet.documents.book.context import Book
from booklet.documents.book.tank_tables import tank_tables
from booklet.documents.words.wording import english
from booklet.model.tank import tank_table
from booklet.results.convert import in_units
from tests.drawing import booklet_text
from tests.making import make_vessel, space, tank


@pytest.fixture(scope="module")
def text(tmp_path_factory):
    folder = tmp_path_factory.mktemp("marks")
    vessel = make_vessel(
        folder,
        lightship={"mass": 24.6, "kg": 0.8},
        marks={"aft": {"x": 1, "zero": -0.3}, "forward": {"x": 7, "zero": 0.1}},
        tanks=[tank(reading="ullage", pipe={"x": 4.1, "y": 0, "foot": 0.1, "top": 2})],
        spaces=[space(capacity=15.0, kg=1.0, kg_empty=0.2)],
        operation={"trim": [-0.2, 0.3]},
        conditions=[{"name": "Level", "load": {"Fuel": "150 cm", "Deck": 6.2}}],
    )
    return booklet_text(vessel)


@pytest.mark.parametrize(
    "words",
    [
        # The box floats level, at 0.6 m when empty and at 0.8 m in its one condition.
        "should read 0.90 m aft and 0.50 m forward",
        "Aft 1.10 m, forward 0.70 m",
        "Aft mark 1.100 Forward mark 0.700 Trim by the marks 0.400 Draught amidships 0.800",
        # The marks show 0.6 of the trim, and 0.4 m more.
        "between 0.28 m by the stern and 0.58 m by the stern",
        # At the load line the mean is 1 + 0.1 at level trim, for the master as in the particulars.
        "as the average of the two marks 1.10 m",
        "must not be over 1.10 m",
        # The pipe is 0.9 m aft of the tank's middle, and the marks are 6 m apart.
        "add 15.0 cm",
        "A dry pipe can hide 0.40 t",
        "Ullage (cm)",
        # The load's centre is at 0.2 + 0.8 × 6.2 / 15, and each arm has its moment.
        "6.20 5.000 31.0 0.000 0.0 0.531 3.3",
        "Least freeboard 1.200 Freeboard amidships 1.200 Bow height 1.200",
    ],
)
def test_the_booklet_says(text, words):
    assert words in text


def test_a_draught_has_one_displacement_throughout(text):
    """The box displaces 41 t for each metre of draught, wherever the booklet pairs the two."""
    particulars = re.findall(
        r"(?:and displacement|and deck load) (\d\.\d{3}) m, (\d+\.\d+) t", text
    )
    hydrostatics = re.findall(
        r" (\d\.\d{3}) (\d\d\.\d\d) 5\.000 0\.\d{3} \d\.\d{3} \d+\.\d\d ", text
    )
    limits = re.findall(r" (\d\d\.\d\d) (\d\.\d{3})(?: \d\.\d{3}){6} −?\d\.\d\d ", text)
    assert len(particulars) == 2 and len(hydrostatics) > 5 and len(limits) > 2
    pairs = [*particulars, *hydrostatics, *(pair[::-1] for pair in limits)]
    for draught, displacement in pairs:
        assert float(displacement) == pytest.approx(41 * float(draught), abs=0.026)
    assert {displacement for draught, displacement in pairs if draught == "1.000"} == {"41.00"}
    assert "Maximum draught amidships 1.00 m" in text


def test_a_pipe_is_described_in_the_papers_units(tmp_path):
    pipe = {"x": 4.572, "y": 0, "foot": 0.3048, "top": 1.524}
    vessel = make_vessel(tmp_path, tanks=[tank(pipe=pipe)], papers={"units": "imperial"})
    shown = SimpleNamespace(
        vessel=in_units(vessel, IMPERIAL),
        tank_tables={"Fuel": tank_table(*vessel.tanks, floats(50))},
        liquid_moments=(),
    )
    (block,) = tank_tables(Book(shown, english(IMPERIAL), 500, 700))
    said = " ".join(part.text for part in block._content if hasattr(part, "text"))
    # 4 m² × 0.3048 m of water is 1.2 long tons, and 12 in × 0.428 m / 10 m is 0.5 in.
    for words in (
        "15.00 ft forward",
        "foot 1.00 ft and its top 5.00 ft",
        "1.20 LT",
        "subtract 0.5 in",
    ):
        assert words in said
