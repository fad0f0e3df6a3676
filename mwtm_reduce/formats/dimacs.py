"""Reading and writing DIMACS CNF, and WCNF in its old and its 2022 form."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.dimacs_tokens import Header, Tokens
from mwtm_reduce.formats.files import write_text
from mwtm_reduce.formats.text import (
    LENIENT,
    PathLike,
    SourceFile,
    blaming,
    decode,
    display_name,
    read_bytes,
    suffix_of,
)
from mwtm_reduce.model.arrays import Bools, Ints
from mwtm_reduce.model.digits import lines
from mwtm_reduce.model.formula import Formula

FORMATS = ("cnf", "wcnf")


@dataclass(frozen=True)
class FormulaOptions:
    """How to read a formula. With ``maximize``, a guess between CNF and WCNF is too risky."""

    strict: bool = False
    ignore_header: bool = False
    format: str | None = None
    maximize: bool = False

    def __post_init__(self) -> None:
        if self.format is not None and self.format.lower() not in FORMATS:
            raise InputError(f"--format takes 'cnf' or 'wcnf', not {quoted(self.format)}")

    def read(self, path: PathLike) -> Formula:
        return parse_formula(read_bytes(path), display_name(path), self)


def read_formula(
    path: PathLike, *, strict: bool = False, ignore_header: bool = False, format: str | None = None
) -> Formula:
    """Read a DIMACS CNF or WCNF file.

    Args:
        path: The file, which may be packed. ``-`` is standard input.
        strict: Make every warning an error.
        ignore_header: Accept fewer clauses than the header declares.
        format: "cnf" or "wcnf", for a file with no header.

    Returns:
        The formula. Its ``warnings`` say what was odd.

    Raises:
        InputError: The file cannot be read, or is malformed.

    Example:
        >>> read_formula("instances/formulas/paper-example.cnf")
        <Formula: 4 variables, 3 clauses>
    """
    return FormulaOptions(strict, ignore_header, format).read(path)


def parse_formula(data: bytes, name: str, reading: FormulaOptions) -> Formula:
    source = decode(data, name, encoding=LENIENT, strict=reading.strict, may_be_empty=True)
    tokens = Tokens(source)
    with blaming(name):
        clauses = _clauses(source, tokens, _is_weighted(source, tokens, reading))
        limits.require_within(len(clauses.literals), limits.LITERALS, "literals")
        limits.require_within(len(clauses.widths), limits.CLAUSES, "clauses")
        variables = int(np.abs(clauses.literals).max(initial=0))
        if header := tokens.header:
            count = len(clauses.widths)
            _compare_with_header(source, header, variables, count, reading.ignore_header)
            variables = max(variables, header.variables)
        return Formula.from_arrays(
            clauses.literals, clauses.widths, variables, clauses.weights, source.warnings
        )


def _is_weighted(source: SourceFile, tokens: Tokens, reading: FormulaOptions) -> bool:
    """Go by the header, the flag, ``h`` marks and the suffix, and then by which reading fits."""
    chosen, suffix = reading.format and reading.format.lower(), suffix_of(source.name)
    if header := tokens.header:
        if chosen and header.weighted != (chosen == "wcnf"):
            source.warn(f"went by the header, and not by --format {chosen}", header.line)
        return header.weighted
    if not len(tokens.values) and (chosen or suffix[1:]) == "wcnf" and not tokens.has_text:
        source.warn("there are no clauses; read as the empty formula", 1)  # as WCNF is since 2022
        return True
    if not source.text.strip():
        raise source.error("the file is empty", 1)
    if not len(tokens.values):
        raise source.error("found no header and no clauses, only comments or other text", 1)
    if chosen:
        return chosen == "wcnf"
    if None in tokens.odd.values() or suffix == ".wcnf":
        return True
    warning = "there is no 'p cnf' header, so the counts were not checked"
    if suffix != ".cnf" and _fits(source, tokens, weighted=True):
        if not _fits(source, tokens, weighted=False):
            source.warn("there is no header; read as WCNF, since only that fits", 1)
            return True
        if reading.maximize:
            raise source.error(
                "there is no header, and each clause's first number could be a literal or a "
                "weight; say which with --format cnf or --format wcnf",
                1,
            )
        warning += "; read as CNF, so if each clause starts with a weight, give --format wcnf"
    source.warn(warning, 1)
    return False


def _fits(source: SourceFile, tokens: Tokens, weighted: bool) -> bool:
    try:
        _clauses(replace(source, strict=False, warnings=[]), tokens, weighted)
    except InputError:
        return False
    return True


@dataclass(frozen=True)
class _ParsedClauses:
    literals: Ints
    widths: Ints
    weights: list[int | Decimal | None] | None


def _clauses(source: SourceFile, tokens: Tokens, weighted: bool) -> _ParsedClauses:
    values = tokens.values
    is_end = _closing_zeros(values) if weighted else values == 0
    ends = np.flatnonzero(is_end)
    if len(values) and not is_end[-1]:
        ends = np.append(ends, len(values))
    starts = np.append(0, ends + 1)[:-1]
    is_literal = ~is_end
    is_literal[starts] &= not weighted
    _require_literals(tokens, is_literal)
    is_stray = np.zeros(len(starts), dtype=bool)
    if not weighted and tokens.header:
        is_stray[tokens.header.clauses :] = (starts == ends)[tokens.header.clauses :]
    if len(ends) and ends[-1] == len(values):
        last = len(values) - 1
        if is_literal[last]:
            source.warn("the last clause has no closing 0", tokens.line_of(last))
        elif values[last]:
            raise tokens.error("the last weight has no clause after it", last)
        else:
            is_stray[-1] = True
    if is_stray.any():
        line = tokens.line_of(int(starts[is_stray][0]))
        source.warn("ignored a lone 0 after the declared clauses", line)
    starts, ends = starts[~is_stray], ends[~is_stray]
    weights = _weights(source, tokens, starts) if weighted else None
    return _ParsedClauses(values[is_literal], ends - starts - weighted, weights)


def _closing_zeros(values: Ints) -> Bools:
    """In WCNF, zeros in a row take turns at closing a clause and being the next one's weight."""
    positions = np.arange(len(values))
    last_other = np.maximum.accumulate(np.where(values != 0, positions, -2))
    return np.equal((positions - last_other) % 2, 1)


