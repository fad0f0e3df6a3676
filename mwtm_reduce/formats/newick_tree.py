"""Trees in Newick, as phylogenies are kept. Lengths and comments are passed over."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from mwtm_reduce import limits
from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.tables.sheet.cells import trimmed
from mwtm_reduce.formats.tables.tree.hierarchy import Hierarchy, from_nesting
from mwtm_reduce.formats.text import SourceFile, suffix_of
from mwtm_reduce.problem.tree import NO_NODE

_SUFFIXES = (".nwk", ".newick", ".tre", ".tree", ".nw", ".nhx", ".treefile")
_START = re.compile(r"\s*(\[[^\]]*\]\s*)*\(")
_SUPPORT = re.compile(r"[\d.]+(/[\d.]+)*")
_LENGTH = re.compile(r"[-+]?[\d.]+([eE][-+]?\d+)?")


def is_newick(source: SourceFile) -> bool:
    suffix = suffix_of(source.name)
    is_alike = bool(_START.match(source.text)) and source.text.rstrip().endswith(";")
    return suffix in _SUFFIXES or (is_alike and suffix not in (".csv", ".tsv"))


def parse_tree(source: SourceFile) -> Hierarchy:
    parents, names = _Parser(source).run()
    # An inner node's label is often its support, which is no name if another node has it too.
    uses, inner = Counter(names), set(parents)
    for node in inner - {NO_NODE}:
        if uses[names[node]] > 1 and _SUPPORT.fullmatch(names[node]):
            names[node] = ""
    return from_nesting(source, "newick", parents, names)


class _Parser:
    """The library's own parser recurses, so only its tokens are used, and depth is no limit."""

    def __init__(self, source: SourceFile) -> None:
        self._source, self._offset = source, 0
        self._parents, self._names = [NO_NODE], [""]
        self._node = 0
        self._expects = "children"
        """The first part of the current node that may still come."""

    def run(self) -> tuple[list[int], list[str]]:
        import newick

        text = self._source.text
        if text.lstrip()[:6].upper() == "#NEXUS":
            raise self._error("this is a NEXUS file; export its tree as Newick")
        marks = sum(map(text.count, "(),:[ \n"))
        limits.require_within(marks, limits.TEXT_WEIGHTS, "values for a Newick file")
        limits.require_within(text.count(",") + text.count("("), limits.NODES, "nodes")
        read = 0

        def characters() -> Iterator[str]:
            nonlocal read
            for read, character in enumerate(text):  # noqa: B007
                yield character

        try:
            tokens = newick.NewickString(characters())
        except ValueError as error:
            self._offset = read
            raise self._error(f"not valid Newick: {str(error).rstrip('!').lower()}") from None
        for token in tokens:
            if token.type.name not in ("COMMENT", "WHITESPACE"):
                self._take(token.char, token.type.name)
            self._offset += len(token.char)
        if self._node != 0:
            raise self._error("a bracket is never closed; the file may be cut off")
        return self._parents, self._names

    def _take(self, text: str, kind: str) -> None:
        parent = self._parents[self._node]
        if self._expects == "nothing":
            raise self._error("a second tree starts here; keep one tree in the file")
        if text == "(" and self._expects == "children":
            self._add(self._node)
        elif text == "," and parent != NO_NODE:
            self._add(parent)
        elif text == ")":
            self._node, self._expects = parent, "name"
        elif text == ";" and parent == NO_NODE:
            self._expects = "nothing"
        elif text == ":":
            self._expects = "length"
        elif kind == "WORD" and self._expects == "length" and _LENGTH.fullmatch(text):
            self._expects = "end"
        elif kind in ("WORD", "QWORD") and self._expects in ("children", "name"):
            if kind == "QWORD":
                text = text[1:-1].replace("''", "'").replace("\\'", "'")
            self._names[self._node] = trimmed(f"{self._names[self._node]} {text}")
            self._expects = "name"
        else:
            raise self._error(f"not valid Newick: {quoted(text)} cannot stand here")

    def _add(self, parent: int) -> None:
        self._node, self._expects = len(self._parents), "children"
        self._parents.append(parent)
        self._names.append("")

    def _error(self, message: str) -> Exception:
        return self._source.error(message, self._source.line_at(self._offset))
