"""A problem's solutions, optima and counts: from its model, and by plain enumeration.

A ``case`` is all of an instance's arguments. Where there is an objective, its bound may be None,
and then every feasible solution counts. ``data`` is the arguments without that bound.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import compress, islice, product
from random import Random
from typing import TYPE_CHECKING, Any, NamedTuple

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.problems import instances
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.kinds.solutions import ShapeError, Space
from mwtm_reduce.problems.modelling.clauses import Effort, TooHardError
from mwtm_reduce.problems.modelling.model import Model, Purpose, Reader
from mwtm_reduce.problems.modelling.search import chosen_in
from mwtm_reduce.problems.problem import Problem
from mwtm_reduce.runtime.forking import cached_property

if TYPE_CHECKING:
    from mwtm_reduce.problems.modelling.from_cpmpy import Statement

Value = int | Fraction

MOST_CANDIDATES = 20_000  # about a tenth of a second of plain tests
_WRONG_KIND_OF_THING = (TypeError, ValueError, LookupError, AttributeError)


class ProblemError(InputError):
    """A problem's model disagrees with its own plain test. No reduction is to blame."""


class Best(NamedTuple):
    """The best solution that was found. Both are None if none was."""

    value: Value | None
    solution: Any
    is_proven: bool


class _Question:
    """One case, with its model and its plain test. What they need is built once."""

    def __init__(self, problem: Problem, case: Arguments) -> None:
        self._problem, self._case, self._data = problem, case, problem.data(case)

    @cached_property
    def _space(self) -> Space | None:
        kind = self._problem.solution_kind
        return kind.space(self._data, self._problem.number_in(self._case)) if kind else None

    @cached_property
    def _statement(self) -> Statement:
        # CPMpy takes a second to load, and no built-in problem needs it.
        from mwtm_reduce.problems.modelling.from_cpmpy import Statement

        return Statement(self._problem, self._case)

    def with_bound(self, bound: Value) -> _Question:
        other = _Question(self._problem, (*self._data, bound))
        if self._problem.model and not self._problem.counts_labels:
            other._statement = self._statement
        return other

    def encode(self, model: Model) -> Reader:
        if self._problem.encode:
            return self._problem.encode(model, *self._case)
        return self._statement.encode(model, self._problem.number_in(self._case))

    def solutions(
        self, purpose: Purpose, rng: Random, effort: Effort
    ) -> tuple[Model, Iterator[Any]]:
        model = Model(purpose, effort.clauses)
        return model, map(self._tested, map(self.encode(model), chosen_in(model, rng, effort)))

    def _tested(self, solution: Any) -> Any:
        if reason := self.flaw(solution):
            raise ProblemError(
                f"{self._problem.name}: the problem's model allows {solution!r}, but {reason}, in\n"
                + instances.show(self._problem, self._case)
            )
        return solution

    def tidied(self, attempt: Any) -> Any:
        return self._space.tidied(attempt) if self._space else attempt

    def value(self, solution: Any) -> Value:
        """Of one that is tidied."""
        assert self._problem.objective
        if self._problem.model:
            return self._statement.value(solution)
        return _exact(self._problem.objective(*self._data, solution))

    def flaw(self, attempt: Any) -> str | None:
        flaws = self._flaws_by_hand if self._problem.is_solution else self._flaws
        try:
            return next(flaws(attempt), None)
        except ShapeError as error:
            return str(error)

    def _flaws(self, attempt: Any) -> Iterator[str]:
        problem, solution = self._problem, self.tidied(attempt)
        if not problem.test:
            yield from self._statement.violations(solution)
        elif isinstance(violated := problem.test(*self._data, solution), Iterable):
            yield from violated
        elif not violated:
            yield "its test refuses it"
        if problem.objective and (bound := self._case[-1]) is not None:
            reached = self.value(solution)
            if not problem.reaches(reached, _exact(bound)):
                yield f"its value is {reached}, and the {problem.number} is {bound}"

    def _flaws_by_hand(self, attempt: Any) -> Iterator[str]:
        problem, reason = self._problem, None
        assert problem.is_solution
        with suppress(*_WRONG_KIND_OF_THING):
            if problem.is_solution(*self._case, attempt):
                return
            if problem.flaws:
                reason = next(iter(problem.flaws(*self._case, attempt)), None)
        yield reason or "its test refuses it"


def flaw(problem: Problem, case: Arguments, attempt: Any) -> str | None:
    """The plain test. It says why the attempt is no solution, or returns None if it is one."""
    return _Question(problem, case).flaw(attempt)


def tidied(problem: Problem, case: Arguments, attempt: Any) -> Any:
    """In the usual form of its kind, such as a set. Raises ``ShapeError`` if it has none."""
    return _Question(problem, case).tidied(attempt)


