"""Running work in other processes, under a deadline."""
