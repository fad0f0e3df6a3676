"""The likely cause of a failure: a problem's model, the direction, or one link of a chain."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path
from random import Random

import mwtm_reduce
from mwtm_reduce.audit import runner
from mwtm_reduce.audit.claims.answer import COMPLETE, SOUND, Answer
from mwtm_reduce.audit.claims.claim import Claim
from mwtm_reduce.audit.claims.gap import Gap
from mwtm_reduce.audit.families import is_built_in
from mwtm_reduce.audit.findings import Coverage
from mwtm_reduce.audit.property import Severity, ViolationError
from mwtm_reduce.audit.stages import limits_for
from mwtm_reduce.audit.trial import RUNS, Trial
from mwtm_reduce.errors import InputError
from mwtm_reduce.problems import answers
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.kinds.kind import Arguments
from mwtm_reduce.problems.modelling.clauses import TooHardError
from mwtm_reduce.reductions.chain import Step
from mwtm_reduce.reductions.custom import as_reduction

_EFFORT = 0.15  # of an audit that only looks for a cause
_MODEL_CASES, _MODEL_CANDIDATES = 40, 300


def is_ours(file: str) -> bool:
    return Path(mwtm_reduce.__file__).parent in Path(file).parents


def confirm(claim: Claim, failure: ViolationError) -> None:
    """Raises ``ProblemError`` if a model is to blame, and not the reduction.

    If the counterexample is too large to enumerate, a user's model is tried on small cases.
    """
    if not failure.confirm:
        return
    failure.is_enumerated = failure.confirm()
    for problem in (claim.source, claim.target):
        if failure.is_enumerated or is_built_in(problem):
            continue
        for case in islice(_small_cases(Cases(problem)), _MODEL_CASES):
            with suppress(TooHardError):
                if not answers.is_yes(problem, case):
                    answers.confirm_no(problem, case, _MODEL_CANDIDATES)


def _small_cases(cases: Cases) -> Iterator[Arguments]:
    """A problem that is only ever a target may have a ``draw`` that was never meant to run."""
    rng = Random(0)
    for n in (3, 4, 5) * (_MODEL_CASES // 3):
        try:
            yield from cases.near_misses(rng, n)
        except answers.ProblemError:
            raise
        except Exception:
            return


def wrong_direction(claim: Claim, failure: ViolationError, coverage: Coverage) -> str | None:
    step, *others = claim.trial.steps
    # From a problem to a special case of it, nearly any function is right the other way round.
    is_one_question = step.source.test is step.target.test is not None
    if others or is_one_question or not isinstance(claim, Answer) or failure.is_stuck:
        return None
    backwards = replace(step, source=step.target, target=step.source)
    if failure.check == RUNS and not coverage.largest_size:
        fits = _has_types_of(backwards)
    else:
        fits = failure.check in (COMPLETE, SOUND) and _fails(Answer, backwards, claim, 0) is False
    if not fits:
        return None
    source, target = step.source.name, step.target.name
    return (
        f"It seems to go from {target} to {source}. A reduction from {source} to {target} takes an "
        f"instance of {source}, and shows that {target} is at least as hard."
    )


def _has_types_of(step: Step) -> bool:
    """Whether it turns an instance of the step's source into the type that its target has."""
    try:
        given = next(_small_cases(Cases(step.source)))
        wanted = next(_small_cases(Cases(step.target)))
        made = as_reduction(Trial([step]).call(RUNS, "", step.function, *given)[0])
    except (StopIteration, ViolationError, InputError):
        return False
    if made is None:
        return False
    is_spread = isinstance(made.instance, tuple) and not isinstance(wanted[0], tuple)
    first = made.instance[0] if is_spread else made.instance  # type: ignore[index]
    return isinstance(first, type(wanted[0])) and not isinstance(given[0], type(wanted[0]))


def link_at_fault(claim: Claim, failure: ViolationError, seed: int) -> str | None:
    """The first link that fails on its part of the counterexample, or else in a short audit."""
    steps, case = claim.trial.steps, failure.case
    if len(steps) == 1:
        return None
    kinds = [type(claim)] * len(steps)
    if isinstance(claim, Gap):
        kinds[:-1] = [Answer] * (len(steps) - 1)
    with suppress(InputError):  # the claim may make no sense for a problem on the way
        for kind, step in zip(kinds, steps, strict=True) if case else ():
            alone = _alone(kind, step, claim)
            try:
                assert case
                with suppress(TooHardError):
                    alone.test(case, 30)
                case = alone.reduce(case).reduced
            except ViolationError:
                return step.name
        for kind, step in zip(kinds, steps, strict=True):
            if _fails(kind, step, claim, seed):
                return step.name
    return None


def _alone(kind: type[Claim], step: Step, whole: Claim) -> Claim:
    """The claim about one link, with the conditions of the chain's ends where it is one."""
    steps, effort = whole.trial.steps, limits_for(1)
    assumed = whole.cases.conditions if step is steps[0] else ()
    ensured = whole.trial.ensured if step is steps[-1] else ()
    trial = Trial([step], ensured, effort, whole.trial.deadline)
    return kind(trial, Cases(step.source, assumed, effort))


def _fails(kind: type[Claim], step: Step, whole: Claim, seed: int) -> bool | None:
    """In a short audit. None if that is undecided."""
    alone = _alone(kind, step, whole)
    alone.growth = whole.growth and replace(whole.growth)
    try:
        outcome = runner.run(alone, seed, _EFFORT, whole.trial.deadline)
    except Exception:  # of a problem that was not written to be a source
        return None
    if any(own.severity is not Severity.SUSPICION for own in outcome.violations):
        return True
    return None if outcome.coverage.shortfall() or not outcome.is_finished else False
