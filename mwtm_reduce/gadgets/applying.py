"""A gadget as a reduction between two of the catalogue's problems."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count
from typing import Any

from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.text import decode
from mwtm_reduce.gadgets.constraints import Literal, Term
from mwtm_reduce.gadgets.gadget import Gadget, parse_gadget
from mwtm_reduce.gadgets.problems import Weighted, constraint_problem
from mwtm_reduce.gadgets.verify import report_on


def gadget_reduction(
    data: bytes, file: str, source: str, target: str, claim: str = "answer"
) -> GadgetReduction:
    """From the bytes of a gadget's file, which a worker on another machine can be sent."""
    return GadgetReduction(parse_gadget(decode(data, file)), source, target, claim)


class GadgetReduction:
    """Calling it with the source's arguments gives ``(instance, target, decode)``.

    ``claim`` is the audit's, and says what ``target`` is. A gadget that would not keep the answer
    is refused. Between two problems that maximise it must be strict, and so it also relates the
    optima and is an L-reduction.
    """

    def __init__(self, gadget: Gadget, source: str, target: str, claim: str = "answer") -> None:
        self.gadget, self.claim = gadget, claim.partition(":")[0]
        self.source, self.target = constraint_problem(source), constraint_problem(target)
        if misfit := self.target.misfit(gadget):
            raise misfit
        self._require_source()
        self.report = report_on(gadget)
        if cause := self._obstacle():
            raise InputError(f"{cause}; 'gadget verify' shows its table", gadget.file)

    def __call__(self, instance: Any, k: Any = None) -> tuple[Any, Any, Callable[[Any], Any]]:
        variables, constraints = self.source.read(instance)
        copies = _Copies(self.gadget, variables)
        for weight, literals in constraints:
            if self._stays(len(literals)):
                copies.constraints.append((weight, literals))
            else:
                copies.add(weight, literals)
        built = self.target.write(copies.variables, copies.constraints, copies.constants)
        whole = sum(weight for weight, _ in constraints)

        def decoded(solution: Any) -> Any:
            return self.source.solution(instance, built.values(solution))

        number = self._number(whole, k if self.source.maximises else whole, built.extra_weight)
        return built.instance, number, decoded

    def _number(self, whole: int, k: Any, extra_weight: int) -> Any:
        c, s = self.gadget.in_units(self.report.c), self.gadget.in_units(self.report.s)

        def optimum(old: Any) -> Any:
            return extra_weight + s * whole + (c - s) * old

        if not self.target.maximises or self.claim == "L":
            return None
        if self.claim == "optimum":
            return optimum
        return (optimum(k), optimum(k - 1)) if self.claim == "gap" else optimum(k)

    def _stays(self, width: int) -> bool:
        """A constraint of another width than the gadget's is kept, if it is one of the target's."""
        is_alike = self.source.test == self.target.test and not self.target.maximises
        return is_alike and width != len(self.gadget.primary) and self.target.has_width(width)

    def _require_source(self) -> None:
        gadget, source = self.gadget, self.source
        replaced = gadget.source[0]
        is_plain = gadget.source == (replaced,) and replaced.terms == (
            *map(Literal, gadget.primary),
        )
        if not is_plain or gadget.values != source.values or not source.admits(replaced):
            raise InputError(
                f"the 'for' line must be one constraint of {source.name} on distinct variables; "
                f"{source.name} has {source.values} values, and {source.shape}",
                gadget.file,
                replaced.line,
            )

    def _obstacle(self) -> str | None:
        source, target, report = self.source, self.target, self.report
        if not report.is_gadget:
            return "this is no gadget"
        if source.maximises and not target.maximises:
            return f"{target.name} has no number to carry the k of {source.name}"
        if source.maximises and not report.is_strict:
            return f"the gadget is not strict, so it does not carry the k of {source.name}"
        if not target.maximises and not report.is_exact:
            return f"the gadget is not exact, so it gives no instance of {target.name} a solution"
        return None


class _Copies:
    """Copies of a gadget, each with fresh variables of its own."""

    def __init__(self, gadget: Gadget, variables: int) -> None:
        self.gadget, self.variables = gadget, variables
        self.constraints: list[Weighted] = []
        self.constants: list[int] = []
        self._weights = [gadget.in_units(each.weight) for each in gadget.constraints]

    def add(self, weight: int, literals: list[int]) -> None:
        primary, fresh = self.gadget.primary, self.gadget.fresh
        if len(literals) > len(primary):
            raise InputError(
                f"the gadget replaces a clause of up to {len(primary)} literals, and this formula "
                f"has one of {len(literals)}",
                self.gadget.file,
            )
        # Repeating a literal changes neither 'or' nor 'nae'. With none, both are false.
        filler = literals[-1] if literals else self._constant(0)
        numbers = dict.fromkeys(primary, filler) | dict(zip(primary, literals, strict=False))
        numbers |= zip(fresh, count(self.variables + 1), strict=False)
        self.variables += len(fresh)
        for constraint, own in zip(self.gadget.constraints, self._weights, strict=True):
            terms = [self._literal(term, numbers) for term in constraint.terms]
            self.constraints.append((weight * own, terms))

    def _literal(self, term: Term, numbers: dict[str, int]) -> int:
        if isinstance(term, int):
            return self._constant(term)
        return -numbers[term.variable] if term.is_negated else numbers[term.variable]

    def _constant(self, value: int) -> int:
        is_boolean = self.gadget.values == 2
        if not self.constants:
            needed = 1 if is_boolean else self.gadget.values
            self.constants = [self.variables + 1 + at for at in range(needed)]
            self.variables += needed
        return -self.constants[0] if is_boolean and value else self.constants[value]
