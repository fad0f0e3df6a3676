"""Weighted partial MaxSAT by branch and bound, with tabu search for the first solution.

References: Li, Manyà and Planes, "New Inference Rules for Max-SAT" (2007); Kügel, "Improved Exact
Solver for the Weighted Max-SAT Problem" (2010).

Where many clauses must be false, as in random formulas, this is far quicker than solvers that go
by cores.

* ``engine``: hands out the jobs, and reports.
* ``subtrees``: one job, and how the jobs' proofs are joined.
* ``tabu``: local search.
* ``state``: the memory of one branch-and-bound search. ``bits`` has its sets of clauses.
* ``branching``: its depth-first walk. ``choosing`` picks each branch.
* ``bounding``: its lower bound, from disjoint inconsistent sets of clauses.
* ``propagation``: how one such set is found.
* ``sets``: how those sets are kept, handed down, and written into the proof.
* ``resolution``: MaxSAT resolution, which keeps a part of that bound for a whole subtree.

Each of them loads Numba. docs/reference/proofs.md describes the proof that the search writes.
"""
