"""The lexical layer of DIMACS and WCNF: the header, comments, the trailer and numbers."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.text import Source

_CHUNK = 1 << 20
_HEADER = re.compile(r"^[^\S\n]*p[^\S\n]+(\S+)(.*)", re.MULTILINE | re.IGNORECASE)
_COMMENT = re.compile(r"[cC](?<![^\s0-9][cC]).*")
_TRAILER = re.compile(r"%[\s0]*\Z")
_SPACE = re.compile(r"\s")
_TOKEN = re.compile(r"\S+")
_NUMBER = re.compile(r"[-+]?[0-9]{1,100}")
_ODD_CHARACTER = re.compile(r"[^-+0-9\shH]")
_MINUSES = "\u2212\u2010\u2011\u2012\u2013\uff0d"
_DIALECTS = {
    "x": "an XOR line; encode XOR constraints as plain clauses",
    "a": "a QDIMACS quantifier or an assumption; only plain CNF and WCNF are read",
    "e": "a QDIMACS quantifier; only plain CNF and WCNF are read",
    "p": "a second header; a file holds one formula",
    "%": "a % with clauses after it; remove the %, or what follows it",
}


@dataclass(frozen=True)
class Header:
    weighted: bool
    variables: int
    clauses: int
    top: int | None
    line: int


class Tokens:
    """The numbers of a file in order, with None for each ``h``."""

    def __init__(self, source: Source) -> None:
        self._source = source
        text = source.text.replace("\ufeff", "")
        for minus in _MINUSES:
            text = text.replace(minus, "-")
        self.header = None
        if ("p" in text or "P" in text) and (match := _HEADER.search(text)):
            self.header = _parse_header(source, match, text.count("\n", 0, match.start()) + 1)
            text = text[: match.start()] + text[match.end() :]
        # Comments go but their newlines stay, so lines keep their numbers.
        body = "".join(map(_without_comments, _chunks(text, re.compile("\n"))))
        trailer = body.find("%")
        self._body = body[:trailer] if trailer >= 0 and _TRAILER.match(body, trailer) else body

    @property
    def has_hard_marks(self) -> bool:
        return bool(re.search(r"[hH](?<!\S[hH])\s", self._body))

    def batches(self, hard_marks: bool = False) -> Iterator[list[int | None]]:
        self._require_within_limits()
        offset = 0
        for chunk in _chunks(self._body, _SPACE):
            marks = ("h", "H") if hard_marks else ()
            try:
                if _ODD_CHARACTER.search(chunk):
                    raise ValueError
                batch = [None if word in marks else int(word) for word in chunk.split()]
            except ValueError:
                raise self._first_bad_word(offset, marks) from None
            offset += len(chunk)
            yield batch

    def line_of(self, index: int) -> int:
        """The line of the token with this index."""
        offset = 0
        for chunk in _chunks(self._body, _SPACE):
            if index < (count := len(chunk.split())):
                offset += next(islice(_TOKEN.finditer(chunk), index, None)).start()
                break
            offset, index = offset + len(chunk), index - count
        return self._body.count("\n", 0, offset) + 1

    def _require_within_limits(self) -> None:
        """Counting words is much quicker than reading them, so a huge file is refused early."""
        words = zeros = 0
        for chunk in _chunks(self._body, _SPACE) if len(self._body) > 2 * limits.CLAUSES else ():
            words, zeros = words + len(split := chunk.split()), zeros + split.count("0")
            if zeros > limits.CLAUSES + 1:
                raise self._source.error(f"too many clauses: the limit is {limits.CLAUSES:,}")
            if words > limits.LITERALS + 2 * zeros + 1:
                raise self._source.error(f"too many literals: the limit is {limits.LITERALS:,}")

    def _first_bad_word(self, offset: int, marks: tuple[str, ...]) -> InputError:
        words = _TOKEN.finditer(self._body, offset)
        bad = next(w for w in words if w[0] not in marks and not _NUMBER.fullmatch(w[0]))
        word, line = bad[0].lower(), self._body.count("\n", 0, bad.start()) + 1
        if re.fullmatch(r"[xae](-?\d+)?|p|%", word):
            return self._source.error(f"found {_DIALECTS[word[0]]}", line)
        if self.header is None and not self._body[: bad.start()].strip():
            problem = "this is not a DIMACS file, which starts with 'p cnf VARIABLES CLAUSES'"
        else:
            problem = "literals and weights are whole numbers, and comments start with c"
        return self._source.error(f"found {quoted(bad[0])}; {problem}", line)


def has_header(source: Source) -> bool:
    match = _HEADER.search(source.text, 0, _CHUNK)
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


def _parse_header(source: Source, match: re.Match[str], line: int) -> Header:
    kind, words = match[1].lower(), _COMMENT.sub("", match[2]).split(maxsplit=4)
    if kind not in ("cnf", "wcnf"):
        found = "incremental CNF" if kind == "inccnf" else f"the format {quoted(kind)}"
        raise source.error(f"found {found}; only 'p cnf' and 'p wcnf' are read", line)
    counts = [int(word) for word in words if _NUMBER.fullmatch(word) and int(word) >= 0]
    if len(counts) != len(words) or len(counts) not in ((2, 3) if kind == "wcnf" else (2,)):
        form = "p wcnf VARIABLES CLAUSES [TOP]" if kind == "wcnf" else "p cnf VARIABLES CLAUSES"
        raise source.error(f"the header must read '{form}', not {quoted(match[0].strip())}", line)
    try:
        limits.require_within(counts[0], limits.VARIABLES, "variables")
        limits.require_within(counts[1], limits.CLAUSES, "clauses")
    except InputError as error:
        raise source.error(error.message, line) from None
    return Header(kind == "wcnf", counts[0], counts[1], counts[2] if counts[2:] else None, line)
