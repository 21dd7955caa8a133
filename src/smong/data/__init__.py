"""Retrieval, and readers of grids, faults, gauges and records."""