def value(problem: Problem, data: Arguments, solution: Any) -> Value:
    """The objective of a feasible solution."""
    test = _Question(problem, (*data, None))
    return test.value(test.tidied(solution))


def _exact(number: Any) -> Value:
    """A float stands for the decimal that it prints as."""
    if isinstance(number, int):
        return number
    fraction = Fraction(str(number))
    return fraction.numerator if fraction.denominator == 1 else fraction


def solutions(
    problem: Problem, case: Arguments, rng: Random | None = None, effort: Effort | None = None
) -> Iterator[Any]:
    """All that the model has, in no fixed order. Each has passed the plain test.

    Raises ``TooHardError`` if the next is out of reach, and ``ProblemError`` if the test fails.
    """
    rng, effort = rng or Random(0), effort or Effort()
    question = _Question(problem, case)
    model, found = question.solutions(Purpose.ONE_SOLUTION, rng, effort)
    for first in islice(found, 1):
        yield first
        if model.has_skipped:
            _, found = question.solutions(Purpose.ALL_SOLUTIONS, rng, effort)
        yield from (solution for solution in found if solution != first)


def encode(problem: Problem, case: Arguments, model: Model) -> Reader:
    return _Question(problem, case).encode(model)


def is_yes(problem: Problem, case: Arguments, effort: Effort | None = None) -> bool:
    return any(True for _ in solutions(problem, case, effort=effort))


def best(problem: Problem, data: Arguments, effort: Effort | None = None) -> Best:
    """The optimum, or the best that the effort reaches. The steps double, and then halve."""
    assert problem.instance_kind
    unit = problem.instance_kind.unit(*data) * (1 if problem.maximize else -1)
    found = Best(None, None, is_proven=False)
    unbounded = question = _Question(problem, (*data, None))
    bound: Value | None = None
    impossible: Value | None = None
    step = 1
    with suppress(TooHardError):
        while True:
            _, within = question.solutions(Purpose.ONE_SOLUTION, Random(0), effort or Effort())
            if better := list(islice(within, 1)):
                found = Best(unbounded.value(unbounded.tidied(better[0])), better[0], False)
            else:
                impossible = bound
            if found.value is None or impossible == found.value + unit:
                return found._replace(is_proven=True)
            if impossible is not None:
                step = (impossible - found.value) // unit // 2
            bound = _exact(found.value + step * unit)
            question, step = unbounded.with_bound(bound), 2 * step
    return found


def enumerated(problem: Problem, case: Arguments, most: int = MOST_CANDIDATES) -> Iterator[Any]:
    """All solutions, by the plain test alone. Raises ``TooHardError`` if that is too many tests."""
    if kind := problem.solution_kind:
        space = kind.space(problem.data(case), problem.number_in(case))
        count, candidates = space.count(), space.candidates()
    else:
        count, candidates = _every_set_of_choices(problem, case)
    if count > most:
        raise TooHardError
    test = _Question(problem, case)
    return (candidate for candidate in candidates if test.flaw(candidate) is None)


def _every_set_of_choices(problem: Problem, case: Arguments) -> tuple[int, Iterator[Any]]:
    """For a problem with no kind of solution. The model's clauses are not looked at."""
    model = Model(Purpose.ALL_SOLUTIONS, Effort().clauses)
    read = encode(problem, case, model)

    def candidates() -> Iterator[Any]:
        for is_made in product((False, True), repeat=len(model.choices)):
            with suppress(*_WRONG_KIND_OF_THING):
                yield read(list(compress(model.choices, is_made)))

    return 2 ** len(model.choices), candidates()


def confirm_no(problem: Problem, case: Arguments, most: int = MOST_CANDIDATES) -> bool:
    """Test the model's "no" by enumeration. Returns False if the instance is too large for that.

    Raises ``ProblemError`` if there is a solution after all.
    """
    try:
        missed = list(islice(enumerated(problem, case, most), 1))
    except TooHardError:
        return False
    if missed:
        raise ProblemError(
            f"{problem.name}: the problem's model refuses the solution {missed[0]!r}, which its "
            "own test accepts, in\n" + instances.show(problem, case)
        )
    return True


def as_formula(problem: Problem, case: Arguments) -> tuple[Formula, Reader]:
    """The model in full, with a function from the formula's true literals to a solution.

    Raises ``TooHardError`` if it has more clauses than a formula may.
    """
    model = Model(Purpose.FORMULA, limits.CLAUSES)
    read = encode(problem, case, model)

    def decode(literals: Iterable[int]) -> Any:
        true = set(literals)
        return read([label for label, x in model.choices.items() if x in true])

    return Formula.from_lists(model.clauses, model.variables), decode
