"""Questions about an answer: why a pair is not in it, and what the next best ones are."""
