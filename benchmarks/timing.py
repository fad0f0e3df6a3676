"""Timing whole processes, and printing the results as Markdown tables."""

import csv
import json
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

_SAMPLE_SECONDS = 0.05


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int
    output: str | None
    """None if it was stopped at its limit."""

    @property
    def records(self):
        return [json.loads(line) for line in (self.output or "").splitlines()]

    def __str__(self):
        return f">{self.seconds:.2f}" if self.output is None else f"{self.seconds:.2f}"


def run(command, limit=None, memory=False):
    """With ``memory``, sample the resident memory of the process and all its children together."""
    peak, over = [0], threading.Event()

    def watch():
        while not over.wait(_SAMPLE_SECONDS):
            with suppress(psutil.Error):
                if len(peak) % 10 == 1:  # finding the children takes time from what is measured
                    family = [process, *process.children(recursive=True)]
                peak.append(sum(member.memory_info().rss for member in family))

    start = time.perf_counter()
    with psutil.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True) as process:
        if memory:
            threading.Thread(target=watch, daemon=True).start()
        try:
            output = process.communicate(timeout=limit)[0]
        except subprocess.TimeoutExpired:
            process.kill()
            output = None
        seconds = time.perf_counter() - start
        over.set()
    if output is not None and process.returncode not in (0, 1, 3):
        sys.exit(f"{command} ended with {process.returncode}")
    return Run(seconds, max(peak), output)


def ours(*arguments, **options):
    return run([Path(sys.executable).with_name("mwtm-reduce"), *arguments], **options)


def baseline(*arguments, **options):
    return run([sys.executable, "-m", "benchmarks.baselines", *arguments], **options)


def median_run(start, times=5):
    return sorted((start() for _ in range(times)), key=lambda done: done.seconds)[times // 2]


def listed(folder):
    """Each file of a folder's table of answers, with its answer."""
    tables = sorted(folder.glob("*.tsv")) if folder else []
    if not tables:
        sys.exit("this part needs a folder with a table of answers; see --help")
    for entry in csv.DictReader(tables[0].read_text().splitlines(), delimiter="\t"):
        yield folder / entry["file"], entry.get("answer") or entry["optimum"]


def short(file):
    return file.name.partition(".")[0][:24]


def span(runs):
    least, most = (pick(runs, key=lambda done: done.seconds) for pick in (min, max))
    return f"{least} to {most}"


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells):
    print()
    row(*cells)
    print("|---" + "|--:" * (len(cells) - 1) + "|")


def main(parser, parts):
    """Run the named parts, or all. Each gets the arguments and a scratch folder."""
    parser.add_argument("--only", nargs="+", choices=list(parts), default=list(parts))
    arguments = parser.parse_args()
    for name in arguments.only:
        with tempfile.TemporaryDirectory() as scratch:
            parts[name](arguments, Path(scratch))
