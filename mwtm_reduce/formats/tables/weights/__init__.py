"""From a table to the weights of a tree's nodes."""
