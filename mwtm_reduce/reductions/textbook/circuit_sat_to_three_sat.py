"""A variable for each input and each gate, with clauses that say what the gate computes.

A last clause says that the output is true. An "and" is an "or" with its operands and its result
negated, and a gate of many operands is a row of gates of two.

Tseitin, On the complexity of derivation in propositional calculus (1968); Kleinberg and Tardos,
Algorithm Design (2006), section 8.4.
"""

from collections.abc import Iterable
from typing import Any

from mwtm_reduce.problems.kinds.circuits import Circuit
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.reductions.textbook.parts import OrGates


def reduce(circuit: Circuit) -> Reduction:
    inputs = [name for name, gate in circuit.items() if gate[0] == "input"]
    wire = {name: x for x, name in enumerate(inputs, 1)}
    gates = OrGates(len(inputs))
    for name, (gate, *operands) in circuit.items():
        given = [wire[operand] for operand in operands]
        if gate == "not":
            wire[name] = -given[0]
        elif gate == "or":
            wire[name] = gates.any_of(given)
        elif gate == "and":
            wire[name] = -gates.any_of([-literal for literal in given])
    gates.clauses.append([wire[list(circuit)[-1]]])

    def decode(true: Iterable[int]) -> set[Any]:
        return {inputs[x - 1] for x in true if 0 < x <= len(inputs)}

    return Reduction(gates.formula(), None, decode)
