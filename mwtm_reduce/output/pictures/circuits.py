"""A circuit, with its inputs at the top and each gate below those that feed it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from statistics import fmean
from typing import Any

import networkx as nx

from mwtm_reduce.output.pictures.captions import Panel, name_of, swatch
from mwtm_reduce.output.pictures.colours import CHOSEN
from mwtm_reduce.output.pictures.graphs import graph_panel
from mwtm_reduce.output.pictures.marks import Marks


def circuit_panel(circuit: Mapping[Any, Any], marks: Marks) -> Panel:
    """The true inputs are marked, and so is each gate that they make true."""
    graph, true = nx.DiGraph(), set()
    depth: dict[Any, int] = {}
    levels = defaultdict(list)
    for name, (gate, *operands) in circuit.items():
        label = name_of(name) if gate == "input" else f"{name_of(name)}: {gate.upper()}"
        graph.add_node(name, label=label)
        graph.add_edges_from((operand, name) for operand in operands)
        depth[name] = 1 + max((depth[operand] for operand in operands), default=0)
        levels[depth[name]].append(name)
        values = [operand in true for operand in operands]
        rules = {"and": all(values), "or": any(values), "not": not any(values)}
        if marks.items is not None and rules.get(gate, name in marks.chosen):
            true.add(name)
    across: dict[Any, float] = {}
    for level, names in sorted(levels.items()):
        if level > 1:  # under the middle of its operands, a gate's wires cross few others
            names.sort(key=lambda name: fmean(across[operand] for operand in graph.pred[name]))
        for at, name in enumerate(names):
            across[name] = at - (len(names) - 1) / 2
            graph.nodes[name]["pos"] = (across[name], -0.7 * level)
    output = list(circuit)[-1:]
    panel = graph_panel(graph, Marks(true, chosen=true), ringed=output, ring_means="output")
    if panel.keys.pop("chosen", None):
        panel.keys["true"] = swatch(CHOSEN)
    return panel
