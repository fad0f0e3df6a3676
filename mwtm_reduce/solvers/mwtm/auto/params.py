"""The thresholds that choose a strategy. They affect speed, and never what is proven.

They were set on the families in ``benchmarks/``. A constant that belongs to one method's own
arithmetic, such as a step length, stays in that method's module.
"""

# The model

MOST_LISTED_SHARE = 0.3
"""A matrix becomes a list of pairs if at most this share of it beats the tasks' default weights.
A listed pair costs about three times what a cell of a matrix does."""
MOST_LISTED_AFTER_FIXING = 0.4
"""The same, after reduced-cost fixing. A list is worth more then, since only lists decompose."""
SINGLE_PRECISION_CELLS = 1 << 24
"""A larger matrix is worked on in single precision, which halves its memory and its passes."""
WORTH_ROUNDING_AGAIN = 1000
"""The weights are rounded again if a first solution shows that they can be this much finer."""
FEW_TASKS = 12
"""Up to here branching is quick on any instance, so engines for clauses are not worth loading."""
WORK_BEFORE_CLAUSES = 30_000_000
"""On one thread, prices get this many weights times steps on a covering instance. It is about a
second, and then CP-SAT has the rest."""

# Prices

LP_ONLY_CELLS = 2500
"""Up to this many weights, the LP alone is the quickest way to prices."""
CHEAP_PASS_CELLS = 8_000_000
"""Up to here a pass over the weights takes milliseconds. Past it, prices are improved on a sample
of this size, and are rounded only at temperatures that promise a good solution."""
WIDE_GAP = 0.05
"""A gap above this share of the bound is worth a look for pairs that no solution can use."""

# The order of the LP and the primal heuristics

CHEAP_LP_TASKS = 200
"""Up to here the LP is cheap from any prices, so it goes before the heuristics. Before the LP,
independent parts are gathered to this size, since each costs a set-up."""
CHEAP_LISTED_LP_TASKS = 1000
"""The same for listed pairs, whose LP has fewer columns."""
QUICK_LP_SECONDS = 0.2
"""The heuristics wait this long for the root LP, since they would hold up its Python code."""

# Fixing, decomposition and scale

FORCING_ROUNDS = 10
"""Each round of forcing can allow another. Later ones drop too little to repay their pass."""
GIANT_SHARE = 0.8
"""With this share of the tasks in one part, splitting saves less than a new start costs."""
COARSE_UNITS_PER_TASK = 8
"""Rounding moves each task's weight by up to a unit. A gap of a few such is mostly rounding."""

# Branch-and-price

PLUNGES_PER_LNS_STEP = 20
"""A step of LNS costs about as much as this many plunges, so each gets half of a thread. While LNS
is still gaining, it gets all of it."""
CARDINALITY_PAYS = 0.15
"""The cardinality bound costs about an LP, and is used while it closes this share of the gap."""
CARDINALITY_EVERY = 50
"""Otherwise it is tried once in so many branches, since it can start to pay further down."""
CARDINALITY_WORK = 20_000_000
"""Nodes times tasks, past which the cardinality bound takes longer than it can save."""
MOST_THREADS = 4
"""The LP engine runs in parallel, but the Python around it does not."""

# Large neighbourhood search

LNS_PATIENCE = 3
"""After this many steps in a row without a gain, the LP and branching get the time."""
