"""How a problem is stated. ``cases`` and ``answers`` derive the rest."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from dataclasses import KW_ONLY, dataclass
from inspect import Parameter, signature
from random import Random
from typing import Any

from mwtm_reduce.errors import InputError
from mwtm_reduce.problems.kinds.kind import Arguments, InstanceKind
from mwtm_reduce.problems.kinds.names import instance_kind, solution_kind
from mwtm_reduce.problems.kinds.solutions import SolutionKind
from mwtm_reduce.runtime.forking import cached_property

_ARGUMENTS_AFTER_THE_INSTANCE = {
    "items": (),
    "labels": (),
    "model": ("x",),
    "test": ("solution",),
    "minimize": ("x",),
    "maximize": ("x",),
}


@dataclass(frozen=True)
class Problem:
    """A problem for ``audit_reduction``. Give its two kinds and a model, and the rest follows.

    An instance is a tuple of arguments: those of its kind, and then a number k if there is an
    objective. It is a yes-instance if some solution's objective is as good as k.

    The functions from ``size`` to ``show`` take all of an instance. Each replaces what the kinds
    would give. A problem with no kinds needs the first four, and has one or two arguments.

    Args:
        name: What reports call it.
        size: ``size(*instance)`` is its length, to within a constant factor.
        is_solution: ``is_solution(*instance, solution)`` is the plain test of a solution.
        encode: ``encode(model, *instance)`` adds clauses to a SAT model. It returns a function from
            the labels of the choices that were made to the solution.
        draw: ``draw(rng, n)`` yields related instances of about n variables, from easy to
            impossible. Those on either side of the change from yes to no are tried.
        tiny: ``tiny(thorough)`` yields every tiny instance, the smallest first.
        hard: ``hard(rng, n)`` is one with no quick answer, for measuring growth.
        extreme: ``extreme(rng, n)`` is one of the opposite shape, such as a dense graph.
        smaller: ``smaller(*instance)`` yields simpler ones, to shrink a counterexample.
        faults: ``faults(*instance)`` yields what makes it no instance of the problem.
        flaws: ``flaws(*instance, attempt)`` yields why ``is_solution`` refuses that.
        show: ``show(*instance)`` is its text in a report.
        instance: Its kind: "graph", "digraph", "weighted-graph", "formula", "3cnf", "sets",
            "set-system" (a universe and sets), "numbers", "matrix" (of 0 and 1) or "number", or a
            tuple of those.
        solution: Its kind: "subset", "labelling", "order", "sequence" (an order of some of the
            items) or "assignment" (the true literals).
        items: ``items(*arguments)`` are the things that a solution picks, labels or orders. By
            default they are the vertices, the variables, or the positions in the list.
        labels: For a labelling, their number, or a function of the arguments that gives it or
            lists them. By default there are k.
        model: ``model(*arguments, x)`` returns CPMpy constraints. ``x[item]`` is a variable: true
            if the item is picked, or the number of its label, or its place (-1 if it has none).
        test: ``test(*arguments, solution)`` yields what is violated, or returns whether nothing
            is. By default the model's constraints are evaluated.
        minimize: ``minimize(*arguments, x)`` is the objective. With no ``model``, it is given the
            solution in place of x.
        maximize: Likewise.
        number: What the objective's bound is called.
        enlarge: ``enlarge(rng, n, *instance)`` hides a small instance in an easy one of size n.

    Example:
        >>> import cpmpy as cp
        >>> dominating_set = Problem(
        ...     "dominating-set",
        ...     instance="graph",
        ...     solution="subset",
        ...     model=lambda graph, x: [cp.any([x[u] for u in [v, *graph[v]]]) for v in graph],
        ...     minimize=lambda graph, x: sum(x.values()),
        ... )
        >>> dominating_set.arguments
        ('graph', 'k')
    """

    name: str
    size: Callable[..., int] | None = None
    is_solution: Callable[..., Any] | None = None
    encode: Callable[..., Callable[[list[Any]], Any]] | None = None
    draw: Callable[[Random, int], Iterable[Arguments]] | None = None
    tiny: Callable[[bool], Iterable[Arguments]] | None = None
    hard: Callable[[Random, int], Arguments] | None = None
    extreme: Callable[[Random, int], Arguments] | None = None
    smaller: Callable[..., Iterable[Arguments]] | None = None
    faults: Callable[..., Iterable[str]] | None = None
    flaws: Callable[..., Iterable[str]] | None = None
    show: Callable[..., str] | None = None
    _: KW_ONLY
    instance: str | InstanceKind | tuple[str | InstanceKind, ...] | None = None
    solution: str | None = None
    items: Callable[..., Iterable[Any]] | None = None
    labels: int | Callable[..., int | Collection[Any]] | None = None
    model: Callable[..., Any] | None = None
    test: Callable[..., Iterable[str] | bool] | None = None
    minimize: Callable[..., Any] | None = None
    maximize: Callable[..., Any] | None = None
    number: str = "k"
    enlarge: Callable[..., Arguments] | None = None

    def __post_init__(self) -> None:
        if lack := self._lack():
            raise InputError(f"the problem {self.name} needs {lack}")

    def _lack(self) -> str | None:
        if not (self.instance_kind or (self.size and self.draw)):
            return "the kind of its instances, as in instance='graph'"
        if not (self.solution_kind or (self.is_solution and self.encode)):
            return "the kind of its solutions, as in solution='subset'"
        if not (self.encode or self.model):
            return "a model"
        if not (self.is_solution or self.test or self.model):
            return "a test of its solutions"
        if self.minimize and self.maximize:
            return "one objective, not two"
        if self.objective and not (self.instance_kind and self.solution_kind):
            return "both kinds, to have an objective"
        if self.counts_labels and not self.has_number:
            return "the number of its labels, as in labels=3"
        return self._misfit()

    def _misfit(self) -> str | None:
        """A function that cannot be called with the arguments of the instance's kind."""
        if not self.instance_kind:
            return None
        for name, more in _ARGUMENTS_AFTER_THE_INSTANCE.items():
            function, wanted = getattr(self, name), (*self.instance_kind.names, *more)
            if callable(function) and not takes(function, len(wanted)):
                return f"its function {name} to take ({', '.join(wanted)})"
        return None

    @cached_property
    def instance_kind(self) -> InstanceKind | None:
        return None if self.instance is None else instance_kind(self.instance)

    @cached_property
    def solution_kind(self) -> SolutionKind | None:
        if self.solution is None:
            return None
        items = self.items or (self.instance_kind and self.instance_kind.items)
        if not items:
            raise InputError(f"the problem {self.name} needs the items of a solution")
        return solution_kind(self.solution, items, self.labels)

    @property
    def objective(self) -> Callable[..., Any] | None:
        return self.minimize or self.maximize

    @cached_property
    def arguments(self) -> tuple[str, ...]:
        """Their names. With no kind, they are those that ``size`` cannot do without."""
        if kind := self.instance_kind:
            return (*kind.names, self.number) if self.objective else kind.names
        assert self.size
        parameters = signature(self.size).parameters.values()
        return tuple(p.name for p in parameters if p.default is Parameter.empty)

    @property
    def has_number(self) -> bool:
        """Whether the last argument is a number to reach, which a reduction gives as ``target``."""
        if kind := self.instance_kind:
            return bool(self.objective) or kind.ends_with_number
        return len(self.arguments) == 2

    @property
    def counts_labels(self) -> bool:
        """Whether its number says how many labels there are, as in colouring."""
        return self.solution == "labelling" and self.labels is None

    def data(self, case: Arguments) -> Arguments:
        """The arguments of the instance's kind: all but the objective's bound."""
        return case[:-1] if self.objective else case

    def number_in(self, case: Arguments) -> Any:
        return case[-1] if self.has_number else None

    def reaches(self, value: Any, number: Any) -> bool:
        """Whether an objective's value is as good as a number."""
        return bool(value >= number if self.maximize else value <= number)


def takes(function: Callable[..., Any], count: int) -> bool:
    """Whether it can be called with so many arguments, as far as its signature tells."""
    try:
        signature(function).bind(*range(count))
    except TypeError:
        return False
    except ValueError:  # it has no signature
        pass
    return True
