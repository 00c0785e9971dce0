"""The inclining test, the band that follows from it, and modifications."""

import json

import numpy as np
import pytest
from openpyxl import Workbook
from pypdf import PdfReader
from pytest import approx
from scipy.optimize import brentq

import booklet
from tests.making import box, make_vessel, run, space, tank, write_vessel
from tests.simulated_inclining import SHARES, simulated, vessel_of, written

KINDS = ["round", "chine"]


@pytest.fixture(scope="module", params=KINDS)
def prism(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    vessel = vessel_of(folder, request.param)
    return request.param, lambda keys: booklet.incline(vessel, written(folder, keys))


def test_a_perfect_test_gives_the_truth_where_the_classical_method_may_not(prism):
    kind, incline = prism
    keys, mass, kg = simulated(kind)
    found = incline(keys)
    assert (found.mass, found.lcg, found.tcg, found.kg) == approx((mass, 8, 0, kg), abs=2e-4)
    assert (found.rejected, found.warnings) == ((), ())
    assert (
        abs(found.classical_kg - kg) > 0.1
        if kind == "chine"
        else abs(found.classical_kg - kg) < 0.005
    )


def test_the_interval_holds_the_truth_as_often_as_it_should(prism):
    kind, incline = prism
    random, held, lost = np.random.default_rng(6), [], 0
    for _ in range(200):
        keys, mass, kg = simulated(kind, random)
        found = incline(keys)
        held.append(
            [
                abs(found.kg - kg) <= found.kg_uncertainty,
                abs(found.mass - mass) <= found.mass_uncertainty,
            ]
        )
        lost += bool(found.rejected)
    for share in np.mean(held, axis=0):
        assert 0.93 <= share <= 0.98
    assert lost <= 4


def test_a_reading_that_is_thirty_per_cent_out_is_rejected(prism):
    kind, incline = prism
    random = np.random.default_rng(7)
    for shift in np.tile(np.flatnonzero(SHARES), 3).tolist():
        keys, _, kg = simulated(kind, random)
        keys["shifts"][shift]["deflections"][random.integers(2)] *= random.choice([0.7, 1.3])
        found = incline(keys)
        assert found.rejected == (shift + 1,)
        assert abs(found.kg - kg) < 2 * found.kg_uncertainty


def test_two_bad_readings_do_not_hide_each_other(prism):
    keys, _, _ = simulated(prism[0], np.random.default_rng(8))
    for shift in (0, 2):
        keys["shifts"][shift]["deflections"][0] *= 1.3
    assert prism[1](keys).rejected == (1, 3)


def heel_of(moment, gm=0.5, bm=4 / 3, mass=41.0):
    """The tangent, for a wall-sided box."""
    return brentq(lambda slope: slope * (gm + bm * slope**2 / 2) - moment / mass, -1, 1)


def box_test(gm=0.5, bm=4 / 3, mass=41.0, **keys):
    """The 10 × 4 m box at 1 m, with a KM of 1.8333 m."""
    shifts = [
        {
            "moment": moment,
            "deflections": [length * heel_of(moment, gm, bm, mass) for length in (3, 2.8)],
        }
        for moment in (1.2 * SHARES).tolist()
    ]
    return {
        "draught_aft": 1.0,
        "draught_forward": 1.0,
        "pendulums": [3.0, 2.8],
        "shifts": shifts,
    } | keys


@pytest.fixture
def on_box(tmp_path):
    def incline(keys, **sections):
        return booklet.incline(make_vessel(tmp_path, **sections), written(tmp_path, keys))

    return incline


def test_trim_and_density(on_box):
    """At 0.4 m of trim, B is 1/3 m aft and 1/150 m higher."""
    cosine, kb = np.cos(np.arctan(0.04)), 0.5 + 1 / 150
    keys = box_test(mass=40.0, draught_aft=1.2, draught_forward=0.8, water_density=1.0)
    found = on_box(keys)
    assert found.mass == approx(40)
    assert found.kg == approx(kb + 4 / 3 - 0.5 * cosine, abs=2e-3)
    assert found.lcg == approx(5 - 1 / 3 + 0.04 * (found.kg - kb), abs=1e-4)


def test_freeboards_stand_for_draughts(on_box):
    stations = [{"x": x, "port": 0.79 + 0.04 * x, "starboard": 0.81 + 0.04 * x} for x in (0, 3, 9)]
    stations[1] |= {"deck": 2.5, "port": 1.42, "starboard": 1.42}
    as_inclined = on_box(
        box_test(draught_aft=None, draught_forward=None, freeboards=stations)
    ).as_inclined
    assert (as_inclined.draught_aft, as_inclined.draught_forward) == approx((1.2, 0.8))


def test_slack_tanks_additions_deductions_and_relocations(on_box):
    surfaces = 4 / 3 + 0.5
    keys = box_test(
        bm=4 / 3 - 4 / 3 / 41,
        tanks={"Fuel": "50%"},
        deductions=[
            {"name": "Drum", "mass": 1, "lcg": 8, "kg": 2.2, "tcg": 1, "free_surface_moment": 0.5}
        ],
        additions=[{"name": "Raft", "mass": 0.5, "lcg": 2, "kg": 3}],
        relocations=[{"name": "Anchor", "mass": 0.4, "lcg": 5, "kg": 2, "to_lcg": 9, "to_kg": 2.5}],
    )
    found, kg = on_box(keys, tanks=[tank()]), 11 / 6 - 0.5 - surfaces / 41
    assert (found.as_inclined.kg, found.as_inclined.gm) == approx((kg, 0.5), abs=1e-5)
    moments = 205 - 10 - 8 + 1 + 1.6, -1, 41 * kg - 0.5 - 2.2 + 1.5 + 0.2
    assert (found.mass, found.lcg, found.tcg, found.kg) == approx(
        (38.5, *np.divide(moments, 38.5)), abs=1e-5
    )


def test_an_initial_list_gives_her_tcg(on_box):
    keys, start = box_test(), heel_of(0.15)
    for shift in keys["shifts"]:
        angle = np.arctan(heel_of(shift["moment"] + 0.15)) - np.arctan(start)
        shift["deflections"] = [length * np.tan(angle) for length in (3, 2.8)]
    found = on_box(keys | {"initial_list": float(np.degrees(np.arctan(start)))})
    assert (found.tcg, found.kg) == approx((-0.15 / 41, 4 / 3), abs=1e-5)


@pytest.mark.parametrize("name", ["readings.csv", "readings.xlsx"])
def test_a_table_of_weights_distances_and_three_kinds_of_instrument(on_box, tmp_path, name):
    rows = [
        ["Shift", "Weight (kg)", "Distance (m)", "Pendulum (mm)", "U-tube (cm)", "Inclinometer"]
    ]
    for number, (step, moment) in enumerate(
        zip(np.diff(np.r_[0, SHARES]), 1.2 * SHARES, strict=True)
    ):
        slope = heel_of(moment)
        readings = 3000 * slope, 380 * slope, np.degrees(np.arctan(slope))
        rows.append([number + 1, 200, *(round(float(one), 5) for one in (6 * step, *readings))])
    (tmp_path / "readings.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
    book = Workbook()
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "readings.xlsx")
    found = on_box(
        box_test(shifts=None, readings=name, pendulums=[3.0], u_tubes=[3.8], inclinometers=1)
    )
    assert (found.kg, found.rejected, found.warnings) == (approx(4 / 3, abs=1e-5), (), ())


def test_numbered_columns_in_any_order_with_a_row_of_units(on_box, tmp_path):
    rows = [f"{2800 * heel_of(m)};{m};{3000 * heel_of(m)}".replace(".", ",") for m in 1.2 * SHARES]
    (tmp_path / "r.csv").write_text("\n".join(["Pendulum 2;Moment;Pendulum 1", "mm;t m;mm", *rows]))
    found = on_box(box_test(shifts=None, readings="r.csv"))
    assert (found.kg, found.warnings) == (approx(4 / 3, abs=1e-5), ())


@pytest.mark.parametrize("with_cross_curves", [False, True])
def test_from_tables_alone(on_box, tmp_path, with_cross_curves):
    draughts, heels = np.arange(0.7, 1.31, 0.05), np.radians([5, 10, 20, 40])
    rows = [f"{d},{41 * d},{d / 2 + 4 / 3 / d},{d / 2},5,4.5,0.34167" for d in draughts]
    (tmp_path / "h.csv").write_text("\n".join(["draught,displacement,km,kb,lcb,lcf,mct", *rows]))
    kn = [np.sin(heels) * (d / 2 + 4 / 3 / d * (1 + np.tan(heels) ** 2 / 2)) for d in draughts]
    rows = [",".join(map(str, [41 * d, *row])) for d, row in zip(draughts, kn, strict=True)]
    (tmp_path / "kn.csv").write_text("\n".join(["displacement,5,10,20,40", *rows]))
    hull = {
        "file": None,
        "hydrostatics": "h.csv",
        "cross_curves": "kn.csv" if with_cross_curves else None,
    }
    assert on_box(box_test(), hull=hull).kg == approx(4 / 3, abs=2e-4)
    # Her tables are told that she turns 0.5 m aft of amidships, which puts her 1 cm deeper there.
    trimmed = on_box(box_test(draught_aft=1.1, draught_forward=0.9), hull=hull)
    assert (trimmed.mass, trimmed.lcg) == approx((41.41, 5 - 20 * 0.34167 / 41.41))
    assert any("outside her tables" in warning for warning in trimmed.warnings)


def test_the_budget_of_a_box(on_box):
    budget = {one.source: one for one in on_box(box_test()).budget}
    # Two marks at ±0.01 m give the mean draught to ±0.0071 m. A deeper box has a KM lower by 5/6
    # of that, and a GM lower by half of it.
    assert budget["draughts"].mass == approx(41 * 0.01 / 2**0.5, rel=1e-3)
    assert budget["draughts"].kg == approx((5 / 6 - 0.5) * 0.01 / 2**0.5, rel=0.05)
    assert budget["weights"].kg == approx(0.005 * 0.5, rel=0.01)
    assert (budget["density"].mass, budget["hull"].mass) == approx((0.08, 0.082))
    doubled = on_box(box_test(uncertainty={"weights": 0.01})).budget
    assert next(one.kg for one in doubled if one.source == "weights") == approx(0.005, rel=0.01)


def scaled(moments=1.0, first=1.0, last_zero=0.0):
    keys = box_test()
    for shift in keys["shifts"]:
        shift["moment"] *= moments
        slope = heel_of(shift["moment"])
        shift["deflections"] = [3 * slope * first, 2.8 * slope]
    keys["shifts"][-1]["deflections"] = [last_zero] * 2
    return keys


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (scaled(0.25), "too little"),
        (scaled(1.4), "too much"),
        (scaled(0.8), "instrument 2 is short"),
        (scaled(last_zero=0.008), "The zero drifts"),
        (scaled(first=1.04), "instruments disagree by 4.0%"),
        (box_test(shifts=box_test()["shifts"][:6]), "Only 6 shifts"),
        (box_test(initial_list=0.8), "list of 0.8°"),
        (
            box_test(draughts=[{"x": 5, "port": 1.06, "starboard": 1.06}]),
            "off the straight waterline",
        ),
    ],
)
def test_warnings(on_box, keys, words):
    assert words in " ".join(on_box(keys).warnings)


