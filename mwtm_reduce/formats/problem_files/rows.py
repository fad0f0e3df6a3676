"""A text file as rows of words, and the numbers that those words spell."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from mwtm_reduce import limits
from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.text import SourceFile

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,4})?", re.ASCII | re.IGNORECASE)
_PLAIN_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,17}")
_FLOAT_NAME = re.compile(r"-?(0|[1-9]\d{0,8})(\.\d{1,20})?([eE]\+?0?\d)?", re.ASCII)


class Row(NamedTuple):
    line: int
    words: list[str]


def lines_of(source: SourceFile, comment: str = "#|%|//") -> Iterator[tuple[int, str]]:
    """Each line's number and text, but for blank ones and those that start with ``comment``."""
    is_comment = re.compile(comment).match
    for number, line in enumerate(source.text.split("\n"), 1):
        if (text := line.strip()) and not is_comment(text):
            yield number, text


def rows_of(source: SourceFile, comment: str = "#|%|//") -> Iterator[Row]:
    return (Row(number, text.split()) for number, text in lines_of(source, comment))


def is_number(word: str) -> bool:
    return bool(_NUMBER.fullmatch(word))


def number(source: SourceFile, word: str, line: int | None, what: str) -> int | Decimal:
    """Exact, and an ``int`` if it is whole."""
    if _PLAIN_WHOLE.fullmatch(word):
        return int(word)
    if len(word) > limits.DIGITS:
        raise source.error(f"{what} is longer than the limit of {limits.DIGITS:,} digits", line)
    if not is_number(word):
        raise source.error(f"{what} must be a number, not {quoted(word)}", line)
    exact = Decimal(word)
    return int(exact) if exact == exact.to_integral_value() else exact


def whole(source: SourceFile, word: str, line: int, what: str) -> int:
    value = number(source, word, line, what)
    if not isinstance(value, int):
        raise source.error(f"{what} must be a whole number, not {quoted(word)}", line)
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}\.000", word):
        raise source.error(f"the point in {word} could mark thousands; write it with none", line)
    return value


def count(source: SourceFile, word: str, line: int, what: str, limit: int) -> int:
    """A number of things that a header declares."""
    value = whole(source, word, line, f"the number of {what}")
    if not 0 <= value <= limit:
        raise source.error(f"the number of {what} must be from 0 to the limit of {limit:,}", line)
    return value


def as_names(source: SourceFile, words: Iterable[str]) -> dict[str, int | str]:
    """The vertices or elements that some words name: whole numbers if all are, or else text."""
    distinct = dict.fromkeys(words)
    if all(map(_PLAIN_WHOLE.fullmatch, distinct)):
        return {word: int(word) for word in distinct}
    if all(_FLOAT_NAME.fullmatch(word) and Decimal(word) % 1 == 0 for word in distinct):
        return {word: int(Decimal(word)) for word in distinct}  # as NumPy saves them
    spelling: dict[str, str] = {}
    for word in distinct:
        folded = unicodedata.normalize("NFKC", word).casefold().rstrip(".")
        if (other := spelling.setdefault(folded, word)) != word:
            message = f"read {other!a} and {word!a} as two names, though they look alike"
            source.warn(message, source.line_at(max(0, source.text.find(word))))
            break
    return {word: word for word in distinct}


def doubt_comments(source: SourceFile) -> None:
    """In a bare list, a line that starts with ``#N/A`` or a hashtag may be meant as data."""
    if found := re.search(r"^[ \t]*#\w.*", source.text, re.MULTILINE):
        source.warn(f"read {quoted(found[0])} as a comment", source.line_at(found.start()))


def numeral(value: int) -> str:
    """``str`` refuses a number of more than 4,300 digits."""
    return f"{Decimal(int(value)):f}"


def commented(mark: str, notes: Iterable[str]) -> str:
    return "".join(f"{mark} {line}\n" for note in notes for line in note.splitlines())
