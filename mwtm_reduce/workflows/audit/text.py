"""An audit in words."""

from __future__ import annotations

from textwrap import fill, indent

from mwtm_reduce.output.wording import columns, plain
from mwtm_reduce.workflows.audit.report import AuditReport, Finding

_WIDTH = 80
_CAVEAT = "This is testing, not proof: it covers only the cases that were run."
_STANDING = (
    "Proved for all sizes in Coq (docs/proofs/): the normal form, the sizes, the E3-SAT theorem, "
    "both MaxSAT identities, E <= 3m/2 and the price bound. Only tested: that the Python builds "
    "what Coq does, extraction, and the claims about the ILP and BOA. Cited: Hastad (2001)."
)


def audit_text(report: AuditReport, subject: str) -> str:
    verdict = {True: "PASSED", False: "FAILED", None: "UNDECIDED"}[report.passed]
    held = sum(report.status(check) == "held" for check in report.checks)
    blocks = [f"{plain(subject)}: {verdict}, {held} of {len(report.checks)} checks held"]
    rows = [("check", "result", "yes", "no", "statement")]
    rows += [
        (check.name, report.status(check), f"{check.yes:,}", f"{check.no:,}", check.statement)
        for check in report.checks
    ]
    blocks += [columns(rows, right={2, 3}), _scopes(report.checks)]
    blocks += [_counterexample(check) for check in report.checks if check.problem]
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
    if report.unfinished:
        blocks.append(f"Not finished: {', '.join(report.unfinished)}")
    standing = fill(_STANDING, _WIDTH) if report.errata else ""
    return "\n\n".join(filter(None, [*blocks, _CAVEAT, standing]))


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


def _counterexample(check: Finding) -> str:
    example = indent((check.counterexample or "").rstrip(), "    ")
    return f"Counterexample to {check.name}: {plain(check.problem or '')}\n\n{example}"