def changed_shifts(change):
    return box_test(shifts=[shift | change(shift) for shift in box_test()["shifts"]])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (box_test(pendulums=None), "nothing measures her heel"),
        (box_test(pendulums=[3.0]), "shift 1: it has 2 deflections"),
        (box_test(shifts=box_test()["shifts"][:2]), "at least 3 shifts"),
        (box_test(draught_aft=None), "her trim is not known"),
        (box_test(draught_aft=-3, draught_forward=-3), "clear of the water"),
        (box_test(draught_aft=3, draught_forward=3), "deck"),
        (box_test(water_density=1025), "Check its units"),
        (box_test(tanks={"Fule": 1}), 'no tank or space "Fule"'),
        (box_test(readings="none.csv"), "not both"),
        (box_test(deductions=[{"name": "A", "mass": 2000, "lcg": 5, "kg": 1}]), "weigh more"),
        (changed_shifts(lambda s: {"moment": -s["moment"]}), "positive to starboard"),
        (
            changed_shifts(lambda s: {"deflections": [1000 * x for x in s["deflections"]]}),
            "over 15°",
        ),
        (
            changed_shifts(lambda s: {"moment": abs(s["moment"]) + s["moment"] / 3}),
            "not lie on a line",
        ),
    ],
)
def test_unusable_tests(tmp_path, keys, message):
    result = run("incline", write_vessel(tmp_path), written(tmp_path, keys))
    assert result.exit_code == 2
    assert message in result.stderr


