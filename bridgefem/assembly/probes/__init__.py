"""Every result as a sparse row times the state, plus a term for the applied forces."""
