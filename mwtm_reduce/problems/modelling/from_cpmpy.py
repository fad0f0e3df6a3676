"""A user's model in CPMpy: as clauses, and as a plain test of one solution.

CPMpy brings the constraints to linear ones over Booleans. They are written by ``sums``, since
CPMpy's own solvers round or refuse large numbers. The test evaluates the constraints as the user
wrote them, so it shares none of those steps.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import cpmpy as cp
from cpmpy.expressions.core import BoolVal, Comparison, Operator
from cpmpy.expressions.globalfunctions import Multiplication
from cpmpy.expressions.utils import argval, flatlist
from cpmpy.expressions.variables import NegBoolView
from cpmpy.solvers.pysat import CPM_pysat
from cpmpy.transformations.get_variables import get_variables

from mwtm_reduce.errors import InputError
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.modelling.model import Chosen, Model, Reader
from mwtm_reduce.problems.problem import Problem
from mwtm_reduce.runtime.forking import cached_property

_OPERATIONS: dict[str, Callable[..., Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<=": operator.le,
    "<": operator.lt,
    ">=": operator.ge,
    ">": operator.gt,
    "-": operator.neg,
    "sub": operator.sub,
    "mul": operator.mul,
    "sum": lambda *terms: sum(terms),
    "wsum": lambda numbers, terms: sum(map(operator.mul, numbers, terms)),
    "not": operator.not_,
    "and": lambda *parts: all(parts),
    "or": lambda *parts: any(parts),
    "->": lambda condition, consequence: not condition or bool(consequence),
}


class Statement:
    """The model of one instance, with a variable for each item that a solution decides.

    It serves for any bound on the objective, unless that bound is the number of labels.
    """

    def __init__(self, problem: Problem, case: Arguments) -> None:
        assert problem.model
        assert problem.solution_kind
        data = problem.data(case)
        self._space = problem.solution_kind.space(data, problem.number_in(case))
        self._x = self._space.new_table()
        for item in self._space.items:
            self._x[item] = _variable(self._space.values, self._space.is_boolean, f"x[{item!r}]")
        self._constraints = _listed(problem.model(*data, self._x))
        self._problem, self._data = problem, data

    @cached_property
    def _objective(self) -> Any:
        assert self._problem.objective
        return self._problem.objective(*self._data, self._x)

    @cached_property
    def _linear_constraints(self) -> list[Any]:
        return _linear(self._constraints)

    def encode(self, model: Model, bound: Any) -> Reader:
        space, writer = self._space, _Writer(model)
        if space.items and not space.values:
            model.clause([])
        constraints = space.rules(list(self._x.values()))
        for place, variable in enumerate(self._x.values()):
            for value in space.values[1:]:
                is_chosen = variable if space.is_boolean else cp.boolvar()
                writer.literals[is_chosen.name] = model.choice((place, value))
                if not space.is_boolean:
                    constraints.append(is_chosen == (variable == value))
        if self._problem.objective and bound is not None:
            value = self._objective
            constraints.append(value >= bound if self._problem.maximize else value <= bound)
        if space.is_boolean:
            writer.write(self._linear_constraints + _linear(constraints))
        else:  # whole-number variables must get the same Booleans in all constraints
            writer.write(_linear(self._constraints + constraints))

        def read(chosen: Chosen) -> Any:
            values = dict(chosen)
            return space.solution([values.get(at, space.values[0]) for at in range(len(self._x))])

        return read

    def violations(self, solution: Any) -> Iterator[str]:
        self._assign(solution)
        if self._needs_a_solver:
            fixed = [variable == variable.value() for variable in self._x.values()]
            if not cp.Model(self._constraints, fixed).solve(
                "ortools", num_workers=1, catch_sigint_signal=False
            ):
                yield "no values of the model's other variables go with it"
            return
        for constraint in self._constraints:
            if not _evaluated(constraint):
                yield f"it breaks the constraint {constraint}"

    def value(self, solution: Any) -> int:
        self._assign(solution)
        if self._has_own_variables(self._objective):
            raise InputError(f"{self._problem.name}: its objective may use no variable but x")
        return int(_evaluated(self._objective))

    @cached_property
    def _needs_a_solver(self) -> bool:
        """To fill in the variables that the model has besides x."""
        return self._has_own_variables(self._constraints)

    def _has_own_variables(self, expressions: Any) -> bool:
        given = {variable.name for variable in self._x.values()}
        return any(variable.name not in given for variable in get_variables(expressions))

    def _assign(self, solution: Any) -> None:
        # CPMpy has no public way to evaluate at given values. All its solvers set this attribute.
        for variable, value in zip(self._x.values(), self._space.table(solution), strict=True):
            variable._value = bool(value) if self._space.is_boolean else value


def _evaluated(expression: Any) -> Any:
    """Its value, or None if it has none. CPMpy's own weighted sums overflow at 64 bits."""
    if isinstance(expression, list | tuple):
        values = [_evaluated(part) for part in expression]
        return None if None in values else values
    if isinstance(expression, Operator | Comparison | Multiplication):
        operands = _evaluated(expression.args)
        if operands is None:  # as after a division by 0, which makes a constraint false
            return False if expression.is_bool() else None
        return _OPERATIONS[expression.name](*operands)
    value = argval(expression)
    return None if value is None else int(value)


