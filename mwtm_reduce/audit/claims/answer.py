"""The claim ``answer``: yes stays yes, and no stays no."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from itertools import chain, islice
from typing import Any

from mwtm_reduce.audit.claims.claim import Claim, confirm_no
from mwtm_reduce.audit.property import Tried, ViolationError
from mwtm_reduce.audit.trial import Made
from mwtm_reduce.problems.kinds.kind import Arguments

COMPLETE, SOUND = "complete", "sound"


class Answer(Claim):
    name = "answer"
    own_checks = {  # noqa: RUF012
        COMPLETE: "a yes-instance becomes a yes-instance",
        SOUND: "a no-instance becomes a no-instance",
    }

    def test(self, case: Arguments, most_solutions: int) -> Tried:
        made = self.reduce(case)
        for known in islice(self.solutions(self.source, case), 1):
            found = self.solutions(self.target, made.reduced)
            for first in islice(found, 1):
                return self.decode_some(made, chain([first], found), most_solutions)
            raise self.lost_solution(made, known)
        self.require_no(made)
        return Tried(is_yes=False)

    def lost_solution(self, made: Made, known: Any) -> ViolationError:
        return ViolationError(
            COMPLETE,
            "the construction turns a yes-instance into a no-instance",
            made.reduced,
            source_solution=known,
            confirm=partial(confirm_no, self.target, made.reduced),
        )

    def require_no(self, made: Made) -> None:
        for false in islice(self.solutions(self.target, made.reduced), 1):
            problem = "the construction turns a no-instance into a yes-instance"
            raise self.false_solution(SOUND, problem, made, false)

    def false_solution(self, check: str, problem: str, made: Made, false: Any) -> ViolationError:
        confirm = partial(confirm_no, self.source, made.case)
        violation = ViolationError(check, problem, made.reduced, false, confirm=confirm)
        if made.has_decoder:
            with suppress(ViolationError):  # a decoder need not cope with a false solution
                violation.decoded = repr(self.trial.decoded(made, false))
        return violation
