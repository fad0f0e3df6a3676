"""Answer an instance twice, directly and through a chain of reductions."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from mwtm_reduce.cross_check.chains.judge import CaseReport, judge
from mwtm_reduce.cross_check.chains.sides import Finding, source_side, target_side
from mwtm_reduce.errors import Interrupted
from mwtm_reduce.model.outcome import Goal
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.reductions.plan import Plan
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.race import Race
from mwtm_reduce.solvers.sat.python_sat import full_name

_SECONDS_AFTER_MISMATCH = 3.0  # for the source's answer, which then only adds to the report


def check_plan(
    plan: Plan,
    case: Arguments,
    deadline: Deadline,
    goal: Goal,
    sat_solver: str | None = None,
    on_progress: Callable[[Mapping[str, str]], None] | None = None,
) -> CaseReport:
    """``goal`` has the seed and the number of cores."""
    chain, show = plan.chain(case), on_progress or (lambda stages: None)
    source = source_side(plan.stops[0], case, sat_solver and full_name(sat_solver), goal.seed)
    with Race(goal.threads) as race:
        source.start(race)
        show({chain.source.name: "reducing"})
        reduced = chain.apply(case)
        target = target_side(plan.stops[-1], reduced.made, source.finding.engine, goal)
        target.start(race)

        def judged() -> CaseReport:
            stages = _stage(source.finding), _stage(target.finding)
            show(dict(zip((chain.source.name, chain.target.name), stages, strict=True)))
            return judge(reduced, source.finding, target.finding)

        report, waiting = judged(), Deadline(deadline.remaining())
        try:
            for event in race.events(waiting):
                source.absorb(event, race)
                target.absorb(event, race)
                if report.source is not source.finding or report.target is not target.finding:
                    report = judged()
                if source.finding.answer and target.finding.answer:
                    break
                if report.mismatches:
                    waiting.shorten(_SECONDS_AFTER_MISMATCH)
        except KeyboardInterrupt:
            raise Interrupted(report) from None
    return report


def _stage(finding: Finding) -> str:
    return "finished" if finding.answer or finding.has_given_up else "searching"
