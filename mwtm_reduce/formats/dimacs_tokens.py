"""The lexical layer of DIMACS and WCNF: the header, comments, surrounding text and numbers."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.text import SourceFile
from mwtm_reduce.model.arrays import Ints

ODD = 10**18
"""Stands for a word that can only be a weight: ``h``, a decimal, or a number this large."""

_CHUNK = 1 << 20
_HEADER = re.compile(r"^[^\S\n]*p[^\S\n]+(\S+)(.*)", re.MULTILINE | re.IGNORECASE)
_COMMENT = re.compile(r"[cC](?<![^\s0-9][cC]).*")
_TRAILER = re.compile(r"%[\s0]*\Z")
_SPACE = re.compile(r"\s")
_TOKEN = re.compile(r"\S+")
_WHOLE = re.compile(r"[-+]?[0-9]{1,100}")
_NUMBER = re.compile(r"[-+]?([0-9]{1,100}\.?[0-9]{0,100}|\.[0-9]{1,100})([eE][-+]?[0-9]{1,3})?")
_PLAIN = b"-0123456789 \t\n"
_MINUSES = "\u2212\u2010\u2011\u2012\u2013\uff0d"
_OTHER_PROBLEM = "if it is of another problem, name that with --from"
_DIALECTS = {
    "x": "an XOR line; encode XOR constraints as plain clauses",
    "a": "a QDIMACS quantifier or an assumption; only plain CNF and WCNF are read",
    "e": "a QDIMACS quantifier; only plain CNF and WCNF are read",
    "w": "a literal's weight for model counting, not for MaxSAT; remove the w lines",
    "vp": "a projection for model counting; remove the vp lines",
    "k": "a cardinality constraint; encode it as plain clauses",
    "p": "a second header; a file holds one formula",
    "%": "a % with clauses after it; remove the %, or what follows it",
}
_DIALECT = rf"({'|'.join(_DIALECTS)})(-?\d+)?"
# A line that may be part of a formula, and so is never skipped as a program's chatter.
_FORMULA_LINE = re.compile(
    rf"(?im)^\s*({_DIALECT}\s+(-?\d|w?cnf)|([a-uw-z]\s*)?[-+\d. \t]*\b0\s*$)"
)


@dataclass(frozen=True)
class Header:
    weighted: bool
    variables: int
    clauses: int
    top: Decimal | None
    line: int


class Tokens:
    """The numbers of a file in order. ``odd`` has the value of each ``ODD``, or None for ``h``."""

    def __init__(self, source: SourceFile) -> None:
        self._source = source
        text = source.text.replace("\ufeff", "")
        for minus in _MINUSES:
            text = text.replace(minus, "-")
        self.header = None
        if match := _find_header(text):
            self.header = _parse_header(source, match, text.count("\n", 0, match.start()) + 1)
            text = self._preamble(text[: match.start()]) + text[match.end() :]
        # Comments go but their newlines stay, so lines keep their numbers.
        body = "".join(map(_without_comments, _chunks(text, re.compile("\n"))))
        trailer = body.find("%")
        self._body = body[:trailer] if trailer >= 0 and _TRAILER.match(body, trailer) else body
        self.odd: dict[int, Decimal | None] = {}
        self.values = self._read()

    @property
    def has_text(self) -> bool:
        """Whether the file holds anything but its header and comments."""
        return bool(self._body.strip())

    def error(self, message: str, index: int) -> InputError:
        return self._source.error(message, self.line_of(index))

    def word(self, index: int) -> str:
        return self._match(index)[0]

    def line_of(self, index: int) -> int:
        return self._body.count("\n", 0, self._match(index).start()) + 1

    def _match(self, index: int) -> re.Match[str]:
        offset = 0
        for chunk in _chunks(self._body, _SPACE):
            if index < (count := len(chunk.split())):
                break
            offset, index = offset + len(chunk), index - count
        return next(islice(_TOKEN.finditer(self._body, offset), index, None))

    def _preamble(self, text: str) -> str:
        """Programs that write a formula to standard output often put their log above it."""
        bare = _without_comments(text)
        first = next((word for word in _TOKEN.finditer(bare) if not _is_token(word[0])), None)
        if first is None or _FORMULA_LINE.search(bare):
            return bare
        line = bare.count("\n", 0, first.start()) + 1
        self._source.warn(f"ignored the text before the header, from {quoted(first[0])} on", line)
        return "\n" * text.count("\n")

    def _read(self) -> Ints:
        batches, words, zeros, offset = [np.zeros(0, dtype=np.int64)], 0, 0, 0
        for chunk in _chunks(self._body, _SPACE):
            batch, is_last = _plain_numbers(chunk), False
            if batch is None:
                batch, is_last = self._word_by_word(chunk, offset, words, zeros)
            batches.append(batch)
            words, zeros = words + len(batch), zeros + int(np.count_nonzero(batch == 0))
            offset += len(chunk)
            if zeros > limits.CLAUSES + 1:
                raise self._source.error(f"too many clauses: the limit is {limits.CLAUSES:,}")
            if words > limits.LITERALS + 2 * zeros + 1:
                raise self._source.error(f"too many literals: the limit is {limits.LITERALS:,}")
            if is_last:
                break
        return np.concatenate(batches)

    def _word_by_word(self, chunk: str, offset: int, index: int, zeros: int) -> tuple[Ints, bool]:
        """A chunk's numbers, and whether the formula ends in it."""
        numbers: list[int] = []
        for word in chunk.split():
            if _WHOLE.fullmatch(word) and -ODD < int(word) < ODD:
                numbers.append(int(word))
            elif _is_token(word):
                self.odd[index + len(numbers)] = None if word in "hH" else Decimal(word)
                numbers.append(ODD)
            else:
                bad = next(islice(_TOKEN.finditer(self._body, offset), len(numbers), None))
                self._skip_or_refuse(bad, zeros + numbers.count(0))
                return np.array(numbers, dtype=np.int64), True
        return np.array(numbers, dtype=np.int64), False

    def _skip_or_refuse(self, bad: re.Match[str], zeros: int) -> None:
        """A program's log may also go on after the last declared clause."""
        before, rest = self._body[: bad.start()], self._body[bad.start() :]
        line = before.count("\n") + 1
        if dialect := re.fullmatch(_DIALECT, bad[0].lower()):
            raise self._source.error(f"found {_DIALECTS[dialect[1]]}", line)
        is_after = self.header and zeros >= self.header.clauses and before.rstrip().endswith("0")
        if is_after and before.endswith("\n") and not _FORMULA_LINE.search(rest):
            self._source.warn(f"ignored the text after the clauses, from {quoted(bad[0])} on", line)
            return
        if self.header is None and not before.strip():
            problem = (
                "this is not a DIMACS file, which starts with 'p cnf VARIABLES CLAUSES'; "
                + _OTHER_PROBLEM
            )
        else:
            problem = "literals are whole numbers, and comments start with c"
        raise self._source.error(f"found {quoted(bad[0])}; {problem}", line)


