"""Getting from a file's bytes to its text: compression, encodings and line ends."""

from __future__ import annotations

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import IO, TYPE_CHECKING, Any

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, ItemError, quoted

if TYPE_CHECKING:
    from mwtm_reduce.model.instance import Instance

PathLike = str | os.PathLike[str]

LENIENT = "lenient"
"""An ``encoding`` for files whose non-ASCII text, being only comments, need not be right."""

_UNPACKERS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\x00": lzma.open,
    b"\x5d\x00\x00": lzma.open,
}
PACKED_SUFFIXES = (".gz", ".bz2", ".xz", ".lzma")
_PACKED_SUFFIX = re.compile(f"({'|'.join(map(re.escape, PACKED_SUFFIXES))})$")
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_READ = {
    b"\x28\xb5\x2f\xfd": "packed with Zstandard; unpack it with 'zstd -d'",
    b"\x04\x22\x4d\x18": "packed with LZ4; unpack it with 'lz4 -d'",
    b"\x1f\x9d": "packed with compress; unpack it with 'gzip -d'",
    b"LZIP\x01": "packed with lzip; unpack it with 'lzip -d'",
    b"7z\xbc\xaf\x27\x1c": "a 7-Zip archive; unpack it with '7z x'",
    b"Rar!\x1a\x07": "a RAR archive; unpack it with 'unrar x'",
}
ZIP_MAGIC = b"PK\x03\x04"
_OLD_WORKBOOK_MAGIC = b"\xd0\xcf\x11\xe0"
# Western text has accents here and there. Other scripts have runs of high bytes, or these codes.
# The last part is an accent in UTF-8, which shows that the file is a mixture.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]|[\xc2\xc3][\x80-\xbf]")


@dataclass
class SourceFile:
    """A file's text, with newlines as ``\\n``, and the warnings raised while reading it."""

    name: str
    text: str
    strict: bool = False
    warnings: list[str] = field(default_factory=list)

    def line_at(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def error(self, message: str, line: int | None = None) -> InputError:
        return InputError(message, self.name, line)

    def warn(self, message: str, line: int | None = None) -> None:
        if self.strict:
            raise self.error(f"{message} (an error under --strict)", line)
        if (text := str(self.error(message, line))) not in self.warnings[-100:]:
            self.warnings.append(text)


def display_name(path: PathLike) -> str:
    return "<stdin>" if path == "-" else os.fspath(path)


def suffix_of(path: PathLike) -> str:
    """The extension that says what a file holds: ``.cnf`` for ``F.CNF.xz``."""
    return os.path.splitext(_PACKED_SUFFIX.sub("", os.fspath(path).lower()))[1]


@contextmanager
def blaming(name: str) -> Iterator[None]:
    """Give a file's name to any input error that has none, and to a failure to read it."""
    try:
        yield
    except InputError as error:
        raise error if error.file else InputError(error.message, name) from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", name) from None


def located(build: Callable[[], Instance], place: Callable[[ItemError], InputError]) -> Instance:
    """Build an instance. Errors in its weights get their lines, even those kept for ``solve``."""
    try:
        instance = build()
    except ItemError as error:
        raise place(error) from None
    waiting = {s: place(e) for s, e in instance.infinities.items() if isinstance(e, ItemError)}
    return replace(instance, infinities=waiting) if waiting else instance


def read_bytes(path: PathLike) -> bytes:
    """A file's bytes as they are stored. ``-`` is standard input."""
    with blaming(display_name(path)):
        if path == "-":
            if sys.stdin is None:
                raise InputError("cannot be read: it is closed")
            return _read_limited(sys.stdin.buffer)
        with open(path, "rb") as file:
            return _read_limited(file)


def read_source(path: PathLike, *, encoding: str | None = None, strict: bool = False) -> SourceFile:
    return decode(read_bytes(path), display_name(path), encoding=encoding, strict=strict)


def decode(
    data: bytes,
    name: str,
    *,
    encoding: str | None = None,
    strict: bool = False,
    may_be_empty: bool = False,
) -> SourceFile:
    """Unpack and decode. ``encoding`` applies to a file that is not marked as Unicode."""
    source = SourceFile(name, "", strict)
    with blaming(name):
        data = unpack(data)
    if data.startswith((ZIP_MAGIC, _OLD_WORKBOOK_MAGIC)):
        raise source.error(
            "this is a workbook or a zip archive, not text; unpack an archive, and save a "
            "workbook as CSV UTF-8, or an instance's also as .xlsx with no password"
        )
    if data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in data[:257]:
        raise source.error("this is a tar archive; unpack it with 'tar -xf', and name its files")
    for magic, kind in _NOT_READ.items():
        if data.startswith(magic):
            raise source.error(f"this file is {kind}")
    text = _decode(data, source, encoding)
    source.text = text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a\0")
    if (at := source.text.find("\0")) >= 0:
        raise source.error("this is binary data, not text", source.line_at(at))
    if not may_be_empty and (not source.text or source.text.isspace()):
        raise source.error("the file is empty", 1)
    return source


def _read_limited(stream: IO[bytes]) -> bytes:
    blocks, size = [], 0
    while block := stream.read(1 << 22):
        blocks.append(block)
        size += len(block)
        if size > limits.TEXT_BYTES:
            raise InputError(f"the file's unpacked size is past {limits.TEXT_BYTES >> 20} MiB")
    return b"".join(blocks)


def unpack(data: bytes) -> bytes:
    for magic, opener in _UNPACKERS.items():
        if data.startswith(magic):
            try:
                return _read_limited(opener(io.BytesIO(data)))
            except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
                raise InputError(f"the compressed file is damaged or cut off: {error}") from None
    return data


def _unicode_form(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:200]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) // 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8" if data.startswith(codecs.BOM_UTF8) and _is_utf8(data) else None


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True


def _decode(data: bytes, source: SourceFile, encoding: str | None) -> str:
    chosen = _unicode_form(data) or (None if encoding == LENIENT else encoding)
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode(chosen or "utf-8")
    except LookupError:
        raise source.error(f"there is no text encoding called {quoted(chosen)}") from None
    except UnicodeDecodeError as error:
        line = max(data.count(end, 0, error.start) for end in (b"\n", b"\r")) + 1
    if chosen:
        raise source.error(f"the text is not valid {chosen}", line)
    if encoding == LENIENT or b"\0" in data:
        return data.decode("latin-1")
    advice = "name an instance's code page with --encoding (cp1250, cp1251, cp932, mac_roman, ...)"
    if _NOT_WESTERN.search(data):
        raise source.error(f"the text is not UTF-8; save it as UTF-8, or {advice}", line)
    source.warn(f"not UTF-8, so read as Windows-1252; if names look wrong, {advice}", line)
    return data.decode("cp1252")
