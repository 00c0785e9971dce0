"""Piecewise cubics through known values and slopes, for a batch of curves on one grid.

scipy's CubicHermiteSpline is the same curve, and the tests hold these against it. But it cannot
read each curve of a batch at its own place, nor find all their first roots and peaks at once.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from booklet.basics.arrays import Flags, Floats, Integers, floats, ratio

# A root is found when a step of Newton's method is under this share of its span. Where so many
# steps do not get there, as beside a turn of the curve, its bracket is cut in parts instead.
_LAST_STEP = 1e-5
_NEWTON_STEPS = 4
_PARTS = np.arange(1.0, 64)[:, None]
_NARROWINGS = 5

Terms = tuple[Floats, Floats, Floats, Floats]  # of each power, from the constant up


@dataclass(frozen=True, eq=False)
class Cubics:
    """Cubic Hermite curves. Arguments and results hold one number for each curve.

    A single number as an argument serves all the curves. Beyond the knots, the end spans run on.
    """

    knots: Floats  # rising, and shared by all the curves
    values: Floats  # [curve, knot]
    slopes: Floats  # [curve, knot]

    @cached_property
    def _widths(self) -> Floats:
        return self.knots[1:] - self.knots[:-1]

    @cached_property
    def _firsts(self) -> Integers:
        """Each curve's first knot, among all the knots of all the curves."""
        return np.arange(0, self.values.size, len(self.knots))

    def _terms(self, starts: Integers, width: Floats) -> Terms:
        """The spans that start at these knots, as polynomials in the share s of the span covered.

        With y and m the values and slopes at the ends of a span of width h, the polynomial is y₀ +
        h·m₀·s + (y₁ − y₀ − h·m₀ − c)·s² + c·s³, where c = h·(m₀ + m₁) − 2·(y₁ − y₀).
        """
        first = self.values.take(starts)
        ends = starts + 1
        rise = self.values.take(ends) - first
        start = self.slopes.take(starts) * width
        cube = start + self.slopes.take(ends) * width - 2 * rise
        return first, start, rise - start - cube, cube

    def _locate(self, at: ArrayLike) -> tuple[Integers, Floats, Floats, Terms]:
        """For each curve: the span's first knot, its width, the share covered and its terms."""
        # Infinity stands for an angle that is never reached, where there is no value.
        place = floats(at)
        place = np.where(np.isinf(place), np.nan, place)
        span = self.knots[1:-1].searchsorted(place, "right")
        width = self._widths.take(span)
        starts = self._firsts + span
        return starts, width, (place - self.knots.take(span)) / width, self._terms(starts, width)

    def value(self, at: ArrayLike) -> Floats:
        _, _, share, terms = self._locate(at)
        return _evaluate(terms, share)

    def slope(self, at: ArrayLike) -> Floats:
        _, width, share, terms = self._locate(at)
        return _rate(terms, share) / width

    def at(self, places: Floats) -> "Cubics":
        """The same curves, sampled at new knots."""
        span = self.knots[1:-1].searchsorted(places, "right")
        width = self._widths[span]
        terms = self._terms(self._firsts[:, None] + span, width)
        share = (places - self.knots[span]) / width
        return Cubics(places, _evaluate(terms, share), _rate(terms, share) / width)

    def values_at(self, places: Floats) -> Floats:
        """Every curve's value at every place, as [curve, place]."""
        span = self.knots[1:-1].searchsorted(places, "right")
        width = self._widths[span]
        share = (places - self.knots[span]) / width
        rest = 1 - share
        values = self.values[:, span] * (rest**2 * (1 + 2 * share))
        values += self.values[:, span + 1] * (share**2 * (1 + 2 * rest))
        values += self.slopes[:, span] * (width * share * rest**2)
        values -= self.slopes[:, span + 1] * (width * share**2 * rest)
        return np.ascontiguousarray(values)

    @cached_property
    def span_areas(self) -> Floats:
        """The area h·(y₀ + y₁)/2 + h²·(m₀ − m₁)/12 under each span, as [curve, span]."""
        areas = self.slopes[:, :-1] - self.slopes[:, 1:]
        areas *= self._widths / 6
        areas += self.values[:, :-1]
        areas += self.values[:, 1:]
        areas *= self._widths / 2
        return areas

    def integral(self, to: ArrayLike) -> Floats:
        """The area from the first knot."""
        starts, width, share, (first, linear, square, cube) = self._locate(to)
        within = _evaluate((first, linear / 2, square / 3, cube / 4), share)
        # Only the knots up to the furthest span are summed. One with no place has no area.
        spans = np.where(np.isnan(share), 0, starts - self._firsts)
        count = spans.max(initial=0) + 1
        before = Cubics(self.knots[:count], self.values[:, :count], self.slopes[:, :count])
        whole = np.where(np.arange(count - 1) < spans[:, None], before.span_areas, 0.0)
        return np.asarray(whole @ np.ones(count - 1) + width * share * within)

    @cached_property
    def _controls(self) -> tuple[Floats, Floats, Floats, Floats]:
        """Each span's four Bézier points, between which it stays.

        They are in one run through all the curves, which is quickest. So after each curve comes a
        false span, from its last knot to the next curve's first.
        """
        thirds = np.concatenate([[0.0], self._widths / 3, [0.0]])
        after = self.slopes * thirds[1:]
        after += self.values
        before = self.slopes * -thirds[:-1]
        before += self.values
        values = self.values.ravel()
        return values[:-1], after.ravel()[:-1], before.ravel()[1:], values[1:]

    def _chosen(self, flags: Flags) -> tuple[Integers, Integers, Terms]:
        """The curve, the span and the polynomial of each true span that is flagged in that run."""
        flags[len(self._widths) :: len(self.knots)] = False
        (chosen,) = flags.nonzero()
        curves, spans = np.divmod(chosen, len(self.knots))
        return curves, spans, self._terms(chosen, self._widths.take(spans))

    @cached_property
    def _summits(self) -> tuple[Integers, Floats, Floats]:
        """The curve, the place and the value of each turn that could be the top of a hump."""
        first, after, before, last = self._controls
        rises = (after >= first) | (before > after)
        curves, spans, terms = self._chosen(rises & ((before < after) | (last <= before)))
        shares = _turns(terms)
        places = self.knots.take(spans) + shares * self._widths.take(spans)
        return curves.repeat(2), places.T.ravel(), _evaluate(terms, shares).T.ravel()

    def peak(self, start: ArrayLike, end: ArrayLike) -> tuple[Floats, Floats]:
        """The place and the value of the highest point from `start` to `end`; of two, the first."""
        every = np.zeros(len(self.values))
        first, last = every + floats(start), every + floats(end)
        curves, places, values = self._summits
        (within,) = ((places > first.take(curves)) & (places < last.take(curves))).nonzero()
        curves, places, values = curves.take(within), places.take(within), values.take(within)
        at_first = self.value(first)
        highest = np.maximum(at_first, self.value(last))
        with np.errstate(invalid="ignore"):
            np.maximum.at(highest, curves, values)
        (best,) = (values == highest.take(curves)).nonzero()
        np.minimum.at(last, curves.take(best), places.take(best))
        return np.where((at_first == highest) | np.isnan(at_first), first, last), highest

    def rows(self, chosen: Integers) -> "Cubics":
        return Cubics(self.knots, self.values.take(chosen, 0), self.slopes.take(chosen, 0))

    def mean(self, size: int) -> "Cubics":
        """The mean of each run of `size` curves."""
        shape = -1, size, len(self.knots)
        return Cubics(
            self.knots, *(one.reshape(shape).mean(axis=1) for one in (self.values, self.slopes))
        )

    def less(self, values: Floats, slopes: Floats) -> "Cubics":
        """These curves minus others, whose values and slopes broadcast to [curve, knot]."""
        return Cubics(self.knots, self.values - values, self.slopes - slopes)

    def first_rise(self) -> Floats:
        """Where each curve first goes above zero; infinity if it never does."""
        return np.where(self.values[:, 0] > 0, self.knots[0], self._crossings[1])

    def first_fall(self, once_risen: bool = False) -> Floats:
        """Where each curve first reaches zero or less; infinity if it never does.

        With `once_risen`, a curve that starts at or below zero must first go above it.
        """
        return np.where(
            (self.values[:, 0] <= 0) & (not once_risen), self.knots[0], self._crossings[0]
        )

    @cached_property
    def _crossings(self) -> Floats:
        """[down then up, curve]: where each first passes through zero that way."""
        first, after, before, last = (points > 0 for points in self._controls)
        curves, spans, terms = self._chosen((first != last) | (first != after) | (first != before))
        # Between these shares of a span, it only rises or only falls.
        shares = np.empty((4, len(spans)))
        shares[0] = 0.0
        shares[1:3] = _turns(terms)
        shares[3] = 1.0
        values = _evaluate(terms, shares)
        values = np.where(shares < 1, values, self.values[curves, spans + 1])
        values[0] = terms[0]
        positive = values > 0
        chosen, part = (positive[1:] != positive[:-1]).T.nonzero()
        ends = np.array([part, part + 1]) * len(spans) + chosen
        first_term, linear, square, cube = (term.take(chosen) for term in terms)
        roots = _roots((first_term, linear, square, cube), shares.take(ends), values.take(ends))
        spans = spans.take(chosen)
        places = self.knots.take(spans) + roots * self._widths.take(spans)
        found = np.full((2, len(self.values)), np.inf)
        slots = positive.take(ends[1]) * len(self.values) + curves.take(chosen)
        with np.errstate(invalid="ignore"):
            np.minimum.at(found.ravel(), slots, places)
        return found


