"""The roll and heel tests, the lightship check and the blank forms."""

import json
import math
from contextlib import suppress
from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pytest
from pypdf import PdfReader
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.signal import lsim

import booklet
from booklet.basics.errors import InputError
from booklet.pipeline.limits_and_methods import limits_of
from booklet.trials.checks import checks_for
from booklet.trials.growth import growth_of
from booklet.trials.required_gm import required_gm
from booklet.trials.roll_signal import natural_period
from tests.drawing import booklet_text
from tests.making import ROOT, make_vessel, run, space, tank, write_vessel

FOOT, G = 0.3048, 9.81


def decay(times, period=7.0, damping=0.04, quadratic=0.0):
    """Degrees, after she is let go from 6°."""
    natural = 2 * np.pi / period

    def motion(_, state):
        heel, rate = state
        return rate, -(2 * damping * natural + quadratic * abs(rate)) * rate - natural**2 * heel

    return solve_ivp(motion, (0, times[-1]), (6, 0), t_eval=times, rtol=1e-7, atol=1e-9).y[0]


def seaway(random, seconds=900, period=7.0, damping=0.06):
    natural, times = 2 * np.pi / period, np.arange(0, seconds + 100, 0.25)
    system = [natural**2], [1, 2 * damping * natural, natural**2]
    heels = lsim(system, 5 * random.normal(size=len(times)), times)[1]
    return times[:-400], heels[400:]


def write_record(path, header, stamps, heels, line="{},{:.4f}"):
    lines = [line.format(*pair) for pair in zip(stamps, heels, strict=True)]
    path.write_text("\n".join([header, *lines]), encoding="utf-8")
    return path


def text_of(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


@pytest.mark.parametrize(
    ("gm", "period", "gyradius"),
    [(1.069, 4.9, 2.53), (0.57, 7.4, 2.78), (2.21, 2.5, 1.85), (2.5, 2.6, 2.05), (2.63, 5.2, 4.2)],
)
def test_satos_gyradii(plain_box, gm, period, gyradius):
    found = booklet.roll(plain_box, period=period, gm=gm)
    assert found.gyradius == pytest.approx(gyradius, abs=0.006)


@pytest.mark.parametrize(("feet", "period"), [(23.45, 15.0), (24.08, 15.4)])
def test_herds_periods(plain_box, feet, period):
    gm = booklet.roll(plain_box, period=period, gyradius=feet * FOOT).gm
    assert period * math.sqrt(gm / (3 * FOOT)) == pytest.approx(period, abs=0.01)


def test_the_codes_coefficient_and_its_scatter(plain_box):
    f = 2 * (0.373 + 0.023 * 4 / 0.8 - 0.043 * 0.1)
    found = booklet.roll(plain_box, seconds=[20, 20.5, 19.5], rolls=5, draught=0.8)
    assert found.period_uncertainty == pytest.approx(4.303 * 0.1 / math.sqrt(3), rel=1e-3)
    assert found.gm == pytest.approx((f * 4 / 4.0) ** 2)
    share = 2 * math.hypot(0.05 / f, found.period_uncertainty / 4)
    assert found.gm_uncertainty == pytest.approx(share * found.gm)


def test_the_command_is_never_a_verdict(tmp_path):
    vessel = write_vessel(tmp_path, roll={"gyradius": 1.6})
    shown = run("roll", vessel, "--period", "3.1,3.3")
    assert shown.exit_code == 0 and "only a check" in shown.output and "SAFE" not in shown.output
    found = json.loads(run("roll", vessel, "--period", "8", "--json").stdout)
    assert found["gm"] == pytest.approx((2 * math.pi * 1.6 / 8) ** 2 / G)
    assert any("no guide" in warning for warning in found["warnings"])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("roll", "give one of"),
        ("roll --seconds 36", "needs --rolls"),
        ("roll --seconds 36 --rolls 0", "whole rolls"),
        ("roll --period 0", "from 0.5 to 60"),
        ("roll --period 7 --gm -1", "gm: give"),
        ("roll --period 7 --gm 1 --gyradius 2", "not both"),
        ("roll --record nothing.csv", "no such file"),
        ("lightship --aft 0.6 --forward 0.6 --density 1025", "density"),
        ("lightship --aft 0.6 --forward 0.6 --density nan", "density"),
        ("lightship --aft 5 --forward 5", "vessel.toml"),
    ],
)
def test_bad_input_is_named(plain_box, arguments, words):
    command, *rest = arguments.split()
    shown = run(command, plain_box.source, *rest)
    assert shown.exit_code == 2 and words in shown.stderr