FROM_TEST = {"mass": None, "lcg": None, "kg": None, "inclining": "inclining.toml"}


def test_the_band_is_the_root_sum_of_its_parts_and_an_estimate_widens_it(tmp_path):
    common = {"limits": {"displacements": [25.0, 40.0]}, "spaces": [space(capacity=16)]}
    measured = {"kg_uncertainty": 0.02, "mass_uncertainty": 0.5}
    margins = {"growth": 0.01, "heights": 0.2}
    rows = booklet.limits(make_vessel(tmp_path, **common, lightship=measured, margins=margins))
    assert rows[0].tolerance == approx(np.linalg.norm([0.02, 0.01, 0.01]) + 0.01)
    assert rows[-1].tolerance == approx(np.linalg.norm([0.0125, 0.00625, 0.075, 0.01]) + 0.00625)
    assert rows[-1].kg_safe == approx(rows[-1].kg_limit - rows[-1].tolerance)
    estimated = booklet.limits(make_vessel(tmp_path, **common))
    assert estimated[0].tolerance == approx(np.linalg.norm([0.05, 0.025, 0.01]))


def test_modifications_move_the_lightship_and_widen_its_interval(tmp_path):
    changes = [
        {"name": "Crane", "mass": 2.0, "lcg": 3, "kg": 4, "tcg": 1},
        {"name": "Old winch", "mass": -1.0, "lcg": 8, "kg": 2.3, "uncertainty": 0},
    ]
    measured = {"kg_uncertainty": 0.02, "mass_uncertainty": 1e-5}
    light = make_vessel(tmp_path, lightship=measured, modifications=changes).lightship
    kg = 30.7 / 26
    assert (light.mass, light.lcg, light.tcg, light.kg) == approx((26, 123 / 26, 2 / 26, kg))
    assert light.mass_uncertainty == approx(0.2)
    assert light.kg_uncertainty == approx(np.linalg.norm([0.5, 0.2 * (4 - kg), 0.2, 0.1]) / 26)


