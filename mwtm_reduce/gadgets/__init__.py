"""Gadgets: reductions that replace each constraint by several, and so hold at every size."""
