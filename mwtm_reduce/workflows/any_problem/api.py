"""The public functions for any problem. A *case* is a tuple of the problem's arguments."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from mwtm_reduce.errors import InputWarning
from mwtm_reduce.formats.text import PathLike
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.problems.files.api import CaseOptions, save_case
from mwtm_reduce.problems.problem import Problem
from mwtm_reduce.reductions.chain import checked_case
from mwtm_reduce.reductions.plan import Plan, load_problem, named_problem
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.group import available_cores

if TYPE_CHECKING:
    from mwtm_reduce.cross_check.chains.judge import CaseReport

_Named = str | Problem
_OneReduction = str | Callable[..., Any]
_Reductions = _OneReduction | Sequence[_OneReduction]


def read_case(
    path: PathLike,
    problem: _Named,
    k: int | Decimal | None = None,
    *,
    format: str | None = None,
    strict: bool = False,
) -> tuple[Any, ...]:
    """Read an instance of any problem, as a *case*: the tuple of the problem's arguments.

    Args:
        path: The file, which may be packed. ``-`` is standard input.
        problem: A name from the catalogue, or a ``Problem``.
        k: The problem's number, such as the colours or the budget, in place of any in the file.
        format: The name of the file's format, if its content and suffix do not show it.
        strict: Make every warning an error.

    Returns:
        The case. An objective's bound is None if neither ``k`` nor the file gives it. Whatever
        was guessed or left out is issued as an ``InputWarning``.

    Raises:
        InputError: The file cannot be read, is malformed, or holds no instance of the problem.

    Example:
        >>> graph, k = read_case("instances/graphs/mycielski-23.col", "colouring", 5)
        >>> len(graph), graph.number_of_edges()
        (23, 71)
    """
    options = CaseOptions(k, format, strict, needs_number=False)
    case, doubts = options.read(load_problem(named_problem(problem, "the problem")), path)
    for doubt in doubts:
        warnings.warn(doubt, InputWarning, stacklevel=2)
    return case


def write_case(case: Any, problem: _Named, path: PathLike) -> None:
    """Write an instance of any problem, in the format that the file's suffix names.

    Args:
        case: The tuple of the problem's arguments, or a ``Reduction`` to the problem.
        problem: A name from the catalogue, or a ``Problem``.
        path: The file. Only ``.json`` keeps every name and the number.

    Raises:
        InputError: The file cannot be written, or its format cannot hold the instance.

    Example:
        >>> write_case(([3, 5, 9], 12), "subset-sum", "sums.json")
        >>> read_case("sums.json", "subset-sum")
        ([3, 5, 9], 12)
    """
    loaded = load_problem(named_problem(problem, "the problem"))
    save_case(loaded, checked_case(loaded, case, needs_number=False), path)


def reduce_case(
    case: Any,
    source: _Named,
    target: _Named,
    *,
    reduction: _Reductions = (),
    via: _Named | Sequence[_Named] = (),
) -> Reduction:
    """Reduce an instance of one problem to another, by one reduction or a chain.

    Args:
        case: The tuple of the source's arguments. If there is only one, it may stand alone.
        source, target: Names from the catalogue, or each a ``Problem``.
        reduction: A function or the name of a library reduction, or a list of those. By default
            it is the library's shortest chain.
        via: The problem between each two reductions.

    Returns:
        A ``Reduction``. Its ``decoded(solution)`` maps a solution back along the chain, and raises
        ``InputError`` unless each on the way passes its problem's test.

    Raises:
        InputError: There is no such chain, or an instance is wrong or would be past the limits.

    Example:
        >>> import networkx as nx
        >>> made = reduce_case((nx.path_graph(3), 2), "independent-set", "vertex-cover")
        >>> made.target, made.decoded({1})
        (1, {0, 2})
    """
    plan = Plan.named(source, target, reduction, via)
    case = checked_case(plan.source, case)
    return plan.chain(case).apply(case).as_reduction()


def check_case(
    case: Any,
    source: _Named,
    target: _Named,
    *,
    reduction: _Reductions = (),
    via: _Named | Sequence[_Named] = (),
    time_limit: float | None = None,
    sat_solver: str | None = None,
    seed: int = 0,
    on_progress: Callable[[Mapping[str, str]], None] | None = None,
) -> CaseReport:
    """Answer an instance twice, directly and through its reduction, and compare the answers.

    Args:
        case, source, target, reduction, via: As for ``reduce_case``.
        time_limit: Seconds, after which the verdict is undecided. It does not stop a reduction.
        sat_solver: The name of a python-sat solver for the source's side.
        seed: For the solvers' random choices.
        on_progress: Called with each side's stage, by the name of its problem.

    Returns:
        A ``CaseReport``, with the verdict and the decoded solution.

    Raises:
        InputError: As for ``reduce_case``, or a problem's model disagrees with its own test.
        SolverError: A solver crashed.
        Interrupted: Ctrl-C. It holds the report so far.

    Example:
        >>> report = check_case(([3, 5, 9], 12), "subset-sum", "sat")
        >>> report.verdict.value, report.answer, report.solution
        ('agree', 'yes', {0, 2})
    """
    from mwtm_reduce.cross_check.chains.race import check_plan

    deadline, plan = Deadline(time_limit), Plan.named(source, target, reduction, via)
    goal = Goal(seed=seed, threads=available_cores())
    return check_plan(
        plan, checked_case(plan.source, case), deadline, goal, sat_solver, on_progress
    )
