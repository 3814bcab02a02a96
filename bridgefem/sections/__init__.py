"""Cross-sections and their properties. Internal."""
