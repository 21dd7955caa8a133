"""A reproducible tsunami workflow."""

__version__ = "0.1.0"
