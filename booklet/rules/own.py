"""A user's own rule set, made of the same parts as the built-in ones."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from booklet.basics.arrays import Floats
from booklet.model.own_rules import (
    Angle,
    Group,
    Heeling,
    OwnCriterion,
    OwnRules,
    Requirement,
    requirements,
)
from booklet.rules import working
from booklet.rules.book import Criterion, Need, RuleSet
from booklet.rules.check import Check, Diagram, all_of, at_least, at_most, either_of
from booklet.rules.clauses import AREA, area_step, resting_heel
from booklet.rules.imo_weather import steady_lever, steady_lever_steps
from booklet.rules.own_damage import own_damage
from booklet.rules.working import Step, Term
from booklet.statics.curve import LAST_HEEL, RightingCurve

_GIVEN_LEVER = Term("l0", "Lever that the rule states", "m")
_AREA_LEFT = Term("b", "Area between GZ and the lever", "m·rad", rounding="down")


def own_set(rules: OwnRules) -> RuleSet:
    tests = [one for criterion in rules.criteria for one in requirements(criterion.test)]
    return RuleSet(
        name=rules.name,
        title=rules.title,
        confirmation="own",
        source=rules.source,
        scope=rules.scope,
        criteria=lambda _: tuple(map(_criterion, rules.criteria)),
        needs=tuple(dict.fromkeys(need for one in tests for need in _needs(one))),
        damage=own_damage(rules.damage) if rules.damage else None,
    )


def _needs(test: Requirement) -> Iterator[Need]:
    if test.heeling is not None:
        yield "windage" if test.heeling.wind_pressure else "form"
    if test.measure in ("deck_edge_angle", "freeboard") or "deck_edge" in test.start + test.end:
        yield "form"
    # A deck-edge angle may be asked to lie beyond the heel at which a search would stop the curve.
    if test.past_flooding or test.measure == "deck_edge_angle":
        yield "range"


def _criterion(own: OwnCriterion) -> Criterion:
    tests = list(requirements(own.test))
    # An angle that moves with the curve makes a criterion depend on the curve's shape.
    shaped = [
        test
        for test in tests
        if test.measure == "angle_of_greatest_lever"
        or {"peak", "vanishing"} & {*test.start, *test.end}
    ]
    ends = [angle for test in tests for angle in test.end if not isinstance(angle, str)]
    ends += [
        test.bound for test in tests if test.measure == "vanishing_angle" and not test.past_flooding
    ]
    return Criterion(
        own.name,
        partial(_check, own.test),
        own.clause,
        own.test.title,
        shape_until=LAST_HEEL if shaped else None,
        needs_heel=max(ends, default=0.0),
        has_alternatives=_has_alternatives(own.test),
    )


def _has_alternatives(test: Requirement | Group) -> bool:
    return isinstance(test, Group) and (
        not test.needs_all or any(map(_has_alternatives, test.parts))
    )


def _check(test: Requirement | Group, curve: RightingCurve) -> Check:
    if isinstance(test, Group):
        parts = {f"{n}. {part.title}": _check(part, curve) for n, part in enumerate(test.parts, 1)}
        return all_of(parts) if test.needs_all else either_of(parts)
    heeling = test.heeling
    if heeling is None:
        return _measured(test, curve, None)
    check = _measured(test, curve, _lever(heeling, curve))
    return check.showing(lambda: _lever_steps(heeling, curve))


def _measured(test: Requirement, curve: RightingCurve, lever: Floats | None) -> Check:
    power = 0 if test.heeling is None else test.heeling.cosine
    left = curve if lever is None else curve.under(lever, power)
    least = partial(at_least, test.bound)
    match test.measure:
        case "area":
            start = _angle(test.start, left)
            end = np.maximum(_angle(test.end, left), start)
            drawn_to = np.minimum(end, left.end)
            diagram = None if lever is None else Diagram(lever, power, start, start, drawn_to)
            area = left.area(start, end)
            term = AREA if lever is None else _AREA_LEFT
            check = least(area, "m·rad", diagram)
            return check.showing(lambda: [area_step(term, left, start, end, area)])
        case "lever":
            return least(left.lever(_angle(test.end, left)), "m")
        case "greatest_lever":
            start = _angle(test.start, left)
            return least(
                np.where(start <= left.end, left.levers.peak(start, left.end)[1], np.nan), "m"
            )
        case "angle_of_greatest_lever":
            return least(curve.angle_of_greatest_lever(), "°")
        case "gm":
            return least(curve.gm, "m")
        case "heel":
            return at_most(test.bound, left.equilibrium_angle(), "°")
        case "vanishing_angle":
            last = np.inf if test.past_flooding else left.end
            return least(np.minimum(left.vanishing_angle(), last), "°")
        case "flooding_angle":
            return least(np.minimum(curve.flooding_angle, curve.last_solved), "°")
        case "deck_edge_angle":
            return least(curve.ship.deck_edge_angle, "°")
        case "freeboard":
            return least(curve.ship.least_freeboard, "m")


def _lever(heeling: Heeling, curve: RightingCurve) -> Floats:
    wind = steady_lever(curve, heeling.wind_pressure) if heeling.wind_pressure else 0.0
    return heeling.lever + heeling.moment / curve.ship.displacement + wind


def _lever_steps(heeling: Heeling, curve: RightingCurve) -> Iterator[Step]:
    addends = []
    if heeling.lever:
        addends.append("l0")
        yield _GIVEN_LEVER, heeling.lever
    if heeling.moment:
        addends.append("M / Δ")
        yield working.MOMENT, heeling.moment
        yield working.DISPLACEMENT, curve.ship.displacement
    if heeling.wind_pressure:
        addends.append("lw")
        yield from steady_lever_steps(curve, heeling.wind_pressure, "lw")
    lever = _lever(heeling, curve)
    yield Term("l", "Heeling lever, upright", "m", " + ".join(addends)), lever
    yield resting_heel(heeling.cosine), curve.under(lever, heeling.cosine).equilibrium_angle()


def _angle(angles: Angle, curve: RightingCurve) -> Floats:
    landmarks: dict[str, Callable[[], Floats]] = {
        "peak": curve.angle_of_greatest_lever,
        "equilibrium": curve.equilibrium_angle,
        "vanishing": curve.vanishing_angle,
        "deck_edge": lambda: curve.ship.deck_edge_angle,
    }
    found = [
        landmarks[one]() if isinstance(one, str) else np.full(len(curve.gm), one) for one in angles
    ]
    return np.minimum(np.min(found, axis=0), LAST_HEEL)
