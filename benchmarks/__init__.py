"""Speed, as ratios to baselines in the same run. docs/benchmarks.md has the commands."""
