"""The page of problems, made from the catalogue. Run this file to bring the page up to date.

Its map is drawn by Graphviz's ``dot``.
"""

import subprocess

from mwtm_reduce.output.catalogue import catalogue_record
from mwtm_reduce.reductions.textbook.table import TEXTBOOK
from tests.support import ROOT

PAGE = ROOT / "docs" / "reference" / "problems.md"
MAP = PAGE.with_suffix(".svg")

CONDITIONS = {
    "directed": "The graph is directed",
    "undirected": "It is not",
    "planar": "It is planar. The witness against is a Kuratowski subgraph",
    "bipartite": "It has no odd cycle",
    "max-degree=D": "No vertex has more than D edges",
    "connected": "It is in one piece, if directions are ignored",
    "unweighted": "Every edge weighs 1",
    "width=W": "No clause has more than W literals",
    "exact-width=W": "Every clause has W literals",
    "distinct-variables": "No clause has a variable twice",
    "monotone": "No clause has literals of both signs",
    "positive": "No variable is negated",
    "occurrences=B": "No variable occurs more than B times",
    "k=K": "The problem's number is K",
}

# Karp's knapsack is subset sum. His two Hamiltonian circuit problems are one here.
KARP = {
    "sat": ["integer-programming", "clique", "3sat"],
    "clique": ["set-packing", "vertex-cover"],
    "vertex-cover": ["set-cover", "feedback-vertex-set", "feedback-arc-set", "hamiltonian-cycle"],
    "hamiltonian-cycle": ["hamiltonian-cycle"],
    "3sat": ["colouring"],
    "colouring": ["clique-cover", "exact-cover"],
    "exact-cover": ["hitting-set", "steiner-tree", "3d-matching", "subset-sum"],
    "subset-sum": ["job-sequencing", "partition"],
    "partition": ["max-cut"],
}

# The fill of a problem that has one of these arguments. The rest are about numbers.
FILLS = {
    "formula": "#fdf0c4",
    "circuit": "#fdf0c4",
    "graph": "#d8e8fb",
    "sets": "#dcf2d7",
    "triples": "#dcf2d7",
    "instance": "#ffffff",
}
NUMBERS_FILL = "#f6dcea"

TEMPLATE = """# Problems and reductions

These are the problems that `--from` and `--to` know by name, and the library of reductions between
them. Use a reduction of the library to translate an instance, or as a start for [your
own](../guides/own-reduction.md).

```console
$ mwtm-reduce problems vertex-cover
vertex-cover(graph, k)

  Are there at most k vertices that touch every edge? A solution is a set of
  vertices.

Example
...
$ mwtm-reduce problems sat-to-clique > mine.py
```

The second command saves a reduction's code, with its construction and its source. With no name,
`problems` lists the catalogue. `--json` gives the same facts.

![The map of reductions](problems.svg)

Heavy arrows are the tree of Karp's 21 problems, whose loop goes from directed to undirected graphs.
Yellow problems are about formulas and circuits, blue about graphs, green about sets, and pink about
numbers. Every problem also reduces to `sat`, and so to `mwtm`; those arrows are left out. Nothing
in the library reduces to `3-partition`.

This page is made from the catalogue by `python -m tests.problems_page`.

## Problems

A reduction takes its source's arguments, and returns `Reduction(instance, target, decode)`.
`target` is the last argument of the target problem if that is a number to reach, and otherwise
`None`. `instance` is the other argument, or a tuple if there are several.

A graph is a networkx graph, whose vertices may be any hashable values. A weight is the edge
attribute `weight`, and 1 by default. Positions count from 0. Numbers are whole, and exact at any
size. A reduction may return a degenerate instance, with no vertex or a negative k, which is then
judged by the plain question. The spellings of books work too, such as `coloring`, `3-SAT` and
`3dm`.

{problems}

## Conditions

`--assume CONDITION` narrows the instances that an audit tries, and `--ensure CONDITION` is checked
on each output. `FILE.py:PREDICATE` names a function of your own, which takes the problem's
arguments.

{conditions}

## Reductions

Each is named `SOURCE-to-TARGET`, and has a decoder. It is right on every instance of its source
that meets what it assumes, degenerate ones included. All keep the answer, and "also keeps" lists
the other claims for which they are audited, as `--claim` names them.

With no `--reduction`, the chain with the fewest links is used. Of several such, it is the one with
the most links from this table, and then the one with the smallest estimated output. A link that
assumes a condition is taken only if the link before it ensures that, or if it is the first and the
instance meets it.

{reductions}

Each of the other problems has a reduction `PROBLEM-to-sat`, which writes out the clauses of its
model.

Two of Karp's reductions are wrong as printed, and the library has them corrected.
[`instances/reductions/karp`](../../instances/reductions/karp) has both forms of each, to try
`audit` on.
"""


def table(heading, rows):
    lines = [heading, ["---"] * len(heading), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def code(names):
    return ", ".join(f"`{name}`" for name in names)


def reduction_row(link):
    terms = [f"{verb.title()} {code(link[verb])}." for verb in ("assumes", "ensures") if link[verb]]
    return [code([link["name"]]), " ".join([link["summary"], *terms]), code(link["claims"][1:])]


def page():
    record = catalogue_record()
    problems = [
        [code([p["name"]]), code([", ".join(p["arguments"])]), f"{p['question']} {p['solution']}"]
        for p in record["problems"]
    ]
    conditions = [[code([name]), CONDITIONS[name]] for name in record["conditions"]]
    links = [reduction_row(link) for link in record["reductions"] if not link["is_from_model"]]
    return TEMPLATE.format(
        problems=table(["Name", "Arguments", "Question and solution"], problems),
        conditions=table(["Condition", "Meaning"], conditions),
        reductions=table(["Name", "Construction", "Also keeps"], links),
    )


def arrows():
    return list(
        dict.fromkeys((link.source, link.target) for link in TEXTBOOK if link.target != "sat")
    )


def map_source():
    lines = [
        "nodesep=0.14; ranksep=0.42; mclimit=20; bgcolor=white",
        'node [shape=box, style="rounded,filled", fontname=Helvetica, fontsize=14, height=0.3]',
        'edge [color="#808890", arrowsize=0.7]',
    ]
    for problem in catalogue_record()["problems"]:
        fills = (FILLS[name] for name in problem["arguments"] if name in FILLS)
        lines.append(f'"{problem["name"]}" [fillcolor="{next(fills, NUMBERS_FILL)}"]')
    for source, target in arrows():
        style = "[color=black, penwidth=2, weight=4]" if target in KARP.get(source, ()) else ""
        lines.append(f'"{source}" -> "{target}" {style}')
    return "digraph reductions {\n" + "\n".join(lines) + "\n}\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
    subprocess.run(["dot", "-Tsvg", "-o", MAP], input=map_source(), text=True, check=True)
