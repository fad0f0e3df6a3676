"""The pieces of every HTML page. Whatever comes in as text is escaped here."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from importlib.resources import files
from itertools import islice

from mwtm_reduce.output.wording import numeral, plain

MOST_ROWS = 200


def text(value: object) -> str:
    return escape(plain(numeral(value)))


def paragraph(words: str) -> str:
    return f"<p>{text(words)}</p>"


def preformatted(lines: str) -> str:
    return "<pre>" + "\n".join(map(text, lines.splitlines())) + "</pre>"


def table(
    header: Sequence[str], rows: Iterable[Sequence[object]], count: int, most: int = MOST_ROWS
) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{text(cell)}</{tag}>" for cell in cells) + "</tr>\n"

    body = "".join(line("td", row) for row in islice(rows, most))
    rest = paragraph(f"… and {count - most:,} more.") if count > most else ""
    whole = f"<table>\n<thead>{line('th', header)}</thead>\n{body}</table>"
    return f'<div class="rows" tabindex="0">{whole}</div>{rest}'


def facts(pairs: Iterable[tuple[str, str]]) -> str:
    rows = (f"<tr><th>{text(key)}</th><td>{text(value)}</td></tr>\n" for key, value in pairs)
    return f"<table>\n{''.join(rows)}</table>"


def figure(svg: bytes, label: str) -> str:
    drawing = svg.decode()
    return f'<figure aria-label="{text(label)}">{drawing[drawing.index("<svg") :]}</figure>'


def for_notebook(html: str) -> str:
    """Without these classes, a notebook would set a name such as $a^b$ as mathematics."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'


def asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def document(subject: str, kind: str, verdict: str, opening: str, sections: dict[str, str]) -> str:
    """``kind`` colours the verdict. ``opening`` and the sections' bodies are HTML."""
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{text(subject)}: {kind}</title>",
        f"<style>\n{asset('page.css')}</style>\n</head>\n<body>",
        f"<h1>{text(subject)}</h1>",
        f'<p id="verdict" class="{kind}">{text(verdict)}</p>',
        opening,
        *(f"<h2>{text(title)}</h2>\n{body}" for title, body in sections.items() if body),
        "</body>\n</html>\n",
    ]
    return "\n".join(lines)
