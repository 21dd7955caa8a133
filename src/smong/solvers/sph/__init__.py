"""Weakly compressible smoothed particle hydrodynamics in the vertical plane."""