def test_a_record_however_its_time_is_written(plain_box, tmp_path):
    random = np.random.default_rng(1)
    times = np.r_[0, np.cumsum(random.uniform(0.05, 0.15, 600))]
    heels = decay(times, quadratic=0.01) + 1.5 + 0.01 * times + random.normal(0, 0.1, len(times))
    clock = [datetime(2026, 3, 1, 23, 59, 30) + timedelta(seconds=time) for time in times]
    for header, stamps, line in (
        ("Time (s),Heel (°)", times, "{:.3f},{:.3f}"),
        ("Quay test\nt;pitch;roll\nms;deg;deg", 1000 * times, "{:.0f};0.1;{:.2f}"),
        ("timestamp,rollRate,rollAngle", 1.77e12 + 1000 * times, "{:.0f},0,{:.3f}"),
        ("Clock,Roll", clock, "{:%H:%M:%S.%f},{:.3f}"),
        ("Date and time,Roll", clock, "{:%Y-%m-%dT%H:%M:%S}Z,{:.3f}"),
        ("", times, "{:.4f} {:.4f}"),
    ):
        record = write_record(tmp_path / "roll.csv", header, stamps, heels, line)
        assert booklet.roll(plain_box, record=record).period == pytest.approx(7, abs=0.03), header
    book = openpyxl.Workbook()
    for row in [("Time", "x", "y"), *zip(clock, times, heels, strict=True)]:
        book.active.append(row)
    book.save(tmp_path / "roll.xlsx")
    with pytest.raises(InputError, match="--column"):
        booklet.roll(plain_box, record=tmp_path / "roll.xlsx")
    found = booklet.roll(plain_box, record=tmp_path / "roll.xlsx", column="Y")
    assert found.period == pytest.approx(7, abs=0.03)


def test_picking_the_phone_up_is_left_out():
    times = np.arange(0, 60, 0.1)
    fit = natural_period("", times, decay(times) + 25 * (times > 59))
    assert not fit.is_whole and fit.period == pytest.approx(7, abs=0.01)


def test_pitch_is_not_taken_for_heel(plain_box, tmp_path):
    times = np.arange(0, 60, 0.2)
    record = write_record(tmp_path / "roll.csv", "Time,Pitch", times, decay(times))
    with pytest.raises(InputError, match="--column"):
        booklet.roll(plain_box, record=record)


def test_the_rolls_that_set_her_going_are_left_out():
    times = np.arange(0, 100, 0.1)
    forced = 6 * np.clip(times[:300] / 30 * 1.5 - 0.5, 0, 1) * np.cos((times[:300] - 30) * 0.95)
    fit = natural_period("", times, np.r_[forced, decay(times[:700])])
    assert fit.motion == "free decay" and fit.period == pytest.approx(7, abs=0.03)


def test_a_record_with_no_clear_period_is_refused():
    random, times = np.random.default_rng(2), np.arange(0, 300, 0.2)
    noises = random.normal(size=(10, len(times)))
    two = np.sin(times) + np.sin(0.5 * times)
    for heels in (*noises, *noises.cumsum(axis=1), 0 * times, 3 + times, two, np.sin(times / 60)):
        with pytest.raises(InputError, match="no clear period"):
            natural_period("", times, heels)


