"""Audits as one self-contained HTML page, with pictures of the counterexamples."""

from __future__ import annotations

from mwtm_reduce.audit import text
from mwtm_reduce.audit.report import AuditReport
from mwtm_reduce.errors import InputError
from mwtm_reduce.output import markup
from mwtm_reduce.output.graphs import as_svg


def audit_page(subject: str, reports: dict[str, AuditReport | InputError]) -> str:
    """Several reports get a table of verdicts, and a section each."""
    report = reports.get(subject)
    if isinstance(report, AuditReport):
        kind = {True: "passed", False: "failed", None: "undecided"}[report.passed]
        return markup.document(subject, kind, text.headline(report), _body(report), {})
    passed = sum(isinstance(one, AuditReport) and bool(one) for one in reports.values())
    rows = [
        (name, text.headline(one) if isinstance(one, AuditReport) else f"ERROR, {one}")
        for name, one in reports.items()
    ]
    sections = {name: _body(one) for name, one in reports.items() if isinstance(one, AuditReport)}
    kind = "passed" if passed == len(reports) else "failed"
    return markup.document(
        subject, kind, f"{passed} of {len(reports)} passed", markup.facts(rows), sections
    )


def in_a_notebook(report: AuditReport) -> str:
    return markup.for_notebook(markup.paragraph(text.headline(report)) + _body(report))


def _body(report: AuditReport) -> str:
    parts = []
    for check in report.checks:
        if check.problem:
            parts.append(markup.paragraph(f"Counterexample to {check.name}: {check.problem}."))
        for key, title, words in text.evidence(check):
            parts.append(f"<h3>{title}</h3>")
            if picture := check.pictures.get(key):
                parts.append(markup.figure(as_svg(picture), title))
            parts.append(markup.preformatted(words))
    header, *rows = text.check_rows(report)
    parts.append(markup.table(header, rows, len(rows)))
    if report.coverage:
        parts.append(markup.paragraph(text.coverage_text(report.coverage)))
    if report.growth and report.growth.rows:
        header, *rows = text.size_rows(report.growth)
        parts.append(markup.paragraph(text.growth_text(report.growth, report)))
        parts.append(markup.table(header, rows, len(rows)))
    return "\n".join([*parts, markup.paragraph(text.CAVEAT)])
