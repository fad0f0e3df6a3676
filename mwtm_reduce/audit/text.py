"""An audit in words."""

from __future__ import annotations

from collections.abc import Sequence
from textwrap import fill, indent, wrap

from mwtm_reduce.audit.report import LARGE_N, AuditReport, Coverage, Finding, Growth
from mwtm_reduce.output.wording import columns, plain

_WIDTH, _MOST_LINES, _LONGEST_LINE = 80, 60, 1500
_SIZE_ROWS = 7
CAVEAT = "This is testing, not proof: it covers only the cases that were run."
_STANDING = (
    "Proved for all sizes in Coq (checker/coq/): the normal form, the sizes, the E3-SAT "
    "theorem, both MaxSAT identities, E <= 3m/2 and the price bound. Only tested: that the Python "
    "builds what Coq does, extraction, and the claims about the ILP and BOA. Cited: Hastad (2001)."
)


def headline(report: AuditReport) -> str:
    held = sum(report.status(check) == "held" for check in report.checks)
    total = len({check.name for check in report.checks}.union(report.unfinished))
    problem = next((check.problem for check in report.checks[::-1] if check.problem), None)
    if problem and not report.errata:
        return f"FAILED, {plain(problem, 200)}"
    verdict = {True: "PASSED", False: "FAILED", None: "UNDECIDED"}[report.passed]
    line, ran = f"{verdict}, {held} of {total} checks held", report.coverage
    if ran and ran.too_hard > ran.large:  # then the verdict rests mostly on small cases
        line += f", but {ran.too_hard:,} cases were too hard to try"
    return line


def check_rows(report: AuditReport) -> Sequence[Sequence[str]]:
    return [("check", "result", "yes", "no", "statement")] + [
        (check.name, report.status(check), f"{check.yes:,}", f"{check.no:,}", check.statement)
        for check in report.checks
    ]


def evidence(check: Finding) -> list[tuple[str, str, str]]:
    """The key, title and text of each part of a counterexample."""
    solves = "the instance" if check.name == "complete" else "what it was reduced to"
    parts = [
        ("counterexample", "The instance", check.counterexample),
        ("reduced", "It was reduced to", check.reduced),
        ("solution", f"A solution of {solves}", check.solution),
        ("decoded", "Your decoder makes of it", check.decoded),
    ]
    return [(key, title, text.rstrip()) for key, title, text in parts if text]


def coverage_text(ran: Coverage) -> str:
    text = f"Cases: {ran.tiny:,} tiny and {ran.drawn:,} drawn, {ran.yes:,} yes and {ran.no:,} no."
    if ran.large:
        text += f" {ran.large:,} had n of {LARGE_N} or more."
    if ran.largest_n:
        text += f" The largest that passed has n = {ran.largest_n} and size {ran.largest_size:,}."
    if ran.decoded:
        text += f" {ran.decoded:,} solutions were decoded"
        text += f", which is all of them for {ran.fully_decoded:,} cases."
    if ran.too_hard:
        text += f" {ran.too_hard:,} more were too hard to solve, and were left out."
    return text


def growth_text(growth: Growth, report: AuditReport) -> str:
    if any(check.name == "size" and report.status(check) != "held" for check in report.checks):
        return "What was measured, on inputs of n variables, vertices or numbers:"
    return (
        f"On hard inputs, the output grows as the input's size to the power {growth.degree:.1f}. "
        "Polynomial size and time are measured here, not proved."
    )


def size_rows(growth: Growth) -> Sequence[Sequence[str]]:
    rows = growth.rows[:: -(len(growth.rows) // _SIZE_ROWS + 1)][::-1]
    return [("n", "input", "output", "seconds")] + [
        (str(row.n), f"{row.input:,}", f"{row.output:,}", f"{row.seconds:.3f}") for row in rows
    ]


def audit_text(report: AuditReport, subject: str) -> str:
    blocks = [f"{plain(subject)}: {headline(report)}"]
    for check in report.checks:
        if check.problem and check.counterexample:
            blocks.append(f"Counterexample to {check.name}: {plain(check.problem)}")
            for _, title, text in evidence(check):
                blocks.append(f"  {title}:\n{indent(_shortened(text), '    ')}")
    blocks.append(columns(check_rows(report), right={2, 3}))
    if any(report.status(check) == "open" for check in report.checks):
        blocks.append(
            "An open check has not failed, but the audit stopped before all its cases had run."
        )
    if report.coverage:
        blocks.append(fill(coverage_text(report.coverage), _WIDTH))
    elif report.checks and report.checks[0].scope:
        blocks.append(_scopes(report.checks))
    if report.growth and report.growth.rows:
        blocks += [
            fill(growth_text(report.growth, report), _WIDTH),
            columns(size_rows(report.growth), range(4)),
        ]
    if report.errata:
        blocks.append("Errors in the paper, which do not fail the audit:")
    for error in report.errata:
        outcome = "refuted as printed" if error.refuted else "NOT refuted, as it should be"
        parts = {"printed": error.printed, "but": error.argument, "correction": error.correction}
        lines = (
            fill(text, _WIDTH, initial_indent=f"    {key:12}", subsequent_indent=" " * 16)
            for key, text in parts.items()
        )
        blocks.append("\n".join([f"  {error.name}: {outcome}", *lines]))
    if report.mutants:
        caught = [
            (m.name, "caught" if m.problem else "MISSED", m.statement) for m in report.mutants
        ]
        blocks += ["Broken reductions, which the audit must catch:", columns(caught)]
    if report.unfinished and (report.passed is None or not report.coverage):
        blocks.append(f"Not finished: {', '.join(report.unfinished)}")
    standing = fill(_STANDING, _WIDTH) if report.errata else ""
    return "\n\n".join(filter(None, [*blocks, CAVEAT, standing]))


def _scopes(checks: list[Finding]) -> str:
    by_scope: dict[str, list[Finding]] = {}
    for check in checks:
        by_scope.setdefault(check.scope, []).append(check)
    lines = (
        f"{', '.join(check.name for check in group)}: {scope}, and then "
        f"{min(check.drawn for check in group):,} from Hypothesis."
        for scope, group in by_scope.items()
    )
    return "\n".join(
        fill(line, _WIDTH, initial_indent="  ", subsequent_indent="    ") for line in lines
    )


def _shortened(text: str) -> str:
    lines = [
        part
        for line in text.splitlines()
        for part in wrap(plain(line, _LONGEST_LINE), 100, subsequent_indent="    ")
    ]
    if (rest := len(lines) - _MOST_LINES) > 1:
        lines[_MOST_LINES:] = [f"... and {rest:,} more lines, which --json has"]
    return "\n".join(lines)
