"""``--alternatives`` against a plain solve, and ``solve`` in memory against SciPy's HiGHS."""

import argparse
import math
import time
from itertools import islice
from pathlib import Path
from statistics import geometric_mean

import numpy as np

from benchmarks.baselines import optimum_by_highs, plans_by_hand, read_pairs
from benchmarks.sparse import real_trees, saved
from benchmarks.timing import heading, main, ours, row, short
from mwtm_reduce import Instance, read_instance, solve, write_instance
from mwtm_reduce.runtime.workers.worker import _kill_all

_WANTED = 5


def _cases(arguments, scratch):
    """A name, a file and its flags."""
    for file, _, flags in real_trees(arguments):
        yield short(file), file, flags
    for family in ("overlap", "bids"):
        for seed in range(1, arguments.seeds + 1):
            yield f"{family}, seed {seed}", *saved(family, 20_000, 1000, seed, scratch)


def _ranked(file, flags):
    done = ours("solve", file, "--json", "--alternatives", _WANTED, *flags)
    assert done.records[0]["ranked"]
    return done


def ranked(arguments, scratch):
    heading("Five alternatives", "plain, s", "ranked, s", "share of 4 x plain + 1 s")
    for name, file, flags in _cases(arguments, scratch):
        plain, done = ours("solve", file, "--json", *flags), _ranked(file, flags)
        row(name, plain, done, f"{done.seconds / (4 * plain.seconds + 1):.2f}")


def agreement(arguments, scratch):
    """It times nothing. HiGHS needs some minutes for all its plans."""
    heading("As HiGHS ranks them", "the losses")
    for name, file, flags in _cases(arguments, scratch):
        (record,) = _ranked(file, flags).records
        mine = [plan["weight"] for plan in (record, *record["alternatives"])]
        theirs = plans_by_hand(read_pairs(str(file), every_default=True), flags)
        assert np.allclose(mine, list(islice(theirs, _WANTED + 1)), rtol=0, atol=1e-6), name
        row(name, ", ".join(f"{mine[0] - weight:.4g}" for weight in mine[1:]))


def many_tasks(arguments, scratch):
    """Each task has two nodes of its own."""
    heading("40,000 tasks, limit 3 s, worst", "s", "peak GB", "ranked")
    tasks, path = [f"t{task}" for task in range(40_000)], scratch / "i.json"
    for name, heaviest in (("all ties", 1), ("weights up to a billion", 10**9)):
        runs = []
        for seed in range(1, arguments.seeds + 1):
            weights = np.random.default_rng(seed).integers(1, heaviest + 1, 2 * len(tasks)).tolist()
            entries = [(f"n{v}", tasks[v // 2], weight) for v, weight in enumerate(weights)]
            write_instance(Instance.from_entries([-1] * len(weights), tasks, entries), path)
            flags = "--alternatives", _WANTED, "--time-limit", 3
            runs.append(ours("solve", path, "--json", *flags, memory=True))
        seconds, peak = max(r.seconds for r in runs), max(r.peak_bytes for r in runs) / 1e9
        finished = sum(done.records[0]["ranked"] for done in runs)
        row(name, f"{seconds:.2f}", f"{peak:.2f}", f"{finished} of {len(runs)}")


def _timed(function, *arguments, **options):
    start = time.perf_counter()
    value = function(*arguments, **options)
    return time.perf_counter() - start, value


def _median_solve(file, runs, is_cold=False, **options):
    """Each run has an instance of its own, so that nothing is remembered from the run before."""
    timed = []
    for _ in range(runs):
        instance = read_instance(file)
        if is_cold:
            _kill_all()
        timed.append(_timed(solve, instance, **options))
    return sorted(timed, key=lambda entry: entry[0])[runs // 2]


def _warm_up():
    solve(Instance.from_table([-1, 0, 0], [[9, 9], [1, 4], [3, 2]]))
    next(plans_by_hand((np.array([-1]), 1, np.array([0]), np.array([0]), np.array([1.0])), False))


def by_hand(arguments, _):
    """The trees whose tasks are optional, which is the watershed."""
    heading("In memory", "solve, s", "with a new worker, s", "milp by hand, s")
    _warm_up()
    for file, optimum, flags in real_trees(arguments):
        pairs = read_pairs(str(file)) if flags else None
        for name, wanted in (("optimum", 0), ("and five more", _WANTED)) if flags else ():
            options = {"optional_tasks": True, "alternatives": wanted}
            cold, _ = _median_solve(file, 3, is_cold=True, **options)
            warm, result = _median_solve(file, 3, **options)
            plans = (islice(plans_by_hand(pairs, True), wanted + 1) for _ in range(3))
            theirs, weights = sorted(_timed(list, each) for each in plans)[1]
            assert abs(weights[0] - optimum) < 1e-6
            assert np.allclose(
                [float(r.weight) for r in (result, *(result.alternatives or ()))], weights
            )
            row(f"{short(file)}, {name}", f"{warm:.2f}", f"{cold:.2f}", f"{theirs:.2f}")


def in_memory(arguments, _):
    """The other trees. HiGHS gets the better of its two models."""
    heading("Proven, in memory", "solve, s", "HiGHS, s", "times faster")
    _warm_up()
    ratios = []
    for file, _, flags in real_trees(arguments):
        if flags:
            continue
        (mine, result), pairs = _median_solve(file, 5), read_pairs(str(file))
        theirs, weight = min(
            _timed(optimum_by_highs, rows, pairs, False) for rows in arguments.rows
        )
        assert result.status == "optimal"
        assert math.isclose(result.weight, weight)
        ratios.append(theirs / mine)
        row(short(file), f"{mine:.3f}", f"{theirs:.2f}", f"{ratios[-1]:.1f}")
    row("geometric mean", "", "", f"{geometric_mean(ratios):.1f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trees", type=Path, nargs="?", help="real instances, with their optima")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--rows", nargs="+", choices=["loads", "paths"], default=["loads", "paths"])
    parts = ranked, many_tasks, by_hand, in_memory, agreement
    main(parser, {part.__name__: part for part in parts})
