"""Trees in Newick or Nexus, as phylogenies are kept. Lengths and comments are passed over."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby

from mwtm_reduce import limits
from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.tables.sheet.cells import trimmed
from mwtm_reduce.formats.tables.tree.hierarchy import Hierarchy, from_nesting
from mwtm_reduce.formats.text import SourceFile, suffix_of
from mwtm_reduce.model.tree import NO_NODE

_SUFFIXES = (".nwk", ".newick", ".tre", ".tree", ".nw", ".nhx", ".treefile")
_START = re.compile(r"\s*(\[[^\]]*\]\s*)*\(")
_NEXUS = re.compile(r"\s*(\[[^\]]*\]\s*)*#NEXUS", re.IGNORECASE)
_SUPPORT = re.compile(r"[\d.]+(/[\d.]+)*")
_LENGTH = re.compile(r"[-+]?[\d.]+([eE][-+]?\d+)?")
# A quote opens a name only at its start, so Cote_d'Or is a word, as tree builders write it.
_TOKEN = re.compile(
    r"""(?P<comment>\[(?:[^\[\]]|\[[^\[\]]*+\])*+\])|(?P<quoted>'(?:\\'(?![,:();])|''|[^'])*+')"""
    r"""|(?P<word>[^\s(),:;\[\]'][^\s(),:;\[\]]*)|(?P<mark>\S)"""
)
_UNCLOSED = {"'": "a quote", "[": "a comment"}

_Token = re.Match[str]


def is_newick(source: SourceFile) -> bool:
    suffix = suffix_of(source.name)
    is_alike = bool(_START.match(source.text)) and source.text.rstrip().endswith(";")
    is_nexus = bool(_NEXUS.match(source.text))
    return is_nexus or suffix in _SUFFIXES or (is_alike and suffix not in (".csv", ".tsv"))


def parse_tree(source: SourceFile) -> Hierarchy:
    text = source.text
    limits.require_within(text.count(",") + text.count("("), limits.NODES, "nodes")
    parser = _Parser(source)
    taxa = {}
    if nexus := _NEXUS.match(text):
        taxa = _read_nexus(source, nexus.end(), parser)
    else:
        parser.run(_tokens(source, 0))
    parents, names = parser.parents, parser.names
    # An inner node's label is often its support, which is no name if another node has it too.
    inner = set(parents)
    names = [name if node in inner else taxa.get(name, name) for node, name in enumerate(names)]
    uses = Counter(names)
    for node in inner - {NO_NODE}:
        if uses[names[node]] > 1 and _SUPPORT.fullmatch(names[node]):
            names[node] = ""
    return from_nesting(source, "newick", parents, names)


def _tokens(source: SourceFile, start: int) -> Iterator[_Token]:
    for token in _TOKEN.finditer(source.text, start):
        if token.lastgroup != "comment":
            if what := _UNCLOSED.get(token[0]):
                raise source.error(
                    f"not valid Newick: {what} is never closed", source.line_at(token.start())
                )
            yield token
        elif token[0].upper() == "[&U]":
            message = "the tree is marked as unrooted, and was read as rooted where it is written"
            source.warn(
                f"{message}; another root gives other clades", source.line_at(token.start())
            )


def _text(token: _Token) -> str:
    is_quoted = token.lastgroup == "quoted"
    return token[0][1:-1].replace("''", "'").replace("\\'", "'") if is_quoted else token[0]


def _read_nexus(source: SourceFile, start: int, parser: _Parser) -> dict[str, str]:
    """Give the parser each tree of the TREES blocks. Returns the names that tips stand for."""
    block, translated, taxa_lists = "", dict[str, str](), list[list[str]]()
    for is_end, statement in groupby(_tokens(source, start), lambda token: token[0] == ";"):
        if is_end:
            continue
        first, *rest = statement
        command = first[0].lower()
        # A stray remark between blocks has no semicolon, and so runs into the next BEGIN.
        if rest and [first, *rest][-2][0].lower() == "begin":
            block = rest[-1][0].lower()
        elif command in ("end", "endblock"):
            block = ""
        elif command == "taxlabels":
            taxa_lists.append(list(map(_text, rest)))
        elif block == "trees" and command == "translate":
            for is_comma, entry in groupby(rest, lambda token: token[0] == ","):
                if not is_comma:
                    key, *name = map(_text, entry)
                    translated[key] = " ".join(name)
        elif block == "trees" and command in ("tree", "utree"):
            opening = next((at for at, token in enumerate(rest) if token[0] == "("), 0)
            parser.run(rest[opening:])
    if not parser.is_done:
        raise source.error("this Nexus file has no TREES block with a tree")
    # A taxon may go by its place in the list of taxa, unless that number is some taxon's name.
    taxa = taxa_lists[0] if len(taxa_lists) == 1 else []
    by_place = {str(place): name for place, name in enumerate(taxa, 1)}
    return by_place | {name: name for name in taxa} | translated


class _Parser:
    """It does not recurse, so depth is no limit."""

    def __init__(self, source: SourceFile) -> None:
        self._source, self._offset = source, 0
        self.parents, self.names = [NO_NODE], [""]
        self._node = 0
        self._expects = "children"
        """The first part of the current node that may still come."""

    @property
    def is_done(self) -> bool:
        return self._expects == "nothing"

    def run(self, tokens: Iterable[_Token]) -> None:
        for token in tokens:
            self._offset = token.start()
            self._take(token)
        if self._node != 0:
            raise self._error("a bracket is never closed; the file may be cut off")
        self._expects = "nothing"

    def _take(self, token: _Token) -> None:
        parent, text = self.parents[self._node], token[0]
        if self._expects == "nothing":
            raise self._error("a second tree starts here; keep one tree in the file")
        if text == "(" and self._expects == "children":
            self._add(self._node)
        elif text == "," and parent != NO_NODE:
            self._add(parent)
        elif text == ")" and parent != NO_NODE:
            self._node, self._expects = parent, "name"
        elif text == ";" and parent == NO_NODE:
            self._expects = "nothing"
        elif text == ":":
            self._expects = "length"
        elif self._expects == "length" and _LENGTH.fullmatch(text):
            self._expects = "end"
        elif token.lastgroup != "mark" and self._expects in ("children", "name"):
            self.names[self._node] = trimmed(f"{self.names[self._node]} {_text(token)}")
            self._expects = "name"
        else:
            raise self._error(f"not valid Newick: {quoted(text)} cannot stand here")

    def _add(self, parent: int) -> None:
        self._node, self._expects = len(self.parents), "children"
        self.parents.append(parent)
        self.names.append("")

    def _error(self, message: str) -> Exception:
        return self._source.error(message, self._source.line_at(self._offset))
