"""What the library knows of a reduction without loading it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from mwtm_reduce.problems.catalogue import PROBLEMS
from mwtm_reduce.reductions.textbook.sizes import Size

if TYPE_CHECKING:
    from mwtm_reduce.reductions.reduction import Reduction

FROM_MODEL = "any_to_sat"


@dataclass(frozen=True)
class Link:
    """A reduction of the library. The problems and conditions are named as on the command line."""

    source: str
    target: str
    estimate: Callable[[Size], tuple[float, ...]]
    """From the input's size to the fields of the output's."""
    claims: tuple[str, ...] = ()
    """What it preserves besides the answer, as ``audit --claim`` names it."""
    assumes: tuple[str, ...] = ()
    ensures: tuple[str, ...] = ()
    variant: str = ""
    """Tells apart two reductions between the same problems."""
    file: str = ""
    """Its module, where several links share one."""

    @property
    def name(self) -> str:
        return "-".join(filter(None, (self.source, "to", self.target, self.variant)))

    @property
    def is_from_model(self) -> bool:
        """Whether it only writes out the source's model, and so is in no textbook."""
        return self.file == FROM_MODEL

    @property
    def module(self) -> ModuleType:
        words = (PROBLEMS[self.source], "to", PROBLEMS[self.target], self.variant)
        own = "_".join(filter(None, words))
        return import_module(f"{__package__}.{self.file or own}")

    @property
    def function(self) -> Callable[..., Reduction]:
        """It takes the source's arguments."""
        reduce: Callable[..., Reduction] = self.module.reduce
        return partial(reduce, self.source) if self.is_from_model else reduce

    def function_for(self, claim: str) -> Callable[..., Reduction]:
        """One function serves all claims but ``gap``, whose target is a pair."""
        if claim == "gap" and claim in self.claims:
            gap: Callable[..., Reduction] = self.module.gap
            return gap
        return self.function

    def output_size(self, size: Size) -> Size:
        """About how large its output is, for a typical input of that size."""
        return Size(*(max(0, round(field)) for field in self.estimate(size)))
