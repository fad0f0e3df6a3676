"""From a table to a tree, in whichever shape it is kept."""
