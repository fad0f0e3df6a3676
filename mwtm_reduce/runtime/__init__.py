"""What the rest runs on: worker processes, forking, memory and compiled loops."""
