"""The phases that close a gap. ``phases`` puts them in order."""
