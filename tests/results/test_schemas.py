"""The schemas for writing: they do not follow the model, and what they write can be read."""

import json
import subprocess
import sys
from dataclasses import dataclass, field, make_dataclass
from typing import get_args

import numpy as np
import pytest
from pydantic import BaseModel
from pytest import approx

import booklet
from booklet.cli import schemas
from booklet.inputs.stored import details, results
from booklet.inputs.stored.tables import attached_tables
from booklet.model.vessel import Opening
from booklet.results.schemas.encoding import to_json
from booklet.results.schemas.results_file import results_json
from booklet.results.schemas.vessel import opening_json
from booklet.review.carried import take_out
from tests.released.listing import ANY_NAME, blank_of


@pytest.fixture(scope="module")
def vessel(issued_without_hull):
    return booklet.load(issued_without_hull / "source")


@pytest.fixture(scope="module")
def carried(issued_without_hull):
    path = issued_without_hull / "papers" / "booklet.pdf"
    return take_out(path, path.read_bytes())


def test_the_manifest_is_read_as_written(vessel, carried):
    assert not carried.faults
    assert carried.manifest.fingerprint == carried.fingerprint == vessel.sources.fingerprint
    assert carried.withheld == ["hull.stl"]


def test_the_results_are_read_as_written(vessel, carried):
    read = carried.results()
    (loaded,) = read.conditions
    assert loaded.full.displacement == approx(vessel.lightship.mass + 3 + 1)  # on deck, and of fuel
    assert all(row.displacement == approx(41 * row.draught) for row in read.hydrostatics)
    (printed,) = (mode.printed for mode in carried.details())
    assert [(item.name, item.is_tank) for item in printed.items] == [
        ("Fuel", True),
        ("Deck", False),
    ]


def test_the_hull_tables_are_read_as_written(carried):
    tables, side_view = attached_tables("tables", carried.papers["hull-tables.json"])
    assert np.ptp(side_view, axis=0) == approx([10, 3])
    for table in tables.hydrostatics:
        assert table.columns["draught"] == approx(table.displacements / 41, abs=1e-4)


def unwritten(annotation, written, path=""):
    """The keys that a schema for reading asks for, and that the one for writing does not have."""
    while isinstance(written, list) or (isinstance(written, dict) and ANY_NAME in written):
        written = written[0] if isinstance(written, list) else written[ANY_NAME]
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, wanted in annotation.model_fields.items():
            key = wanted.validation_alias or name
            if key in written:
                yield from unwritten(wanted.annotation, written[key], f"{path}.{key}")
            else:
                yield f"{path}.{key}"
    for inner in get_args(annotation):
        yield from unwritten(inner, written, path)


@pytest.mark.parametrize("reader", [results.Results, details.ModeDetails])
def test_every_key_that_is_read_is_written_even_in_parts_that_are_seldom_there(reader):
    written = blank_of(results_json)
    # Only release 0.1 wrote anything in `by_trim`, and it had the form of `zones`.
    (band,) = written["printed"]["bands"]
    band["by_trim"] = [band["zones"]]
    written["other_modes"][0]["printed"] = written["printed"]
    assert not list(unwritten(reader, written))
    del written["conditions"][0]["full"]
    assert list(unwritten(reader, written)) == [".conditions.full"]


def test_a_tank_and_a_space_have_the_same_keys_as_lines(vessel, carried):
    shared = {"name", "capacity", "lcg", "tcg", "kg", "counted_in"}
    of_a_line = shared | {"gauge", "tank_moments", "side_moments", "slack_moments"}
    of_a_line |= {"kind", "least", "lengthwise_moments"}
    items = json.loads(to_json(schemas.inspect(booklet.inspect(vessel))))["items"]
    assert [set(item) for item in items] == [of_a_line, of_a_line]
    (deck,) = json.loads(carried.papers["results.json"])["vessel"]["spaces"]
    assert set(deck) >= shared | {"kind", "box", "catches_wind", "floor", "free_surface_moment"}


def test_a_new_field_is_not_written_and_a_renamed_one_is_an_error():
    @dataclass(frozen=True)
    class Larger(Opening):
        area: float = field(default=0.1, kw_only=True)

    written = opening_json(Larger("Vent", (5, 1, 3), True))
    closure = {"closure": "unprotected", "leads_to": None}
    assert written == {"name": "Vent", "at": (5, 1, 3), "both_sides": True} | closure
    renamed = make_dataclass("Renamed", ["name", "point", "both_sides"])
    with pytest.raises(AttributeError, match="'at'"):
        opening_json(renamed("Vent", (5, 1, 3), True))


def test_a_dataclass_cannot_be_written_without_a_schema():
    with pytest.raises(TypeError, match="Opening"):
        to_json({"opening": Opening("Vent", (5, 1, 3), True)})


def test_what_could_not_be_evaluated_is_null():
    document = {"kn": np.array([[1.5, np.nan]]), "gm": np.float64("inf"), "passes": np.True_}
    assert json.loads(to_json(document)) == {"kn": [[1.5, None]], "gm": None, "passes": True}


def test_the_schemas_load_no_calculation():
    code = "import sys, booklet.results.schemas.results_file; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
