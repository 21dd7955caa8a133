"""Numerical methods. They see arrays only: no paths, no settings, no plots."""
