"""Actions, and how they are placed on a structure. Internal."""
