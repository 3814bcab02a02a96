"""Results, their storage, pictures and diagrams. Internal."""
