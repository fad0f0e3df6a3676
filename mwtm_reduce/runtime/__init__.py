"""What the rest runs on: child processes, time limits, forking, memory and compiled loops."""
