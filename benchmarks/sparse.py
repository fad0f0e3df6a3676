"""The default solver on listed pairs, against HiGHS, ``json.loads`` and SciPy's assignment."""

import argparse
import json
import math
import timeit
from pathlib import Path
from statistics import geometric_mean

import numpy as np
from scipy.optimize import linear_sum_assignment

from benchmarks.timing import baseline, heading, listed, main, ours, row, short, span
from mwtm_reduce import generate_instance, write_instance


def _seeds(arguments):
    return range(1, arguments.seeds + 1)


def saved(family, nodes, tasks, seed, scratch):
    write_instance(generate_instance(family, nodes, tasks, seed=seed), scratch / "i.json")
    return scratch / "i.json", ["--optional-tasks"] if family == "overlap" else []


def _race(path, flags, limit):
    """HiGHS gets the better of its two models. The second is stopped once it has lost."""
    mine, theirs = ours("solve", path, "--json", *flags), []
    for rows in ("loads", "paths"):
        theirs.append(baseline("listed", rows, path, *flags, limit=limit))
        limit = theirs[-1].seconds
    best = min(theirs, key=lambda done: (done.output is None, done.seconds))
    assert mine.records[0]["status"] == "optimal"
    assert all(math.isclose(mine.records[0]["weight"], weight) for weight in best.records)
    return mine, best


def proofs(arguments, scratch):
    heading("Proven", "default, s", "HiGHS, s", "times faster", "at worst")
    for family, nodes, tasks in (("overlap", 40_000, 2000), ("bids", 3000, 300)):
        races = [
            _race(*saved(family, nodes, tasks, s, scratch), arguments.limit)
            for s in _seeds(arguments)
        ]
        ratios = [theirs.seconds / mine.seconds for mine, theirs in races]
        figures = f"{geometric_mean(ratios):.1f}", f"{min(ratios):.1f}"
        row(f"{family} {nodes:,} x {tasks:,}", *map(span, zip(*races, strict=True)), *figures)


def real_trees(arguments):
    """Each file, its optimum, and the flags that its table gives after "with"."""
    for file, answer in listed(arguments.trees):
        optimum, _, flags = answer.partition(" with ")
        yield file, float(optimum), flags.split()


def real(arguments, _):
    heading("Proven", "default, s", "HiGHS, s", "times faster")
    for file, optimum, flags in real_trees(arguments):
        mine, theirs = _race(file, flags, arguments.limit)
        assert abs(mine.records[0]["weight"] - optimum) < 1e-6
        row(short(file), mine, theirs, f"{theirs.seconds / mine.seconds:.1f}")


def large(arguments, scratch):
    """Time is counted in runs of ``json.loads`` on the same file."""
    heading(
        f"From JSON, worst of {arguments.seeds}", "loads to 0.25%", "peak GB", "gap after 20 loads"
    )
    for family, nodes, tasks in (("overlap", 400_000, 20_000), ("bids", 200_000, 20_000)):
        loads, peaks, gaps = [], [], []
        for seed in _seeds(arguments):
            path, flags = saved(family, nodes, tasks, seed, scratch)
            text = path.read_text()
            unit = min(
                timeit.repeat(lambda text=text: json.loads(text), "gc.enable()", number=1, repeat=3)
            )
            done = ours("solve", path, "--json", "--gap", "0.25%", *flags, memory=True)
            assert done.records[0]["gap"] <= 0.0025
            loads.append(done.seconds / unit)
            peaks.append(done.peak_bytes / 1e9)
            stopped = ours("solve", path, "--json", "--time-limit", 20 * unit, *flags)
            gaps.append(1 if (gap := stopped.records[0]["gap"]) is None else gap)
        row(
            f"{family} {nodes:,} x {tasks:,}",
            f"{max(loads):.0f}",
            f"{max(peaks):.2f}",
            f"{max(gaps):.2%}",
        )


def stars(arguments, scratch):
    """300 leaves and 280 tasks, with costs from 0 to 1. Four pairs in ten cost "never"."""
    heading(f"Stars, {arguments.seeds} seeds", "proven, s")
    for never, offset in ((1e6, 0), (1e12, 0), (1e18, 0), (np.inf, 0), (1e18, 1e11)):
        runs = []
        for rng in map(np.random.default_rng, _seeds(arguments)):
            costs = rng.random((300, 280)) + offset * rng.integers(0, 3, 280)
            is_never = rng.random(costs.shape) < 0.4
            pairs = linear_sum_assignment(np.where(is_never, np.inf, costs - costs.min(axis=0)))
            table = np.vstack([np.full(280, never), np.where(is_never, never, costs)])
            np.savez(scratch / "i.npz", parent=[-1] + [0] * 300, weights=table)
            runs.append(ours("solve", scratch / "i.npz", "--minimize", "--json"))
            (record,) = runs[-1].records
            assert record["status"] == "optimal"
            assert math.isclose(record["weight"], math.fsum(costs[pairs]), rel_tol=1e-14)
        row(f"never = {never:g}, offsets of {offset:g}", span(runs))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trees", type=Path, nargs="?", help="real instances, with their optima")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--limit", type=float, default=60, help="seconds for each baseline")
    main(parser, {part.__name__: part for part in (proofs, real, large, stars)})
