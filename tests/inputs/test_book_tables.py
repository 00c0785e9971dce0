"""A vessel that has only the tables of an existing book.

Most of these tabulate a box 20 × 4 × 8 m from its closed forms. From 2.4 m of draught to 5.6 m it
is wall-sided to 50°.
"""

import csv
import json

import numpy as np
import pytest
from numpy import cos, radians, sin, tan
from openpyxl import Workbook
from pypdf import PdfReader
from pytest import approx

import booklet
from booklet.inputs.tables.slips import find_slips
from booklet.statics.table_errors import at_face_value
from tests.making import make_vessel, real, run, space, tank, write_vessel

DRAUGHTS, HEELS = np.arange(2.4, 4.01, 0.2), np.arange(5, 51, 5)


def upright(draught, trim=0.0):
    """Displacement, KB, BM and LCB."""
    kb = draught / 2 + trim**2 / 24 / draught
    return 82 * draught, kb, 4 / 3 / draught, 10 - trim * 20 / 12 / draught


def kn(draught, heels, trim=0.0):
    _, kb, bm, _ = upright(draught, trim)
    return sin(radians(heels)) * (kb + bm * (1 + tan(radians(heels)) ** 2 / 2))


def text(header, rows):
    return "\n".join([header, *(",".join(f"{value:.6f}" for value in row) for row in rows)]) + "\n"


def hydrostatics(trim=0.0, header="draught,displacement,km,lcb,mct"):
    rows = [(d, *upright(d, trim)) for d in DRAUGHTS]
    rows = [(d, mass, kb + bm, lcb, 82 * 400 / 12 / 2000) for d, mass, kb, bm, lcb in rows]
    return text(header, [row[: header.count(",") + 1] for row in rows])


def cross_curves(trim=0.0, label="{}", kg=0.0):
    header = ",".join(["displacement", *map(label.format, HEELS)])
    return text(
        header, [(82 * d, *(kn(d, HEELS, trim) - kg * sin(radians(HEELS)))) for d in DRAUGHTS]
    )


def write_book(folder, files=None, hull=None, **sections):
    folder.mkdir(exist_ok=True)
    for name, content in (
        {"h.csv": hydrostatics(), "kn.csv": cross_curves()} | (files or {})
    ).items():
        (folder / name).write_text(content, encoding="utf-8")
    sections = {
        "vessel": {"length_bp": 20.0, "max_draught": 3.5},
        "lightship": {"mass": 200.0, "lcg": 10.0, "kg": 1.2},
        "hull": {"file": None, "hydrostatics": "h.csv", "cross_curves": "kn.csv"} | (hull or {}),
    } | sections
    return write_vessel(folder, **sections)


def book(*args, **sections):
    return booklet.load(write_book(*args, **sections))


def best_limits(vessel):
    """Without the allowance for what the tables cannot show: test_coarse_tables.py has that."""
    return booklet.limits(at_face_value(vessel))


def area_0_30_limit(draught, trim=0.0):
    _, kb, bm, _ = upright(draught, trim)
    c = cos(radians(30))
    return kb + bm - (0.055 - bm / 2 * (1 / c + c - 2)) / (1 - c)


AT_3_1 = {"displacements": [82 * 3.1]}


def test_it_interpolates_between_rows_and_heels(tmp_path):
    vessel = book(tmp_path, limits=AT_3_1)
    (row,) = booklet.hydrostatics(vessel, [3.1])
    assert (row.displacement, row.km) == approx((82 * 3.1, 1.55 + 4 / 9.3), abs=1e-5)
    found = booklet.cross_curves(vessel, [82 * 3.1], [-12, 12, 33]).kn[0]
    assert found == approx(kn(3.1, np.array([-12, 12, 33])), abs=1e-4)
    assert best_limits(vessel)[0].kg_limit == approx(area_0_30_limit(3.1), abs=1e-4)
    assert vessel.notes == ()


