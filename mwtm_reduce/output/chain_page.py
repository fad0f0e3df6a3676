"""A check between any two problems as one self-contained HTML page."""

from __future__ import annotations

from mwtm_reduce.cross_check.chains.judge import CaseReport
from mwtm_reduce.output import markup
from mwtm_reduce.output.chain_drawing import report_picture
from mwtm_reduce.output.chain_text import chain_text
from mwtm_reduce.output.pictures.captions import TooLargeError
from mwtm_reduce.output.pictures.formats import render
from mwtm_reduce.output.wording import plain


def chain_page(report: CaseReport, file: str) -> str:
    """What the terminal shows, and the picture."""
    headline, _, grounds = chain_text(report, file).split("\n", 2)
    try:
        picture = markup.figure(render(report_picture(report).sheet, "svg"), "The two instances")
    except TooLargeError as error:
        picture = markup.paragraph(f"There is no picture: {error}.")
    verdict, opening = headline.removeprefix(f"{plain(file)}: "), markup.preformatted(grounds)
    return markup.document(file, report.verdict.value, verdict, opening, {"The reduction": picture})
