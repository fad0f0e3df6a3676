"""Can the late jobs' penalties stay within the budget? A solution is the positions in order.

A job is a (time, deadline, penalty), and is late if it ends after its deadline.
"""

from collections.abc import Sequence
from itertools import accumulate, combinations, permutations
from random import Random
from typing import Any

from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.kinds.numbers import Numbers
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem

_JOBS = Numbers("jobs", ("time", "deadline", "penalty"))
_MOST_JOBS = 10  # proving an optimum of more takes too long
_MOST_LONG_JOBS = 4  # likewise, with times of 70 bits
_CLAUSES_PER_PAIR = 3000  # about as many as a pair of jobs costs in the model of all orders


def _penalty(jobs: Sequence[Any], order: list[int]) -> int:
    ends = accumulate(int(jobs[at][0]) for at in order)
    return sum(int(jobs[at][2]) for at, end in zip(order, ends, strict=True) if end > jobs[at][1])


def _encode(model: Model, jobs: Sequence[Any], budget: int | None) -> Reader:
    if model.may_skip_solutions():
        is_late = [model.choice(at) for at in range(len(jobs))]
        read = _by_deadline(model, _JOBS.rows(jobs), is_late)
    else:
        is_late = [model.variable() for _ in jobs]
        read = _in_any_order(model, _JOBS.rows(jobs), is_late)
    model.sum_at_most([(job[2], late) for job, late in zip(jobs, is_late, strict=True)], budget)
    return read


def _by_deadline(model: Model, jobs: list[tuple[int, ...]], is_late: list[int]) -> Reader:
    """The jobs that are on time may as well come first, by their deadlines."""
    for deadline in sorted({job[1] for job in jobs}):
        due = [(job[0], -is_late[at]) for at, job in enumerate(jobs) if job[1] <= deadline]
        model.sum_at_most(due, deadline)
    return lambda late: sorted(range(len(jobs)), key=lambda at: (at in late, jobs[at][1]))


def _in_any_order(model: Model, jobs: list[tuple[int, ...]], is_late: list[int]) -> Reader:
    positions = range(len(jobs))
    model.expect(_CLAUSES_PER_PAIR * len(jobs) ** 2)
    before = {pair: model.choice(pair) for pair in permutations(positions, 2)}
    for i, j in combinations(positions, 2):
        model.exactly_one([before[i, j], before[j, i]])
    for i, j, k in permutations(positions, 3):
        model.clause([-before[i, j], -before[j, k], before[i, k]])
    for j, (time, deadline, _) in enumerate(jobs):
        earlier = [(jobs[i][0], before[i, j]) for i in positions if i != j]
        model.sum_at_most(earlier, deadline - time, unless=[is_late[j]])
    return lambda pairs: sorted(positions, key=lambda at: sum(j == at for _, j in pairs))


def _draw(rng: Random, n: int) -> list[Arguments]:
    longest, count = rng.choice((2, 9, 40)), min(n, _MOST_JOBS)
    if count <= _MOST_LONG_JOBS and rng.random() < 0.3:
        longest = 2**70  # a float would blur these
    times = [rng.randint(1, longest) for _ in range(count)]

    def deadline() -> int:
        """Some jobs end just on time, or miss it by one."""
        if rng.random() < 0.5:
            return rng.randint(1, max(1, 2 * sum(times) // 3))
        return max(1, sum(rng.sample(times, rng.randint(1, count))) - rng.randint(0, 1))

    return [([(time, deadline(), rng.randint(1, 9)) for time in times], None)]


def _hard(rng: Random, n: int) -> Arguments:
    """With one deadline, and penalties that equal the times, it is subset sum."""
    (times,) = Numbers().hard(rng, n)
    half = sum(times) // 2
    return [(time, half, time) for time in times], sum(times) - half


PROBLEM = Problem(
    "job-sequencing",
    instance=_JOBS,
    solution="order",
    test=lambda jobs, order: True,
    minimize=_penalty,
    number="budget",
    encode=_encode,
    draw=_draw,
    hard=_hard,
    faults=lambda jobs, _: (f"the job {job} has a negative number" for job in jobs if min(job) < 0),
)
