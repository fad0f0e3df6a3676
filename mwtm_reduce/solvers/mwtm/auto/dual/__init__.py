"""Prices, and the bounds that they prove."""
