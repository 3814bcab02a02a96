"""Stepping a structure through its loads. Internal."""
