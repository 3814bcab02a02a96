"""Bridge families: from a description to a structure and its hand check. Internal."""