@pytest.mark.parametrize("motion", ["free decay", "seaway"])
def test_the_interval_covers_the_truth_about_19_times_in_20(motion):
    random, covered = np.random.default_rng(3), 0
    times = np.arange(0, 60, 0.1)
    clean = decay(times)
    for _ in range(100):
        if motion == "seaway":
            times, clean = seaway(random, 300)
        with suppress(InputError):
            fit = natural_period("", times, clean + 2 + random.normal(0, 0.2, len(times)))
            covered += abs(fit.period - 7) <= fit.uncertainty
    assert 89 <= covered <= 99


@pytest.fixture(scope="module")
def box_checks(tmp_path_factory):
    vessel = make_vessel(
        tmp_path_factory.mktemp("checks"),
        spaces=[space("Hold", 20.0, kg=0.5), space("Deck", 20.0, kg=2.5)],
        roll={"gyradius": 1.6, "gyradius_uncertainty": 0.1},
        heel_test={"mass": 0.5, "distance": 3.0},
        margins={"tolerance": 0.05},
    )
    limits = limits_of(vessel, lambda _: None)
    return vessel, limits.usable, checks_for(vessel, limits, [])


def test_the_longest_period_of_a_box(box_checks):
    _, rows, checks = box_checks
    for curve, height in zip(checks.roll.curves, (0.5, 2.5), strict=True):
        for row in rows:
            mass, load = row.displacement, row.displacement - 25
            inertia = 25 * 1.5**2 + 25 * load / mass * (height - 1) ** 2
            longest = 2 * math.pi * math.sqrt(inertia / mass / G / (row.gm_limit + 0.05))
            found = np.interp(row.draught, checks.roll.draughts, curve.periods)
            assert 0.99 * longest < found <= longest + 1e-9
            step = np.searchsorted(checks.step_draughts[1:-1], row.draught)
            assert curve.step_periods[step] <= longest + 1e-9


def test_the_greatest_heel_of_a_box(box_checks):
    _, rows, checks = box_checks

    def wall_sided(draught):
        gm = np.interp(draught, *np.array([(r.draught, r.gm_limit + 0.05) for r in rows]).T)
        bm, moment = 4**2 / 12 / draught, 1.5 / (41 * draught)
        return math.degrees(math.atan(brentq(lambda t: t * (gm + bm * t**2 / 2) - moment, 0, 1)))

    edges, test = checks.step_draughts, checks.heel_test
    for first, last, heel in zip(edges, edges[1:], test.heels, strict=False):
        least = min(map(wall_sided, np.linspace(first, last, 9)))
        assert 0.98 * least < heel < 1.002 * least
    assert test.deflections == pytest.approx(2 * np.tan(np.radians(test.heels)))


def test_what_growth_looks_like_on_a_box(box_checks):
    growth, draught = box_checks[2].growth, 25 / 41
    assert growth.sinkage == pytest.approx(0.02 * draught)
    gml = draught / 2 + 10**2 / 12 / draught - 1
    assert growth.trim_change == pytest.approx(10 * 0.1 / gml, rel=1e-3)


def test_the_lightship_check(tmp_path):
    path = write_vessel(tmp_path, tanks=[tank()], spaces=[space(lcg=8.0)])
    vessel = booklet.load(path)
    found = booklet.lightship(
        vessel, aft=0.7, forward=0.7, density=1.0, aboard={"Fuel": "50%", "Deck": 1}
    )
    assert (found.mass, found.lcg) == pytest.approx((25, (28 * 5 - 2 * 5 - 8) / 25))
    assert found.incline_again
    for share, trim, status in ((1.019, 0, 0), (1.021, 0, 1), (0.979, 0, 1), (1, 0.07, 0)):
        aft, forward = (share * 25 / 41 + trim * side for side in (0.5, -0.5))
        assert run("lightship", path, "--aft", aft, "--forward", forward).exit_code == status
    assert booklet.lightship(vessel, aft=25 / 41 + 0.04, forward=25 / 41 - 0.04).incline_again


