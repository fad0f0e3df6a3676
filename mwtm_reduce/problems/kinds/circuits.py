"""Boolean circuits, as ``{name: (gate, *operands)}``.

A gate is "input", "not", "and" or "or". Operands come before their gate, and the last gate is the
output. In a reduction's input, "and" and "or" have two operands; in its output, any number.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import combinations_with_replacement
from random import Random
from typing import Any

from mwtm_reduce.problems.kinds.formulas import Formulas
from mwtm_reduce.problems.kinds.kind import Arguments, Chain, InstanceKind

Circuit = dict[Any, tuple[Any, ...]]

_OPERANDS = {"input": 0, "not": 1, "and": None, "or": None}


class Circuits(InstanceKind):
    names = ("circuit",)

    def faults(self, *data: Any) -> Iterator[str]:
        if not isinstance(data[0], Mapping) or not data[0]:
            yield "the circuit must be a dictionary {name: (gate, *operands)}, with a gate or more"
            return
        earlier = set()
        for name, gate in data[0].items():
            if not isinstance(gate, tuple | list) or not gate or str(gate[0]) not in _OPERANDS:
                yield f"{name!r} must be a tuple that starts with one of {', '.join(_OPERANDS)}"
            elif _OPERANDS[gate[0]] not in (None, len(gate) - 1):
                yield f"{name!r} has the wrong number of operands for {gate[0]!r}"
            for operand in gate[1:]:
                if not isinstance(operand, Hashable) or operand not in earlier:
                    yield f"{name!r} uses {operand!r}, which does not come before it"
            earlier.add(name)

    def size(self, *data: Any) -> int:
        return sum(map(len, data[0].values()))

    def show(self, *data: Any) -> str:
        gates = (
            f"{name} = {gate}({', '.join(map(str, operands))})"
            for name, (gate, *operands) in data[0].items()
            if gate != "input"
        )
        lines = [f"inputs: {self.items(*data)}", *gates, f"output: {list(data[0])[-1]}"]
        return "\n".join(lines)

    def items(self, *data: Any) -> Iterable[Any]:
        return [name for name, gate in data[0].items() if gate[0] == "input"]

    def tiny(self, thorough: bool) -> Iterator[Arguments]:
        for inputs, most_gates in ((1, 3), (2, 2 + thorough)):
            circuits = [_inputs(inputs)]
            for _ in range(most_gates + 1):
                yield from zip(circuits)
                circuits = [grown for circuit in circuits for grown in _with_one_more(circuit)]

    def growing(self, rng: Random, n: int) -> Sequence[Arguments]:
        """The output asks for ever more of some random gates to be true."""
        circuit = _inputs(n)
        for _ in range(2 * n + 2):
            gate = rng.choice(("not", "not", "and", "or", "or"))
            _add(circuit, gate, *rng.choices(list(circuit), k=1 if gate == "not" else 2))
        wanted = rng.sample(list(circuit), len(circuit))
        return Chain(len(wanted), lambda step: (_with_all_of(dict(circuit), wanted[: step + 1]),))

    def hard(self, rng: Random, n: int) -> Arguments:
        """That of a hard formula."""
        circuit = _inputs(n)
        wire = {x: f"x{x}" for x in range(1, n + 1)}
        wire |= {-x: _add(circuit, "not", f"x{x}") for x in range(1, n + 1)}
        clauses = [
            _add(circuit, "or", _add(circuit, "or", wire[a], wire[b]), wire[c])
            for a, b, c in Formulas().hard(rng, n)[0]
        ]
        return (_with_all_of(circuit, clauses),)

    def extreme(self, rng: Random, n: int) -> Arguments:
        """Deep and narrow. Each gate is used twice, so as a formula it doubles with each layer."""
        circuit = _inputs(n)
        one, other, *inputs = circuit
        for own in inputs:
            both, either = _add(circuit, "and", one, other), _add(circuit, "or", one, other)
            one, other = _add(circuit, "or", both, own), _add(circuit, "not", either)
        return (_with_all_of(circuit, [one, other]),)

    def enlarged(self, rng: Random, n: int, *data: Any) -> Arguments:
        """The output also asks for many new inputs to be true."""
        new = {f"y{at}": ("input",) for at in range(n // 2)}
        return (_with_all_of(new | data[0], [*new, list(data[0])[-1]]),)

    def as_drawn(self, rng: Random, *data: Any) -> Arguments:
        """A gate with many operands becomes a row of gates with two."""
        circuit: Circuit = {}
        wire: dict[Any, str] = {}
        for name, (gate, *operands) in data[0].items():
            wires = [wire[operand] for operand in operands]
            while len(wires) > 2:
                wires[-2:] = [_add(circuit, gate, *wires[-2:])]
            wire[name] = _add(circuit, gate, *wires)
        return (circuit,)

    def smaller(self, *data: Any) -> Iterator[Arguments]:
        """A gate gives way to one of its operands, or goes if nothing uses it."""
        circuit = data[0]
        used = {operand for gate in circuit.values() for operand in gate[1:]}
        for gone in reversed(circuit) if len(circuit) > 1 else ():
            for heir in dict.fromkeys(circuit[gone][1:]) if gone in used else [None]:
                rest = {
                    name: (gate, *(heir if operand == gone else operand for operand in operands))
                    for name, (gate, *operands) in circuit.items()
                    if name != gone
                }
                yield (rest,)


def _inputs(count: int) -> Circuit:
    return {f"x{at}": ("input",) for at in range(1, count + 1)}


def _add(circuit: Circuit, *gate: Any) -> str:
    number = len(circuit)
    while f"g{number}" in circuit:
        number += 1
    circuit[f"g{number}"] = gate
    return f"g{number}"


def _with_all_of(circuit: Circuit, wires: Sequence[Any]) -> Circuit:
    output = _add(circuit, "or", wires[0], wires[0])
    for wire in wires[1:]:
        output = _add(circuit, "and", output, wire)
    return circuit


def _with_one_more(circuit: Circuit) -> Iterator[Circuit]:
    pairs = list(combinations_with_replacement(circuit, 2))
    gates: list[tuple[Any, ...]] = [("not", name) for name in circuit]
    gates += [(gate, *pair) for gate in ("and", "or") for pair in pairs]
    for gate in gates:
        grown = dict(circuit)
        _add(grown, *gate)
        yield grown