def through(knots: Floats, values: Floats) -> Cubics:
    """Curves through [curve, knot] values so closely spaced that differences give the slopes."""
    return Cubics(knots, values, np.gradient(values, knots, axis=1, edge_order=2))


def _evaluate(terms: Terms, share: Floats) -> Floats:
    return terms[0] + share * (terms[1] + share * (terms[2] + share * terms[3]))


def _rate(terms: Terms, share: Floats) -> Floats:
    return terms[1] + share * (2 * terms[2] + 3 * share * terms[3])


def _turns(terms: Terms) -> Floats:
    """Two shares of each span, as [2, span] and in order, among which are those where it is level.

    They are the roots of the quadratic slope, by the formula that avoids cancellation, kept within
    0 and 1. Where there is no real root they mean nothing, and do no harm.
    """
    _, linear, square, cube = terms
    cube = 3 * cube
    stable = -square - np.copysign(np.sqrt(np.maximum(square * square - linear * cube, 0)), square)
    one, other = ratio(stable, cube), ratio(linear, stable)
    return np.minimum(np.maximum([np.minimum(one, other), np.maximum(one, other)], 0), 1)


def _roots(terms: Terms, bracket: Floats, values: Floats) -> Floats:
    """The root of each polynomial, which only rises or only falls within its bracket.

    `bracket` is [low then high, polynomial], and `values` are the polynomials' values there.
    """
    low, high = bracket
    root = low + (high - low) * (values[0] / (values[0] - values[1]))
    for _ in range(_NEWTON_STEPS):
        step = ratio(_evaluate(terms, root), _rate(terms, root), np.inf)
        root = np.minimum(np.maximum(root - step, low), high)
    # A curve from upright starts on zero, and may do so level.
    root = np.where(values[0] == 0, low, root)
    (slow,) = ((np.abs(step) > _LAST_STEP) & (values[0] != 0)).nonzero()
    if len(slow):
        first, linear, square, cube = (term[slow] for term in terms)
        width = (high - low)[slow]
        low = low[slow]
        positive = values[0, slow] > 0
        for _ in range(_NARROWINGS):
            width /= len(_PARTS) + 1
            tried = _evaluate((first, linear, square, cube), low + _PARTS * width)
            low += width * ((tried > 0) == positive).sum(axis=0)
        root[slow] = low
    return root
