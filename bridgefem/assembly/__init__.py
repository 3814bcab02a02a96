"""The structure, its unknowns, constraints, probes and solvers. Internal."""
