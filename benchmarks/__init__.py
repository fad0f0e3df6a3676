"""Speed, as ratios to baselines in the same run. docs/reference/benchmarks.md has more."""
