"""Audits as self-contained HTML pages, with pictures of the counterexamples."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from urllib.parse import quote

from mwtm_reduce.audit import text
from mwtm_reduce.audit.findings import Exhibit, Findings, Trend
from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.files import DistinctNames
from mwtm_reduce.formats.tables.sheet.csv_text import format_row
from mwtm_reduce.output import markup
from mwtm_reduce.output.pictures.formats import render

Results = Mapping[str, Findings | InputError]

_MOST_OPEN_LINES, _MOST_OPEN_LETTERS = 16, 1200  # a longer text is folded


def audit_page(subject: str, results: Results) -> str:
    """Several reports get a table of verdicts, and a section each."""
    if isinstance(result := results.get(subject), Findings):
        return _own_page(subject, result)
    rows = [(name, ", ".join(_verdict(result))) for name, result in results.items()]
    sections = {name: _body(own) for name, own in results.items() if isinstance(own, Findings)}
    return _summary(subject, results, markup.facts(rows), sections)


def class_folder(subject: str, results: Results) -> dict[str, bytes]:
    """A page for each submission, with an index and a table for a grade book."""
    names, files, links = DistinctNames(), {}, []
    names.claim("index")
    table = [format_row(["submission", "verdict", "reason", "yes", "no", "page"])]
    for name, result in results.items():
        page = names.claim(Path(name.rpartition(":")[0] or name).stem) + ".html"
        files[page] = _own_page(name, result)
        verdict, reason = _verdict(result)
        ran = result.coverage if isinstance(result, Findings) else None
        table.append(
            format_row([name, verdict, reason, *((ran.yes, ran.no) if ran else (0, 0)), page])
        )
        link = f'<a href="{quote(page, errors="backslashreplace")}">{markup.text(name)}</a>'
        links.append(f"<tr><th>{link}</th><td>{verdict}</td><td>{markup.text(reason)}</td></tr>\n")
    files["index.html"] = _summary(subject, results, f"<table>\n{''.join(links)}</table>", {})
    files["verdicts.csv"] = "".join(table)
    return {name: content.encode("utf-8", "backslashreplace") for name, content in files.items()}


def in_a_notebook(report: Findings) -> str:
    return markup.for_notebook(markup.paragraph(text.headline(report)) + _body(report))


def _verdict(result: Findings | InputError) -> tuple[str, str]:
    if isinstance(result, InputError):
        return "ERROR", str(result)
    return text.VERDICTS[result.passed], text.reason(result)


def _summary(subject: str, results: Results, table: str, sections: dict[str, str]) -> str:
    passed = sum(_verdict(result)[0] == "PASSED" for result in results.values())
    kind = "passed" if passed == len(results) else "failed"
    return markup.document(subject, kind, f"{passed} of {len(results)} passed", table, sections)


def _own_page(subject: str, result: Findings | InputError) -> str:
    verdict, reason = _verdict(result)
    kind, body = (
        (verdict.lower(), _body(result)) if isinstance(result, Findings) else ("failed", "")
    )
    return markup.document(subject, kind, f"{verdict}, {reason}", body, {})


def _body(report: Findings) -> str:
    parts = []
    for check in report.checks:
        if check.problem:
            parts += [markup.paragraph(text.failure_text(check)), *_exhibits(check.exhibits)]
        if check.replay:
            parts += [f"<h3>{text.REPLAY}</h3>", _folded(check.replay)]
    parts += [_table(text.check_rows(report)), *map(markup.paragraph, text.notes(report))]
    for trend in report.trends:
        parts += [markup.paragraph(text.trend_text(trend)), _folded(trend.instance)]
        parts.append(markup.figure(_plot(trend), f"The worst of {trend.label}, against n"))
    if report.growth and report.growth.rows:
        parts.append(markup.paragraph(text.growth_text(report.growth, report)))
        parts.append(_table(text.size_rows(report.growth)))
    if report.example:
        parts += ["<h2>An example</h2>", *_exhibits(report.example)]
    return "\n".join([*parts, markup.paragraph(text.CAVEAT)])


def _exhibits(exhibits: Iterable[Exhibit]) -> Iterator[str]:
    for own in exhibits:
        yield f"<h3>{own.title}</h3>"
        if own.picture:
            yield markup.figure(render(own.picture, "svg"), own.title)
        yield _folded(own.text)


def _table(rows: text.Rows) -> str:
    return markup.table(rows[0], rows[1:], len(rows) - 1)


def _folded(lines: str) -> str:
    block = markup.preformatted(lines)
    if len(lines) <= _MOST_OPEN_LETTERS and lines.count("\n") < _MOST_OPEN_LINES:
        return block
    return f"<details><summary>Show all {len(lines):,} characters</summary>{block}</details>"


def _plot(trend: Trend) -> bytes:
    from matplotlib.figure import Figure

    from mwtm_reduce.output.figures import figure_bytes, plain_text

    sizes, worst = [n for n, _ in trend.rows], [float(own) for _, own in trend.rows]
    with plain_text():
        figure = Figure(figsize=(5.5, 3), layout="constrained")
        axes = figure.subplots()
        axes.plot(sizes, worst, marker="o", markersize=3)
        axes.set(xlabel="n", ylabel=f"the worst of {trend.label} up to n")
        axes.set_xlim(left=0)
        axes.set_ylim(min(0, *worst), 1.1 * max(1, *worst))
        axes.spines[["top", "right"]].set_visible(False)
        return figure_bytes(figure, "svg")
