"""Compare the command's answers with those in a folder's ANSWERS.tsv. Exits with 1 on a wrong one.

The table has the columns file and answer (SAT, UNSAT, "optimum cost N" or "optimum weight N"), or
file, optimum and lp_bound. Running out of time is reported, and is not wrong.
"""

import argparse
import csv
import math
import sys
from collections import Counter
from pathlib import Path

from benchmarks.timing import ours

_LP_CELLS = 128 * 32


def formula_outcome(path, answer, limit):
    is_max = answer not in ("SAT", "UNSAT")
    (found,) = ours("check", path, "--json", "-q", *limit, *["--max"] * is_max).records
    if found["verdict"] == "mismatch":
        return "wrong"
    if not is_max:
        holds = found["satisfiable"] in (None, answer == "SAT")
    elif answer.startswith("optimum cost"):
        highest = math.inf if found["cost"] is None else found["cost"]
        holds = (found["cost_bound"] or 0) <= int(answer.split()[2]) <= highest
    else:
        return "no known answer"
    return "wrong" if not holds else "right" if found["verdict"] == "agree" else "undecided"


def instance_outcome(path, optimum, lp_bound, limit):
    (found,) = ours("solve", path, "--json", "-q", *limit).records
    if found["status"] == "unknown":
        return "undecided"
    if found["status"] == "infeasible" or not found["weight"] <= optimum <= found["bound"]:
        return "wrong"
    if lp_bound and 4 * len(found["assignment"]) ** 2 <= _LP_CELLS:
        (boa,) = ours("solve", path, "--json", "-q", "--solver", "boa").records
        if not math.isclose(boa["lp_bound"], float(lp_bound), abs_tol=1e-3):
            return "wrong"
    return "right" if found["status"] == "optimal" else "undecided"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--time-limit", default="120", help="seconds for each file")
    arguments = parser.parse_args()
    counts, limit = Counter(), ["--time-limit", arguments.time_limit]
    lines = (arguments.folder / "ANSWERS.tsv").read_text().splitlines()
    for entry in csv.DictReader(lines, delimiter="\t"):
        path, answer = arguments.folder / entry["file"], entry.get("answer", "")
        if optimum := entry.get("optimum") or answer.partition("optimum weight ")[2]:
            outcome = instance_outcome(path, float(optimum), entry.get("lp_bound"), limit)
        else:
            outcome = formula_outcome(path, answer, limit)
        counts[outcome] += 1
        if outcome != "right":
            print(f"{entry['file']}: {outcome}", flush=True)
    print(", ".join(f"{count} {outcome}" for outcome, count in counts.items()))
    sys.exit(1 if counts["wrong"] or not counts["right"] else 0)


if __name__ == "__main__":
    main()
