"""What is questioned, what is drawn, and open boats."""

import json

import numpy as np
import pytest
from pypdf import PdfReader
from pytest import approx

import booklet
from tests.drawing import booklet_text
from tests.making import box, make_vessel, prism, run, tank, write_vessel

VENT = [{"name": "Vent", "at": [5, 1, 2.5]}]


def test_a_sound_vessel_raises_no_question_and_is_drawn(tmp_path):
    path = write_vessel(tmp_path, openings=VENT, tanks=[tank()])
    found = json.loads(run("inspect", path, "-o", tmp_path / "a.pdf", "--json").stdout)
    assert (found["questions"], found["notes"]) == ([], [])
    assert [found["dimensions"][key] for key in ("length_overall", "breadth", "depth")] == approx(
        [10, 4, 2]
    )
    text = PdfReader(tmp_path / "a.pdf").pages[0].extract_text()
    assert all(words in text for words in ("From the side", "From above", "Body plan", "Fuel"))


@pytest.mark.parametrize(
    ("sections", "words", "blocks"),
    [
        ({"vessel": {"length_bp": 11.0}}, "Are both right?", False),
        ({"openings": [{"name": "Vent", "at": [5, 1, 0.8]}]}, "under water", False),
        ({"openings": None}, "never floods", False),
        ({"shape": prism([(-2, 0), (2, 0), (0, 2)], 0, 10)}, "upside down", False),
        ({"lightship": {"kg": 3.0}}, "cannot float upright", False),
        ({"lightship": {"lcg": 3.5}}, "Empty, she trims", False),
        ({"vessel": {"max_draught": 2.0}}, "no freeboard", False),
        ({"shape": box(x=(-5, 5))}, "Set origin", True),
        ({"shape": box(y=(1, 3))}, "one side of the centreline", True),
        ({"lightship": {"lcg": 5000}}, "far from the hull", True),
    ],
    ids=range(10),
)
def test_what_is_implausible_is_questioned(tmp_path, sections, words, blocks):
    path = write_vessel(tmp_path, **{"openings": VENT} | sections)
    questions = booklet.inspect(booklet.load(path)).questions
    assert [question.blocks_papers for question in questions if words in question.text] == [blocks]
    if blocks:
        assert run("build", path, "-o", tmp_path / "out").exit_code == 2


def test_repairs_are_listed_in_the_booklet(tmp_path):
    vessel = make_vessel(tmp_path, box(z=(0, 3))[1:, ::-1])
    text = booklet_text(vessel)
    assert vessel.notes
    assert all(note in text for note in vessel.notes)


@pytest.mark.parametrize("file", ["hull.stl", "hull.csv"])
def test_an_open_boat_floods_over_her_gunwale(tmp_path, file):
    open_box = box()[~(box()[..., 2] == 2).all(axis=1)]
    shape = open_box if file == "hull.stl" else "x,0,2\n0,2,2\n10,2,2"
    vessel = make_vessel(tmp_path, shape, file, hull={"decked": False})
    curve = booklet.gz(vessel, displacement=41, kg=1.0, heels=[0])
    assert curve.flooding_angle == approx(np.degrees(np.arctan(0.5)), abs=1e-4)
    assert "gunwale" in booklet.limits(vessel)[-1].reason


def test_a_loose_deck_never_makes_buoyancy_of_her_bulwarks(tmp_path):
    sides = box(z=(0, 3))[~(box(z=(0, 3))[..., 2] == 3).all(axis=1)]
    deck = box((0.002, 9.998), (-1.998, 1.998))
    deck = deck[(deck[..., 2] == 2).all(axis=1)]
    with pytest.raises(booklet.InputError, match="not joined to her sides"):
        make_vessel(tmp_path, np.concatenate([sides, deck]))


def test_a_station_listed_twice_running_is_refused(tmp_path):
    stations = [(0, 2), (6, 2), (6, 3), (10, 3)]
    text = "x,y,z\n" + "".join(f"{x},0,0\n{x},2,0\n{x},2,{top}\n" for x, top in stations)
    with pytest.raises(booklet.InputError, match=r"line 8.*a step in the deck"):
        make_vessel(tmp_path, text, "hull.csv")