@pytest.mark.parametrize(
    ("files", "hull"),
    [
        ({"h.csv": hydrostatics(header="Draft (m),disp_t,KMt,LCB [m],MTC (t-m/cm)")}, {}),
        ({"h.csv": "Table 4, level trim\n\n" + hydrostatics(header="T,Δ(tonne),TKM (m)")}, {}),
        ({"h.csv": hydrostatics().replace(",", ";").replace(".", ",")}, {}),
        ({"h.csv": hydrostatics(header="DRAFT,DISPL.,KM t").replace("\n", "\nm,t,m\n", 1)}, {}),
        ({"kn.csv": cross_curves(label="{}°")}, {}),
        ({"kn.csv": cross_curves(label="KN {} deg").replace(",", "\t")}, {}),
        ({"kn.csv": cross_curves(label="kn_{}").replace("displacement", "")}, {}),
        ({"kn.csv": cross_curves(label="GZ{}", kg=1.5)}, {"assumed_kg": 1.5}),
        (
            {
                "kn.csv": text(
                    ",".join(["heel", *map(str, 82 * DRAUGHTS)]),
                    [(h, *kn(DRAUGHTS, h)) for h in HEELS],
                )
            },
            {},
        ),
        (
            {
                "kn.csv": text(
                    ",".join(["draft", *map(str, HEELS)]),
                    [(d, *kn(d, HEELS)) for d in DRAUGHTS[::-1]],
                )
            },
            {},
        ),
    ],
    ids=range(10),
)
def test_the_usual_ways_of_writing_them(tmp_path, files, hull):
    (row,) = best_limits(book(tmp_path, files, hull, limits=AT_3_1))
    assert row.kg_limit == approx(area_0_30_limit(3.1), abs=1e-4)


def test_flooding_angles_cut_the_curve(tmp_path):
    files = {"f.csv": "displacement,Flood. ang. vent,DF angle (deg)\n190,60,42\n330,50,28\n"}
    limits = {"displacements": [260, 320]}
    rows = best_limits(book(tmp_path, files, {"flooding_angles": "f.csv"}, limits=limits))
    _, kb, bm, _ = upright(260 / 82)
    a, b = cos(radians([30, 35]))
    expected = kb + bm - (0.03 - bm / 2 * (1 / b + b - 1 / a - a)) / (a - b)
    assert rows[0].by_criterion["imo-general/area_30_40"] == approx(expected, abs=1e-3)
    assert rows[-1].kg_limit is None


@pytest.mark.parametrize(
    ("heading", "per_cm"),
    [
        ("MTC (t-m)", 1),
        ("MCT (t.m/m)", 0.01),
        ("MCT [kg m/cm]", 0.001),
        ("MT1 (ft-LT/in)", 0.3048 * 1.016047 / 2.54),
    ],
)
def test_the_unit_of_a_moment_to_trim(tmp_path, heading, per_cm):
    vessel = book(tmp_path, {"h.csv": hydrostatics().replace("mct", heading)})
    assert booklet.hydrostatics(vessel, [3.0])[0].mct == approx(82 / 60 * per_cm, rel=1e-5)


def test_several_trims_take_the_lowest_limit(tmp_path):
    trims = (-1.0, 0.0, 1.0, 2.0)
    files = {f"h{t}.csv": hydrostatics(t) for t in trims} | {
        f"k{t}.csv": cross_curves(t) for t in trims
    }
    hull = {
        "hydrostatics": [{"file": f"h{t}.csv", "trim": t} for t in trims],
        "cross_curves": [{"file": f"k{t}.csv", "trim": t} for t in trims],
    }
    vessel = book(tmp_path, files, hull, limits=AT_3_1 | {"trims": [0.5, 2.0]})
    assert best_limits(vessel)[0].kg_limit == approx(area_0_30_limit(3.1, 0.5), abs=2e-4)
    lcg = upright(3.1, 1.5)[3]
    assert booklet.gz(vessel, displacement=82 * 3.1, kg=1, lcg=lcg, heels=[0]).trim == approx(
        [1.5], abs=1e-3
    )


def workbook(path, sheets):
    made = Workbook()
    made.remove(made.active)
    for name, content in sheets.items():
        page = made.create_sheet(name)
        header, *rows = (line.split(",") for line in content.split())
        for row in [header, *([float(cell) for cell in row] for row in rows)]:
            page.append(row)
    made.save(path)