def _variable(values: Sequence[int], is_boolean: bool, name: str) -> Any:
    if is_boolean:
        return cp.boolvar(name=name)
    return cp.intvar(min(values, default=0), max(values, default=0), name=name)


def _listed(constraints: Any) -> list[Any]:
    """From one constraint, any nesting of lists and generators, or a ``cp.Model``."""
    if isinstance(constraints, cp.Model):
        constraints = constraints.constraints
    if isinstance(constraints, Iterator | list | tuple):
        return [constraint for part in constraints for constraint in _listed(part)]
    return list(flatlist([constraints]))


def _linear(constraints: list[Any]) -> list[Any]:
    return list(CPM_pysat().transform(constraints))


class _Writer:
    def __init__(self, model: Model) -> None:
        self._model = model
        self.literals: dict[str, int] = {}

    def write(self, constraints: list[Any]) -> None:
        for constraint in constraints:
            self._post(constraint, [])

    def _post(self, constraint: Any, unless: list[int]) -> None:
        if isinstance(constraint, Comparison):
            self._post_linear(constraint, unless)
        elif constraint.name == "->":
            condition, consequence = constraint.args
            self._post(consequence, [*unless, -self._literal(condition)])
        elif constraint.name == "and":
            for part in constraint.args:
                self._post(part, unless)
        else:
            options = constraint.args if constraint.name == "or" else [constraint]
            self._model.clause([*unless, *map(self._literal, options)])

    def _post_linear(self, comparison: Any, unless: list[int]) -> None:
        left, total = comparison.args
        if left.name == "wsum":
            numbers, variables = left.args
        else:
            variables = left.args if left.name == "sum" else [left]
            numbers = [1] * len(variables)
        terms = [(int(a), self._literal(x)) for a, x in zip(numbers, variables, strict=True)]
        if comparison.name == "==" and not unless:
            self._model.sum_equals(terms, total)
            return
        for sign in {"<=": [1], ">=": [-1], "==": [1, -1]}[comparison.name]:
            self._model.sum_at_most([(sign * a, x) for a, x in terms], sign * int(total), unless)

    def _literal(self, variable: Any) -> int:
        if isinstance(variable, BoolVal):
            return self._model.true if variable.value() else -self._model.true
        if isinstance(variable, NegBoolView):
            return -self._literal(~variable)
        if variable.name not in self.literals:
            self.literals[variable.name] = self._model.variable()
        return self.literals[variable.name]
