"""What the search works on: the tree, the weights, a subproblem, its incumbent and its proof."""