def test_a_workbook_with_a_sheet_for_each_trim(tmp_path):
    workbook(
        tmp_path / "h.xlsx",
        {"1.00": hydrostatics(1), "-1.00": hydrostatics(-1), "0.00": hydrostatics()},
    )
    vessel = book(tmp_path, hull={"hydrostatics": "h.xlsx"})
    assert booklet.hydrostatics(vessel, [3.0], trim=1)[0].lcb == approx(
        upright(3.0, 1)[3], abs=1e-5
    )


def test_trims_counted_by_the_head_are_caught(tmp_path):
    workbook(tmp_path / "h.xlsx", {"1.00": hydrostatics(-1), "0.00": hydrostatics()})
    with pytest.raises(booklet.InputError, match='trim_positive = "head"'):
        book(tmp_path, hull={"hydrostatics": "h.xlsx"})
    vessel = book(tmp_path, hull={"hydrostatics": "h.xlsx", "trim_positive": "head"})
    assert booklet.hydrostatics(vessel, [3.0], trim=-1)[0].lcb > 10


@pytest.mark.parametrize(("hull", "expected"), [({"lcb_from": "midships aft"}, 9.5), ({}, np.nan)])
def test_an_lcb_from_amidships_is_never_guessed(tmp_path, hull, expected):
    rows = [(d, 82 * d, 2.2, 0.5) for d in DRAUGHTS]
    vessel = book(tmp_path, {"h.csv": text("draught,displacement,km,lcb", rows)}, hull)
    assert booklet.hydrostatics(vessel, [3.0])[0].lcb == approx(expected, nan_ok=True)
    assert any("lcb_from" in note for note in vessel.notes) == (not hull)


def test_one_trims_tables_hold_for_half_a_per_cent_of_the_length(tmp_path):

    vessel = book(tmp_path, spaces=[space("Aft", 50, 5, 1.0)])
    mct = 82 * 400 / 12 / 2000
    inside, outside = booklet.check(vessel, [{"Aft": 0.9 * 2 * mct}, {"Aft": 1.1 * 2 * mct}])
    assert (inside.sheet.verdict, inside.full.floating.trim) == ("SAFE", approx(0.09, abs=1e-4))
    assert (outside.sheet.reason, outside.full.passes) == ("trim", False)


def test_liquids_move_in_a_vessel_of_tables(tmp_path):
    vessel = book(tmp_path, tanks=[tank(x=(9, 11))])
    floating = booklet.check(vessel, [{"Fuel": "50%"}])[0].full.floating
    kg, correction, angle = (240 + 0.5) / 202, 4 / 3 / 202, radians(20)
    exact = kn(202 / 82, 20) - sin(angle) * (kg + correction * (1 + tan(angle) ** 2 / 2))
    assert floating.gz[20] == approx(exact, abs=1e-4)


def test_the_papers_say_what_is_assumed(tmp_path):
    files = {"h.csv": hydrostatics(header="draught,displacement,km")}
    path = write_book(
        tmp_path,
        files,
        spaces=[space("Hold", 150, 10, 1)],
        vessel={"length_bp": 20.0, "max_draught": 4.5},
    )
    result = run("build", path, "-o", tmp_path / "out")
    assert result.exit_code == 0
    assert "short of the load line" in result.stderr
    pages = PdfReader(tmp_path / "out" / "wheelhouse.pdf").pages
    table, notice, _ = (" ".join(page.extract_text().split()) for page in pages)
    assert "ASSUMES" in table
    assert "4.00 m" in notice
    assert "0.10 m by the head and 0.10 m by the stern. Her tables are assumed" in table
    assert json.loads((tmp_path / "out" / "results.json").read_text())["limits"][-1][
        "draught"
    ] == approx(4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["hydrostatics", "--draughts", "4.1"], "never extrapolated"),
        (["hydrostatics", "--draughts", "3", "--trim", "0.2"], "outside her tables"),
        (["cross-curves", "--displacements", "190"], "never extrapolated"),
        (["cross-curves", "--heels", "55"], "end at 50°"),
        (["gz", "--displacement", "250", "--kg", "1", "--lcg", "9"], "her trim is"),
    ],
)
def test_it_never_extrapolates(tmp_path, arguments, message):
    result = run(arguments[0], write_book(tmp_path), *arguments[1:])
    assert result.exit_code == 2
    assert message in result.stderr


