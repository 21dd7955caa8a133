"""Staggered finite volumes: a layered 1-D channel and a hydrostatic 2-D ocean."""
