"""The page gives the verdicts of `booklet check`, which reads what the page saves."""

import pytest
from pytest import approx

import booklet
from booklet.worksheet.working import Working
from tests.drawing import unaudited_result
from tests.making import box, make_vessel, space, tank
from tests.phone.agreement import compared, entered, loadings_for, write_page


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    """In feet and long tons, with each load read in a different way."""
    vessel = make_vessel(
        tmp_path_factory.mktemp("gauges"),
        box(x=(0, 33), y=(-5.5, 5.5), z=(0, 8)),
        vessel={"units": "imperial", "length_bp": 33.0, "max_draught": 4.5},
        lightship={"lcg": 16.5, "kg": 3.6},
        tanks=[
            tank("Fuel port", (16, 20), (2, 5), (0, 3), 0.85, reading="us gallons"),
            tank("Fuel stbd", (16, 20), (-5, -2), (0, 3), 0.85, reading="ullage"),
            tank("Water", (12, 15), (-2, 2), (0, 3), reading="sounding"),
            tank("Ballast", (21, 24), (-2, 2), (0, 3), slack=False),
        ],
        spaces=[
            space("Deck", 8, 16.5, 9, placed={"x": [10, 23], "y": [-2, 2], "kg": [8, 11]}),
            space("Pots", 2, 15, 10, counted_in={"name": "pots", "mass": 0.05}),
        ],
        operation={"pairs": [["Fuel port", "Fuel stbd"]]},
        margins={"tolerance": 0.1},
        modes=[
            {"name": "Winter", "sets": ["imo-fishing"], "totals": [{"items": "Deck", "most": 3}]}
        ],
    )
    return unaudited_result(vessel)


@pytest.fixture
def page(result, open_page, tmp_path):
    return open_page(write_page(result, tmp_path / "loading.html"))


def test_the_page_agrees_with_check_in_each_mode(result, page):
    for mode in range(2):
        differing, tally = compared(page, result, mode, 60)
        assert differing == []
        assert len(tally) == 8, f"Some kind of loading was not tried: {tally}"


def test_check_reads_a_loading_from_the_log(result, page, tmp_path):
    winter = result.by_mode[1]
    loadings = loadings_for(winter, 120, seed=0)
    loading = next(one for one in loadings if one.centres and one.unlisted and one.in_fresh_water)
    ((status, _),) = entered(page, winter.vessel, 1, [loading])
    page.fill("#unlisted-0-name", '=Net, "spare"')
    page.click("#log-now")
    page.reload()
    page.click("#tab-log")
    with page.expect_download() as download:
        page.get_by_role("button", name="Save").click()
    download.value.save_as(tmp_path / "saved.csv")

    (check,) = booklet.check(result.vessel, [tmp_path / "saved.csv"])
    (wanted,) = Working(winter.worksheet).results([loading])
    assert check.mode == "Winter" and status.startswith(check.sheet.verdict)
    for figure in ("displacement", "moment", "lcg", "side_moment", "draught"):
        assert getattr(check.sheet, figure) == approx(getattr(wanted, figure), abs=1e-6)
