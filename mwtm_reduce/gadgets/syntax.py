"""Constraints as users write them: as text, or in Python as functions."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.gadgets.constraints import TESTS, Constraint, Literal, Term

Written = str | Callable[..., object] | tuple[Any, ...] | Constraint
"""The forms that ``Gadget`` lists."""

_CALL = re.compile(r"([^()]*)\(([^()]*)\)")
# A typeset minus or a sign of negation is what one pastes from a paper.
_TERM = re.compile(r"([-\N{MINUS SIGN}\N{NOT SIGN}]?)\s*(?:([0-9]{1,9})|([^\W\d][\w']*))")
# With no exponent and at most 100 digits, a short line cannot stand for a huge number.
_WEIGHT = re.compile(r"[-+]?(\d{1,100}/\d{1,100}|\d{0,100}\.?\d{1,100})")


def parse_constraint(text: str, line: int | None = None) -> Constraint:
    """
    >>> print(parse_constraint("0.5 or(a,-y)"))
    1/2 or(a, -y)
    """
    text = text.strip()
    if not (call := _CALL.fullmatch(text)):
        raise InputError(f"expected one constraint, such as '1/2 or(a, -y)', not {quoted(text)}")
    *weight, name = call[1].split() or [""]
    if name.lower() not in TESTS:
        raise InputError(f"there is no constraint {quoted(name)}; there are {', '.join(TESTS)}")
    if not call[2].strip():
        raise InputError(f"{name}() needs at least one variable or constant")
    terms = tuple(map(_term, call[2].split(",")))
    return Constraint(name.lower(), terms, _weight(" ".join(weight) or "1"), line)


def parse_list(text: str, line: int | None = None) -> list[Constraint]:
    """Constraints with commas between, as on the ``for`` line."""
    return [parse_constraint(piece, line) for piece in re.split(r"(?<=\))\s*,", text)]


def constraints_from(written: Written | list[Written]) -> list[Constraint]:
    if isinstance(written, list):
        return [constraint for each in written for constraint in constraints_from(each)]
    if isinstance(written, str):
        return parse_list(written)
    if isinstance(written, Constraint):
        return [written]
    match written:
        case (Real() | Decimal() as weight, *rest) if rest:
            weighed = constraints_from(rest[0] if len(rest) == 1 else tuple(rest))
            return [replace(each, weight=each.weight * _weight(weight)) for each in weighed]
        case (function, *terms) if callable(function) and terms:
            return [Constraint(function, tuple(_term(str(term)) for term in terms))]
    if not callable(written):
        raise InputError(
            "a constraint is a text, a function, (function, term, ...) or (weight, constraint), "
            f"not {quoted(repr(written))}"
        )
    return [Constraint(written, tuple(map(Literal, _parameters(written))))]


def _parameters(function: Callable[..., object]) -> list[str]:
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except ValueError:  # some built-in functions have no signature
        parameters = []
    required = [each for each in parameters if each.default is each.empty]
    if not required or any(each.kind > each.POSITIONAL_OR_KEYWORD for each in required):
        raise InputError("this function names no variables; give it as (function, 'a', 'b', ...)")
    return [each.name for each in required]


def _term(text: str) -> Term:
    match = _TERM.fullmatch(text.strip())
    if not match or (match[1] and match[2]):
        raise InputError(
            f"{quoted(text.strip())} is not a variable, a negated variable or a constant; "
            "write terms such as a, -y1 or 0, with commas between"
        )
    return int(match[2]) if match[2] else Literal(match[3], bool(match[1]))


def _weight(written: object) -> Fraction:
    """A float stands for the decimal that it prints as."""
    if not isinstance(written, str) or _WEIGHT.fullmatch(written):
        try:
            return Fraction(str(written))
        except (ValueError, ZeroDivisionError):
            pass
    raise InputError(f"the weight {quoted(written)} is not a number such as 2, 0.5 or 1/3")
