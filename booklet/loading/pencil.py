"""The pencil sheet filled in as a master would, from the printed figures alone."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from booklet.loading.paper import LENGTH_DECIMALS, Band, Paper, PaperItem
from booklet.loading.sheet import Reason, Sheet, Verdict, first_fault, verdict_for
from booklet.rounding import round_half_up, round_up
from booklet.vessel import Loading


@dataclass(frozen=True)
class PencilLine:
    item: PaperItem
    reading: float  # of a tank
    mass: float
    moment: float
    lengthwise_moment: float
    side_moment: float  # positive to port


@dataclass(frozen=True)
class Pencil:
    lightship: PencilLine
    lines: tuple[PencilLine, ...]
    displacement: float
    moment: float  # the sum of the column: without the lightship's, in the moment form
    port_moment: float
    starboard_moment: float
    side_moment: float  # the larger less the smaller
    list_moment: float
    total_moment: float
    lengthwise_moment: float
    lcg: float
    kg: float
    value: float  # in the master's form: KG, GM or deadweight moment
    band: Band | None
    verdict: Verdict
    reason: Reason


FillIn = Callable[[Loading], Pencil]


def lightship_line(paper: Paper) -> PencilLine:
    return replace(
        _line(paper, paper.lightship, 0.0, paper.lightship.capacity), moment=paper.lightship_moment
    )


def fill_in(paper: Paper, sheet: Sheet, loading: Loading) -> Pencil:
    """`sheet` only turns the loading's tonnes into what the master reads."""

    def rounded(value: float) -> float:
        return round_half_up(value, paper.decimals)

    light = lightship_line(paper)
    lines = []
    for item, exact in zip(paper.items, sheet.items, strict=True):
        mass = loading.mass(item.name)
        reading = exact.gauge.reading(mass / exact.capacity) if exact.gauge else 0.0
        lines.append(_line(paper, item, reading, item.mass_at(reading) if item.is_tank else mass))
    every = [light, *lines]
    displacement = rounded(sum(line.mass for line in every))
    deadweight_moment = rounded(sum(line.moment for line in lines))
    moment = rounded(deadweight_moment + (0 if paper.form == "moment" else light.moment))
    port = rounded(sum(max(line.side_moment, 0) for line in every))
    starboard = rounded(sum(max(-line.side_moment, 0) for line in every))
    side_moment = rounded(abs(port - starboard))
    list_moment = rounded(paper.list_factor * side_moment)
    total = rounded(moment + list_moment)
    kg = round_up((deadweight_moment + light.moment + list_moment) / displacement, LENGTH_DECIMALS)
    lengthwise = rounded(sum(line.lengthwise_moment for line in every))
    lcg = round_half_up(lengthwise / displacement, LENGTH_DECIMALS)

    band = next((band for band in paper.bands if band.over <= displacement <= band.up_to), None)
    value = total if paper.form == "moment" else kg
    if band is None:
        reason: Reason = "too_light" if displacement < paper.bands[0].over else "too_heavy"
    else:
        zones, sense = band.zones[paper.form], 1
        if paper.form == "gm":
            value, sense = round_half_up(band.km - kg, LENGTH_DECIMALS), -1
        reason = first_fault(
            trim=paper.checks_trim and not band.lcg_least <= lcg <= band.lcg_greatest,
            list=paper.max_side_moment is not None and side_moment > paper.max_side_moment,
            too_low=paper.checks_least_kg
            and (deadweight_moment + light.moment) / displacement < band.kg_least,
            too_high=sense * value > sense * zones.caution,
            tolerance=sense * value > sense * zones.safe,
        )
    return Pencil(
        lightship=light,
        lines=tuple(lines),
        displacement=displacement,
        moment=moment,
        port_moment=port,
        starboard_moment=starboard,
        side_moment=side_moment,
        list_moment=list_moment,
        total_moment=total,
        lengthwise_moment=lengthwise,
        lcg=lcg,
        kg=kg,
        value=value,
        band=band,
        verdict=verdict_for(reason),
        reason=reason,
    )


def _line(paper: Paper, item: PaperItem, reading: float, unrounded: float) -> PencilLine:
    mass = round_half_up(unrounded, paper.decimals)
    moments = (round_half_up(mass * arm, paper.decimals) for arm in (item.kg, item.lcg, item.tcg))
    return PencilLine(item, reading, mass, *moments)
