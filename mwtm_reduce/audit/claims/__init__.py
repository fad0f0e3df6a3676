"""The six things that a reduction can claim to preserve. docs/guides/claims.md defines them."""
