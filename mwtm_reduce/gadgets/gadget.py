"""A gadget, and its file."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property
from itertools import product

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.text import PathLike, SourceFile, read_source
from mwtm_reduce.gadgets.constraints import Constraint, variables_of
from mwtm_reduce.gadgets.syntax import Written, constraints_from, parse_constraint, parse_list

Assignment = tuple[int, ...]

_VERSION = 1
_VERSION_LINE = re.compile(r"#\s*gadget format (\d{1,9})\s*")
_MOST_VALUES = 256  # two such variables reach the limit on assignments
_MOST_DIGITS = 1_000  # well below the 4,300 that Python will print


class Gadget:
    """What replaces one constraint: several, which may have weights and fresh variables.

    A constraint is a text such as ``"1/2 or(a, -y)"``, a function whose parameters name its
    variables, or ``(function, "a", "-y", 0)``. ``(weight, constraint)`` gives it a weight.
    ``str(gadget)`` is the text of its file, if no constraint is a function.

    Args:
        source: The constraint to replace, or a list of several that must all hold. Its variables
            are the primary ones.
        constraints: What replaces it. Their other variables are the fresh ones.
        values: How many values a variable has. They count from 0.
        file: What error messages name.

    Attributes:
        primary, fresh: The names of the variables.

    Example:
        >>> Gadget(lambda a, b, c: a + b + c >= 2, ["or(a, b)", "or(a, c)", "or(b, c)"]).primary
        ('a', 'b', 'c')
    """

    def __init__(
        self,
        source: Written | list[Written],
        constraints: Iterable[Written],
        values: int = 2,
        file: str | None = None,
    ) -> None:
        _require_values(values)
        self.values, self.file = values, file
        self.source = tuple(constraints_from(source))
        listed: list[Written] = [constraints] if isinstance(constraints, str) else [*constraints]
        self.constraints = tuple(constraints_from(listed))
        self.primary = variables_of(self.source)
        self.fresh = variables_of(self.source + self.constraints)[len(self.primary) :]
        self._require_sense()

    def __str__(self) -> str:
        lines = [f"# gadget format {_VERSION}"]
        if self.values != 2:
            lines.append(f"values {self.values}")
        lines += [f"for {self.source_text}", *map(str, self.constraints)]
        return "\n".join(lines) + "\n"

    def __repr__(self) -> str:
        return f"<Gadget for {self.source_text}, of {len(self.constraints)} constraints>"

    @property
    def source_text(self) -> str:
        return ", ".join(map(str, self.source))

    @property
    def whole_weight(self) -> Fraction:
        return sum((constraint.weight for constraint in self.constraints), Fraction())

    @cached_property
    def unit(self) -> Fraction:
        """The largest number of which every weight is a whole multiple."""
        weights = [constraint.weight for constraint in self.constraints] or [Fraction(1)]
        return Fraction(
            math.gcd(*(weight.numerator for weight in weights)),
            math.lcm(*(weight.denominator for weight in weights)),
        )

    def in_units(self, weight: Fraction) -> int:
        return int(weight / self.unit)

    @cached_property
    def source_table(self) -> dict[Assignment, bool]:
        """Whether the source holds, for each assignment to the primary variables in order."""
        table = {}
        for row in product(range(self.values), repeat=len(self.primary)):
            assignment = dict(zip(self.primary, row, strict=True))
            table[row] = all(constraint.holds(assignment) for constraint in self.source)
        return table

    def _require_sense(self) -> None:
        with _at(self.file, None):
            constraints = len(self.source) + len(self.constraints)
            limits.require_within(constraints, limits.GADGET_CONSTRAINTS, "constraints")
            limits.require_within(len(self.fresh), limits.GADGET_FRESH, "fresh variables")
        with _at(self.file, self.source[0].line if self.source else None):
            if not self.primary:
                raise InputError("the constraint to replace has no variable")
            if any(constraint.weight != 1 for constraint in self.source):
                raise InputError("the constraint to replace takes no weight")
            self._require_few(self.primary, "primary variables")
            assignments = self.values ** len(self.primary)
            what = "primary assignments times fresh variables"
            limits.require_within(assignments * len(self.fresh), limits.GADGET_ROWS, what)
        rows, denominator = len(self.source) * assignments, 1
        for constraint in self.source + self.constraints:
            with _at(self.file, constraint.line):
                constraint.require_sense(self.values)
                self._require_few(constraint.variables, "variables in one constraint")
                rows += self.values ** len(constraint.variables)
                limits.require_within(rows, limits.GADGET_ROWS, "rows in the truth tables")
                denominator = math.lcm(denominator, constraint.weight.denominator)
                if denominator > 10**_MOST_DIGITS:
                    raise InputError(
                        f"the weights' common denominator has over {_MOST_DIGITS} digits"
                    )
        with _at(self.file, self.source[0].line):
            if len(outcomes := set(self.source_table.values())) == 1:
                how_often = "always" if True in outcomes else "never"
                raise InputError(f"the constraint to replace {how_often} holds, so needs no gadget")

    def _require_few(self, variables: tuple[str, ...], what: str) -> None:
        most = 0
        while self.values ** (most + 1) <= limits.GADGET_ASSIGNMENTS:
            most += 1
        limits.require_within(len(variables), most, what)


def read_gadget(path: PathLike) -> Gadget:
    """Read a gadget's file.

    Args:
        path: The file, or ``-`` for standard input.

    Returns:
        A ``Gadget``, which is yet to be verified.

    Raises:
        InputError: The file is malformed, or past a limit.

    Example:
        >>> from pathlib import Path
        >>> _ = Path("split.gadget").write_text("for or(a,b,c,d)\\nor(a,b,y)\\nor(-y,c,d)")
        >>> read_gadget("split.gadget").fresh
        ('y',)
    """
    return parse_gadget(read_source(path))


def parse_gadget(file: SourceFile) -> Gadget:
    values: int | None = None
    source: list[Written] = []
    constraints: list[Constraint] = []
    for number, line in enumerate(file.text.split("\n"), 1):
        text = line.partition("#")[0].strip()
        keyword, *rest = text.split(maxsplit=1) or [""]
        keyword, argument = keyword.lower(), "".join(rest)
        with _at(file.name, number):
            _require_known_version(line)
            if keyword == "values":
                if values or source:
                    raise InputError("'values' comes once, before the 'for' line")
                values = _require_values(int(argument) if _is_number(argument) else argument)
            elif keyword == "for":
                if source:
                    raise InputError("a file has one 'for' line; put commas between constraints")
                source += parse_list(argument, number)
            elif text and not source:
                raise InputError("a line such as 'for or(a, b, c)' must first say what is replaced")
            elif text:
                constraints.append(parse_constraint(text, number))
                limits.require_within(len(constraints), limits.GADGET_CONSTRAINTS, "constraints")
    if not constraints:
        missing = "constraint after the 'for' line" if source else "'for' line"
        raise file.error(f"there is no {missing}", file.text.rstrip().count("\n") + 1)
    return Gadget(source, constraints, values or 2, file.name)


def _is_number(text: str) -> bool:
    return re.fullmatch(r"[0-9]{1,9}", text) is not None


def _require_values(values: object) -> int:
    if not isinstance(values, int) or not 2 <= values <= _MOST_VALUES:
        raise InputError(f"'values' takes a number from 2 to {_MOST_VALUES}, not {quoted(values)}")
    return values


def _require_known_version(line: str) -> None:
    if (stated := _VERSION_LINE.fullmatch(line)) and int(stated[1]) > _VERSION:
        raise InputError(f"gadget format {stated[1]} needs a newer release of mwtm-reduce")


@contextmanager
def _at(file: str | None, line: int | None) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(error.message, file, line) from None
