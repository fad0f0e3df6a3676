"""The best gadget, by the LP of Trevisan, Sorkin, Sudan and Williamson ("Gadgets, approximation,
and linear programming", 2000).

``columns`` has the fresh variables, ``program`` the LP, and ``search`` chooses which LPs to solve.
``thinning`` drops constraints, and ``exact`` has the checker confirm every result.
"""
