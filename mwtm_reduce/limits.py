"""The largest input that is accepted. Past these, input is refused before memory is spent."""

from mwtm_reduce.errors import InputError

VARIABLES = 5_000_000
CLAUSES = 10_000_000
LITERALS = 30_000_000
NODES = 10_000_000
"""Nodes in an instance file or a generated tree. Reductions are bounded by their formula."""
TASKS = 10_000_000
DENSE_WEIGHTS = 200_000_000
TEXT_WEIGHTS = 30_000_000
"""Values in a JSON or CSV file, each of which is a Python object while the file is read."""
TEXT_BYTES = 512 * 2**20
VERTICES = 1_000_000
EDGES = 2_000_000
"""networkx takes about 300 bytes for each. A complete graph may so have 2,000 vertices."""
SETS = 2_000_000
"""Sets in a set system, and likewise its elements."""
NUMBERS = 10_000_000
"""Numbers in a list or a matrix."""
DIGITS = 100_000
"""In one number. Reading it takes quadratic time."""
JSON_NESTING = 500
"""A level of a nested tree takes two."""
PROOF_PAIRS = 30_000_000
"""Pairs in the subproblems on one path of a search proof, beyond four times those of the first."""
PROOF_VARIABLES = 50_000_000
"""The highest variable that a clause proof may bring in."""
CORE_WORK = 200_000_000
"""Literals that are looked at while the counters of a core proof are built."""
COUNTED_WORK = 50_000_000
"""Nodes times tasks, in a step of a search proof that counts."""
TOTAL_WEIGHT = 9 * 10**15
"""The largest total that is stored in units of the last decimal place. It is below 2**53."""
SOFT_WEIGHT = 2**63 - 1
"""The largest sum of a formula's soft weights, in units, as in the MaxSAT Evaluations."""
GADGET_ASSIGNMENTS = 2**16
"""Assignments to a gadget's primary variables, or to the variables of one of its constraints."""
GADGET_FRESH = 1_000
GADGET_CONSTRAINTS = 10_000
GADGET_ROWS = 2_000_000
"""Rows in the truth tables of all of a gadget's constraints. Each is a call in Python."""
GADGET_MAXSAT_CALLS = 1_024
"""Assignments to the primary variables, where each needs its own call of a MaxSAT solver."""
GADGET_FIND_PRIMARY = 10
"""Primary variables in ``gadget find``, which enumerates them along with the fresh ones."""


def require_within(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"too many {what}: {count:,} is past the limit of {limit:,}")
