"""Readers of elevation grids, and their resampling to a lattice."""
