"""What an oracle knows about a formula."""

from dataclasses import dataclass

from mwtm_reduce.model.units import Number


@dataclass(frozen=True)
class Answer:
    satisfiable: bool | None = None
    """Whether the clauses that must hold can. None until the oracle has finished."""
    model: tuple[int, ...] | None = None
    """An optimal one, for MaxSAT."""
    cost_bound: Number = 0
    """For MaxSAT, a proven lower bound on the cost: the optimum, once it has finished."""
    proof: bytes | None = None
    """If one was asked for and came with the answer: LRAT, or for MaxSAT the steps of branching."""
    is_replayed: bool = False
    """Whether the checker has confirmed the answer on the formula's own clauses."""
