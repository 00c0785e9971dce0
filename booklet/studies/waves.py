"""GZ on a longitudinal wave (Boden and Halliday 1962; Rahim 1990, 4.5)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from booklet.basics.arrays import Floats, join, take
from booklet.basics.errors import InputError
from booklet.geometry.trochoid import Trochoid
from booklet.inputs.vessel.hazards import wave_height as open_sea_height
from booklet.limiting.rulebook import rulebook_of
from booklet.model.vessel import Vessel
from booklet.statics import flotation
from booklet.statics.flotation import sides_of
from booklet.statics.particulars import crests_about
from booklet.statics.wave_equilibrium import Waves
from booklet.statics.weights import Weights
from booklet.studies.limits import (
    chosen_displacements,
    chosen_heights,
    limits_at,
    require_shape,
    upright_weights,
)
from booklet.studies.model import (
    ANGLE,
    LENGTH,
    LEVER_AREA,
    MASS,
    Axis,
    Chart,
    Column,
    Guide,
    Line,
    Study,
    Table,
    table_of,
)

# In degrees. Boden and Halliday went as far as 120°.
_HEELS = np.arange(0.0, 121.0, 5.0)
_SEAS = {"still": "Still water", "hogging": "Hogging", "sagging": "Sagging"}
# An inland wave has this share of the open sea's height (Rahim 1990, 4.5.1.3).
_INLAND_SHARE = 0.5
_COMPARED_HEELS = (10.0, 20.0, 30.0)


@dataclass(frozen=True, eq=False)
class _Curves:
    """One row for each case. GZ is for heel to starboard, and the rest are for the worse side."""

    gz: Floats  # [case, heel], in metres
    gm: Floats
    area: Floats  # in m·rad, to 30° or the downflooding angle
    flooding_angle: Floats


def run(
    vessel: Vessel,
    *,
    displacements: Sequence[float] | None = None,
    kg: float | None = None,
    wave_length: float | None = None,
    wave_height: float | None = None,
    waters: str | None = None,
) -> Study:
    require_shape(vessel, "waves")
    wave = _wave(vessel, wave_length, wave_height, waters)
    masses = chosen_displacements(vessel, displacements, 3)
    limits = limits_at(rulebook_of(vessel), masses).limit if kg is None else masses * np.nan
    heights = chosen_heights(vessel, limits, kg)
    weights = upright_weights(vessel, masses, heights)
    middle = vessel.length_bp / 2
    by_sea = {
        "still": _curves(vessel, weights, None),
        "hogging": _curves(vessel, weights, Waves(wave, np.full(len(masses), middle))),
        "sagging": _curves(
            vessel, weights, Waves(wave, np.full(len(masses), middle + wave.length / 2))
        ),
    }
    crests = crests_about(middle, wave.length)
    by_crest = _curves(vessel, take(weights, np.full(len(crests), -1)), Waves(wave, crests))

    units = vessel.printed_units
    loads = [
        f"{units.say_mass(mass)}, KG {units.say_length(height)}"
        for mass, height in zip(masses, heights, strict=True)
    ]
    still = take(by_sea["still"], -1)
    return Study(
        title="Waves",
        tables=(
            _summary(masses, heights, by_sea),
            _levers(masses, by_sea),
            _by_crest(loads[-1], crests, by_crest),
            _crest_levers(loads[-1], crests, by_crest),
        ),
        charts=(
            *(_lever_chart(load, number, by_sea) for number, load in enumerate(loads)),
            _envelope_chart(loads[-1], still.gz, by_crest),
            _crest_chart(vessel, loads[-1], crests, by_crest),
        ),
        notes=tuple(_findings(vessel, wave, crests, still, by_crest, by_sea)),
        assumptions=(
            "The wave is a trochoid that runs along her. She is held on it, free to sink and "
            "trim, under hydrostatic pressure. Hogging, a crest is amidships; sagging, a trough.",
            "Her LCG is that of level trim in still water. Unless a KG is given, it is her limit "
            "there, or her lightship's where no KG passes.",
            "The levers are those of the intact hull, heeled to starboard. Past the flooding "
            "angle she would not have them.",
        ),
        values={"wave_length": wave.length, "wave_height": wave.height},
    )


def _wave(
    vessel: Vessel, length: float | None, height: float | None, waters: str | None
) -> Trochoid:
    """The mode's own wave, unless a length or waters are given. A new one is by default L long."""
    if height is not None and waters is not None:
        raise InputError("study waves: waters only chooses a height. Give one or the other.")
    if (own := vessel.mode.hazards.waves) and length is None and waters is None:
        return Trochoid(own.length, height or own.height)
    length = length or vessel.length_bp
    share = _INLAND_SHARE if waters == "inland" else 1.0
    return Trochoid(length, height or share * open_sea_height(length))


def _curves(vessel: Vessel, weights: Weights, waves: Waves | None) -> _Curves:
    gz, _ = flotation.levers(vessel, weights, _HEELS, None, waves)
    sides = sides_of(vessel)
    rows = np.repeat(np.arange(len(gz)), len(sides))
    towards = np.resize(sides, len(rows))
    each = waves and waves.rows(rows)
    curve = flotation.heel(vessel, take(weights, rows), towards, least_heel=0, waves=each).curve
    figures = curve.gm, curve.area(0, 30), curve.flooding_angle
    return _Curves(gz, *(one.reshape(len(gz), -1).min(axis=1) for one in figures))


