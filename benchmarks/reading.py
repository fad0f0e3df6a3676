"""Reading a hierarchy in each shape, at two sizes, beside Python's ``csv`` on the weights alone."""

import argparse
import csv
import random
import timeit

from benchmarks.timing import heading, main, row
from mwtm_reduce import read_instance
from tests.formats import hierarchies as kept

_SHAPES = "parents", "edges", "paths", "outline", "levels", "workbook", "nested", "newick"


def _saved(shape, size, seed, scratch):
    rng = random.Random(seed)
    parents = [-1, *(rng.randint(node // 8, node // 4) for node in range(size - 1))]
    names = called = [f"unit {node}" for node in range(size)]
    if shape in ("nested", "newick"):
        suffix, write = (".json", kept.as_nested) if shape == "nested" else (".nwk", kept.as_newick)
        content = write(parents, names).encode()
    else:
        columns, called = kept.columns(shape.replace("workbook", "parents"), parents, names)
        rows = [cells for cells in kept.rows_of(columns) if shape != "edges" or cells[0]]
        suffix = ".xlsx" if shape == "workbook" else ".csv"
        content = kept.as_workbook(Tree=rows) if shape == "workbook" else kept.as_csv(rows).encode()
    tree, weights = scratch / f"tree{suffix}", scratch / "weights.csv"
    tree.write_bytes(content)
    pairs = ([name, f"task {rng.randrange(size // 10)}", rng.randint(1, 999)] for name in called)
    weights.write_text(kept.as_csv([["node", "task", "weight"], *pairs]))
    return tree, weights


def _seconds(action):
    return min(timeit.repeat(action, "gc.enable()", number=1, repeat=2))


def _measure(tree, weights):
    mine = _seconds(lambda: read_instance(tree, weights=weights))
    return mine, _seconds(lambda: list(csv.reader(weights.read_text().splitlines())))


def shapes(arguments, scratch):
    heading("Worst of the seeds", "10,000 nodes, s", "100,000, s", "ratio", "times `csv`")
    for shape in _SHAPES:
        figures = []
        for seed in range(arguments.seeds):
            small, large = (_measure(*_saved(shape, n, seed, scratch)) for n in (10**4, 10**5))
            figures.append((small[0], large[0], large[0] / small[0], large[0] / large[1]))
        worst = [max(column) for column in zip(*figures, strict=True)]
        row(shape, *(f"{seconds:.2f}" for seconds in worst[:2]), *(f"{r:.0f}" for r in worst[2:]))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5)
    main(parser, {"shapes": shapes})
