"""Weighted partial MaxSAT by branch and bound, with tabu search for the first solution.

References: Li, Manyà and Planes, "New Inference Rules for Max-SAT" (2007); Kügel, "Improved Exact
Solver for the Weighted Max-SAT Problem" (2010).

Where many clauses must be false, as in random formulas, this is far quicker than solvers that go
by cores.

* ``engine``: gives the searches their turns, and reports.
* ``tabu``: local search.
* ``state``: the memory of one branch-and-bound search.
* ``branching``: its depth-first walk.
* ``bounding``: its lower bound, from disjoint inconsistent sets of clauses.
* ``sets``: how those sets are kept, handed down, and written into the proof.
* ``resolution``: MaxSAT resolution, which keeps a part of that bound for a whole subtree.

Each of them loads Numba. docs/reference/proofs.md describes the proof that the search writes.
"""
