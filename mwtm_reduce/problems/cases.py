"""The instances with which a reduction from a problem is tested."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any

from mwtm_reduce.problems import answers, instances
from mwtm_reduce.problems.conditions import Condition
from mwtm_reduce.problems.kinds.kind import Arguments, Chain
from mwtm_reduce.problems.modelling.clauses import Effort, TooHardError
from mwtm_reduce.problems.problem import Problem

_SHORT_DRAW = 4  # so few instances are all tried, and need not be in any order
_OFF_THE_EDGE = 0.4  # the share of draws that also give a case far from the edge
_MOST_TINY_BOUNDS = 7  # all of 0 to n + 1, for the graphs on up to five vertices
_QUICK = {"conflicts": 300, "propagations": 200_000}  # for a bound that is good, if not the best


@dataclass(frozen=True)
class Cases:
    """Each case that comes from here is an instance of the problem, and meets the conditions.

    An *open* case has None for its objective's bound. It is what a claim about optima is tested on.
    """

    problem: Problem
    conditions: Sequence[Condition] = ()
    effort: Effort = field(default_factory=Effort)

    @property
    def has_tiny(self) -> bool:
        return bool(self.problem.tiny or self.problem.instance_kind)

    def tiny_open(self, thorough: bool) -> Iterator[Arguments]:
        """Every tiny case, the smallest first, with the bound left open where it can be."""
        problem, kind = self.problem, self.problem.instance_kind
        if problem.tiny:
            return self._admitted(problem.tiny(thorough))
        return self._admitted(map(self._open, kind.tiny(thorough) if kind else ()))

    def tiny(self, thorough: bool) -> Iterator[Arguments]:
        for case in self.tiny_open(thorough):
            yield from self.with_tiny_bounds(case)

    def with_tiny_bounds(self, case: Arguments) -> list[Arguments]:
        """A tiny open case with each bound that is worth trying. Others stay as they are."""
        if not self._is_open(case):
            return [case]
        return list(self._with_bounds(case, self._tiny_bounds(case[:-1])))

    def sample(self, rng: Random, n: int) -> Arguments | None:
        """A case of about n variables, which may be open. None if it missed the conditions."""
        drawn = self._drawn(rng, n)
        return next(self._admitted([rng.choice(drawn)] if drawn else []), None)

    def near_misses(self, rng: Random, n: int) -> list[Arguments]:
        """A yes-instance and a no-instance that differ by one step, where the draw has both.

        Raises ``TooHardError`` if the edge between them cannot be found.
        """
        drawn = self._drawn(rng, n)
        if len(drawn) > _SHORT_DRAW:
            drawn = self._at_the_edge(rng, drawn)
        return [found for case in self._admitted(drawn) for found in self.closed(rng, case)]

    def closed(self, rng: Random, case: Arguments) -> list[Arguments]:
        """An open case with the best bound that can be met, and the next. Others stay the same."""
        if not self._is_open(case):
            return [case]
        best = answers.best(self.problem, case[:-1], self.effort)
        if best.value is None and not best.is_proven:
            raise TooHardError
        count = self._item_count(case[:-1])
        bounds = [count] if best.value is None else [best.value, self._better(best.value)]
        if rng.random() < _OFF_THE_EDGE:
            bounds.append(rng.randint(0, max(count, int(bounds[0])) + 1))
        return list(self._with_bounds(case, bounds))

    def smaller(self, case: Arguments) -> Iterator[Arguments]:
        """Simpler cases, the boldest steps first. Those of an open case are open."""
        problem, kind = self.problem, self.problem.instance_kind
        if problem.smaller:
            return self._admitted(problem.smaller(*case))
        if kind and problem.objective and case[-1] is not None:
            return self._admitted(self._smaller_with_bound(case[:-1], case[-1]))
        return self._admitted(map(self._open, kind.smaller(*problem.data(case)) if kind else ()))

    def enlarged(self, rng: Random, n: int, case: Arguments) -> Arguments | None:
        """A small case hidden in an easy one of size n, which may be open and have another answer.

        None if the problem has no way to do that within the conditions.
        """
        problem, kind = self.problem, self.problem.instance_kind
        if problem.enlarge:
            large = problem.enlarge(rng, n, *case)
        elif kind and (data := kind.enlarged(rng, n, *problem.data(case))):
            large = self._open(data)
        else:
            return None
        return next(self._admitted([self._fitted(rng.random(), large)]), None)

    def hard(self, rng: Random, n: int) -> Arguments | None:
        """One with no quick answer."""
        problem, kind = self.problem, self.problem.instance_kind
        if problem.hard:
            return self.made_hard(rng, problem.hard(rng, n))
        if kind and not problem.draw:
            return self.made_hard(rng, self._open(kind.hard(rng, n)))
        drawn = self._drawn(rng, n)
        return self.made_hard(rng, drawn[len(drawn) // 2]) if drawn else None

    def extreme(self, rng: Random, n: int) -> Arguments | None:
        """One of the opposite shape, such as a dense graph, if the problem has such."""
        problem, kind = self.problem, self.problem.instance_kind
        if problem.extreme:
            return self.made_hard(rng, problem.extreme(rng, n))
        data = kind.extreme(rng, n) if kind else None
        return self.made_hard(rng, self._open(data)) if data else None

    def made_hard(self, rng: Random, case: Arguments) -> Arguments | None:
        """Within the conditions. If it is open, its bound is just past a quick search's best."""
        case = self._fitted(rng.random(), case)
        if not self.admits(case):
            return None
        if not self._is_open(case):
            return case
        quick = Effort(**_QUICK)
        best = answers.best(self.problem, case[:-1], quick)
        self.effort.spent += quick.spent
        if best.value is None:
            return (*case[:-1], self._item_count(case[:-1]) // 2 + 1)
        return next(self._with_bounds(case, [self._better(best.value), best.value]), None)

    def admits(self, case: Arguments) -> bool:
        kind = self.problem.instance_kind
        if kind and (
            instances.fault(self.problem, case) or not kind.is_usual(*self.problem.data(case))
        ):
            return False
        return not any(condition.breach(self.problem, case) for condition in self.conditions)

    def _admitted(self, cases: Iterable[Arguments]) -> Iterator[Arguments]:
        return filter(self.admits, cases)

    def _open(self, data: Arguments) -> Arguments:
        return (*data, None) if self.problem.objective else data

    def _is_open(self, case: Arguments) -> bool:
        return bool(self.problem.objective) and case[-1] is None

    def _drawn(self, rng: Random, n: int) -> Sequence[Arguments]:
        problem, kind = self.problem, self.problem.instance_kind
        drawn: Iterable[Arguments]
        if problem.draw:
            drawn = problem.draw(rng, n)
        else:
            assert kind
            drawn = [self._open(kind.sample(rng, n))] if problem.objective else kind.growing(rng, n)
        steps = drawn if isinstance(drawn, Sequence) else list(drawn)
        seed = rng.random()
        return Chain(len(steps), lambda step: self._fitted(seed, steps[step]))

    def _fitted(self, seed: float, case: Arguments) -> Arguments:
        """With one seed, the steps of a draw are changed alike."""
        for condition in sorted(self.conditions, key=lambda condition: condition.turn):
            case = condition.fitted(self.problem, case, Random(seed))
        return case

    def _at_the_edge(self, rng: Random, drawn: Sequence[Arguments]) -> list[Arguments]:
        def is_yes(case: Arguments) -> bool:
            return answers.is_yes(self.problem, case, self.effort)

        first = is_yes(drawn[0])
        edge = bisect_left(drawn, True, lo=1, key=lambda case: is_yes(case) != first)
        found = [drawn[step] for step in (edge - 1, edge) if step < len(drawn)]
        if rng.random() < _OFF_THE_EDGE:
            found.append(rng.choice(drawn))
        return found

    def _better(self, value: answers.Value) -> answers.Value:
        return value + 1 if self.problem.maximize else value - 1

    def _item_count(self, data: Arguments) -> int:
        assert self.problem.solution_kind
        return len(self.problem.solution_kind.space(data, None).items)

    def _tiny_bounds(self, data: Arguments) -> list[answers.Value]:
        """Those around the optimum, and if the objective counts items, all from 0 to n + 1."""
        best, count = answers.best(self.problem, data, self.effort).value, self._item_count(data)
        if best is None:
            return [count]
        every = range(count + 2) if best <= count < _MOST_TINY_BOUNDS - 1 else ()
        return sorted({best - 1, best, best + 1, *every})

    def _with_bounds(self, case: Arguments, bounds: Iterable[Any]) -> Iterator[Arguments]:
        return self._admitted((*case[:-1], b) for b in dict.fromkeys(bounds) if self._is_usual(b))

    def _is_usual(self, bound: Any) -> bool:
        """Books differ on a negative bound, and on a labelling with no label."""
        return bool(bound >= (1 if self.problem.counts_labels else 0))

    def _smaller_with_bound(self, data: Arguments, bound: Any) -> Iterator[Arguments]:
        """A smaller instance has another optimum, so the bound moves with it."""
        assert self.problem.instance_kind
        before = answers.best(self.problem, data, Effort(**_QUICK)).value
        for less in self.problem.instance_kind.smaller(*data):
            if not self.admits((*less, None)):
                continue
            after = answers.best(self.problem, less, Effort(**_QUICK)).value
            moved = bound if before is None or after is None else bound + after - before
            yield from ((*less, b) for b in dict.fromkeys((moved, bound)) if self._is_usual(b))
        yield from ((*data, b) for b in (bound // 2, bound - 1) if b < bound and self._is_usual(b))
