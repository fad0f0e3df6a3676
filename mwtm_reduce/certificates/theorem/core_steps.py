"""A core proof in the terms of CoreProofs.v: what variables mean, and why clauses hold."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import count, takewhile

from mwtm_reduce.certificates.theorem.syntax import listed, long_list, numbers
from mwtm_reduce.checker.cores import Cost
from mwtm_reduce.checker.formula import PlainFormula
from mwtm_reduce.checker.search import Step

_Meaning = tuple[tuple[int, ...], int]
"""At least so many of these literals are true."""


def _code(literal: int) -> int:
    return 2 * abs(literal) + (literal < 0)


def _codes(literals: Iterable[int]) -> str:
    return numbers(map(_code, literals), "N")


def _join(counter: int, parts: Iterable[tuple[int, int, int]]) -> str:
    shown = (f"({size}%N, {least}%Z, {_code(literal)}%N)" for size, least, literal in parts)
    return f"Join {_code(counter)} {listed(shown)}"


def core_evidence(formula: PlainFormula, bound: int, given: Iterable[Step]) -> str:
    """The checker's ``Cost`` makes the clauses, so that their numbers fit the refutation."""
    cost, first = Cost(formula, bound), formula.clauses.variables + 1
    meanings: dict[int, _Meaning] = {}
    steps, terms = [], []
    for at, (clause, weight) in enumerate(formula):
        term = -clause[0] if clause else 0
        if weight is None:
            steps.append(f"Hard {at}")
        elif weight and len(clause) != 1:
            term = first + len(meanings)
            meanings[term] = tuple(-literal for literal in clause), len(clause)
            steps.append(_join(term, ((1, 1, -literal) for literal in clause)))
        terms.append(term)
    first_guard, start = cost.so_far, len(cost.clauses)
    meanings[first_guard] = (), 0
    cores: dict[int, Step] = {}
    for step in given:
        cost.take(step)
        cores.setdefault(cost.so_far, step)
    meanings |= {counter: meaning for meaning, counter in cost.counters.items()}
    steps += [
        _join(first_guard, ()),
        *_reasons(cost, cost.clauses[start:], first_guard, cores, meanings),
    ]
    defined = (f"({_codes(meanings[x][0])}, {meanings[x][1]}%Z)" for x in sorted(meanings))
    return (
        long_list("defined", "meaning", defined)
        + long_list("reasons", "core_step", steps)
        + f"Definition proof := Build_core_proof {first} defined {_codes(terms)} "
        f"{_code(first_guard)} reasons (lrat_of proof_bytes).\n"
    )


def _reasons(
    cost: Cost,
    clauses: list[list[int]],
    guard: int,
    cores: dict[int, Step],
    meanings: dict[int, _Meaning],
) -> Iterator[str]:
    """``cores`` has each core under its guard, whose meaning is added on the way."""
    made = Counter[int]()
    for clause in clauses:
        last = clause[-1]
        if last in cores and last > guard:
            meanings[last] = (-clause[0], -clause[1]), 2
            yield _join(last, ((1, 1, -literal) for literal in clause[:2]))
        elif -clause[0] in cores and last == guard:
            guard, core = -clause[0], cores[-clause[0]]
            literals, least = tuple(core["literals"]), core["least"]
            later = takewhile(bool, (cost.counters.get((literals, k), 0) for k in count(least + 1)))
            holds = _code(meanings[guard][0][1])
            claim = f"{_codes(literals)} {least} {core['weight']}"
            yield f"Core {claim} {holds} {_code(guard)} {_codes(later)}"
        elif clause[0] == -guard:
            yield f"Harden {_code(-last)}"
        else:
            literals, least = meanings[last]
            sizes = len(literals) // 2, len(literals) - len(literals) // 2
            on_left, halves = max(0, least - sizes[1]) + made[last], iter(clause)
            made[last] += 1
            counts = on_left, least - on_left
            yield _join(
                last,
                [(n, k, -next(halves) if k else 0) for n, k in zip(sizes, counts, strict=True)],
            )
