"""Audit every reduction of the library in full, for all that it claims, and then with a fault."""

import argparse
import os
import re
import sys

from benchmarks.textbook_faults import with_fault
from benchmarks.timing import heading, row
from mwtm_reduce import audit_reduction
from mwtm_reduce.reductions.textbook.table import LINKS

_MOST_SECONDS, _FEWEST_CASES = 30, 100
_VERDICTS = {True: "passed", False: "failed", None: "undecided"}


def cpu_seconds():
    """Of this process, and of its workers that have ended."""
    return sum(os.times()[:4])


def measure(link, parts, seed):
    """Print the link's row. Returns whether all is as it should be."""
    cells, is_right = dict.fromkeys(("answer", "yes", "no", "seconds", "claims", "fault"), ""), True
    if "answer" in parts:
        start = cpu_seconds()
        report = audit_reduction(link.name, seed=seed)
        seconds, yes, no = cpu_seconds() - start, report.coverage.yes, report.coverage.no
        cells.update(answer=_VERDICTS[report.passed], yes=yes, no=no, seconds=f"{seconds:.1f}")
        is_right &= bool(report) and min(yes, no) >= _FEWEST_CASES and seconds <= _MOST_SECONDS
    if "claims" in parts:
        passed = {
            claim: audit_reduction(link.name, claims=[claim], seed=seed).passed
            for claim in link.claims
        }
        cells["claims"] = ", ".join(f"{claim} {_VERDICTS[own]}" for claim, own in passed.items())
        is_right &= all(passed.values())
    if "fault" in parts:
        report = audit_reduction(
            with_fault(link), link.source, link.target, assume=link.assumes, seed=seed
        )
        failed = ", ".join(check.name for check in report.checks if check.problem)
        cells["fault"] = f"fails {failed}" if failed else _VERDICTS[report.passed]
        is_right &= report.passed is False
    row(link.name, *cells.values(), "yes" if is_right else "NO")
    return is_right


def main():
    parts = ["answer", "claims", "fault"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="only the names that match this")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    heading(
        "Reduction", "Answer", "Yes", "No", "CPU s", "Other claims", "With a fault", "As wanted"
    )
    links = [link for link in LINKS if re.search(arguments.pattern, link.name)]
    right = [measure(link, arguments.only, arguments.seed) for link in links]
    print(f"\n{sum(right)} of {len(right)} as wanted")
    sys.exit(not all(right))


if __name__ == "__main__":
    main()
