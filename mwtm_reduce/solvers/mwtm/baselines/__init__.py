"""The methods that the default solver is measured against: BOA, the paper's ILP and brute force."""
