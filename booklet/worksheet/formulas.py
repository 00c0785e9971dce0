"""Formulas as data. Python evaluates them, the workbook writes them as cells, and JSON lists them.

Every value is a number. A test gives 1 where it holds and 0 where it does not. A sheet has one set
of formulas for all its modes: a figure or a table that differs between them holds each mode's own,
and the input "mode" chooses, counting from 0.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any, Literal

import numpy as np

from booklet.basics.arrays import Floats

Operator = Literal[
    "number",  # `value`
    "input",  # the figure that is given under `name`
    "step",  # its one argument, under a name. Each step has a cell of its own in the workbook
    "by_mode",  # the argument for the mode chosen
    "+", "-", "*", "/",
    "min", "max", "abs",
    "atan",  # in degrees
    "at_most",  # 1 if the first argument is no greater than the second
    "if",  # the second argument where the first is not 0, and otherwise the third
    "entry",  # of `table`, at an index that counts from 0
    # The index of the last entry of a rising `table` that is not over the argument. It is never
    # under 0, and never that of the table's last entry.
    "interval",
]  # fmt: skip


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    by_mode: tuple[Floats, ...]  # each is flat


@dataclass(frozen=True, eq=False)
class Formula:
    operator: Operator
    arguments: tuple["Formula", ...] = ()
    name: str = ""
    value: float = 0.0
    table: Table | None = None

    def __add__(self, other: "Term") -> "Formula":
        return apply("+", self, other)

    def __radd__(self, other: float) -> "Formula":
        return apply("+", other, self)

    def __sub__(self, other: "Term") -> "Formula":
        return apply("-", self, other)

    def __rsub__(self, other: float) -> "Formula":
        return apply("-", other, self)

    def __mul__(self, other: "Term") -> "Formula":
        return apply("*", self, other)

    def __rmul__(self, other: float) -> "Formula":
        return apply("*", other, self)

    def __truediv__(self, other: "Term") -> "Formula":
        return apply("/", self, other)

    def is_number(self, value: float | None = None) -> bool:
        return self.operator == "number" and value in (None, self.value)


Term = Formula | float

FUNCTIONS: dict[Operator, Callable[..., Any]] = {
    "+": lambda *terms: reduce(np.add, terms),
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "min": lambda *terms: reduce(np.minimum, terms),
    "max": lambda *terms: reduce(np.maximum, terms),
    "abs": np.abs,
    "atan": lambda slope: np.degrees(np.arctan(slope)),
    "at_most": lambda first, second: 1.0 * (first <= second),
    "if": lambda test, then, otherwise: np.where(test != 0, then, otherwise),
}


def number(value: Term) -> Formula:
    return value if isinstance(value, Formula) else Formula("number", value=float(value))


def given(name: str) -> Formula:
    return Formula("input", name=name)


def step(name: str, formula: Term) -> Formula:
    """A plain number needs no cell, so it stays as it is."""
    formula = number(formula)
    return formula if formula.is_number() else Formula("step", (formula,), name)


def by_mode(values: Iterable[float]) -> Formula:
    each = [float(value) for value in values]
    return number(each[0]) if len(set(each)) == 1 else Formula("by_mode", tuple(map(number, each)))


def apply(operator: Operator, *terms: Term) -> Formula:
    """Whatever is known already is worked out, so a moment that is always 0 has no formula."""
    arguments = tuple(map(number, terms))
    if operator == "+":
        arguments = tuple(one for one in arguments if not one.is_number(0)) or (number(0),)
    first = arguments[0]
    last = arguments[-1]
    if all(one.is_number() for one in arguments):
        return number(FUNCTIONS[operator](*(one.value for one in arguments)))
    if operator in ("+", "min", "max") and len(arguments) == 1:
        return first
    if operator in ("*", "/") and (first.is_number(0) or last.is_number(1)):
        return first
    if operator == "*" and (last.is_number(0) or first.is_number(1)):
        return last
    if operator == "-" and last.is_number(0):
        return first
    if operator == "if" and first.is_number():
        return arguments[1] if first.value else last
    if operator == "if" and last.is_number() and arguments[1].is_number(last.value):
        return last
    return Formula(operator, arguments)


def total(terms: Iterable[Term]) -> Formula:
    return apply("+", 0, *terms)


def least(*terms: Term) -> Formula:
    return apply("min", *terms)


def greatest(*terms: Term) -> Formula:
    return apply("max", *terms)


def size(term: Term) -> Formula:
    return apply("abs", term)


def at_most(first: Term, second: Term) -> Formula:
    return apply("at_most", first, second)


def choose(test: Term, then: Term, otherwise: Term) -> Formula:
    return apply("if", test, then, otherwise)


def entry(table: Table, index: Term) -> Formula:
    """A table that holds one figure throughout is that figure."""
    if all((entries == table.by_mode[0][0]).all() for entries in table.by_mode):
        return number(table.by_mode[0][0])
    return Formula("entry", (number(index),), table=table)


def interval(table: Table, place: Term) -> Formula:
    if all(len(entries) <= 2 for entries in table.by_mode):
        return number(0)
    return Formula("interval", (number(place),), table=table)


def substituted(formulas: Iterable[Formula], inputs: Mapping[str, Term]) -> list[Formula]:
    """With other formulas in place of some inputs. A part without those stays the same object."""
    done: dict[Formula, Formula] = {}

    def changed(formula: Formula) -> Formula:
        if formula not in done:
            arguments = tuple(map(changed, formula.arguments))
            if formula.operator == "input":
                done[formula] = number(inputs.get(formula.name, formula))
            elif arguments == formula.arguments:
                done[formula] = formula
            elif formula.operator == "step":
                done[formula] = step(formula.name, *arguments)
            elif formula.operator in FUNCTIONS:
                done[formula] = apply(formula.operator, *arguments)
            else:
                done[formula] = replace(formula, arguments=arguments)
        return done[formula]

    return list(map(changed, formulas))


def in_order(formulas: Iterable[Formula]) -> list[Formula]:
    """These formulas and all their parts, once each, with every part before what uses it."""
    ordered: dict[Formula, None] = {}
    waiting = list(formulas)[::-1]
    while waiting:
        unseen = [one for one in waiting[-1].arguments if one not in ordered]
        if unseen:
            waiting += unseen[::-1]
        else:
            ordered[waiting.pop()] = None
    return list(ordered)