def test_the_lightship_check_takes_the_marks_as_they_read(tmp_path):
    # The water stands at 0.7 m at the aft perpendicular, and at 0.5 m at the forward one.
    marks = {"aft": {"x": 1, "zero": -0.3}, "forward": {"x": 8, "zero": 0.1}}
    plain = booklet.lightship(booklet.load(write_vessel(tmp_path)), aft=0.7, forward=0.5)
    vessel = booklet.load(write_vessel(tmp_path, marks=marks))
    found = booklet.lightship(vessel, aft=0.68 + 0.3, forward=0.54 - 0.1)
    assert (found.mass, found.lcg) == pytest.approx((41 * 0.6, plain.lcg))
    corrected = booklet.load(write_vessel(tmp_path, papers={"mark_corrections": [-0.3, 0.1]}))
    found = booklet.lightship(corrected, aft=0.7, forward=0.5)
    assert found.mass == pytest.approx(41 * 0.6) and "already added" in found.warnings[0]


def test_the_lightship_check_takes_off_an_unlisted_weight(tmp_path):
    aboard = {"Truck": {"amount": 2, "lcg": 8, "kg": 2}}
    found = booklet.lightship(
        booklet.load(write_vessel(tmp_path)), aft=0.7, forward=0.7, aboard=aboard
    )
    assert (found.mass, found.lcg) == pytest.approx((26.7, (28.7 * 5 - 16) / 26.7))


def test_a_step_covers_the_draughts_that_trim_hides_in_the_mean_of_the_marks(tmp_path):
    # The mean reads 0.13 + 0.1·trim more than the draught amidships.
    marks = {"aft": {"x": 1, "zero": -0.26}, "forward": {"x": 7, "zero": 0.0}}
    keys = {"marks": marks, "spaces": [space(capacity=16.0)], "limits": {"trims": [-0.1, 0.3]}}
    vessel = booklet.load(write_vessel(tmp_path, **keys))
    required = required_gm(vessel, limits_of(vessel, lambda _: None))
    edges = required.edges
    assert (edges[1:-1] + 0.13) / 0.05 == pytest.approx(np.round((edges[1:-1] + 0.13) / 0.05))
    assert required.least_in_steps(required.draughts)[2:] == pytest.approx(edges[2:-1] - 0.03)
    assert -required.least_in_steps(-required.draughts)[:-1] == pytest.approx(edges[1:-1] + 0.01)


def test_empty_marks_beyond_her_tables_weigh_as_she_does():
    vessel = booklet.load(ROOT / "samples" / "old-book")
    aft, forward = growth_of(vessel).marks
    found = booklet.lightship(vessel, aft=aft, forward=forward)
    assert (found.mass, found.lcg) == pytest.approx((112 * 1.016047, 30.3 * FOOT), rel=1e-4)


def test_the_forms_need_no_limits(tmp_path):
    vessel = write_vessel(tmp_path, vessel={"name": "<b>A & B"}, lightship={"kg": 9.0})
    assert run("forms", vessel, "-o", tmp_path / "forms.pdf").exit_code == 0
    text = text_of(tmp_path / "forms.pdf")
    assert len(PdfReader(tmp_path / "forms.pdf").pages) == 4
    for words in ("<b>A & B", "Inclining test", "Roll test", "Heel test", "Lightship check"):
        assert words in text


def test_tables_without_a_breadth_say_which_key_is_lacking(tmp_path):
    run("new", tmp_path, "--sample", "old-book")
    lines = (tmp_path / "vessel.toml").read_text(encoding="utf-8").splitlines()
    unwanted = ("breadth", "[[modes]]", 'name = "Winter', "icing")
    kept = [line for line in lines if not line.startswith(unwanted)]
    del kept[kept.index('sets = ["imo-fishing"]')]
    (tmp_path / "vessel.toml").write_text("\n".join(kept), encoding="utf-8")
    assert "[vessel] breadth" in run("roll", tmp_path, "--period", 7).stderr
    text = booklet_text(booklet.load(tmp_path))
    assert "[roll] gyradius" in text and "[heel_test] mass" in text


def test_a_multihull_is_warned_of():
    for sample, expected in (("catamaran", True), ("trawler", False)):
        warnings = booklet.roll(booklet.load(ROOT / "samples" / sample), period=4).warnings
        assert any("multihull" in warning for warning in warnings) == expected
