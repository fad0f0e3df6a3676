"""Coq's syntax for numbers, lists and bytes. No text of the user's comes through here."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

# Coq's parser recurses on a list, and its checks slow down on one large term.
_LONGEST_LIST, _BLOCK_CHARACTERS, _BLOCK_BYTES = 400, 20_000, 4096
_BYTES = [f"x{byte:02x}" for byte in range(256)]


class InexpressibleError(Exception):
    """The certificate has something that the checkers in Coq do not cover."""


@dataclass(frozen=True)
class Theorem:
    data: str
    evidence: str
    statement: str
    tactics: list[str]
    remarks: list[str]


def whole(number: int) -> str:
    return f"({int(number)})" if number < 0 else str(int(number))


def maybe(number: int | None, scope: str = "") -> str:
    return "None" if number is None else f"Some {whole(number)}{scope}"


def listed(items: Iterable[str]) -> str:
    items = list(items)
    if len(items) <= _LONGEST_LIST:
        return f"[{'; '.join(items)}]"
    starts = range(0, len(items), _LONGEST_LIST)
    return f"(concat {listed(listed(items[at : at + _LONGEST_LIST]) for at in starts)})"


def numbers(values: Iterable[int], scope: str) -> str:
    return f"{listed(map(whole, values))}%{scope}"


def long_list(name: str, kind: str, items: Iterable[str]) -> str:
    """A definition with an item on each line, in blocks if it is long."""
    blocks: list[list[str]] = [[]]
    size = 0
    for item in items:
        if size > _BLOCK_CHARACTERS or len(blocks[-1]) == _LONGEST_LIST:
            blocks, size = [*blocks, []], 0
        blocks[-1].append(item)
        size += len(item)
    names = [f"{name}_{at}" for at in range(len(blocks))] if len(blocks) > 1 else [name]
    text = "".join(
        f"Definition {own} : list ({kind}) := [\n  " + ";\n  ".join(block) + "].\n"
        for own, block in zip(names, blocks, strict=True)
    )
    if len(blocks) > 1:
        text += f"Definition {name} := concat {listed(names)}.\n"
    return text


def binary(name: str, data: bytes | memoryview) -> str:
    """A definition of a list of ``bytes``."""
    texts: list[str] = []
    for start in range(0, len(data), _BLOCK_BYTES):
        block = [_BYTES[byte] for byte in data[start : start + _BLOCK_BYTES]]
        full = len(block) - len(block) % 16
        pieces = [f"(B16 {' '.join(block[at : at + 16])}\n" for at in range(0, full, 16)]
        pieces += [f"(B1 {byte} " for byte in block[full:]]
        texts.append(f"Definition {name}_{len(texts)} := {''.join(pieces)}B0{')' * len(pieces)}.\n")
    names = (f"{name}_{at}" for at in range(len(texts)))
    return "".join(texts) + f"Definition {name} : list bytes := {listed(names)}.\n"
