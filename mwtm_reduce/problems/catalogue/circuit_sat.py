"""Can the circuit's output be true? A solution is the set of its true inputs.

A circuit is ``{name: (gate, *operands)}``, with the gates "input", "not", "and" and "or". Operands
come before their gate, and the last gate is the output. A reduction is given an "and" or an "or"
of two operands, and may return one of any number.
"""

from collections.abc import Iterator
from typing import Any

from mwtm_reduce.problems.kinds.circuits import Circuit, Circuits
from mwtm_reduce.problems.modelling.model import Model, Reader
from mwtm_reduce.problems.problem import Problem


def _test(circuit: Circuit, true_inputs: set[Any]) -> Iterator[str]:
    value: dict[Any, bool] = {}
    for name, (gate, *operands) in circuit.items():
        given = [value[operand] for operand in operands]
        results = {"input": name in true_inputs, "not": not any(given), "and": all(given)}
        value[name] = results.get(gate, any(given))
    if not value[list(circuit)[-1]]:
        yield "the output is false"


def _encode(model: Model, circuit: Circuit) -> Reader:
    """Tseitin's clauses. An "and" is an "or" with its operands and its result negated."""
    wire: dict[Any, int] = {}
    for name, (gate, *operands) in circuit.items():
        if gate == "input":
            wire[name] = model.choice(name)
        elif gate == "not":
            wire[name] = -wire[operands[0]]
        else:
            wire[name], sign = model.variable(), 1 if gate == "or" else -1
            model.clause([-sign * wire[name], *(sign * wire[operand] for operand in operands)])
            for operand in operands:
                model.clause([sign * wire[name], -sign * wire[operand]])
    model.clause([wire[list(circuit)[-1]]])
    return set


PROBLEM = Problem("circuit-sat", instance=Circuits(), solution="subset", test=_test, encode=_encode)