def text_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def test_a_booklet_from_an_inclining_file(tmp_path):
    keys = box_test(
        place="<b>Quay", deductions=[{"name": "Cargo", "mass": 12, "lcg": 5, "kg": 2.1}]
    )
    keys["shifts"][1]["deflections"][0] *= 1.3
    written(tmp_path, keys)
    changes = [{"name": "New <mast>", "mass": 1.0, "lcg": 5, "kg": 3, "date": "2027-02-01"}]
    path = write_vessel(tmp_path, box(z=(0, 3)), lightship=FROM_TEST, modifications=changes)
    found = json.loads(run("incline", path, tmp_path / "inclining.toml", "--json").stdout)
    assert (found["mass"], found["kg"], found["rejected"]) == (
        approx(29),
        approx(1.0161, abs=1e-4),
        [2],
    )
    assert run("build", path, "-o", tmp_path).exit_code == 0
    assert json.loads((tmp_path / "results.json").read_text())["vessel"]["lightship"][
        "mass"
    ] == approx(30)
    whole = " ".join(text_of(tmp_path / "booklet.pdf"))
    for words in ("Rejected: 2.", "<b>Quay", "2027-02-01 New <mast>", "should be inclined again"):
        assert words in whole
    assert "PROVISIONAL" not in whole


@pytest.mark.parametrize(
    ("sections", "message"),
    [
        ({"lightship": {"inclining": "inclining.toml"}}, "the inclining test gives kg"),
        ({"lightship": {"kg": None}}, '"kg" is missing'),
        ({"lightship": FROM_TEST}, "inclining.toml"),
        ({"margins": {"tolerance": 0.03, "growth": 0.01}}, "derived tolerance"),
        (
            {"modifications": [{"name": "A", "mass": -30, "lcg": 5, "kg": 1}]},
            "more than she weighs",
        ),
    ],
)
def test_unusable_lightships(tmp_path, sections, message):
    result = run("limits", write_vessel(tmp_path, **sections))
    assert result.exit_code == 2
    assert message in result.stderr