def _is_token(word: str) -> bool:
    return word in ("h", "H") or bool(_NUMBER.fullmatch(word))


def _plain_numbers(chunk: str) -> Ints | None:
    """The quick way, if the chunk has only short whole numbers."""
    data = f" {chunk} ".encode("ascii", "replace")
    if data.translate(None, _PLAIN):
        return None
    codes = np.frombuffer(data, dtype=np.uint8)
    signs = np.flatnonzero(codes == ord("-"))
    if (codes[signs - 1] > ord(" ")).any() or (codes[signs + 1] < ord("0")).any():
        return None
    if data.isspace():
        return np.zeros(0, dtype=np.int64)
    numbers = np.fromstring(data, dtype=np.int64, sep=" ")
    return numbers if numbers.min() > -ODD and numbers.max() < ODD else None


def _find_header(text: str, end: int | None = None) -> re.Match[str] | None:
    """The first line that starts with ``p cnf`` or ``p wcnf``, or else with any ``p``."""
    first = None
    if "p" in text or "P" in text:
        for match in _HEADER.finditer(text, 0, end or len(text)):
            if match[1].lower() in ("cnf", "wcnf"):
                return match
            first = first or match
    return first


def has_header(source: SourceFile) -> bool:
    match = _find_header(source.text, _CHUNK)
    return match is not None and match[1].lower() in ("cnf", "wcnf")


def _without_comments(chunk: str) -> str:
    return _COMMENT.sub("", chunk) if "c" in chunk or "C" in chunk else chunk


def _chunks(text: str, boundary: re.Pattern[str]) -> Iterator[str]:
    start = 0
    while start < len(text):
        match = boundary.search(text, start + _CHUNK)
        stop = match.end() if match else len(text)
        yield text[start:stop]
        start = stop


def _parse_header(source: SourceFile, match: re.Match[str], line: int) -> Header:
    kind, words = match[1].lower(), _COMMENT.sub("", match[2]).split(maxsplit=4)
    if kind not in ("cnf", "wcnf"):
        found = "incremental CNF" if kind == "inccnf" else f"the format {quoted(kind)}"
        message = f"found {found}; only 'p cnf' and 'p wcnf' are read; {_OTHER_PROBLEM}"
        raise source.error(message, line)
    top = None
    if kind == "wcnf" and len(words) == 3 and _NUMBER.fullmatch(words[2]):
        top = Decimal(words.pop())
    counts = [int(word) for word in words if _WHOLE.fullmatch(word) and int(word) >= 0]
    if not len(counts) == len(words) == 2 or (top or 0) < 0:
        form = "p wcnf VARIABLES CLAUSES [TOP]" if kind == "wcnf" else "p cnf VARIABLES CLAUSES"
        raise source.error(f"the header must read '{form}', not {quoted(match[0].strip())}", line)
    try:
        limits.require_within(counts[0], limits.VARIABLES, "variables")
        limits.require_within(counts[1], limits.CLAUSES, "clauses")
    except InputError as error:
        raise source.error(error.message, line) from None
    return Header(kind == "wcnf", counts[0], counts[1], top, line)
