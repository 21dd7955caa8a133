"""Measurements on model output and records."""
