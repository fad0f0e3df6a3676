"""An audit in words."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from textwrap import fill, indent, wrap

from mwtm_reduce.audit.findings import (
    LARGE_N,
    Coverage,
    Erratum,
    Finding,
    Findings,
    Growth,
    Trend,
)
from mwtm_reduce.output.wording import columns, counted, plain

Rows = Sequence[Sequence[str]]

_WIDTH, _MOST_LINES, _LONGEST_LINE = 80, 16, 700
_TABLE_ROWS = 7
_ITEM = re.compile(r"\([^()]{0,60}\)| ->? |: ")
_FIXED_SPACE = "\0"  # no plain text has it
VERDICTS = {True: "PASSED", False: "FAILED", None: "UNDECIDED"}
CAVEAT = "This is testing, not proof: it covers only the cases that were run."
REPLAY = "To run it again, call your function with *case"
_STANDING = (
    "Proved for all sizes in Coq (checker/coq/): the normal form, the sizes, the E3-SAT "
    "theorem, both MaxSAT identities, E <= 3m/2 and the price bound. Only tested: that the Python "
    "builds what Coq does, extraction, and the claims about the ILP and BOA. Cited: Hastad (2001)."
)


def headline(report: Findings) -> str:
    return f"{VERDICTS[report.passed]}, {reason(report)}"


def reason(report: Findings) -> str:
    problem = next((check.problem for check in report.checks[::-1] if check.problem), None)
    if problem and not report.errata:
        if report.link:
            return f"in the link {plain(report.link)}: {plain(problem, 200)}"
        # To a student who has it backwards, the crash says less than its cause.
        hint = next((own for own in report.remarks if own.startswith("It seems")), "")
        return ". ".join(filter(None, [plain(problem, 200), hint.partition(". ")[0]]))
    doubt = next((check.doubt for check in report.checks[::-1] if check.doubt), None)
    if doubt and report.passed is None:
        return plain(doubt, 200)
    held = sum(report.status(check) == "held" for check in report.checks)
    total = len({check.name for check in report.checks}.union(report.unfinished))
    line, ran = f"{held} of {total} checks held", report.coverage
    if ran and not ran.has_tiny:
        line += ", but the problem has no tiny case"
    return line


def check_rows(report: Findings) -> Rows:
    return [("check", "result", "yes", "no", "statement")] + [
        (check.name, report.status(check), f"{check.yes:,}", f"{check.no:,}", check.statement)
        for check in report.checks
    ]


def failure_text(check: Finding) -> str:
    start = f"Counterexample to {check.name}" if check.counterexample else f"The check {check.name}"
    ending = " Enumeration confirms it." if check.is_enumerated else ""
    return f"{start}: {check.problem}.{ending}"


def notes(report: Findings) -> Iterator[str]:
    """Paragraphs that follow the table of checks."""
    doubts = dict.fromkeys(check.doubt for check in report.checks if check.doubt)
    yield from (f"Undecided: {doubt}." for doubt in doubts)
    if report.unfinished:
        yield "An open check has not failed, but the audit stopped before all its cases had run."
    yield from (f"Warning: {warning}" for warning in report.warnings)
    yield from report.remarks
    if report.coverage:
        yield _coverage_text(report.coverage)


def _coverage_text(ran: Coverage) -> str:
    text = f"Cases: {ran.tiny:,} tiny and {ran.drawn:,} drawn, {ran.yes:,} yes and {ran.no:,} no."
    if ran.large:
        text += f" {ran.large:,} had n of {LARGE_N} or more."
    if ran.largest_n:
        text += f" The largest that passed has n = {ran.largest_n} and size {ran.largest_size:,}."
    if ran.decoded:
        text += f" {ran.decoded:,} solutions were decoded"
        text += f", which is all of them for {ran.fully_decoded:,} cases."
    if ran.too_hard:
        text += f" Left out as too hard to solve: {counted(ran.too_hard, 'case')}."
    if ran.tiny_skipped:
        text += f" Left out to save work: {counted(ran.tiny_skipped, 'tiny instance')}."
    return text


def growth_text(growth: Growth, report: Findings) -> str:
    if any(check.name == "size" and report.status(check) != "held" for check in report.checks):
        return f"What was measured, on {growth.family}:"
    return (
        f"On {growth.family}, the output grows as the input's size to the power "
        f"{growth.degree:.1f}. Polynomial size and time are measured here, not proved."
    )


def size_rows(growth: Growth) -> Rows:
    rows = growth.rows[:: -(len(growth.rows) // _TABLE_ROWS + 1)][::-1]
    return [("n", "input", "output", "seconds")] + [
        (str(row.n), f"{row.input:,}", f"{row.output:,}", f"{row.seconds:.3f}") for row in rows
    ]


def trend_text(trend: Trend) -> str:
    return f"The worst seen: {trend.label} = {trend.worst}, on this instance."


def trend_rows(trend: Trend) -> Rows:
    """At the powers of two, and at the last n."""
    last = trend.rows[-1][0]
    sizes = [2**power for power in range(1, last.bit_length()) if 2**power < last] + [last]
    shown = {n: own[-1] for n in sizes if (own := [w for size, w in trend.rows if size <= n])}
    return [["up to n", *map(str, shown)], ["worst", *map(str, shown.values())]]


def audit_text(report: Findings, subject: str) -> str:
    blocks = [f"{plain(subject)}: {headline(report)}"]
    for check in report.checks:
        if check.problem and check.counterexample:
            blocks.append(plain(failure_text(check), _LONGEST_LINE))
            blocks += [f"  {own.title}:\n{_folded(own.text)}" for own in check.exhibits]
            blocks.append(_replay(check.replay or ""))
    blocks.append(columns(check_rows(report), right={2, 3}))
    blocks += [fill(plain(note), _WIDTH) for note in notes(report)]
    if not report.coverage and report.checks and report.checks[0].scope:
        blocks.append(_scopes(report.checks))
    for trend in report.trends:
        blocks += [
            trend_text(trend),
            _folded(trend.instance),
            columns(trend_rows(trend), range(1, 99)),
        ]
    if report.growth and report.growth.rows:
        blocks.append(fill(growth_text(report.growth, report), _WIDTH))
        blocks.append(columns(size_rows(report.growth), range(4)))
    if report.errata:
        blocks.append("Errors in the paper, which do not fail the audit:")
        blocks += map(_erratum, report.errata)
    if report.mutants:
        rows = [(m.name, "caught" if m.problem else "MISSED", m.statement) for m in report.mutants]
        blocks += ["Broken reductions, which the audit must catch:", columns(rows)]
    if report.unfinished and (report.passed is None or not report.coverage):
        blocks.append(f"Not finished: {', '.join(report.unfinished)}")
    standing = fill(_STANDING, _WIDTH) if report.errata else ""
    return "\n\n".join(filter(None, [*blocks, CAVEAT, standing]))


def _replay(program: str) -> str:
    """It is never cut, since it would then not run."""
    if len(program) > _LONGEST_LINE * 3:
        return "  To run it again, take 'replay' from --json."
    return f"  {REPLAY}:\n" + indent("\n".join(map(plain, program.splitlines())), "    ")


def _erratum(error: Erratum) -> str:
    outcome = "refuted as printed" if error.refuted else "NOT refuted, as it should be"
    parts = {"printed": error.printed, "but": error.argument, "correction": error.correction}
    lines = (
        fill(text, _WIDTH, initial_indent=f"    {key:12}", subsequent_indent=" " * 16)
        for key, text in parts.items()
    )
    return "\n".join([f"  {error.name}: {'a remark' if error.is_remark else outcome}", *lines])


def _scopes(checks: list[Finding]) -> str:
    by_scope: dict[str, list[Finding]] = {}
    for check in checks:
        by_scope.setdefault(check.scope, []).append(check)
    lines = (
        f"{', '.join(check.name for check in group)}: {scope}, and then "
        f"{min(check.drawn for check in group):,} or more drawn at random."
        for scope, group in by_scope.items()
    )
    return "\n".join(
        fill(line, _WIDTH, initial_indent="  ", subsequent_indent="    ") for line in lines
    )


def _folded(text: str) -> str:
    """The last line stays, since it has the number."""
    lines = [part for line in text.splitlines() for part in _wrapped(plain(line, _LONGEST_LINE))]
    if (rest := len(lines) - _MOST_LINES) > 2:
        lines[_MOST_LINES:-1] = [f"... {rest - 1:,} more lines, which --json has"]
    return indent("\n".join(lines), "    ")


def _wrapped(line: str) -> list[str]:
    """It breaks between the items of a list, and not within an edge, a pair or a short clause."""
    joined = _ITEM.sub(lambda item: item[0].replace(" ", _FIXED_SPACE), line)
    parts = wrap(joined, 100, subsequent_indent="    ", break_on_hyphens=False)
    return [part.replace(_FIXED_SPACE, " ") for part in parts]
