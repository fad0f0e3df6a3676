"""The default solver: Lagrangian relaxation, and branch-and-price.

References: Fisher, "The Lagrangian Relaxation Method for Solving Integer Programming Problems"
(1981); Barnhart, Johnson, Nemhauser, Savelsbergh and Vance, "Branch-and-Price" (1998).

The problem, with x[i, j] = 1 if node i takes task j:

    maximise   sum of w[i, j] x[i, j]
    (tasks)    sum over i of x[i, j] = 1                       for each task j
    (paths)    sum of x[i, j] over the nodes i of a path <= 1  for each path from a root to a leaf

The task constraints are dualised, with a multiplier or *price* u[j] each. Node i is then worth its
*margin*, the most of w[i, j] - u[j]. What is left asks for the *antichain* of the greatest total
margin: a set of nodes with none above another, which one pass up the tree finds. For any prices,

    the optimum <= sum of the prices + the best antichain of margins,

and the best prices give the value of the LP relaxation. A node's *reduced cost* is what this bound
loses if the node must be used.

The phases, which ``driver`` starts and ``search/phases`` puts in order:

1. Model (``model/working_instance``): store the weights as a matrix or a list of pairs, round them
   to small whole numbers, and drop dominated listed pairs. Take a first solution on the leaves.
2. Prices (``dual/continuation``): minimise a smoothed bound at ever lower temperature. Turn the
   promising sets of prices into solutions (``primal/rounding``).
3. Fixing and decomposition (``search/decomposition``): drop the pairs whose reduced cost exceeds
   the gap. Tasks that no longer compete become parts, each of which is a subproblem of its own.
4. The root LP (``lp/column_generation``), with primal heuristics beside it (``search/lns``).
   Then phase 3 again, under the LP's prices.
5. Branch-and-price (``search/branching``).

Whenever the gap nears the rounding of phase 1, ``search/refine_scale`` starts over on finer
weights. Each bound is a step of a proof (``model/proof_log``), so a search that is stopped has a
proof of the bound that it last reported. ``params`` has the thresholds that choose among these.

Instances on which prices say little, and any on which the LP engine fails, go to CP-SAT.

Other words that the code uses:

* *placement*: a solution, as an array of each task's node, with -1 for none.
* *incumbent*: the best solution so far. The *cutoff* is the least weight that would beat it.
* *units*: exact weights, as whole numbers of their last decimal place. The search computes with
  *working weights*: (units - an offset for the task) / ``scale.unit``, rounded up.
* *gain*: a pair's weight less its task's price. A node's *need* is the gain at which a pair on it
  would have no reduced cost, so a pair's reduced cost is its node's need less its gain.
* *row*: a node's position in a ``Forest`` or a ``WeightTable``, which hold only some of the nodes.
  The LP has *constraints*, and not rows.
* *default weight*, *pool* and *spare node*: see ``model/working_instance``.
"""