@pytest.mark.parametrize(
    ("files", "sections", "message"),
    [
        ({"kn.csv": cross_curves(label="GZ {}", kg=1.5)}, {}, "assumed_kg"),
        ({"kn.csv": "GZ for KG 0.3 m\n" + cross_curves(kg=0.3)}, {}, "assumed_kg"),
        ({"kn.csv": cross_curves(label="KN {}")}, {"hull": {"assumed_kg": 0.3}}, "Remove that key"),
        ({"kn.csv": cross_curves().replace("displacement", "Displaced volume (m3)")}, {}, "layout"),
        ({"h.csv": "Trim = 1.0 m by the stern\n" + hydrostatics(1)}, {}, "trim = 1"),
        ({"h.csv": hydrostatics().replace("mct", "MCT (t.m/deg)")}, {}, "unclear"),
        ({"kn.csv": cross_curves(kg=1.5)}, {}, "assumed_kg = 1.5"),
        ({"kn.csv": "displacement,10,20,30\n200,.3,.6,.9\n300,.3,.6,.9"}, {}, "40°"),
        ({"kn.csv": "a,b\n1,2\n"}, {}, "layout is"),
        ({"h.csv": hydrostatics(header="draught,displacement,kg")}, {}, "no column for KM"),
        (
            {"h.csv": hydrostatics().replace("246.000000", "264.000000")},
            {},
            "line 5: its displacement",
        ),
        ({"h.csv": hydrostatics().replace("246.000000", "inf")}, {}, "line 5"),
        ({"h.csv": hydrostatics() + "3.0,246,2.5,10,1"}, {}, "repeats line 5"),
        ({"h.csv": hydrostatics(header="draught,displacement (kg),km")}, {}, "units in the header"),
        ({}, {"openings": [{"name": "Vent", "at": [5, 1, 6]}]}, "flooding_angles"),
    ],
    ids=range(15),
)
def test_an_unusable_table_is_refused(tmp_path, files, sections, message):
    with pytest.raises(booklet.InputError, match=message):
        book(tmp_path, files, **sections)


def test_a_typing_slip_is_pointed_out(tmp_path):
    right = f"{kn(3.2, 30):.6f}"
    (note,) = book(
        tmp_path, {"kn.csv": cross_curves().replace(right, f"{kn(3.2, 30) + 0.09:.6f}")}
    ).notes
    assert "kn.csv, line 6" in note
    assert "typing slip" in note


@pytest.mark.parametrize("seed", range(20))
def test_slips_are_found_and_bends_are_not(seed):
    random = np.random.default_rng(seed)
    along = np.cumsum(random.uniform(0.8, 1.2, 14))
    values = np.round(
        3
        + 0.1 * along
        + 4 / (along + 3)
        - 0.15 * np.maximum(along - random.uniform(4, 10), 0) * (seed % 2),
        3,
    )
    assert find_slips(along, values) == []
    row = int(random.integers(2, 12))
    values[row] += random.choice([-0.9, 0.9])
    assert [found for found, _ in find_slips(along, values)] == [row]


def carrier(folder, hull, **sections):
    particulars, light = (
        {"length_bp": 110.04, "max_draught": 7.5},
        {"mass": 4000, "lcg": 55.5, "kg": 8},
    )
    return make_vessel(
        folder, hull={"file": None} | hull, vessel=particulars, lightship=light, **sections
    )


def test_a_real_books_limiting_kg(tmp_path):
    with real("booklet-tables/expected-limiting-kg.csv").open() as file:
        expected = {float(row["disp_t"]): float(row["limit_kg_m"]) for row in csv.DictReader(file)}
    wanted = [mass for mass in expected if 4000 <= mass <= 10250]
    hull = {
        key: str(real(f"booklet-tables/{name}.csv"))
        for key, name in (("hydrostatics", "hydrostatics"), ("cross_curves", "kn"))
    }
    vessel = carrier(tmp_path, hull, limits={"displacements": wanted})
    found = {row.displacement: row.kg_limit for row in best_limits(vessel)}
    assert [found[mass] for mass in wanted] == approx(
        [expected[mass] for mass in wanted], abs=0.010
    )
    # On the safe side of KN every 10°, they lose less than the 1% that IACS UR L5 allows a KG.
    drawn = {row.displacement: row.kg_limit for row in booklet.limits(vessel)}
    assert all(0.99 * expected[mass] < drawn[mass] <= found[mass] for mass in wanted)
    (row,) = booklet.hydrostatics(vessel, [5.0])
    assert (row.displacement, row.km) == approx((6182, 8.22))
    assert booklet.cross_curves(vessel, [6487], [30]).kn.item() == approx(4.461)