def _require_literals(tokens: Tokens, is_literal: Bools) -> None:
    bad = is_literal & (np.abs(tokens.values) > limits.VARIABLES)
    if not bad.any():
        return
    index = int(bad.argmax())
    word = tokens.word(index)
    if word in ("h", "H"):
        raise tokens.error("found h where a literal belongs; is a 0 missing, or is it WCNF?", index)
    if not word.lstrip("+-").isdigit():
        raise tokens.error(f"found {quoted(word)}; literals are whole numbers", index)
    message = f"the literal {quoted(word)} is past the limit of {limits.VARIABLES:,} variables"
    raise tokens.error(message, index)


def _weights(source: SourceFile, tokens: Tokens, starts: Ints) -> list[int | Decimal | None]:
    top = tokens.header.top if tokens.header else None
    weights: list[int | Decimal | None] = []
    past_top = []
    for index, plain in zip(starts.tolist(), tokens.values[starts].tolist(), strict=True):
        weight = tokens.odd.get(index, plain)
        if weight is not None and top is not None and weight >= top:
            if weight > top:
                past_top.append(index)
            weight = None
        if weight is not None and weight < 0:
            raise tokens.error(f"the weight {weight} is negative; weights are 0 or more", index)
        if weight is not None and weight > limits.SOFT_WEIGHT:
            message = f"the weight {quoted(weight)} is too large for exact arithmetic"
            raise tokens.error(f"{message}; scale it down", index)
        weights.append(weight)
    if past_top:
        source.warn(
            f"the weight {tokens.word(past_top[0])} exceeds the header's top weight {top}, which "
            "may be too low: every clause from the top weight up was read as hard",
            tokens.line_of(past_top[0]),
        )
    return weights


def _compare_with_header(
    source: SourceFile, header: Header, variables: int, clauses: int, ignore_header: bool
) -> None:
    counts = f"the header declares {header.clauses} clauses, but the file has {clauses}"
    if clauses < header.clauses and not ignore_header:
        advice = "it may be cut off; --ignore-header reads it anyway"
        raise source.error(f"{counts}; {advice}", header.line)
    if clauses != header.clauses:
        source.warn(counts, header.line)
    if variables > header.variables:
        message = f"the header declares {header.variables} variables, but the file has {variables}"
        source.warn(message, header.line)


def write_formula(formula: Formula, path: PathLike, *, comments: Iterable[str] = ()) -> None:
    """Write DIMACS CNF, or WCNF with a header if the formula has weights.

    Args:
        formula: What to write.
        path: The file, which is replaced only once the new one is whole.
        comments: Lines to put at its top.

    Raises:
        InputError: The file cannot be written.

    Example:
        >>> write_formula(Formula([[1, -2]]), "small.cnf")
    """
    write_text(path, format_formula(formula, comments))


def format_formula(formula: Formula, comments: Iterable[str] = ()) -> str:
    head = "".join(f"c {line}\n" for comment in comments for line in comment.splitlines())
    numbers = np.insert(formula.literals, np.cumsum(formula.widths), 0)
    body = lines(numbers, ([b" ", b"\n"], (numbers == 0).astype(np.int8))).decode()
    if (weights := formula.weights) is None:
        return f"{head}p cnf {formula.variables} {len(formula)}\n{body}"
    top = int(sum(Fraction(weight or 0) for weight in weights)) + 1
    rows = zip(weights, body.splitlines(), strict=True)
    body = "".join(
        f"{Decimal(top if weight is None else weight):f} {row}\n" for weight, row in rows
    )
    return f"{head}p wcnf {formula.variables} {len(formula)} {top}\n{body}"


def format_model(model: Iterable[int], per_line: int = 20) -> str:
    """A truth assignment as DIMACS ``v`` lines."""
    words = [*map(str, model), "0"]
    starts = range(0, len(words), per_line)
    return "".join(f"v {' '.join(words[at : at + per_line])}\n" for at in starts)
