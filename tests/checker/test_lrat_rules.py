"""The checker of LRAT, against the rules of the format written out on sets."""

import random

import numpy as np
import pytest

from mwtm_reduce import limits
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.lrat import check_lrat
from mwtm_reduce.runtime.varints import to_varints
from tests.checker.plain import clauses

ADD, DELETE = b"ad"
CONFLICT, UNFINISHED = "conflict", "does not reach"


def coded(kind, *numbers):
    return to_varints(np.array([kind, *(2 * abs(x) + (x < 0) for x in numbers)]))


def fault_of(formula, proof, variables=4):
    try:
        check_lrat(clauses(formula, variables), proof)
    except FaultError as fault:
        return str(fault)
    return ""


def propagated(live, false, hints):
    """The false literals after these hints, or CONFLICT. None if a hint is no unit."""
    for hint in hints:
        if hint not in live or len(left := set(live[hint]) - false) > 1:
            return None
        if not left:
            return CONFLICT
        false = false | {-min(left)}
    return false


def follows(live, clause, hints, resolvents):
    false = propagated(live, set(clause), hints)
    if false in (None, CONFLICT) or not clause:
        return false == CONFLICT

    def holds(number):
        return any(-x in false for x in live[number] if x != -clause[0])

    def is_refuted(number, its_hints):
        return propagated(live, false | set(live[number]) - {-clause[0]}, its_hints) == CONFLICT

    return all(holds(n) or is_refuted(n, its) for n, its in resolvents.items()) and all(
        holds(n) or n in resolvents for n in live if -clause[0] in live[n]
    )


def test_it_takes_just_the_steps_that_the_rules_allow():
    rng, seen = random.Random(0), set()
    signed = [x for x in range(-4, 5) if x]
    for _ in range(60):
        formula = [rng.choices(signed, k=rng.choice([1, 2, 2, 2, 3])) for _ in range(6)]
        live, proof = dict(enumerate(formula, 1)), b""
        for _ in range(40):
            if len(live) > 7:
                gone = rng.sample(list(live), 2)
                live = {number: live[number] for number in live if number not in gone}
                proof += coded(DELETE, *gone, 0)
            # These numbers meet in the checker's hash table, and some are used again.
            number = rng.choice([1, 7, 7, *(7 + 1024 * k for k in range(9))])
            clause = rng.choices([*signed, 5, -5], k=rng.randint(0, 2))
            hints = rng.choices([*live, *live, number], k=rng.randint(0, 2))
            rivals = [n for n in live if clause and -clause[0] in live[n] and rng.random() < 0.9]
            resolvents = {n: rng.choices(list(live), k=rng.randint(0, 2)) for n in rivals}
            rest = [x for n, its in resolvents.items() for x in (-n, *its)]
            step = coded(ADD, number, *clause, 0, *hints, *rest, 0)
            fault, is_sound = (
                fault_of(formula, proof + step),
                follows(live, clause, hints, resolvents),
            )
            seen.add((is_sound, bool(clause), bool(rest)))
            if not is_sound:
                assert fault == f"clause {number} does not follow from its hints"
            elif clause:
                assert UNFINISHED in fault
                live[number], proof = clause, proof + step
            else:
                assert not fault
    assert len(seen) == 6


OPPOSITES = [[1], [-1], [2]]
ENDING = coded(ADD, 4, 0, 1, 2, 0)


@pytest.mark.parametrize(
    ("proof", "fault"),
    [
        (coded(ADD, 9, 0, 4, 0), "does not follow"),
        (coded(ADD, 0, 0, 1, 2, 0), "no number"),
        (coded(ADD, -4, 0, 1, 2, 0), "no number"),
        (bytes([ADD, 1]) + ENDING[2:], "no number"),
        (bytes([ADD, 8, 1, 0, 2, 4, 0]) + ENDING, "past the limit"),
        (coded(ADD, 4, 9, 0, 1, 2, 0) + ENDING, "past the limit"),
        (bytes([ADD, 8, 6, 0, 1, 0]) + ENDING, "does not follow"),
        (b"b" + ENDING[1:], "neither a nor d"),
        (coded(DELETE, 3), "proof is cut off"),
        (coded(DELETE, 2**55, 0) + ENDING, "too long"),
        (coded(ADD, 4, 0, 1, 2, 2**55, 0), "too long"),
        *((ENDING[:end], "proof is cut off") for end in range(1, len(ENDING))),
    ],
)
def test_a_malformed_proof_is_refused_for_its_reason(proof, fault, monkeypatch):
    monkeypatch.setattr(limits, "PROOF_VARIABLES", 8)
    assert fault in fault_of(OPPOSITES, proof)


@pytest.mark.parametrize(
    "opening",
    [
        pytest.param(coded(ADD, 2**55 - 1, 1, 0, 1, 0), id="the highest number"),
        pytest.param(coded(ADD, 4, -8, 0, 0), id="the highest literal"),
        pytest.param(coded(ADD, 4, *range(1, 9), *range(-8, 0), 0, 1, 0), id="every literal"),
        pytest.param(bytes([DELETE, 1, 6, 0]), id="a deletion of no clause"),
        pytest.param(bytes([ADD, 8, 2, 0, 2, 1, 6, 0]), id="any hints after the conflict"),
    ],
)
def test_the_edges_of_the_format(opening, monkeypatch):
    monkeypatch.setattr(limits, "PROOF_VARIABLES", 8)
    assert not fault_of(OPPOSITES, opening + ENDING)


def test_many_short_steps_find_room():
    steps = b"".join(coded(ADD, 4 + 64 * k, 3, 0, 0) for k in range(60))
    assert not fault_of(OPPOSITES, steps + ENDING)
