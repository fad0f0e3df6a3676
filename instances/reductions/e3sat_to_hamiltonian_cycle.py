"""From the library. `mwtm-reduce problems e3sat-to-hamiltonian-cycle` shows its code."""

from mwtm_reduce.reductions.textbook.e3sat_to_hamiltonian_cycle import reduce

__all__ = ["reduce"]
