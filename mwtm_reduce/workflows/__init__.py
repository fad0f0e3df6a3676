"""The work of the commands that run many jobs."""