@pytest.mark.parametrize("trim", [-0.5, 1.5])
def test_a_real_books_limiting_kg_by_trim(tmp_path, trim):
    folder = real("booklet-by-trim")
    with (folder / "expected-limiting-kg-by-trim.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if float(row["trim"]) == trim]
    expected = {float(row["displacement"]): float(row["limit_kg"]) for row in rows}
    wanted = list(range(4000, 10001, 1000))
    hull = {
        "hydrostatics": str(folder / "hydrostatics-by-trim.csv"),
        "cross_curves": str(folder / "kn-by-trim.csv"),
    }
    vessel = carrier(tmp_path, hull, limits={"displacements": wanted, "trims": [trim]})
    found = {row.displacement: row.kg_limit for row in best_limits(vessel)}
    assert [found[mass] for mass in wanted] == approx(
        [expected[mass] for mass in wanted], abs=0.006
    )


def test_all_but_one_of_a_real_books_limits_are_met_to_6_mm(tmp_path):
    """The book prints millimetres. The one is set by the angle of greatest GZ."""
    folder = real("booklet-by-trim")
    with (folder / "expected-limiting-kg-by-trim.csv").open() as file:
        rows = [tuple(map(float, row.values())) for row in csv.DictReader(file)]
    expected = {(trim, mass): kg for trim, mass, kg in rows if mass in range(4000, 10001, 1000)}
    hull = {
        "hydrostatics": str(folder / "hydrostatics-by-trim.csv"),
        "cross_curves": str(folder / "kn-by-trim.csv"),
    }
    found = {}
    for trim in {trim for trim, _ in expected}:
        limits = {"displacements": list(range(4000, 10001, 1000)), "trims": [trim]}
        vessel = carrier(tmp_path, hull, limits=limits)
        found |= {(trim, row.displacement): row.kg_limit for row in best_limits(vessel)}
    off = [key for key, kg in expected.items() if abs(round(1000 * (found[key] - kg))) > 6]
    assert len(expected) == 42 and len(off) <= 1


def test_a_real_workbook_with_copied_sheets(tmp_path):
    hull = {"hydrostatics": str(real("awkward/hydrostatics tables.xlsx"))}
    with pytest.raises(
        booklet.InputError, match=r'"-0.50" and sheet "2.00".*"0.00" and sheet "0.50"'
    ):
        carrier(tmp_path, hull)
    (row,) = booklet.hydrostatics(carrier(tmp_path, hull | {"sheet": "0.00"}), [5.0])
    assert (row.displacement, row.km) == approx((6182, 8.22))


def test_a_real_table_with_repeated_rows(tmp_path):
    hull = {"file": None, "hydrostatics": str(real("awkward/Hydrostatic Data.csv"))}
    particulars = {"length_bp": 217.0, "max_draught": 13.02}
    vessel = make_vessel(tmp_path, hull=hull, vessel=particulars)
    assert len(vessel.hull.hydrostatics[0].displacements) == 1201
    assert any("23 rows are repeated" in note and "15 of them" in note for note in vessel.notes)
    deep, middle = booklet.hydrostatics(vessel, [13.02, 10.0])
    assert (deep.displacement, deep.km, deep.lcf) == approx((77195, 13.31, 108.5 - 0.45))
    assert middle.displacement == approx(58156, rel=1e-3)
    hull["cross_curves"] = str(real("awkward/KN Curves.csv"))
    with pytest.raises(booklet.InputError, match="layout is:\ndisplacement,10,20"):
        make_vessel(tmp_path, hull=hull, vessel=particulars)
