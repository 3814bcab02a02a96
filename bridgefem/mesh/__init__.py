"""Gmsh geometry, point location and clipping. Internal."""
