"""Regions, lattices, the projection and the triangular mesh."""