def _figures(curves: _Curves) -> list[tuple[Column, Floats]]:
    return [
        (Column("gm", "GM", LENGTH), curves.gm),
        *(
            (Column(f"gz_{heel:g}", f"GZ at {heel:g}°", LENGTH), _at(curves.gz, heel))
            for heel in _COMPARED_HEELS
        ),
        (Column("area_0_30", "Area to 30°", LEVER_AREA), curves.area),
        (Column("flooding_angle", "Floods at", ANGLE, "down"), curves.flooding_angle),
    ]


def _at(gz: Floats, heel: float) -> Floats:
    return gz[..., int(np.searchsorted(_HEELS, heel))]


def _summary(masses: Floats, heights: Floats, by_sea: dict[str, _Curves]) -> Table:
    order = np.arange(len(_SEAS) * len(masses)).reshape(len(_SEAS), -1).T.ravel()
    return table_of(
        "summary",
        "In still water, hogging and sagging",
        (Column("displacement", "Displacement", MASS), np.repeat(masses, len(_SEAS))),
        (Column("kg", "KG", LENGTH), np.repeat(heights, len(_SEAS))),
        (Column("sea", "Sea"), [*_SEAS.values()] * len(masses)),
        *_figures(take(join(list(by_sea.values())), order)),
    )


def _levers(masses: Floats, by_sea: dict[str, _Curves]) -> Table:
    return table_of(
        "levers",
        "GZ in still water, hogging and sagging",
        (Column("displacement", "Displacement", MASS), np.repeat(masses, len(_HEELS))),
        (Column("heel", "Heel", ANGLE), np.tile(_HEELS, len(masses))),
        *((Column(key, _SEAS[key], LENGTH), curves.gz.ravel()) for key, curves in by_sea.items()),
        detail=True,
    )


def _by_crest(load: str, crests: Floats, passing: _Curves) -> Table:
    return table_of(
        "crests",
        f"As the crest passes, at {load}",
        (Column("crest", "Crest at x", LENGTH), crests),
        *_figures(passing),
    )


def _crest_levers(load: str, crests: Floats, passing: _Curves) -> Table:
    return table_of(
        "crest_levers",
        f"GZ with the crest at each place, at {load}",
        (Column("crest", "Crest at x", LENGTH), np.repeat(crests, len(_HEELS))),
        (Column("heel", "Heel", ANGLE), np.tile(_HEELS, len(crests))),
        (Column("gz", "GZ", LENGTH), passing.gz.ravel()),
        detail=True,
    )


def _against_heel(title: str, lines: Sequence[Line], flooding: float) -> Chart:
    guides = [Guide("", "y", 0.0)]
    guides += [Guide("Floods, at the earliest", "x", flooding)] * bool(flooding < _HEELS[-1])
    heel = Axis("Heel", ANGLE, (0, _HEELS[-1]))
    return Chart(title, heel, Axis("GZ", LENGTH), tuple(lines), guides=tuple(guides))


def _lever_chart(load: str, number: int, by_sea: dict[str, _Curves]) -> Chart:
    lines = [
        Line(_SEAS[key], _HEELS, curves.gz[number], "bold" if key == "still" else "plain")
        for key, curves in by_sea.items()
    ]
    flooding = min(float(curves.flooding_angle[number]) for curves in by_sea.values())
    return _against_heel(f"GZ at {load}", lines, flooding)


def _envelope_chart(load: str, still: Floats, passing: _Curves) -> Chart:
    lines = [
        Line("Still water", _HEELS, still, "bold"),
        Line("Mean on the wave", _HEELS, passing.gz.mean(axis=0)),
        *(Line("Each place of the crest", _HEELS, gz, "faint") for gz in passing.gz),
    ]
    title = f"GZ with the crest at {len(passing.gz)} places, at {load}"
    return _against_heel(title, lines, float(passing.flooding_angle.min()))


def _crest_chart(vessel: Vessel, load: str, crests: Floats, passing: _Curves) -> Chart:
    return Chart(
        f"GZ as the crest passes, at {load}",
        Axis("Crest, forward of the aft perpendicular", LENGTH),
        Axis("GZ", LENGTH),
        tuple(Line(f"At {heel:g}°", crests, _at(passing.gz, heel)) for heel in _COMPARED_HEELS),
        guides=(Guide("Amidships", "x", vessel.length_bp / 2),),
    )


def _findings(
    vessel: Vessel,
    wave: Trochoid,
    crests: Floats,
    still: _Curves,
    passing: _Curves,
    by_sea: dict[str, _Curves],
) -> list[str]:
    say = vessel.printed_units.say_length
    notes = [f"The wave is {say(wave.length)} long and {say(wave.height)} high."]
    if wave.height > wave.length / 7:
        notes[0] += " That is steeper than 1 in 7, at which real waves break."
    at_20 = _at(passing.gz, 20)
    if np.isfinite(at_20).all():
        notes.append(
            f"At her deepest and 20° of heel, GZ runs from {say(at_20.min(), 3)}, with the crest "
            f"at x = {say(crests[at_20.argmin()])}, to {say(at_20.max(), 3)}. In still water it "
            f"is {say(float(_at(still.gz, 20)), 3)}."
        )
    if (negative := int((passing.gm < 0).sum())) > 0:
        notes.append(f"Her GM is negative with the crest at {negative} of {len(crests)} places.")
    if any(np.isnan(curves.gz).any() for curves in (passing, *by_sea.values())):
        notes.append("Where a curve breaks off, no equilibrium was found: she stands on end.")
    return notes
